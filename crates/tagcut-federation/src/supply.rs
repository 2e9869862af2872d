//! The definitions that a dialect knows without the schema giving them.

use std::fmt::Write;

use smol_str::SmolStr;
use tagcut_schema::SchemaBuilder;
use tagcut_syntax::{Document, Source, is_name};

use crate::link::{Link, Spec};
use crate::specification::{self, Entry, IN_VERSION_1, INACCESSIBLE, LATEST_MINOR, TAG};
use crate::{Dialect, Federation, Role, grafbase};

/// What a subgraph's server adds to it. The real `_Entity` is a union, which a schema that prints it defines.
const SERVICE_TYPES: &str = "scalar _Any\nscalar _Entity\ntype _Service { sdl: String }\n";

impl Federation {
    /// Adds the definitions that the dialect knows. Call it last, so that all other definitions win.
    pub fn supply(&self, builder: SchemaBuilder) -> SchemaBuilder {
        let sdl = match self.dialect {
            _ if self.is_from_grafbase => self.supplied_sdl() + grafbase::SUPPLIED_TYPES,
            Dialect::Supergraph
                if self.links.source_of_directive("tag").is_none()
                    && self.role_of("tag") == Role::Tag =>
            {
                format!("directive @tag{TAG}")
            }
            Dialect::Supergraph => return builder,
            _ => self.supplied_sdl(),
        };
        let builder = builder.extensions_need_no_base(self.dialect == Dialect::Subgraph);
        builder.prelude(Document::parse_schema(Source::new(
            "<supplied definitions>",
            sdl,
        )))
    }

    /// The definitions of [`supply`](Self::supply), under the names that the schema has for them.
    pub(crate) fn supplied_sdl(&self) -> String {
        let mut definitions = self.link_definitions();
        if self.dialect == Dialect::Subgraph {
            definitions.extend(self.entries().map(|entry| self.definition(entry)));
        }
        for link in self.links.iter() {
            let names: &[_] = match link.spec {
                Spec::Tag | Spec::GrafbaseTag => &["@tag"],
                Spec::Inaccessible => &["@inaccessible"],
                Spec::Federation => &["@tag", "@inaccessible"],
                Spec::CompositeSchemas => &["@internal", "@inaccessible"],
                Spec::AccessControl if self.dialect == Dialect::Subgraph => {
                    definitions.extend(access_definitions(link));
                    continue;
                }
                _ => &[],
            };
            // A specification's name may have a `-`, and then only what is imported can be written.
            let locals = names
                .iter()
                .map(|&name| (link.local_name(name), name))
                .filter(|(local, _)| is_name(&local[1..]));
            definitions.extend(locals.map(|(local, name)| visibility_definition(local, name)));
        }
        let unlinked = [("@tag", Role::Tag), ("@inaccessible", Role::Inaccessible)];
        for (name, _) in unlinked
            .into_iter()
            .filter(|&(name, role)| self.role_of(&name[1..]) == role)
        {
            // Federation 1 has no `@inaccessible`, but one that a subgraph defines is honoured.
            if self.dialect != Dialect::Subgraph {
                definitions.push(visibility_definition(name.into(), name));
            }
        }

        let mut sdl = String::from(if self.dialect == Dialect::Subgraph {
            SERVICE_TYPES
        } else {
            ""
        });
        let mut supplied = rustc_hash::FxHashSet::default();
        for (name, rest) in definitions.iter().filter(|(name, _)| supplied.insert(name)) {
            let keyword = if name.starts_with('@') {
                "directive"
            } else if rest.is_empty() {
                "scalar"
            } else {
                "enum"
            };
            // Writing to a `String` cannot fail.
            let _ = writeln!(sdl, "{keyword} {name}{rest}");
        }
        sdl
    }

    /// What the subgraph calls one of federation's definitions. A directive's names keep their `@`.
    pub(crate) fn local_name(&self, name: &str) -> SmolStr {
        match self.links.to(Spec::Federation) {
            Some(link) => link.local_name(name),
            None if name == "FieldSet" => "_FieldSet".into(),
            None => name.into(),
        }
    }

