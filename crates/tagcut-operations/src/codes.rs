//! The codes that only operations can have. Those for arguments, values and directives are the
//! validator's.

tagcut_diagnostics::codes! {
    /// An operation uses something that the schema has and the contract hides.
    HIDDEN_IN_CONTRACT: Error, r#"
# tagcut operations query.graphql --schema schema.graphql --exclude internal
type Query { name: String salary: Int @tag(name: "internal") }
# file: query.graphql
{ name salary }"#;

    /// The schema has no root type for this kind of operation.
    UNSUPPORTED_OPERATION: Error, "
# tagcut operations query.graphql --schema schema.graphql
type Query { name: String }
# file: query.graphql
mutation { rename }";

    /// Two operations in one file have one name.
    DUPLICATE_OPERATION: Allowable, "
# tagcut operations query.graphql --schema schema.graphql
type Query { name: String }
# file: query.graphql
query Name { name }
query Name { __typename }";

    /// A file has an operation without a name, and another operation.
    ANONYMOUS_OPERATION_NOT_ALONE: Allowable, "
# tagcut operations query.graphql --schema schema.graphql
type Query { name: String }
# file: query.graphql
{ name }
query Name { name }";

    /// A subscription does not select exactly one root field, whatever its variables are.
    ///
    /// The field cannot be an introspection field, and `@skip` and `@include` cannot be used at the
    /// root.
    INVALID_SUBSCRIPTION_ROOT: Allowable, "
# tagcut operations query.graphql --schema schema.graphql
type Query { name: String }
type Subscription { joined: String left: String }
# file: query.graphql
subscription { joined left }";

    /// A selected field is not on its type.
    UNKNOWN_FIELD: Error, "
# tagcut operations query.graphql --schema schema.graphql
type Query { name: String }
# file: query.graphql
{ nmae }";

    /// A field of an object, interface, union or tagged type selects nothing.
    MISSING_SELECTION: Error, "
# tagcut operations query.graphql --schema schema.graphql
type Query { again: Query }
# file: query.graphql
{ again }";

    /// A field of a scalar or enum type has a selection.
    SELECTION_ON_LEAF: Error, "
# tagcut operations query.graphql --schema schema.graphql
type Query { name: String }
# file: query.graphql
{ name { first } }";

    /// Two fields have one key in the response, and cannot be merged.
    ///
    /// They must have the same shape. If one object can get both, they must also be the same field
    /// with the same arguments. Give one an alias.
    FIELDS_CONFLICT: Allowable, "
# tagcut operations query.graphql --schema schema.graphql
type Query { name(short: Boolean): String }
# file: query.graphql
{ name name(short: true) }";

    /// Checking that fields merge would take too long, so it is not known whether they do.
    ///
    /// It takes thousands of fragments that each combine with thousands of fields.
    OPERATIONS_TOO_COMPLEX: Allowable, "{ a1 { id ...Huge } a2 { id ...Huge } …thousands more… }";

    /// Two fragments in one file have one name, or a spread could mean different fragments of other files.
    DUPLICATE_FRAGMENT: Allowable, "
# tagcut operations query.graphql --schema schema.graphql
type Query { name: String }
# file: query.graphql
{ ...Name }
fragment Name on Query { name }
fragment Name on Query { __typename }";

    /// A spread could mean different fragments, and no import tells which.
    ///
    /// Each of them is checked, but not as part of the operation.
    AMBIGUOUS_FRAGMENT: Warning, "
# tagcut operations me.ts --schema schema.graphql
type Query { name: String age: Int }
# file: me.ts
gql`{ ...Me }`;
gql`fragment Me on Query { name }`;
gql`fragment Me on Query { age }`;";

    /// A spread names no fragment of any file.
    UNKNOWN_FRAGMENT: Error, "
# tagcut operations query.graphql --schema schema.graphql
type Query { name: String }
# file: query.graphql
{ ...Name }";

    /// Nothing spreads a fragment.
    ///
    /// Allow this code for a library of fragments that a build step draws on.
    UNUSED_FRAGMENT: Allowable, "
# tagcut operations query.graphql --schema schema.graphql
type Query { name: String }
# file: query.graphql
{ name }
fragment Name on Query { name }";

    /// A fragment spreads itself, directly or through others.
    FRAGMENT_CYCLE: Error, "
# tagcut operations query.graphql --schema schema.graphql
type Query { again: Query }
# file: query.graphql
{ ...Again }
fragment Again on Query { again { ...Again } }";

    /// A fragment is on a type that has no fields to select.
    INVALID_FRAGMENT_TYPE: Error, "
# tagcut operations query.graphql --schema schema.graphql
type Query { name: String }
# file: query.graphql
{ ... on String { length } }";

    /// A fragment can never apply where it is spread, since no visible object type is of both types.
    IMPOSSIBLE_SPREAD: Allowable, "
# tagcut operations query.graphql --schema schema.graphql
type Query { user: User }
type User { name: String }
# file: query.graphql
{ ... on User { name } }";

    /// An operation declares one variable twice.
    DUPLICATE_VARIABLE: Error, "
# tagcut operations query.graphql --schema schema.graphql
type Query { user(id: ID): String }
# file: query.graphql
query ($id: ID, $id: ID) { user(id: $id) }";

    /// A variable is used by an operation, or by a fragment that it spreads, and the operation does not declare it.
    UNKNOWN_VARIABLE: Error, "
# tagcut operations query.graphql --schema schema.graphql
type Query { user(id: ID): String }
# file: query.graphql
{ user(id: $id) }";

    /// An operation declares a variable and does not use it.
    UNUSED_VARIABLE: Allowable, "
# tagcut operations query.graphql --schema schema.graphql
type Query { name: String }
# file: query.graphql
query ($id: ID) { name }";

    /// A variable's type does not fit where it is used.
    ///
    /// A nullable variable fits a non-null place only if one of the two has a default. A field of a
    /// `@oneOf` input counts as non-null.
    VARIABLE_TYPE_MISMATCH: Allowable, "
# tagcut operations query.graphql --schema schema.graphql
type Query { user(id: ID!): String }
# file: query.graphql
query ($id: ID) { user(id: $id) }";
}
