//! `@link` and its forerunner `@core`: <https://specs.apollo.dev/link/v1.0/>
//!
//! Links are read from the documents, since they decide which definitions the schema is built with.

mod faults;
mod namespaces;
mod read;
mod url;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::{SmolStr, format_smolstr};
use tagcut_diagnostics::{Diagnostic, Location};

pub(crate) use url::{Spec, Url, Version};

/// One use of `@link` or `@core`.
#[derive(Debug)]
pub(crate) struct Link {
    pub spec: Spec,
    /// The specification's name, from the URL.
    pub name: SmolStr,
    /// `0.0` if the URL has none.
    pub version: Version,
    /// The URL up to its version.
    identity: String,
    url: String,
    /// Whether the URL has the form that Apollo requires.
    is_well_formed: bool,
    /// The namespace: `as`, or else the name.
    pub prefix: SmolStr,
    imports: Vec<Import>,
    /// The whole directive.
    pub location: Location,
    pub url_location: Location,
    /// Whether it has a `for` argument.
    pub has_purpose: bool,
    /// Whether that is `SECURITY`, so that a reader who does not know the specification may show
    /// too much.
    pub is_for_security: bool,
}

/// Names of directives keep their `@` here.
#[derive(Debug)]
struct Import {
    name: SmolStr,
    local: SmolStr,
    location: Location,
}

impl Link {
    /// What the schema calls one of the specification's definitions. A directive's names keep their
    /// `@`.
    pub(crate) fn local_name(&self, name: &str) -> SmolStr {
        if let Some(import) = self.imports.iter().find(|import| import.name == name) {
            return import.local.clone();
        }
        let prefix = &self.prefix;
        match name.strip_prefix('@') {
            Some(directive) if directive == self.name => format_smolstr!("@{prefix}"),
            Some(directive) => format_smolstr!("@{prefix}__{directive}"),
            None => format_smolstr!("{prefix}__{name}"),
        }
    }

    /// Whether the schema uses the namespace without linking it.
    pub(crate) fn is_implied(&self) -> bool {
        self.identity.is_empty()
    }

    /// Whether the link gives a directive a name of the schema's own choosing.
    pub(crate) fn renames(&self, directive: &str) -> bool {
        let is_imported_as_other = self
            .imports
            .iter()
            .any(|import| import.name == directive && import.local != directive);
        is_imported_as_other
            || (directive.strip_prefix('@') == Some(&self.name) && self.prefix != self.name)
    }
}

impl Import {
    fn is_directive(&self) -> bool {
        self.local.starts_with('@')
    }

    /// The name in the specification, without an `@`.
    fn bare_name(&self) -> &str {
        self.name.trim_start_matches('@')
    }

    /// The name in the schema, without an `@`.
    fn bare_local(&self) -> &str {
        self.local.trim_start_matches('@')
    }
}

/// Where an import is: indices into the links, and into that link's imports.
#[derive(Clone, Copy, Debug)]
struct ImportIndex {
    link: usize,
    import: usize,
}

/// A directive as its specification knows it.
#[derive(Clone, Debug)]
pub struct LinkedName<'a> {
    /// The specification's URL up to its version.
    pub identity: &'a str,
    /// Its major and minor version.
    pub version: (u32, u32),
    /// Its URL as it is written.
    pub url: &'a str,
    /// Where that is.
    pub location: &'a Location,
    /// The directive's name there, without the `@`.
    pub name: &'a str,
}

impl Link {
    fn linked_name<'a>(&'a self, name: &'a str) -> LinkedName<'a> {
        let version = (self.version.major, self.version.minor);
        LinkedName {
            identity: &self.identity,
            version,
            url: &self.url,
            location: &self.url_location,
            name,
        }
    }
}

impl crate::Federation {
    /// Where a directive comes from, if it is linked.
    #[doc(hidden)]
    pub fn linked_name<'a>(&'a self, directive: &'a str) -> Option<LinkedName<'a>> {
        self.links
            .source_of_directive(directive)
            .map(|(link, name)| link.linked_name(name))
    }

    /// Every link, each with the name of its specification.
    #[doc(hidden)]
    pub fn linked_specifications(&self) -> impl Iterator<Item = LinkedName<'_>> {
        self.links.iter().map(|link| link.linked_name(&link.name))
    }
}

/// All the links of a schema.
#[derive(Debug, Default)]
pub(crate) struct Links {
    links: Vec<Link>,
    /// What the schema calls `@link` or `@core`, without the `@`.
    pub directive: SmolStr,
    /// The first link to each known specification.
    by_spec: FxHashMap<Spec, usize>,
    by_prefix: FxHashMap<SmolStr, usize>,
    /// From a local name, without `@`, and whether it is a directive's, to its import.
    by_import: FxHashMap<(SmolStr, bool), ImportIndex>,
    malformed_imports: Vec<Diagnostic>,
    /// Directives whose import is an error. Their uses are no further errors.
    refused_imports: FxHashSet<SmolStr>,
}

impl Links {
    pub(crate) fn iter(&self) -> impl Iterator<Item = &Link> + Clone {
        self.links.iter()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.links.is_empty()
    }

    pub(crate) fn to(&self, spec: Spec) -> Option<&Link> {
        self.by_spec.get(&spec).map(|&index| &self.links[index])
    }

    /// The link that a directive comes from, and its name there. Neither name has an `@`.
    pub(crate) fn source_of_directive<'a>(&'a self, local: &'a str) -> Option<(&'a Link, &'a str)> {
        self.imported(local, true)
            .or_else(|| self.named_like_its_link(local))
            .or_else(|| self.namespaced(local))
    }

    /// The link that a type comes from, and its name there.
    pub(crate) fn source_of_type<'a>(&'a self, local: &'a str) -> Option<(&'a Link, &'a str)> {
        self.imported(local, false)
            .or_else(|| self.namespaced(local))
    }

    pub(crate) fn is_import_refused(&self, directive: &str) -> bool {
        self.refused_imports.contains(directive)
    }

    fn imported(&self, local: &str, is_directive: bool) -> Option<(&Link, &str)> {
        if self.by_import.is_empty() {
            return None;
        }
        let index = self.by_import.get(&(SmolStr::new(local), is_directive))?;
        let link = &self.links[index.link];
        Some((link, link.imports[index.import].bare_name()))
    }

    /// A directive that has its specification's name goes by the link's prefix alone.
    fn named_like_its_link(&self, directive: &str) -> Option<(&Link, &str)> {
        let link = &self.links[*self.by_prefix.get(directive)?];
        Some((link, &link.name))
    }

    fn namespaced<'a>(&'a self, local: &'a str) -> Option<(&'a Link, &'a str)> {
        // Setting up a substring search would cost more than most names are long.
        let at = local.as_bytes().windows(2).position(|pair| pair == b"__")?;
        let index = *self.by_prefix.get(&local[..at])?;
        Some((&self.links[index], &local[at + 2..]))
    }
}
