//! Compares tagcut with Apollo's composer on generated graphs, and shrinks each difference: `cargo xtask differential`.
//!
//! The arguments are the first seed and the number of graphs.

mod apollo;
#[path = "../graphs/mod.rs"]
mod graphs;
mod quirks;
mod shrink;

use std::collections::{BTreeMap, BTreeSet};
use std::process::ExitCode;

use tagcut::{Code, Loader, Source, Subgraph};

use apollo::Apollo;
use quirks::{has_an_emptied_type, has_only_more_marks, without_mutations};

/// Each subgraph's name and SDL.
type Graph = Vec<(String, String)>;

/// Shrinking takes hundreds of compositions, so each thread does it for only so many of a kind.
const SHRUNK_PER_KIND: usize = 2;

struct Comparison {
    /// What became of the graph. It starts with `DIFFERS` if that is unexplained.
    kind: String,
    details: Vec<String>,
}

fn main() -> ExitCode {
    let numbers: Vec<u64> = std::env::args()
        .skip(1)
        .map(|argument| argument.parse().expect("a number"))
        .collect();
    let [first, count] = numbers[..] else {
        panic!("give the first seed and the number of graphs")
    };
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let mut totals = BTreeMap::<String, usize>::new();
    std::thread::scope(|scope| {
        let seeds = |thread| (first..first + count).skip(thread).step_by(threads);
        let workers: Vec<_> = (0..threads)
            .map(|thread| scope.spawn(move || run(seeds(thread))))
            .collect();
        workers
            .into_iter()
            .flat_map(|worker| worker.join().unwrap())
            .for_each(|(kind, count)| *totals.entry(kind).or_default() += count);
    });
    totals
        .iter()
        .for_each(|(kind, count)| println!("{count:6}  {kind}"));
    ExitCode::from(u8::from(
        totals.keys().any(|kind| kind.starts_with("DIFFERS")),
    ))
}

fn run(seeds: impl Iterator<Item = u64>) -> BTreeMap<String, usize> {
    let (mut apollo, mut counts) = (Apollo::start(), BTreeMap::<String, usize>::new());
    for seed in seeds {
        let graph = graphs::generate(seed);
        let kind = compare(&graph, &mut apollo).kind;
        let count = counts.entry(kind.clone()).or_default();
        *count += 1;
        if kind.starts_with("DIFFERS") && *count > SHRUNK_PER_KIND {
            println!("# seed {seed}: {kind}\n");
        } else if kind.starts_with("DIFFERS") {
            // Asking Apollo is what takes the time, and most smaller graphs need not get that far.
            let own = compose(&graph).map(drop).map_err(|(codes, _)| codes);
            let is_alike =
                |graph: &Graph| compose(graph).map(drop).map_err(|(codes, _)| codes) == own;
            let small = shrink::shrink(graph, |graph| {
                is_alike(graph) && compare(graph, &mut apollo).kind == kind
            });
            let files: String = small
                .iter()
                .map(|(name, sdl)| format!("# file: {name}.graphql\n{sdl}"))
                .collect();
            println!(
                "# seed {seed}: {kind}\n{files}# {}\n",
                compare(&small, &mut apollo)
                    .details
                    .join("\n")
                    .replace('\n', "\n# ")
            );
        }
    }
    counts
}

/// The supergraph, or else the codes and messages of the errors.
fn compose(graph: &Graph) -> Result<String, (BTreeSet<&'static str>, Vec<String>)> {
    let subgraph = |(name, sdl): &(String, String)| {
        Subgraph::new(name, format!("http://{name}")).source(Source::new(name, sdl.as_str()))
    };
    match graph
        .iter()
        .map(subgraph)
        .fold(Loader::new(), Loader::subgraph)
        .compose()
    {
        Ok(composition) => Ok(composition.sdl().to_owned()),
        Err(found) => {
            let errors = found.iter().filter(|it| it.is_error());
            Err((
                errors.clone().map(|it| apollos_name(it.code())).collect(),
                errors.map(ToString::to_string).collect(),
            ))
        }
    }
}

/// Apollo has one code for all that the GraphQL specification refuses.
fn apollos_name(code: &'static Code) -> &'static str {
    let of_the_specification = tagcut::codes::tables().filter(|(title, _)| {
        matches!(
            *title,
            "Tokens" | "Syntax" | "Merging and lowering" | "Type system"
        )
    });
    let is_general = of_the_specification
        .flat_map(|(_, codes)| codes)
        .any(|other| *other == code);
    if is_general && code.name() != "EXTENSION_WITH_NO_BASE" {
        "INVALID_GRAPHQL"
    } else {
        code.name()
    }
}

fn compare(graph: &Graph, apollo: &mut Apollo) -> Comparison {
    let own = compose(graph);
    let mut answer = apollo.compose(graph, own.as_deref().ok());
    let theirs: BTreeSet<_> = answer.codes.iter().map(String::as_str).collect();
    let kind = match &own {
        _ if theirs.contains("CRASH") => "explained: Apollo crashes".to_owned(),
        Ok(_) if answer.details.is_empty() => "the same supergraph".to_owned(),
        Ok(_) if theirs.is_empty() && has_only_more_marks(&answer.details) => {
            "explained: Apollo loses a mark of a field that two interface objects give".to_owned()
        }
        Ok(_) if theirs.is_empty() => "DIFFERS: another supergraph".to_owned(),
        Ok(_) if apollo.accepts_reversed(graph) => {
            "explained: Apollo refuses it in one order of the keys only".to_owned()
        }
        Ok(_) => format!("DIFFERS: only Apollo refuses, with {theirs:?}"),
        Err(_) if theirs.is_empty() && has_an_emptied_type(graph) => {
            "explained: Apollo forgets a type that `@override` leaves with no field".to_owned()
        }
        Err(_)
            if theirs.is_empty()
                && apollo
                    .compose(&without_mutations(graph), None)
                    .codes
                    .iter()
                    .any(|it| it == "SATISFIABILITY_ERROR") =>
        {
            "explained: Apollo refuses it too once its mutations are queries".to_owned()
        }
        Err(_) if theirs.is_empty() && !apollo.accepts_reversed(graph) => {
            "explained: Apollo accepts it in one order of the fields only".to_owned()
        }
        Err((ours, _)) if theirs.is_empty() => {
            format!("DIFFERS: only tagcut refuses, with {ours:?}")
        }
        Err((ours, _)) if *ours == theirs => "refused under the same codes".to_owned(),
        // Apollo stops reading a subgraph at its first kind of fault.
        Err((ours, _)) if ours.is_superset(&theirs) => {
            "explained: refused under Apollo's codes and more".to_owned()
        }
        Err((ours, _)) => format!(
            "DIFFERS: tagcut lacks {:?}",
            theirs.difference(ours).collect::<Vec<_>>()
        ),
    };
    let agrees = |faults: String| match &own {
        Ok(_) => faults.is_empty() && !theirs.is_empty(),
        Err(_) if theirs.is_empty() => !faults.is_empty(),
        Err((ours, _)) => ours
            .difference(&theirs)
            .any(|code| faults.contains(&code.replace('_', ""))),
    };
    let kind = if kind.starts_with("DIFFERS")
        && apollo::faults_of_the_second_composer(graph).is_some_and(agrees)
    {
        "explained: Apollo's two composers differ".to_owned()
    } else {
        kind
    };
    answer
        .details
        .extend(own.err().into_iter().flat_map(|(_, messages)| messages));
    Comparison {
        kind,
        details: answer.details,
    }
}
