//! The definitions that a dialect knows without the schema giving them.

use std::fmt::Write;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;
use tagcut_diagnostics::internal::{Help, Setting};
use tagcut_schema::SchemaBuilder;
use tagcut_syntax::{Document, Source, is_name};

use crate::link::{Link, Spec};
use crate::specification::{self, Entry, IN_VERSION_1, INACCESSIBLE, LATEST_MINOR, TAG};
use crate::{Dialect, Federation, Role, grafbase};

/// What a subgraph's server adds to it. The real `_Entity` is a union, which a schema that prints
/// it defines.
const SERVICE_TYPES: &str = "scalar _Any\nscalar _Entity\ntype _Service { sdl: String }\n";

/// A directive, scalar or enum to supply.
struct Supplied {
    /// The schema's name for it, with the `@` of a directive.
    name: SmolStr,
    /// What follows the name. A scalar has nothing there.
    rest: String,
}

impl Supplied {
    fn new(name: impl Into<SmolStr>, rest: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            rest: rest.into(),
        }
    }

    fn keyword(&self) -> &'static str {
        if self.name.starts_with('@') {
            "directive"
        } else if self.rest.is_empty() {
            "scalar"
        } else {
            "enum"
        }
    }
}

impl Federation {
    /// Adds the definitions that the dialect knows. Call it last, so that all other definitions
    /// win.
    pub fn supply(&self, builder: SchemaBuilder) -> SchemaBuilder {
        let sdl = if self.is_from_grafbase {
            self.supplied_sdl() + grafbase::SUPPLIED_TYPES
        } else if self.dialect == Dialect::Supergraph {
            // A supergraph defines all that it uses, except perhaps a `@tag` that it does not link.
            let has_unlinked_tag =
                self.links.source_of_directive("tag").is_none() && self.role_of("tag") == Role::Tag;
            if !has_unlinked_tag {
                return builder;
            }
            format!("directive @tag{TAG}")
        } else {
            self.supplied_sdl()
        };
        let prelude = Document::parse_schema(Source::new("<supplied definitions>", sdl));
        builder
            .extensions_need_no_base(self.dialect == Dialect::Subgraph)
            .subgraph_roots(self.dialect == Dialect::Subgraph)
            .prelude(prelude)
    }

    /// The definitions of [`supply`](Self::supply), under the names that the schema has for them.
    pub(crate) fn supplied_sdl(&self) -> String {
        let mut sdl = String::new();
        if self.dialect == Dialect::Subgraph {
            sdl.push_str(SERVICE_TYPES);
        }
        let mut names = FxHashSet::default();
        for definition in &self.supplied_definitions() {
            let Supplied { name, rest } = definition;
            // Two links may bring the same name. The first counts.
            if names.insert(name) {
                // Writing to a `String` cannot fail.
                let _ = writeln!(sdl, "{} {name}{rest}", definition.keyword());
            }
        }
        sdl
    }

    fn supplied_definitions(&self) -> Vec<Supplied> {
        let is_subgraph = self.dialect == Dialect::Subgraph;
        let mut definitions = self.link_definitions();
        if is_subgraph {
            definitions.extend(self.entries().map(|entry| self.definition(entry)));
        }
        for link in self.links.iter() {
            if is_subgraph && link.spec == Spec::AccessControl {
                add_access_definitions(link, &mut definitions);
            }
            for name in visibility_directives(link.spec) {
                let local = link.local_name(name);
                // A specification's name may have a `-`, and then only what is imported can be
                // written.
                if is_name(&local[1..]) {
                    definitions.push(visibility_definition(local, name));
                }
            }
        }
        // Federation 1 has no `@inaccessible`, but one that a subgraph defines is honoured.
        if !is_subgraph {
            for (name, role) in [("@tag", Role::Tag), ("@inaccessible", Role::Inaccessible)] {
                if self.role_of(&name[1..]) == role {
                    definitions.push(visibility_definition(name.into(), name));
                }
            }
        }
        definitions
    }

    /// What the subgraph calls one of federation's definitions. A directive's names keep their `@`.
    pub(crate) fn local_name(&self, name: &str) -> SmolStr {
        match self.links.to(Spec::Federation) {
            Some(link) => link.local_name(name),
            None if name == "FieldSet" => "_FieldSet".into(),
            None => name.into(),
        }
    }

    /// The minor version of Federation 2 that the subgraph follows. An unknown one is read as the
    /// latest.
    pub(crate) fn minor_version(&self) -> Option<u32> {
        let version = self.links.to(Spec::Federation)?.version;
        if version.major != 2 {
            return Some(LATEST_MINOR);
        }
        Some(version.minor.min(LATEST_MINOR))
    }

