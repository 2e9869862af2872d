//! The codes of reading an introspection result.

tagcut_diagnostics::codes! {
    /// A JSON file is not an introspection result, or is a damaged one.
    ///
    #[doc = " It must hold `__schema`, at the top or under `data`, \
        as the standard introspection query returns it."]
    INVALID_INTROSPECTION: Error, r#"
# tagcut check schema.json
# file: schema.json
{"errors": [{"message": "Introspection is disabled."}]}"#;

    /// An introspection result has errors beside a schema that seems whole.
    ///
    #[doc = " An error whose `path` leads into the schema means that a part is missing, \
        and is `INVALID_INTROSPECTION`."]
    INTROSPECTION_HAS_ERRORS: Warning, r#"
# tagcut check schema.json
# file: schema.json
{"errors": [{"message": "Slow."}], "data": {"__schema": {"types": [
  {"kind": "OBJECT", "name": "Query", "fields": [{"name": "name", "type": {"name": "String"}}]}
]}}}"#;
}