    /// The minor version of Federation 2 that the subgraph follows. An unknown one is read as the latest.
    pub(crate) fn minor_version(&self) -> Option<u32> {
        let version = self.links.to(Spec::Federation)?.version;
        Some(if version.major == 2 {
            version.minor.min(LATEST_MINOR)
        } else {
            LATEST_MINOR
        })
    }

    /// The definitions of the subgraph's version of federation.
    pub(crate) fn entries(&self) -> impl Iterator<Item = &'static Entry> {
        let minor = self.minor_version();
        specification::entries(minor.unwrap_or(0))
            .filter(move |entry| minor.is_some() || IN_VERSION_1.contains(&entry.name))
    }

    /// The help line for an undefined name that federation has. A directive's name starts with `@`.
    pub(crate) fn how_to_supply(&self, name: &str) -> Option<String> {
        if let Some((link, original)) = name
            .strip_prefix('@')
            .and_then(|it| self.links.source_of_directive(it))
            && let imported = link.local_name(&format!("@{original}"))
            && imported != name
        {
            return Some(format!("it is imported as `{imported}`"));
        }
        let since = specification::since(name)
            .filter(|_| name.starts_with('@') || self.dialect == Dialect::Subgraph)?;
        let link = self.links.to(Spec::Federation);
        let fix = match (self.dialect, link, self.minor_version()) {
            (Dialect::Supergraph, ..) => format!("a supergraph must link and define `{name}`"),
            (Dialect::Plain, Some(_), _) => {
                format!("`{name}` is federation's, which `--dialect plain` does not know")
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
                "if it is federation's, add `extend schema @link(url: \"https://specs.apollo.dev/federation/v2.{}\", \
                 import: [\"{name}\"])`",
                since.max(3),
            ),
        };
        let is_refused_anyway = name
            .strip_prefix('@')
            .is_some_and(|name| self.role_of(name) == Role::LookAlike);
        Some(if is_refused_anyway {
            format!("{fix}; until then it hides nothing (UNRECOGNIZED_TAG_DIRECTIVE)")
        } else {
            fix
        })
    }

    fn link_definitions(&self) -> Vec<(SmolStr, String)> {
        let link = self.links.to(Spec::Link);
        let local = |name: &str| {
            link.map_or_else(
                || format!("link__{name}").into(),
                |link: &Link| link.local_name(name),
            )
        };
        let (purpose, import) = (local("Purpose"), local("Import"));
        let signature = format!(
            "(url: String, as: String, for: {purpose}, import: [{import}]) repeatable on SCHEMA"
        );
        let directive = if link.is_some() {
            self.links.directive.as_str()
        } else {
            "link"
        };
        vec![
            (format!("@{directive}").into(), signature),
            (purpose, " { SECURITY EXECUTION }".into()),
            (import, String::new()),
        ]
    }

    fn definition(&self, entry: &Entry) -> (SmolStr, String) {
        (
            self.local_name(entry.name),
            entry.signature_with(|scalar| self.local_name(scalar)).0,
        )
    }
}

/// A subgraph may link an access directive's own specification instead of importing it from federation's.
fn access_definitions(link: &Link) -> Vec<(SmolStr, String)> {
    let name = format!("@{}", link.name);
    let Some(entry) = specification::entries(LATEST_MINOR).find(|entry| entry.name == name) else {
        return Vec::new();
    };
    let (signature, scalar) = entry.signature_with(|scalar| link.local_name(scalar));
    scalar
        .map(|scalar| (scalar, String::new()))
        .into_iter()
        .chain([(link.local_name(&name), signature)])
        .collect()
}

fn visibility_definition(local: SmolStr, name: &str) -> (SmolStr, String) {
    (
        local,
        if name == "@tag" { TAG } else { INACCESSIBLE }.to_owned(),
    )
}
