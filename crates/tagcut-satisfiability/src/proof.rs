//! Runs the walks, from the cheapest to the most exact, and stops at the first that settles the
//! question.

use rustc_hash::FxHashSet;

use crate::fault::{Fault, Problem};
use crate::graph::{Graph, TypeId};
use crate::groups::Groups;
use crate::limits::{Proof, TooComplex};
use crate::router::Router;
use crate::runtime_types::may_be_disjoint;
use crate::visits::Order;
use crate::walk::{Labels, Walk};

/// Every field or type condition that some query cannot get, each with a shortest such query.
///
/// # Errors
///
/// The question is exponential at worst, so the proof has a budget.
pub fn prove(graph: &Graph<'_>) -> Result<Vec<Fault>, TooComplex> {
    let groups = Groups::new(graph);
    let mut router = Router::new(graph, &groups);
    let roots: Vec<_> = graph.roots.into_iter().flatten().collect();

    // Letting a label change its value along a path only adds paths, and spares a state per
    // combination of labels.
    let mut faults = Walk::new(&mut router, Order::Shortest, Labels::MayChange).run(&roots)?;
    if has_fatal(&faults) && graph.fields.iter().any(|field| field.label.is_some()) {
        faults = Walk::new(&mut router, Order::Shortest, Labels::Kept).run(&roots)?;
    }
    if !has_fatal(&faults) && !may_be_disjoint(graph) {
        return Ok(faults);
    }
    // Only Apollo's order tells whether its composers would refuse the graph.
    match noticed_by_apollo(&mut router, &roots) {
        Ok(noticed) => Ok(as_apollo_judges(faults, noticed)),
        // A fault that is known says more than that the budget ran out.
        Err(_) if has_fatal(&faults) => Ok(faults),
        Err(limit) => Err(limit),
    }
}

/// Apollo's JavaScript composer takes the roots as the subgraphs list them, and its Rust composer
/// in their usual order. A team may be running what either accepts.
fn noticed_by_apollo(router: &mut Router<'_, '_>, roots: &[TypeId]) -> Proof<Vec<Fault>> {
    let listed = &router.graph.listed_roots;
    let noticed = Walk::new(router, Order::Apollos, Labels::Kept).run(listed)?;
    if listed == roots || !has_fatal(&noticed) {
        return Ok(noticed);
    }
    let others = Walk::new(router, Order::Apollos, Labels::Kept).run(roots)?;
    Ok(if has_fatal(&others) { noticed } else { others })
}

/// The verdict is that of Apollo's walk. The paths are the shortest ones, where both walks have a
/// kind of fault.
fn as_apollo_judges(mut faults: Vec<Fault>, mut noticed: Vec<Fault>) -> Vec<Fault> {
    let (own_kinds, noticed_kinds) = (fatal_kinds(&faults), fatal_kinds(&noticed));
    for fault in &mut faults {
        fault.is_overlooked = kind_of(fault).is_some_and(|kind| !noticed_kinds.contains(&kind));
    }
    noticed.retain(|fault| kind_of(fault).is_some_and(|kind| !own_kinds.contains(&kind)));
    faults.append(&mut noticed);
    faults
}

fn has_fatal(faults: &[Fault]) -> bool {
    faults.iter().any(|fault| fault.problem.is_fatal())
}

/// Apollo has one code for disjoint objects, and one for every other fatal fault.
#[derive(PartialEq, Eq, Hash)]
enum Kind {
    Disjoint,
    Unanswerable,
}

/// `None` for a fault that is not fatal.
fn kind_of(fault: &Fault) -> Option<Kind> {
    match fault.problem {
        Problem::DisjointObjects(_) => Some(Kind::Disjoint),
        _ => fault.problem.is_fatal().then_some(Kind::Unanswerable),
    }
}

fn fatal_kinds(faults: &[Fault]) -> FxHashSet<Kind> {
    faults.iter().filter_map(kind_of).collect()
}
