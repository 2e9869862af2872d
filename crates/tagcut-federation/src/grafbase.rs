//! Supergraphs from Grafbase's composer, which links and defines little of what it uses.

use rustc_hash::FxHashSet;
use tagcut_diagnostics::Location;
use tagcut_schema::{AppliedDirective, Element, ElementId, ElementKind, Schema};
use tagcut_syntax::Document;
use tagcut_syntax::ast::{Definition, Directive, StringValue, Value, ValueKind};

use crate::link::{Links, Spec, Url, Version};
use crate::{Federation, Role};

const EXTENSION_DIRECTIVE: &str = "extension__directive";
const INTERNAL: &str = "composite__internal";
const NAMESPACES: [&str; 3] = ["join__", "extension__", "composite__"];
/// Federation's directives that the composer copies without a definition. None of them hides
/// anything.
const COPIED: [&str; 6] = [
    "authenticated",
    "authorized",
    "requiresScopes",
    "policy",
    "cost",
    "listSize",
];

/// The types that its definitions name and it may leave out.
pub(crate) const SUPPLIED_TYPES: &str =
    "scalar join__Graph\nscalar join__FieldSet\nscalar composite__FieldSelectionMap\n";

/// Whether the documents are such a supergraph. If so, its namespaces are added to the links.
pub(crate) fn detect(documents: &[&Document], links: &mut Links) -> bool {
    let Some(evidence) = evidence(documents, links) else {
        return false;
    };
    if links.to(Spec::Join).is_none() {
        links.imply(
            Spec::Join,
            "join",
            Version { major: 0, minor: 3 },
            evidence.clone(),
        );
    }
    for namespace in ["extension", "composite"] {
        links.imply(Spec::Other, namespace, Version::default(), evidence.clone());
    }
    true
}

/// Something in a supergraph that Apollo's composer would not have written.
fn evidence(documents: &[&Document], links: &Links) -> Option<Location> {
    let join = links.to(Spec::Join);
    if join.is_none() && links.to(Spec::Federation).is_some() {
        return None;
    }
    let mut defines_link = false;
    for definition in documents.iter().flat_map(|document| document.definitions()) {
        match definition {
            Definition::Type(ty) => {
                let is_telltale = match ty.name().text() {
                    "join__Graph" => join.is_none(),
                    name => name == "extension__Link",
                };
                if is_telltale {
                    return Some(ty.name().location());
                }
            }
            Definition::Directive(directive) => {
                let is_telltale = match directive.name().text() {
                    "join__graph" => join.is_none(),
                    "join__type" => join.is_none() || !directive.is_repeatable(),
                    name => join.is_some() && name.starts_with("composite__"),
                };
                if is_telltale {
                    return Some(directive.name().location());
                }
                defines_link |= directive.name().text() == links.directive;
            }
            _ => {}
        }
    }
    // Apollo's composer always defines the directive that it links with.
    if defines_link {
        return None;
    }
    join.map(|link| link.url_location.clone())
}

pub(crate) fn is_machinery(directive: &str) -> bool {
    NAMESPACES
        .iter()
        .any(|namespace| directive.starts_with(namespace))
}

pub(crate) fn needs_no_definition(directive: &str) -> bool {
    is_machinery(directive) || COPIED.contains(&directive)
}

