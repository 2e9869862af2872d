//! The codes for definitions that cannot be merged into one schema, or lowered.

tagcut_diagnostics::codes! {
    /// Two types have one name.
    ///
    /// Use `extend` to add to a type from another place.
    DUPLICATE_TYPE: Error, "type Query { name: String }\ntype Query { age: Int }";

    /// Two directive definitions have one name.
    DUPLICATE_DIRECTIVE_DEFINITION: Error, "
directive @trace on FIELD
directive @trace on QUERY
type Query { name: String }";

    /// A type and its extensions have two fields, input fields or tagged members of one name.
    DUPLICATE_FIELD: Error, "type Query { name: String }\nextend type Query { name: ID }";

    /// A field or directive defines two arguments of one name.
    DUPLICATE_ARGUMENT_DEFINITION: Error, "type Query { user(id: ID, id: Int): String }";

    /// An enum and its extensions have one value twice.
    DUPLICATE_ENUM_VALUE: Error, "enum Size { SMALL SMALL }\ntype Query { size: Size }";

    /// A type implements one interface twice.
    DUPLICATE_INTERFACE: Error, "
interface Named { name: String }
type Query implements Named & Named { name: String }";

    /// A union lists one type twice.
    DUPLICATE_UNION_MEMBER: Error, "union Found = Query | Query\ntype Query { find: Found }";

    /// There is more than one `schema` definition.
    ///
    /// Use `extend schema` for the others.
    DUPLICATE_SCHEMA_DEFINITION: Error, "
schema { query: Query }
schema { query: Query }
type Query { name: String }";

    /// One kind of operation is given two root types.
    DUPLICATE_ROOT_OPERATION: Error, "
schema { query: Query }
extend schema { query: Query }
type Query { name: String }";

    /// An extension has no definition to extend.
    ///
    /// Only a federation subgraph may extend a type that it does not define.
    EXTENSION_WITH_NO_BASE: Error, "type Query { name: String }\nextend type User { age: Int }";

    /// An extension is of another kind than the type that it extends.
    EXTENSION_KIND_MISMATCH: Error, "type Query { name: String }\nextend input Query { age: Int }";

    /// A built-in scalar or introspection type is declared again.
    ///
    /// The built-in definition is used. Redeclaring a built-in directive is legal, and is not
    /// reported.
    REDECLARED_BUILT_IN: Tolerated, "scalar ID\ntype Query { id: ID }";

    /// Lowering a tagged type needs a name that another type has.
    ///
    /// A tagged type that is used for both input and output becomes `Name` and `NameInput`.
    LOWERED_NAME_TAKEN: Error, "
# tagcut filter schema.graphql --experimental tagged-types --lower-tagged
tagged Range { below: Int! above: Int! }
input RangeInput { from: Int }
type Query { widen(range: Range, by: RangeInput): Range }";
}
