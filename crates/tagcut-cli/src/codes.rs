//! The codes of the command line, and the list of all codes.

use tagcut::{Code, Diagnostic};
use tagcut_diagnostics::Suggester;

tagcut_diagnostics::codes! {
    /// The options do not make sense together, or one of them is missing. The exit code is 2.
    INVALID_USAGE: Error, "
# tagcut filter schema.graphql --exclude=
type Query { name: String }";

    /// A file cannot be read, or a folder or glob holds no schema. The exit code is 2.
    UNREADABLE_INPUT: Error, "
# tagcut check schema.graphql types/*.graphql
type Query { name: String }";

    /// A file is neither UTF-8 nor UTF-16. The exit code is 2.
    ///
    /// A legacy code page such as Windows-1252 cannot be told from the bytes, so save the file as UTF-8.
    INVALID_ENCODING: Error, "\"Caf…the byte 0xE9…\" type Query { name: String }";

    /// A contract key is not `{"includedTags": [...], "excludedTags": [...]}`. The exit code is 2.
    ///
    /// Other members are refused, since a misspelt one would exclude nothing.
    INVALID_KEY: Error, r#"
# tagcut filter schema.graphql --key {"excludeTags":["internal"]}
type Query { name: String }"#;

    /// `tagcut.toml` is not valid TOML, or has an unknown key or a wrong value. The exit code is 2.
    INVALID_CONFIG: Error, r#"
# tagcut build
# file: tagcut.toml
schema = ["schema.graphql"]

[contracts.public]
exlude = ["internal"]"#;

    /// An output cannot be written, or is also an input. The exit code is 2.
    ///
    /// Every file is left as it was.
    UNWRITABLE_OUTPUT: Error, "
# tagcut filter schema.graphql -o schema.graphql
type Query { name: String }";

    /// `tagcut build --check` found an output that is missing, or differs from what `tagcut build` would write.
    STALE_OUTPUT: Error, r#"
# tagcut build --check
type Query { name: String }
# file: tagcut.toml
schema = ["schema.graphql"]

[contracts.staff]
api = "staff.graphql""#;

    /// `tagcut explain` is given a coordinate that names nothing. The exit code is 2.
    UNKNOWN_COORDINATE: Error, "
# tagcut explain Query.nmae schema.graphql
type Query { name: String }";
}

/// Every table of codes, with its title.
pub(crate) fn tables() -> impl Iterator<Item = (&'static str, &'static [&'static Code])> + Clone {
    tagcut::codes::tables().chain([("Command line", ALL)])
}

/// The code with this name. The error is to be reported under `fault`.
pub(crate) fn find(name: &str, fault: &'static Code) -> Result<&'static Code, Box<Diagnostic>> {
    let all = tables().flat_map(|(_, codes)| codes).copied();
    all.clone().find(|code| code.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
        let near = Suggester::new().nearest(&name.to_ascii_uppercase(), all.map(Code::name));
        let diagnostic = Diagnostic::new(fault, format!("there is no code `{name}`")).with_suggestion(near);
        Box::new(diagnostic.with_help("`tagcut codes` lists them all"))
    })
}
