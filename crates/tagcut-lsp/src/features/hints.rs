//! Puts the names of the contracts that show an element after its definition.

use serde_json::{Value, json};
use tagcut::schema::{Element, ElementKind};

use super::Question;
use crate::audiences::Audiences;
use crate::mentions::Symbol;

/// Up to this many names are as quick to read as "all contracts".
const FEW: usize = 3;

/// There are none while the schema has errors, since a hint has no room to say that it is old.
pub(super) fn answer(question: &Question<'_>) -> Option<Value> {
    let mut hints = Vec::new();
    let audiences = question.analysis.audiences.as_ref();
    let Some(audiences) = audiences.filter(|it| !it.all.is_empty()) else {
        return Some(hints.into());
    };
    let wanted = question.lines.span(question.params.range?);
    for mention in question.mentions() {
        let (Symbol::Element(coordinate), Some(head)) = (&mention.symbol, &mention.head) else {
            continue;
        };
        let offset = head.span().end();
        if (wanted.start()..=wanted.end()).contains(&offset)
            && let Some(element) = audiences.schema.element_at(coordinate)
            && let Some(label) = label_if_useful(audiences, element)
        {
            let position = question.lines.position(offset);
            hints.push(json!({ "position": position, "label": label, "paddingLeft": true }));
        }
    }
    Some(hints.into())
}

fn label_if_useful(audiences: &Audiences, element: Element<'_>) -> Option<String> {
    let is_federations = audiences.schema.federation().owns(element.definition());
    if is_federations || element.definition().kind() == ElementKind::Directive {
        return None;
    }
    let own = label(audiences, element);
    // Most arguments go with their field, and a hint on each would crowd its line.
    let field = element
        .parent()
        .filter(|_| element.kind() == ElementKind::Argument);
    let repeats = field.is_some_and(|field| label(audiences, field) == own);
    (!repeats).then_some(own)
}

fn label(audiences: &Audiences, element: Element<'_>) -> String {
    let mut names = Vec::new();
    for audience in &audiences.all {
        if audience.shows(element) || audience.evaluation().is_none() {
            let doubt = if audience.is_built() { "" } else { "?" };
            names.push(format!("{}{doubt}", audience.name));
        }
    }
    let are_all_built = audiences.all.iter().all(|it| it.is_built());
    match names.len() {
        0 => "no contract".to_owned(),
        count if count == audiences.all.len() && count > FEW && are_all_built => {
            "all contracts".to_owned()
        }
        _ => names.join(", "),
    }
}
