//! Warns of tags that are written in a way that their author will regret.

use rustc_hash::FxHashSet;
use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{AppliedDirective, Schema};
use tagcut_syntax::Quoted;

use crate::{Dialect, Federation, Role, codes, detached};

const LONGEST: usize = 128;

pub(crate) fn check(federation: &Federation, schema: &Schema, diagnostics: &mut Vec<Diagnostic>) {
    let mut roles = vec![Role::Other; schema.definitions().len() + 1];
    schema
        .directives()
        .for_each(|it| roles[it.id().index()] = federation.role_of_definition(it));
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
        for applied in element
            .applied_directives()
            .filter(|it| matches!(role(it), Role::Tag | Role::Inaccessible))
        {
            tags.extend((role(&applied) == Role::Tag).then_some(applied));
            // Nobody types a supergraph.
            if federation.dialect() != Dialect::Supergraph {
                diagnostics.extend(detached::check(element, applied));
            }
        }
    }
    check_names(tags.into_iter(), diagnostics);
}

/// Apollo GraphOS takes fewer names than tagcut does.
fn check_names<'a>(
    uses: impl Iterator<Item = AppliedDirective<'a>>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut reported = FxHashSet::default();
    // Most uses are the same as the one before.
    let mut previous = "";
    let uses = uses
        .filter(|applied| std::mem::replace(&mut previous, applied.syntax().text()) != previous);
    for written in uses.filter_map(Federation::tag_name) {
        let name = written.value();
        let fault = if name.is_empty() {
            "is empty"
        } else if !name
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'-' || byte == b'/')
        {
            "has other characters than ASCII letters, digits, `-` and `/`"
        } else if name.len() > LONGEST {
            "is longer than 128 characters"
        } else {
            continue;
        };
        if reported.insert(name.clone()) {
            let diagnostic = Diagnostic::new(
                &codes::INVALID_TAG_NAME,
                format!("the tag {} {fault}", Quoted(&name)),
            );
            diagnostics.push(
                diagnostic
                    .at(written.location(), "")
                    .with_help("Apollo GraphOS does not take such a name"),
            );
        }
    }
}
