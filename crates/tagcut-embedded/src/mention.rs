//! Passes over the code that never mentions GraphQL.

/// Whether code in UTF-8 or another superset of ASCII is worth parsing. Every way to mark a
/// document names GraphQL.
#[doc(hidden)]
pub fn may_hold_graphql(code: &[u8]) -> bool {
    // Both `gql` and `graphql` have a `q`, which is rare in other code.
    for at in memchr::memchr2_iter(b'q', b'Q', code) {
        let (before, rest) = code.split_at(at);
        let is_before_an_l = matches!(rest.get(1), Some(b'l' | b'L'));
        if is_before_an_l && (ends_with(before, b"g") || ends_with(before, b"graph")) {
            return true;
        }
    }
    false
}

/// In capitals or not.
fn ends_with(code: &[u8], word: &[u8]) -> bool {
    let start = code.len().saturating_sub(word.len());
    code[start..].eq_ignore_ascii_case(word)
}
