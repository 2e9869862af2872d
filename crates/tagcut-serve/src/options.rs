//! What the command line asks of the proxy.

use std::path::PathBuf;

use tagcut_project::internal::{Selection, Settings};
use tagcut_render::Findings;

/// Each of the first fields has the meaning of the flag of its name.
#[expect(missing_docs, reason = "the manual describes the flags")]
pub struct Options {
    pub settings: Settings,
    pub selection: Selection,
    pub upstream: Option<String>,
    pub listen: Option<String>,
    pub observe: bool,
    pub record: Option<PathBuf>,
    pub logs_json: bool,
    /// Prints the findings of the first load and of each reload.
    pub print: Box<dyn Fn(Findings) + Send + Sync>,
}
