//! The links of a supergraph, and the definitions of the specifications that they name.

use std::fmt::Write;

use tagcut_schema::AppliedDirective;
use tagcut_syntax::Quoted;

use super::join_definitions::write_join_definitions;
use super::prefixes::{Claim, aliases};
use crate::directives::{Composed, Kind, Names};
use crate::model::Merged;

const APOLLO: &str = "https://specs.apollo.dev";
const ELEMENTS: &str = "FIELD_DEFINITION | OBJECT | INTERFACE | UNION | ARGUMENT_DEFINITION | \
    SCALAR | ENUM | ENUM_VALUE | INPUT_OBJECT | INPUT_FIELD_DEFINITION";
const GUARDED: &str = "FIELD_DEFINITION | OBJECT | INTERFACE | SCALAR | ENUM";

/// The link specification's definitions, whose descriptions are part of it.
const LINK: &str = concat!(
    "directive @link(url: String, as: String, for: link__Purpose, import: [link__Import]) ",
    r#"repeatable on SCHEMA

scalar link__Import

enum link__Purpose {
  """
  `SECURITY` features provide metadata necessary to securely resolve fields.
  """
  SECURITY

  """
  `EXECUTION` features provide metadata necessary for operation execution.
  """
  EXECUTION
}
"#
);

/// A specification that is linked if a subgraph uses one of its directives.
struct Specification {
    name: &'static str,
    version: &'static str,
    purpose: Option<&'static str>,
    /// Each with its name in the specification.
    directives: &'static [(Kind, &'static str)],
    /// What it defines besides.
    rest: &'static str,
}

const fn for_security(
    name: &'static str,
    version: &'static str,
    directives: &'static [(Kind, &'static str)],
    rest: &'static str,
) -> Specification {
    Specification {
        name,
        version,
        purpose: Some("SECURITY"),
        directives,
        rest,
    }
}

const SPECIFICATIONS: [Specification; 8] = [
    Specification {
        name: "tag",
        version: "0.3",
        purpose: None,
        directives: &[(Kind::Tag, "tag")],
        rest: "",
    },
    for_security(
        "inaccessible",
        "0.2",
        &[(Kind::Inaccessible, "inaccessible")],
        "",
    ),
    for_security(
        "authenticated",
        "0.1",
        &[(Kind::Authenticated, "authenticated")],
        "",
    ),
    for_security(
        "requiresScopes",
        "0.1",
        &[(Kind::RequiresScopes, "requiresScopes")],
        "scalar requiresScopes__Scope",
    ),
    for_security(
        "policy",
        "0.1",
        &[(Kind::Policy, "policy")],
        "scalar policy__Policy",
    ),
    for_security(
        "context",
        "0.1",
        &[(Kind::Context, "context")],
        "directive @context__fromContext(field: context__ContextFieldValue) on \
         ARGUMENT_DEFINITION\n\nscalar context__ContextFieldValue",
    ),
    Specification {
        name: "cost",
        version: "0.1",
        purpose: None,
        directives: &[(Kind::Cost, "cost"), (Kind::ListSize, "listSize")],
        rest: "",
    },
    Specification {
        name: "cacheTag",
        version: "0.1",
        purpose: Some("EXECUTION"),
        directives: &[(Kind::CacheTag, "cacheTag")],
        rest: "",
    },
];

/// `None` for a directive that the supergraph has only inside `@join__directive`.
fn signature(kind: Kind) -> Option<String> {
    Some(match kind {
        Kind::Tag => format!("(name: String!) repeatable on {ELEMENTS} | SCHEMA"),
        Kind::Inaccessible => format!(" on {ELEMENTS}"),
        Kind::Authenticated => format!(" on {GUARDED}"),
        Kind::RequiresScopes => format!("(scopes: [[requiresScopes__Scope!]!]!) on {GUARDED}"),
        Kind::Policy => format!("(policies: [[policy__Policy!]!]!) on {GUARDED}"),
        Kind::Context => "(name: String!) repeatable on INTERFACE | OBJECT | UNION".to_owned(),
        Kind::Cost => "(weight: Int!) on ARGUMENT_DEFINITION | ENUM | FIELD_DEFINITION | \
                       INPUT_FIELD_DEFINITION | OBJECT | SCALAR"
            .to_owned(),
        Kind::ListSize => "(assumedSize: Int, slicingArguments: [String!], \
                           sizedFields: [String!], requireOneSlicingArgument: Boolean = true) \
                           on FIELD_DEFINITION"
            .to_owned(),
        _ => return None,
    })
}

