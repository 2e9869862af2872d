//! Directive definitions. One for clients is kept if every subgraph has it, at the locations that
//! all allow. A composed one is taken from one subgraph.

use std::collections::BTreeMap;

use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{Directive, DirectiveLocation, Origin};

use super::arguments;
use super::context::Context;
use super::elements::description;
use crate::codes;
use crate::directives::Composed;
use crate::model::{DirectiveDefinition, GraphId, Merged, Version, version_in};

/// A router provides these itself, or not at all.
const ROUTERS_OWN: [&str; 5] = ["skip", "include", "defer", "stream", "deprecated"];

pub(super) fn merge<'a>(context: &mut Context<'_, '_, 'a>) -> Vec<DirectiveDefinition<'a>> {
    let merged = context.merged;
    let mut candidates = BTreeMap::<_, Vec<_>>::new();
    for (graph, service) in merged.services.iter().enumerate() {
        for definition in service.schema.directives() {
            if is_for_clients(merged, graph, definition) {
                let versions = candidates.entry(definition.name()).or_default();
                versions.push(Version {
                    graph,
                    element: *definition,
                });
            }
        }
    }
    let mut directives = Vec::new();
    for versions in candidates.values() {
        directives.extend(merge_one(context, versions));
    }
    for composed in &merged.names.composed {
        directives.push(copy(context, composed));
    }
    directives.sort_by_key(|directive| directive.name);
    directives
}

fn is_for_clients(merged: &Merged<'_>, graph: GraphId, directive: Directive<'_>) -> bool {
    directive.origin() != Origin::BuiltIn
        && directive
            .locations()
            .any(|location| location.is_executable())
        && !ROUTERS_OWN.contains(&directive.name())
        && merged.names.kind_of_definition(graph, directive).is_none()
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

/// `versions` are those with an executable location.
fn merge_one<'a>(
    context: &mut Context<'_, '_, 'a>,
    versions: &[Version<'a>],
) -> Option<DirectiveDefinition<'a>> {
    let merged = context.merged;
    if versions.len() < merged.services.len() {
        context.findings.add(not_everywhere(merged, versions));
        return None;
    }
    let definitions = versions.iter().filter_map(|it| it.element.as_directive());
    let mut locations = Vec::new();
    let mut lost = Vec::new();
    for location in definitions.clone().flat_map(|it| it.locations()) {
        if !location.is_executable() || locations.contains(&location) || lost.contains(&location) {
            continue;
        }
        if definitions.clone().all(|it| it.allows(location)) {
            locations.push(location);
        } else {
            lost.push(location);
        }
    }
    if !lost.is_empty() {
        let is_dropped = locations.is_empty();
        context
            .findings
            .add(lost_locations(merged, versions, &lost, is_dropped));
    }
    if locations.is_empty() {
        return None;
    }
    Some(DirectiveDefinition {
        name: versions[0].element.name(),
        origin: versions[0],
        description: description(definitions.clone().filter_map(|it| it.description())),
        arguments: arguments::merge(context, versions),
        is_repeatable: definitions.clone().all(|it| it.is_repeatable()),
        locations,
    })
}

fn not_everywhere<'a>(merged: &Merged<'a>, versions: &[Version<'a>]) -> Diagnostic {
    const MOST_NAMED: usize = 5;
    let mut lacking = Vec::new();
    for (graph, service) in merged.services.iter().enumerate() {
        if lacking.len() < MOST_NAMED && version_in(versions, graph).is_none() {
            lacking.push(service.quoted().to_string());
        }
    }
    let mut names = lacking.join(", ");
    let unnamed = merged.services.len() - versions.len() - lacking.len();
    if unnamed > 0 {
        names += &format!(" and {unnamed} more");
    }
    let directive = versions[0].element;
    let message = format!("clients cannot use `{directive}`, since some subgraph lacks it");
    let diagnostic = Diagnostic::new(&codes::INCONSISTENT_EXECUTABLE_DIRECTIVE_PRESENCE, message);
    merged
        .at_names(diagnostic, [versions[0]], "has it")
        .with_help(format!(
            "if it is for clients, define it for them in {names} too"
        ))
}

fn lost_locations<'a>(
    merged: &Merged<'a>,
    versions: &[Version<'a>],
    lost: &[DirectiveLocation],
    is_dropped: bool,
) -> Diagnostic {
    let directive = versions[0].element;
    let diagnostic = if is_dropped {
        let message =
            format!("clients cannot use `{directive}`, since no location is in every subgraph");
        Diagnostic::new(&codes::NO_EXECUTABLE_DIRECTIVE_INTERSECTION, message)
    } else {
        let keywords: Vec<_> = lost.iter().map(|location| location.keyword()).collect();
        let message = format!(
            "clients cannot use `{directive}` on {}, since some subgraph lacks that",
            keywords.join(" | ")
        );
        Diagnostic::new(&codes::INCONSISTENT_EXECUTABLE_DIRECTIVE_LOCATIONS, message)
    };
    let diagnostic = merged.at_each(diagnostic, versions.iter().copied(), |version| {
        let locations = version
            .element
            .as_directive()
            .into_iter()
            .flat_map(|it| it.locations());
        let keywords: Vec<_> = locations.map(|location| location.keyword()).collect();
        (
            version.element.location(),
            format!("has it on {}", keywords.join(" | ")),
        )
    });
    diagnostic.with_help("give it the same locations in every subgraph")
}
