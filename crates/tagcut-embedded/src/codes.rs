//! The codes of finding documents in other files.

tagcut_diagnostics::codes! {
    /// A file of code or a manifest does not parse, so some of its documents may not be checked.
    ///
    /// Templates that are tagged `gql` or `graphql` are still found.
    UNPARSED_CODE: Warning, "
# tagcut operations me.ts --schema schema.graphql
type Query { name: String }
# file: me.ts
const ME = gql`{ name }` +;";

    #[doc = " A document has an interpolation that is neither a constant nor a fragment between \
        its definitions, so that part is not checked."]
    ///
    /// Write a fragment or a variable instead.
    UNCHECKED_INTERPOLATION: Warning, "
# tagcut operations me.ts --schema schema.graphql
type Query { name: String }
# file: me.ts
const ME = gql`{ name ${more} }`;";

    /// A string or a file plainly holds an operation or a fragment, which is not checked.
    ///
    /// In JavaScript, put `/* GraphQL */` before the string, or name its tag under `document-tags`
    /// in the config. From another language, move it to a `.graphql` file. If it is for another
    /// server, leave its file out with `!`.
    UNCHECKED_OPERATION: Warning, "
# tagcut operations me.ts --schema schema.graphql
type Query { name: String }
# file: me.ts
const ME = gql`query Me { name }`;
post('query You { name }');";

    #[doc = " A JSON file among the operations is neither a persisted-query manifest \
        nor a map from IDs to documents. The exit"]
    /// code is 2.
    INVALID_MANIFEST: Error, r#"
# tagcut operations queries.json --schema schema.graphql
type Query { name: String }
# file: queries.json
["{ name }"]"#;
}
