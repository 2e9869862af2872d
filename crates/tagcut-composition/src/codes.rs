//! The codes of composition. They are Apollo's, where it has one for the same thing.

tagcut_diagnostics::codes! {
    /// A subgraph's name is used twice, or cannot become a value of `join__Graph`.
    INVALID_SUBGRAPH_NAME: Error, r#"
# tagcut compose
type Query { name: String }
# file: supergraph.yaml
subgraphs:
  _: { schema: { file: schema.graphql } }"#;

    /// A subgraph uses something that tagcut does not compose, such as Apollo Connectors.
    ///
    /// Compose with rover, and give tagcut the supergraph.
    UNSUPPORTED_FEATURE: Error, r#"
# tagcut compose
extend schema @link(url: "https://specs.apollo.dev/connect/v0.2", import: ["@connect"])
type Query { name: String }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }"#;

    /// A subgraph defines or uses a type whose name belongs to federation or to supergraphs.
    RESERVED_TYPE_NAME: Error, r#"
# tagcut compose
type Query { graph: join__Graph }
scalar join__Graph
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }"#;

    /// No subgraph has a field on its query root.
    NO_QUERIES: Error, r#"
# tagcut compose
type User { name: String }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }"#;

    /// One name is of different kinds of type in different subgraphs.
    TYPE_KIND_MISMATCH: Error, r#"
# tagcut compose
type Query { user: User }
type User { name: String }
# file: b.graphql
interface User { name: String }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// A field or input field has types in different subgraphs that cannot be merged.
    ///
    /// One must be a subtype of the other. A field gets the widest, and an input field the
    /// narrowest.
    FIELD_TYPE_MISMATCH: Error, r#"
# tagcut compose
type Query { size: Int }
# file: b.graphql
type Query { size: Float }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// An argument has types in different subgraphs that cannot be merged.
    FIELD_ARGUMENT_TYPE_MISMATCH: Error, r#"
# tagcut compose
type Query { name(id: ID): String }
# file: b.graphql
type Query { name(id: Int): String }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// An argument has different defaults in different subgraphs.
    FIELD_ARGUMENT_DEFAULT_MISMATCH: Error, r#"
# tagcut compose
type Query { names(first: Int = 10): [String] }
# file: b.graphql
type Query { names(first: Int = 20): [String] }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// An input field has different defaults in different subgraphs.
    INPUT_FIELD_DEFAULT_MISMATCH: Error, r#"
# tagcut compose
type Query { names(page: Page): [String] }
input Page { size: Int = 10 }
# file: b.graphql
input Page { size: Int = 20 }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// One subgraph requires an argument that another's version of the field lacks.
    REQUIRED_ARGUMENT_MISSING_IN_SOME_SUBGRAPH: Error, r#"
# tagcut compose
type Query { name(id: ID!): String }
# file: b.graphql
type Query { name: String }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// One subgraph requires an input field that another's version of the type lacks.
    REQUIRED_INPUT_FIELD_MISSING_IN_SOME_SUBGRAPH: Error, r#"
# tagcut compose
type Query { names(page: Page): [String] }
input Page { size: Int from: Int! }
# file: b.graphql
input Page { size: Int }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// The versions of an input type have no field in common.
    EMPTY_MERGED_INPUT_TYPE: Error, r#"
# tagcut compose
type Query { names(page: Page): [String] }
input Page { size: Int }
# file: b.graphql
input Page { from: Int }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// The versions of an enum that is only used for input have no value in common.
    EMPTY_MERGED_ENUM_TYPE: Error, r#"
# tagcut compose
type Query { names(order: Order): [String] }
enum Order { UP }
# file: b.graphql
enum Order { DOWN }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// An enum is used for both input and output, and some subgraph lacks one of its values.
    ///
    /// A value that is `@inaccessible` may be missing.
    ENUM_VALUE_MISMATCH: Error, r#"
# tagcut compose
type Query { flip(order: Order): Order }
enum Order { UP DOWN }
# file: b.graphql
enum Order { UP }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// A field is `@external` in every subgraph that has it.
    EXTERNAL_MISSING_ON_BASE: Error, r#"
