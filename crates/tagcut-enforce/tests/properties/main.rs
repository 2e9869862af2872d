//! On random schemas and requests, a client cannot tell an enforced server from one that has only
//! the contract. `SCHEMAS` in the environment runs more than the default.

mod model;
mod requests;
mod server;

use pretty_assertions::assert_eq;
use serde_json::Value;
use tagcut::{Filter, Loader, Source};
use tagcut_enforce::{Checked, Enforcer, Request};

use model::{Model, Random, is_hidden};
use server::{Has, execute};

const REQUESTS_PER_SCHEMA: usize = 40;
const EVERYTHING: &str = "{ __schema { types { name possibleTypes { name } enumValues { name }
    inputFields { name defaultValue } fields { name args { name defaultValue } } } } }";

/// A property that is seldom reached would pass without checking anything.
#[derive(Debug, Default)]
struct Counts {
    refused: usize,
    answered: usize,
    withheld: usize,
    passed_errors: usize,
}

#[test]
fn a_client_cannot_tell_it_from_a_server_with_only_the_contract() {
    let schemas = std::env::var("SCHEMAS").map_or(100, |it| it.parse().unwrap());
    let mut counts = Counts::default();
    for seed in 0..schemas {
        check_schema(seed as u64, &mut counts);
    }
    println!("{counts:?}");
    let tenth = schemas * REQUESTS_PER_SCHEMA / 10;
    assert!(
        counts.refused > tenth && counts.answered > 5 * tenth,
        "{counts:?}"
    );
    assert!(
        counts.withheld > tenth && counts.passed_errors > tenth / 8,
        "{counts:?}"
    );
}

fn check_schema(seed: u64, counts: &mut Counts) {
    let mut random = Random(seed);
    let model = Model::new(&mut random);
    let cut = |sdl: &str, filter: Filter| {
        let schema = Loader::new()
            .source(Source::new("schema.graphql", sdl))
            .load();
        schema.unwrap().contract(&filter).unwrap()
    };
    let contract = cut(&model.to_sdl(), Filter::new().exclude(["internal"]));
    let enforcer = Enforcer::new(&contract).unwrap();
    let with_nothing_to_hide = Enforcer::new(&cut(&contract.to_sdl(), Filter::new())).unwrap();

    let introspect = |it: &Enforcer| {
        it.check(&Request::new(EVERYTHING))
            .unwrap()
            .answer()
            .unwrap()
    };
    assert_eq!(introspect(&enforcer), introspect(&with_nothing_to_hide));
    assert!(!is_hidden(&introspect(&enforcer)));

    for _ in 0..REQUESTS_PER_SCHEMA {
        let generated = requests::generate(&model, &mut random);
        let about = format!("seed {seed}: {}", generated.body);
        let request = Request::from_json(&generated.body).unwrap();
        match enforcer.check(&request) {
            Ok(checked) => {
                assert!(!generated.slips, "it was let through; {about}");
                check_answer(&model, &checked, &generated.body, counts, &about);
            }
            Err(refusal) => {
                assert!(generated.slips, "it was refused with {refusal}; {about}");
                let other = with_nothing_to_hide.check(&request).unwrap_err();
                assert_eq!(refusal.to_json(), other.to_json(), "{about}");
                assert_only_echoes(&refusal.to_json(), &generated.body);
                counts.refused += 1;
            }
        }
    }
}

fn check_answer(model: &Model, checked: &Checked, body: &str, counts: &mut Counts, about: &str) {
    let json = checked.answer().unwrap_or_else(|| {
        let of_server = execute(model, Has::Everything, &checked.to_json());
        let screened = checked.screen(of_server.to_string().as_bytes()).unwrap();
        check_other_layout(checked, of_server, screened.json());
        counts.withheld += usize::from(screened.withholds());
        screened.json().to_owned()
    });
    assert!(!is_hidden(&json), "{json} leaks; {about}");

    let answer: Value = serde_json::from_str(&json).unwrap();
    let expected = execute(model, Has::OnlyTheContract, body);
    // As text, so that the order of the members counts too.
    assert_eq!(
        answer["data"].to_string(),
        expected["data"].to_string(),
        "{about}"
    );
    assert_eq!(
        answer.get("errors").is_some(),
        expected.get("errors").is_some(),
        "{about}"
    );

    // A message may be masked, but one that passes is one that the contract alone would give.
    for error in answer["errors"].as_array().into_iter().flatten() {
        if error["message"] != "This value is not available." {
            let is_alike =
                |it: &Value| it["message"] == error["message"] && it["path"] == error["path"];
            assert!(
                expected["errors"].as_array().unwrap().iter().any(is_alike),
                "{error}; {about}"
            );
            counts.passed_errors += 1;
        }
    }
    counts.answered += 1;
}

/// A refusal may quote a hidden name only if the client wrote it.
fn assert_only_echoes(refusal: &str, body: &str) {
    for word in refusal.split(|it: char| !it.is_alphanumeric() && it != '_') {
        assert!(
            !is_hidden(word) || body.contains(word),
            "{refusal} names {word}; {body}"
        );
    }
}

/// Some servers sort their keys, and some indent.
fn check_other_layout(checked: &Checked, mut of_server: Value, expected: &str) {
    of_server.sort_all_objects();
    let screened = checked.screen(format!("{of_server:#}").as_bytes()).unwrap();
    let data = |json: &str| serde_json::from_str::<Value>(json).unwrap()["data"].take();
    assert_eq!(data(screened.json()), data(expected));
}
