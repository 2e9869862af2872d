//! Writes the model as SDL. Every piece of text is quoted or checked, so none can add definitions
//! of its own.

use tagcut_syntax::ast::Definition;
use tagcut_syntax::{Document, Quoted, Source};

use crate::model::{
    DEFAULT_REASON, Directive, EnumValue, Field, InputValue, Kind, Schema, Text, Type, TypeRef,
};

const BUILT_IN_SCALARS: [&str; 5] = ["Int", "Float", "String", "Boolean", "ID"];
const BUILT_IN_DIRECTIVES: [&str; 5] = ["skip", "include", "deprecated", "specifiedBy", "oneOf"];

/// The error says what is wrong.
type Written = Result<String, String>;

pub(super) fn write(schema: &Schema<'_>) -> Written {
    let mut sdl = schema_definition(schema)?;
    for own in schema.directives.iter().flatten() {
        if BUILT_IN_DIRECTIVES.contains(&&*own.name) {
            continue;
        }
        sdl += &directive(own)
            .map_err(|fault| format!("in the directive {}, {fault}", Quoted(&own.name)))?;
    }
    for own in &schema.types {
        if own.name.starts_with("__") || BUILT_IN_SCALARS.contains(&&*own.name) {
            continue;
        }
        sdl += &named_type(own)
            .map_err(|fault| format!("in the type {}, {fault}", Quoted(&own.name)))?;
    }
    Ok(sdl)
}

fn schema_definition(schema: &Schema<'_>) -> Written {
    let mut roots = String::new();
    for (keyword, root) in [
        ("query", &schema.query_type),
        ("mutation", &schema.mutation_type),
        ("subscription", &schema.subscription_type),
    ] {
        if let Some(root) = root {
            roots += &format!("  {keyword}: {}\n", name(&root.name)?);
        }
    }
    if roots.is_empty() {
        return Ok(roots);
    }
    let about = description(&schema.description);
    Ok(format!("{about}schema {{\n{roots}}}\n"))
}

fn directive(directive: &Directive<'_>) -> Written {
    let about = description(&directive.description);
    let name = name(&directive.name)?;
    let arguments = arguments(&directive.args)?;
    let repeatable = match directive.is_repeatable {
        Some(true) => " repeatable",
        _ => "",
    };
    let locations = list(&directive.locations, [" ", " | ", ""], location)?;
    Ok(format!(
        "\n{about}directive @{name}{arguments}{repeatable} on{locations}\n"
    ))
}

fn location(text: &Text<'_>) -> Written {
    name(text).map(str::to_owned)
}

fn named_type(ty: &Type<'_>) -> Written {
    let (keyword, rest) = match ty.kind {
        Kind::Scalar => ("scalar", specified_by(ty)),
        Kind::Object => ("type", fields(ty)?),
        Kind::Interface => ("interface", fields(ty)?),
        Kind::Union => ("union", union_members(ty)?),
        Kind::Enum => ("enum", block(ty.enum_values.iter().flatten(), enum_value)?),
        Kind::InputObject => ("input", input_fields(ty)?),
        Kind::List | Kind::NonNull => return Err("the kind is that of a wrapper".to_owned()),
    };
    let about = description(&ty.description);
    Ok(format!("\n{about}{keyword} {}{rest}\n", name(&ty.name)?))
}

fn specified_by(scalar: &Type<'_>) -> String {
    match &scalar.specified_by_url {
        Some(url) => format!(" @specifiedBy(url: {})", Quoted(url)),
        None => String::new(),
    }
}

fn union_members(union: &Type<'_>) -> Written {
    let members = union.possible_types.iter().flatten();
    list(members, [" = ", " | ", ""], reference)
}

fn input_fields(input: &Type<'_>) -> Written {
    let one_of = match input.is_one_of {
        Some(true) => " @oneOf",
        _ => "",
    };
    let fields = block(input.input_fields.iter().flatten(), input_value)?;
    Ok(one_of.to_owned() + &fields)
}

fn fields(ty: &Type<'_>) -> Written {
    let interfaces = list(
        ty.interfaces.iter().flatten(),
        [" implements ", " & ", ""],
        reference,
    )?;
    let fields = block(ty.fields.iter().flatten(), field)?;
    Ok(interfaces + &fields)
}

