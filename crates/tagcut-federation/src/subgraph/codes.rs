//! The codes of subgraph rules. They are Apollo's, except those of `@cacheTag` and of Federation 1.

tagcut_diagnostics::codes! {
    /// A subgraph's own definition of one of federation's directives differs from the specification's.
    ///
    /// It may leave out locations, optional arguments and `repeatable`, and may take a `String` for
    /// a field set.
    DIRECTIVE_DEFINITION_INVALID: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])
directive @key(fields: String!) on OBJECT | ENUM"#;

    /// A subgraph's own definition of one of federation's types differs from the specification's.
    TYPE_DEFINITION_INVALID: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3")
input federation__FieldSet { fields: String }"#;

    /// The query root has another name than `Query`, and some other type has that name.
    ROOT_QUERY_USED: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3")
schema { query: Root }
type Root { name: String }
type Query { text: String }"#;

    /// The mutation root has another name than `Mutation`, and some other type has that name.
    ROOT_MUTATION_USED: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3")
schema { mutation: Root }
type Root { name: String }
type Mutation { text: String }"#;

    /// The subscription root has another name than `Subscription`, and some other type has that name.
    ROOT_SUBSCRIPTION_USED: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3")
schema { subscription: Root }
type Root { name: String }
type Subscription { text: String }"#;

    /// The fields of a `@key` are not a valid selection on its type.
    ///
    /// A field set has no aliases, variables or named fragments.
    KEY_INVALID_FIELDS: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])
type User @key(fields: "uid") { id: ID! }"#;

    /// The fields of a `@key` are not given as a string.
    KEY_INVALID_FIELDS_TYPE: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])
type User @key(fields: ["id"]) { id: ID! }"#;

    /// The fields of a `@key` have a directive.
    KEY_DIRECTIVE_IN_FIELDS_ARG: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])
type User @key(fields: "id @skip(if: false)") { id: ID! }"#;

    /// A `@key` selects a field that has arguments.
    KEY_FIELDS_HAS_ARGS: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])
type User @key(fields: "id") { id(short: Boolean): ID! }"#;

    /// A `@key` selects a field that returns an interface or a union.
    KEY_FIELDS_SELECT_INVALID_TYPE: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])
interface Owner { id: ID! }
type Shop @key(fields: "owner { id }") { owner: Owner! }"#;

    /// An interface has a `@key`, and the subgraph links a version of federation before 2.3.
    KEY_UNSUPPORTED_ON_INTERFACE: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.2", import: ["@key"])
interface Media @key(fields: "id") { id: ID! }"#;

    /// An object type lacks a key of its interface, or cannot resolve one that the interface can.
    INTERFACE_KEY_NOT_ON_IMPLEMENTATION: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])
interface Media @key(fields: "id") { id: ID! }
type Book implements Media { id: ID! }"#;

    /// An `@interfaceObject` has no `@key`, or does not fit the other subgraphs.
    ///
    /// Another subgraph must define the interface, no subgraph of Federation 1 may give that a key,
    /// and its own subgraph may have none of the implementers.
    INTERFACE_OBJECT_USAGE_ERROR: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@interfaceObject"])
type Media @interfaceObject { id: ID! }"#;

    /// The fields of a `@requires` are not a valid selection on the type that has the field.
    REQUIRES_INVALID_FIELDS: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@requires"])
type Parcel { postage: Int @requires(fields: "weight") }"#;

    /// The fields of a `@requires` are not given as a string.
    REQUIRES_INVALID_FIELDS_TYPE: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@requires"])
type Parcel { postage: Int @requires(fields: weight) }"#;

    /// The fields of a `@requires` have a directive.
    REQUIRES_DIRECTIVE_IN_FIELDS_ARG: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@requires", "@external"])
type Parcel { weight: Int @external postage: Int @requires(fields: "weight @skip(if: false)") }"#;

    /// A `@requires` selects a field that is neither `@external` nor inside one that is.
    REQUIRES_FIELDS_MISSING_EXTERNAL: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@requires"])
type Parcel { weight: Int postage: Int @requires(fields: "weight") }"#;

    /// A field of an interface has `@requires`.
    REQUIRES_UNSUPPORTED_ON_INTERFACE: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@requires", "@external"])
interface Parcel { box: Box postage: Int @requires(fields: "box { weight }") }
type Box { weight: Int @external }"#;

    /// The fields of a `@provides` are not a valid selection on the type that the field returns.
    PROVIDES_INVALID_FIELDS: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@provides"])
