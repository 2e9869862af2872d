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

impl ServerError {
    /// Whether a part of the schema is missing because of it.
    fn is_inside_the_schema(&self) -> bool {
        matches!(self.path.as_deref(), Some([first, ..]) if first == "__schema")
    }

    /// The type that its path leads into.
    fn type_in<'s>(&self, schema: &'s model::Schema<'s>) -> Option<&'s model::Type<'s>> {
        match self.path.as_deref()? {
            [_, list, index, ..] if list == "types" => schema.types.get(index.as_u64()? as usize),
            _ => None,
        }
    }

    fn as_fault(&self, schema: Option<&model::Schema<'_>>) -> String {
        let place = match schema.and_then(|schema| self.type_in(schema)) {
            Some(ty) => in_the_type(&ty.name),
            None => String::new(),
        };
        let message = Quoted(&self.message);
        format!("{place}the server answered with the error {message}")
    }

    fn as_warning(&self, source: &Source) -> Diagnostic {
        let message = format!(
            "`{}` has the error {} beside its schema",
            source.name(),
            Quoted(&self.message)
        );
        Diagnostic::new(&codes::INTROSPECTION_HAS_ERRORS, message)
            .with_help("if that may have left something out, introspect again")
    }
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
    /// Whether its query root has `_service`, which would give the directives that it lacks.
    pub is_of_a_subgraph: bool,
    /// Whether it defines `@tag` or `@inaccessible`, whose uses it cannot show.
    pub defines_marks: bool,
}

/// Whether a source is JSON rather than SDL, going by how it starts. No GraphQL document starts
/// with `{"`.
pub fn is_json(source: &Source) -> bool {
    let after_brace = without_mark(source).trim_start().strip_prefix('{');
    after_brace.is_some_and(|rest| rest.trim_start().starts_with(['"', '}']))
}

/// The schema in an introspection result, with or without its `data` wrapper, as a new source of
/// SDL.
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
    let schema = response
        .schema
        .or(response.data.and_then(|data| data.schema));
    let errors = response.errors.unwrap_or_default();
    if let Some(error) = errors.iter().find(|error| error.is_inside_the_schema()) {
        return Err(invalid(source, &error.as_fault(schema.as_ref())).into());
    }
    let Some(schema) = schema else {
        let fault = match errors.first() {
            Some(error) => error.as_fault(None),
            None => "it has no `__schema`, at the top or under `data`".to_owned(),
        };
        return Err(invalid(source, &fault).into());
    };
    let sdl = sdl::write(&schema).map_err(|fault| invalid(source, &fault))?;
    let warning = errors.first().map(|error| error.as_warning(source));
    Ok(Introspected {
        name: source.name().to_owned(),
        sdl: Source::new(format!("{} (as SDL)", source.name()), sdl),
        warning,
        unasked: unasked(json, &schema),
        is_of_a_subgraph: has_service_field(&schema),
        defines_marks: schema.directives.iter().flatten().any(is_mark),
    })
}

fn has_service_field(schema: &model::Schema<'_>) -> bool {
    let root = schema.query_type.as_ref().map_or("Query", |it| &it.name);
    let roots = schema.types.iter().filter(|ty| ty.name == root);
    let mut fields = roots.flat_map(|ty| ty.fields.iter().flatten());
    fields.any(|field| field.name == "_service")
}

fn is_mark(directive: &model::Directive<'_>) -> bool {
    let without_namespace = directive.name.rsplit("__").next();
    matches!(without_namespace, Some("tag" | "inaccessible"))
}

fn unasked(json: &str, schema: &model::Schema<'_>) -> Unasked {
    Unasked {
        is_one_of: lacks(json, "isOneOf"),
        specified_by_url: lacks(json, "specifiedByURL") && lacks(json, "specifiedByUrl"),
        is_repeatable: lacks(json, "isRepeatable"),
        deprecated_inputs: !tells_of_deprecated_inputs(schema),
        descriptions: lacks(json, "description"),
    }
}

/// A member that was asked for is there even if it is null. Inside a string, its closing quote
/// would be escaped.
fn lacks(json: &str, member: &str) -> bool {
    // The types of introspection itself have these words as names, which no colon follows.
    let quoted = format!("\"{member}\"");
    let mut after_each = json.split(&quoted).skip(1);
    !after_each.any(|rest| rest.trim_start().starts_with(':'))
}

fn tells_of_deprecated_inputs(schema: &model::Schema<'_>) -> bool {
    for ty in &schema.types {
        let mut fields = ty.fields.iter().flatten();
        if fields.any(|field| has_is_deprecated(&field.args)) || has_is_deprecated(&ty.input_fields)
        {
            return true;
        }
    }
    let mut directives = schema.directives.iter().flatten();
    directives.any(|directive| has_is_deprecated(&directive.args))
}

fn has_is_deprecated(inputs: &Option<Vec<model::InputValue<'_>>>) -> bool {
    let mut inputs = inputs.iter().flatten();
    inputs.any(|input| input.is_deprecated.is_some())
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
    // The diagnostic shows the place itself.
    let fault = match message.rsplit_once(" at line ") {
        Some((fault, _)) => fault,
        None => &message,
    };
    let fault = damaged_type(json).unwrap_or_default() + fault;
    invalid(source, &fault).at(source.location(Span::new(offset, offset)), "")
}
