//! No mark is lost: each either holds in the result, or gets a diagnostic at its own place.
//!
//! This is kept apart from the code that merges and filters. It lists the marks in the trees, and
//! ticks each off against the result, so a new way of losing one is reported too.

mod marks;
mod targets;

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use tagcut_diagnostics::internal::a_few;
use tagcut_diagnostics::{Code, Diagnostic, Location};
use tagcut_federation::Federation;
use tagcut_federation::internal::Requirement;
use tagcut_schema::{AppliedDirective, Element};
use tagcut_syntax::Quoted;

use crate::declared::undeclared;
use crate::index::Class;
use crate::{Evaluation, TaggedSchema, codes};
use marks::{Kind, Mark, Owner, kind_of, marks_of};
use targets::Outcome;

/// The marks of some schemas that a schema which was generated from them lacks.
pub fn lost_in_generating(schema: &TaggedSchema, written: &[&TaggedSchema]) -> Vec<Diagnostic> {
    let outcome = Outcome {
        schema,
        written,
        is_generated: true,
    };
    let mut lost = Vec::new();
    for own in written {
        for mark in marks_of(own, written, &|_| true) {
            lost.extend(not_carried(&outcome, &mark));
        }
    }
    lost
}

/// The name of every tag that is written anywhere, even where it does not count.
pub fn written_tags(schema: &TaggedSchema) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    let written = schema.written_schemas();
    for own in &written {
        for mark in marks_of(own, &written, &|mark| mark.kind == Kind::Tag) {
            names.extend(mark.tag().map(String::from));
        }
    }
    names
}

/// An error for each use of a tag that is not among those declared.
pub fn undeclared_tags(schema: &TaggedSchema, declared: &BTreeSet<String>) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    let written = schema.written_schemas();
    let is_undeclared = |mark: &Mark<'_>| {
        mark.kind == Kind::Tag && mark.tag().is_some_and(|tag| !declared.contains(&*tag))
    };
    for own in &written {
        for mark in marks_of(own, &written, &is_undeclared) {
            let tag = mark.tag().unwrap_or_default();
            let error = undeclared(&tag, declared).at(mark.syntax.location(), "no filter knows it");
            errors.push(error.in_series(tag));
        }
    }
    errors
}

/// Reports each mark that should hide something which a contract shows, unless one of `diagnostics`
/// is about it already.
pub(crate) fn check_contract(evaluation: &Evaluation, diagnostics: &mut Vec<Diagnostic>) {
    let schema = &evaluation.schema;
    let written = schema.written_schemas();
    let outcome = Outcome {
        schema,
        written: &written,
        is_generated: schema.provenance.is_some(),
    };
    let is_excluded = |tag: &str| evaluation.filter.excluded_tags().any(|it| it == tag);
    let matters = |mark: &Mark<'_>| match mark.kind {
        Kind::Tag => mark.tag().is_some_and(|tag| is_excluded(&tag)),
        Kind::Inaccessible => true,
        // Whoever generated a schema has accounted for these.
        Kind::Guard(_) | Kind::OwnGuard(_) => !outcome.is_generated,
    };
    let mut lost = Vec::new();
    for own in &written {
        for mark in marks_of(own, &written, &matters) {
            lost.extend(match mark.kind {
                Kind::Tag | Kind::Inaccessible => not_hidden(evaluation, &outcome, &mark),
                Kind::Guard(_) | Kind::OwnGuard(_) => not_carried(&outcome, &mark),
            });
        }
    }
    if lost.is_empty() {
        return;
    }
    let of_the_schema = schema
        .warnings()
        .iter()
        .filter(|it| it.code() == &codes::LOST_MARK);
    let reported = places_of_leaks(diagnostics.iter().chain(of_the_schema));
    lost.retain(|it| {
        it.primary()
            .is_none_or(|label| !reported.contains(label.location()))
    });
    diagnostics.extend(lost);
}

/// Only a warning that a pipeline denies can stand in for another.
fn places_of_leaks<'d>(diagnostics: impl Iterator<Item = &'d Diagnostic>) -> FxHashSet<Location> {
    let mut places = FxHashSet::default();
    for diagnostic in diagnostics {
        if [
            &codes::LOST_MARK,
            &codes::REPLACED_TAGGED_TYPE,
            &codes::EXCLUDED_ON_INTERFACE_ONLY,
        ]
        .contains(&diagnostic.code())
        {
            let labels = diagnostic.primary().into_iter().chain(diagnostic.related());
            places.extend(labels.map(|label| label.location().clone()));
        }
    }
    places
}

