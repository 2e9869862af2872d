//! The codes of changes. A breaking one is an error that can be allowed, a dangerous one a warning,
//! a safe one a note.

tagcut_diagnostics::codes! {
    /// Something is visible that the old contract did not show, or a type can be reached that it only listed.
    ///
    /// It may be new, or no longer hidden. Deny this code to make every exposure a decision.
    NEWLY_EXPOSED: Warning, "
# tagcut diff schema.graphql new.graphql
type Query { a: Int b: Int @inaccessible }
# file: new.graphql
type Query { a: Int b: Int }";

    /// Some client may now use an element that its guards kept from it.
    ///
    /// The guards are `@authenticated`, `@requiresScopes` and `@policy`, on the element, on the type
    /// that it is in and on the type that it returns. Access is also loosened when a type that only
    /// guarded fields led to joins an open union or interface, or becomes a root. Deny this code to
    /// make each such change a decision.
    ACCESS_LOOSENED: Warning, "
# tagcut diff schema.graphql new.graphql
directive @authenticated on FIELD_DEFINITION
type Query { orders: Int @authenticated }
# file: new.graphql
type Query { orders: Int }";

    /// An element's guards now keep out some client that could use it.
    ///
    /// Its operations stay valid, but get errors in place of data.
    ACCESS_TIGHTENED: Warning, "
# tagcut diff schema.graphql new.graphql
type Query { orders: Int }
# file: new.graphql
directive @authenticated on FIELD_DEFINITION
type Query { orders: Int @authenticated }";

    /// Breaking: a type was removed or hidden.
    TYPE_REMOVED: Allowable, "
# tagcut diff schema.graphql new.graphql
scalar Date type Query { a: Int }
# file: new.graphql
type Query { a: Int }";

    /// Breaking: a type is now of another kind.
    TYPE_CHANGED_KIND: Allowable, "
# tagcut diff schema.graphql new.graphql
scalar Size type Query { a: Int }
# file: new.graphql
enum Size { S } type Query { a: Int }";

    /// Breaking: a field, input field or tagged member was removed or hidden.
    FIELD_REMOVED: Allowable, "
# tagcut diff schema.graphql new.graphql
type Query { a: Int b: Int }
# file: new.graphql
type Query { a: Int }";

    /// Breaking: a field may now return more, or an input field accepts less.
    FIELD_CHANGED_KIND: Allowable, "
# tagcut diff schema.graphql new.graphql
type Query { a: Int! }
# file: new.graphql
type Query { a: Int }";

    /// Breaking: an argument of a field was removed or hidden.
    ARG_REMOVED: Allowable, "
# tagcut diff schema.graphql new.graphql
type Query { a(x: Int): Int }
# file: new.graphql
type Query { a: Int }";

    /// Breaking: an argument of a field or directive accepts less.
    ARG_CHANGED_KIND: Allowable, "
# tagcut diff schema.graphql new.graphql
type Query { a(x: Int): Int }
# file: new.graphql
type Query { a(x: Int!): Int }";

    /// Breaking: a field has a new required argument, or a non-null one has lost its default.
    REQUIRED_ARG_ADDED: Allowable, "
# tagcut diff schema.graphql new.graphql
type Query { a: Int }
# file: new.graphql
type Query { a(x: Int!): Int }";

    /// Breaking: an input type has a new required field, or a non-null one has lost its default.
    REQUIRED_INPUT_FIELD_ADDED: Allowable, "
# tagcut diff schema.graphql new.graphql
input In { x: Int } type Query { a: Int }
# file: new.graphql
input In { x: Int y: Int! } type Query { a: Int }";

    /// Breaking: an enum value was removed or hidden.
    VALUE_REMOVED_FROM_ENUM: Allowable, "
# tagcut diff schema.graphql new.graphql
enum Size { S M } type Query { a: Int }
# file: new.graphql
enum Size { S } type Query { a: Int }";

    /// Breaking: a union no longer lists a type.
    TYPE_REMOVED_FROM_UNION: Allowable, "
# tagcut diff schema.graphql new.graphql
union U = Query | B type B { b: Int } type Query { a: Int }
# file: new.graphql
union U = Query type B { b: Int } type Query { a: Int }";

    /// Breaking: a type no longer implements an interface.
    IMPLEMENTED_INTERFACE_REMOVED: Allowable, "
# tagcut diff schema.graphql new.graphql
interface I { a: Int } type Query implements I { a: Int }
# file: new.graphql
interface I { a: Int } type Query { a: Int }";

    /// Breaking: an input type is now `@oneOf`.
    ONE_OF_ADDED: Allowable, "
# tagcut diff schema.graphql new.graphql
input In { x: Int y: Int } type Query { a: Int }
# file: new.graphql
input In @oneOf { x: Int y: Int } type Query { a: Int }";

    /// Breaking: a kind of operation has no root any more.
    ROOT_TYPE_REMOVED: Allowable, "
# tagcut diff schema.graphql new.graphql
type Mutation { b: Int } type Query { a: Int }
# file: new.graphql
type Query { a: Int }";

    /// Breaking: a kind of operation has another root type.
    ROOT_TYPE_CHANGED: Allowable, "
# tagcut diff schema.graphql new.graphql
type Query { a: Int }
# file: new.graphql
schema { query: Root } type Root { a: Int } type Query { a: Int }";

    /// Breaking: a directive was removed or hidden.
    DIRECTIVE_REMOVED: Allowable, "
# tagcut diff schema.graphql new.graphql
directive @d on FIELD type Query { a: Int }
# file: new.graphql
type Query { a: Int }";

    /// Breaking: an argument of a directive was removed or hidden.
    DIRECTIVE_ARG_REMOVED: Allowable, "
# tagcut diff schema.graphql new.graphql
directive @d(x: Int) on FIELD type Query { a: Int }
# file: new.graphql
directive @d on FIELD type Query { a: Int }";

    /// Breaking: a directive has a new required argument, or a non-null one has lost its default.
    REQUIRED_DIRECTIVE_ARG_ADDED: Allowable, "
# tagcut diff schema.graphql new.graphql
directive @d on FIELD type Query { a: Int }
# file: new.graphql
directive @d(x: Int!) on FIELD type Query { a: Int }";

    /// Breaking: a directive is no longer repeatable.
    DIRECTIVE_REPEATABLE_REMOVED: Allowable, "
# tagcut diff schema.graphql new.graphql
directive @d repeatable on FIELD type Query { a: Int }
# file: new.graphql
directive @d on FIELD type Query { a: Int }";

    /// Breaking: a directive lost a location.
    DIRECTIVE_LOCATION_REMOVED: Allowable, "
# tagcut diff schema.graphql new.graphql
directive @d on FIELD | QUERY type Query { a: Int }
# file: new.graphql
directive @d on FIELD type Query { a: Int }";

    /// Dangerous: an enum has a new value, which a client may not expect.
    VALUE_ADDED_TO_ENUM: Warning, "
# tagcut diff schema.graphql new.graphql
enum Size { S } type Query { a: Int }
# file: new.graphql
enum Size { S M } type Query { a: Int }";

    /// Dangerous: a union lists another type, which a client may not expect.
    TYPE_ADDED_TO_UNION: Warning, "
# tagcut diff schema.graphql new.graphql
union U = Query type B { b: Int } type Query { a: Int }
# file: new.graphql
union U = Query | B type B { b: Int } type Query { a: Int }";

    /// Dangerous: a type implements another interface, so fields of that interface may return it.
    IMPLEMENTED_INTERFACE_ADDED: Warning, "
# tagcut diff schema.graphql new.graphql
interface I { a: Int } type Query { a: Int }
# file: new.graphql
interface I { a: Int } type Query implements I { a: Int }";

    /// Dangerous: a field has a new optional argument.
    OPTIONAL_ARG_ADDED: Warning, "
# tagcut diff schema.graphql new.graphql
type Query { a: Int }
# file: new.graphql
type Query { a(x: Int): Int }";

    /// Dangerous: an input type has a new optional field, or a tagged type a new member.
    OPTIONAL_INPUT_FIELD_ADDED: Warning, "
# tagcut diff schema.graphql new.graphql
input In { x: Int } type Query { a: Int }
# file: new.graphql
input In { x: Int y: Int } type Query { a: Int }";

    /// Dangerous: the default of an argument changed, or was removed.
    ///
    /// A non-null argument that loses its default becomes required. graphql-js classes that as
    /// dangerous too, so deny this code to stop it.
    ARG_DEFAULT_VALUE_CHANGE: Warning, "
# tagcut diff schema.graphql new.graphql
type Query { a(x: Int = 1): Int }
# file: new.graphql
type Query { a(x: Int = 2): Int }";

    /// Dangerous: the default of an input field changed, or was removed.
    INPUT_FIELD_DEFAULT_VALUE_CHANGE: Warning, "
# tagcut diff schema.graphql new.graphql
input In { x: Int = 1 } type Query { a: Int }
# file: new.graphql
input In { x: Int = 2 } type Query { a: Int }";

    /// Dangerous: a scalar follows another specification.
    SPECIFIED_BY_CHANGED: Warning, r#"
# tagcut diff schema.graphql new.graphql
scalar Date type Query { a: Int }
# file: new.graphql
scalar Date @specifiedBy(url: "https://example.com/date") type Query { a: Int }"#;

    /// Dangerous: a directive that the contract keeps was put on an element, taken off it, or given other arguments.
    DIRECTIVE_USE_CHANGED: Warning, "
# tagcut diff schema.graphql new.graphql --keep-directive limit
directive @limit(max: Int) on FIELD_DEFINITION
type Query { a: [ID] @limit(max: 100) }
# file: new.graphql
directive @limit(max: Int) on FIELD_DEFINITION
type Query { a: [ID] @limit(max: 5) }";

    /// Safe: there is a new type.
    TYPE_ADDED: Note, "
# tagcut diff schema.graphql new.graphql
type Query { a: Int }
# file: new.graphql
scalar Date type Query { a: Int }";

    /// Safe: a type has a new field.
    FIELD_ADDED: Note, "
# tagcut diff schema.graphql new.graphql
type Query { a: Int }
# file: new.graphql
type Query { a: Int b: Int }";

    /// Safe: a field returns less than it could, or an input field accepts more.
    FIELD_CHANGED_KIND_SAFE: Note, "
# tagcut diff schema.graphql new.graphql
type Query { a: Int }
# file: new.graphql
type Query { a: Int! }";

    /// Safe: an argument accepts more.
    ARG_CHANGED_KIND_SAFE: Note, "
# tagcut diff schema.graphql new.graphql
type Query { a(x: Int!): Int }
# file: new.graphql
type Query { a(x: Int): Int }";

    /// Safe: an argument now has a default.
    ARG_DEFAULT_VALUE_ADDED: Note, "
# tagcut diff schema.graphql new.graphql
type Query { a(x: Int): Int }
# file: new.graphql
type Query { a(x: Int = 1): Int }";

    /// Safe: an input field now has a default.
    INPUT_FIELD_DEFAULT_VALUE_ADDED: Note, "
# tagcut diff schema.graphql new.graphql
input In { x: Int } type Query { a: Int }
# file: new.graphql
input In { x: Int = 1 } type Query { a: Int }";

    /// Safe: an input type is no longer `@oneOf`.
    ONE_OF_REMOVED: Note, "
# tagcut diff schema.graphql new.graphql
input In @oneOf { x: Int y: Int } type Query { a: Int }
# file: new.graphql
input In { x: Int y: Int } type Query { a: Int }";

    /// Safe: a kind of operation now has a root.
    ROOT_TYPE_ADDED: Note, "
# tagcut diff schema.graphql new.graphql
type Query { a: Int }
# file: new.graphql
type Mutation { b: Int } type Query { a: Int }";

    /// Safe: there is a new directive.
    DIRECTIVE_ADDED: Note, "
# tagcut diff schema.graphql new.graphql
type Query { a: Int }
# file: new.graphql
directive @d on FIELD type Query { a: Int }";

    /// Safe: a directive has a new optional argument.
    OPTIONAL_DIRECTIVE_ARG_ADDED: Note, "
# tagcut diff schema.graphql new.graphql
directive @d on FIELD type Query { a: Int }
# file: new.graphql
directive @d(x: Int) on FIELD type Query { a: Int }";

    /// Safe: a directive is now repeatable.
    DIRECTIVE_REPEATABLE_ADDED: Note, "
# tagcut diff schema.graphql new.graphql
directive @d on FIELD type Query { a: Int }
# file: new.graphql
directive @d repeatable on FIELD type Query { a: Int }";

    /// Safe: a directive has a new location.
    DIRECTIVE_LOCATION_ADDED: Note, "
# tagcut diff schema.graphql new.graphql
directive @d on FIELD type Query { a: Int }
# file: new.graphql
directive @d on FIELD | QUERY type Query { a: Int }";

    /// Safe: a description changed.
    DESCRIPTION_CHANGED: Note, r#"
# tagcut diff schema.graphql new.graphql
type Query { a: Int }
# file: new.graphql
type Query { "The first." a: Int }"#;

    /// Safe: something is now deprecated, is no longer, or has another reason.
    DEPRECATION_CHANGED: Note, "
# tagcut diff schema.graphql new.graphql
type Query { a: Int }
# file: new.graphql
type Query { a: Int @deprecated }";
}
