//! The diagnostic for a query that cannot be answered.

use rustc_hash::FxHashMap;
use tagcut_diagnostics::Diagnostic;
use tagcut_satisfiability::internal::{
    Fault, FieldId, Move, Obstacle, PlaceId, Problem, ResolverId,
};
use tagcut_syntax::Quoted;

use super::build::Routes;
use super::obstacles;
use crate::codes;
use crate::model::{Member, Version, version_in};

/// Fields that a router cannot get for one and the same reason are one error.
pub(super) fn describe_all(routes: &Routes<'_, '_>, faults: &[Fault]) -> Vec<Diagnostic> {
    let (mut groups, mut by_cause) = (Vec::<Vec<&Fault>>::new(), FxHashMap::default());
    for fault in faults {
        let position = shared_cause(routes, fault).map_or(groups.len(), |cause| {
            *by_cause.entry(cause).or_insert(groups.len())
        });
        if position == groups.len() {
            groups.push(Vec::new());
        }
        groups[position].push(fault);
    }
    groups
        .into_iter()
        .filter_map(|group| describe(routes, group))
        .collect()
}

#[derive(PartialEq, Eq, Hash)]
enum Cause<'f> {
    NoJump(&'f [PlaceId], Vec<(PlaceId, &'f Obstacle)>),
    Circle(ResolverId),
    UnknownType(&'f [PlaceId]),
}

fn shared_cause<'f>(routes: &Routes<'_, '_>, fault: &'f Fault) -> Option<Cause<'f>> {
    let is_of_a_jump = |(_, obstacle): &(_, Obstacle)| {
        matches!(
            obstacle,
            Obstacle::NoKey | Obstacle::Keys(_) | Obstacle::OtherInterfaceObject
        )
    };
    match &fault.problem {
        Problem::UnknownType | Problem::NarrowerType => Some(Cause::UnknownType(&fault.places)),
        Problem::Unreachable(obstacles) => match &obstacles[..] {
            [(_, Obstacle::Circle(circle))] => circle.iter().min().copied().map(Cause::Circle),
            [_, ..] if obstacles.iter().all(is_of_a_jump) => {
                let targets = obstacles.iter().map(|(resolver, obstacle)| {
                    (routes.graph.resolvers[*resolver].place, obstacle)
                });
                Some(Cause::NoJump(&fault.places, targets.collect()))
            }
            _ => None,
        },
        _ => None,
    }
}

fn describe(routes: &Routes<'_, '_>, mut group: Vec<&Fault>) -> Option<Diagnostic> {
    // That a key's own field cannot be had says less than any other would.
    group.sort_by_key(|fault| last_field(fault).is_some_and(|field| is_in_a_key(routes, field)));
    let (&fault, others) = group.split_first()?;
    let query = query(routes, fault);
    let code = |refusal| {
        if fault.is_overlooked {
            &codes::UNANSWERABLE_QUERY
        } else {
            refusal
        }
    };
    Some(match (&fault.problem, last_field(fault)) {
        (Problem::Unreachable(obstacles), Some(field)) => {
            let message = cannot_fetch(routes, fault, field);
            unreachable(
                routes,
                Diagnostic::new(code(&codes::SATISFIABILITY_ERROR), message),
                fault,
                field,
                obstacles,
                others,
            )
        }
        (Problem::DisjointObjects(places), Some(field)) => {
            let message = format!(
                "the subgraphs that share `{}` have no type in common to return in `{query}`",
                routes.coordinate(field)
            );
            at_objects(
                routes,
                Diagnostic::new(
                    code(&codes::SHAREABLE_HAS_MISMATCHED_RUNTIME_TYPES),
                    message,
                ),
                field,
                places,
            )
        }
        (Problem::DifferentObjects(places), Some(field)) => {
            let message = format!(
                "the subgraphs that share `{}` can return different types",
                routes.coordinate(field)
            );
            at_objects(
                routes,
                Diagnostic::new(
                    &codes::INCONSISTENT_RUNTIME_TYPES_FOR_SHAREABLE_RETURN,
                    message,
                ),
                field,
                places,
            )
        }
        (Problem::NarrowerType, _) => {
            let diagnostic = Diagnostic::new(
                code(&codes::SATISFIABILITY_ERROR),
                format!("a router cannot plan `{query}`"),
            );
            at_places(
                routes,
                diagnostic,
                &fault.places,
                "returns only this, where the supergraph has an interface",
            )
            .with_help("let the field return the interface in every subgraph")
        }
        _ => {
            let name = routes.merged.types[routes.graph.places[*fault.places.first()?].ty].name;
            let message = format!("a router cannot tell which type a `{name}` has in `{query}`");
            let diagnostic = Diagnostic::new(code(&codes::SATISFIABILITY_ERROR), message);
            at_places(routes, diagnostic, &fault.places, "has only an interface object").with_help(format!(
                "give `interface {name}` a resolvable `@key` that the interface object has the fields of"
            ))
        }
    })
}

fn cannot_fetch(routes: &Routes<'_, '_>, fault: &Fault, field: FieldId) -> String {
    let labels = fault.labels.iter().map(|&(label, is_on)| {
        format!(
            "{} is {}",
            Quoted(routes.labels[label]),
            if is_on { "on" } else { "off" }
        )
    });
    let labels = labels
        .reduce(|a, b| format!("{a} and {b}"))
        .map(|labels| format!(" while {labels}"))
        .unwrap_or_default();
    format!(
        "a router cannot fetch `{}` in `{}`{labels}",
        routes.coordinate(field),
        query(routes, fault)
    )
}

