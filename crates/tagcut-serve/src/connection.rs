//! One client's connection. Neither a slow client nor a fault in one request can hold up the rest.

use std::convert::Infallible;
use std::io::{self, IoSlice};
use std::panic::AssertUnwindSafe;
use std::pin::{Pin, pin};
use std::sync::Arc;
use std::task::{Context, Poll, ready};
use std::time::Duration;

use futures_util::FutureExt;
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Response, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use tagcut_enforce::internal::error_json;
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::TcpStream;
use tokio::time::{Sleep, sleep, timeout};

use crate::call::Call;
pub(crate) use crate::call::Connection;
use crate::http::{self, Body, Received};
use crate::metrics::Counter;
use crate::transports;

/// It is also the limit of a request's head, and so of a GET's document.
const BUFFER_BYTES: usize = 128 << 10;

pub(crate) async fn serve(connection: Arc<Connection>, stream: std::net::TcpStream) {
    let Ok(stream) = TcpStream::from_std(stream) else {
        return;
    };
    // Without it, only latency suffers.
    let _ = stream.set_nodelay(true);
    let generation = connection.worker.proxy.current();
    let (patience, tls) = (generation.limits.client_time, generation.tls.clone());
    // An idle connection must not keep old contracts in memory.
    drop(generation);
    let stream = Impatient {
        stream,
        patience,
        stalled: None,
    };
    let Some(tls) = tls else {
        return speak_http(connection, stream, patience).await;
    };
    if let Ok(Ok(stream)) = timeout(patience, Box::pin(tls.accept(stream))).await {
        Box::pin(speak_http(connection, stream, patience)).await;
    }
}

async fn speak_http(
    connection: Arc<Connection>,
    stream: impl AsyncRead + AsyncWrite + Send + Unpin + 'static,
    patience: Duration,
) {
    let proxy = &connection.worker.proxy;
    let service = service_fn(|request: hyper::Request<_>| {
        let (head, body) = request.into_parts();
        let answer = transports::answer(Call::new(connection.clone(), head), Received::new(body));
        guarded(answer, &proxy.metrics.panics).map(Ok::<_, Infallible>)
    });
    let mut builder = http1::Builder::new();
    builder
        .timer(TokioTimer::new())
        .header_read_timeout(patience)
        .max_buf_size(BUFFER_BYTES);
    let mut serving = pin!(
        builder
            .serve_connection(TokioIo::new(stream), service)
            .with_upgrades()
    );
    tokio::select! {
        biased;
        // An error here is the client's, and it has gone.
        _ = &mut serving => return,
        () = proxy.stopping() => serving.as_mut().graceful_shutdown(),
    }
    let _ = serving.await;
}

/// A panic becomes status 500 for the one request that met it.
async fn guarded(answer: impl Future<Output = Response<Body>>, panics: &Counter) -> Response<Body> {
    if let Ok(response) = AssertUnwindSafe(answer).catch_unwind().await {
        return response;
    }
    panics.add(1);
    let json = error_json(
        "the request could not be completed",
        "INTERNAL_SERVER_ERROR",
    );
    let mut response = http::response(
        StatusCode::INTERNAL_SERVER_ERROR,
        Default::default(),
        http::whole(json),
    );
    response
        .headers_mut()
        .insert(hyper::header::CONTENT_TYPE, http::JSON.clone());
    response
}

/// Fails a write that makes no progress, so that a client which stops reading lets go of its answer.
struct Impatient {
    stream: TcpStream,
    patience: Duration,
    stalled: Option<Pin<Box<Sleep>>>,
}

impl Impatient {
    fn unless_stalled(
        &mut self,
        context: &mut Context<'_>,
        written: Poll<io::Result<usize>>,
    ) -> Poll<io::Result<usize>> {
        if written.is_ready() {
            self.stalled = None;
            return written;
        }
        let stalled = self
            .stalled
            .get_or_insert_with(|| Box::pin(sleep(self.patience)));
        ready!(stalled.as_mut().poll(context));
        Poll::Ready(Err(io::ErrorKind::TimedOut.into()))
    }
}

impl AsyncRead for Impatient {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_read(context, buffer)
    }
}

impl AsyncWrite for Impatient {
    fn poll_write(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        let written = Pin::new(&mut self.stream).poll_write(context, bytes);
        self.unless_stalled(context, written)
    }

    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        slices: &[IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        let written = Pin::new(&mut self.stream).poll_write_vectored(context, slices);
        self.unless_stalled(context, written)
    }

    fn is_write_vectored(&self) -> bool {
        true
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_shutdown(context)
    }
}

#[cfg(test)]
mod tests {
    use super::{StatusCode, guarded, http};
    use crate::metrics::Metrics;

    #[tokio::test]
    async fn a_panic_fails_one_request_and_not_the_next() {
        let metrics = Metrics::default();
        let mut statuses = Vec::new();
        for panics in [true, false] {
            let answer = async {
                tokio::task::yield_now().await;
                assert!(!panics, "a fault");
                http::response(StatusCode::OK, Default::default(), http::whole(""))
            };
            statuses.push(guarded(answer, &metrics.panics).await.status());
        }
        assert_eq!(
            statuses,
            [StatusCode::INTERNAL_SERVER_ERROR, StatusCode::OK]
        );
        assert!(metrics.to_text().contains("\ntagcut_panics_total 1\n"));
    }
}
