//! Makes federated graphs from a seed, for the properties of composition and for the comparison
//! with Apollo.
//!
//! One schema is drawn up and dealt out to subgraphs. Each graph uses only some of federation's
//! features, and makes mistakes at its own rate, so that about half compose and every rule is met
//! without the others in its way.

mod deal;
mod dealer;
mod decorate;
mod model;
mod plan;
pub(crate) mod random;
mod relate;
mod selection;

use random::Random;

pub(crate) type Graph = Vec<SubgraphText>;

#[derive(Clone)]
pub(crate) struct SubgraphText {
    pub name: String,
    pub sdl: String,
}

/// A seed must keep its graph, so no step may change the order of its random draws.
pub(crate) fn generate(seed: u64) -> Graph {
    let mut random = Random::new(seed);
    let plan = plan::Plan::draw(&mut random);
    let mut subgraphs = deal::deal(&plan, &mut random);
    relate::add_relations(&plan, &mut subgraphs, &mut random);
    decorate::decorate(&mut subgraphs, &mut random);
    let usual_style = random.below(12);
    let mut graph = Vec::new();
    for subgraph in subgraphs {
        let style = if random.slips() { 0 } else { usual_style };
        let sdl = subgraph.print(style);
        graph.push(SubgraphText {
            name: subgraph.name,
            sdl,
        });
    }
    graph
}
