//! The rules, each a function over the shared [`Checker`].

mod added;
mod client_schema;
mod conflict_free;
mod definitions;
mod directives;
mod fragment_arguments;
mod fragments;
mod local;
mod merging;
mod selections;
mod subscriptions;
mod variable_summary;
mod variables;

use crate::checker::Checker;

pub(super) fn check_all(checker: &mut Checker<'_>) {
    definitions::gather_definitions(checker);
    local::find_local_definitions(checker);
    selections::check_selections(checker);
    fragments::check_fragment_uses(checker);
    variables::check_variable_uses(checker);
    subscriptions::check_subscriptions(checker);
    merging::check_merging(checker);
}
