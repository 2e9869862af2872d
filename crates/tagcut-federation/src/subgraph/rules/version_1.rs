//! Upgrading imports the directives of Federation 2.4 into a subgraph of Federation 1, so what it
//! defines or links under their names must agree with them.

use tagcut_diagnostics::{Diagnostic, Source};
use tagcut_schema::{Directive, Element, Origin};
use tagcut_syntax::Document;
use tagcut_syntax::ast::Definition;
use tagcut_validator::codes::UNKNOWN_DIRECTIVE;

use super::definitions::{check_directive, check_type};
use crate::codes::INVALID_LINK_DIRECTIVE_USAGE;
use crate::link::{Link, Spec};
use crate::specification::{self, Entry, IN_VERSION_1};
use crate::subgraph::model::Subgraph;

/// The minor version of Federation 2 that subgraphs are upgraded to.
const UPGRADED_TO: u32 = 4;

pub(in crate::subgraph) fn check_before_upgrade(
    subgraph: &Subgraph<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let links = &subgraph.federation.links;
    // Such a subgraph follows another specification, and is only read as one of Federation 1.
    if links.to(Spec::CompositeSchemas).is_some() {
        return;
    }
    // Apollo reads the links of such a subgraph only if it links the link specification too.
    let are_links_read = links.to(Spec::Link).is_some_and(|link| !link.is_implied());
    for entry in specification::entries(UPGRADED_TO) {
        let Some(name) = entry.name.strip_prefix('@') else {
            continue;
        };
        match links.source_of_directive(name) {
            Some((link, _)) if are_links_read && link.spec != Spec::GrafbaseTag => {
                diagnostics.push(takes_a_name(link, entry));
            }
            _ => {
                let own = subgraph.schema.directive_named(name);
                diagnostics.extend(own.and_then(|own| compare(own, entry)));
            }
        }
    }
    if !are_links_read {
        check_uses(subgraph, diagnostics);
        diagnostics.extend(compare_purpose(subgraph));
    }
}

/// Upgrading links the link specification too, with its enum, unless the subgraph defines `@link`.
fn compare_purpose(subgraph: &Subgraph<'_>) -> Option<Diagnostic> {
    let own = subgraph.schema.type_named("link__Purpose")?;
    let link = subgraph.schema.directive_named("link")?;
    if own.origin() != Origin::Schema || link.origin() == Origin::Schema {
        return None;
    }
    let text = "enum link__Purpose { SECURITY EXECUTION }";
    let specification = Document::parse_schema(Source::new("", text));
    match specification.definitions().next()? {
        Definition::Type(expected) => check_type(own, expected),
        _ => None,
    }
}

/// What Federation 1 has itself was compared when the subgraph was loaded.
fn compare(own: Directive<'_>, entry: &Entry) -> Option<Diagnostic> {
    if own.origin() != Origin::Schema || IN_VERSION_1.contains(&entry.name) {
        return None;
    }
    let text = format!("directive {}{}", entry.name, entry.signature);
    let specification = Document::parse_schema(Source::new("", text));
    match specification.definitions().next()? {
        Definition::Directive(expected) => check_directive(own, expected),
        _ => None,
    }
}

fn takes_a_name(link: &Link, entry: &Entry) -> Diagnostic {
    let name = entry.name;
    let message =
        format!("this link takes the name `{name}`, which composition gives to federation's");
    Diagnostic::new(&INVALID_LINK_DIRECTIVE_USAGE, message)
        .at(link.url_location.clone(), "")
        .with_help(how_to_import(name))
}

/// Reports the first use of each directive that only a link defines.
fn check_uses(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let links = &subgraph.federation.links;
    for directive in subgraph.schema.directives() {
        let Some((link, original)) = links.source_of_directive(directive.name()) else {
            continue;
        };
        let is_apollos = matches!(
            link.spec,
            Spec::Tag | Spec::Inaccessible | Spec::AccessControl
        );
        if !is_apollos || directive.origin() == Origin::Schema || directive.name() == "tag" {
            continue;
        }
        let elements = subgraph.schema.elements();
        let mut uses = elements.flat_map(Element::applied_directives);
        if let Some(first) = uses.find(|applied| applied.definition() == Some(directive)) {
            let message =
                format!("a subgraph of Federation 1 does not get `{directive}` from a link");
            let diagnostic = Diagnostic::new(&UNKNOWN_DIRECTIVE, message)
                .at(first.location(), "")
                .with_related(link.url_location.clone(), "Apollo's composers ignore this");
            diagnostics.push(diagnostic.with_help(how_to_import(&format!("@{original}"))));
        }
    }
}

fn how_to_import(name: &str) -> String {
    let minor = specification::since(name).unwrap_or(0).max(3);
    format!(
        "link federation instead: `@link(url: \"https://specs.apollo.dev/federation/v2.{minor}\", \
         import: [\"{name}\"])`"
    )
}
