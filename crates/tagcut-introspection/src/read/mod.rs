//! Turns an introspection result into SDL, which is then parsed and validated like any other.

mod sdl;

use serde::Deserialize;
use tagcut_diagnostics::{Diagnostic, Diagnostics, Source, Span};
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
    let json = without_mark(source);
    let response: Response<'_> = serde_json::from_str(json).map_err(|error| malformed(source, json, &error))?;
    let schema = response.schema.or(response.data.and_then(|data| data.schema));
    // A response with errors may lack any part of the schema.
    if let Some(error) = response.errors.iter().flatten().next() {
        return Err(invalid(source, &format!("the server answered with the error {}", Quoted(&error.message))).into());
    }
    let schema = schema.ok_or_else(|| invalid(source, "it has no `__schema`, at the top or under `data`"))?;
    let sdl = sdl::write(&schema).map_err(|fault| invalid(source, &fault))?;
    Ok(Source::new(format!("{} (as SDL)", source.name()), sdl))
}

fn without_mark(source: &Source) -> &str {
    source.text().trim_start_matches('\u{feff}')
}

fn invalid(source: &Source, fault: &str) -> Diagnostic {
    Diagnostic::new(
        &codes::INVALID_INTROSPECTION,
        format!("`{}` is not an introspection result: {fault}", source.name()),
    )
}

fn malformed(source: &Source, json: &str, error: &serde_json::Error) -> Diagnostic {
    let line_start: usize = json.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let offset = source.text().len() - json.len() + line_start + error.column().saturating_sub(1);
    let offset = source.text().floor_char_boundary(offset) as u32;
    let message = error.to_string();
    let fault = message.rsplit_once(" at line ").map_or(message.as_str(), |(fault, _)| fault);
    invalid(source, fault).at(source.location(Span::new(offset, offset)), "")
}
