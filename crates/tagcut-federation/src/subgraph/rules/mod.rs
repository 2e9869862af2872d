//! The rules that one subgraph can break, whatever the others say. A file per family.

mod authorization;
mod cache_tags;
mod compose_directive;
mod contexts;
mod definitions;
mod demand_control;
mod entities;
mod externals;
mod field_sets;
mod overrides;
mod roots;
mod sharing;
mod version_1;
mod waivers;

use tagcut_diagnostics::Diagnostic;

use super::model::Subgraph;
pub use overrides::invalid_label;
pub(super) use version_1::check_before_upgrade;

/// The rules of Federation 2 that an upgraded subgraph can still break.
pub(super) fn check_upgraded(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    field_sets::check_selections(subgraph, diagnostics);
    overrides::check(subgraph, diagnostics);
    entities::check(subgraph, diagnostics);
    for set in &subgraph.provides {
        if let Some(field) = set.owner.element.as_field() {
            diagnostics.extend(field_sets::provides_while_external(
                subgraph, field, set.owner,
            ));
        }
    }
}

pub(super) fn check(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    waivers::apply(subgraph, diagnostics);
    definitions::check(subgraph, diagnostics);
    roots::check(subgraph, diagnostics);
    if subgraph.federation.is_version_1() {
        return field_sets::check_version_1(subgraph, diagnostics);
    }
    field_sets::check(subgraph, diagnostics);
    entities::check(subgraph, diagnostics);
    let read_by_contexts = contexts::check(subgraph, diagnostics);
    externals::check(subgraph, read_by_contexts, diagnostics);
    sharing::check(subgraph, diagnostics);
    overrides::check(subgraph, diagnostics);
    authorization::check(subgraph, diagnostics);
    compose_directive::check(subgraph, diagnostics);
    demand_control::check(subgraph, diagnostics);
    cache_tags::check(subgraph, diagnostics);
}
