//! Compares tagcut with Apollo's composer on generated graphs, and shrinks each difference:
//! `cargo xtask differential`.
//!
//! The arguments are the first seed and the number of graphs.

mod apollo;
mod compare;
#[path = "../graphs/mod.rs"]
mod graphs;
mod own;
mod quirks;
mod shrink;

use std::collections::BTreeMap;
use std::process::ExitCode;

use apollo::Apollo;
use compare::{compare, is_unexplained};
use graphs::{Graph, SubgraphText};

/// Shrinking takes hundreds of compositions, so each thread does it for only so many of a kind.
const SHRUNK_PER_KIND: usize = 2;

/// How many graphs there were of each kind.
type Counts = BTreeMap<String, usize>;

fn main() -> ExitCode {
    let mut numbers: Vec<u64> = Vec::new();
    for argument in std::env::args().skip(1) {
        numbers.push(argument.parse().expect("a number"));
    }
    let [first, count] = numbers[..] else {
        panic!("give the first seed and the number of graphs")
    };
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let mut totals = Counts::new();
    std::thread::scope(|scope| {
        let mut workers = Vec::new();
        for thread in 0..threads {
            let seeds = (first..first + count).skip(thread).step_by(threads);
            workers.push(scope.spawn(move || run(seeds)));
        }
        for worker in workers {
            for (kind, count) in worker.join().unwrap() {
                *totals.entry(kind).or_default() += count;
            }
        }
    });
    for (kind, count) in &totals {
        println!("{count:6}  {kind}");
    }
    if totals.keys().any(|kind| is_unexplained(kind)) {
        ExitCode::FAILURE
    } else {
        ExitCode::SUCCESS
    }
}

fn run(seeds: impl Iterator<Item = u64>) -> Counts {
    let mut apollo = Apollo::start();
    let mut counts = Counts::new();
    for seed in seeds {
        let graph = graphs::generate(seed);
        let kind = compare(&graph, &mut apollo).kind;
        let count = counts.entry(kind.clone()).or_default();
        *count += 1;
        if !is_unexplained(&kind) {
            continue;
        }
        let mut report = format!("# seed {seed}: {kind}\n");
        if *count <= SHRUNK_PER_KIND {
            report += &smallest_case(graph, &kind, &mut apollo);
        }
        println!("{report}");
    }
    counts
}

/// The files of the shrunk graph, and then what the composers say of it, as comments.
fn smallest_case(graph: Graph, kind: &str, apollo: &mut Apollo) -> String {
    let codes = own::refused_under(&graph);
    // Asking Apollo is what takes the time, and most smaller graphs need not get that far.
    let small = shrink::shrink(graph, |smaller| {
        own::refused_under(smaller) == codes && compare(smaller, apollo).kind == kind
    });
    let mut files = String::new();
    for SubgraphText { name, sdl } in &small {
        files += &format!("# file: {name}.graphql\n{sdl}");
    }
    let details = compare(&small, apollo).details.join("\n");
    format!("{files}# {}\n", details.replace('\n', "\n# "))
}
