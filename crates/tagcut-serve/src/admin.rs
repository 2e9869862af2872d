//! Health and metrics, on an address that clients need not reach.

use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use hyper::header::{CONTENT_TYPE, HeaderValue};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Response, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::TcpListener;

use crate::http::{self, Body};
use crate::proxy::Proxy;

pub(crate) async fn serve(listener: TcpListener, proxy: Arc<Proxy>) {
    loop {
        let Ok((stream, _)) = listener.accept().await else {
            tokio::time::sleep(Duration::from_millis(100)).await;
            continue;
        };
        let proxy = proxy.clone();
        let service = service_fn(move |request| {
            std::future::ready(Ok::<_, Infallible>(answer(&proxy, request.uri().path())))
        });
        let mut builder = http1::Builder::new();
        builder.timer(TokioTimer::new());
        tokio::spawn(builder.serve_connection(TokioIo::new(stream), service));
    }
}

fn answer(proxy: &Proxy, path: &str) -> Response<Body> {
    let (status, text) = match path {
        "/health" if *proxy.is_stopping.borrow() => {
            (StatusCode::SERVICE_UNAVAILABLE, "stopping\n".into())
        }
        "/health" => (StatusCode::OK, "ok\n".into()),
        "/metrics" => (StatusCode::OK, proxy.metrics.to_text()),
        _ => (StatusCode::NOT_FOUND, "not found\n".into()),
    };
    let mut response = http::response(status, Default::default(), http::whole(text));
    let plain_text = HeaderValue::from_static("text/plain; version=0.0.4; charset=utf-8");
    response.headers_mut().insert(CONTENT_TYPE, plain_text);
    response
}