fn field(field: &Field<'_>) -> Written {
    let about = description(&field.description);
    let name = name(&field.name)?;
    let arguments = arguments(&field.args)?;
    let ty = reference(&field.ty)?;
    let deprecated = deprecated(field.is_deprecated, &field.deprecation_reason);
    Ok(format!("{about}{name}{arguments}: {ty}{deprecated}"))
}

fn enum_value(value: &EnumValue<'_>) -> Written {
    let about = description(&value.description);
    let deprecated = deprecated(value.is_deprecated, &value.deprecation_reason);
    Ok(format!("{about}{}{deprecated}", name(&value.name)?))
}

fn arguments(arguments: &Option<Vec<InputValue<'_>>>) -> Written {
    list(arguments.iter().flatten(), ["(", ", ", ")"], input_value)
}

fn input_value(input: &InputValue<'_>) -> Written {
    let default = match &input.default_value {
        Some(text) => default_value(text)?,
        None => String::new(),
    };
    let about = description(&input.description);
    let name = name(&input.name)?;
    let ty = reference(&input.ty)?;
    let deprecated = deprecated(input.is_deprecated, &input.deprecation_reason);
    Ok(format!("{about}{name}: {ty}{default}{deprecated}"))
}

/// The text must be one value and nothing else.
fn default_value(text: &str) -> Written {
    const OPENING: &str = "input A { a: A = ";
    let document = Document::parse_schema(Source::new("", format!("{OPENING}{}\n}}", text.trim())));
    if let Some(Definition::Type(input)) = document.definitions().next()
        && let Some(field) = input.input_fields().next()
        && let Some(value) = field.default_value()
        && value.span().range().end == OPENING.len() + text.trim().len()
    {
        return Ok(format!(" = {value}"));
    }
    Err(format!(
        "the default {} is not a GraphQL value",
        Quoted(text)
    ))
}

/// Recursion is bounded by the JSON parser's limit on nesting.
fn reference(ty: &TypeRef<'_>) -> Written {
    match (ty.kind, &ty.of_type, &ty.name) {
        (Some(Kind::List), Some(item), _) => Ok(format!("[{}]", reference(item)?)),
        (Some(Kind::NonNull), Some(inner), _) => Ok(format!("{}!", reference(inner)?)),
        (Some(Kind::List | Kind::NonNull), None, _) => {
            Err("a type is cut off: ask for more levels of `ofType`".to_owned())
        }
        (_, _, Some(text)) => name(text).map(str::to_owned),
        _ => Err("a type has no name".to_owned()),
    }
}

fn name(text: &str) -> Result<&str, String> {
    if tagcut_syntax::is_name(text) {
        Ok(text)
    } else {
        Err(format!("{} is not a GraphQL name", Quoted(text)))
    }
}

fn description(text: &Option<Text<'_>>) -> String {
    match text {
        Some(text) => format!("{} ", Quoted(text)),
        None => String::new(),
    }
}

fn deprecated(is_deprecated: Option<bool>, reason: &Option<Text<'_>>) -> String {
    match reason.as_deref() {
        _ if !is_deprecated.unwrap_or(reason.is_some()) => String::new(),
        None | Some(DEFAULT_REASON) => " @deprecated".to_owned(),
        Some(reason) => format!(" @deprecated(reason: {})", Quoted(reason)),
    }
}

fn block<T>(items: impl IntoIterator<Item = T>, write: impl Fn(T) -> Written) -> Written {
    list(items, [" {\n  ", "\n  ", "\n}"], write)
}

/// Nothing at all if there are no items.
fn list<T>(
    items: impl IntoIterator<Item = T>,
    [opening, separator, closing]: [&str; 3],
    write: impl Fn(T) -> Written,
) -> Written {
    let items = items
        .into_iter()
        .map(write)
        .collect::<Result<Vec<_>, _>>()?;
    if items.is_empty() {
        return Ok(String::new());
    }
    Ok(format!("{opening}{}{closing}", items.join(separator)))
}
