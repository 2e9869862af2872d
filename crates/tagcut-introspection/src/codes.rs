//! The codes of reading an introspection result.

tagcut_diagnostics::codes! {
    /// A JSON file is not an introspection result, or is a damaged one.
    ///
    /// It must hold `__schema`, at the top or under `data`, as the standard introspection query returns it.
    INVALID_INTROSPECTION: Error, r#"
# tagcut check schema.json
# file: schema.json
{"errors": [{"message": "Introspection is disabled."}]}"#;
}
