//! All that follows from one load of the project. A reload replaces it whole, and a request keeps
//! the one that it began with.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use tagcut::Contract;
use tagcut_project::internal::serve::LimitsTable;
use tokio_rustls::TlsAcceptor;

use crate::routes::Route;
use crate::upstream::Upstream;

pub(crate) struct Generation {
    pub routes: Vec<Route>,
    /// Those that the routes name, by their labels.
    pub contracts: BTreeMap<String, Contract>,
    pub upstream: Arc<Upstream>,
    /// Whether the server gets the client's `Host`.
    pub keeps_host: bool,
    pub limits: Limits,
    pub compresses: bool,
    pub introspection_needs_login: bool,
    /// Whether no contract hides anything, though the schema has tags.
    pub shows_all_unasked: bool,
    pub tls: Option<TlsAcceptor>,
    pub watches: bool,
    pub fixed: Fixed,
}

/// What only a restart can change.
#[derive(Clone, PartialEq)]
pub(crate) struct Fixed {
    /// Those of the routes, without repeats.
    pub addresses: Vec<String>,
    /// A config that has lost its routes, as one that was cut short has, would show everything.
    pub has_routes: bool,
    pub admin: Option<String>,
    pub threads: usize,
    pub connections: u32,
}

pub(crate) struct Limits {
    pub request_bytes: usize,
    pub upload_bytes: usize,
    pub response_bytes: usize,
    pub batch: usize,
    /// Of one WebSocket.
    pub subscriptions: usize,
    pub client_time: Duration,
    pub server_time: Duration,
}

impl Generation {
    pub(crate) fn route(&self, address: &str, path: &str) -> Option<&Route> {
        self.routes
            .iter()
            .find(|route| route.path == path && route.address == address)
    }
}

impl Limits {
    pub(crate) fn new(table: &LimitsTable) -> Self {
        let seconds = |given: Option<std::num::NonZeroU32>| {
            Duration::from_secs(given.map_or(60, |it| it.get().into()))
        };
        Self {
            request_bytes: table.request_bytes.map_or(2 << 20, usize::from),
            upload_bytes: table.upload_bytes.map_or(100 << 20, usize::from),
            response_bytes: of_requests(table).response_bytes,
            batch: table.batch.map_or(50, usize::from),
            subscriptions: table.subscriptions.map_or(1000, usize::from),
            client_time: seconds(table.client_seconds),
            server_time: seconds(table.server_seconds),
        }
    }
}

/// The limits that an enforcer checks.
pub(crate) fn of_requests(table: &LimitsTable) -> tagcut_enforce::Limits {
    let mut limits = tagcut_enforce::Limits::default();
    for (limit, given) in [
        (&mut limits.tokens, table.tokens),
        (&mut limits.depth, table.depth),
        (&mut limits.fields, table.fields),
        (&mut limits.variable_depth, table.variable_depth),
        (&mut limits.response_bytes, table.response_bytes),
        (&mut limits.cache_bytes, table.cache_bytes),
    ] {
        *limit = given.map_or(*limit, usize::from);
    }
    limits
}