    /// The definitions of the subgraph's version of federation.
    pub(crate) fn entries(&self) -> impl Iterator<Item = &'static Entry> {
        let minor = self.minor_version();
        specification::entries(minor.unwrap_or(0))
            .filter(move |entry| minor.is_some() || IN_VERSION_1.contains(&entry.name))
    }

    /// The help line for an undefined name that federation has. A directive's name starts with `@`.
    pub(crate) fn how_to_supply(&self, name: &str) -> Option<Help> {
        let directive = name.strip_prefix('@');
        let source = directive.and_then(|it| self.links.source_of_directive(it));
        if let Some((link, original)) = source {
            let imported = link.local_name(&format!("@{original}"));
            if imported != name {
                return Some(format!("it is imported as `{imported}`").into());
            }
        }
        // Outside a subgraph, a type with the name of one of federation's is a coincidence.
        if directive.is_none() && self.dialect != Dialect::Subgraph {
            return None;
        }
        let since = specification::since(name)?;
        let link = self.links.to(Spec::Federation);
        let fix = match (self.dialect, link, self.minor_version()) {
            (Dialect::Supergraph, ..) => format!("a supergraph must link and define `{name}`"),
            (Dialect::Plain, Some(_), _) => {
                let help = Help::from(format!("`{name}` is federation's, which "));
                return Some(help.name(Setting::Dialect("plain")).text(" does not know"));
            }
            (_, Some(_), Some(minor)) if minor < since => {
                format!("link federation v2.{since} or later, and import \"{name}\"")
            }
            (_, Some(link), _) if link.renames(name) => {
                format!("it is imported as `{}`", link.local_name(name))
            }
            (_, Some(link), _) => {
                format!(
                    "add \"{name}\" to the link's `import` list, or write `{}`",
                    link.local_name(name)
                )
            }
            (Dialect::Plain, None, _) if !self.links.is_empty() => return None,
            (_, None, _) => format!(
                "if it is federation's, add `extend schema \
                 @link(url: \"https://specs.apollo.dev/federation/v2.{}\", import: [\"{name}\"])`",
                since.max(3),
            ),
        };
        let is_refused_anyway = directive.is_some_and(|it| self.role_of(it) == Role::LookAlike);
        if is_refused_anyway {
            return Some(
                format!("{fix}; until then it hides nothing (UNRECOGNIZED_TAG_DIRECTIVE)").into(),
            );
        }
        Some(fix.into())
    }

    fn link_definitions(&self) -> Vec<Supplied> {
        let link = self.links.to(Spec::Link);
        let local = |name: &str| match link {
            Some(link) => link.local_name(name),
            None => format!("link__{name}").into(),
        };
        let purpose = local("Purpose");
        let import = local("Import");
        let signature = format!(
            "(url: String, as: String, for: {purpose}, import: [{import}]) repeatable on SCHEMA"
        );
        let directive = if link.is_some() {
            self.links.directive.as_str()
        } else {
            "link"
        };
        vec![
            Supplied::new(format!("@{directive}"), signature),
            Supplied::new(purpose, " { SECURITY EXECUTION }"),
            Supplied::new(import, ""),
        ]
    }

    fn definition(&self, entry: &Entry) -> Supplied {
        let signature = entry.signature_with(|scalar| self.local_name(scalar));
        Supplied::new(self.local_name(entry.name), signature.text)
    }
}

/// A subgraph may link an access directive's own specification instead of importing it from
/// federation's.
fn add_access_definitions(link: &Link, definitions: &mut Vec<Supplied>) {
    let own = format!("@{}", link.name);
    let is_of_link = |name: &str| name == own || (own == "@cost" && name == "@listSize");
    for entry in specification::entries(LATEST_MINOR).filter(|entry| is_of_link(entry.name)) {
        let signature = entry.signature_with(|scalar| link.local_name(scalar));
        if let Some(scalar) = signature.scalar {
            definitions.push(Supplied::new(scalar, ""));
        }
        definitions.push(Supplied::new(link.local_name(entry.name), signature.text));
    }
}

/// The directives of a specification that decide what is visible.
fn visibility_directives(spec: Spec) -> &'static [&'static str] {
    match spec {
        Spec::Tag | Spec::GrafbaseTag => &["@tag"],
        Spec::Inaccessible => &["@inaccessible"],
        Spec::Federation => &["@tag", "@inaccessible"],
        Spec::CompositeSchemas => &["@internal", "@inaccessible"],
        _ => &[],
    }
}

fn visibility_definition(local: SmolStr, name: &str) -> Supplied {
    let signature = if name == "@tag" { TAG } else { INACCESSIBLE };
    Supplied::new(local, signature)
}
