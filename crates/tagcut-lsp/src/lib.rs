//! The language server behind `tagcut lsp`. It serves that command, and promises no API.
//!
//! One thread does all the work, in the order of the messages:
//!
//! 1. `server` takes each message, and `desk` keeps the texts that the editor has open.
//! 2. `projects` decides which configs and lone files those belong to.
//! 3. `project` brings an `analysis` of each up to date, and gives up when a newer edit is waiting.
//! 4. `publish` sends the diagnostics, and each of the `features` answers one kind of request.

mod analysis;
mod audiences;
mod building;
mod desk;
mod disk;
mod features;
mod fetching;
mod inbox;
mod lines;
mod mentions;
mod places;
mod project;
mod projects;
mod protocol;
mod publish;
mod server;
mod transport;
mod uri;

/// For the other tagcut crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::server::{Ending, run};
}
