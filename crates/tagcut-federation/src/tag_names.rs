//! Warns of tag names that Apollo GraphOS would refuse.

use rustc_hash::FxHashSet;
use tagcut_diagnostics::Diagnostic;
use tagcut_schema::Schema;
use tagcut_syntax::Quoted;

use crate::{Federation, Role, codes};

const LONGEST: usize = 128;

pub(crate) fn check(federation: &Federation, schema: &Schema, diagnostics: &mut Vec<Diagnostic>) {
    let tags: FxHashSet<_> = schema.directives().filter(|&it| federation.role_of_definition(it) == Role::Tag).collect();
    let applied = schema.applied_directives().chain(schema.elements().flat_map(|element| element.applied_directives()));
    let uses = applied.filter(|applied| applied.definition().is_some_and(|definition| tags.contains(&definition)));
    let mut reported = FxHashSet::default();
    // Most uses are the same as the one before.
    let mut previous = "";
    let uses = uses.filter(|applied| std::mem::replace(&mut previous, applied.syntax().text()) != previous);
    for written in uses.filter_map(Federation::tag_name) {
        let name = written.value();
        let fault = if name.is_empty() {
            "is empty"
        } else if !name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-' || byte == b'/') {
            "has other characters than ASCII letters, digits, `-` and `/`"
        } else if name.len() > LONGEST {
            "is longer than 128 characters"
        } else {
            continue;
        };
        if reported.insert(name.clone()) {
            let diagnostic = Diagnostic::new(&codes::INVALID_TAG_NAME, format!("the tag {} {fault}", Quoted(&name)));
            diagnostics
                .push(diagnostic.at(written.location(), "").with_help("Apollo GraphOS does not take such a name"));
        }
    }
}
