//! `cargo xtask record`: asks other implementations about generated inputs, and writes their answers
//! to `corpus/recorded/`. The argument is the path of the benchmark's `apollo-filter`.
#![allow(
    dead_code,
    reason = "it takes a part of each of the other tests' generators"
)]

#[path = "../differential/apollo.rs"]
mod apollo;
mod cases;
#[path = "../differential/compare.rs"]
mod compare;
#[path = "../../crates/tagcut/tests/properties/generate.rs"]
mod generate;
#[path = "../graphs/mod.rs"]
mod graphs;
#[path = "../../crates/tagcut-enforce/tests/properties/model.rs"]
mod model;
#[path = "../differential/own.rs"]
mod own;
#[path = "../differential/quirks.rs"]
mod quirks;
#[path = "../../crates/tagcut-enforce/tests/properties/requests.rs"]
mod requests;

use std::io::Write;
use std::process::{Command, Stdio};

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use serde_json::{Value, json};
use tagcut::{Filter, Loader, Source, Subgraph, Unreachable};

use cases::{CompositionCase, ContractCase, OperationsCase, RequestCase};
use model::{Model, Random};

const CONTRACTS: usize = 1000;
const GRAPHS: u64 = 1000;
const SCHEMAS: u64 = 50;
const REQUESTS_PER_SCHEMA: usize = 40;

fn main() {
    let filter_program = std::env::args()
        .nth(1)
        .expect("the path of `apollo-filter`");
    cases::write("contracts", &contracts(&filter_program));
    cases::write("requests", &requests());
    cases::write("compositions", &compositions());
}

fn contracts(program: &str) -> Vec<ContractCase> {
    const FILTERS: [(&[&str], &[&str]); 5] = [
        (&[], &["internal"]),
        (&[], &["partner"]),
        (&[], &["internal", "partner"]),
        (&["public"], &[]),
        (&["public", "partner"], &["internal"]),
    ];
    let mut runner = TestRunner::deterministic();
    let mut random = Random(0);
    let mut all = Vec::new();
    while all.len() < CONTRACTS {
        let generated = generate::case().new_tree(&mut runner).unwrap().current();
        let Some(supergraph) = as_supergraph(&generated.definitions, &mut random) else {
            continue;
        };
        let source = Source::new("supergraph", supergraph.as_str());
        let schema = Loader::new().source(source).load().unwrap();
        for (included, excluded) in FILTERS {
            let hides_unreachable = random.one_in(2);
            let mut filter = Filter::new().include(included).exclude(excluded);
            if hides_unreachable {
                filter = filter.unreachable(Unreachable::Hide);
            }
            // Most random filters have conflicts, and a refusal shows less than a schema.
            if schema.contract(&filter).is_err() && !random.one_in(8) {
                continue;
            }
            let mut case = ContractCase {
                supergraph: supergraph.clone(),
                included: included.iter().map(ToString::to_string).collect(),
                excluded: excluded.iter().map(ToString::to_string).collect(),
                hides_unreachable,
                api: None,
            };
            case.api = ask_for_contract(program, &case);
            all.push(case);
        }
    }
    all.truncate(CONTRACTS);
    all
}

/// Apollo's filter takes only supergraphs. Some of the marks that hide are dropped, so that more
/// filters succeed.
fn as_supergraph(definitions: &[String], random: &mut Random) -> Option<String> {
    let mut sdl = r#"extend schema @link(
        url: "https://specs.apollo.dev/federation/v2.9", import: ["@tag", "@inaccessible"])"#
        .to_owned();
    for definition in definitions {
        let mut definition = definition.clone();
        if !random.one_in(4) {
            definition = definition.replace(" @inaccessible", "");
            definition = definition
                .replace("internal", "public")
                .replace("partner", "public");
        }
        sdl += &format!("\n{definition}");
    }
    let subgraph = Subgraph::new("main", "http://main").source(Source::new("main", sdl));
    Some(
        Loader::new()
            .subgraph(subgraph)
            .compose()
            .ok()?
            .sdl()
            .to_owned(),
    )
}

