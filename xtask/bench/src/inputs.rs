//! Makes the inputs from a plain schema, the same every time.

use tagcut::schema::{Element, ElementKind, OperationKind, Origin, TypeKind};
use tagcut::{Loader, Source, Span};
use tagcut_syntax::Edits;

use crate::Outcome;

const ROOTS: &str = "ROOTS";
const HEADER: &str = "schema
  @link(url: \"https://specs.apollo.dev/link/v1.0\")
  @link(url: \"https://specs.apollo.dev/join/v0.3\", for: EXECUTION)
  @link(url: \"https://specs.apollo.dev/tag/v0.3\")
{ ROOTS }

directive @link(url: String, as: String, for: link__Purpose, import: [link__Import]) repeatable \
    on SCHEMA
directive @join__graph(name: String!, url: String!) on ENUM_VALUE
directive @join__type(graph: join__Graph!, key: join__FieldSet, extension: Boolean! = false, \
    resolvable: Boolean! = true,
  isInterfaceObject: Boolean! = false) repeatable on OBJECT | INTERFACE | UNION | ENUM | \
      INPUT_OBJECT | SCALAR
directive @tag(name: String!) repeatable on FIELD_DEFINITION | OBJECT | INTERFACE | UNION | \
    ARGUMENT_DEFINITION
  | SCALAR | ENUM | ENUM_VALUE | INPUT_OBJECT | INPUT_FIELD_DEFINITION | SCHEMA
scalar link__Import
scalar join__FieldSet
enum link__Purpose { SECURITY EXECUTION }
enum join__Graph { MAIN @join__graph(name: \"main\", url: \"http://localhost:4001\") }

";

/// The schema as the supergraph of one subgraph. Every type is `public`, every 25th is `beta`, and
/// every 20th of the fields that can go without a conflict is `internal`.
pub(crate) fn tagged_supergraph(plain: &Source) -> Outcome<String> {
    let schema = Loader::new().source(plain.clone()).load()?;
    let mut edits = Edits::new();
    // Composition drops the directives that clients cannot use.
    for directive in schema
        .directives()
        .filter(|it| it.origin() == Origin::Schema && !it.locations().any(|at| at.is_executable()))
    {
        edits.replace(directive.span(), "");
        let uses = schema
            .elements()
            .flat_map(|element| element.applied_directives());
        for it in uses.filter(|applied| applied.definition() == Some(directive)) {
            edits.replace(it.syntax().span(), "");
        }
    }
    let mut candidates = 0;
    for (number, ty) in schema
        .types()
        .filter(|ty| ty.origin() == Origin::Schema)
        .enumerate()
    {
        let is_beta = number % 25 == 0
            && OperationKind::ALL
                .iter()
                .all(|&kind| schema.root(kind) != Some(ty));
        let after_header = ty
            .syntax()
            .interfaces()
            .last()
            .unwrap_or(ty.syntax().name())
            .span()
            .end();
        edits.insert(
            after_header,
            r#" @join__type(graph: MAIN) @tag(name: "public")"#,
        );
        edits.insert(
            after_header,
            if is_beta {
                r#" @tag(name: "beta")"#
            } else {
                ""
            },
        );
        for field in ty.fields() {
            let mut implemented = ty
                .interfaces()
                .filter_map(|interface| interface.member(field.name()))
                .peekable();
            let is_free = ty.kind() == TypeKind::Object
                && implemented.peek().is_none()
                && ty.members().next() != Some(*field);
            candidates += usize::from(is_free);
            if is_free && candidates % 20 == 0 {
                edits.insert(field.span().end(), r#" @tag(name: "internal")"#);
            }
            // Apollo refuses a deprecated field whose interface's field is not.
            if let Some(deprecated) = field
                .applied_directive("deprecated")
                .filter(|_| implemented.any(|it| !it.is_deprecated()))
            {
                edits.replace(deprecated.syntax().span(), "");
            }
        }
    }
    let roots = OperationKind::ALL
        .iter()
        .filter_map(|&kind| Some(format!("{kind}: {}", schema.root(kind)?)));
    for definition in schema.schema_definitions() {
        edits.replace(definition.span(), "");
    }
    Ok(HEADER.replace(ROOTS, &roots.collect::<Vec<_>>().join(" "))
        + &edits.apply(plain).ok_or("edits overlap")?)
}

/// The supergraph with its types repeated under other names, and each copy's roots reached from the
/// query root.
pub(crate) fn repeated(supergraph: &Source, times: usize) -> Outcome<String> {
    let schema = Loader::new().source(supergraph.clone()).load()?;
    let is_copied = |ty: Element<'_>| {
        ty.kind() == ElementKind::Type && ty.origin() == Origin::Schema && !ty.name().contains("__")
    };
    let mut names: Vec<Span> = Vec::new();
    let mut dropped: Vec<Span> = schema
        .schema_definitions()
        .map(|definition| definition.span())
        .collect();
    for element in schema
        .elements()
        .filter(|element| element.origin() == Origin::Schema)
    {
        if !is_copied(element.definition()) {
            dropped.extend(element.parent().is_none().then(|| element.span()));
        } else if let Some(ty) = element.as_type() {
            names.extend(ty.mentions().map(|mention| mention.location().span()));
            names.extend(
                ty.extensions()
                    .chain([ty.syntax()])
                    .map(|part| part.name().span()),
            );
        } else if element.named_type().is_some_and(|ty| is_copied(*ty)) {
            names.extend(element.type_syntax().map(|ty| ty.name().span()));
        }
    }
    let query = schema
        .root(OperationKind::Query)
        .ok_or("the supergraph has no query root")?;
    let mut text = supergraph.text().to_owned();
    for copy in 1..times {
        let mut edits = Edits::new();
        for name in names.iter() {
            edits.insert(name.end(), format!("_{copy}"));
        }
        for &span in &dropped {
            edits.replace(span, "");
        }
        text += &edits.apply(supergraph).ok_or("edits overlap")?;
        for root in OperationKind::ALL
            .iter()
            .filter_map(|&kind| schema.root(kind))
        {
            text += &format!("\nextend type {query} {{ to{root}{copy}: {root}_{copy} }}\n");
        }
    }
    Ok(text)
}
