//! What lasts for the whole life of the proxy.

use std::sync::Arc;

use tokio::sync::watch;

use crate::generation::Generation;
use crate::http::CorsCache;
use crate::log::Log;
use crate::metrics::Metrics;
use crate::record::Recorder;
use crate::upstream::Pool;

/// Of each thread that reads a document. The limits on nesting keep recursion well within it.
pub(crate) const STACK_BYTES: usize = 8 << 20;

pub(crate) struct Proxy {
    pub generation: watch::Sender<Arc<Generation>>,
    pub is_stopping: watch::Sender<bool>,
    pub log: Arc<Log>,
    pub metrics: Metrics,
    pub recorder: Option<Recorder>,
    pub cors: CorsCache,
    /// Whether it only logs what it would refuse.
    pub observes: bool,
}

/// One thread. A connection stays on it, with its connections to the server, so that no request
/// waits for another thread to wake.
pub(crate) struct Worker {
    pub proxy: Arc<Proxy>,
    pub pool: Pool,
}

impl Proxy {
    pub(crate) fn current(&self) -> Arc<Generation> {
        self.generation.borrow().clone()
    }

    pub(crate) async fn stopping(&self) {
        // The sender lives as long as `self`.
        let _ = self
            .is_stopping
            .subscribe()
            .wait_for(|&is_stopping| is_stopping)
            .await;
    }
}