fn ask_for_contract(program: &str, case: &ContractCase) -> Option<String> {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(case.supergraph.as_bytes()).unwrap();
    let output = Command::new(program)
        .arg(file.path())
        .args([case.included.join(","), case.excluded.join(",")])
        .arg(case.hides_unreachable.to_string())
        .output()
        .unwrap();
    output
        .status
        .success()
        .then(|| String::from_utf8(output.stdout).unwrap())
}

fn compositions() -> Vec<CompositionCase> {
    let mut apollo = apollo::Apollo::start();
    let mut all = Vec::new();
    for seed in 0..GRAPHS {
        let graph = graphs::generate(seed);
        let kind = compare::compare(&graph, &mut apollo).kind;
        assert!(!compare::is_unexplained(&kind), "seed {seed}: {kind}");
        let answer = apollo.compose(&graph, None);
        let agrees = !kind.starts_with("explained") || kind.ends_with("Apollo's codes and more");
        all.push(CompositionCase {
            subgraphs: graph.into_iter().map(|it| [it.name, it.sdl]).collect(),
            answer: answer.supergraph.ok_or(answer.codes),
            known_difference: (!agrees).then_some(kind),
        });
    }
    all
}

fn requests() -> Vec<OperationsCase> {
    let mut all = Vec::new();
    for seed in 0..SCHEMAS {
        let mut random = Random(seed);
        let model = Model::new(&mut random);
        let source = Source::new("schema", model.to_sdl());
        let filter = Filter::new().exclude(["internal"]);
        let schema = Loader::new().source(source).load().unwrap();
        let schema = schema.contract(&filter).unwrap().to_sdl();
        let mut bodies = Vec::new();
        for _ in 0..REQUESTS_PER_SCHEMA {
            let body = requests::generate(&model, &mut random).body;
            bodies.push(if random.one_in(2) {
                mistype(&body, &mut random)
            } else {
                body
            });
        }
        let faults = ask_for_faults(&schema, &bodies);
        let pairs = bodies.into_iter().zip(faults);
        let requests = pairs
            .map(|(body, fault)| RequestCase { body, fault })
            .collect();
        all.push(OperationsCase { schema, requests });
    }
    all
}

/// Puts one of the document's words in the place of another, or changes a variable's value.
fn mistype(body: &str, random: &mut Random) -> String {
    let mut request: Value = serde_json::from_str(body).unwrap();
    let mut variables: Vec<_> = request["variables"]
        .as_object_mut()
        .unwrap()
        .values_mut()
        .collect();
    if !variables.is_empty() && random.one_in(2) {
        let values = [
            json!(null),
            json!([true]),
            json!({ "by": {} }),
            json!({ "by": { "id": 7 } }),
            json!({ "by": { "rank": 2_147_483_648_u32 } }),
            json!({ "by": { "rank": 1, "id": null } }),
            json!({ "any": { "any": { "tiers": [] } } }),
            json!({ "tiers": [null] }),
        ];
        let position = random.below(variables.len());
        *variables[position] = random.pick(&values).clone();
        return request.to_string();
    }
    let query = request["query"].as_str().unwrap();
    let is_in_a_word = |it: char| it.is_alphanumeric() || it == '_';
    let mut pieces: Vec<_> = query
        .split_inclusive(|it| !is_in_a_word(it))
        .map(String::from)
        .collect();
    let words: Vec<_> = (0..pieces.len())
        .filter(|&it| pieces[it].starts_with(is_in_a_word))
        .collect();
    let (from, to) = (*random.pick(&words), *random.pick(&words));
    let word = pieces[from].trim_end_matches(|it| !is_in_a_word(it));
    pieces[to] = format!("{word}{}", pieces[to].trim_start_matches(is_in_a_word));
    request["query"] = pieces.concat().into();
    request.to_string()
}

fn ask_for_faults(schema: &str, bodies: &[String]) -> Vec<Option<String>> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/e2e/verdicts.js");
    let mut node = Command::new("node");
    let mut node = node
        .arg(script)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let question = json!({ "schema": schema, "bodies": bodies });
    write!(node.stdin.take().unwrap(), "{question}").unwrap();
    serde_json::from_slice(&node.wait_with_output().unwrap().stdout).unwrap()
}
