//! The codes of malformed tokens.

tagcut_diagnostics::codes! {
    /// A character that starts no token stands outside a string or comment.
    ///
    /// Curly quotes and non-breaking spaces pasted from a document are common causes.
    UNEXPECTED_CHARACTER: Error, "type Query { name: String; }";

    /// A string has no closing quote.
    ///
    /// A string in `"` ends on the line where it starts. Use `"""` for several lines.
    UNTERMINATED_STRING: Error, "type Query {\n  \"The name.\n  name: String\n}";

    /// A string holds an escape sequence that means nothing.
    ///
    /// A `\u` escape must give a Unicode scalar value, so half of a surrogate pair cannot stand alone.
    INVALID_ESCAPE: Error, r#"type Query { find(pattern: String = "\d+"): Int }"#;

    /// A number has a leading zero, lacks digits, or runs into a name or a dot.
    INVALID_NUMBER: Error, "type Query { agent(code: Int = 007): String }";
}
