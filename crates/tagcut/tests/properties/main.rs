//! Properties of generated schemas and filters. The seed is fixed, so a failure repeats.

mod changes;
mod contracts;
mod generate;
mod lossless;
mod model;
mod patterns;
mod untrusted;

use std::collections::BTreeSet;

use pretty_assertions::assert_eq;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use tagcut::{Evaluation, Loader, Policy, Source, TaggedSchema};
use tagcut_syntax::Document;

use generate::{Case, case};

fn load(files: &[String]) -> TaggedSchema {
    let sources = files
        .iter()
        .enumerate()
        .map(|(number, text)| Source::new(format!("{number}.graphql"), text.as_str()));
    let mut loader = Loader::new().policy(Policy::new().strict(true));
    for source in sources {
        loader = loader.source(source);
    }
    let loaded = loader.load();
    loaded.unwrap_or_else(|errors| panic!("{errors}\n{}", files.join("\n")))
}

fn load_joined(case: &Case) -> TaggedSchema {
    load(&[case.definitions.join("\n")])
}

fn visible(evaluation: &Evaluation) -> BTreeSet<String> {
    evaluation
        .schema()
        .api_elements()
        .filter(|&it| evaluation.shows(it))
        .map(|it| it.to_string())
        .collect()
}

fn config() -> Config {
    Config {
        rng_seed: RngSeed::Fixed(2025),
        failure_persistence: None,
        ..Config::default()
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn the_tree_accounts_for_every_byte(
        case in case(),
        cuts in prop::collection::vec((any::<prop::sample::Index>(), 0..12_usize), 0..4),
    ) {
        let mut text = case.definitions.join("\n") + generate::OPERATIONS;
        for (at, length) in cuts {
            let start = text.floor_char_boundary(at.index(text.len()));
            text.replace_range(start..text.floor_char_boundary(start + length), "");
        }
        lossless::check(&Document::parse_schema(Source::new("schema.graphql", text.as_str())));
        lossless::check(&Document::parse_operations(Source::new("query.graphql", text)));
    }

    #[test]
    fn the_engine_agrees_with_the_rules_done_literally(case in case(), cascade: bool) {
        let schema = load_joined(&case);
        let evaluation = schema.evaluate(&case.filter().cascade(cascade));
        let (expected, has_conflicts) = model::evaluate(&schema, &case, cascade);
        assert_eq!(visible(&evaluation), expected);
        assert_eq!(evaluation.conflict_count() > 0, has_conflicts);
    }

    #[test]
    fn a_cascade_leaves_no_conflict_but_a_hidden_query_root(case in case()) {
        if let Err(errors) = load_joined(&case).contract(&case.filter().cascade(true)) {
            let errors = errors.iter().filter(|it| it.is_error());
            let codes: Vec<_> = errors.map(|it| it.code().name()).collect();
            assert_eq!(codes, ["QUERY_ROOT_TYPE_INACCESSIBLE"]);
        }
    }

    #[test]
    fn file_order_does_not_change_what_is_visible(
        (case, shuffled) in case().prop_flat_map(|case| {
            (Just(case.clone()), Just(case.definitions).prop_shuffle())
        }),
        cascade: bool,
    ) {
        let filter = case.filter().cascade(cascade);
        let expected = visible(&load_joined(&case).evaluate(&filter));
        assert_eq!(visible(&load(&shuffled).evaluate(&filter)), expected);
    }

    #[test]
    fn every_chain_of_reasons_ends_at_a_cause(case in case()) {
        use tagcut::ReasonKind::{Excluded, Inaccessible, NotIncluded, Unreachable};
        let evaluation = load_joined(&case).evaluate(&case.filter().cascade(true));
        let elements = evaluation.schema().api_elements();
        for element in elements.filter(|&element| !evaluation.shows(element)) {
            let chain: Vec<_> = evaluation.reasons(element).collect();
            prop_assert!(chain.iter().all(|step| !evaluation.shows(step.element())), "{chain:?}");
            let last = chain.last().unwrap();
            let kind = last.kind();
            let is_a_cause = matches!(kind, Excluded | Inaccessible | NotIncluded | Unreachable);
            prop_assert!(is_a_cause, "{chain:?}");
        }
    }
}
