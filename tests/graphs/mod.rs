//! Makes federated graphs from a seed, for the properties of composition and for the comparison with Apollo.
//!
//! One schema is drawn up and dealt out to subgraphs. Each graph uses only some of federation's features, and makes
//! mistakes at its own rate, so that about half compose and every rule is met without the others in its way.

mod deal;
mod decorate;
mod model;
mod plan;
mod random;
mod relate;

use random::Random;

/// Each subgraph's name and SDL.
pub(crate) fn generate(seed: u64) -> Vec<(String, String)> {
    let mut random = Random::new(seed);
    let plan = plan::Plan::draw(&mut random);
    let mut subgraphs = deal::deal(&plan, &mut random);
    relate::add_relations(&plan, &mut subgraphs, &mut random);
    decorate::decorate(&mut subgraphs, &mut random);
    let style = random.below(12);
    subgraphs
        .iter()
        .map(|subgraph| {
            (
                subgraph.name.clone(),
                subgraph.print(if random.slips() { 0 } else { style }),
            )
        })
        .collect()
}
