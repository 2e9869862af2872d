//! Guards on a filter's patterns and operations.

use rustc_hash::FxHashSet;
use tagcut_diagnostics::internal::a_few;
use tagcut_diagnostics::{Diagnostic, Suggester};
use tagcut_schema::{Element, ElementKind, Schema};

use crate::names::{Choice, Pattern};
use crate::{Evaluation, ReasonKind, codes};

pub(super) fn check_patterns(evaluation: &Evaluation, diagnostics: &mut Vec<Diagnostic>) {
    let filter = &evaluation.filter;
    let placed = |diagnostic: Diagnostic, pattern: &str| {
        diagnostic.at_known(filter.written.pattern(pattern), "")
    };
    for pattern in filter.shown.iter().chain(&filter.hidden) {
        diagnostics.extend(
            Pattern::parse(pattern)
                .err()
                .map(|fault| placed(*fault, pattern)),
        );
    }
    let suggester = Suggester::new();
    for (pattern, part) in &evaluation.verdicts.chosen.unmatched {
        let message = match pattern == part {
            true => format!("the pattern `{pattern}` matches nothing"),
            false => format!("nothing matches `{part}` of the pattern `{pattern}`"),
        };
        let diagnostic = placed(Diagnostic::new(&codes::UNMATCHED_PATTERN, message), pattern);
        diagnostics.push(diagnostic.with_help(help_for_unmatched(
            &evaluation.schema,
            part,
            &suggester,
        )));
    }
}

fn help_for_unmatched(schema: &Schema, pattern: &str, suggester: &Suggester) -> String {
    if let Some(exact) = schema.element_at(pattern) {
        return format!("`{exact}` is built in or belongs to a link, so no filter decides for it");
    }
    let mut names = pattern
        .split(['.', '('])
        .map(|name| name.trim_matches(['@', ':', ')']));
    let mut candidates: Vec<_> = schema
        .definitions()
        .filter(|it| (it.kind() == ElementKind::Directive) == pattern.starts_with('@'))
        .collect();
    let mut owner = None;
    while let Some(name) = names.next() {
        let near = nearest(name, &candidates, suggester);
        match (near.first(), owner) {
            (None, Some(owner)) => return format!("`{owner}` has {}", a_few(&candidates)),
            (None, None) => break,
            (Some(first), _) if names.clone().next().is_none() => {
                return format!("did you mean `{first}`?");
            }
            _ => {
                owner = near
                    .first()
                    .copied()
                    .filter(|it| near.len() == 1 && it.members().len() > 0)
            }
        }
        candidates = near.iter().flat_map(|it| it.members()).collect();
    }
    // People often leave out the type.
    match schema
        .elements()
        .find(|it| it.parent().is_some() && it.name() == pattern)
    {
        Some(member) => format!("did you mean `{member}`, or `*.{pattern}` for every type?"),
        None => "if what it named is gone, remove the pattern".to_owned(),
    }
}

/// The candidates that one name of a pattern matches, or else those with the nearest name.
fn nearest<'a>(name: &str, candidates: &[Element<'a>], suggester: &Suggester) -> Vec<Element<'a>> {
    let with = |accepts: &dyn Fn(&str) -> bool| {
        candidates
            .iter()
            .copied()
            .filter(|it| accepts(it.name()))
            .collect::<Vec<_>>()
    };
    let matching = with(&|other| crate::names::matches_name(name, other));
    if !matching.is_empty() {
        return matching;
    }
    let lowercase = name.to_lowercase();
    let in_another_case =
        with(&|other| crate::names::matches_name(&lowercase, &other.to_lowercase()));
    if !in_another_case.is_empty() {
        return in_another_case;
    }
    let near = suggester.nearest(
        &name.replace('*', ""),
        candidates.iter().map(|it| it.name()),
    );
    with(&|other| Some(other) == near)
}

/// What operations use, and the rest of the filter hides.
pub(crate) fn used_but_hidden(evaluation: &Evaluation) -> Vec<Diagnostic> {
    let (schema, mut reported) = (&evaluation.schema, FxHashSet::default());
    let mut diagnostics = Vec::new();
    for used in evaluation.filter.used.iter().flatten() {
        let hidden = schema
            .element_at(&used.coordinate)
            .and_then(|element| hidden_need(evaluation, element));
        let Some(hidden) = hidden.filter(|&hidden| reported.insert(hidden)) else {
            continue;
        };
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
    // A type that is merely emptied has a field among the uses, which says more.
    let is_emptied_type = |it: Element<'a>| {
        it.parent().is_none() && evaluation.reason(it).kind() == ReasonKind::Emptied
    };
    let mut needed = [element]
        .into_iter()
        .chain(element.named_type().map(Element::from));
    let hidden = needed.find(|&it| evaluation.hides_from_api(it) && !is_emptied_type(it))?;
    let outermost = evaluation
        .reasons(hidden)
        .find(|step| step.kind() != ReasonKind::InHiddenParent);
    Some(outermost.map_or(hidden, |step| step.element()))
}

pub(super) fn check_fillers(evaluation: &Evaluation, diagnostics: &mut Vec<Diagnostic>) {
    let chosen = evaluation.verdicts.chosen.shown.iter();
    let mut fillers: Vec<_> = chosen
        .filter_map(|(&id, choice)| matches!(choice, Choice::Filler).then_some(id))
        .collect();
    fillers.sort_unstable();
    for field in fillers
        .into_iter()
        .map(|id| evaluation.schema.element(id))
        .filter(|&field| evaluation.shows(field))
    {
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
