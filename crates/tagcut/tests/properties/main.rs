//! Properties of generated schemas and filters. The seed is fixed, so a failure repeats.

mod changes;
mod generate;
mod lossless;
mod model;
mod untrusted;

use std::collections::BTreeSet;

use pretty_assertions::assert_eq;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use tagcut::schema::{Element, Origin, View};
use tagcut::{Contract, Evaluation, Filter, Loader, Policy, Source, TaggedSchema};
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

/// All that an API schema says about an element.
fn facts(element: Element<'_>, contract: &Contract) -> String {
    let mentions: Option<Vec<_>> = element
        .as_type()
        .map(|ty| View::from(contract.api()).mentions(ty).collect());
    let texts =
        [element.description(), element.deprecation_reason()].map(|text| text.map(|it| it.value()));
    let default = element.default_value().map(|value| value.to_string());
    format!(
        "{element:?} {mentions:?} {texts:?} {default:?} {:?}",
        element.as_type().map(|ty| (ty.kind(), ty.is_one_of()))
    )
}

fn all_facts(contract: &Contract) -> BTreeSet<String> {
    contract
        .schema()
        .api_elements()
        .filter(|&it| contract.shows(it))
        .map(|it| facts(it, contract))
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

    /// Loading is strict, so this also shows that a contract that succeeds is a valid schema.
    #[test]
    fn a_printed_contract_reads_back_as_exactly_what_is_visible(case in case()) {
        for filter in [case.filter(), case.filter().cascade(true), Filter::new().cascade(true)] {
            let Ok(contract) = load_joined(&case).contract(&filter) else { continue };
            let printed = load(&[contract.to_sdl()]);
            let own = printed.elements().filter(|element| element.origin() == Origin::Schema);
            let own: BTreeSet<_> = own.map(|element| element.to_string()).collect();
            assert_eq!(own, visible(&contract));

            // Only the strict walk can leave an interface without its objects, which a second cut
            // would hide.
            if !case.is_strict() {
                let again = printed.contract(&Filter::new()).unwrap();
                assert_eq!(all_facts(&again), all_facts(&contract));
                assert_eq!(again.to_sdl(), contract.to_sdl());
                prop_assert!(tagcut::diff::compare(&contract, &again).is_empty());
                let json = tagcut::introspection(&contract, &Policy::new()).unwrap();
                let from_json = load(&[json]).contract(&Filter::new()).unwrap();
                prop_assert!(tagcut::diff::compare(&contract, &from_json).is_empty());
            }
        }
    }

    /// Generated names are unique but for interfaces' fields, so the text itself can be searched.
    #[test]
    fn nothing_hidden_is_in_the_output(case in case()) {
        let schema = load_joined(&case);
        let Ok(contract) = schema.contract(&case.filter().cascade(true)) else { return Ok(()) };
        let output = contract.to_sdl() + &tagcut::introspection(&contract, &Policy::new()).unwrap();
        let is_between_words = |it: char| !it.is_alphanumeric() && it != '_';
        let words: BTreeSet<_> = output.split(is_between_words).collect();
        let shown = schema.elements().filter(|&it| contract.shows(it));
        let shown: BTreeSet<_> = shown.map(Element::name).collect();
        for element in schema.api_elements() {
            let is_marked = model::is_marked_hidden(element, &case);
            prop_assert!(!(is_marked && contract.shows(element)), "{element} is shown");
            let name = element.name();
            prop_assert!(shown.contains(name) || !words.contains(name), "{element} leaks");
        }
    }

    #[test]
    fn a_client_cannot_tell_a_contract_from_its_printed_schema(
        case in case(),
        choices in prop::collection::vec(any::<u8>(), 400),
    ) {
        let schema = load_joined(&case);
        let Ok(contract) = schema.contract(&case.filter().cascade(true)) else { return Ok(()) };
        let printed = load(&[contract.to_sdl()]).contract(&Filter::new()).unwrap();
        // A second cut hides an interface that the strict walk has left without its objects.
        if printed.to_sdl() == contract.to_sdl() {
            for operation in untrusted::operations(&schema, choices) {
                let expected = untrusted::findings(&printed, &operation);
                assert_eq!(untrusted::findings(&contract, &operation), expected, "{operation}");
            }
        }
    }

    #[test]
    fn the_readers_reach_what_is_visible_and_no_more(case in case()) {
        let filter = case.filter().cascade(true);
        let Ok(contract) = load_joined(&case).contract(&filter) else { return Ok(()) };
        let api = contract.api();
        let mut pending: Vec<_> = api.types().chain(api.directives()).collect();
        let mut reached = BTreeSet::new();
        while let Some(element) = pending.pop() {
            prop_assert!(contract.shows(element), "{element} is hidden");
            if reached.insert(element.to_string()) {
                pending.extend(element.members());
                pending.extend(element.parent());
                pending.extend(element.named_type());
                pending.extend(element.interfaces().chain(element.possible_types()));
            }
        }
        prop_assert!(reached.is_superset(&visible(&contract)));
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
