//! What `@authenticated`, `@requiresScopes` and `@policy` demand, in words.

use serde::Serialize;
use tagcut_contract::TaggedSchema;
use tagcut_diff::internal::{Guard, Guards};
use tagcut_federation::internal::{Access, items};
use tagcut_schema::ElementKind;
use tagcut_syntax::ast::Value;

use crate::rows::Rows;

/// One guard that a client must meet to use an element.
#[derive(Serialize)]
pub(crate) struct Demand {
    row: usize,
    /// The row of the element that it is written on.
    holder: Option<usize>,
    text: String,
}

pub(crate) fn demands(schema: &TaggedSchema, rows: &Rows<'_>) -> Vec<Demand> {
    let guards = Guards::of(schema);
    let mut demands = Vec::new();
    for (row, &element) in rows.elements.iter().enumerate() {
        let own = match element.kind() {
            // Its field's row says the rest.
            ElementKind::Argument => guards.on(element).iter().collect(),
            _ => guards.demanded_by(element),
        };
        for guard in own {
            demands.push(Demand {
                row,
                holder: rows.number(guard.holder()),
                text: in_words(guard, schema).unwrap_or_else(|| guard.to_string()),
            });
        }
    }
    demands
}

/// `None` for a schema's own directive with other arguments, whose meaning is unknown.
fn in_words(guard: &Guard<'_>, schema: &TaggedSchema) -> Option<String> {
    let mut directives = guard.holder().applied_directives();
    let applied = directives.find(|applied| applied.location() == guard.location())?;
    let arguments: Vec<_> = applied.syntax().arguments().map(|it| it.value()).collect();
    match (
        schema.federation().access_of(applied.name())?,
        &arguments[..],
    ) {
        (Access::Authenticated, []) => Some("login".to_owned()),
        (Access::RequiresScopes, &[scopes]) => Some(alternatives(scopes, "scope", "scopes")),
        (Access::Policy, &[policies]) => Some(alternatives(policies, "policy", "policies")),
        _ => None,
    }
}

/// Such as "scopes read and write, or admin".
fn alternatives(lists: Value<'_>, one: &str, several: &str) -> String {
    let mut alternatives = Vec::new();
    let mut needs_several = false;
    for list in items(lists) {
        let mut names = Vec::new();
        for name in items(list) {
            names.push(match name.as_string() {
                Some(string) => string.value().into_owned(),
                None => name.to_string(),
            });
        }
        needs_several |= names.len() > 1;
        alternatives.push(names.join(" and "));
    }
    if needs_several {
        format!("{several} {}", alternatives.join(", or "))
    } else {
        format!("{one} {}", alternatives.join(" or "))
    }
}
