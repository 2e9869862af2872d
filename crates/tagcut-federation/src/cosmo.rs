//! Cosmo's subgraphs use Federation 2's directives, and some of Cosmo's own, without a link.

use tagcut_diagnostics::Source;

const OF_FEDERATION_1: [&str; 6] = [
    "@key",
    "@requires",
    "@provides",
    "@external",
    "@extends",
    "@tag",
];
const OF_FEDERATION_2: [&str; 9] = [
    "@authenticated",
    "@composeDirective",
    "@cost",
    "@inaccessible",
    "@interfaceObject",
    "@listSize",
    "@override",
    "@requiresScopes",
    "@shareable",
];

const DEFINITIONS: &str = "\
directive @connect__fieldResolver(context: String!) on FIELD_DEFINITION
directive @edfs__kafkaPublish(topic: String!, providerId: String! = \"default\") on FIELD_DEFINITION
directive @edfs__kafkaSubscribe(topics: [String!]!, providerId: String! = \"default\") on \
    FIELD_DEFINITION
directive @edfs__natsPublish(subject: String!, providerId: String! = \"default\") on \
    FIELD_DEFINITION
directive @edfs__natsRequest(subject: String!, providerId: String! = \"default\") on \
    FIELD_DEFINITION
directive @edfs__natsSubscribe(
  subjects: [String!]!, providerId: String! = \"default\", streamConfiguration: openfed__Value
) on FIELD_DEFINITION
directive @edfs__redisPublish(channel: String!, providerId: String! = \"default\") on \
    FIELD_DEFINITION
directive @edfs__redisSubscribe(channels: [String!]!, providerId: String! = \"default\") on \
    FIELD_DEFINITION
directive @openfed__configureDescription(hideDescription: Boolean, propagate: Boolean, \
    descriptionOverride: String)
  on ARGUMENT_DEFINITION | ENUM | ENUM_VALUE | FIELD_DEFINITION | INPUT_FIELD_DEFINITION | \
    INPUT_OBJECT | INTERFACE
  | OBJECT | SCALAR | SCHEMA | UNION
directive @openfed__requireFetchReasons repeatable on FIELD_DEFINITION | INTERFACE | OBJECT
directive @openfed__subscriptionFilter(condition: openfed__Value!) on FIELD_DEFINITION
directive @semanticNonNull(levels: [Int!]! = [0]) on FIELD_DEFINITION
scalar openfed__Value
type edfs__PublishResult { success: Boolean! }
";

/// The prelude for one schema. As for Cosmo, it is of Federation 2 if it uses a directive that came
/// with that.
pub fn cosmo_prelude<'a>(mut sources: impl Iterator<Item = &'a Source> + Clone) -> Source {
    let is_linked = sources.clone().any(|it| {
        it.text().contains("specs.apollo.dev/federation") || it.text().contains("join__Graph")
    });
    let needs_link =
        !is_linked && sources.any(|it| OF_FEDERATION_2.iter().any(|name| it.text().contains(name)));
    let mut sdl = String::new();
    if needs_link {
        let imports = [&OF_FEDERATION_1[..], &OF_FEDERATION_2].concat();
        let url = "https://specs.apollo.dev/federation/v2.9";
        sdl = format!("extend schema @link(url: \"{url}\", import: {imports:?})\n");
    }
    sdl.push_str(DEFINITIONS);
    Source::new("<cosmo prelude>", sdl)
}

/// Whether the prelude would define a directive, which is named with its `@`.
pub(crate) fn defines(name: &str, is_linked: bool) -> bool {
    let mut own = DEFINITIONS
        .lines()
        .filter_map(|line| line.strip_prefix("directive ")?.split([' ', '(']).next());
    own.any(|other| other == name) || (!is_linked && OF_FEDERATION_2.contains(&name))
}
