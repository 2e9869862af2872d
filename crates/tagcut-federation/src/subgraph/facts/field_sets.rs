//! A field set as the supergraph states it.

use std::fmt::Write;

use tagcut_diagnostics::{Location, Span};
use tagcut_schema::AppliedDirective;
use tagcut_syntax::ast::{self, Value};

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
        let (mut selected, mut arguments, mut applied) = (Vec::new(), Vec::new(), None);
        for part in parts {
            applied = Some(part.owner.applied);
            for selection in &part.resolution.selected {
                arguments.extend(
                    argument_names(part, selection.arguments)
                        .into_iter()
                        .map(|name| (selected.len(), name)),
                );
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
        let value = self
            .applied
            .syntax()
            .arguments()
            .next()
            .map(ast::Argument::value);
        self.applied
            .argument("fields")
            .or(value)
            .map_or_else(|| self.applied.location(), Value::location)
    }
}

fn text_of(set: &FieldSet<'_>) -> String {
    if !set.is_pruned {
        return set.value.as_string().map_or_else(
            || set.value.text().to_owned(),
            |string| string.value().into_owned(),
        );
    }
    let (mut text, mut open) = (String::new(), 0);
    for selection in &set.resolution.selected {
        text += &if selection.depth > open {
            " {".to_owned()
        } else {
            " }".repeat(open - selection.depth)
        };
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
        for selection in
            selections.filter(|it| it.span().range().contains(&arguments.range().start))
        {
            match selection {
                ast::Selection::Field(field)
                    if field
                        .arguments()
                        .any(|it| it.span().start() == arguments.start()) =>
                {
                    return field
                        .arguments()
                        .map(|it| it.name().text().to_owned())
                        .collect();
                }
                ast::Selection::Field(field) => pending.push(field.selections()),
                ast::Selection::InlineFragment(fragment) => pending.push(fragment.selections()),
                ast::Selection::FragmentSpread(_) => {}
            }
        }
    }
    Vec::new()
}
