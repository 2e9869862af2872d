//! Turns an introspection result into SDL, which is then parsed and validated like any other.

mod sdl;

use serde::Deserialize;
use serde_json::Value;
use tagcut_diagnostics::{Diagnostic, Diagnostics, Source, Span};
use tagcut_schema::Unasked;
use tagcut_syntax::Quoted;

use crate::{codes, model};

#[derive(Deserialize)]
#[serde(expecting = "an object with `__schema` or `data`")]
struct Response<'a> {
    data: Option<Data<'a>>,
    #[serde(rename = "__schema")]
    schema: Option<model::Schema<'a>>,
    #[serde(default)]
    errors: Option<Vec<ServerError>>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with `__schema`")]
struct Data<'a> {
    #[serde(rename = "__schema")]
    schema: Option<model::Schema<'a>>,
}

#[derive(Deserialize)]
struct ServerError {
    #[serde(default)]
    message: String,
    path: Option<Vec<Value>>,
}

/// An introspection result that has been read.
pub struct Introspected {
    /// The name of its source.
    pub name: String,
    /// Its schema.
    pub sdl: Source,
    /// For the errors beside its data.
    pub warning: Option<Diagnostic>,
    /// What its query left out.
    pub unasked: Unasked,
}

/// Whether a source is JSON rather than SDL, going by how it starts. No GraphQL document starts with `{"`.
pub fn is_json(source: &Source) -> bool {
    let after_brace = without_mark(source).trim_start().strip_prefix('{');
    after_brace.is_some_and(|rest| rest.trim_start().starts_with(['"', '}']))
}

/// The schema in an introspection result, with or without its `data` wrapper, as a new source of SDL.
///
/// # Errors
///
/// The source must be such a result, and its names, types and defaults must be well formed.
pub fn to_sdl(source: &Source) -> Result<Source, Diagnostics> {
    read(source).map(|result| result.sdl)
}

/// Like [`to_sdl`], with all else that the result tells.
pub fn read(source: &Source) -> Result<Introspected, Diagnostics> {
    let json = without_mark(source);
    let response: Response<'_> =
        serde_json::from_str(json).map_err(|error| malformed(source, json, &error))?;
    let (schema, errors) = (
        response
            .schema
            .or(response.data.and_then(|data| data.schema)),
        response.errors.unwrap_or_default(),
    );
    let is_inside = |error: &&ServerError| {
        error
            .path
            .as_ref()
            .is_some_and(|path| path.first().is_some_and(|it| it == "__schema"))
    };
    if let Some(error) = errors
        .iter()
        .find(is_inside)
        .or(errors.first().filter(|_| schema.is_none()))
    {
        let index = error
            .path
            .as_ref()
            .filter(|path| path.get(1).is_some_and(|it| it == "types"))
            .and_then(|path| path.get(2)?.as_u64());
        let ty = index
            .and_then(|index| schema.as_ref()?.types.get(index as usize))
            .map(|ty| in_the_type(&ty.name));
        let fault = format!(
            "{}the server answered with the error {}",
            ty.unwrap_or_default(),
            Quoted(&error.message)
        );
        return Err(invalid(source, &fault).into());
    }
    let schema = schema
        .ok_or_else(|| invalid(source, "it has no `__schema`, at the top or under `data`"))?;
    let sdl = sdl::write(&schema).map_err(|fault| invalid(source, &fault))?;
    let warning = errors.first().map(|error| {
        let message = format!(
            "`{}` has the error {} beside its schema",
            source.name(),
            Quoted(&error.message)
        );
        Diagnostic::new(&codes::INTROSPECTION_HAS_ERRORS, message)
            .with_help("if that may have left something out, introspect again")
    });
    Ok(Introspected {
        name: source.name().to_owned(),
        sdl: Source::new(format!("{} (as SDL)", source.name()), sdl),
        warning,
        unasked: unasked(json, &schema),
    })
}

/// A member that was asked for is there even if it is null. Inside a string, its closing quote would be escaped.
fn unasked(json: &str, schema: &model::Schema<'_>) -> Unasked {
    // The types of introspection itself have these words as names, which no colon follows.
    let lacks = |member: &str| {
        !json
            .split(&format!("\"{member}\""))
            .skip(1)
            .any(|rest| rest.trim_start().starts_with(':'))
    };
    let arguments = schema
        .types
        .iter()
        .flat_map(|ty| ty.fields.iter().flatten())
        .map(|field| &field.args);
    let of_directives = schema
        .directives
        .iter()
        .flatten()
        .map(|directive| &directive.args);
    let mut inputs = arguments
        .chain(of_directives)
        .chain(schema.types.iter().map(|ty| &ty.input_fields))
        .flatten()
        .flatten();
    Unasked {
        is_one_of: lacks("isOneOf"),
        specified_by_url: lacks("specifiedByURL") && lacks("specifiedByUrl"),
        is_repeatable: lacks("isRepeatable"),
        deprecated_inputs: !inputs.any(|input| input.is_deprecated.is_some()),
        descriptions: lacks("description"),
    }
}

fn in_the_type(name: &str) -> String {
    format!("in the type {}, ", Quoted(name))
}

/// The name of the first type that does not have the shape of one.
fn damaged_type(json: &str) -> Option<String> {
    let response: Value = serde_json::from_str(json).ok()?;
    let types = response
        .get("data")
        .unwrap_or(&response)
        .pointer("/__schema/types")?
        .as_array()?;
    let damaged = types
        .iter()
        .find(|ty| model::Type::deserialize(*ty).is_err())?;
    Some(in_the_type(damaged.get("name")?.as_str()?))
}

fn without_mark(source: &Source) -> &str {
    source.text().trim_start_matches('\u{feff}')
}

fn invalid(source: &Source, fault: &str) -> Diagnostic {
    Diagnostic::new(
        &codes::INVALID_INTROSPECTION,
        format!(
            "`{}` is not an introspection result: {fault}",
            source.name()
        ),
    )
}

fn malformed(source: &Source, json: &str, error: &serde_json::Error) -> Diagnostic {
    let line_start: usize = json
        .split_inclusive('\n')
        .take(error.line().saturating_sub(1))
        .map(str::len)
        .sum();
    let offset = source.text().len() - json.len() + line_start + error.column().saturating_sub(1);
    let offset = source.text().floor_char_boundary(offset) as u32;
    let message = error.to_string();
    let fault = message
        .rsplit_once(" at line ")
        .map_or(message.as_str(), |(fault, _)| fault);
    invalid(source, &(damaged_type(json).unwrap_or_default() + fault))
        .at(source.location(Span::new(offset, offset)), "")
}