/// The name in `@extension__directive(…, arguments: {name: "…"})`.
pub(crate) fn wrapped_tag_name(wrapper: Directive<'_>) -> Option<StringValue<'_>> {
    if wrapper
        .argument("name")?
        .as_string()?
        .value()
        .trim_start_matches('@')
        != "tag"
    {
        return None;
    }
    match wrapper.argument("arguments")?.kind() {
        ValueKind::Object(arguments) => arguments.value_of("name")?.as_string(),
        _ => None,
    }
}

impl Federation {
    /// Whether the role of a directive differs from use to use, and is told by
    /// [`role_of_use`](Self::role_of_use).
    #[doc(hidden)]
    pub fn is_wrapper(directive: &str) -> bool {
        directive == EXTENSION_DIRECTIVE
    }

    /// The role of one `@extension__directive`.
    #[doc(hidden)]
    pub fn role_of_use(schema: &Schema, applied: AppliedDirective<'_>) -> Role {
        let name = applied
            .argument("name")
            .and_then(Value::as_string)
            .map(StringValue::value);
        let is_tag = name.as_deref().map(|name| name.trim_start_matches('@')) == Some("tag");
        let url = extension_url(schema, applied).map(StringValue::value);
        let extension = url
            .as_deref()
            .map(Url::parse)
            .filter(|url| url.spec == Spec::GrafbaseTag);
        let is_supported = |url: &Url<'_>| {
            url.spec
                .supported()
                .is_some_and(|versions| url.version <= *versions.end())
        };
        match extension {
            // The extension has no other directive, whatever a subgraph called it.
            Some(url) if is_supported(&url) => Role::Tag,
            Some(_) => Role::LookAlike,
            None if is_tag => Role::LookAlike,
            None => Role::Other,
        }
    }

    /// The types and fields that every subgraph which has them marks `@composite__internal`.
    #[doc(hidden)]
    pub fn internal_elements(schema: &Schema) -> Vec<ElementId> {
        let is_used = |(document, _): (&Document, _)| {
            memchr::memmem::find(document.source().text().as_bytes(), INTERNAL.as_bytes()).is_some()
        };
        if !schema.documents().any(is_used) {
            return Vec::new();
        }
        let candidates = schema
            .elements()
            .filter(|it| matches!(it.kind(), ElementKind::Type | ElementKind::Field));
        candidates
            .filter(|&element| mark_of_internal(element).is_some())
            .map(Element::id)
            .collect()
    }

    /// A mark that makes an element one of the [`internal_elements`](Self::internal_elements).
    #[doc(hidden)]
    pub fn internal_mark(element: Element<'_>) -> Option<AppliedDirective<'_>> {
        mark_of_internal(element)
    }
}

fn extension_url<'a>(schema: &'a Schema, applied: AppliedDirective<'_>) -> Option<StringValue<'a>> {
    let extension = schema
        .type_named("extension__Link")?
        .member(applied.argument("extension")?.text())?;
    extension
        .applied_directive("extension__link")?
        .argument("url")?
        .as_string()
}

fn mark_of_internal(element: Element<'_>) -> Option<AppliedDirective<'_>> {
    // A subgraph that marks a type marks its fields there too.
    let on_type = element
        .parent()
        .into_iter()
        .flat_map(|ty| uses(ty, INTERNAL));
    let marks = uses(element, INTERNAL).chain(on_type);
    let first = marks.clone().next()?;
    let marked: FxHashSet<_> = marks.map(graph_of).collect();
    let resolves = |join: &AppliedDirective<'_>| {
        join.argument("external")
            .is_none_or(|it| it.text() != "true")
    };
    let mut graphs: Vec<_> = uses(element, "join__field")
        .filter(resolves)
        .filter_map(graph_of)
        .collect();
    // Without a `@join__field`, it is in every subgraph that has its type.
    if graphs.is_empty() {
        graphs.extend(uses(element.definition(), "join__type").filter_map(graph_of));
    }
    // A mark without a graph holds for all of them.
    let is_marked_everywhere =
        marked.contains(&None) || graphs.iter().all(|&graph| marked.contains(&Some(graph)));
    is_marked_everywhere.then_some(first)
}

fn uses<'a>(
    element: Element<'a>,
    name: &'static str,
) -> impl Iterator<Item = AppliedDirective<'a>> + Clone {
    element
        .applied_directives()
        .filter(move |applied| applied.name() == name)
}

fn graph_of(applied: AppliedDirective<'_>) -> Option<&str> {
    applied.argument("graph").map(Value::text)
}
