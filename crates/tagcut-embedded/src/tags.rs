//! The tags that mark documents, and the packages that they come from.

pub(crate) const TAGS: [&str; 2] = ["gql", "graphql"];

/// Packages whose default export is a tag.
const TAG_PACKAGES: [&str; 4] = [
    "graphql-tag",
    "graphql-tag.macro",
    "babel-plugin-relay/macro",
    "fake-tag",
];

/// The starts of the names of packages that have a tag, and no compiler that adds to a query.
const OTHER_PACKAGES: [&str; 8] = [
    "@apollo/",
    "@urql/",
    "apollo-",
    "gatsby",
    "gql.tada",
    "graphql-request",
    "graphql-tag",
    "urql",
];

/// Where the tag of a document comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Library {
    /// `react-relay` and its kin.
    Relay,
    /// `$houdini`
    Houdini,
    /// A client that sends what is written.
    Other,
}

impl Library {
    pub(crate) fn of(specifier: &str) -> Option<Self> {
        let package = specifier.split('/').next().unwrap_or_default();
        if package.starts_with("relay-") || package.ends_with("-relay") {
            Some(Self::Relay)
        } else if matches!(package, "$houdini" | "houdini") {
            Some(Self::Houdini)
        } else {
            let is_other = OTHER_PACKAGES.iter().any(|it| specifier.starts_with(it));
            (is_other || TAG_PACKAGES.contains(&specifier)).then_some(Self::Other)
        }
    }
}

/// Whether a member of a package is its tag, whatever it is imported as.
pub(crate) fn is_default_tag(specifier: &str, path: &[String]) -> bool {
    TAG_PACKAGES.contains(&specifier) && path.iter().all(|name| name == "default")
}
