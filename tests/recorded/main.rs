//! Holds tagcut to the answers of other implementations, which `cargo xtask record` has written to
//! `corpus/recorded/`. `cargo xtask test` ends with its counts.

#[expect(dead_code, reason = "the recorder uses the rest")]
mod cases;
mod facts;
#[expect(dead_code, reason = "the differential uses the rest")]
#[path = "../graphs/mod.rs"]
mod graphs;
#[expect(dead_code, reason = "the differential uses the rest")]
#[path = "../differential/own.rs"]
mod own;

use std::process::ExitCode;

use tagcut::{Filter, Loader, Source, TaggedSchema, Unreachable};
use tagcut_enforce::{Enforcer, Request};

use cases::{CompositionCase, ContractCase, OperationsCase};
use graphs::SubgraphText;

/// More would only bury the counts.
const MOST_PRINTED: usize = 5;

#[derive(Default)]
struct Tally {
    accepted: usize,
    refused: usize,
    known_differences: usize,
    failures: Vec<String>,
}

impl Tally {
    fn add(&mut self, is_accepted: bool, differences: &[String], input: &str) {
        if !differences.is_empty() {
            self.failures
                .push(format!("{input}\n# {}", differences.join("\n# ")));
        } else if is_accepted {
            self.accepted += 1;
        } else {
            self.refused += 1;
        }
    }
}

fn main() -> ExitCode {
    let tallies = std::thread::scope(|scope| {
        let compositions = scope.spawn(compositions);
        [
            ("apollo-federation, contracts", contracts()),
            ("graphql-js, requests", requests()),
            ("@apollo/composition, graphs", compositions.join().unwrap()),
        ]
    });
    for (_, tally) in &tallies {
        for failure in tally.failures.iter().take(MOST_PRINTED) {
            println!("{failure}\n");
        }
    }
    let mut has_failed = false;
    for (name, tally) in &tallies {
        let Tally {
            accepted,
            refused,
            known_differences,
            failures,
        } = tally;
        println!(
            "{name}: {} agree ({accepted} accepted, {refused} refused), \
             {known_differences} differ as documented, {} fail",
            accepted + refused,
            failures.len()
        );
        has_failed |= !failures.is_empty() || *accepted == 0 || *refused == 0;
    }
    ExitCode::from(u8::from(has_failed))
}

fn load(sdl: &str) -> TaggedSchema {
    let loaded = Loader::new().source(Source::new("schema", sdl)).load();
    loaded.unwrap_or_else(|errors| panic!("{errors}\n{sdl}"))
}

fn contracts() -> Tally {
    let mut tally = Tally::default();
    for case in cases::read::<ContractCase>("contracts") {
        let mut filter = Filter::new()
            .include(&case.included)
            .exclude(&case.excluded);
        if case.hides_unreachable {
            filter = filter.unreachable(Unreachable::Hide);
        }
        let differences = match (load(&case.supergraph).contract(&filter), &case.api) {
            (Ok(ours), Some(theirs)) => facts::differences(&ours.to_sdl(), theirs),
            (Err(_), None) => Vec::new(),
            (Ok(_), None) => vec!["only Apollo refuses".to_owned()],
            (Err(errors), Some(_)) => vec![format!("only tagcut refuses: {errors}")],
        };
        let input = format!("{}# {filter:?}", case.supergraph);
        tally.add(case.api.is_some(), &differences, &input);
    }
    tally
}

fn compositions() -> Tally {
    let mut tally = Tally::default();
    for case in cases::read::<CompositionCase>("compositions") {
        if case.known_difference.is_some() {
            tally.known_differences += 1;
            continue;
        }
        let (mut graph, mut input) = (Vec::new(), String::new());
        for [name, sdl] in case.subgraphs {
            input += &format!("# file: {name}.graphql\n{sdl}");
            graph.push(SubgraphText { name, sdl });
        }
        let differences = match (own::compose(&graph), &case.answer) {
            (Ok(ours), Ok(theirs)) => facts::differences(&ours, theirs),
            // Apollo stops at the first kind of fault, so tagcut may have more codes.
            (Err(ours), Err(codes)) => {
                let lacking = codes.iter().filter(|it| !ours.codes.contains(it.as_str()));
                lacking.map(|code| format!("tagcut lacks {code}")).collect()
            }
            (Ok(_), Err(codes)) => vec![format!("only Apollo refuses, with {codes:?}")],
            (Err(ours), Ok(_)) => ours.messages,
        };
        tally.add(case.answer.is_ok(), &differences, &input);
    }
    tally
}

fn requests() -> Tally {
    let mut tally = Tally::default();
    for case in cases::read::<OperationsCase>("requests") {
        let contract = load(&case.schema).contract(&Filter::new()).unwrap();
        let enforcer = Enforcer::new(&contract).unwrap();
        for request in case.requests {
            let ours = Request::from_json(&request.body).and_then(|it| enforcer.check(&it));
            let differences = match (ours, &request.fault) {
                (Ok(_), None) | (Err(_), Some(_)) => Vec::new(),
                (Ok(_), Some(fault)) => vec![format!("only graphql-js refuses: {fault}")],
                (Err(refusal), None) => vec![format!("only tagcut refuses: {refusal}")],
            };
            let input = format!("{}# {}", case.schema, request.body);
            tally.add(request.fault.is_none(), &differences, &input);
        }
    }
    tally
}
