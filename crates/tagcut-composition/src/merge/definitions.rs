//! Directive definitions. One for clients is kept if every subgraph has it, at the locations that all allow. A composed
//! one is taken from one subgraph.

use tagcut_schema::{Directive, Origin};

use super::elements::description;
use super::{Context, arguments};
use crate::directives::Composed;
use crate::model::{DirectiveDefinition, Version};

/// A router provides these itself, or not at all.
const ROUTERS_OWN: [&str; 5] = ["skip", "include", "defer", "stream", "deprecated"];

pub(super) fn merge<'a>(context: &mut Context<'_, '_, 'a>) -> Vec<DirectiveDefinition<'a>> {
    let merged = context.merged;
    let Some(first) = merged.services.first() else {
        return Vec::new();
    };
    let is_for_clients = |directive: &Directive<'a>| {
        directive.origin() != Origin::BuiltIn
            && directive
                .locations()
                .any(|location| location.is_executable())
            && !ROUTERS_OWN.contains(&directive.name())
            && merged.names.kind_of_definition(0, *directive).is_none()
    };
    let mut directives: Vec<_> = first
        .schema
        .directives()
        .filter(is_for_clients)
        .filter_map(|it| merge_one(context, it))
        .collect();
    directives.extend(
        merged
            .names
            .composed
            .iter()
            .map(|composed| copy(context, composed)),
    );
    directives.sort_by_key(|directive| directive.name);
    directives
}

fn copy<'a>(context: &mut Context<'_, '_, 'a>, composed: &Composed<'a>) -> DirectiveDefinition<'a> {
    let (definition, origin) = (
        composed.definition,
        Version {
            graph: composed.graph,
            element: *composed.definition,
        },
    );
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
    let services = context.merged.services.iter();
    let definitions: Vec<_> = services
        .map(|service| service.schema.directive_named(first.name()))
        .collect::<Option<_>>()?;
    let is_everywhere = |&location: &_| {
        definitions
            .iter()
            .all(|definition| definition.allows(location))
    };
    let locations: Vec<_> = first
        .locations()
        .filter(|location| location.is_executable())
        .filter(is_everywhere)
        .collect();
    if locations.is_empty() {
        return None;
    }
    let versions: Vec<_> = definitions
        .iter()
        .enumerate()
        .map(|(graph, it)| Version {
            graph,
            element: **it,
        })
        .collect();
    Some(DirectiveDefinition {
        name: first.name(),
        origin: versions[0],
        description: description(
            definitions
                .iter()
                .filter_map(|definition| definition.description()),
        ),
        arguments: arguments::merge(context, &versions),
        is_repeatable: definitions
            .iter()
            .all(|definition| definition.is_repeatable()),
        locations,
    })
}
