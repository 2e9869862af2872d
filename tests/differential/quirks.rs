//! Recognizes the differences from Apollo that `docs/composition.md` lists.

use crate::graphs::Graph;

/// A row of the table, and text by which a message of either composer shows it.
struct Quirk {
    row: &'static str,
    signs: &'static [&'static str],
}

const BY_MESSAGE: [Quirk; 9] = [
    Quirk {
        row: "connectors",
        signs: &["uses Apollo Connectors"],
    },
    Quirk {
        row: "federation v2.15",
        signs: &["Invalid version v2.15"],
    },
    Quirk {
        row: "a name without quotes in one of federation's directives",
        signs: &["[INVALID_VALUE]: expected `String!`, found an enum value"],
    },
    Quirk {
        row: "`@external` on a whole query root",
        signs: &["\"Query._service\" is marked @external"],
    },
    Quirk {
        row: "a misplaced `@cacheTag`",
        signs: &["[CACHE_TAG_"],
    },
    Quirk {
        row: "`@oneOf` without a definition",
        signs: &["Unknown directive \"@oneOf\""],
    },
    Quirk {
        row: "an argument or enum value that is defined twice",
        signs: &["[DUPLICATE_ARGUMENT_DEFINITION]", "[DUPLICATE_ENUM_VALUE]"],
    },
    Quirk {
        row: "a field that has one of federation's own types",
        signs: &["which is no part of a supergraph"],
    },
    Quirk {
        row: "a type that the subgraph's server adds is extended",
        signs: &[
            "`_Entity` is a scalar, but is extended",
            "the field `sdl` is defined twice",
        ],
    },
];

/// The row that explains a difference, from the messages of both composers.
pub(crate) fn row_for(graph: &Graph, messages: &[String]) -> Option<&'static str> {
    let is_said = |sign: &str| messages.iter().any(|message| message.contains(sign));
    let mut quirks = BY_MESSAGE.iter();
    if let Some(quirk) = quirks.find(|quirk| quirk.signs.iter().any(|sign| is_said(sign))) {
        return Some(quirk.row);
    }
    for subgraph in graph {
        for request in subgraph.sdl.split("@composeDirective(name: \"").skip(1) {
            let name = request.split('"').next()?;
            if is_said(&format!("`{name}` cannot be used on the external field")) {
                return Some("a composed directive on an `@external` field");
            }
        }
    }
    None
}

/// Whether each line that differs is of a field that only interface objects give, and differs only
/// in its marks.
pub(crate) fn has_only_more_marks(differences: &[String]) -> bool {
    let mut ours = Vec::new();
    let mut theirs = Vec::new();
    for line in differences {
        ours.extend(line.strip_prefix("+ "));
        theirs.extend(line.strip_prefix("- "));
    }
    ours.len() == theirs.len()
        && ours
            .iter()
            .zip(theirs)
            .all(|(ours, theirs)| adds_only_marks(ours, theirs))
}

fn adds_only_marks(ours: &str, theirs: &str) -> bool {
    let ours: Vec<_> = ours.split(" @").collect();
    let theirs: Vec<_> = theirs.split(" @").collect();
    // A field that only interface objects give has a `@join__field` without a graph.
    ours.contains(&"join__field")
        && theirs.iter().all(|part| ours.contains(part))
        && ours
            .iter()
            .all(|part| theirs.contains(part) || is_mark(part))
}

fn is_mark(directive: &str) -> bool {
    directive.contains("tag(") || directive.contains("inaccessible")
}
