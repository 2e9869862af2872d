//! Lists of names in messages.

use tagcut_schema::Element;

/// A few of `elements` in backticks, as a list in prose.
pub(crate) fn list_a_few<'a>(mut elements: impl Iterator<Item = Element<'a>>) -> String {
    const SHOWN: usize = 4;
    let mut names: Vec<_> = elements
        .by_ref()
        .take(SHOWN)
        .map(|element| format!("`{}`", element.name()))
        .collect();
    if elements.next().is_some() {
        names.push("more".to_owned());
    }
    let last = names.pop().unwrap_or_default();
    if names.is_empty() {
        last
    } else {
        format!("{} and {last}", names.join(", "))
    }
}
