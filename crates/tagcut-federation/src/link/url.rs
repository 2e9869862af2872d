//! What a link's URL names.

use std::fmt;
use std::ops::RangeInclusive;

use crate::specification::LATEST_MINOR;

const APOLLO: &str = "https://specs.apollo.dev";
const GRAFBASE: [&str; 4] = [
    "https://grafbase.com/extensions",
    "https://extensions.grafbase.com",
    "https://extensions.grafbase.com/extensions",
    "https://specs.grafbase.com",
];
/// Apollo's other specifications that are linked `for: SECURITY`. They guard results, and hide
/// nothing.
const ACCESS_CONTROL: [&str; 5] = [
    "authenticated",
    "requiresScopes",
    "policy",
    "context",
    "cost",
];

/// The specifications that tagcut acts on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Spec {
    Link,
    Core,
    Join,
    Federation,
    Tag,
    Inaccessible,
    GrafbaseTag,
    /// Its `@internal` hides a field, as `@inaccessible` does.
    CompositeSchemas,
    AccessControl,
    Other,
}

impl Spec {
    /// Whether it has definitions that tagcut lacks.
    pub(crate) fn is_foreign(self) -> bool {
        matches!(
            self,
            Self::CompositeSchemas | Self::AccessControl | Self::Other
        )
    }

    /// The known versions, for the specifications that decide what is visible.
    pub(crate) fn supported(self) -> Option<RangeInclusive<Version>> {
        let version = |major, minor| Version { major, minor };
        match self {
            Self::Link => Some(version(1, 0)..=version(1, 0)),
            Self::Core | Self::Inaccessible => Some(version(0, 1)..=version(0, 2)),
            Self::Tag => Some(version(0, 1)..=version(0, 3)),
            Self::Federation => Some(version(2, 0)..=version(2, LATEST_MINOR)),
            // Its versions are semantic, and the URL may leave the version out.
            Self::GrafbaseTag => Some(version(0, 0)..=version(1, u32::MAX)),
            Self::Join | Self::CompositeSchemas | Self::AccessControl | Self::Other => None,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Version {
    pub major: u32,
    pub minor: u32,
}

impl Version {
    pub(crate) fn is(self, major: u32, minor: u32) -> bool {
        self == Self { major, minor }
    }

    /// `v2.3`, or with `is_semantic`, also `1.0.0` and `1`.
    fn parse(text: &str, is_semantic: bool) -> Option<Self> {
        let number = |digits: &str| {
            // `parse` alone would take a sign.
            let is_digits = digits.bytes().all(|byte| byte.is_ascii_digit());
            if is_digits { digits.parse().ok() } else { None }
        };
        if is_semantic {
            let mut parts = text.trim_start_matches('v').split('.');
            return Some(Self {
                major: number(parts.next()?)?,
                minor: parts.next().map_or(Some(0), number)?,
            });
        }
        let (major, minor) = text.strip_prefix('v')?.split_once('.')?;
        Some(Self {
            major: number(major)?,
            minor: number(minor)?,
        })
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.minor {
            u32::MAX => write!(f, "v{}.x", self.major),
            minor => write!(f, "v{}.{minor}", self.major),
        }
    }
}

pub(crate) struct Url<'a> {
    pub spec: Spec,
    pub identity: &'a str,
    pub name: &'a str,
    pub version: Version,
    pub is_well_formed: bool,
}

impl<'a> Url<'a> {
    /// Reads `scheme://host/…/name/v1.0`, or as much of that as there is.
    pub(crate) fn parse(url: &'a str) -> Self {
        let path = url
            .split(['?', '#'])
            .next()
            .unwrap_or(url)
            .trim_end_matches('/');
        let is_grafbase = GRAFBASE.iter().any(|base| {
            path.strip_prefix(base)
                .is_some_and(|rest| rest.starts_with('/'))
        });
        let (before_last, last) = path.rsplit_once('/').unwrap_or(("", path));
        let version = Version::parse(last, is_grafbase);
        // In Apollo's URLs, whatever follows the name is meant as a version.
        let is_bad_version = before_last
            .strip_prefix(APOLLO)
            .is_some_and(|name| !name.is_empty());
        let identity = if version.is_some() || is_bad_version {
            before_last
        } else {
            path
        };
        let (base, name) = identity
            .rsplit_once('/')
            .filter(|(base, _)| base.contains("://"))
            .unwrap_or((identity, ""));
        let spec = match (base, name) {
            (APOLLO, "link") => Spec::Link,
            (APOLLO, "core") => Spec::Core,
            (APOLLO, "join") => Spec::Join,
            (APOLLO, "federation") => Spec::Federation,
            (APOLLO, "tag") => Spec::Tag,
            (APOLLO, "inaccessible") => Spec::Inaccessible,
            (_, "tag") if GRAFBASE.contains(&base) => Spec::GrafbaseTag,
            (_, "composite-schemas") => Spec::CompositeSchemas,
            (APOLLO, _) if ACCESS_CONTROL.contains(&name) => Spec::AccessControl,
            _ => Spec::Other,
        };
        let is_well_formed = is_grafbase || (version.is_some() && !name.is_empty());
        Self {
            spec,
            identity,
            name,
            version: version.unwrap_or_default(),
            is_well_formed,
        }
    }
}