# tagcut compose
extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@key", "@external", "@requires"])
type Query { user: User }
type User @key(fields: "id") { id: ID! name: String @external greeting: String @requires(fields: "name") }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }"#;

    /// An `@external` field has another type than it has where it is resolved.
    EXTERNAL_TYPE_MISMATCH: Error, r#"
# tagcut compose
extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@key"])
type Query { user: User }
type User @key(fields: "id") { id: ID! name: String! }
# file: b.graphql
extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@key", "@external", "@requires"])
type User @key(fields: "id") { id: ID! name: String @external greeting: String @requires(fields: "name") }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// An `@external` field lacks an argument that it has where it is resolved.
    EXTERNAL_ARGUMENT_MISSING: Error, r#"
# tagcut compose
extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@key"])
type Query { user: User }
type User @key(fields: "id") { id: ID! name(short: Boolean): String }
# file: b.graphql
extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@key", "@external", "@requires"])
type User @key(fields: "id") { id: ID! name: String @external greeting: String @requires(fields: "name") }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// An argument of an `@external` field has another type than it has where the field is resolved.
    EXTERNAL_ARGUMENT_TYPE_MISMATCH: Error, r#"
# tagcut compose
extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@key"])
type Query { user: User }
type User @key(fields: "id") { id: ID! name(short: Boolean): String }
# file: b.graphql
extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@key", "@external", "@requires"])
type User @key(fields: "id") { id: ID! name(short: Int): String @external greeting: String @requires(fields: "name") }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// An argument of an `@external` field has another default than it has in the supergraph.
    EXTERNAL_ARGUMENT_DEFAULT_MISMATCH: Error, r#"
# tagcut compose
extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@key"])
type Query { user: User }
type User @key(fields: "id") { id: ID! name(short: Boolean = true): String }
# file: b.graphql
extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@key", "@external", "@requires"])
type User @key(fields: "id") { id: ID! name(short: Boolean): String @external greeting: String @requires(fields: "name") }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// An `@override` names its own subgraph.
    OVERRIDE_FROM_SELF_ERROR: Error, r#"
# tagcut compose
extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@override"])
type Query { name: String @override(from: "a") }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }"#;

    /// An `@override` names a subgraph whose version of the field has one too.
    OVERRIDE_SOURCE_HAS_OVERRIDE: Error, r#"
# tagcut compose
extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@override"])
type Query { name: String @override(from: "b") }
# file: b.graphql
extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@override"])
type Query { name: String @override(from: "a") }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// One subgraph adds a field to an interface, and no subgraph gives it to some implementer.
    INTERFACE_FIELD_NO_IMPLEM: Error, r#"
# tagcut compose
type Query { user: User }
interface Named { name: String }
type User implements Named { name: String }
# file: b.graphql
interface Named { nickname: String }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// A subgraph has a resolvable `@key` on an interface, and lacks an implementer that another subgraph has.
    INTERFACE_KEY_MISSING_IMPLEMENTATION_TYPE: Error, r#"
# tagcut compose
extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@key"])
type Query { media: Media }
interface Media @key(fields: "id") { id: ID! }
# file: b.graphql
interface Media { id: ID! }
type Book implements Media { id: ID! }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// Two subgraphs use one of the directives that the supergraph keeps, such as `@tag`, under different names.
    LINK_IMPORT_NAME_MISMATCH: Error, r#"
# tagcut compose
extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@tag"])
type Query { name: String @tag(name: "public") }
# file: b.graphql
extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: [])
type Query { age: Int @federation__tag(name: "public") }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// An argument comes from a context in one subgraph, and is required in another.
    CONTEXTUAL_ARGUMENT_NOT_CONTEXTUAL_IN_ALL_SUBGRAPHS: Error, r#"
