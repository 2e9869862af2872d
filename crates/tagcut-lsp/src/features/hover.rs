//! Says what an element is, which contracts show it, and why the others do not.

use serde_json::{Value, json};
use tagcut::Evaluation;
use tagcut::schema::{Element, ElementKind, Origin};
use tagcut::syntax::Quoted;

use super::Question;
use crate::audiences::{Audience, Audiences, effect_of};
use crate::mentions::{Scope, Symbol};

/// A cascade can make a long chain of reasons, of which the last matters most.
const MOST_REASONS: usize = 4;

pub(super) fn answer(question: &Question<'_>) -> Option<Value> {
    let mention = question.mention()?;
    let sections = match &mention.symbol {
        Symbol::Element(coordinate) => of_element(question, coordinate)?,
        Symbol::Tag(tag) => {
            let effect = effect_of(&question.analysis.config, tag);
            vec![without_images(&format!(
                "The tag {} is {effect}.",
                Quoted(tag)
            ))]
        }
        Symbol::Fragment(_) => return None,
    };
    Some(json!({
        "contents": { "kind": "markdown", "value": sections.join("\n\n") },
        "range": question.lines.range(mention.location.span()),
    }))
}

fn of_element(question: &Question<'_>, coordinate: &str) -> Option<Vec<String>> {
    // A subgraph has definitions that the composed schema lacks.
    let mut scopes = vec![Scope::whole(&question.analysis.loaded)];
    let documents = question.schema_documents();
    scopes.extend(documents.iter().map(|(unit, _)| Scope::of_unit(*unit)));
    let element = scopes
        .iter()
        .find_map(|it| it.versions(coordinate).next())?;

    let mut sections = vec![format!(
        "```graphql\n{}\n```",
        signature(element, coordinate)
    )];
    // Tags decide nothing for these.
    if element.origin() != Origin::BuiltIn && element.kind() != ElementKind::Directive {
        sections.extend(of_audiences(question, coordinate));
    }
    if let Some(description) = element.description() {
        sections.push(format!("---\n\n{}", without_images(&description.value())));
    }
    Some(sections)
}

fn signature(element: Element<'_>, coordinate: &str) -> String {
    match (element.as_type(), element.type_syntax()) {
        (Some(ty), _) => format!("{} {coordinate}", ty.kind().keyword()),
        (None, Some(ty)) => format!("{coordinate}: {ty}"),
        (None, None) => coordinate.to_owned(),
    }
}

fn of_audiences(question: &Question<'_>, coordinate: &str) -> Option<String> {
    if let Some(current) = &question.analysis.audiences {
        return verdicts(current, coordinate);
    }
    let unknown = "**Who sees this is not known until the errors are fixed.**";
    let last = question.project.last_audiences.as_ref();
    match last.and_then(|earlier| verdicts(earlier, coordinate)) {
        Some(old) => Some(format!("{unknown} Out of date, from before them:\n\n{old}")),
        None if question.analysis.config.contracts.is_empty() => None,
        None => Some(unknown.to_owned()),
    }
}

/// A line for each contract.
fn verdicts(audiences: &Audiences, coordinate: &str) -> Option<String> {
    let element = audiences.schema.element_at(coordinate)?;
    let lines = audiences.all.iter().map(|it| verdict(it, element));
    Some(lines.collect::<Vec<_>>().join("\n")).filter(|text| !text.is_empty())
}

fn verdict(audience: &Audience, element: Element<'_>) -> String {
    let name = without_images(&audience.name);
    let doubt = if audience.is_built() {
        ""
    } else {
        " (which has errors)"
    };
    match audience.evaluation() {
        Some(it) if it.shows(element) => format!("- Visible in **{name}**{doubt}"),
        Some(it) => format!("- Hidden from **{name}**{doubt}: {}", reasons(it, element)),
        None => format!("- Not known for **{name}**{doubt}"),
    }
}

fn reasons(evaluation: &Evaluation, element: Element<'_>) -> String {
    let mut chain = evaluation.reasons(element);
    let mut steps: Vec<_> = chain.by_ref().take(MOST_REASONS - 1).collect();
    steps.extend(chain.last());
    let sentences: Vec<_> = steps
        .iter()
        .map(|it| without_images(&it.to_string()))
        .collect();
    sentences.join("; ")
}

/// An editor would fetch an image, and so tell a stranger that the schema is being read.
fn without_images(words: &str) -> String {
    words.replace("![", "!\\[").replace('<', "&lt;")
}
