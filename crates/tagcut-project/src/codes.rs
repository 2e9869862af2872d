//! The codes of the command line, and the list of all codes.

use tagcut::{Code, Diagnostic, Group};
use tagcut_diagnostics::Suggester;

tagcut_diagnostics::codes! {
    /// The options do not make sense together, or one of them is missing. The exit code is 2.
    INVALID_USAGE: Error, "
# tagcut filter schema.graphql --exclude=
type Query { name: String }";

    /// A file or a URL cannot be read, or a folder or glob holds no schema. The exit code is 2.
    UNREADABLE_INPUT: Error, "
# tagcut check schema.graphql types/*.graphql
type Query { name: String }";

    /// A file is neither UTF-8 nor UTF-16. The exit code is 2.
    ///
    /// A legacy code page such as Windows-1252 cannot be told from the bytes, so save the file as UTF-8.
    INVALID_ENCODING: Error, "\"Caf…the byte 0xE9…\" type Query { name: String }";



    /// `tagcut.toml` or a `supergraph.yaml` is malformed, or has an unknown key or a wrong value. The exit code is 2.
    INVALID_CONFIG: Error, r#"
# tagcut build
# file: tagcut.toml
schema = ["schema.graphql"]

[contracts.public]
exlude = ["internal"]"#;

    /// A `supergraph.yaml` or a `graph.yaml` has a key that tagcut does not read.
    ///
    /// A key that is nearly a known one is `INVALID_CONFIG` instead. One that starts with `x-` or a
    /// dot is passed over.
    IGNORED_CONFIG_KEY: Warning, "
# tagcut check supergraph.yaml
type Query { name: String }
# file: supergraph.yaml
subgraphs:
  shop: { owner: checkout, schema: { file: schema.graphql } }";

    /// A supergraph is written in which a subgraph has no URL, or one with a variable that is not set.
    ///
    /// A router cannot reach that subgraph, unless its own config gives the URL.
    MISSING_ROUTING_URL: Warning, r#"
# tagcut compose
type Query { name: String }
# file: tagcut.toml
[subgraphs.shop]
schema = ["schema.graphql"]"#;

    /// A schema is named by its URL, and fetching is off. The exit code is 2.
    ///
    /// It is off under `--offline`, and in an editor until its user allows it.
    FETCHING_IS_OFF: Error, "
# tagcut check http://localhost:4000/graphql --offline";

    /// A subgraph is an introspection result, so any `@tag`, `@inaccessible` or `@key` of its own is lost.
    ///
    /// Allow it for a plain server that has none. It is an error if the server defines `@tag` or
    /// `@inaccessible`.
    INTROSPECTED_SUBGRAPH: Warning in Leaks, r#"
# tagcut check supergraph.yaml
# file: supergraph.yaml
subgraphs: { shop: { schema: { file: shop.json } } }
# file: shop.json
{"__schema": {"queryType": {"name": "Query"}, "types": [{"kind": "OBJECT", "name": "Query",
  "fields": [{"name": "name", "type": {"kind": "SCALAR", "name": "String"}}]}]}}"#;

    /// `tagcut check` is given one subgraph of a project that composes several, and checks it alone.
    ///
    /// It may still clash with the others. `tagcut check` with no schema composes them all, and
    /// `--subgraph NAME=SCHEMA` puts another schema in the place of one.
    CHECKED_ALONE: Note, "
# tagcut check schema.graphql
type Query { name: String }
# file: supergraph.yaml
subgraphs: { shop: { schema: { file: schema.graphql } } }";

    /// An output cannot be written, or is also an input. The exit code is 2.
    ///
    /// Every file is left as it was.
    UNWRITABLE_OUTPUT: Error, "
# tagcut filter schema.graphql -o schema.graphql
type Query { name: String }";

    /// An output is written where the folder or glob of an input will find it.
    ///
    /// The next run would read it as an input, and refuse to overwrite it.
    OUTPUT_AMONG_INPUTS: Warning, "
# tagcut filter . -o public.graphql
type Query { name: String }";

    /// A pattern with `!` leaves out a file of the schema that has a tag or a guard, and no file
    /// that is read has the same one.
    ///
    /// What the mark was meant to hide or protect may then be shown.
    LEFT_OUT_MARK: Warning in Leaks, r#"
# tagcut check . !tags.graphql
type Query { name: String salary: Int }
# file: tags.graphql
extend type Query @tag(name: "internal")"#;

    /// `tagcut filter` is given no filter, though the config has contracts, so everything is shown.
    ///
    /// Choose one with `--contract`. A contract with no filter keys shows everything on purpose.
    NO_FILTER: Warning in Leaks, r#"
# tagcut filter schema.graphql
type Query { name: String salary: Int @tag(name: "internal") }
# file: tagcut.toml
[contracts.public]
exclude = ["internal"]"#;

    /// `--hide` or `--show` is the whole filter, though the config has contracts.
    ///
    /// Patterns add to a contract only when `--contract` names it.
    CONTRACTS_IGNORED: Warning, r#"
# tagcut filter schema.graphql --hide Query.age
type Query { name: String age: Int salary: Int @tag(name: "internal") }
# file: tagcut.toml
[contracts.public]
exclude = ["internal"]"#;

    /// `tagcut build --check` found an output that is missing, or differs from what `tagcut build` would write.
    STALE_OUTPUT: Error, r#"
# tagcut build --check
type Query { name: String }
# file: tagcut.toml
schema = ["schema.graphql"]

[contracts.staff]
api = "staff.graphql""#;

    /// The revision of `--base` cannot be read. The exit code is 2.
    ///
    /// A shallow clone, as CI makes by default, has only the latest commit.
    UNKNOWN_REVISION: Error, "
# tagcut diff --base nowhere schema.graphql
type Query { name: String }";

    /// The revision of `--base` has commits that the checkout lacks.
    ///
    /// What those commits added then looks removed. `--base main...HEAD` compares with the commit
    /// where the branch left `main` instead.
    BASE_IS_AHEAD: Note, "type Query { name: String added: Int } …on main, after the branch left it…";

    /// Breaking: the config at the revision of `--base` has a contract that today's lacks.
    CONTRACT_REMOVED: Allowable, "[contracts.staff] …in the base, and no longer in tagcut.toml…";

    /// The revision of `--base`, or the outputs of `--published`, cannot be read whole or have errors, so nothing can be compared.
    ///
    /// Allow it for the change that repairs them. The contract then counts as new.
    INVALID_BASE: Allowable, "type Query { name: Strng } …in the base…";

    /// One side is an API schema or an introspection result, so `tagcut diff` cannot tell whether access has changed.
    ///
    /// A supergraph has the guards. Deny this code to make sure that they are always compared.
    GUARDS_NOT_COMPARED: Warning, "
# tagcut diff public.graphql schema.graphql --published
directive @authenticated on FIELD_DEFINITION
type Query { orders: Int @authenticated }
# file: public.graphql
type Query { orders: Int }";

    /// A pattern of `accept` matches no breaking change, or one of `accept-exposed` no exposure.
    ///
    /// Once the change is merged, remove the pattern, so that it cannot let a later one through.
    NOTHING_TO_ACCEPT: Note, "
# tagcut diff schema.graphql schema.graphql --accept Query.name
type Query { name: String }";

    /// No operation was found, so nothing was checked.
    ///
    /// In code, a document is marked by `gql` or `graphql`, by `/* GraphQL */` before it, or by `#graphql` in it. Under
    /// `--show-used`, this is an error.
    NO_OPERATIONS: Warning, "
# tagcut operations me.ts --schema schema.graphql
type Query { name: String }
# file: me.ts
const ME = `{ name }`;";

    /// `tagcut init` wrote a config that allows `UNKNOWN_DIRECTIVE`, since the schema loads only so.
    ///
    /// Many servers define directives in code. But one of them may be a misspelt `@tag`.
    DIRECTIVES_ALLOWED: Warning, "
# tagcut init
type Query { name: String @cached }";

    /// `tagcut edit` would have to change something that it cannot. The exit code is 2.
    ///
    /// It edits files of SDL, and not a URL, an introspection result, SDL inside a config or an
    /// installed package. No file is changed.
    CANNOT_EDIT: Error, "
# tagcut edit Query.name --schema supergraph.yaml --add-tag internal
# file: supergraph.yaml
subgraphs:
  shop:
    schema: { sdl: 'type Query { name: String }' }";

    /// After `tagcut edit`, the schema would have errors, or would not have the tags that were asked for.
    ///
    /// The schema's own definition of `@tag` may lack a location, or `repeatable`. No file is changed.
    EDIT_NOT_VALID: Error, "
# tagcut edit Query --schema schema.graphql --add-tag public
directive @tag(name: String!) on FIELD_DEFINITION
type Query { name: String }";

    /// `tagcut explain` is given a coordinate that names nothing. The exit code is 2.
    UNKNOWN_COORDINATE: Error, "
# tagcut explain Query.nmae schema.graphql
type Query { name: String }";
}

/// Every table of codes, with its title.
#[doc(hidden)]
pub fn tables() -> impl Iterator<Item = (&'static str, &'static [&'static Code])> + Clone {
    tagcut::codes::tables().chain([
        ("Documents in other files", tagcut_embedded::codes::ALL),
        ("Command line", ALL),
    ])
}

/// The code with this name. The error is to be reported under `fault`.
#[doc(hidden)]
pub fn find(name: &str, fault: &'static Code) -> Result<&'static Code, Box<Diagnostic>> {
    let all = tables().flat_map(|(_, codes)| codes).copied();
    all.clone()
        .find(|code| code.name().eq_ignore_ascii_case(name))
        .ok_or_else(|| {
            let suggester = Suggester::new();
            let near_code = suggester.nearest(&name.to_ascii_uppercase(), all.map(Code::name));
            let near = near_code
                .or_else(|| suggester.nearest(&name.to_ascii_lowercase(), [Group::Leaks.name()]));
            let diagnostic =
                Diagnostic::new(fault, format!("there is no code `{name}`")).with_suggestion(near);
            Box::new(diagnostic.with_help("`tagcut codes` lists them all"))
        })
}
