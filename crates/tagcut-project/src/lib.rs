//! The files of a tagcut project: its config, and finding, decoding and writing the rest.
//!
//! This crate serves the `tagcut` command. Only its [`codes`] are a stable interface.

#![expect(
    missing_docs,
    reason = "the records of the config are internal, and its manual describes their fields"
)]

pub mod codes;
mod config;
mod fault;
mod input;
mod output;
mod policy;
mod rover;
mod schema;
mod survey;

/// For the other tagcut crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::config::{Config, FILE_NAME, Form, NamedContract};
    pub use crate::fault::usage;
    pub use crate::input::{
        Documents, Inputs, Reading, Revision, path_in_repository, repository_root, with_slashes,
    };
    pub use crate::output::{check_targets, write_all, write_stream, written};
    pub use crate::policy::{Verdict, apply_verdict};
    pub use crate::rover::is_yaml;
    pub use crate::schema::Choice;
    pub use crate::survey::{Survey, survey};
}
