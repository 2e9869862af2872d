//! A request's body, which is read to its end even if the request is refused before that.

use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::time::Duration;

use bytes::Bytes;
use hyper::body::{Body, Frame, Incoming, SizeHint};
use tokio::runtime::Handle;

/// As long as nginx lingers.
const LINGERING: Duration = Duration::from_secs(5);

/// Closing a connection that has unread bytes resets it, and a client that is still sending would see
/// a broken pipe in place of its answer.
pub(crate) struct Received {
    /// `None` once it has ended or failed.
    rest: Option<Incoming>,
}

impl Received {
    pub(crate) fn new(body: Incoming) -> Self {
        Self { rest: Some(body) }
    }
}

impl Body for Received {
    type Data = Bytes;
    type Error = hyper::Error;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<hyper::Result<Frame<Bytes>>>> {
        let Some(rest) = &mut self.rest else {
            return Poll::Ready(None);
        };
        let frame = ready!(Pin::new(rest).poll_frame(context));
        if !matches!(frame, Some(Ok(_))) {
            self.rest = None;
        }
        Poll::Ready(frame)
    }

    fn is_end_stream(&self) -> bool {
        self.rest.as_ref().is_none_or(Incoming::is_end_stream)
    }

    fn size_hint(&self) -> SizeHint {
        self.rest
            .as_ref()
            .map_or(SizeHint::with_exact(0), Incoming::size_hint)
    }
}

impl Drop for Received {
    fn drop(&mut self) {
        if let Some(mut rest) = self.rest.take().filter(|rest| !rest.is_end_stream())
            && let Ok(runtime) = Handle::try_current()
        {
            runtime.spawn(tokio::time::timeout(LINGERING, async move {
                while let Ok(Some(_)) = super::next_chunk(&mut rest).await {}
            }));
        }
    }
}
