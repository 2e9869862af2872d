//! The proxy behind `tagcut serve`: HTTP, WebSocket, routes, reloads and logs around `tagcut-enforce`.
//!
//! This crate serves the `tagcut` command, and has no stable interface. To enforce a contract in a
//! gateway of your own, link `tagcut-enforce`.
//!
//! `server` accepts connections, `transports` takes a request from there, and `generation` is all that
//! a reload replaces.

#[cfg(panic = "abort")]
compile_error!("a panic in one request would end the whole proxy; build with `panic = \"unwind\"`");

mod admin;
mod audience;
mod call;
mod connection;
mod generation;
mod http;
mod jwt;
mod keys;
mod load;
mod log;
mod metrics;
mod options;
mod proxy;
mod record;
mod reload;
mod routes;
mod server;
mod tls;
mod transports;
mod upstream;

/// For the `tagcut` command. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::options::Options;
    pub use crate::server::run;
}

/// Locks a mutex whose data no panic can leave half changed.
fn lock<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex
        .lock()
        .unwrap_or_else(std::sync::PoisonError::into_inner)
}
