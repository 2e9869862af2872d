//! Few patterns are searched for in one way and many in another, with the same result.

use pretty_assertions::assert_eq;
use proptest::prelude::*;
use tagcut::Filter;

use crate::generate::case;
use crate::{config, load_joined, visible};

const PATTERNS: [&str; 10] = [
    "Object1*.field1*",
    "*.*2",
    "Query.f*3",
    "*ace*",
    "*.*(argument1*:)",
    "Enum*.A*",
    "@render(*:)",
    "*nion0",
    "Input2.*",
    "*.field*(*4:)",
];

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_pattern_matches_the_same_however_many_come_before_it(
        case in case(),
        pattern in prop::sample::select(&PATTERNS[..]),
    ) {
        let schema = load_joined(&case);
        let idle = (0..150).map(|number| format!("Missing{number}*"));
        let alone = schema.evaluate(&Filter::new().hide([pattern]));
        let last = schema.evaluate(&Filter::new().hide(idle).hide([pattern]));
        assert_eq!(visible(&last), visible(&alone));
    }
}
