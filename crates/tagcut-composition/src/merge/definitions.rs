//! Directive definitions. One for clients is kept if every subgraph has it, at the locations that
//! all allow. A composed one is taken from one subgraph.

use tagcut_schema::{Directive, Origin};

use super::arguments;
use super::context::Context;
use super::elements::description;
use crate::directives::Composed;
use crate::model::{DirectiveDefinition, Merged, Version};

/// A router provides these itself, or not at all.
const ROUTERS_OWN: [&str; 5] = ["skip", "include", "defer", "stream", "deprecated"];

pub(super) fn merge<'a>(context: &mut Context<'_, '_, 'a>) -> Vec<DirectiveDefinition<'a>> {
    let merged = context.merged;
    let Some(first) = merged.services.first() else {
        return Vec::new();
    };
    let mut directives = Vec::new();
    // Only what every subgraph has is kept, so the first lists the candidates.
    for directive in first.schema.directives() {
        if is_for_clients(merged, directive) {
            directives.extend(merge_one(context, directive));
        }
    }
    for composed in &merged.names.composed {
        directives.push(copy(context, composed));
    }
    directives.sort_by_key(|directive| directive.name);
    directives
}

/// `directive` is of the first subgraph.
fn is_for_clients(merged: &Merged<'_>, directive: Directive<'_>) -> bool {
    directive.origin() != Origin::BuiltIn
        && directive
            .locations()
            .any(|location| location.is_executable())
        && !ROUTERS_OWN.contains(&directive.name())
        && merged.names.kind_of_definition(0, directive).is_none()
}

fn copy<'a>(context: &mut Context<'_, '_, 'a>, composed: &Composed<'a>) -> DirectiveDefinition<'a> {
    let definition = composed.definition;
    let origin = Version {
        graph: composed.graph,
        element: *definition,
    };
    DirectiveDefinition {
        name: composed.name,
        origin,
        description: definition.description(),
        arguments: arguments::merge(context, &[origin]),
        is_repeatable: definition.is_repeatable(),
        locations: definition.locations().collect(),
    }
}

fn merge_one<'a>(
    context: &mut Context<'_, '_, 'a>,
    first: Directive<'a>,
) -> Option<DirectiveDefinition<'a>> {
    let mut locations: Vec<_> = first
        .locations()
        .filter(|location| location.is_executable())
        .collect();
    let mut versions = Vec::new();
    let mut is_repeatable = true;
    for (graph, service) in context.merged.services.iter().enumerate() {
        let definition = service.schema.directive_named(first.name())?;
        locations.retain(|&location| definition.allows(location));
        is_repeatable &= definition.is_repeatable();
        versions.push(Version {
            graph,
            element: *definition,
        });
    }
    if locations.is_empty() {
        return None;
    }
    let descriptions = versions
        .iter()
        .filter_map(|version| version.element.description());
    Some(DirectiveDefinition {
        name: first.name(),
        origin: versions[0],
        description: description(descriptions),
        arguments: arguments::merge(context, &versions),
        is_repeatable,
        locations,
    })
}
