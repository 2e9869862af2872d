//! What clients take out of a document before they send it.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use tagcut_diagnostics::Source;
use tagcut_syntax::Document;
use tagcut_syntax::ast::{self, Definition, Value, ValueKind};

use crate::document::ClientDocument;

const RELAY: &str = "DEPRECATED__relay_ignore_unused_variables_error alias appendEdge appendNode \
    argumentDefinitions arguments assignable catch connection dangerously_unaliased_fixme \
    deleteEdge deleteRecord exec_time_resolvers inline match module no_inline preloadable \
    prependEdge prependNode raw_response_type refetchable relay relay_test_operation required \
    stream_connection throwOnFieldError uncheckedArguments_DEPRECATED updatable waterfall";
const APOLLO_CLIENT: &str = "client connection export nonreactive rest unmask";
const APOLLO_MOBILE: &str = "apollo_client_ios_localCacheMutation catch catchByDefault \
    ignoreErrors import nonnull optional";
const URQL: &str = "optional populate required";
const HOUDINI: &str = "allLists append arguments blocking blocking_disable cache componentField \
    dedupe endpoint includeListID list listID load loading mask_disable mask_enable optimisticKey \
    paginate parentID plural prepend refetch refetchable required session when when_not with";

/// The fragments that Houdini makes for each `@list` have its name and one of these.
const LIST_ACTIONS: [&str; 5] = ["insert", "remove", "toggle", "update", "upsert"];

pub(crate) fn directive_names() -> impl Iterator<Item = &'static str> {
    [RELAY, APOLLO_CLIENT, APOLLO_MOBILE, URQL, HOUDINI]
        .into_iter()
        .flat_map(|names| names.split(' '))
}

/// Whether some client knows a directive. urql takes out all that start with `_`.
pub(crate) fn is_directive(name: &str) -> bool {
    name.starts_with('_') || directive_names().any(|known| known == name)
}

/// Whether a directive shows that a document is Relay's.
pub(crate) fn is_only_relays(name: &str) -> bool {
    let knows = |directives: &str| directives.split(' ').any(|known| known == name);
    let is_of_another = || {
        [APOLLO_CLIENT, APOLLO_MOBILE, URQL, HOUDINI]
            .into_iter()
            .any(knows)
    };
    // Servers have directives of these names too.
    let is_common = matches!(name, "alias" | "inline" | "match" | "module");
    name == "refetchable" || (knows(RELAY) && !is_common && !is_of_another())
}

/// The type in Houdini's `@User_delete`.
pub(crate) fn deleted_type(directive: &str) -> Option<&str> {
    directive.strip_suffix("_delete")
}

/// Whether all that is selected under a directive is resolved without the server.
pub(crate) fn keeps_its_selection(directive: &str) -> bool {
    matches!(directive, "client" | "rest")
}

/// The list that a fragment of Houdini's would act on.
pub(crate) fn list_of_fragment(name: &str) -> Option<&str> {
    let (list, action) = name.rsplit_once('_')?;
    LIST_ACTIONS.contains(&action).then_some(list)
}

/// Whether a directive on a spread gives the fragment its arguments.
pub(crate) fn passes_arguments(directive: &str) -> bool {
    matches!(directive, "arguments" | "with")
}

/// An argument that a fragment declares, as in `size: {type: "Int", defaultValue: 1}`.
#[derive(Clone, Copy)]
pub(crate) struct Parameter<'a> {
    pub name: ast::Name<'a>,
    pub ty: Option<Value<'a>>,
    pub default: Option<Value<'a>>,
    pub has_provider: bool,
}

/// Relay declares them with `@argumentDefinitions`, and Houdini with `@arguments`.
pub(crate) fn declares_arguments(directive: &str) -> bool {
    matches!(directive, "argumentDefinitions" | "arguments")
}

pub(crate) fn parameters<'a>(
    declaration: ast::Directive<'a>,
) -> impl Iterator<Item = Parameter<'a>> {
    declaration.arguments().map(|argument| {
        let entry = |name| match argument.value().kind() {
            ValueKind::Object(entries) => entries.value_of(name),
            _ => None,
        };
        Parameter {
            name: argument.name(),
            ty: entry("type"),
            default: entry("defaultValue").or_else(|| entry("default")),
            has_provider: entry("provider").is_some(),
        }
    })
}

/// Relay also takes a plain name without its quotes.
pub(crate) fn type_text(ty: Value<'_>) -> Cow<'_, str> {
    ty.as_string().map_or(ty.text().into(), |text| text.value())
}

pub(crate) fn parse_quoted_types(documents: &[ClientDocument]) -> FxHashMap<String, Document> {
    let mut parsed = FxHashMap::default();
    for definition in documents
        .iter()
        .flat_map(|document| document.syntax.definitions())
    {
        let Definition::Fragment(fragment) = definition else {
            continue;
        };
        let declarations = fragment
            .directives()
            .filter(|it| declares_arguments(it.name().text()));
        for parameter in declarations.flat_map(parameters) {
            if let Some(ty) = parameter.ty {
                parsed
                    .entry(type_text(ty).into_owned())
                    .or_insert_with_key(|text: &String| parse_as_variable(text));
            }
        }
    }
    parsed
}

fn parse_as_variable(ty: &str) -> Document {
    Document::parse_operations(Source::new("", format!("query($a: {ty}) {{ a }}")))
}

/// The type in a document of [`parse_quoted_types`], unless the text was none.
pub(crate) fn quoted_type(document: &Document) -> Option<ast::Type<'_>> {
    let Definition::Operation(operation) = document.definitions().next()? else {
        return None;
    };
    if !document.diagnostics().is_empty() {
        return None;
    }
    Some(operation.variables().next()?.ty())
}