/// The minor version of the join specification: the lowest that the subgraphs' versions of
/// federation need.
fn join_version(merged: &Merged<'_>) -> u32 {
    let services = merged.services.iter();
    let latest = services.filter_map(|service| service.minor_version()).max();
    // The specification of costs can be linked by itself, and came with version 5.
    let services = merged
        .services
        .iter()
        .filter(|it| it.minor_version().is_some());
    let mut links = services.flat_map(|service| service.federation.linked_specifications());
    let has_costs = links.any(|link| link.identity.strip_prefix(APOLLO) == Some("/cost"))
        || [Kind::Cost, Kind::ListSize]
            .iter()
            .any(|&it| merged.names.of(it).is_some());
    match latest {
        _ if has_costs => 5,
        None | Some(0..=6) => 3,
        Some(7) => 4,
        Some(_) => 5,
    }
}

impl Specification {
    fn is_linked(&self, names: &Names<'_>) -> bool {
        self.directives
            .iter()
            .any(|&(kind, _)| names.of(kind).is_some())
    }

    /// The name that a link with a prefix gives to a directive that it does not import.
    fn unimported(&self, prefix: &str, directive: &str) -> String {
        if directive == self.name {
            prefix.to_owned()
        } else {
            format!("{prefix}__{directive}")
        }
    }

    /// The items of its link's `import`: the directives whose names the link does not give by
    /// itself.
    fn imports(&self, prefix: &str, names: &Names<'_>) -> Vec<String> {
        let mut imports = Vec::new();
        for &(kind, original) in self.directives {
            if signature(kind).is_some()
                && let Some(local) = names.of(kind)
                && local != self.unimported(prefix, original)
            {
                imports.push(import(original, local));
            }
        }
        imports
    }
}

/// What a supergraph links besides the link and join specifications, each with its `as`.
struct Linked<'m, 'a> {
    apollos: Vec<(&'static Specification, Option<String>)>,
    /// The directives of one specification are together.
    composed: Vec<(Vec<&'m Composed<'a>>, Option<String>)>,
}

impl<'m, 'a> Linked<'m, 'a> {
    fn find(names: &'m Names<'a>) -> Self {
        let mut apollos = Vec::new();
        let mut claims = Vec::new();
        for specification in &SPECIFICATIONS {
            if specification.is_linked(names) {
                let directives = specification.directives.iter();
                apollos.push(specification);
                claims.push(Claim {
                    name: specification.name,
                    imported: directives.filter_map(|&(kind, _)| names.of(kind)).collect(),
                });
            }
        }
        let mut ranked: Vec<_> = names.composed.iter().collect();
        ranked.sort_by_key(|directive| directive.rank);
        let mut composed = Vec::<Vec<&Composed<'a>>>::new();
        for directive in ranked {
            let identity = directive.link.identity;
            match composed
                .iter_mut()
                .find(|it| it[0].link.identity == identity)
            {
                Some(together) => together.push(directive),
                None => composed.push(vec![directive]),
            }
        }
        for together in &composed {
            claims.push(Claim {
                name: together[0].link.identity.rsplit('/').next().unwrap_or(""),
                imported: together.iter().map(|directive| directive.name).collect(),
            });
        }
        let mut aliases = aliases(&claims).into_iter();
        Self {
            apollos: apollos.into_iter().zip(&mut aliases).collect(),
            composed: composed.into_iter().zip(aliases).collect(),
        }
    }
}

fn import(original: &str, local: &str) -> String {
    if original == local {
        format!("\"@{local}\"")
    } else {
        format!("{{name: \"@{original}\", as: \"@{local}\"}}")
    }
}

fn link(url: &str, alias: Option<&str>, purpose: Option<&str>, imports: &[String]) -> String {
    let mut text = format!("@link(url: {}", Quoted(url));
    if let Some(alias) = alias {
        text += &format!(", as: {}", Quoted(alias));
    }
    if let Some(purpose) = purpose {
        text += &format!(", for: {purpose}");
    }
    if !imports.is_empty() {
        text += &format!(", import: [{}]", imports.join(", "));
    }
    text + ")"
}

/// A `@link` of the supergraph.
pub(super) struct Link<'a> {
    pub text: String,
    /// The use of a directive that it is there for, which stands for it in diagnostics.
    pub first_use: Option<AppliedDirective<'a>>,
}

