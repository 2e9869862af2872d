//! Runs the walks, from the cheapest to the most exact, and stops at the first that settles the question.

use crate::conditions::TooComplex;
use crate::fault::{Fault, Problem};
use crate::graph::Graph;
use crate::groups::Groups;
use crate::runtime_types::may_be_disjoint;
use crate::state::Router;
use crate::visits::Order;
use crate::walk::Walk;

/// Every field or type condition that some query cannot get, each with a shortest such query.
///
/// # Errors
///
/// The question is exponential at worst, so the proof has a budget.
pub fn prove(graph: &Graph<'_>) -> Result<Vec<Fault>, TooComplex> {
    let groups = Groups::new(graph);
    let mut router = Router::new(graph, &groups);
    let has_fatal = |faults: &[Fault]| faults.iter().any(|fault| fault.problem.is_fatal());

    // Letting a label change its value along a path only adds paths, and spares a state per combination of labels.
    let mut faults = Walk::new(&mut router, Order::Shortest, false).run()?;
    if has_fatal(&faults) && graph.fields.iter().any(|field| field.label.is_some()) {
        faults = Walk::new(&mut router, Order::Shortest, true).run()?;
    }
    if !has_fatal(&faults) && !may_be_disjoint(graph) {
        return Ok(faults);
    }
    match Walk::new(&mut router, Order::Apollos, true).run() {
        Ok(noticed) => Ok(as_apollo_judges(faults, noticed)),
        Err(_) if has_fatal(&faults) => Ok(faults),
        Err(limit) => Err(limit),
    }
}

/// The verdict is that of Apollo's walk. The paths are the shortest ones, where both walks have a kind of fault.
fn as_apollo_judges(mut faults: Vec<Fault>, mut noticed: Vec<Fault>) -> Vec<Fault> {
    let kind = |fault: &Fault| {
        (
            fault.problem.is_fatal(),
            matches!(fault.problem, Problem::DisjointObjects(_)),
        )
    };
    for fault in faults.iter_mut().filter(|fault| fault.problem.is_fatal()) {
        fault.is_overlooked = !noticed.iter().any(|other| kind(other) == kind(fault));
    }
    noticed.retain(|other| {
        other.problem.is_fatal() && !faults.iter().any(|fault| kind(fault) == kind(other))
    });
    faults.append(&mut noticed);
    faults
}
