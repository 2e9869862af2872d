//! Why one subgraph cannot help with a field, and what would change that.

use tagcut_diagnostics::Diagnostic;
use tagcut_satisfiability::internal::{Obstacle, ResolverId, SelectionId, Step};
use tagcut_syntax::Quoted;

use super::build::Routes;
use crate::model::Version;
use crate::service::Service;

/// Labels the resolver's field, and adds to `fixes`. `start` is a subgraph that the router is at.
pub(super) fn explain<'a>(
    routes: &Routes<'_, 'a>,
    diagnostic: Diagnostic,
    resolver: ResolverId,
    obstacle: &Obstacle,
    start: &Service<'a>,
    fixes: &mut Vec<String>,
) -> Diagnostic {
    let (merged, version) = (routes.merged, routes.resolvers[resolver]);
    let (service, field, ty) = (
        merged.service(version),
        version.element,
        version.element.definition(),
    );
    let (name, from) = (service.quoted(), start.quoted());
    let mut related = Vec::new();
    let (reason, fix) = match obstacle {
        Obstacle::Label => (
            "not with this value of the label".to_owned(),
            format!("make the other subgraph of the `@override` reachable from {from}"),
        ),
        Obstacle::NoKey => {
            let unresolvable = ty.as_type().and_then(|ty| service.keys(ty).first());
            related.extend(unresolvable.map(|key| {
                (
                    key.fields.applied.location(),
                    "this is not resolvable".to_owned(),
                )
            }));
            let fix = match (unresolvable, key_of(start, ty.name())) {
                (Some(_), _) => {
                    format!("remove `resolvable: false` from the key of `{ty}` in {name}")
                }
                (None, Some(key)) => {
                    format!("give `{ty}` a `@key(fields: {})` in {name}", Quoted(key))
                }
                (None, None) => {
                    format!("give `{ty}` a `@key` in {name}, with fields that {from} has too")
                }
            };
            (format!("`{ty}` has no resolvable key there"), fix)
        }
        Obstacle::Keys(missing) => {
            let keys = ty
                .as_type()
                .map_or(&[][..], |ty| service.keys(ty))
                .iter()
                .filter(|key| key.resolvable != Some(false));
            let lacking: Vec<_> = missing
                .iter()
                .map(|&(key, path)| path_text(routes, key, path))
                .collect();
            related.extend(keys.zip(&lacking).map(|(key, lacking)| {
                (
                    key.fields.location(),
                    format!("the router cannot get `{lacking}` for this"),
                )
            }));
            let other_key = key_of(start, ty.name())
                .map(|key| format!(", or give it a `@key(fields: {})` in {name}", Quoted(key)));
            let fix = format!(
                "let {from} resolve `{}` of `{ty}`{}",
                lacking[0],
                other_key.unwrap_or_default()
            );
            ("no key leads there".to_owned(), fix)
        }
        Obstacle::OtherInterfaceObject => (
            "a router enters a subgraph through one interface object only".to_owned(),
            format!("move one of the interface objects of {name} to another subgraph"),
        ),
        Obstacle::Requires(path) => {
            let lacking = path_text(
                routes,
                routes.graph.resolvers[resolver]
                    .requires
                    .unwrap_or_default(),
                *path,
            );
            related.extend(
                service
                    .requires(field)
                    .map(|set| (set.location(), format!("the router cannot get `{lacking}`"))),
            );
            let fix = format!(
                "make `{lacking}` reachable from {name}: its subgraph needs a resolvable key, and no labelled `@override`"
            );
            ("it requires what cannot be had".to_owned(), fix)
        }
        Obstacle::Circle(circle) => {
            let members: Vec<Version<'a>> = circle
                .iter()
                .map(|&member| routes.resolvers[member])
                .collect();
            let sets = members
                .iter()
                .filter_map(|&member| merged.service(member).requires(member.element));
            related.extend(sets.map(|set| (set.location(), "part of the circle".to_owned())));
            let names: Vec<_> = members
                .iter()
                .chain(members.first())
                .map(|member| format!("`{}`", member.element))
                .collect();
            (
                format!("it is in a circle: {}", names.join(" requires ")),
                "remove one `@requires` of the circle".to_owned(),
            )
        }
        Obstacle::NoKeyToReturn => (
            "the router cannot come back with the required fields".to_owned(),
            format!("give `{ty}` a `@key` in {name} whose fields that subgraph resolves itself"),
        ),
        Obstacle::Context(wanted) => {
            let context = &routes.contexts[wanted.context].1;
            let fix = format!(
                "lead to `{ty}` only through a type with `@context(name: {})` whose selected field can be had",
                Quoted(context)
            );
            (format!("nothing on this path gives `${context}`"), fix)
        }
    };
    fixes.push(fix);
    let diagnostic = merged.at_each(diagnostic, [version], |_| {
        (field.location(), format!("resolves it, but {reason}"))
    });
    related
        .into_iter()
        .fold(diagnostic, |it, (location, label)| {
            it.with_related(location, label)
        })
}

fn key_of<'s>(service: &'s Service<'_>, ty: &str) -> Option<&'s str> {
    Some(
        &service
            .keys(service.schema.type_named(ty)?)
            .first()?
            .fields
            .text,
    )
}

/// A path of a field set, such as `owner { id }`.
fn path_text(routes: &Routes<'_, '_>, selection: SelectionId, path: usize) -> String {
    let steps = routes.graph.selections[selection]
        .paths
        .get(path)
        .into_iter()
        .flatten()
        .map(|step| match *step {
            Step::Field(name) => name.to_owned(),
            Step::Typename => "__typename".to_owned(),
            Step::On(ty) => format!("... on {}", routes.merged.types[ty].name),
        });
    steps
        .rev()
        .reduce(|inner, outer| format!("{outer} {{ {inner} }}"))
        .unwrap_or_default()
}
