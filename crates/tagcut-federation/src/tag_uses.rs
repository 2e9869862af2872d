//! Warns of tags that are written in a way that their author will regret.

use rustc_hash::FxHashSet;
use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{AppliedDirective, Schema};
use tagcut_syntax::Quoted;

use crate::{Dialect, Federation, Role, codes, detached};

const LONGEST: usize = 128;

pub(crate) fn check(federation: &Federation, schema: &Schema, diagnostics: &mut Vec<Diagnostic>) {
    let mut roles = vec![Role::Other; schema.definitions().len() + 1];
    let mut guards = Vec::new();
    for directive in schema.directives() {
        if federation.access_of(directive.name()).is_some() {
            guards.push(directive);
        }
        roles[directive.id().index()] = federation.role_of_definition(directive);
    }
    let role = |applied: &AppliedDirective<'_>| {
        applied
            .definition()
            .map_or(Role::Other, |it| roles[it.id().index()])
    };
    let mut tags: Vec<_> = schema
        .applied_directives()
        .filter(|applied| role(applied) == Role::Tag)
        .collect();
    for element in schema.elements() {
        for applied in element.applied_directives() {
            let code = match role(&applied) {
                Role::Tag => {
                    tags.push(applied);
                    &codes::DETACHED_TAG
                }
                Role::Inaccessible => &codes::DETACHED_TAG,
                _ if applied.definition().is_some_and(|it| guards.contains(&it)) => {
                    &codes::DETACHED_GUARD
                }
                Role::LookAlike | Role::Other => continue,
            };
            // Nobody types a supergraph.
            if federation.dialect() != Dialect::Supergraph {
                diagnostics.extend(detached::check(element, applied, code));
            }
        }
    }
    check_names(&tags, diagnostics);
}

/// Apollo GraphOS takes fewer names than tagcut does.
fn check_names(uses: &[AppliedDirective<'_>], diagnostics: &mut Vec<Diagnostic>) {
    let mut reported = FxHashSet::default();
    let mut previous = "";
    for &applied in uses {
        // Most uses are the same as the one before.
        let text = applied.syntax().text();
        if text == previous {
            continue;
        }
        previous = text;
        let Some(written) = Federation::tag_name(applied) else {
            continue;
        };
        let name = written.value();
        if let Some(fault) = fault_of(&name)
            && reported.insert(name.clone())
        {
            let message = format!("the tag {} {fault}", Quoted(&name));
            let diagnostic = Diagnostic::new(&codes::INVALID_TAG_NAME, message)
                .at(written.location(), "")
                .with_help("Apollo GraphOS does not take such a name");
            diagnostics.push(diagnostic);
        }
    }
}

fn fault_of(name: &str) -> Option<&'static str> {
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'-' || byte == b'/';
    if name.is_empty() {
        Some("is empty")
    } else if !name.bytes().all(is_allowed) {
        Some("has other characters than ASCII letters, digits, `-` and `/`")
    } else if name.len() > LONGEST {
        Some("is longer than 128 characters")
    } else {
        None
    }
}
