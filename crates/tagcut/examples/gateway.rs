//! Loads a schema once, cuts a contract per key on several threads, and answers a client of each.
//!
//! Run it with `cargo run --package tagcut --example gateway`.

use std::error::Error;
use std::thread;

use tagcut::operations::check_untrusted;
use tagcut::{Contract, Diagnostics, Filter, Group, Loader, Policy, Source, TaggedSchema};

const SCHEMA: &str = r#"
type Query {
  product(id: ID!): Product @tag(name: "public") @tag(name: "partner")
}

type Product @tag(name: "partner") {
  name: String @tag(name: "public")
  stock: Int
  supplier: Supplier
}

type Supplier @tag(name: "internal") {
  name: String
}
"#;

const KEYS: [(&str, &str); 3] = [
    ("public", r#"{"includedTags": ["public"]}"#),
    (
        "partner",
        r#"{"includedTags": ["partner"], "excludedTags": ["internal"]}"#,
    ),
    ("staff", "{}"),
];

fn main() -> Result<(), Box<dyn Error>> {
    let schema = Loader::new()
        .source(Source::new("shop.graphql", SCHEMA))
        .load()?;
    let contracts = thread::scope(|scope| {
        let workers = KEYS.map(|(_, key)| scope.spawn(|| contract_for(&schema, key)));
        workers.map(|worker| worker.join().expect("cutting a contract does not panic"))
    });

    for ((audience, _), contract) in KEYS.iter().zip(contracts) {
        let contract = contract?;
        let product = contract
            .api()
            .type_named("Product")
            .ok_or("every audience has products")?;
        let fields: Vec<_> = product.members().map(|field| field.name()).collect();
        println!("{audience} sees {fields:?}");

        let request = Source::new("request", "{ product(id: 1) { name supplier { name } } }");
        for finding in check_untrusted(&contract, [request]) {
            println!("  and is told: {}", finding.message());
        }
    }
    Ok(())
}

/// A key that is malformed, or that looks like a mistake, gets no contract.
fn contract_for(schema: &TaggedSchema, key: &str) -> Result<Contract, Diagnostics> {
    let filter = Filter::from_key(&Source::new("key", key))?.cascade(true);
    schema
        .evaluate(&filter)
        .into_contract(&Policy::new().deny_group(Group::Leaks))
}
