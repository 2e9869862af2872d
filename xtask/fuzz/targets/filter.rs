//! Any text can be loaded and cut, and a contract that succeeds prints a valid schema with nothing
//! else in it.
#![no_main]

use tagcut::schema::Origin;
use tagcut::{Contract, Dialect, Filter, Loader, Policy, Source, Unreachable};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let schema = match Loader::new()
        .tagged_types(true)
        .source(Source::new("schema.graphql", text))
        .load()
    {
        Ok(schema) => schema,
        Err(errors) => return drop(errors.to_string()),
    };
    let excluding = Filter::new().exclude(["internal"]);
    let including = excluding
        .clone()
        .include(["public"])
        .include_referenced(true);
    let filters = [
        excluding.clone(),
        excluding
            .unreachable(Unreachable::HideStrictly)
            .cascade(true)
            .keep_directives(schema.directive_named("auth").map(|it| it.name())),
        including.unreachable(Unreachable::Hide).cascade(true),
    ];
    let mut contracts = Vec::new();
    for filter in &filters {
        let evaluation = schema.evaluate(filter);
        for element in schema.api_elements() {
            for step in evaluation.reasons(element) {
                drop(step.to_string());
            }
        }
        if let Ok(contract) = evaluation.into_contract(&Policy::new()) {
            check(&contract);
            contracts.push(contract);
        }
    }
    for pair in contracts.windows(2) {
        drop(tagcut::diff::compare(&pair[0], &pair[1]));
    }
});

fn check(contract: &Contract) {
    let load = |text: &str| {
        Loader::new()
            .tagged_types(true)
            .source(Source::new("output", text))
    };
    drop(tagcut::introspection(contract, &Policy::new()));
    if let Ok(supergraph) = contract.to_supergraph(&Policy::new()) {
        load(supergraph.sdl())
            .load()
            .unwrap_or_else(|errors| panic!("{errors}\n{}", supergraph.sdl()));
    }
    let sdl = contract.to_sdl();
    match load(&sdl).dialect(Dialect::Plain).load() {
        Ok(printed) => {
            let own = printed
                .elements()
                .filter(|element| element.origin() == Origin::Schema);
            for coordinate in own.map(|element| element.to_string()) {
                assert!(
                    contract
                        .schema()
                        .element_at(&coordinate)
                        .is_some_and(|it| contract.shows(it)),
                    "{coordinate}"
                );
            }
        }
        Err(errors) => {
            let is_preview = contract.schema().dialect() == Dialect::Subgraph;
            let is_fine = |it: &tagcut::Diagnostic| {
                !it.is_error() || (is_preview && it.code().name() == "MISSING_QUERY_ROOT")
            };
            assert!(errors.iter().all(is_fine), "{errors}\n{sdl}");
        }
    }
}
