//! Guards on the filter's tags.

use rustc_hash::FxHashSet;
use tagcut_diagnostics::{Diagnostic, Suggester};
use tagcut_syntax::Quoted;

use super::counted;
use crate::{Filter, Tag, TaggedSchema, codes};

pub(super) fn check_lists(filter: &Filter, diagnostics: &mut Vec<Diagnostic>) {
    let mut included: FxHashSet<_> = filter.included_tags().collect();
    for tag in filter.excluded_tags().filter(|tag| included.remove(tag)) {
        let message = format!("the tag {} is both included and excluded", Quoted(tag));
        diagnostics
            .push(Diagnostic::new(&codes::INPUT_VALIDATION, message).with_help("take it out of one of the lists"));
    }
}

pub(super) fn check_spelling(schema: &TaggedSchema, filter: &Filter, diagnostics: &mut Vec<Diagnostic>) {
    let listed: FxHashSet<_> = filter.included_tags().chain(filter.excluded_tags()).collect();
    let excluded: Vec<_> = filter.excluded_tags().map(|tag| (tag, folded(tag))).collect();
    let mut reported = FxHashSet::default();
    for tag in schema.tags().filter(|tag| !excluded.is_empty() && !listed.contains(tag.name())) {
        let spelling = folded(tag.name());
        if let Some(&(meant, _)) =
            excluded.iter().find(|(meant, other)| is_slip(&spelling, other) || is_joined(schema, tag.name(), meant))
        {
            reported.insert(meant);
            diagnostics.push(misspelled(schema, tag, meant));
        }
    }
    let suggester = Suggester::new();
    for name in filter.included_tags().chain(filter.excluded_tags()) {
        if schema.index().tags.carriers(name).is_empty() && reported.insert(name) {
            let diagnostic = Diagnostic::new(&codes::UNKNOWN_TAG, format!("no element has the tag {}", Quoted(name)));
            diagnostics.push(match suggester.nearest(name, schema.tags().map(Tag::name)) {
                Some(near) => diagnostic.with_help(format!("did you mean {}?", Quoted(near))),
                None => diagnostic.with_help("`tagcut tags` lists the tags of the schema"),
            });
        }
    }
}

fn misspelled(schema: &TaggedSchema, tag: Tag<'_>, excluded: &str) -> Diagnostic {
    let (name, excluded) = (Quoted(tag.name()), Quoted(excluded));
    let mut diagnostic =
        Diagnostic::new(&codes::MISSPELLED_TAG, format!("the tag {name} is not excluded, but {excluded} is"));
    let uses = tag.elements().filter_map(|element| schema.index().tags.find(element, |other| other == tag.name()));
    if let Some((first, _)) = uses.clone().next() {
        let label = format!("{} with this tag would not be excluded", counted(tag.elements().len(), "element"));
        diagnostic = diagnostic.at(first.location(), label);
    }
    let fix = match schema.index().tags.carriers(excluded.0) {
        [] => format!("nothing has {excluded}, so correct the filter or the schema"),
        _ => format!("correct it to {excluded}"),
    };
    diagnostic.with_help(fix).with_help("if both tags are meant, pass `--allow MISSPELLED_TAG`")
}

/// Whether one of the two is several tags written as one. Only the command line splits at commas.
fn is_joined(schema: &TaggedSchema, tag: &str, excluded: &str) -> bool {
    tag.split(',').any(|part| part.trim() == excluded)
        || (excluded.split([',', ' ']).any(|part| part == tag) && schema.index().tags.carriers(excluded).is_empty())
}

fn folded(tag: &str) -> Vec<char> {
    tag.trim().chars().flat_map(char::to_lowercase).collect()
}

/// Whether two folded tags are the same but for one letter added, dropped or swapped with its neighbour.
///
/// A replaced letter or a change of digits makes a series, such as `team-a` and `team-b`, or `v1` and `v10`.
fn is_slip(a: &[char], b: &[char]) -> bool {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let common = short.iter().zip(long).take_while(|(a, b)| a == b).count();
    match (&short[common..], &long[common..]) {
        ([], []) => true,
        (rest, [added, after @ ..]) if rest == after => !added.is_ascii_digit(),
        ([a, b, rest @ ..], [c, d, after @ ..]) => {
            (a, b, rest) == (d, c, after) && !(a.is_ascii_digit() && b.is_ascii_digit())
        }
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slips_and_series() {
        let check = |a, b| is_slip(&folded(a), &folded(b)) && is_slip(&folded(b), &folded(a));
        for slip in ["Internal", " internal ", "interal", "internall", "intrenal", "nternal", "internla", "in-ternal"] {
            assert!(check("internal", slip), "{slip}");
        }
        for (a, b) in [("v1", "v2"), ("v1", "v10"), ("v12", "v21"), ("team-a", "team-b"), ("internal", "external")] {
            assert!(!check(a, b), "{a} and {b}");
        }
    }
}
