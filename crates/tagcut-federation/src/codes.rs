//! The codes of links, tags and supergraphs, and those of subgraph rules.

pub use crate::subgraph::codes as subgraph;

tagcut_diagnostics::codes! {
    /// A `@link` imports something that it cannot, or a specification is linked twice.
    ///
    /// A directive can be imported only from a version that has it, and its name starts with `@`.
    INVALID_LINK_DIRECTIVE_USAGE: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@cost"])
type Query { name: String }"#;

    /// The URL of a `@link` does not end in a name and a version.
    ///
    /// It can be allowed for a specification that hides nothing, such as an extension at a `file:`
    /// URL.
    INVALID_LINK_IDENTIFIER: Allowable, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/latest")
type Query { name: String }"#;

    /// A subgraph links a version of federation other than 2.0 to 2.15.
    UNKNOWN_FEDERATION_LINK_VERSION: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v3.0")
type Query { name: String }"#;

    /// A schema links an unsupported version of the link, tag or inaccessible specification.
    ///
    /// These decide what is visible, so tagcut does not guess what a later version means.
    UNKNOWN_LINK_VERSION: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/tag/v1.0")
type Query { name: String }"#;

    /// A supergraph links an unsupported version of the link, core, tag or inaccessible specification.
    ///
    /// These decide what is visible, so tagcut does not guess what a later version means.
    VERSION_CHECK: Error, r#"
schema
  @link(url: "https://specs.apollo.dev/link/v1.0")
  @link(url: "https://specs.apollo.dev/join/v0.3")
  @link(url: "https://specs.apollo.dev/tag/v1.0")
{ query: Query }
directive @link(url: String) repeatable on SCHEMA
type Query { name: String }"#;

    /// The files are several subgraphs, not one schema.
    ///
    /// List them under `[subgraphs]` in `tagcut.toml`, or in a `supergraph.yaml`, and tagcut
    /// composes them.
    SEPARATE_SUBGRAPHS: Error, r#"
# tagcut check schema.graphql reviews.graphql
type User @key(fields: "id") { id: ID! }
# file: reviews.graphql
type User @key(fields: "id") { id: ID! stars: Int }"#;

    /// A tag's name is empty, is over 128 characters, or has anything but ASCII letters, digits, `-` and `/`.
    ///
    /// tagcut matches any name, but Apollo GraphOS takes only these.
    INVALID_TAG_NAME: Tolerated, r#"type Query { name: String @tag(name: "for staff") }"#;

    /// A `@tag` or `@inaccessible` starts a line and is indented like the member below, but belongs to the one above.
    ///
    /// A directive follows what it is applied to, so the member below is shown. If the one above is
    /// meant, indent the directive further.
    DETACHED_TAG: Warning in Leaks, r#"
type Query {
  name: String
  @tag(name: "internal")
  salary: Int
}"#;

    /// A supergraph links a specification `for: SECURITY` that tagcut does not know.
    ///
    /// A router that knows it may hide elements which tagcut shows.
    UNKNOWN_SECURITY_LINK: Warning in Leaks, r#"
schema
  @link(url: "https://specs.apollo.dev/link/v1.0")
  @link(url: "https://specs.apollo.dev/join/v0.3")
  @link(url: "https://example.com/private/v1.0", for: SECURITY)
{ query: Query }
type Query { name: String }"#;

    /// A contract's supergraph has `@inaccessible` under another name.
    ///
    /// Apollo's routers follow the link. Hive's gateway and router know only the literal name, and
    /// would serve the hidden elements.
    RENAMED_INACCESSIBLE: Warning in Leaks, r#"
# tagcut filter schema.graphql --emit supergraph
schema
  @link(url: "https://specs.apollo.dev/link/v1.0")
  @link(url: "https://specs.apollo.dev/join/v0.3")
  @link(url: "https://specs.apollo.dev/inaccessible/v0.2", as: "private")
{ query: Query }
type Query { name: String salary: Int @private }"#;

    /// `--emit supergraph` is asked of a schema that is not a supergraph.
    NOT_A_SUPERGRAPH: Error, "
# tagcut filter schema.graphql --emit supergraph
type Query { name: String }";

    /// A Federation 1 supergraph cannot mark something that the contract hides, so a gateway still shows it.
    ///
    /// Federation 1 marks only object types, interfaces, unions and fields. Compose with Federation
    /// 2 to hide more.
    UNMARKED_IN_FEDERATION_1: Warning in Leaks, r#"
# tagcut filter schema.graphql --hide-unreachable --emit supergraph
schema
  @core(feature: "https://specs.apollo.dev/core/v0.1")
  @core(feature: "https://specs.apollo.dev/join/v0.1")
{ query: Query }
directive @core(feature: String!) repeatable on SCHEMA
enum Grade { JUNIOR SENIOR }
type Query { name: String }"#;

    /// An `@authenticated`, `@requiresScopes` or `@policy` stands before the member it seems meant for.
    ///
    /// It guards the member before it, and leaves the next one open.
    DETACHED_GUARD: Warning, "
directive @authenticated on FIELD_DEFINITION
type Query {
  name: String
  @authenticated
  salary: Int
}";
}