# tagcut compose
extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@key", "@shareable", "@context", "@fromContext"])
type Query { shop: Shop }
type Shop @context(name: "shop") { region: String item: Item }
type Item @key(fields: "id") { id: ID! price(region: String @fromContext(field: "$shop { region }")): Int @shareable }
# file: b.graphql
type Item { id: ID! price(region: String!): Int }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// A field gets a guarded field through `@requires` or `@fromContext`, and is not guarded as well itself.
    ///
    /// It must have, with its type, at least the `@authenticated`, `@requiresScopes` and `@policy`
    /// of all that it selects.
    MISSING_TRANSITIVE_AUTH_REQUIREMENTS: Error, r#"
# tagcut compose
extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@key", "@authenticated"])
type Query { user: User }
type User @key(fields: "id") { id: ID! name: String @authenticated }
# file: b.graphql
extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@key", "@external", "@requires"])
type User @key(fields: "id") { id: ID! name: String @external greeting: String @requires(fields: "name") }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// The API allows a query that a router cannot fetch from the subgraphs.
    ///
    /// The message has a shortest such query, and the labels say why each subgraph cannot help.
    /// Mostly a type lacks a key by which to get from the subgraph that returns it to the one that
    /// has the field.
    SATISFIABILITY_ERROR: Error, r#"
# tagcut compose
extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@key"])
type Query { user: User }
type User @key(fields: "id") { id: ID! }
# file: b.graphql
type User { name: String }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// A shared field returns a union or interface, and its subgraphs have no object type of it in common.
    SHAREABLE_HAS_MISMATCHED_RUNTIME_TYPES: Error, r#"
# tagcut compose
type Query { find: Found }
union Found = Book
type Book { title: String }
# file: b.graphql
type Query { find: Found }
union Found = Film
type Film { title: String }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// Proving that every query can be answered, or combining access directives, is past a limit.
    ///
    /// Both are exponential at worst. The limits are far above real graphs.
    COMPOSITION_TOO_COMPLEX: Error, r#"type Step { left: Step right: Step } …in dozens of subgraphs, without a key, each lacking other fields…"#;

    /// A subgraph has a directive that looks like `@tag` or `@inaccessible`, and composition drops it.
    ///
    /// The supergraph then has nothing to show that the element was marked. Import the real
    /// directive.
    DROPPED_TAG: Warning in Leaks, r#"
# tagcut compose
extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: [])
directive @tag(name: String!) on FIELD_DEFINITION
type Query { salary: Int @tag(name: "internal") }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }"#;

    /// The API allows a query that a router cannot fetch, but Apollo's composers overlook it.
    ///
    /// They do not check a type again that they have first met under a `@provides` or a shared
    /// mutation, and they forget one that `@override` leaves with no field. The graph composes, as
    /// it does with Apollo, and the query fails at run time. The fixes are those of
    /// `SATISFIABILITY_ERROR`.
    UNANSWERABLE_QUERY: Warning, r#"
# tagcut compose
type Query { anyone: User author: User @provides(fields: "name") }
type User @key(fields: "id") { id: ID! name: String @external }
# file: b.graphql
type User { id: ID! name: String }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// A field has a `@requires`, and each key of its type has a field that the subgraph does not resolve.
    ///
    /// Apollo's JavaScript composer accepts this. Its Rust composer refuses the graph if some query
    /// needs the field from that subgraph.
    REQUIRES_WITHOUT_OWN_KEY: Warning, r#"
# tagcut compose
type Query { parcel: Parcel }
type Parcel @key(fields: "id") @key(fields: "code") { id: ID! code: ID weight: Int }
# file: b.graphql
type Parcel @key(fields: "id") { id: ID! @external code: ID weight: Int @external postage: Int @requires(fields: "weight") }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// An `@override` names a subgraph that does not exist.
    FROM_SUBGRAPH_DOES_NOT_EXIST: Warning, r#"
# tagcut compose
extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@override"])
type Query { name: String @override(from: "accounts") }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }"#;

    /// An `@override` names a subgraph that does not resolve the field.
    OVERRIDE_DIRECTIVE_CAN_BE_REMOVED: Warning, r#"