fn not_hidden(
    evaluation: &Evaluation,
    outcome: &Outcome<'_>,
    mark: &Mark<'_>,
) -> Option<Diagnostic> {
    let mut shown = outcome.targets(mark);
    shown.retain(|&target| evaluation.shows(target));
    if shown.is_empty() && matches!(mark.owner, Owner::Type(_) | Owner::Directive(_)) {
        return None;
    }
    let what = match mark.tag().filter(|_| mark.kind == Kind::Tag) {
        Some(tag) => format!("the excluded tag {}", Quoted(&tag)),
        None => format!("this `@{}`", mark.syntax.name()),
    };
    let Some(&first) = shown.first() else {
        return Some(without_an_element(mark, &what));
    };
    if evaluation.schema.index().class(first) == Class::Linked {
        let message = format!("`{first}` is marked to be hidden, but is printed");
        let help = format!(
            "if `{}` is your own type, take it out of the link's imports or namespace",
            first.definition()
        );
        let label = "it belongs to a linked specification";
        return Some(report(&codes::IGNORED_TAG, message, mark, label).with_help(help));
    }
    let message = format!("{what} does not hide {}", a_few(&shown));
    Some(with_cause(&codes::LOST_MARK, message, outcome, mark, first))
}

fn without_an_element(mark: &Mark<'_>, what: &str) -> Diagnostic {
    let (code, message) = match mark.owner {
        Owner::Schema => (
            &codes::EXCLUDED_ON_SCHEMA,
            format!("{what} hides nothing on `schema`"),
        ),
        _ => (&codes::LOST_MARK, format!("{what} is on no element")),
    };
    report(code, message, mark, "nothing inherits it")
        .with_help("put it on each type or field to hide")
}

fn not_carried(outcome: &Outcome<'_>, mark: &Mark<'_>) -> Option<Diagnostic> {
    let name = mark.syntax.name();
    // A tag hides nothing until a filter excludes it, and a team's own directive may be meant for
    // its own server. Losing one of those is no leak yet.
    let is_a_leak =
        outcome.is_generated && matches!(mark.kind, Kind::Inaccessible | Kind::Guard(_));
    let code = if is_a_leak {
        &codes::LOST_MARK
    } else {
        &codes::UNMERGED_MARK
    };
    if matches!(mark.owner, Owner::Unknown) {
        return Some(report(
            code,
            format!("this `@{name}` is on no element"),
            mark,
            "",
        ));
    }
    let mut bare = outcome.targets(mark);
    bare.retain(|&target| !carries(outcome.schema, target, mark));
    let first = *bare.first()?;
    let message = format!("this `@{name}` does not reach {}", a_few(&bare));
    Some(with_cause(code, message, outcome, mark, first))
}

/// Whether an element of the result has a mark, itself or through what holds it.
fn carries(schema: &TaggedSchema, element: Element<'_>, mark: &Mark<'_>) -> bool {
    let owners = std::iter::successors(Some(element), |it| it.parent());
    let mut directives = owners.flat_map(Element::applied_directives);
    directives.any(|applied| says_as_much(schema.federation(), applied, mark))
}

fn says_as_much(federation: &Federation, applied: AppliedDirective<'_>, mark: &Mark<'_>) -> bool {
    if applied.syntax().text() == mark.syntax.text() {
        return true;
    }
    match (mark.kind, kind_of(federation, applied.name())) {
        (Kind::Tag, Some(Kind::Tag)) => {
            Federation::tag_name(applied).map(|it| it.value()) == mark.tag()
        }
        (Kind::Inaccessible, Some(Kind::Inaccessible)) => true,
        (Kind::Guard(own) | Kind::OwnGuard(own), Some(Kind::Guard(other))) => {
            own == other
                && Requirement::read(applied.syntax()).implies(&Requirement::read(mark.syntax))
        }
        _ => false,
    }
}

/// Says why, as far as that can be told from where the mark stands.
fn with_cause(
    code: &'static Code,
    message: String,
    outcome: &Outcome<'_>,
    mark: &Mark<'_>,
    target: Element<'_>,
) -> Diagnostic {
    let own = match mark.owner {
        Owner::Type(path) => mark.schema.type_named(path.definition),
        _ => None,
    };
    let is_on_interface_object =
        own.is_some_and(|ty| mark.schema.federation().is_interface_object(ty));
    let is_undefined = mark
        .schema
        .directive_named(mark.syntax.name().text())
        .is_none();
    let (label, help) = match mark.kind {
        _ if outcome.is_generated && is_undefined => (
            "this subgraph does not import it",
            "add it to the `import` of the subgraph's `@link`",
        ),
        Kind::OwnGuard(_) if outcome.is_generated => (
            "it is this subgraph's own directive, so a router does not see it",
            "to have the router enforce it, remove its definition and import it from federation",
        ),
        _ if outcome.is_generated && is_on_interface_object => (
            "the objects get an interface object's fields, but not its own directives",
            "put it on each of the fields instead",
        ),
        _ if outcome.is_generated => (
            "composition drops it here",
            "move it to the subgraph that resolves or defines the element",
        ),
        _ => (
            "it does not count here",
            "move it to the definition of one of your own elements",
        ),
    };
    let diagnostic = report(code, message, mark, label).about(target);
    diagnostic
        .with_related(target.location(), "this is left without it")
        .with_help(help)
}

fn report(code: &'static Code, message: String, mark: &Mark<'_>, label: &str) -> Diagnostic {
    let location = mark.syntax.location();
    Diagnostic::new(code, message)
        .in_series(&location)
        .at(location, label)
}
