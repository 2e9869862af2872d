//! A tagcut project: its config, its files, and the schemas, contracts and findings that they give.
//!
//! This crate serves the `tagcut` command. Only its [`codes`] are a stable interface. Start at
//! `Workspace`.

#![expect(
    missing_docs,
    reason = "the records of the config are internal, and its manual describes their fields"
)]

pub mod codes;
mod config;
mod failure;
mod fetch;
mod files;
mod init;
mod input;
mod output;
mod policy;
mod remote;
mod review;
mod rover;
mod secrets;
mod settings;
mod variables;
mod watch;
mod workspace;

/// For the other tagcut crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::config::serve;
    pub use crate::config::{Config, FILE_NAME, Form, NamedContract};
    pub use crate::failure::{Failure, Outcome, each};
    pub use crate::fetch::{Fetch, is_url, trusted_roots};
    pub use crate::files::{Contents, Disk, Entry, FileKind, FileSource, Overlay};
    pub use crate::init::{Started, start_project};
    pub use crate::input::{Documents, Inputs};
    pub use crate::output::{Output, replace_files, write_all, write_stream, written};
    pub use crate::remote::Answers;
    pub use crate::review::Listing;
    pub use crate::review::{Against, Base, Condition, Count, Kind, Review, ReviewSettings, Tally};
    pub use crate::settings::{Replacement, Selection, Settings};
    pub use crate::variables::Variables;
    pub use crate::watch::{Watched, Watcher};
    pub use crate::workspace::Fetched;
    pub use crate::workspace::{Built, Counts, Plan, Request, Workspace};
    pub use crate::workspace::{EditPlan, EditSettings, EditedFile, Effect};
}
