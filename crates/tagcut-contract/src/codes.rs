//! The codes of conflicts and of the guards against leaks.

tagcut_diagnostics::codes! {
    /// A contract key is not `{"includedTags": [...], "excludedTags": [...]}`. The exit code is 2.
    ///
    /// Other members are refused, since a misspelt one would exclude nothing.
    INVALID_KEY: Error, r#"
# tagcut filter schema.graphql --key {"excludeTags":["internal"]}
type Query { name: String }"#;

    /// The filter both includes and excludes a tag, or has an empty one.
    INPUT_VALIDATION: Error, r#"
# tagcut filter schema.graphql --include beta --exclude beta
type Query { name: String @tag(name: "beta") }"#;

    /// A pattern is not a schema coordinate with `*` and `{a,b}` in it. On the command line, the exit code is 2.
    INVALID_PATTERN: Error, "
# tagcut filter schema.graphql --hide Query..name
type Query { name: String }";

    /// A pattern, or one of its alternatives, matches nothing.
    ///
    /// What it was meant to hide may have been renamed, and would then be shown.
    UNMATCHED_PATTERN: Allowable, "
# tagcut filter schema.graphql --hide Query.salry
type Query { name: String salary: Int }";

    /// An operation of `--show-used` needs something that the rest of the filter hides.
    USED_BUT_HIDDEN: Error, "
# tagcut filter schema.graphql --show-used pay.graphql --hide Query.salary
type Query { name: String salary: Int }
# file: pay.graphql
{ name salary }";

    /// The operations of `--show-used` need a type and select none of its fields, so one is shown for it.
    ///
    /// That is `id` if the type has one. Show another with a pattern to choose it yourself.
    FILLED_EMPTY_TYPE: Warning, "
# tagcut filter schema.graphql --show-used ping.graphql
type Query { me: User }
type User { id: ID! name: String }
# file: ping.graphql
{ me { __typename } }";

    /// A visible field, argument or input field has a hidden type.
    ///
    /// Hide the element too, or show the type. `--cascade` hides the element, and
    /// `--include-referenced` shows a scalar, enum or input type that only lacks an included tag.
    REFERENCED_INACCESSIBLE: Error, r#"
# tagcut filter schema.graphql --exclude internal
type Ledger @tag(name: "internal") { total: Int }
type Query { name: String ledger: Ledger }"#;

    /// The default of a visible element names a hidden enum value or input field.
    ///
    /// A use of a directive that `--keep-directive` keeps counts as a default. `--cascade` hides
    /// the element.
    DEFAULT_VALUE_USES_INACCESSIBLE: Error, r#"
# tagcut filter schema.graphql --exclude internal
enum Lane { OPEN VIP @tag(name: "internal") }
type Query { queue(lane: Lane = VIP): Int }"#;

    /// A required argument or input field is hidden, and what requires it is visible.
    ///
    /// Clients could not give it. The same holds for an argument that is hidden on an interface and
    /// required on an implementer. `--cascade` hides the field, directive or input type.
    REQUIRED_INACCESSIBLE: Error, r#"
# tagcut filter schema.graphql --exclude internal
type Query { name: String report(token: ID! @tag(name: "internal")): String }"#;

    /// An interface's field or argument is visible, and a visible implementer hides it.
    ///
    /// Hide it on the interface too, or show it on the implementer. `--cascade` hides it on the
    /// interface.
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

    /// Every field, value or member of a type is `@inaccessible` in a composition, and the type itself is not.
    ONLY_INACCESSIBLE_CHILDREN: Error, r#"
# tagcut compose
extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@inaccessible"])
type Query { ledger: Ledger }
type Ledger { total: Int @inaccessible }
# file: supergraph.yaml
subgraphs: { books: { schema: { file: schema.graphql } } }"#;

    /// Something that cannot be hidden is excluded or `@inaccessible`.
    ///
    /// An argument of a printed directive can be hidden only if all the directive's locations are
    /// executable, and a tag never hides a directive itself.
    DISALLOWED_INACCESSIBLE: Error, r#"
# tagcut filter schema.graphql --exclude internal
directive @trace(token: ID @tag(name: "internal")) on FIELD | FIELD_DEFINITION
type Query { name: String }"#;

    /// A directive looks like `@tag` or `@inaccessible`, but would hide nothing.
    ///
    /// Its definition does not fit, or the schema's links do not cover it. If it is your own
    /// directive, import the real one under another name, which shows that the two are meant to
    /// differ.
    UNRECOGNIZED_TAG_DIRECTIVE: Error, r#"
# tagcut filter schema.graphql --exclude internal
directive @tag(names: [String]) on FIELD_DEFINITION
type Query { name: String salary: Int @tag(names: ["internal"]) }"#;

    /// A tag of the schema is in neither list, and is nearly the same as an excluded one.
    ///
    /// It differs only in case, in outer spaces, or by one letter added, dropped or swapped with
    /// its neighbour. The slip may be in the schema or in the filter. Several tags written as one,
    /// such as `"internal,beta"`, count too, and so does a replaced letter if the excluded tag is
    /// on nothing. If both tags are meant, allow this code.
    MISSPELLED_TAG: Allowable, r#"
# tagcut filter schema.graphql --exclude internal
type Query { name: String salary: Int @tag(name: "interal") }"#;

    /// An excluded tag is on nothing, and looks like an unexpanded variable or a wildcard.
    ///
    /// Tags are matched literally, so `${HIDE}`, `%HIDE%` or `team-*` would hide nothing.
    UNEXPANDED_TAG: Allowable, r#"
# tagcut filter schema.graphql --exclude ${HIDE}
type Query { name: String salary: Int @tag(name: "internal") }"#;

    /// An undefined directive is nearly `@inaccessible`, or is nearly `@tag` and names an excluded tag.
    ///
    /// It is reported even if `UNKNOWN_DIRECTIVE` is allowed. If the directive is your own, define
    /// it.
    MISSPELLED_DIRECTIVE: Error, r#"
# tagcut filter schema.graphql --exclude internal --allow UNKNOWN_DIRECTIVE
type Query { name: String salary: Int @tags(name: "internal") }"#;

    /// A tag of the schema is in neither list, and is an excluded one with a letter replaced.
    ///
    /// Only a word of five letters or more counts, so `team-a` beside `team-b` does not.
    SIMILAR_TAG: Warning in Leaks, r#"
# tagcut filter schema.graphql --exclude internal
type Query { name: String cost: Int @tag(name: "internal") salary: Int @tag(name: "internel") }"#;

    /// The include list is empty, which means that there is none, not that nothing is included.
    ///
    /// A key may have an empty `includedTags` beside excluded tags.
    EMPTY_INCLUDE_LIST: Warning in Leaks, r#"
# tagcut filter schema.graphql --key {"includedTags":[]}
type Query { name: String }"#;

    /// An included tag is on an extension, and so shows members that are defined elsewhere.
    ///
    /// A type and its extensions share their tags. Tag the extension's members instead.
    INCLUDED_BY_EXTENSION: Warning in Leaks, r#"
# tagcut filter schema.graphql --include public
type Query { salary: Int }
extend type Query @tag(name: "public") { name: String }"#;

    /// An included tag is on one subgraph's version of a type, and so shows the fields that other subgraphs add.
    ///
    /// The versions of a type share their tags. Tag the fields instead, or tag the type in each
    /// subgraph.
    INCLUDED_BY_ANOTHER_SUBGRAPH: Warning in Leaks, r#"
# tagcut filter supergraph.yaml --include public
type Query @tag(name: "public") { name: String }
# file: supergraph.yaml
subgraphs:
  shop: { schema: { file: schema.graphql } }
  books: { schema: { sdl: "type Query { margin: Int }" } }"#;

    /// An interface's field or argument is excluded, and a type that implements it still shows its own.
    ///
    /// Tags do not flow from an interface to its implementers.
    EXCLUDED_ON_INTERFACE_ONLY: Warning in Leaks, r#"
# tagcut filter schema.graphql --exclude internal
interface Paid { id: ID salary: Int @tag(name: "internal") }
type Query implements Paid { id: ID salary: Int }"#;

    /// An excluded tag is on `schema`, where it hides nothing.
    EXCLUDED_ON_SCHEMA: Warning in Leaks, r#"
# tagcut filter schema.graphql --exclude internal
extend schema @tag(name: "internal")
type Query { name: String }"#;

    /// Under an include list, an object type or interface of a prelude or link is shown whole, though it has no tag.
    UNTAGGED_TYPE_SHOWN: Warning in Leaks, r#"
# tagcut filter schema.graphql --include public --prelude platform.graphql
type Query { me: User @tag(name: "public") }
# file: platform.graphql
type User { name: String taxNumber: String }"#;

    /// A type replaces one of a prelude, whose tags would have hidden something that is now shown.
    REPLACED_TAGGED_TYPE: Warning in Leaks, r#"
# tagcut filter schema.graphql --exclude internal --prelude platform.graphql
type Query { me: User }
type User { name: String taxNumber: String }
# file: platform.graphql
type User { name: String taxNumber: String @tag(name: "internal") }"#;

    /// `_service { sdl }` is visible, so clients can read the whole schema, hidden parts and tags included.
    SERVICE_SDL_VISIBLE: Warning in Leaks, r#"
# tagcut filter schema.graphql --exclude internal
type Query { _service: _Service salary: Int @tag(name: "internal") }
type _Service { sdl: String }"#;

    /// A tag of the filter is on nothing.
    UNKNOWN_TAG: Warning in Leaks, r#"
# tagcut filter schema.graphql --exclude internal
type Query { name: String }"#;

    /// A visible description or deprecation reason names a hidden element.
    ///
    /// Only unmistakable mentions count: a coordinate, or a name that no visible element has and
    /// that is in backticks or is a multi-word identifier.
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
    IGNORED_TAG: Warning in Leaks, r#"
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
    /// Introspection carries no applied directives, so nothing in it could be excluded. Use the
    /// SDL.
    INTROSPECTION_HAS_NO_TAGS: Error, r#"
# tagcut filter schema.json --exclude internal
# file: schema.json
{"__schema": {"queryType": {"name": "Query"}, "types": [{"kind": "OBJECT", "name": "Query",
  "fields": [{"name": "name", "type": {"kind": "SCALAR", "name": "String"}}]}]}}"#;

    /// The contract is of one subgraph, so it is a preview.
    ///
    /// A tag in another subgraph also applies to the types and fields that they share. Give tagcut
    /// all the subgraphs for the contract itself.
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

    /// A mark does not hold: what it should hide is shown, or what it should guard is unguarded.
    ///
    /// A mark is a `@tag`, `@inaccessible`, `@authenticated`, `@requiresScopes` or `@policy`. Each
    /// one is checked against the result, whatever may have happened to it on the way.
    LOST_MARK: Warning in Leaks, r#"
# tagcut filter schema.graphql --exclude internal
type Query { name: String cost: Int @tag(name: "internal") }
extend scalar String @tag(name: "internal")"#;

    /// A tag, or a guard that is not federation's, is not on its element in the merged schema.
    ///
    /// That is no leak by itself. A contract that excludes such a tag gets `LOST_MARK` too.
    UNMERGED_MARK: Warning, r#"
# tagcut compose
directive @authenticated on FIELD_DEFINITION
type Query { salary: Int @authenticated }
# file: supergraph.yaml
subgraphs:
  a: { schema: { file: schema.graphql } }"#;

    /// The schema or a filter has a tag that is not among the config's `tags`.
    ///
    /// No check of spelling can know that one team's "private" was meant as "internal".
    UNDECLARED_TAG: Allowable, r#"
# tagcut check
type Query { name: String salary: Int @tag(name: "private") }
# file: tagcut.toml
schema = ["schema.graphql"]
tags = ["internal"]"#;

    /// One expansion of a pattern to hide matches nothing, though others do.
    PARTLY_MATCHED_PATTERN: Warning, "
# tagcut filter schema.graphql --hide {User,Admin}.{email,ssn}
type Query { user: User admin: Admin }
type User { id: ID email: String taxId: String }
type Admin { id: ID email: String ssn: String }";
}