type Review { author: User @provides(fields: "name") }
type User { id: ID! }"#;

    /// The fields of a `@provides` are not given as a string.
    PROVIDES_INVALID_FIELDS_TYPE: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@provides"])
type Review { author: User @provides(fields: true) }
type User { id: ID! }"#;

    /// The fields of a `@provides` have a directive.
    PROVIDES_DIRECTIVE_IN_FIELDS_ARG: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@provides", "@external"])
type Review { author: User @provides(fields: "name @skip(if: false)") }
type User { name: String @external }"#;

    /// A `@provides` selects a field that has arguments.
    PROVIDES_FIELDS_HAS_ARGS: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@provides", "@external"])
type Review { author: User @provides(fields: "name") }
type User { name(short: Boolean): String @external }"#;

    /// A `@provides` selects a field that is neither `@external` nor inside one that is.
    ///
    /// The key fields of an extended type do not count as external, even when they are marked so.
    PROVIDES_FIELDS_MISSING_EXTERNAL: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@provides"])
type Review { author: User @provides(fields: "name") }
type User { name: String }"#;

    /// A field that returns a scalar or an enum has `@provides`.
    PROVIDES_ON_NON_OBJECT_FIELD: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@provides"])
type Review { author: String @provides(fields: "name") }"#;

    /// A field of an interface has `@provides`.
    PROVIDES_UNSUPPORTED_ON_INTERFACE: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@provides", "@external"])
interface Post { author: User @provides(fields: "name") }
type User { name: String @external }"#;

    /// A field set of a Federation 1 subgraph is invalid.
    ///
    /// A server runs such a subgraph, but Federation 2 refuses to compose it, under the code that
    /// the help line names.
    FEDERATION_1_INVALID_FIELDS: Tolerated, r#"
type User @key(fields: "uid") { id: ID! }"#;

    /// No key, `@requires`, `@provides`, `@fromContext` or interface needs an `@external` field.
    EXTERNAL_UNUSED: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@external"])
type User { name: String @external }"#;

    /// A type of a Federation 1 subgraph has only `@external` fields that nothing uses, and it is a root or something returns it.
    TYPE_WITH_ONLY_UNUSED_EXTERNAL: Error, r#"
# tagcut compose
extend type User { name: String @external }
type Query { me: User }
# file: supergraph.yaml
subgraphs:
  reviews: { schema: { file: schema.graphql } }
  users: { schema: { sdl: "type User { name: String }" } }"#;

    /// A field of an interface is `@external`.
    EXTERNAL_ON_INTERFACE: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "@external"])
interface Media @key(fields: "id") { id: ID! @external }"#;

    /// An `@external` field has `@provides`.
    EXTERNAL_COLLISION_WITH_ANOTHER_DIRECTIVE: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "@provides", "@external"])
type Review @key(fields: "author { name }") { author: User @external @provides(fields: "name") }
type User { name: String @external }"#;

    /// An `@external` field has a directive that composition keeps, such as `@tag` or `@deprecated`.
    ///
    /// A server runs such a subgraph, but composition refuses it.
    MERGED_DIRECTIVE_APPLICATION_ON_EXTERNAL: Tolerated, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@requires", "@external", "@tag"])
type Parcel { weight: Int @external @tag(name: "internal") postage: Int @requires(fields: "weight") }"#;

    /// `@shareable` is on a field of an interface, or is twice on one declaration.
    INVALID_SHAREABLE_USAGE: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@shareable"])
interface Media { title: String @shareable }"#;

    /// The subscription root or one of its fields is `@shareable`.
    ///
    /// A server runs such a subgraph, but composition refuses it.
    INVALID_FIELD_SHARING: Tolerated, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@shareable"])
type Subscription { price: Int @shareable }"#;

    /// The label of an `@override` is neither a percentage nor the name of a flag.
    ///
    /// A percentage is `percent(0)` to `percent(100)`. A name is a letter, then letters, digits and
    /// any of `_-:./`.
    OVERRIDE_LABEL_INVALID: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.7", import: ["@override"])
type Query { price: Int @override(from: "shop", label: "percent(101)") }"#;

    /// A field of an interface has `@override`.
    ///
    /// A server runs such a subgraph, but composition refuses it.
    OVERRIDE_ON_INTERFACE: Tolerated, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@override"])
