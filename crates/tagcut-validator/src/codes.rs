//! The codes of the type-system rules. Those for duplicates and extensions are in
//! `tagcut_schema::codes`.

tagcut_diagnostics::codes! {
    /// A name refers to no type.
    UNKNOWN_TYPE: Error, "type Query { name: Strng }";

    /// A name starts with `__`, or an introspection type is extended.
    RESERVED_NAME: Error, "type Query { __secret: String }";

    /// An object type, interface, union, enum, input type or tagged type has no members.
    EMPTY_TYPE: Error, "type User\ntype Query { user: User }";

    /// The schema has no query root.
    ///
    /// Define `type Query`, or name another type in a `schema` definition. A federation subgraph
    /// needs none.
    MISSING_QUERY_ROOT: Error, "type User { name: String }";

    /// A root type is not an object type.
    INVALID_ROOT_TYPE: Error, "interface Query { name: String }";

    /// One type is the root of two kinds of operation.
    SHARED_ROOT_TYPE: Error, "schema { query: Root mutation: Root }\ntype Root { name: String }";

    /// A field returns an input type.
    OUTPUT_TYPE_EXPECTED: Error, "input Point { x: Int }\ntype Query { origin: Point }";

    /// An argument, input field or variable has an object, interface or union type.
    INPUT_TYPE_EXPECTED: Error, "type Point { x: Int }\ntype Query { near(to: Point): Int }";

    /// A required argument or input field is deprecated.
    ///
    /// Clients could not stop sending it. Make it optional first.
    REQUIRED_DEPRECATED: Error, "type Query { user(id: ID! @deprecated): String }";

    /// A default does not fit its type.
    ///
    /// If the server accepts it, allow this code. The default is then printed as it is, and a
    /// contract still fails if it names something hidden.
    INVALID_DEFAULT_VALUE: Allowable,
        "enum Order { ASC DESC }\ntype Query { list(order: Order = \"ASC\"): Int }";

    /// Defaults of input fields fall back on each other without end.
    DEFAULT_VALUE_CYCLE: Error,
        "input Page { next: Page = {} }\ntype Query { list(page: Page): Int }";

    /// An input type contains itself through non-null fields alone, so no value of it ends.
    INPUT_CYCLE: Error, "input Page { next: Page! }\ntype Query { list(page: Page): Int }";

    /// Every choice in a `@oneOf` input or tagged type leads back to it, so no value of it ends.
    ///
    /// A contract has this conflict when it hides the members that end a value. `--cascade` then
    /// hides the type.
    UNINHABITABLE_INPUT: Error, "
# tagcut filter schema.graphql --exclude internal
input Match @oneOf { not: Match id: ID @tag(name: \"internal\") }
type Query { find(where: Match): Int }";

    /// A field of a `@oneOf` input is non-null.
    ONE_OF_FIELD_NON_NULL: Error,
        "input By @oneOf { id: ID! name: String }\ntype Query { user(by: By): Int }";

    /// A field of a `@oneOf` input has a default.
    ///
    /// Some servers print `= null` after every optional field. Only that default can be allowed.
    ONE_OF_FIELD_DEFAULT: Allowable,
        "input By @oneOf { id: ID = 1 name: String }\ntype Query { user(by: By): Int }";

    /// An extension adds `@oneOf` to an input type.
    ONE_OF_IN_EXTENSION: Error,
        "input By { id: ID }\nextend input By @oneOf\ntype Query { user(by: By): Int }";

    /// A built-in scalar has `@specifiedBy`.
    SPECIFIED_BY_ON_BUILT_IN: Error, "
extend scalar ID @specifiedBy(url: \"https://example.com/id\")
type Query { id: ID }";

    /// A union lists something that is not an object type.
    INVALID_UNION_MEMBER: Error, "union Found = Query | String\ntype Query { find: Found }";

    /// A type implements something that is not an interface.
    NOT_AN_INTERFACE: Error,
        "type Named { name: String }\ntype Query implements Named { name: String }";

    /// An interface implements itself, or two implement each other.
    INTERFACE_CYCLE: Error,
        "interface Named implements Named { name: String }\ntype Query { named: Named }";

    /// A type implements an interface, but not the interfaces that this one implements.
    MISSING_TRANSITIVE_INTERFACE: Error, "
interface Node { id: ID }
interface Resource implements Node { id: ID }
type Query implements Resource { id: ID }";

    /// A type lacks a field of its interface.
    MISSING_INTERFACE_FIELD: Error,
        "interface Named { name: String }\ntype Query implements Named { id: ID }";

    /// A field's type is neither that of its interface's field nor a more specific one.
    INTERFACE_FIELD_TYPE_MISMATCH: Error, "
interface Named { name: String! }
type Query implements Named { name: String }";

    /// A field lacks an argument of its interface's field.
    MISSING_INTERFACE_ARGUMENT: Error, "
interface Named { name(locale: String): String }
type Query implements Named { name: String }";

    /// An argument's type is not the same as on the interface.
    INTERFACE_ARGUMENT_TYPE_MISMATCH: Error, "
interface Named { name(locale: String): String }
type Query implements Named { name(locale: String!): String }";

    /// A field requires an argument that its interface's field does not have.
    EXTRA_REQUIRED_ARGUMENT: Error, "
interface Named { name: String }
type Query implements Named { name(locale: String!): String }";

    /// A field is deprecated, and its interface's field is not.
    ///
    /// The September 2025 edition forbids this, and many older schemas do it.
    DEPRECATED_IMPLEMENTATION: Tolerated, "
interface Named { name: String }
type Query implements Named { name: String @deprecated }";

    /// `@deprecated(reason: null)`, which editions before September 2025 allowed. It is read as `@deprecated`.
    NULL_DEPRECATION_REASON: Tolerated, "type Query { name: String @deprecated(reason: null) }";

    /// A directive is used but not defined.
    ///
    /// It may be a misspelt `@tag`, which would leave its element visible. Define it, supply it
    /// with `--prelude`, or allow this code once you have looked at each one.
    UNKNOWN_DIRECTIVE: Allowable, "type Query { salary: Int @tags(name: \"internal\") }";

    /// A directive is used at a location that its definition does not list.
    MISPLACED_DIRECTIVE: Error, "type Query @deprecated { name: String }";

    /// A directive that is not `repeatable` is applied twice to one thing, counting its extensions.
    REPEATED_DIRECTIVE: Error, "type Query { name: String @deprecated @deprecated }";

    /// The definition of a directive uses that directive, directly or through a type or another directive.
    DIRECTIVE_CYCLE: Error, "
directive @length(max: Int @length) on ARGUMENT_DEFINITION
type Query { name: String }";

    /// A field or directive is given an argument that it does not define.
    UNKNOWN_ARGUMENT: Error, "type Query { name: String @deprecated(reson: \"Use id.\") }";

    /// An argument is given twice.
    DUPLICATE_ARGUMENT: Error,
        "type Query { name: String @deprecated(reason: \"Old.\", reason: \"Slow.\") }";

    /// A required argument is not given.
    MISSING_ARGUMENT: Error, "type Query { name: String @tag }";

    /// The value of an argument does not fit its type.
    INVALID_VALUE: Error, "type Query { name: String @tag(name: internal) }";

    /// A member of a tagged type has a default.
    TAGGED_MEMBER_DEFAULT: Error, "
# tagcut check schema.graphql --experimental tagged-types
tagged Range { below: Int = 10 above: Int }
type Query { count(in: Range): Int }";

    /// A tagged type has an input-only member and an output-only member, so it suits neither use.
    TAGGED_TYPE_UNUSABLE: Error, "
# tagcut check schema.graphql --experimental tagged-types
input Draft { text: String }
tagged Mixed { draft: Draft! query: Query! }
type Query { name: String }";
}
