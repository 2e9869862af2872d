//! Every diagnostic code of the library, by the layer that reports it.

use tagcut_diagnostics::Code;

tagcut_diagnostics::codes! {
    /// An `#import` comment names a file that is not read, so any tags in it are not seen.
    ///
    #[doc = " The command line follows imports, relative to the importing file. \
        A program must add each file as a source."]
    MISSING_IMPORT: Warning in Leaks, "#import billing.graphql\ntype Query { name: String }";
}

/// The tables of codes, each with a title.
pub fn tables() -> impl Iterator<Item = (&'static str, &'static [&'static Code])> + Clone {
    [
        ("Sources", ALL),
        ("Tokens", tagcut_lexer::codes::ALL),
        ("Syntax", tagcut_syntax::codes::ALL),
        ("Merging and lowering", tagcut_schema::codes::ALL),
        ("Type system", tagcut_validator::codes::ALL),
        ("Links and supergraphs", tagcut_federation::codes::ALL),
        ("Subgraphs", tagcut_federation::codes::subgraph::ALL),
        ("Composition", tagcut_composition::codes::ALL),
        ("Contracts", tagcut_contract::codes::ALL),
        ("Operations", tagcut_operations::codes::ALL),
        ("Changes", tagcut_diff::codes::ALL),
        ("Introspection", tagcut_introspection::codes::ALL),
    ]
    .into_iter()
}

/// The code with this name, for [`Policy::allow`](crate::Policy::allow) and
/// [`Policy::deny`](crate::Policy::deny).
pub fn find(name: &str) -> Option<&'static Code> {
    let mut all = tables().flat_map(|(_, codes)| codes);
    all.find(|code| code.name() == name).copied()
}