interface Media { title: String @override(from: "shop") }"#;

    /// An `@external` field, or a field of an `@interfaceObject`, has `@override`.
    ///
    /// A server runs such a subgraph, but composition refuses it.
    OVERRIDE_COLLISION_WITH_ANOTHER_DIRECTIVE: Tolerated, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "@external", "@override"])
type User @key(fields: "id") { id: ID! @external @override(from: "accounts") }"#;

    /// `@authenticated`, `@requiresScopes` or `@policy` is on an interface, a field of one, or an `@interfaceObject`.
    AUTH_REQUIREMENTS_APPLIED_ON_INTERFACE: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.5", import: ["@authenticated"])
interface Media @authenticated { title: String }"#;

    /// A `@composeDirective` does not name a directive that the subgraph both defines and imports with a `@link`.
    DIRECTIVE_COMPOSITION_ERROR: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@composeDirective"])
extend schema @composeDirective(name: "@audit")
directive @audit on FIELD_DEFINITION"#;

    /// The name of a `@context` is not a letter followed by letters and digits.
    CONTEXT_NAME_INVALID: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.8", import: ["@context"])
type Shop @context(name: "my_shop") { region: String }"#;

    /// A `@fromContext` does not have the form `$context { field }`.
    NO_CONTEXT_IN_SELECTION: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.8", import: ["@key", "@context", "@fromContext"])
type Shop @context(name: "shop") { region: String }
type Item @key(fields: "id") { id: ID! price(region: String @fromContext(field: "{ region }")): Int }"#;

    /// A `@fromContext` names a context that no type sets, or is on an argument that cannot take one.
    ///
    /// The argument must have no default, and be on a field of an object type that none of its
    /// interfaces has.
    CONTEXT_NOT_SET: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.8", import: ["@key", "@context", "@fromContext"])
type Shop @context(name: "shop") { region: String }
type Item @key(fields: "id") { id: ID! price(region: String @fromContext(field: "$mall { region }")): Int }"#;

    /// A `@fromContext` does not select one value of the argument's type from every type that sets the context.
    ///
    /// The argument must be nullable. Type conditions must be distinct object types. Aliases and
    /// directives are refused.
    CONTEXT_INVALID_SELECTION: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.8", import: ["@key", "@context", "@fromContext"])
type Shop @context(name: "shop") { region: String }
type Item @key(fields: "id") { id: ID! price(region: String @fromContext(field: "$shop { country }")): Int }"#;

    /// A type with a `@fromContext` argument has no resolvable `@key`.
    CONTEXT_NO_RESOLVABLE_KEY: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.8", import: ["@context", "@fromContext"])
type Shop @context(name: "shop") { region: String }
type Item { id: ID! price(region: String @fromContext(field: "$shop { region }")): Int }"#;

    /// A field of an interface has `@cost`.
    COST_APPLIED_TO_INTERFACE_FIELD: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@cost"])
interface Media { title: String @cost(weight: 5) }"#;

    /// A `@listSize` sizes a field that is not a list.
    LIST_SIZE_APPLIED_TO_NON_LIST: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@listSize"])
type Query { name: String @listSize(assumedSize: 10) }"#;

    /// The assumed size of a `@listSize` is negative.
    LIST_SIZE_INVALID_ASSUMED_SIZE: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@listSize"])
type Query { names: [String] @listSize(assumedSize: -1) }"#;

    /// A slicing argument of a `@listSize` is not an `Int` argument of the field.
    LIST_SIZE_INVALID_SLICING_ARGUMENT: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@listSize"])
type Query { names(first: Int): [String] @listSize(slicingArguments: ["frist"]) }"#;

    /// A sized field of a `@listSize` is not a field of the type that is returned.
    LIST_SIZE_INVALID_SIZED_FIELD: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@listSize"])
type Query { names: Page @listSize(assumedSize: 10, sizedFields: ["item"]) }
type Page { items: [String] }"#;

    /// A `@cacheTag` is on neither a root field nor a type with a resolvable `@key`.
    CACHE_TAG_MISPLACED: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.12", import: ["@cacheTag"])
type User { name: String @cacheTag(format: "name") }"#;

    /// A variable in the format of a `@cacheTag` does not name a scalar or enum that the router knows.
    ///
    /// A root field can use `{$args.name}`, and an entity `{$key.name}`. Further names lead into
    /// nested fields.
    CACHE_TAG_INVALID_FORMAT: Error, r#"
extend schema @link(url: "https://specs.apollo.dev/federation/v2.12", import: ["@cacheTag"])
type Query { name(id: ID!): String @cacheTag(format: "user-{$args.uid}") }"#;
}
