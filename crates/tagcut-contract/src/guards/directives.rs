//! Guards on the directives that a filter reads or keeps.

use rustc_hash::{FxHashMap, FxHashSet};

use tagcut_diagnostics::{Diagnostic, Suggester};
use tagcut_federation::{Dialect, Federation, Role};
use tagcut_schema::AppliedDirective;
use tagcut_syntax::ast::ValueKind;

use super::spelling::Spelling;
use crate::{Filter, TaggedSchema, codes};

pub(super) fn check_look_alikes(
    schema: &TaggedSchema,
    filter: Option<&Filter>,
    counted_anyway: &[String],
    diagnostics: &mut Vec<Diagnostic>,
) {
    for look_alike in &schema.index().tags.look_alikes {
        let name = look_alike.name.as_str();
        if counted_anyway.iter().any(|other| other == name) {
            continue;
        }
        // Without tags in the filter, a false `@tag` changes nothing.
        let passes_for_tag = name.ends_with("tag") || Federation::is_wrapper(name);
        if passes_for_tag && filter.is_some_and(|filter| !filter.has_tags()) {
            continue;
        }
        let (label, help) = match (schema.federation().role_of(name), schema.dialect()) {
            _ if Federation::is_wrapper(name) => (
                "it is no `@tag(name:)` of a known version of Grafbase's tag extension",
                "link https://grafbase.com/extensions/tag/1.1.0 in the subgraph, and compose again",
            ),
            (Role::Tag, _) => (
                "it does not fit `@tag(name: String!)`",
                "give it just that one argument, as a string",
            ),
            (Role::Inaccessible, _) => (
                "it does not fit `@inaccessible`",
                "define it without arguments",
            ),
            (_, Dialect::Supergraph) => (
                "no link covers it",
                "link its specification, or compose the supergraph again",
            ),
            _ => (
                "no link to Apollo's or Grafbase's specification covers it",
                "import it with such a link, or correct the link's URL",
            ),
        };
        let mut diagnostic = Diagnostic::new(
            &codes::UNRECOGNIZED_TAG_DIRECTIVE,
            format!("this `@{name}` would hide nothing"),
        )
        .at(look_alike.location.clone(), label)
        .with_help(help)
        .with_help("if it is your own directive, link the real one under another name with `as`");
        if let Some(definition) = schema.directive_named(name) {
            diagnostic = diagnostic.with_related(definition.location(), "defined here");
        }
        diagnostics.push(diagnostic);
    }
}

/// Allowing undefined directives must not let a slip in `@tag` or `@inaccessible` through.
pub(super) fn check_misspelled(
    schema: &TaggedSchema,
    filter: Option<&Filter>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut near_marks = FxHashMap::default();
    let mut reported = FxHashSet::default();
    for &id in &schema.index().tags.with_undefined {
        for applied in schema.element(id).applied_directives() {
            if applied.definition().is_some() {
                continue;
            }
            let name = applied.name();
            let Some(meant) = *near_marks
                .entry(name)
                .or_insert_with(|| mark_near(schema, name))
            else {
                continue;
            };
            let would_hide = meant.role == Role::Inaccessible
                || filter.is_none_or(|filter| names_an_excluded_tag(applied, filter));
            if would_hide && reported.insert(name) {
                diagnostics.push(misspelled(applied, meant));
            }
        }
    }
}

/// A directive that hides things.
#[derive(Clone, Copy)]
struct Mark<'a> {
    name: &'a str,
    role: Role,
}

fn misspelled(applied: AppliedDirective<'_>, meant: Mark<'_>) -> Diagnostic {
    let message = format!(
        "`@{}` is not defined, and would hide nothing",
        applied.name()
    );
    Diagnostic::new(&codes::MISSPELLED_DIRECTIVE, message)
        .at(applied.location(), "")
        .with_suggestion(Some(format!("@{}", meant.name)))
        .with_help("if it is your own directive, define it")
}

/// The mark that an undefined name is a slip for.
fn mark_near<'a>(schema: &'a TaggedSchema, undefined: &str) -> Option<Mark<'a>> {
    let federation = schema.federation();
    // Those are look-alikes, or Grafbase's own.
    if federation.role_of(undefined) != Role::Other || undefined.starts_with("composite__") {
        return None;
    }
    let written = bare(undefined);
    let local = schema
        .directives()
        .map(|directive| (directive.name(), federation.role_of(directive.name())));
    let standard = [("tag", Role::Tag), ("inaccessible", Role::Inaccessible)];
    for (name, role) in local.chain(standard) {
        let is_a_mark = matches!(role, Role::Tag | Role::Inaccessible);
        if is_a_mark && name != undefined && is_slip_for(&written, &bare(name)) {
            return Some(Mark { name, role });
        }
    }
    None
}

/// A name in lower case, without the namespace of a link.
fn bare(name: &str) -> String {
    name.rsplit("__")
        .next()
        .unwrap_or(name)
        .to_ascii_lowercase()
}

fn is_slip_for(written: &str, mark: &str) -> bool {
    let most_slips = (mark.len() / 4).clamp(1, 3);
    let is_near = written.len() <= mark.len() + most_slips
        && strsim::osa_distance(written, mark) <= most_slips;
    is_near || written.starts_with(mark)
}

fn names_an_excluded_tag(applied: AppliedDirective<'_>, filter: &Filter) -> bool {
    for argument in applied.syntax().arguments() {
        for value in argument.value().descendants() {
            let written = match value.kind() {
                ValueKind::String(string) => Spelling::new(&string.value()),
                ValueKind::Enum(name) => Spelling::new(name),
                _ => continue,
            };
            if filter
                .excluded_tags()
                .any(|tag| Spelling::new(tag).is_slip_of(&written))
            {
                return true;
            }
        }
    }
    false
}

pub(super) fn check_kept(
    schema: &TaggedSchema,
    filter: &Filter,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let suggester = Suggester::new();
    for name in &filter.kept_directives {
        if schema.directive_named(name).is_some() {
            continue;
        }
        let near = suggester.nearest(name, schema.directives().map(|directive| directive.name()));
        let message = format!("cannot keep `@{name}`, which the schema does not define");
        diagnostics
            .push(Diagnostic::new(&codes::UNKNOWN_KEPT_DIRECTIVE, message).with_suggestion(near));
    }
}
