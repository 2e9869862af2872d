//! Guards on a filter's patterns and operations.

use rustc_hash::FxHashSet;
use tagcut_diagnostics::internal::a_few;
use tagcut_diagnostics::{Diagnostic, Suggester};
use tagcut_schema::{Element, ElementKind, Schema};

use crate::names::{Choice, Pattern, Unmatched, matches_name};
use crate::{Evaluation, ReasonKind, codes};

pub(super) fn check_patterns(evaluation: &Evaluation, diagnostics: &mut Vec<Diagnostic>) {
    let filter = &evaluation.filter;
    for pattern in filter.shown.iter().chain(&filter.hidden) {
        if let Err(fault) = Pattern::parse(pattern) {
            diagnostics.push(fault.at_known(filter.written.pattern(pattern), ""));
        }
    }
    let suggester = Suggester::new();
    for Unmatched { pattern, part } in &evaluation.verdicts.chosen.unmatched {
        let message = if pattern == part {
            format!("the pattern `{pattern}` matches nothing")
        } else {
            format!("nothing matches `{part}` of the pattern `{pattern}`")
        };
        let diagnostic = Diagnostic::new(&codes::UNMATCHED_PATTERN, message)
            .at_known(filter.written.pattern(pattern), "")
            .with_help(help_for_unmatched(&evaluation.schema, part, &suggester));
        diagnostics.push(diagnostic);
    }
    for (pattern, parts) in &evaluation.verdicts.chosen.partly_matched {
        let message = format!(
            "nothing matches {} of the pattern `{pattern}`",
            a_few(parts)
        );
        let diagnostic = Diagnostic::new(&codes::PARTLY_MATCHED_PATTERN, message)
            .at_known(filter.written.pattern(pattern), "")
            .with_help("check that nothing was renamed, and then write a pattern for each type");
        diagnostics.push(diagnostic);
    }
}

fn help_for_unmatched(schema: &Schema, pattern: &str, suggester: &Suggester) -> String {
    if let Some(exact) = schema.element_at(pattern) {
        return format!("`{exact}` is built in or belongs to a link, so no filter decides for it");
    }
    if let Some(help) = help_from_near_names(schema, pattern, suggester) {
        return help;
    }

    /// Follows the names of a pattern from the outside in, for as long as something is near each.
    fn help_from_near_names(
        schema: &Schema,
        pattern: &str,
        suggester: &Suggester,
    ) -> Option<String> {
        let is_directive = pattern.starts_with('@');
        let mut candidates: Vec<_> = schema
            .definitions()
            .filter(|definition| (definition.kind() == ElementKind::Directive) == is_directive)
            .collect();
        // The one element that all the candidates are members of.
        let mut owner: Option<Element<'_>> = None;
        let mut names = pattern.split(['.', '(']).peekable();
        while let Some(name) = names.next() {
            let near = nearest(name.trim_matches(['@', ':', ')']), &candidates, suggester);
            let Some(&first) = near.first() else {
                return Some(format!("`{}` has {}", owner?, a_few(&candidates)));
            };
            if names.peek().is_none() {
                return Some(format!("did you mean `{first}`?"));
            }
            owner = (near.len() == 1 && first.members().len() > 0).then_some(first);
            candidates = near.into_iter().flat_map(Element::members).collect();
        }
        None
    }
    // People often leave out the type.
    match schema
        .elements()
        .find(|element| element.parent().is_some() && element.name() == pattern)
    {
        Some(member) => format!("did you mean `{member}`, or `*.{pattern}` for every type?"),
        None => "if what it named is gone, remove the pattern".to_owned(),
    }
}

/// The candidates that one name of a pattern matches, or else those with the nearest name.
fn nearest<'a>(name: &str, candidates: &[Element<'a>], suggester: &Suggester) -> Vec<Element<'a>> {
    let matching = with_name(candidates, |other| matches_name(name, other));
    if !matching.is_empty() {
        return matching;
    }
    let lowercase = name.to_lowercase();
    let in_another_case = with_name(candidates, |other| {
        matches_name(&lowercase, &other.to_lowercase())
    });
    if !in_another_case.is_empty() {
        return in_another_case;
    }
    let names = candidates.iter().copied().map(Element::name);
    let near = suggester.nearest(&name.replace('*', ""), names);
    with_name(candidates, |other| Some(other) == near)
}

fn with_name<'a>(candidates: &[Element<'a>], accepts: impl Fn(&str) -> bool) -> Vec<Element<'a>> {
    candidates
        .iter()
        .copied()
        .filter(|candidate| accepts(candidate.name()))
        .collect()
}

/// What operations use, and the rest of the filter hides.
pub(crate) fn used_but_hidden(evaluation: &Evaluation) -> Vec<Diagnostic> {
    let mut reported = FxHashSet::default();
    let mut diagnostics = Vec::new();
    for used in evaluation.filter.used.iter().flatten() {
        let Some(element) = evaluation.schema.element_at(&used.coordinate) else {
            continue;
        };
        let Some(hidden) = hidden_need(evaluation, element) else {
            continue;
        };
        if !reported.insert(hidden) {
            continue;
        }
        let message = format!("an operation needs `{hidden}`, which is hidden");
        let diagnostic = Diagnostic::new(&codes::USED_BUT_HIDDEN, message)
            .at(used.location.clone(), "")
            .about(hidden)
            .with_help("change the operation, or leave it out of those to show");
        diagnostics.push(evaluation.point_at_reasons(diagnostic, hidden));
    }
    diagnostics
}

/// The outermost hidden thing around an element or its type.
fn hidden_need<'a>(evaluation: &'a Evaluation, element: Element<'a>) -> Option<Element<'a>> {
    let hidden = if is_worth_reporting(evaluation, element) {
        element
    } else {
        *element
            .named_type()
            .filter(|ty| is_worth_reporting(evaluation, **ty))?
    };
    for step in evaluation.reasons(hidden) {
        if step.kind() != ReasonKind::InHiddenParent {
            return Some(step.element());
        }
    }
    Some(hidden)
}

fn is_worth_reporting<'a>(evaluation: &'a Evaluation, needed: Element<'a>) -> bool {
    if !evaluation.hides_from_api(needed) {
        return false;
    }
    // A type that is merely emptied has a field among the uses, which says more.
    needed.parent().is_some() || evaluation.reason(needed).kind() != ReasonKind::Emptied
}

pub(super) fn check_fillers(evaluation: &Evaluation, diagnostics: &mut Vec<Diagnostic>) {
    let mut fillers = Vec::new();
    for (&id, choice) in &evaluation.verdicts.chosen.shown {
        if matches!(choice, Choice::Filler) && evaluation.shows(id) {
            fillers.push(id);
        }
    }
    fillers.sort_unstable();
    for id in fillers {
        let field = evaluation.schema.element(id);
        let ty = field.definition();
        let message = format!(
            "`{field}` is shown, since operations need `{ty}` and select none of its fields"
        );
        let diagnostic = Diagnostic::new(&codes::FILLED_EMPTY_TYPE, message)
            .at(field.location(), "a type cannot be empty")
            .about(field);
        diagnostics.push(diagnostic.with_help(format!(
            "to choose the field yourself, show the pattern `{ty}.FIELD`"
        )));
    }
}
