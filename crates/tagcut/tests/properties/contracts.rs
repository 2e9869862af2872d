//! Properties of the contracts that succeed. Each counts them, since a run that refused every
//! contract would otherwise pass.

use std::cell::Cell;
use std::collections::BTreeSet;

use pretty_assertions::assert_eq;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use tagcut::schema::{Element, Origin, View};
use tagcut::{Contract, Filter, Policy, TaggedSchema};

use crate::generate::{Case, case};
use crate::{config, load, load_joined, model, untrusted, visible};

struct Sample<'a> {
    case: &'a Case,
    schema: &'a TaggedSchema,
    contract: Contract,
    /// For a property that needs more random choices.
    choices: Vec<u8>,
}

/// `property` says whether it had something to check. At least `least_percent` of the cases must.
fn check(filter: fn(&Case) -> Filter, least_percent: u32, property: fn(Sample<'_>) -> bool) {
    let checked = Cell::new(0);
    let inputs = (case(), prop::collection::vec(any::<u8>(), 400));
    let outcome = TestRunner::new(config()).run(&inputs, |(case, choices)| {
        let schema = load_joined(&case);
        if let Ok(contract) = schema.contract(&filter(&case))
            && property(Sample {
                case: &case,
                schema: &schema,
                contract,
                choices,
            })
        {
            checked.set(checked.get() + 1);
        }
        Ok(())
    });
    outcome.unwrap();
    let (checked, cases) = (checked.get(), config().cases);
    println!("{checked} of {cases} cases were checked");
    assert!(100 * checked >= least_percent * cases);
}

fn cascading(case: &Case) -> Filter {
    case.filter().cascade(true)
}

#[test]
fn a_printed_contract_reads_back_as_exactly_what_is_visible() {
    check(Case::filter, 5, reads_back);
    check(cascading, 80, reads_back);
    check(|_| Filter::new().cascade(true), 80, reads_back);
}

/// Loading is strict, so this also shows that a contract that succeeds is a valid schema.
fn reads_back(Sample { case, contract, .. }: Sample<'_>) -> bool {
    let printed = load(&[contract.to_sdl()]);
    let own = printed
        .elements()
        .filter(|element| element.origin() == Origin::Schema);
    let own: BTreeSet<_> = own.map(|element| element.to_string()).collect();
    assert_eq!(own, visible(&contract));

    // Only the strict walk can leave an interface without its objects, which a second cut would
    // hide.
    if !case.is_strict() {
        let again = printed.contract(&Filter::new()).unwrap();
        assert_eq!(all_facts(&again), all_facts(&contract));
        assert_eq!(again.to_sdl(), contract.to_sdl());
        assert!(tagcut::diff::compare(&contract, &again).is_empty());
        let json = tagcut::introspection(&contract, &Policy::new()).unwrap();
        let from_json = load(&[json]).contract(&Filter::new()).unwrap();
        assert!(tagcut::diff::compare(&contract, &from_json).is_empty());
    }
    true
}

/// Generated names are unique but for interfaces' fields, so the text itself can be searched.
#[test]
fn nothing_hidden_is_in_the_output() {
    check(
        cascading,
        60,
        |Sample {
             case,
             schema,
             contract,
             ..
         }| {
            let output =
                contract.to_sdl() + &tagcut::introspection(&contract, &Policy::new()).unwrap();
            let is_between_words = |it: char| !it.is_alphanumeric() && it != '_';
            let words: BTreeSet<_> = output.split(is_between_words).collect();
            let shown = schema.elements().filter(|&it| contract.shows(it));
            let shown: BTreeSet<_> = shown.map(Element::name).collect();
            let mut has_marks = false;
            for element in schema.api_elements() {
                let is_marked = model::is_marked_hidden(element, case);
                has_marks |= is_marked;
                assert!(
                    !(is_marked && contract.shows(element)),
                    "{element} is shown"
                );
                let name = element.name();
                assert!(
                    shown.contains(name) || !words.contains(name),
                    "{element} leaks"
                );
            }
            has_marks
        },
    );
}

#[test]
fn a_client_cannot_tell_a_contract_from_its_printed_schema() {
    check(
        cascading,
        50,
        |Sample {
             schema,
             contract,
             choices,
             ..
         }| {
            let printed = load(&[contract.to_sdl()]).contract(&Filter::new()).unwrap();
            // A second cut hides an interface that the strict walk has left without its objects.
            if printed.to_sdl() != contract.to_sdl() {
                return false;
            }
            for operation in untrusted::operations(schema, choices) {
                let expected = untrusted::findings(&printed, &operation);
                assert_eq!(
                    untrusted::findings(&contract, &operation),
                    expected,
                    "{operation}"
                );
            }
            true
        },
    );
}

#[test]
fn the_readers_reach_what_is_visible_and_no_more() {
    check(cascading, 80, |Sample { contract, .. }| {
        let api = contract.api();
        let mut pending: Vec<_> = api.types().chain(api.directives()).collect();
        let mut reached = BTreeSet::new();
        while let Some(element) = pending.pop() {
            assert!(contract.shows(element), "{element} is hidden");
            if reached.insert(element.to_string()) {
                pending.extend(element.members());
                pending.extend(element.parent());
                pending.extend(element.named_type());
                pending.extend(element.interfaces().chain(element.possible_types()));
            }
        }
        assert!(reached.is_superset(&visible(&contract)));
        true
    });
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
