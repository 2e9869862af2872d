//! An operation that stays open, and so may outlast its contract and its token.

use std::sync::Arc;
use std::time::SystemTime;

use tagcut_enforce::internal::error_json;
use tagcut_enforce::{Checked, Request};
use tokio::sync::watch;

use crate::audience::Audience;
use crate::call::Call;
use crate::generation::Generation;
use crate::log::Detail;
use crate::metrics::Open;
use crate::routes::Grant;

pub(super) struct Subscription {
    request: Request<'static>,
    pub checked: Checked,
    _open: Open,
}

impl Subscription {
    pub(super) fn new(call: &Call, request: Request<'_>, checked: Checked) -> Self {
        Self {
            request: request.into_owned(),
            checked,
            _open: call.proxy().metrics.subscriptions.open(),
        }
    }

    /// From now on its events are screened by a new contract. If that refuses it, or would have asked
    /// the server something else, the error is its last result.
    pub(super) fn renew(&mut self, call: &Call, audience: &Audience) -> Result<(), String> {
        let detail = match audience.enforcer.check(&self.request) {
            Ok(checked) if checked.document() == self.checked.document() => {
                self.checked = checked;
                return Ok(());
            }
            Ok(_) => Detail::Words("the types that it selects have changed".to_owned()),
            Err(refusal) => Detail::Refusal(refusal, self.request.document().map_or(0, str::len)),
        };
        call.log("ended", audience, self.checked.operation_name(), detail);
        Err(error_json(
            "the schema has changed, so this subscription has ended",
            "SCHEMA_CHANGED",
        ))
    }
}

/// What may interrupt a stream from outside.
pub(super) enum Interruption {
    /// The call has the new generation, and must ask for its grant again.
    Reload,
    Expiry,
    Stop,
}

pub(super) struct Interruptions(watch::Receiver<Arc<Generation>>);

impl Interruptions {
    pub(super) fn new(call: &Call) -> Self {
        let mut reloads = call.proxy().generation.subscribe();
        if !Arc::ptr_eq(&reloads.borrow_and_update(), &call.generation) {
            reloads.mark_changed();
        }
        Self(reloads)
    }

    /// Poll it before the server, so that no event is screened by a contract that has been replaced.
    pub(super) async fn next(&mut self, call: &mut Call, grant: Option<&Grant>) -> Interruption {
        let expiry = async {
            match grant.and_then(|grant| grant.expires) {
                Some(time) => {
                    tokio::time::sleep(time.duration_since(SystemTime::now()).unwrap_or_default())
                        .await
                }
                None => std::future::pending().await,
            }
        };
        tokio::select! {
            biased;
            _ = self.0.changed() => {}
            () = call.proxy().stopping() => return Interruption::Stop,
            () = expiry => return Interruption::Expiry,
        }
        call.generation = self.0.borrow_and_update().clone();
        Interruption::Reload
    }
}
