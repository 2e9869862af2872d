//! Counts and lists, as messages word them.

use std::fmt::Display;

/// "1 error" or "2 errors".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The first few of some names, as a list in prose.
pub fn a_few(names: &[impl Display]) -> String {
    const SHOWN: usize = 5;
    let mut parts = Vec::new();
    for name in names.iter().take(SHOWN) {
        parts.push(format!("`{name}`"));
    }
    if names.len() > SHOWN {
        parts.push(format!("{} more", names.len() - SHOWN));
    }
    let last = parts.pop().unwrap_or_default();
    if parts.is_empty() {
        last
    } else {
        format!("{} and {last}", parts.join(", "))
    }
}
