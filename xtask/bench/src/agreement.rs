//! Checks that two API schemas are the same, as a third party reads them.

use apollo_compiler::Schema;

use crate::Outcome;

pub(crate) fn check(ours: &str, theirs: &str) -> Outcome {
    let parse =
        |sdl: &str| Schema::parse_and_validate(sdl, "api.graphql").map_err(|invalid| invalid.errors.to_string());
    let (ours, theirs) = (parse(ours)?, parse(theirs)?);
    let mut names = ours.types.keys().chain(theirs.types.keys());
    if let Some(name) = names.find(|&name| ours.types.get(name) != theirs.types.get(name)) {
        return Err(format!("tagcut and Apollo disagree on `{name}`").into());
    }
    if ours.directive_definitions != theirs.directive_definitions || ours.schema_definition != theirs.schema_definition
    {
        return Err("tagcut and Apollo disagree on the directives or the roots".into());
    }
    Ok(())
}
