//! Definitions and references, across subgraphs, field sets and clients.

use std::collections::BTreeSet;

use serde_json::Value;
use tagcut::Location;

use super::Question;
use crate::mentions::{Mention, Scope, Symbol, mentions_in};
use crate::places::Places;

pub(super) fn definitions(question: &Question<'_>) -> Option<Value> {
    let symbol = question.mention()?.symbol;
    let mut mentions = match symbol {
        Symbol::Element(_) => in_schemas(question, &symbol),
        Symbol::Fragment(_) => in_clients(question, &symbol),
        Symbol::Tag(_) => return None,
    };
    mentions.retain(|mention| mention.head.is_some());
    let mut locations: Vec<_> = mentions.into_iter().map(|it| it.location).collect();
    // An interface object gives fields to types that its subgraph never names.
    if let (Symbol::Element(coordinate), Some(schema)) = (&symbol, &question.analysis.loaded.schema)
        && let Some(element) = schema.element_at(coordinate)
    {
        locations.extend(schema.places_of(element));
    }
    Some(to_json(question, &locations))
}

pub(super) fn references(question: &Question<'_>) -> Option<Value> {
    let symbol = question.mention()?.symbol;
    let mut mentions = in_schemas(question, &symbol);
    mentions.extend(in_clients(question, &symbol));
    if !question.params.context.include_declaration {
        mentions.retain(|mention| mention.head.is_none());
    }
    let locations: Vec<_> = mentions.into_iter().map(|it| it.location).collect();
    Some(to_json(question, &locations))
}

fn in_schemas(question: &Question<'_>, symbol: &Symbol) -> Vec<Mention> {
    let mut found = Vec::new();
    for unit in question.analysis.loaded.units() {
        let scope = Scope::of_unit(unit);
        for (document, _) in unit.schema.documents() {
            let mentions = mentions_in(document, &scope, Some(unit.federation));
            found.extend(mentions.into_iter().filter(|it| it.symbol == *symbol));
        }
    }
    found
}

fn in_clients(question: &Question<'_>, symbol: &Symbol) -> Vec<Mention> {
    let name = match symbol {
        Symbol::Element(coordinate) => last_name(coordinate),
        Symbol::Fragment(name) => name,
        Symbol::Tag(_) => return Vec::new(),
    };
    let scope = Scope::whole(&question.analysis.loaded);
    let mut found = Vec::new();
    for file in question.analysis.clients.keys() {
        // Most files can be spared parsing.
        let source = question.desk.source(file);
        if let Some(source) = source.filter(|it| it.text().contains(name)) {
            let mentions = question.mentions_in_client(file, &source, &scope);
            found.extend(mentions.into_iter().filter(|it| it.symbol == *symbol));
        }
    }
    found
}

fn last_name(coordinate: &str) -> &str {
    let mut names = coordinate.trim_end_matches(":)").rsplit(['.', '(', '@']);
    names.next().unwrap_or(coordinate)
}

/// Sorted, each once, and without what is built in.
fn to_json(question: &Question<'_>, locations: &[Location]) -> Value {
    let mut places = Places::new(question.desk);
    let mut found = BTreeSet::new();
    for location in locations {
        found.extend(places.of(location));
    }
    found.iter().map(|place| places.to_json(place)).collect()
}
