//! One case for each rule of checking and screening, on one small contract.

mod errors;
mod forwarding;
mod introspection;
mod json;
mod limits;
mod requests;
mod responses;
mod variables;

use serde_json::Value;
use tagcut::{Contract, Filter, Loader, Source};
use tagcut_enforce::{Checked, Enforcer, Request};

const NOT_AVAILABLE: &str = "This value is not available.";

fn contract() -> Contract {
    let source = Source::new("schema.graphql", include_str!("schema.graphql"));
    let schema = Loader::new().source(source).load().unwrap();
    let filter = Filter::new().exclude(["internal"]);
    schema.contract(&filter).unwrap()
}

fn enforcer() -> Enforcer {
    Enforcer::new(&contract()).unwrap()
}

#[track_caller]
fn checked(query: &str) -> Checked {
    enforcer().check(&Request::new(query)).unwrap()
}

/// What the client gets, if the server gives this answer.
#[track_caller]
fn screened(checked: &Checked, answer: &Value) -> Value {
    let mut screened = checked.screen(answer.to_string().as_bytes()).unwrap();
    serde_json::from_str(&screened.take_json()).unwrap()
}
