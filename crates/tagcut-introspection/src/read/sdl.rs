//! Writes the model as SDL. Every piece of text is quoted or checked, so none can add definitions of its own.

use tagcut_syntax::ast::Definition;
use tagcut_syntax::{Document, Quoted, Source};

use crate::model::{Directive, InputValue, Kind, Schema, Text, Type, TypeRef};

const BUILT_IN_SCALARS: [&str; 5] = ["Int", "Float", "String", "Boolean", "ID"];
const BUILT_IN_DIRECTIVES: [&str; 5] = ["skip", "include", "deprecated", "specifiedBy", "oneOf"];

/// The error says what is wrong.
type Written = Result<String, String>;

pub(super) fn write(schema: &Schema<'_>) -> Written {
    let roots = [
        ("query", &schema.query_type),
        ("mutation", &schema.mutation_type),
        ("subscription", &schema.subscription_type),
    ];
    let roots = roots
        .into_iter()
        .filter_map(|(keyword, root)| Some((keyword, root.as_ref()?)));
    let roots = block(roots, |(keyword, root)| {
        Ok(format!("{keyword}: {}", name(&root.name)?))
    })?;
    let mut sdl = if roots.is_empty() {
        roots
    } else {
        format!("{}schema{roots}\n", description(&schema.description))
    };
    for own in schema
        .directives
        .iter()
        .flatten()
        .filter(|it| !BUILT_IN_DIRECTIVES.contains(&&*it.name))
    {
        sdl += &directive(own)
            .map_err(|fault| format!("in the directive {}, {fault}", Quoted(&own.name)))?;
    }
    for own in schema
        .types
        .iter()
        .filter(|it| !it.name.starts_with("__") && !BUILT_IN_SCALARS.contains(&&*it.name))
    {
        sdl += &named_type(own)
            .map_err(|fault| format!("in the type {}, {fault}", Quoted(&own.name)))?;
    }
    Ok(sdl)
}

fn directive(directive: &Directive<'_>) -> Written {
    Ok(format!(
        "\n{}directive @{}{}{}{}\n",
        description(&directive.description),
        name(&directive.name)?,
        arguments(&directive.args)?,
        if directive.is_repeatable == Some(true) {
            " repeatable on"
        } else {
            " on"
        },
        list(&directive.locations, [" ", " | ", ""], |location| name(
            location
        )
        .map(str::to_owned))?,
    ))
}

fn named_type(ty: &Type<'_>) -> Written {
    let (keyword, rest) = match ty.kind {
        Kind::Scalar => {
            let url = ty
                .specified_by_url
                .as_ref()
                .map(|url| format!(" @specifiedBy(url: {})", Quoted(url)));
            ("scalar", url.unwrap_or_default())
        }
        Kind::Object => ("type", fields(ty)?),
        Kind::Interface => ("interface", fields(ty)?),
        Kind::Union => (
            "union",
            list(
                ty.possible_types.iter().flatten(),
                [" = ", " | ", ""],
                reference,
            )?,
        ),
        Kind::Enum => ("enum", enum_values(ty)?),
        Kind::InputObject => {
            let one_of = if ty.is_one_of == Some(true) {
                " @oneOf"
            } else {
                ""
            };
            (
                "input",
                one_of.to_owned() + &block(ty.input_fields.iter().flatten(), input_value)?,
            )
        }
        Kind::List | Kind::NonNull => return Err("the kind is that of a wrapper".to_owned()),
    };
    Ok(format!(
        "\n{}{keyword} {}{rest}\n",
        description(&ty.description),
        name(&ty.name)?
    ))
}

fn fields(ty: &Type<'_>) -> Written {
    let interfaces = list(
        ty.interfaces.iter().flatten(),
        [" implements ", " & ", ""],
        reference,
    )?;
    let fields = block(ty.fields.iter().flatten(), |field| {
        let (about, deprecated) = (
            description(&field.description),
            deprecated(field.is_deprecated, &field.deprecation_reason),
        );
        Ok(format!(
            "{about}{}{}: {}{deprecated}",
            name(&field.name)?,
            arguments(&field.args)?,
            reference(&field.ty)?
        ))
    })?;
    Ok(interfaces + &fields)
}

fn enum_values(ty: &Type<'_>) -> Written {
    block(ty.enum_values.iter().flatten(), |value| {
        let deprecated = deprecated(value.is_deprecated, &value.deprecation_reason);
        Ok(format!(
            "{}{}{deprecated}",
            description(&value.description),
            name(&value.name)?
        ))
    })
}

fn arguments(arguments: &Option<Vec<InputValue<'_>>>) -> Written {
    list(arguments.iter().flatten(), ["(", ", ", ")"], input_value)
}

fn input_value(input: &InputValue<'_>) -> Written {
    let default = input
        .default_value
        .as_deref()
        .map(default_value)
        .transpose()?
        .unwrap_or_default();
    let (about, deprecated) = (
        description(&input.description),
        deprecated(input.is_deprecated, &input.deprecation_reason),
    );
    Ok(format!(
        "{about}{}: {}{default}{deprecated}",
        name(&input.name)?,
        reference(&input.ty)?
    ))
}

/// The text must be one value and nothing else.
fn default_value(text: &str) -> Written {
    const OPENING: &str = "input A { a: A = ";
    let document = Document::parse_schema(Source::new("", format!("{OPENING}{}\n}}", text.trim())));
    let value = match document.definitions().next() {
        Some(Definition::Type(input)) => input
            .input_fields()
            .next()
            .and_then(|field| field.default_value()),
        _ => None,
    };
    let whole = value.filter(|value| value.span().range().end == OPENING.len() + text.trim().len());
    whole
        .map(|value| format!(" = {value}"))
        .ok_or_else(|| format!("the default {} is not a GraphQL value", Quoted(text)))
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
    text.as_ref()
        .map(|text| format!("{} ", Quoted(text)))
        .unwrap_or_default()
}

fn deprecated(is_deprecated: Option<bool>, reason: &Option<Text<'_>>) -> String {
    match reason.as_deref() {
        _ if !is_deprecated.unwrap_or(reason.is_some()) => String::new(),
        None | Some(crate::write::DEFAULT_REASON) => " @deprecated".to_owned(),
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
    Ok(if items.is_empty() {
        String::new()
    } else {
        format!("{opening}{}{closing}", items.join(separator))
    })
}
