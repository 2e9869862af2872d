//! The codes of syntax errors. Those of malformed tokens are in `tagcut_lexer::codes`.

tagcut_diagnostics::codes! {
    /// The text does not follow the GraphQL grammar.
    ///
    /// The parser skips to the next member or definition, so the rest is still checked.
    SYNTAX_ERROR: Error, "type Query { name String }";

    /// List types, values or selection sets nest more than 128 levels deep.
    NESTING_TOO_DEEP: Error, "type Query { cube: [[[ …129 levels… Int ]]] }";

    /// The input is larger than 256 MiB.
    INPUT_TOO_LARGE: Error, "type Query { …more than 256 MiB… }";

    /// A schema file holds an operation or a fragment.
    ///
    /// A folder or glob has often picked up client files. Check those with `tagcut operations`.
    OPERATION_IN_SCHEMA: Error, "type Query { name: String }\nquery Name { name }";

    /// A file of operations holds a type-system definition.
    DEFINITION_IN_OPERATIONS: Error, "
# tagcut operations query.graphql --schema schema.graphql
type Query { name: String }
# file: query.graphql
{ name }
type User { name: String }";

    /// A `tagged` type is used without `--experimental tagged-types`.
    ///
    /// The proposal was superseded by `@oneOf` input types, which are standard GraphQL.
    TAGGED_TYPES_DISABLED: Error,
        "tagged Range { below: Int! above: Int! }\ntype Query { count(in: Range): Int }";

    /// Interfaces are not separated by `&`.
    ///
    /// Commas were the syntax until 2018, and most tools no longer read them.
    LEGACY_IMPLEMENTS: Tolerated, "
interface Named { name: String }
interface Dated { date: String }
type Query implements Named, Dated { name: String date: String }";

    /// A definition has braces with nothing between them.
    ///
    /// Leave the braces out when extensions supply all the members.
    EMPTY_BRACES: Tolerated, "type Query {}\nextend type Query { name: String }";

    /// A file holds no definition.
    EMPTY_DOCUMENT: Tolerated, "
# tagcut check schema.graphql later.graphql
type Query { name: String }
# file: later.graphql
# Nothing here yet.";
}