# tagcut compose
extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@override"])
type Query { name: String @override(from: "b") }
# file: b.graphql
type Query { age: Int }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// An `@override` has taken a field from a subgraph, which does not need it for anything else.
    ///
    /// Its tags and guards still count, so move them before removing it.
    OVERRIDDEN_FIELD_CAN_BE_REMOVED: Warning, r#"
# tagcut compose
extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@override"])
type Query { name: String @override(from: "b") }
# file: b.graphql
type Query { name: String age: Int }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// A field is nullable in the supergraph, since one of the subgraphs that resolve it lacks a `!`.
    INCONSISTENT_BUT_COMPATIBLE_FIELD_TYPE: Warning, r#"
# tagcut compose
type Query { name: String! }
# file: b.graphql
type Query { name: String }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// A directive for clients is left out of the supergraph, since some subgraph lacks it.
    INCONSISTENT_EXECUTABLE_DIRECTIVE_PRESENCE: Warning, r#"
# tagcut compose
directive @upper on FIELD
type Query { name: String }
# file: b.graphql
type Query { age: Int }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// A location of a directive for clients is left out of the supergraph, since some subgraph lacks it.
    INCONSISTENT_EXECUTABLE_DIRECTIVE_LOCATIONS: Warning, r#"
# tagcut compose
directive @trace on FIELD | QUERY
type Query { name: String }
# file: b.graphql
directive @trace on FIELD
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// A directive for clients is left out of the supergraph, since no location of it is in every subgraph.
    NO_EXECUTABLE_DIRECTIVE_INTERSECTION: Warning, r#"
# tagcut compose
directive @trace on QUERY
type Query { name: String }
# file: b.graphql
directive @trace on FIELD
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// An optional argument is left out of the supergraph, since some subgraph lacks it.
    INCONSISTENT_ARGUMENT_PRESENCE: Warning, r#"
# tagcut compose
type Query { name(short: Boolean): String }
# file: b.graphql
type Query { name: String }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// An optional input field is left out of the supergraph, since some subgraph lacks it.
    INCONSISTENT_INPUT_OBJECT_FIELD: Warning, r#"
# tagcut compose
type Query { names(page: Page): [String] }
input Page { size: Int from: Int }
# file: b.graphql
input Page { size: Int }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// A value of an enum that is only used for input is left out of the supergraph, since some subgraph lacks it.
    INCONSISTENT_ENUM_VALUE_FOR_INPUT_ENUM: Warning, r#"
# tagcut compose
type Query { names(order: Order): [String] }
enum Order { UP DOWN }
# file: b.graphql
enum Order { UP }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// A default is left out of the supergraph, since some subgraph has none.
    INCONSISTENT_DEFAULT_VALUE_PRESENCE: Warning, r#"
# tagcut compose
type Query { names(first: Int = 10): [String] }
# file: b.graphql
type Query { names(first: Int): [String] }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// Subgraphs give different arguments to a directive that cannot be repeated, and the most frequent win.
    INCONSISTENT_NON_REPEATABLE_DIRECTIVE_ARGUMENTS: Warning, r#"
# tagcut compose
type Query { name: String @deprecated(reason: "Old.") }
# file: b.graphql
type Query { name: String @deprecated(reason: "Slow.") }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// A shared field returns a union or interface that has other object types in one subgraph than in another.
    INCONSISTENT_RUNTIME_TYPES_FOR_SHAREABLE_RETURN: Warning, r#"
# tagcut compose
type Query { find: Found }
union Found = Book
type Book { title: String }
# file: b.graphql
type Query { find: Found }
union Found = Book | Film
type Book { title: String }
type Film { title: String }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }"#;

    /// A subgraph has no definition at all, or only a `@link`, as after a failed download.
    ///
    /// The others may compose without it, and the tags that it put on shared fields are then gone.
    EMPTY_SUBGRAPH: Warning in Leaks, "
# tagcut compose
type Query { name: String }
# file: b.graphql
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }
  b: { schema: { file: b.graphql } }";
}
