//! What each version of the federation specification defines.

use smol_str::SmolStr;

/// The latest known minor version of Federation 2.
pub(crate) const LATEST_MINOR: u32 = 15;

/// Every location at which `@inaccessible` can hide something.
macro_rules! element_locations {
    () => {
        "FIELD_DEFINITION | OBJECT | INTERFACE | UNION | ARGUMENT_DEFINITION | SCALAR | ENUM \
         | ENUM_VALUE | INPUT_OBJECT | INPUT_FIELD_DEFINITION"
    };
}

pub(crate) const INACCESSIBLE: &str = concat!(" on ", element_locations!());
pub(crate) const TAG: &str = concat!(
    "(name: String!) repeatable on ",
    element_locations!(),
    " | SCHEMA"
);

/// One definition, as it is from some version on. A later entry of the same name replaces it.
pub(crate) struct Entry {
    /// With its `@`, for a directive.
    pub name: &'static str,
    /// The minor version of Federation 2 that brought it.
    pub since: u32,
    /// What follows a directive's name. `{Name}` stands for the local name of one of the
    /// specification's scalars.
    pub signature: &'static str,
}

/// An entry's signature in one schema.
pub(crate) struct Signature {
    pub text: String,
    /// The schema's name for the specification's scalar in it, if it has one.
    pub scalar: Option<SmolStr>,
}

impl Entry {
    /// The signature with a schema's own name for the scalar in it.
    pub(crate) fn signature_with(&self, local_name: impl Fn(&str) -> SmolStr) -> Signature {
        if let Some((before, rest)) = self.signature.split_once('{')
            && let Some((scalar, after)) = rest.split_once('}')
        {
            let local = local_name(scalar);
            return Signature {
                text: format!("{before}{local}{after}"),
                scalar: Some(local),
            };
        }
        Signature {
            text: self.signature.to_owned(),
            scalar: None,
        }
    }
}

const fn entry(name: &'static str, since: u32, signature: &'static str) -> Entry {
    Entry {
        name,
        since,
        signature,
    }
}

const ENTRIES: &[Entry] = &[
    entry("FieldSet", 0, ""),
    entry(
        "@key",
        0,
        "(fields: {FieldSet}!, resolvable: Boolean = true) repeatable on OBJECT | INTERFACE",
    ),
    entry("@requires", 0, "(fields: {FieldSet}!) on FIELD_DEFINITION"),
    entry("@provides", 0, "(fields: {FieldSet}!) on FIELD_DEFINITION"),
    entry(
        "@external",
        0,
        "(reason: String) on OBJECT | FIELD_DEFINITION",
    ),
    entry("@extends", 0, " on OBJECT | INTERFACE"),
    entry(
        "@tag",
        0,
        concat!("(name: String!) repeatable on ", element_locations!()),
    ),
    entry("@shareable", 0, " on OBJECT | FIELD_DEFINITION"),
    entry("@inaccessible", 0, INACCESSIBLE),
    entry("@override", 0, "(from: String!) on FIELD_DEFINITION"),
    entry(
        "@composeDirective",
        1,
        "(name: String) repeatable on SCHEMA",
    ),
    entry("@shareable", 2, " repeatable on OBJECT | FIELD_DEFINITION"),
    entry("@tag", 3, TAG),
    entry("@interfaceObject", 3, " on OBJECT"),
    entry("Scope", 5, ""),
    entry(
        "@authenticated",
        5,
        " on FIELD_DEFINITION | OBJECT | INTERFACE | SCALAR | ENUM",
    ),
    entry(
        "@requiresScopes",
        5,
        "(scopes: [[{Scope}!]!]!) on FIELD_DEFINITION | OBJECT | INTERFACE | SCALAR | ENUM",
    ),
    entry("Policy", 6, ""),
    entry(
        "@policy",
        6,
        "(policies: [[{Policy}!]!]!) on FIELD_DEFINITION | OBJECT | INTERFACE | SCALAR | ENUM",
    ),
    entry(
        "@override",
        7,
        "(from: String!, label: String) on FIELD_DEFINITION",
    ),
    entry("ContextFieldValue", 8, ""),
    entry(
        "@context",
        8,
        "(name: String!) repeatable on INTERFACE | OBJECT | UNION",
    ),
    entry(
        "@fromContext",
        8,
        "(field: {ContextFieldValue}) on ARGUMENT_DEFINITION",
    ),
    entry(
        "@cost",
        9,
        "(weight: Int!) on ARGUMENT_DEFINITION | ENUM | FIELD_DEFINITION | INPUT_FIELD_DEFINITION \
         | OBJECT | SCALAR",
    ),
    entry(
        "@listSize",
        9,
        "(assumedSize: Int, slicingArguments: [String!], sizedFields: [String!], \
         requireOneSlicingArgument: Boolean = true) on FIELD_DEFINITION",
    ),
    entry(
        "@cacheTag",
        12,
        "(format: String!) repeatable on OBJECT | FIELD_DEFINITION",
    ),
];

/// Federation 1 has these, as Federation 2.0 defines them, under their own names. Its field set is
/// `_FieldSet`.
pub(crate) const IN_VERSION_1: [&str; 7] = [
    "FieldSet",
    "@key",
    "@requires",
    "@provides",
    "@external",
    "@extends",
    "@tag",
];

/// The definitions of Federation 2.`minor`.
pub(crate) fn entries(minor: u32) -> impl Iterator<Item = &'static Entry> + Clone {
    let known = ENTRIES.iter().filter(move |entry| entry.since <= minor);
    known.clone().filter(move |entry| {
        let replaces_it = |later: &Entry| later.name == entry.name && later.since > entry.since;
        !known.clone().any(replaces_it)
    })
}

/// The minor version that first has this name.
pub(crate) fn since(name: &str) -> Option<u32> {
    ENTRIES
        .iter()
        .find(|entry| entry.name == name)
        .map(|entry| entry.since)
}
