//! Checks that two results are the same, as a third party reads them.

use std::collections::BTreeSet;

use apollo_compiler::Schema;
use apollo_compiler::schema::ExtendedType;
use tagcut::{Filter, Loader, Source};

use crate::Outcome;

pub(crate) fn check(ours: &str, theirs: &str) -> Outcome {
    compare(&parse(ours)?, &parse(theirs)?)
}

fn parse(sdl: &str) -> Outcome<Schema> {
    // This reader predates the built-in `@oneOf`.
    let one_of = if sdl.contains("directive @oneOf") {
        ""
    } else {
        "directive @oneOf on INPUT_OBJECT"
    };
    let parsed = Schema::parse_and_validate(format!("{sdl}\n{one_of}"), "api.graphql");
    Ok(parsed
        .map_err(|invalid| invalid.errors.to_string())?
        .into_inner())
}

fn compare(ours: &Schema, theirs: &Schema) -> Outcome {
    let mut names = ours.types.keys().chain(theirs.types.keys());
    if let Some(name) = names.find(|&name| ours.types.get(name) != theirs.types.get(name)) {
        return Err(format!("tagcut and Apollo disagree on `{name}`").into());
    }
    if ours.directive_definitions != theirs.directive_definitions
        || ours.schema_definition != theirs.schema_definition
    {
        return Err("tagcut and Apollo disagree on the directives or the roots".into());
    }
    Ok(())
}

/// Two supergraphs must give the same API.
pub(crate) fn check_supergraphs(ours: &str, theirs: &str) -> Outcome {
    let read = |supergraph| parse(&api_of(supergraph)?).map(without_lone_deprecations);
    compare(&read(ours)?, &read(theirs)?)
}

/// Apollo's Rust composer drops a `@deprecated` that an interface of the type lacks. Its other one
/// and tagcut keep it.
fn without_lone_deprecations(mut schema: Schema) -> Schema {
    let whole = schema.clone();
    let deprecates = |interface: &str, field: &str| {
        whole
            .type_field(interface, field)
            .is_ok_and(|field| field.directives.has("deprecated"))
    };
    for ty in schema.types.values_mut() {
        let ExtendedType::Object(object) = ty else {
            continue;
        };
        let object = object.make_mut();
        for (name, field) in &mut object.fields {
            if object
                .implements_interfaces
                .iter()
                .any(|interface| !deprecates(interface, name))
            {
                field
                    .make_mut()
                    .directives
                    .retain(|directive| directive.name != "deprecated");
            }
        }
    }
    schema
}

/// Grafbase's composer merges descriptions and inputs in other ways, so only the objects' fields
/// are compared.
pub(crate) fn check_fields(ours: &str, theirs: &str) -> Outcome {
    let fields = |supergraph: &str| {
        let schema = Schema::parse(supergraph, "supergraph.graphql")
            .unwrap_or_else(|invalid| invalid.partial);
        let objects = schema
            .types
            .keys()
            .filter_map(|name| schema.get_object(name));
        let fields = objects.flat_map(|object| {
            object
                .fields
                .keys()
                .map(move |field| format!("{}.{field}", object.name))
        });
        fields
            .filter(|field| !field.starts_with('_') && !field.contains("._"))
            .collect::<BTreeSet<_>>()
    };
    match fields(ours).symmetric_difference(&fields(theirs)).next() {
        Some(field) => Err(format!("tagcut and Grafbase disagree on `{field}`").into()),
        None => Ok(()),
    }
}

fn api_of(supergraph: &str) -> Outcome<String> {
    let schema = Loader::new()
        .source(Source::new("supergraph.graphql", supergraph))
        .load()?;
    Ok(schema.contract(&Filter::new())?.to_sdl())
}
