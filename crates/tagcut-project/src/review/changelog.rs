//! Release notes for the audience of one contract.
//!
//! They are made only from what the two contracts show. So nothing tells an element that was hidden
//! from one that was deleted, or one that came out of hiding from one that is new.

use std::collections::HashSet;

use tagcut::diff::{Change, Class, codes};
use tagcut::schema::Element;
use tagcut::{Code, Contract};
use tagcut_render::internal::text::inert;

use super::{Pair, ReviewSettings};
use crate::failure::{Failure, Outcome};
use crate::workspace::Workspace;

/// The changes whose messages are of the API alone, and worth a client's attention. One that is not
/// listed here is not printed, so a new kind cannot leak.
static TOLD_AS_THEY_ARE: [&Code; 20] = [
    &codes::TYPE_CHANGED_KIND,
    &codes::FIELD_CHANGED_KIND,
    &codes::FIELD_CHANGED_KIND_SAFE,
    &codes::ARG_CHANGED_KIND,
    &codes::ARG_CHANGED_KIND_SAFE,
    &codes::REQUIRED_ARG_ADDED,
    &codes::REQUIRED_INPUT_FIELD_ADDED,
    &codes::REQUIRED_DIRECTIVE_ARG_ADDED,
    &codes::TYPE_REMOVED_FROM_UNION,
    &codes::TYPE_ADDED_TO_UNION,
    &codes::IMPLEMENTED_INTERFACE_REMOVED,
    &codes::IMPLEMENTED_INTERFACE_ADDED,
    &codes::ONE_OF_ADDED,
    &codes::ROOT_TYPE_ADDED,
    &codes::ROOT_TYPE_REMOVED,
    &codes::ROOT_TYPE_CHANGED,
    &codes::DIRECTIVE_REPEATABLE_REMOVED,
    &codes::DIRECTIVE_LOCATION_REMOVED,
    &codes::ARG_DEFAULT_VALUE_CHANGE,
    &codes::INPUT_FIELD_DEFAULT_VALUE_CHANGE,
];

static REMOVALS: [&Code; 6] = [
    &codes::TYPE_REMOVED,
    &codes::FIELD_REMOVED,
    &codes::ARG_REMOVED,
    &codes::VALUE_REMOVED_FROM_ENUM,
    &codes::DIRECTIVE_REMOVED,
    &codes::DIRECTIVE_ARG_REMOVED,
];

impl Workspace {
    /// The changes of one contract as Markdown. None of them fails the work.
    pub fn changelog(&mut self, settings: &ReviewSettings) -> Outcome<String> {
        let requests = self.requests(&settings.selection)?;
        let [request] = requests.as_slice() else {
            return Err(Failure::usage(
                "a changelog is for one audience, and the config has several contracts",
                "choose one with `--contract NAME`",
            ));
        };
        if request.named.is_none() {
            self.warn_of_unused_contracts(&settings.selection, &request.policy)?;
        }
        let sides = self.read_sides(settings, &requests)?;
        let texts = self.each_pair(sides, &requests, |_, pair| Ok(Changelog::of(pair).text()))?;
        if self.findings.has_errors() {
            return Err(Failure::Rejected);
        }
        Ok(texts.concat())
    }
}

#[derive(Default)]
struct Changelog {
    added: Vec<String>,
    changed: Vec<String>,
    deprecated: Vec<String>,
    removed: Vec<String>,
}

impl Changelog {
    fn of(pair: &Pair<'_>) -> Self {
        let hidden_names = hidden_names(pair);
        let mut log = Self::default();
        for change in pair.changes() {
            log.add(&change, pair, &hidden_names);
        }
        log
    }

    fn add(&mut self, change: &Change, pair: &Pair<'_>, hidden_names: &HashSet<&str>) {
        let coordinate = change.coordinate();
        let code = change.diagnostic().code();
        let was = pair.old.and_then(|old| shown(&old.contract, coordinate));
        let is = shown(pair.new, coordinate);
        match (was, is) {
            (None, Some(is)) if change.class() == Class::Exposed => self.added.push(named(is)),
            (Some(was), None) if REMOVALS.contains(&code) => self.removed.push(named(was)),
            (Some(_), Some(is)) if *code == codes::DEPRECATION_CHANGED && is.is_deprecated() => {
                self.deprecated.push(deprecation(is, hidden_names));
            }
            // Which scopes or policies it takes is no part of the API.
            _ if *code == codes::ACCESS_TIGHTENED => {
                let line = format!("Breaking: `{coordinate}` needs other permissions than before.");
                self.changed.push(line);
            }
            _ if *code == codes::DEPRECATION_CHANGED || TOLD_AS_THEY_ARE.contains(&code) => {
                self.changed.push(sentence(change));
            }
            _ => {}
        }
    }

    fn text(&self) -> String {
        let mut sections = Vec::new();
        for (heading, lines) in [
            ("Added", &self.added),
            ("Changed", &self.changed),
            ("Deprecated", &self.deprecated),
            ("Removed", &self.removed),
        ] {
            if !lines.is_empty() {
                sections.push(format!("### {heading}\n\n- {}\n", lines.join("\n- ")));
            }
        }
        if sections.is_empty() {
            return "No changes.\n".to_owned();
        }
        sections.join("\n")
    }
}

fn shown<'c>(contract: &'c Contract, coordinate: &str) -> Option<Element<'c>> {
    let element = contract.schema().element_at(coordinate);
    element.filter(|&it| contract.shows(it))
}

fn named(element: Element<'_>) -> String {
    format!("The {} `{element}`", element.kind().noun())
}

fn sentence(change: &Change) -> String {
    let message = change.diagnostic().message();
    let words = message.split_once(": ").map_or(message, |(_, rest)| rest);
    let mut text = inert(words);
    if change.class() == Class::Breaking {
        return format!("Breaking: {text}.");
    }
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    text + "."
}

/// A reason that names something hidden is left out.
fn deprecation(element: Element<'_>, hidden_names: &HashSet<&str>) -> String {
    let reason = element.deprecation_reason().map(|it| it.value());
    let reason = reason.unwrap_or_default();
    let mut words = reason.split(|it: char| !it.is_ascii_alphanumeric() && it != '_');
    if reason.trim().is_empty() || words.any(|word| hidden_names.contains(word)) {
        return named(element);
    }
    let on_one_line = reason.split_whitespace().collect::<Vec<_>>().join(" ");
    format!("{}: {}", named(element), inert(&on_one_line))
}

/// The tags, and the names that either schema has and the audience has never been shown.
fn hidden_names<'a>(pair: &Pair<'a>) -> HashSet<&'a str> {
    let old = pair.old.map(|old| &old.contract);
    let mut names = HashSet::new();
    let old_schema = old.map(|contract| contract.schema());
    for schema in old_schema.into_iter().chain([pair.schema]) {
        names.extend(schema.api_elements().map(Element::name));
        names.extend(schema.tags().map(|tag| tag.name()));
    }
    for contract in old.into_iter().chain([pair.new]) {
        for element in contract.schema().elements() {
            if contract.shows(element) {
                names.remove(element.name());
            }
        }
    }
    names
}
