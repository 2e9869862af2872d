//! Reads and writes bodies, within their limits.

use std::io::{self, Read, Write};

use bytes::{Bytes, BytesMut};
use flate2::Compression;
use flate2::read::{MultiGzDecoder, ZlibDecoder};
use flate2::write::GzEncoder;
use futures_util::StreamExt;
use http_body_util::combinators::UnsyncBoxBody;
use http_body_util::{BodyExt, Either, Full, StreamBody};
use hyper::HeaderMap;
use hyper::body::{Frame, Incoming};
use hyper::header::CONTENT_ENCODING;
use tagcut_enforce::BadResponse;
use tokio::sync::mpsc;
use tokio::time::timeout;

use super::{Problem, Received};
use crate::generation::Limits;

pub(crate) type Body = Either<Full<Bytes>, UnsyncBoxBody<Bytes, io::Error>>;

/// The body of a client's request, or of the server's response.
pub(crate) trait FromPeer:
    hyper::body::Body<Data = Bytes, Error = hyper::Error> + Unpin
{
}

impl FromPeer for Incoming {}
impl FromPeer for Received {}

pub(crate) fn whole(bytes: impl Into<Bytes>) -> Body {
    Either::Left(Full::new(bytes.into()))
}

/// A body that ends when its sender is dropped, or breaks off when it is sent an error.
pub(crate) fn channel() -> (mpsc::Sender<io::Result<Bytes>>, Body) {
    let (sender, mut receiver) = mpsc::channel(1);
    let chunks = futures_util::stream::poll_fn(move |context| receiver.poll_recv(context));
    let frames = chunks.map(|chunk: io::Result<Bytes>| chunk.map(Frame::data));
    (
        sender,
        Either::Right(StreamBody::new(frames).boxed_unsync()),
    )
}

/// `None` at the end. Trailers are left out.
pub(crate) async fn next_chunk(body: &mut impl FromPeer) -> hyper::Result<Option<Bytes>> {
    while let Some(frame) = body.frame().await {
        if let Ok(chunk) = frame?.into_data() {
            return Ok(Some(chunk));
        }
    }
    Ok(None)
}

pub(crate) async fn read_request(body: Received, limits: &Limits) -> Result<Bytes, Problem> {
    match timeout(limits.client_time, read_up_to(body, limits.request_bytes)).await {
        Ok(Ok(Some(bytes))) => Ok(bytes),
        Ok(Ok(None)) => Err(Problem::too_large()),
        Ok(Err(_)) => Err(Problem::bad_request("the request broke off")),
        Err(_) => Err(Problem::slow_client()),
    }
}

/// The server is not asked to compress, which would only cost both sides time. It may all the same.
pub(crate) async fn read_response(
    headers: &HeaderMap,
    body: Incoming,
    limit: usize,
) -> Result<Bytes, Problem> {
    let bytes = read_up_to(body, limit)
        .await
        .map_err(Problem::bad_gateway)?;
    let bytes = bytes.ok_or(BadResponse::TooLarge)?;
    let Some(encoding) = headers.get(CONTENT_ENCODING) else {
        return Ok(bytes);
    };
    let decoder: Box<dyn Read> = match &encoding.as_bytes().to_ascii_lowercase()[..] {
        b"identity" => return Ok(bytes),
        b"gzip" | b"x-gzip" => Box::new(MultiGzDecoder::new(&bytes[..])),
        b"deflate" => Box::new(ZlibDecoder::new(&bytes[..])),
        _ => {
            return Err(Problem::bad_answer(
                "the server's answer is compressed in an unknown way",
            ));
        }
    };
    let mut decoded = Vec::new();
    // One byte more than the limit is enough for screening to refuse it.
    decoder
        .take(limit as u64 + 1)
        .read_to_end(&mut decoded)
        .map_err(Problem::bad_gateway)?;
    Ok(decoded.into())
}

pub(crate) fn compressed(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = GzEncoder::new(Vec::with_capacity(bytes.len() / 4), Compression::new(2));
    encoder.write_all(bytes)?;
    encoder.finish()
}

/// `None` as soon as it is known to have more bytes than the limit.
async fn read_up_to(mut body: impl FromPeer, limit: usize) -> hyper::Result<Option<Bytes>> {
    if body.size_hint().lower() > limit as u64 {
        return Ok(None);
    }
    // Most bodies come in one piece, which need not be copied.
    let first = next_chunk(&mut body).await?.unwrap_or_default();
    if body.is_end_stream() && first.len() <= limit {
        return Ok(Some(first));
    }
    let mut bytes = BytesMut::from(&first[..]);
    while bytes.len() <= limit {
        let Some(chunk) = next_chunk(&mut body).await? else {
            return Ok(Some(bytes.freeze()));
        };
        bytes.extend_from_slice(&chunk);
    }
    Ok(None)
}
