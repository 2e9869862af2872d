//! The parts of the protocol's messages that the server reads.
//!
//! <https://microsoft.github.io/language-server-protocol/specifications/lsp/3.17/specification/>

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

/// Both count from 0, and `character` counts units of UTF-16.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
pub(crate) struct Position {
    pub line: u32,
    pub character: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
pub(crate) struct Range {
    pub start: Position,
    pub end: Position,
}

impl Range {
    pub(crate) fn touches(self, other: Self) -> bool {
        self.start <= other.end && other.start <= self.end
    }
}

#[derive(Deserialize)]
pub(crate) struct TextDocument {
    pub uri: String,
    pub version: Option<i64>,
    pub text: Option<String>,
}

/// Of any request or notification about a document. Each has only some of these.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct DocumentParams {
    pub text_document: TextDocument,
    #[serde(default)]
    pub content_changes: Vec<Change>,
    pub position: Option<Position>,
    pub range: Option<Range>,
    #[serde(default)]
    pub context: Context,
}

#[derive(Deserialize)]
pub(crate) struct Change {
    /// `None` for the whole text.
    pub range: Option<Range>,
    pub text: String,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Context {
    #[serde(default)]
    pub include_declaration: bool,
    /// The kinds of code action that are wanted.
    pub only: Option<Vec<String>>,
}

/// What an editor can do beyond the minimum.
#[derive(Clone, Copy)]
pub(crate) struct Abilities {
    pub refreshes_hints: bool,
    pub checks_versions_of_edits: bool,
}

impl Abilities {
    pub(crate) fn of(initialize: &Value) -> Self {
        let workspace = &initialize["capabilities"]["workspace"];
        Self {
            refreshes_hints: workspace["inlayHint"]["refreshSupport"] == true,
            checks_versions_of_edits: workspace["workspaceEdit"]["documentChanges"] == true,
        }
    }
}

pub(crate) const QUICK_FIX: &str = "quickfix";
pub(crate) const REWRITE: &str = "refactor.rewrite";

/// The answer to `initialize`.
pub(crate) fn introduction() -> Value {
    const INCREMENTAL: u8 = 2;
    json!({
        "serverInfo": { "name": "tagcut", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": INCREMENTAL, "save": true },
            "hoverProvider": true,
            "inlayHintProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "documentSymbolProvider": true,
            "completionProvider": { "triggerCharacters": ["@", "\""] },
            "codeActionProvider": { "codeActionKinds": [QUICK_FIX, REWRITE] },
            "workspace": {
                "workspaceFolders": { "supported": true, "changeNotifications": true },
            },
        },
    })
}
