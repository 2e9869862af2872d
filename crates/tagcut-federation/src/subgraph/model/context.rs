//! The argument of `@fromContext`: `$name`, then a selection.

use tagcut_diagnostics::{Location, Span};
use tagcut_syntax::ast::StringValue;
use tagcut_syntax::{Document, is_name};

pub(crate) struct ContextSelection {
    /// The context's name is here in the document's source.
    name: Span,
    pub document: Document,
}

impl ContextSelection {
    /// `None` unless the string names a context, and has something after that.
    pub(crate) fn parse(string: StringValue<'_>) -> Option<Self> {
        let text = string.content();
        let from_name = skip_ignored(skip_ignored(&text).strip_prefix('$')?);
        let rest = from_name.trim_start_matches(|it: char| it.is_ascii_alphanumeric() || it == '_');
        let start = text.len() - from_name.len();
        let end = text.len() - rest.len();
        if !is_name(&text[start..end]) || rest.is_empty() {
            return None;
        }
        Some(Self {
            name: Span::new(start as u32, end as u32),
            document: Document::parse_field_set(string, end),
        })
    }

    pub(crate) fn name(&self) -> &str {
        self.document.source().slice(self.name)
    }

    /// What follows the name.
    pub(crate) fn text(&self) -> &str {
        &self.document.source().text()[self.name.range().end..]
    }

    pub(crate) fn name_location(&self) -> Location {
        self.document.location(self.name)
    }
}

/// Passes over white space, commas and comments.
fn skip_ignored(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches([' ', '\t', '\n', '\r', ',']);
        let Some(comment) = text.strip_prefix('#') else {
            return text;
        };
        text = comment.trim_start_matches(|it| it != '\n' && it != '\r');
    }
}