impl From<String> for Link<'_> {
    fn from(text: String) -> Self {
        Self {
            text,
            first_use: None,
        }
    }
}

pub(super) fn links<'a>(merged: &Merged<'a>) -> Vec<Link<'a>> {
    let names = &merged.names;
    let join = format!("{APOLLO}/join/v0.{}", join_version(merged));
    let mut links = vec![
        Link::from(link(&format!("{APOLLO}/link/v1.0"), None, None, &[])),
        Link::from(link(&join, None, Some("EXECUTION"), &[])),
    ];
    let mut linked = Linked::find(names);
    for (specification, alias) in linked.apollos {
        let url = format!("{APOLLO}/{}/v{}", specification.name, specification.version);
        let (kind, _) = specification.directives[0];
        let alias = alias.as_deref();
        let imports = specification.imports(alias.unwrap_or(specification.name), names);
        links.push(Link {
            text: link(&url, alias, specification.purpose, &imports),
            first_use: names.first_use(kind),
        });
    }
    linked
        .composed
        .sort_by_key(|(together, _)| together[0].link.identity);
    for (together, alias) in linked.composed {
        let imports: Vec<_> = together
            .iter()
            .map(|directive| import(directive.original, directive.name))
            .collect();
        let url = together[0].link.url;
        links.push(Link::from(link(url, alias.as_deref(), None, &imports)));
    }
    links
}

/// Writes the definitions of all that is linked, but for the composed directives.
pub(super) fn write_definitions(out: &mut String, merged: &Merged<'_>) {
    write_definition(out, LINK);
    write_join_definitions(out, join_version(merged));
    write_definition(out, &graph_enum(merged));
    for (specification, alias) in Linked::find(&merged.names).apollos {
        let prefix = alias.as_deref().unwrap_or(specification.name);
        let namespace = format!("{}__", specification.name);
        let renamed = |text: &str| text.replace(&namespace, &format!("{prefix}__"));
        for &(kind, original) in specification.directives {
            let Some(signature) = signature(kind) else {
                continue;
            };
            let name = match merged.names.of(kind) {
                Some(local) => local.to_owned(),
                None => specification.unimported(prefix, original),
            };
            write_definition(out, &format!("directive @{name}{}", renamed(&signature)));
        }
        if !specification.rest.is_empty() {
            write_definition(out, &renamed(specification.rest));
        }
    }
}

/// Each definition is preceded by an empty line.
pub(super) fn write_definition(out: &mut String, definition: &str) {
    // Writing to a `String` cannot fail.
    let _ = writeln!(out, "\n{}", definition.trim_end());
}

fn graph_enum(merged: &Merged<'_>) -> String {
    let mut text = "enum join__Graph {\n".to_owned();
    for service in merged.services {
        text += &format!(
            "  {} @join__graph(name: {}, url: {})\n",
            service.enum_value,
            service.quoted(),
            Quoted(service.url)
        );
    }
    text + "}"
}