fn unreachable(
    routes: &Routes<'_, '_>,
    mut diagnostic: Diagnostic,
    fault: &Fault,
    id: FieldId,
    found: &[(ResolverId, Obstacle)],
    others: &[&Fault],
) -> Diagnostic {
    let (merged, (parent, field)) = (routes.merged, routes.fields[id]);
    let starts: Vec<_> = fault
        .places
        .iter()
        .map(|&place| &merged.services[routes.graph.places[place].subgraph])
        .collect();
    let mut fixes = Vec::new();
    const MOST_EXPLAINED: usize = 8;
    for (resolver, obstacle) in found.iter().take(MOST_EXPLAINED) {
        diagnostic = obstacles::explain(
            routes, diagnostic, *resolver, obstacle, starts[0], &mut fixes,
        );
    }
    let idle = field.versions.iter().copied().filter(|version| {
        !found
            .iter()
            .any(|&(it, _)| routes.resolvers[it].graph == version.graph)
    });
    diagnostic = merged.at_each(diagnostic, idle, |version| {
        let reason = if merged.is_external(version) {
            "has it only as external"
        } else {
            "has it, but is overridden"
        };
        (version.element.location(), reason.to_owned())
    });
    let start = format!("is where the router gets `{}`", merged.types[parent].name);
    diagnostic = at_places(
        routes,
        diagnostic,
        &fault.places[..fault.places.len().min(MOST_EXPLAINED)],
        &start,
    );

    let can_define = found
        .iter()
        .all(|(resolver, _)| merged.service(routes.resolvers[*resolver]).name != starts[0].name);
    fixes.extend(can_define.then(|| {
        format!(
            "or resolve `{}` in {} too, with `@shareable`",
            routes.coordinate(id),
            starts[0].quoted()
        )
    }));
    fixes.dedup();
    let also: Vec<_> = others
        .iter()
        .filter_map(|other| last_field(other))
        .map(|it| format!("`{}`", routes.coordinate(it)))
        .collect();
    fixes.extend((!also.is_empty()).then(|| format!("the same keeps it from {}", also.join(", "))));
    fixes.into_iter().fold(diagnostic, Diagnostic::with_help)
}

fn at_places(
    routes: &Routes<'_, '_>,
    diagnostic: Diagnostic,
    places: &[PlaceId],
    label: &str,
) -> Diagnostic {
    let versions = places.iter().filter_map(|&place| routes.version_at(place));
    routes.merged.at_each(diagnostic, versions, |version| {
        (version.element.location(), label.to_owned())
    })
}

fn at_objects(
    routes: &Routes<'_, '_>,
    diagnostic: Diagnostic,
    field: FieldId,
    places: &[PlaceId],
) -> Diagnostic {
    let (merged, (_, field)) = (routes.merged, routes.fields[field]);
    let objects = |graph| {
        let places = places
            .iter()
            .map(|&place| &routes.graph.places[place])
            .filter(|place| place.subgraph == graph);
        let names = places
            .flat_map(|place| place.object_types())
            .map(|object| format!("`{}`", merged.types[object].name));
        names
            .reduce(|a, b| format!("{a}, {b}"))
            .unwrap_or_else(|| "nothing".to_owned())
    };
    let versions = places
        .iter()
        .filter_map(|&place| version_in(&field.versions, routes.graph.places[place].subgraph));
    merged
        .at_each(diagnostic, versions, |version| {
            (
                version.type_location(),
                format!("can return {}", objects(version.graph)),
            )
        })
        .with_help(
            "a shared field must give the same from each subgraph, so let each have the same types",
        )
}

fn last_field(fault: &Fault) -> Option<FieldId> {
    if let Some(&Move::Field(field)) = fault.path.last() {
        Some(field)
    } else {
        None
    }
}

fn is_in_a_key(routes: &Routes<'_, '_>, field: FieldId) -> bool {
    routes.fields[field]
        .1
        .versions
        .iter()
        .any(|&version| routes.merged.service(version).is_needed(version.element))
}

/// The path as an operation on one line.
fn query(routes: &Routes<'_, '_>, fault: &Fault) -> String {
    let merged = routes.merged;
    let mut text = ["", "mutation ", "subscription "][merged
        .roots
        .iter()
        .position(|&root| root == Some(fault.root))
        .unwrap_or(0)]
    .to_owned();
    let is_required = |argument: &&Member<'_>| {
        argument.default.is_none() && argument.ty.is_some_and(|ty| ty.wrapping.is_non_null())
    };
    for &step in &fault.path {
        text += &match step {
            Move::On(object) => format!("{{ ... on {} ", merged.types[object].name),
            Move::Field(field) => {
                let field = routes.fields[field].1;
                let arguments = field
                    .arguments
                    .iter()
                    .filter(is_required)
                    .map(|argument| format!("{0}: ${0}", argument.name));
                let arguments = arguments
                    .reduce(|a, b| format!("{a}, {b}"))
                    .map(|list| format!("({list})"));
                format!("{{ {}{} ", field.name, arguments.unwrap_or_default())
            }
        };
    }
    let is_leaf =
        last_field(fault).is_some_and(|field| routes.graph.fields[field].returns.is_none());
    text + if is_leaf { "" } else { "{ __typename } " } + "} ".repeat(fault.path.len()).trim_end()
}

impl<'a> Routes<'_, 'a> {
    pub(super) fn coordinate(&self, field: FieldId) -> String {
        let (parent, field) = self.fields[field];
        format!("{}.{}", self.merged.types[parent].name, field.name)
    }

    pub(super) fn version_at(&self, place: PlaceId) -> Option<Version<'a>> {
        let place = &self.graph.places[place];
        version_in(&self.merged.types[place.ty].versions, place.subgraph)
    }
}
