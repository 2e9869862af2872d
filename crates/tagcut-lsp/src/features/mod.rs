//! A file for each kind of request.

mod actions;
mod clients;
mod completion;
mod cursor;
mod hints;
mod hover;
mod navigation;
mod outline;
mod question;
mod retagging;

use serde_json::Value;

pub(crate) use question::Question;

pub(crate) struct Feature {
    pub answer: fn(&Question<'_>) -> Option<Value>,
    /// Whether the editor asks again by itself after an edit, so that an older answer is of no use.
    pub expires: bool,
}

pub(crate) fn find(method: &str) -> Option<Feature> {
    let feature = |answer, expires| Some(Feature { answer, expires });
    match method.strip_prefix("textDocument/")? {
        "hover" => feature(hover::answer, false),
        "definition" => feature(navigation::definitions, false),
        "references" => feature(navigation::references, false),
        "documentSymbol" => feature(outline::answer, false),
        "completion" => feature(completion::answer, false),
        "inlayHint" => feature(hints::answer, true),
        "codeAction" => feature(actions::answer, true),
        _ => None,
    }
}
