//! Compares tagcut with Apollo's composer on generated graphs and on mutants, and shrinks each
//! difference: `cargo xtask differential`.
//!
//! The arguments are the first seed, the number of generated graphs, the number of mutants, and
//! perhaps a file of graphs to make those from.

mod apollo;
#[expect(dead_code, reason = "only a case's subgraphs are of use here")]
#[path = "../corpus/case.rs"]
mod case;
mod compare;
#[path = "../graphs/mod.rs"]
mod graphs;
mod mutate;
mod originals;
mod own;
mod quirks;
mod shrink;

use std::collections::BTreeMap;
use std::ops::Range;
use std::process::ExitCode;

use apollo::Apollo;
use compare::{compare, is_unexplained};
use graphs::{Graph, SubgraphText};

/// Shrinking takes hundreds of compositions, so each thread does it for only so many of a kind.
const SHRUNK_PER_KIND: usize = 2;

/// How many graphs there were of each kind.
type Counts = BTreeMap<String, usize>;

/// A graph to compare, and what a report calls it.
struct Sample {
    title: String,
    graph: Graph,
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let number = |position: usize| -> u64 { arguments[position].parse().expect("a number") };
    let first = number(0);
    let originals = match arguments.get(3) {
        Some(path) => originals::listed_in(path),
        None => originals::own(),
    };

    let generated = compare_all(first..first + number(1), &|seed| Sample {
        title: format!("seed {seed}"),
        graph: graphs::generate(seed),
    });
    let mutated = compare_all(first..first + number(2), &|seed| {
        let mutant = mutate::mutate(&originals, seed);
        Sample {
            title: format!("mutant {seed} ({})", mutant.edits.join(", ")),
            graph: mutant.graph,
        }
    });

    let mut outcome = ExitCode::SUCCESS;
    for (heading, counts) in [("Generated graphs", generated), ("Mutants", mutated)] {
        println!("{heading}: {}", counts.values().sum::<usize>());
        for (kind, count) in &counts {
            println!("{count:6}  {kind}");
            if is_unexplained(kind) {
                outcome = ExitCode::FAILURE;
            }
        }
    }
    outcome
}

type Sampler<'s> = &'s (dyn Fn(u64) -> Sample + Sync);

fn compare_all(seeds: Range<u64>, sampler: Sampler<'_>) -> Counts {
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let mut totals = Counts::new();
    std::thread::scope(|scope| {
        let mut workers = Vec::new();
        for thread in 0..threads {
            let share = seeds.clone().skip(thread).step_by(threads);
            workers.push(scope.spawn(move || run(share, sampler)));
        }
        for worker in workers {
            for (kind, count) in worker.join().unwrap() {
                *totals.entry(kind).or_default() += count;
            }
        }
    });
    totals
}

fn run(seeds: impl Iterator<Item = u64>, sampler: Sampler<'_>) -> Counts {
    let mut apollo = Apollo::start();
    let mut counts = Counts::new();
    for seed in seeds {
        let Sample { title, graph } = sampler(seed);
        let comparison = compare(&graph, &mut apollo);
        let kind = comparison.kind;
        let count = counts.entry(kind.clone()).or_default();
        *count += 1;
        if !is_unexplained(&kind) {
            continue;
        }
        let case = if *count <= SHRUNK_PER_KIND {
            smallest_case(graph, &kind, &mut apollo)
        } else {
            as_case(&graph, &comparison.details)
        };
        println!("# {title}: {kind}\n{case}");
    }
    counts
}

fn smallest_case(graph: Graph, kind: &str, apollo: &mut Apollo) -> String {
    let codes = own::refused_under(&graph);
    // Asking Apollo is what takes the time, and most smaller graphs need not get that far.
    let small = shrink::shrink(graph, |smaller| {
        own::refused_under(smaller) == codes && compare(smaller, apollo).kind == kind
    });
    as_case(&small, &compare(&small, apollo).details)
}

/// The files of a graph, and then what the composers say of it, as comments.
fn as_case(graph: &Graph, details: &[String]) -> String {
    let mut files = String::new();
    for SubgraphText { name, sdl } in graph {
        files += &format!("# file: {name}.graphql\n{}\n", sdl.trim_end());
    }
    format!("{files}# {}\n", details.join("\n").replace('\n', "\n# "))
}
