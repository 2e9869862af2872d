//! The diagnostic for a query that cannot be answered.

use rustc_hash::FxHashMap;
use tagcut_diagnostics::{Code, Diagnostic};
use tagcut_satisfiability::internal::{
    Fault, FieldId, Move, Obstacle, PlaceId, Problem, ResolverId,
};
use tagcut_syntax::Quoted;

use super::build::{FieldOfType, Routes};
use super::obstacles;
use crate::codes;
use crate::model::{GraphId, Member, TypeId, Version, version_in};

/// How many resolvers, and how many places before them, one diagnostic points at.
const MOST_EXPLAINED: usize = 8;

/// Fields that a router cannot get for one and the same reason are one error.
pub(super) fn describe_all(routes: &Routes<'_, '_>, faults: &[Fault]) -> Vec<Diagnostic> {
    let mut groups = Vec::<Vec<&Fault>>::new();
    let mut by_cause = FxHashMap::default();
    for fault in faults {
        let position = match shared_cause(routes, fault) {
            Some(cause) => *by_cause.entry(cause).or_insert(groups.len()),
            None => groups.len(),
        };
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
    let obstacles = match &fault.problem {
        Problem::UnknownType | Problem::NarrowerType => {
            return Some(Cause::UnknownType(&fault.places));
        }
        Problem::Unreachable(obstacles) if !obstacles.is_empty() => obstacles,
        _ => return None,
    };
    if let [(_, Obstacle::Circle(circle))] = &obstacles[..] {
        // Whichever member a circle was entered at, its least one is the same.
        return circle.iter().min().copied().map(Cause::Circle);
    }
    let mut targets = Vec::new();
    for (resolver, obstacle) in obstacles {
        let is_of_a_jump = matches!(
            obstacle,
            Obstacle::NoKey | Obstacle::Keys(_) | Obstacle::OtherInterfaceObject
        );
        if !is_of_a_jump {
            return None;
        }
        targets.push((routes.graph.resolvers[*resolver].place, obstacle));
    }
    Some(Cause::NoJump(&fault.places, targets))
}

fn describe(routes: &Routes<'_, '_>, mut group: Vec<&Fault>) -> Option<Diagnostic> {
    // That a key's own field cannot be had says less than any other would.
    group.sort_by_key(|fault| last_field(fault).is_some_and(|field| is_in_a_key(routes, field)));
    let (&fault, others) = group.split_first()?;
    Some(match (&fault.problem, last_field(fault)) {
        (Problem::Unreachable(obstacles), Some(field)) => {
            unreachable(routes, fault, field, obstacles, others)
        }
        (Problem::DisjointObjects(places), Some(field)) => {
            let message = format!(
                "the subgraphs that share `{}` have no type in common to return in `{}`",
                routes.coordinate(field),
                query(routes, fault)
            );
            let code = code_of(fault, &codes::SHAREABLE_HAS_MISMATCHED_RUNTIME_TYPES);
            at_objects(routes, Diagnostic::new(code, message), field, places)
        }
        (Problem::DifferentObjects(places), Some(field)) => {
            let message = format!(
                "the subgraphs that share `{}` can return different types",
                routes.coordinate(field)
            );
            let code = &codes::INCONSISTENT_RUNTIME_TYPES_FOR_SHAREABLE_RETURN;
            at_objects(routes, Diagnostic::new(code, message), field, places)
        }
        (Problem::NarrowerType, _) => narrower_type(routes, fault),
        _ => unknown_type(routes, fault)?,
    })
}

/// What Apollo's composers would not notice is only a warning.
fn code_of(fault: &Fault, refusal: &'static Code) -> &'static Code {
    if fault.is_overlooked {
        &codes::UNANSWERABLE_QUERY
    } else {
        refusal
    }
}

fn unsatisfiable(fault: &Fault, message: String) -> Diagnostic {
    Diagnostic::new(code_of(fault, &codes::SATISFIABILITY_ERROR), message)
}

fn narrower_type(routes: &Routes<'_, '_>, fault: &Fault) -> Diagnostic {
    let message = format!("a router cannot plan `{}`", query(routes, fault));
    let label = "returns only this, where the supergraph has an interface";
    at_places(routes, unsatisfiable(fault, message), &fault.places, label)
        .with_help("let the field return the interface in every subgraph")
}

fn unknown_type(routes: &Routes<'_, '_>, fault: &Fault) -> Option<Diagnostic> {
    let place = &routes.graph.places[*fault.places.first()?];
    let name = routes.merged.types[place.ty].name;
    let query = query(routes, fault);
    let message = format!("a router cannot tell which type a `{name}` has in `{query}`");
    let help = format!(
        "give `interface {name}` a resolvable `@key` that the interface object has the fields of"
    );
    let diagnostic = unsatisfiable(fault, message).with_help(help);
    let label = "has only an interface object";
    Some(at_places(routes, diagnostic, &fault.places, label))
}

fn cannot_fetch(routes: &Routes<'_, '_>, fault: &Fault, field: FieldId) -> String {
    let mut message = format!(
        "a router cannot fetch `{}` in `{}`",
        routes.coordinate(field),
        query(routes, fault)
    );
    for (position, &(label, is_on)) in fault.labels.iter().enumerate() {
        let joiner = if position == 0 { "while" } else { "and" };
        let value = if is_on { "on" } else { "off" };
        message += &format!(" {joiner} {} is {value}", Quoted(routes.labels[label]));
    }
    message
}

/// `others` are the faults with the same cause.
fn unreachable(
    routes: &Routes<'_, '_>,
    fault: &Fault,
    id: FieldId,
    found: &[(ResolverId, Obstacle)],
    others: &[&Fault],
) -> Diagnostic {
    let merged = routes.merged;
    let FieldOfType { parent, member } = routes.fields[id];
    let start_graph = routes.graph.places[fault.places[0]].subgraph;
    let start = &merged.services[start_graph];
    let resolves = |graph: GraphId| {
        found
            .iter()
            .any(|&(resolver, _)| routes.resolvers[resolver].graph == graph)
    };

    let mut diagnostic = unsatisfiable(fault, cannot_fetch(routes, fault, id));
    let mut fixes = Vec::new();
    for (resolver, obstacle) in found.iter().take(MOST_EXPLAINED) {
        diagnostic = obstacles::explain(routes, diagnostic, *resolver, obstacle, start, &mut fixes);
    }
    let idle = member
        .versions
        .iter()
        .copied()
        .filter(|version| !resolves(version.graph));
    diagnostic = merged.at_each(diagnostic, idle, |version| {
        let reason = if merged.is_external(version) {
            "has it only as external"
        } else {
            "has it, but is overridden"
        };
        (version.element.location(), reason.to_owned())
    });
    let label = format!("is where the router gets `{}`", merged.types[parent].name);
    let places = &fault.places[..fault.places.len().min(MOST_EXPLAINED)];
    diagnostic = at_places(routes, diagnostic, places, &label);

    fixes.dedup();
    if !resolves(start_graph) {
        let (field, start) = (routes.coordinate(id), start.quoted());
        // The copies of a type without any key are meant to be the same.
        if is_a_value_type(routes, parent) && version_in(&member.versions, start_graph).is_none() {
            for fix in &mut fixes {
                fix.insert_str(0, "or ");
            }
            fixes.insert(
                0,
                format!("add the field `{field}` to {start} too, as `@shareable`"),
            );
        } else {
            fixes.push(format!(
                "or resolve `{field}` in {start} too, with `@shareable`"
            ));
        }
    }
    fixes.extend(also_affected(routes, others));
    for fix in fixes {
        diagnostic = diagnostic.with_help(fix);
    }
    diagnostic
}

fn is_a_value_type(routes: &Routes<'_, '_>, ty: TypeId) -> bool {
    for &version in &routes.merged.types[ty].versions {
        let service = routes.merged.service(version);
        if version
            .as_type()
            .is_some_and(|own| !service.keys(own).is_empty())
        {
            return false;
        }
    }
    true
}

fn also_affected(routes: &Routes<'_, '_>, others: &[&Fault]) -> Option<String> {
    let mut fields = Vec::new();
    for other in others {
        if let Some(field) = last_field(other) {
            fields.push(format!("`{}`", routes.coordinate(field)));
        }
    }
    if fields.is_empty() {
        return None;
    }
    Some(format!("the same keeps it from {}", fields.join(", ")))
}

fn at_places(
    routes: &Routes<'_, '_>,
    diagnostic: Diagnostic,
    places: &[PlaceId],
    label: &str,
) -> Diagnostic {
    let versions = places.iter().filter_map(|&place| routes.version_at(place));
    routes.merged.at_names(diagnostic, versions, label)
}

fn at_objects(
    routes: &Routes<'_, '_>,
    diagnostic: Diagnostic,
    field: FieldId,
    places: &[PlaceId],
) -> Diagnostic {
    let merged = routes.merged;
    let field = routes.fields[field].member;
    let versions = places
        .iter()
        .filter_map(|&place| version_in(&field.versions, routes.graph.places[place].subgraph));
    merged
        .at_each(diagnostic, versions, |version| {
            (
                version.type_location(),
                format!("can return {}", objects_in(routes, places, version.graph)),
            )
        })
        .with_help(
            "a shared field must give the same from each subgraph, so let each have the same types",
        )
}

/// The object types of one subgraph's places, in words.
fn objects_in(routes: &Routes<'_, '_>, places: &[PlaceId], graph: GraphId) -> String {
    let mut names = Vec::new();
    for &place in places {
        let place = &routes.graph.places[place];
        if place.subgraph != graph {
            continue;
        }
        for object in place.object_types() {
            names.push(format!("`{}`", routes.merged.types[object].name));
        }
    }
    if names.is_empty() {
        return "nothing".to_owned();
    }
    names.join(", ")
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
        .member
        .versions
        .iter()
        .any(|&version| routes.merged.service(version).is_needed(version.element))
}

/// The path as an operation on one line.
fn query(routes: &Routes<'_, '_>, fault: &Fault) -> String {
    let merged = routes.merged;
    let mut text = match merged
        .roots
        .iter()
        .position(|&root| root == Some(fault.root))
    {
        Some(1) => "mutation ".to_owned(),
        Some(2) => "subscription ".to_owned(),
        _ => String::new(),
    };
    if fault.is_cut {
        text += "… ";
    }
    for &step in &fault.path {
        text += &match step {
            Move::On(object) => format!("{{ ... on {} ", merged.types[object].name),
            Move::Field(field) => format!("{{ {} ", with_arguments(routes.fields[field].member)),
        };
    }
    let is_leaf =
        last_field(fault).is_some_and(|field| routes.graph.fields[field].returns.is_none());
    if !is_leaf {
        text += "{ __typename } ";
    }
    text + "} ".repeat(fault.path.len()).trim_end()
}

/// A field's name, with a variable for each argument that it needs.
fn with_arguments(field: &Member<'_>) -> String {
    let mut arguments = Vec::new();
    for argument in &field.arguments {
        if argument.is_required() {
            arguments.push(format!("{0}: ${0}", argument.name));
        }
    }
    if arguments.is_empty() {
        return field.name.to_owned();
    }
    format!("{}({})", field.name, arguments.join(", "))
}

impl<'a> Routes<'_, 'a> {
    pub(super) fn coordinate(&self, field: FieldId) -> String {
        let FieldOfType { parent, member } = self.fields[field];
        format!("{}.{}", self.merged.types[parent].name, member.name)
    }

    pub(super) fn version_at(&self, place: PlaceId) -> Option<Version<'a>> {
        let place = &self.graph.places[place];
        version_in(&self.merged.types[place.ty].versions, place.subgraph)
    }
}
