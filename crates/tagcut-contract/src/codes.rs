//! The codes of conflicts and of the guards against leaks.

tagcut_diagnostics::codes! {
    /// The filter both includes and excludes a tag.
    INPUT_VALIDATION: Error, r#"
# tagcut filter schema.graphql --include beta --exclude beta
type Query { name: String @tag(name: "beta") }"#;

    /// A visible field, argument or input field has a hidden type.
    ///
    /// Hide the element too, or show the type. `--cascade` hides the element, and `--include-referenced` shows a
    /// scalar, enum or input type that only lacks an included tag.
    REFERENCED_INACCESSIBLE: Error, r#"
# tagcut filter schema.graphql --exclude internal
type Ledger @tag(name: "internal") { total: Int }
type Query { name: String ledger: Ledger }"#;

    /// The default of a visible element names a hidden enum value or input field.
    ///
    /// A use of a directive that `--keep-directive` keeps counts as a default. `--cascade` hides the element.
    DEFAULT_VALUE_USES_INACCESSIBLE: Error, r#"
# tagcut filter schema.graphql --exclude internal
enum Lane { OPEN VIP @tag(name: "internal") }
type Query { queue(lane: Lane = VIP): Int }"#;

    /// A required argument or input field is hidden, and what requires it is visible.
    ///
    /// Clients could not give it. The same holds for an argument that is hidden on an interface and required on an
    /// implementer. `--cascade` hides the field, directive or input type.
    REQUIRED_INACCESSIBLE: Error, r#"
# tagcut filter schema.graphql --exclude internal
type Query { name: String report(token: ID! @tag(name: "internal")): String }"#;

    /// An interface's field or argument is visible, and a visible implementer hides it.
    ///
    /// Hide it on the interface too, or show it on the implementer. `--cascade` hides it on the interface.
    IMPLEMENTED_BY_INACCESSIBLE: Error, r#"
# tagcut filter schema.graphql --exclude internal
interface Person { name: String email: String }
type Guest implements Person { name: String email: String }
type Staff implements Person { name: String email: String @tag(name: "internal") }
type Query { people: [Person] }"#;

    /// The contract hides the query root, so nothing can be asked of it.
    QUERY_ROOT_TYPE_INACCESSIBLE: Error, r#"
# tagcut filter schema.graphql --exclude internal
type Query { salary: Int @tag(name: "internal") }"#;

    /// Something that cannot be hidden is excluded or `@inaccessible`.
    ///
    /// An argument of a printed directive can be hidden only if all the directive's locations are executable, and a
    /// tag never hides a directive itself.
    DISALLOWED_INACCESSIBLE: Error, r#"
# tagcut filter schema.graphql --exclude internal
directive @trace(token: ID @tag(name: "internal")) on FIELD | FIELD_DEFINITION
type Query { name: String }"#;

    /// A directive looks like `@tag` or `@inaccessible`, but would hide nothing.
    ///
    /// Its definition does not fit, or the schema's links do not cover it. If it is your own directive, import the real
    /// one under another name, which shows that the two are meant to differ.
    UNRECOGNIZED_TAG_DIRECTIVE: Error, r#"
# tagcut filter schema.graphql --exclude internal
directive @tag(names: [String]) on FIELD_DEFINITION
type Query { name: String salary: Int @tag(names: ["internal"]) }"#;

    /// A tag of the schema is in neither list, and is nearly the same as an excluded one.
    ///
    /// It differs only in case, in outer spaces, or by one letter added, dropped or swapped with its neighbour. The slip
    /// may be in the schema or in the filter. Several tags written as one, such as `"internal,beta"`, count too. If both
    /// tags are meant, allow this code.
    MISSPELLED_TAG: Allowable, r#"
# tagcut filter schema.graphql --exclude internal
type Query { name: String salary: Int @tag(name: "interal") }"#;

    /// A tag of the filter is on nothing.
    UNKNOWN_TAG: Warning, r#"
# tagcut filter schema.graphql --exclude internal
type Query { name: String }"#;

    /// A visible description or deprecation reason names a hidden element.
    ///
    /// Only unmistakable mentions count: a coordinate, or a name that no visible element has and that is in backticks
    /// or is a multi-word identifier.
    DESCRIPTION_MENTIONS_HIDDEN: Warning, r#"
# tagcut filter schema.graphql --exclude internal
type Query {
  score: Int @deprecated(reason: "Use `riskScore`.")
  riskScore: Int @tag(name: "internal")
}"#;

    /// A visible field returns a union, interface or enum that has hidden members.
    ///
    /// If the server answers with one of those, the request fails at run time.
    MAY_RETURN_HIDDEN: Warning, r#"
# tagcut filter schema.graphql --exclude internal
enum Status { OPEN FLAGGED @tag(name: "internal") }
type Query { status: Status }"#;

    /// Something of a linked specification is excluded or `@inaccessible`, and is printed all the same.
    ///
    /// No tag hides the types that a `@link` imports or has in its namespace, nor their members.
    IGNORED_TAG: Warning, r#"
# tagcut filter schema.graphql --exclude internal
extend schema @link(url: "https://example.com/shop/v1.0", import: ["Order"])
type Order { id: ID cost: Int @tag(name: "internal") }
type Query { order: Order }"#;

    /// `--keep-directive` names a directive that the schema does not define.
    UNKNOWN_KEPT_DIRECTIVE: Error, "
# tagcut filter schema.graphql --keep-directive auth
type Query { name: String }";

    /// A filter with tags is applied to an introspection result.
    ///
    /// Introspection carries no applied directives, so nothing in it could be excluded. Use the SDL.
    INTROSPECTION_HAS_NO_TAGS: Error, r#"
# tagcut filter schema.json --exclude internal
# file: schema.json
{"__schema": {"queryType": {"name": "Query"}, "types": [{"kind": "OBJECT", "name": "Query",
  "fields": [{"name": "name", "type": {"kind": "SCALAR", "name": "String"}}]}]}}"#;

    /// The contract is of one subgraph, so it is a preview.
    ///
    /// A tag in another subgraph also applies to the types and fields that they share. Cut the supergraph for the
    /// contract itself.
    SUBGRAPH_PREVIEW: Note, r#"
# tagcut filter schema.graphql
type User @key(fields: "id") { id: ID! }"#;

    /// `--cascade` hid more than the tags do.
    ///
    /// `tagcut explain` gives the reason for any one element.
    CASCADED: Note, r#"
# tagcut filter schema.graphql --exclude internal --cascade
type Ledger @tag(name: "internal") { total: Int }
type Query { name: String ledger: Ledger }"#;
}
