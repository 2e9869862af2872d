//! Loads a schema once, cuts a contract per key on several threads, and asks whether and why elements are visible.
//!
//! Run it with `cargo run --package tagcut --example gateway`.

use std::error::Error;
use std::thread;

use tagcut::{Filter, Loader, Source, Unreachable};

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

fn main() -> Result<(), Box<dyn Error>> {
    let schema = Loader::new().source(Source::new("shop.graphql", SCHEMA)).load()?;
    let keys = [
        ("public", Filter::new().include(["public"]).unreachable(Unreachable::Hide)),
        ("partner", Filter::new().include(["partner"]).exclude(["internal"]).cascade(true)),
        ("staff", Filter::new()),
    ];

    let contracts: Vec<_> = thread::scope(|scope| {
        let workers: Vec<_> = keys.iter().map(|(_, filter)| scope.spawn(|| schema.contract(filter))).collect();
        workers.into_iter().map(|worker| worker.join().expect("cutting a contract does not panic")).collect()
    });

    let supplier = schema.element_at("Product.supplier").ok_or("no such element")?;
    for ((name, _), contract) in keys.iter().zip(contracts) {
        let contract = contract?;
        println!("{name}: {supplier} is {}", if contract.shows(supplier) { "visible" } else { "hidden" });
        for reason in contract.reasons(supplier) {
            println!("  {}: {reason}", reason.location());
        }
    }
    Ok(())
}
