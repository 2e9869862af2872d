//! "Hide from" and "show to" a contract. Tags are shared between contracts, so each change is tried
//! out: it is offered only if it works, and its title says what else it does.

use tagcut::internal::Marking;
use tagcut::schema::Element;
use tagcut::syntax::Quoted;
use tagcut::{Edit, Evaluation, Filter, TaggedSchema};

use super::Question;
use super::actions::try_out;
use super::question::holds;
use crate::audiences::{Audience, Audiences};
use crate::mentions::Symbol;

pub(super) struct Offer {
    pub title: String,
    pub edits: Vec<Edit>,
}

/// A change to the tags of one element.
#[derive(Clone, Default, PartialEq)]
struct Retagging<'a> {
    added: Option<&'a str>,
    removed: Vec<&'a str>,
}

struct Trial<'a> {
    retagging: Retagging<'a>,
    edits: Vec<Edit>,
    after: Option<Audiences>,
}

pub(super) fn offers(question: &Question<'_>) -> Option<Vec<Offer>> {
    let before = question.analysis.audiences.as_deref()?;
    let coordinate = defined_at_cursor(question)?;
    let element = before.schema.element_at(&coordinate)?;
    let mut trials = Vec::<Trial<'_>>::new();
    let mut offers = Vec::new();
    for audience in &before.all {
        let Some(evaluation) = audience.evaluation() else {
            continue;
        };
        for retagging in candidates(evaluation, element) {
            if trials.iter().all(|trial| trial.retagging != retagging) {
                let edits = retagging.edits(&before.schema, element).unwrap_or_default();
                trials.push(Trial {
                    retagging: retagging.clone(),
                    after: try_out(question, &edits),
                    edits,
                });
            }
            let trial = trials.iter().find(|trial| trial.retagging == retagging)?;
            if let Some(title) = trial.title(before, audience, element) {
                let edits = trial.edits.clone();
                offers.push(Offer { title, edits });
            }
        }
    }
    // Hiding is the safer choice, so it comes first.
    offers.sort_by_key(|offer| !offer.title.starts_with("Hide"));
    Some(offers)
}

/// The innermost definition around the start of the range, or else the first one in its line.
fn defined_at_cursor(question: &Question<'_>) -> Option<String> {
    let start = question.params.range?.start;
    let offset = question.lines.offset(start);
    let (mut around, mut in_line) = (None, None);
    for mention in question.mentions() {
        let (Symbol::Element(coordinate), Some(head)) = (mention.symbol, mention.head) else {
            continue;
        };
        let head = head.span();
        if holds(head, offset) {
            around = Some(coordinate);
        } else if in_line.is_none()
            && head.start() > offset
            && question.lines.position(head.start()).line == start.line
        {
            in_line = Some(coordinate);
        }
    }
    around.or(in_line)
}

/// The changes that might turn a contract's verdict on an element round.
fn candidates<'a>(evaluation: &'a Evaluation, element: Element<'_>) -> Vec<Retagging<'a>> {
    let filter: &Filter = evaluation.filter();
    let is_carried = |name: &&str| {
        let mut tags = evaluation.schema().tags();
        tags.any(|tag| tag.name() == *name && tag.elements().any(|it| it == element))
    };
    let mut candidates = Vec::new();
    if evaluation.shows(element) {
        for tag in filter.excluded_tags() {
            candidates.push(Retagging {
                added: Some(tag),
                removed: Vec::new(),
            });
        }
        candidates.push(Retagging {
            added: None,
            removed: filter.included_tags().filter(is_carried).collect(),
        });
    } else {
        let removed: Vec<_> = filter.excluded_tags().filter(is_carried).collect();
        let mut owners = std::iter::successors(Some(element), |it| it.parent());
        let is_included = owners.any(|owner| has_an_included_tag(evaluation, owner));
        if is_included || filter.included_tags().len() == 0 {
            let added = None;
            candidates.push(Retagging { added, removed });
        } else {
            for tag in filter.included_tags() {
                candidates.push(Retagging {
                    added: Some(tag),
                    removed: removed.clone(),
                });
            }
        }
    }
    candidates.retain(|it| *it != Retagging::default());
    candidates
}

fn has_an_included_tag(evaluation: &Evaluation, element: Element<'_>) -> bool {
    let is_included = |name| evaluation.filter().included_tags().any(|it| it == name);
    let mut tags = evaluation.schema().tags();
    tags.any(|tag| is_included(tag.name()) && tag.elements().any(|it| it == element))
}

impl Retagging<'_> {
    fn edits(&self, schema: &TaggedSchema, element: Element<'_>) -> Option<Vec<Edit>> {
        let mut edits = Vec::new();
        for tag in &self.removed {
            edits.extend(schema.edits_to_remove(element, Marking::Tag(tag))?);
        }
        if let Some(tag) = self.added {
            edits.extend(schema.edits_to_add(element, Marking::Tag(tag))?);
        }
        Some(edits)
    }

    fn in_words(&self, element: Element<'_>) -> String {
        let removed: Vec<_> = self
            .removed
            .iter()
            .map(|it| Quoted(it).to_string())
            .collect();
        let removed = removed.join(" and ");
        match self.added.map(Quoted) {
            Some(added) if removed.is_empty() => format!("tag `{element}` with {added}"),
            Some(added) => format!("replace {removed} with {added} on `{element}`"),
            None => format!("remove {removed} from `{element}`"),
        }
    }
}

impl Trial<'_> {
    /// `None` unless the change turns this audience's verdict round.
    fn title(
        &self,
        before: &Audiences,
        audience: &Audience,
        element: Element<'_>,
    ) -> Option<String> {
        let after = self.after.as_ref()?;
        let coordinate = element.to_string();
        let was_shown = audience.shows(element);
        if after.shows(&audience.name, &coordinate) == was_shown {
            return None;
        }
        let mut hidden_from = Vec::new();
        let mut in_conflict = Vec::new();
        for other in &before.all {
            let name = other.name.as_str();
            if name != audience.name && other.shows(element) && !after.shows(name, &coordinate) {
                hidden_from.push(name);
            }
            if after.named(name).map(conflict_count) > Some(conflict_count(other)) {
                in_conflict.push(name);
            }
        }
        let mut see_more = after.that_see_more_than(before);
        see_more.retain(|name| was_shown || *name != audience.name);

        let mut effects = Vec::new();
        for (words, names) in [
            ("shows more to", see_more),
            ("hides it from", hidden_from),
            ("causes a conflict in", in_conflict),
        ] {
            if !names.is_empty() {
                effects.push(format!("{words} {}", names.join(", ")));
            }
        }
        let verb = if was_shown { "Hide from" } else { "Show to" };
        let title = format!(
            "{verb} {}: {}",
            audience.name,
            self.retagging.in_words(element)
        );
        if effects.is_empty() {
            return Some(title);
        }
        Some(format!("{title} (also {})", effects.join("; ")))
    }
}

fn conflict_count(audience: &Audience) -> usize {
    audience.evaluation().map_or(0, Evaluation::conflict_count)
}
