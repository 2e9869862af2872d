//! A field set as the supergraph states it.

use std::fmt::Write;

use tagcut_diagnostics::{Location, Span};
use tagcut_schema::AppliedDirective;
use tagcut_syntax::ast;

use crate::subgraph::model::{FieldSet, Selected, Step};

/// The fields of a `@key`, `@requires`, `@provides` or `@fromContext`.
pub struct FieldSetFacts<'a> {
    /// The directive.
    pub applied: AppliedDirective<'a>,
    /// What the supergraph says of them.
    pub text: String,
    /// Each selection, before those inside it.
    pub selected: Vec<Selected<'a>>,
    /// The arguments that are given: the index of the selection, and the argument's name.
    pub arguments: Vec<(usize, String)>,
}

impl<'a> FieldSetFacts<'a> {
    /// Federation 1 may give one directive's fields in several parts.
    pub(super) fn new<'s>(parts: impl Iterator<Item = &'s FieldSet<'a>> + Clone) -> Self
    where
        'a: 's,
    {
        let texts: Vec<_> = parts.clone().map(text_of).collect();
        let mut selected = Vec::new();
        let mut arguments = Vec::new();
        let mut applied = None;
        for part in parts {
            applied = Some(part.owner.applied);
            for selection in &part.resolution.selected {
                for name in argument_names(part, selection.arguments) {
                    arguments.push((selected.len(), name));
                }
                selected.push(*selection);
            }
        }
        Self {
            applied: applied.expect("a chunk is never empty"),
            text: texts.join(" "),
            selected,
            arguments,
        }
    }

    /// Where the fields are written.
    pub fn location(&self) -> Location {
        if let Some(fields) = self.applied.argument("fields") {
            return fields.location();
        }
        // `@fromContext` has another name for its one argument.
        match self.applied.syntax().arguments().next() {
            Some(argument) => argument.value().location(),
            None => self.applied.location(),
        }
    }
}

fn text_of(set: &FieldSet<'_>) -> String {
    if !set.is_pruned {
        return match set.value.as_string() {
            Some(string) => string.value().into_owned(),
            None => set.value.text().to_owned(),
        };
    }
    let mut text = String::new();
    let mut open = 0;
    for selection in &set.resolution.selected {
        if selection.depth > open {
            text += " {";
        } else {
            text += &" }".repeat(open - selection.depth);
        }
        open = selection.depth;
        let arguments = set
            .document
            .as_ref()
            .map_or("", |document| document.source().slice(selection.arguments));
        // Writing to a `String` cannot fail.
        let _ = match selection.step {
            Step::Field(field) if arguments.is_empty() => write!(text, " {}", field.name()),
            Step::Field(field) => write!(text, " {}({arguments})", field.name()),
            Step::Typename => write!(text, " __typename"),
            Step::Fragment(Some(ty)) => write!(text, " ... on {ty}"),
            Step::Fragment(None) => write!(text, " ..."),
        };
    }
    (text + &" }".repeat(open)).trim_start().to_owned()
}

fn argument_names(set: &FieldSet<'_>, arguments: Span) -> Vec<String> {
    let Some(document) = set.document.as_ref().filter(|_| !arguments.is_empty()) else {
        return Vec::new();
    };
    let mut pending = vec![document.field_set()];
    while let Some(selections) = pending.pop() {
        for selection in selections {
            let is_around = selection.span().range().contains(&arguments.range().start);
            if !is_around {
                continue;
            }
            match selection {
                ast::Selection::Field(field) => {
                    let has_them = field
                        .arguments()
                        .any(|it| it.span().start() == arguments.start());
                    if has_them {
                        let names = field.arguments().map(|it| it.name().text().to_owned());
                        return names.collect();
                    }
                    pending.push(field.selections());
                }
                ast::Selection::InlineFragment(fragment) => pending.push(fragment.selections()),
                ast::Selection::FragmentSpread(_) => {}
            }
        }
    }
    Vec::new()
}
