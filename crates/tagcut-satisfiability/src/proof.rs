//! Runs the walks, from the cheapest to the most exact, and stops at the first that settles the
//! question.

use crate::fault::{Fault, Problem};
use crate::graph::Graph;
use crate::groups::Groups;
use crate::limits::TooComplex;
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

    // Letting a label change its value along a path only adds paths, and spares a state per
    // combination of labels.
    let mut faults = Walk::new(&mut router, Order::Shortest, Labels::MayChange).run()?;
    if has_fatal(&faults) && graph.fields.iter().any(|field| field.label.is_some()) {
        faults = Walk::new(&mut router, Order::Shortest, Labels::Kept).run()?;
    }
    if !has_fatal(&faults) && !may_be_disjoint(graph) {
        return Ok(faults);
    }
    // Only Apollo's order tells whether its composers would refuse the graph.
    match Walk::new(&mut router, Order::Apollos, Labels::Kept).run() {
        Ok(noticed) => Ok(as_apollo_judges(faults, noticed)),
        // A fault that is known says more than that the budget ran out.
        Err(_) if has_fatal(&faults) => Ok(faults),
        Err(limit) => Err(limit),
    }
}

/// The verdict is that of Apollo's walk. The paths are the shortest ones, where both walks have a
/// kind of fault.
fn as_apollo_judges(mut faults: Vec<Fault>, mut noticed: Vec<Fault>) -> Vec<Fault> {
    for fault in &mut faults {
        if fault.problem.is_fatal() {
            fault.is_overlooked = !has_kind_of(&noticed, fault);
        }
    }
    noticed.retain(|fault| fault.problem.is_fatal() && !has_kind_of(&faults, fault));
    faults.append(&mut noticed);
    faults
}

fn has_fatal(faults: &[Fault]) -> bool {
    faults.iter().any(|fault| fault.problem.is_fatal())
}

/// Apollo has one code for disjoint objects, and one for every other fatal fault.
fn has_kind_of(faults: &[Fault], fatal: &Fault) -> bool {
    let is_disjoint = |fault: &Fault| matches!(fault.problem, Problem::DisjointObjects(_));
    faults
        .iter()
        .any(|fault| fault.problem.is_fatal() && is_disjoint(fault) == is_disjoint(fatal))
}
