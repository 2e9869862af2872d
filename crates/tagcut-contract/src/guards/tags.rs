//! Guards on the filter's tags.

use rustc_hash::FxHashSet;
use tagcut_diagnostics::internal::counted;
use tagcut_diagnostics::{Code, Diagnostic, Edit, Fix, Suggester};
use tagcut_federation::Federation;
use tagcut_syntax::Quoted;

use super::spelling::{Spelling, is_list_with, is_unexpanded};
use crate::{Filter, Tag, TaggedSchema, codes};

pub(super) fn check_lists(filter: &Filter, diagnostics: &mut Vec<Diagnostic>) {
    let mut included: FxHashSet<_> = filter.included_tags().collect();
    for tag in filter.excluded_tags() {
        // Taking it out reports a tag once, however often it is excluded.
        if !included.remove(tag) {
            continue;
        }

        let message = format!("the tag {} is both included and excluded", Quoted(tag));
        let diagnostic = about_tag(filter, tag, &codes::INPUT_VALIDATION, message);
        diagnostics.push(diagnostic.with_help("take it out of one of the lists"));
    }
    if listed_tags(filter).any(|tag| tag.trim().is_empty()) {
        let diagnostic = Diagnostic::new(&codes::INPUT_VALIDATION, "a tag of the filter is empty");
        diagnostics.push(diagnostic.with_help("an unset variable or a stray comma gives this"));
    }
}

fn listed_tags(filter: &Filter) -> impl Iterator<Item = &str> {
    filter.included_tags().chain(filter.excluded_tags())
}

pub(super) fn check_include_list(filter: &Filter) -> Option<Diagnostic> {
    let written = &filter.written;
    // A key or a program often gives both lists, of which one is empty.
    let is_suspect = written.include_list.is_some()
        || (written.has_include_list && filter.excluded.is_empty() && filter.hidden.is_empty());
    if !is_suspect || filter.has_include_list() {
        return None;
    }
    let message = "the include list is empty, so it hides nothing";
    let diagnostic = Diagnostic::new(&codes::EMPTY_INCLUDE_LIST, message)
        .at_known(written.include_list.clone(), "the same as no list")
        .with_help("list what to show, or leave the list out to show all that is not excluded");
    Some(diagnostic)
}

pub(super) fn check_spelling(
    schema: &TaggedSchema,
    filter: &Filter,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let tags = &schema.index().tags;
    // A declared tag may be on nothing, as when its last field has been promoted.
    let is_unknown = |name| tags.carriers(name).is_empty() && !schema.declares(name);
    // A tag that has one of the first two findings is not reported as unknown too.
    let mut reported = FxHashSet::default();
    let mut excluded = Vec::new();
    for name in filter.excluded_tags() {
        let is_on_nothing = is_unknown(name);
        let is_literal = !is_on_nothing || !is_unexpanded(name);
        if is_literal {
            excluded.push(Excluded {
                name,
                spelling: Spelling::new(name),
                is_on_nothing,
            });
        } else if reported.insert(name) {
            diagnostics.push(unexpanded(filter, name));
        }
    }

    let listed: FxHashSet<_> = listed_tags(filter).collect();
    for tag in schema.tags() {
        let may_be_a_slip = !excluded.is_empty() && !listed.contains(tag.name());
        if may_be_a_slip && let Some(Slip { meant, code }) = probably_meant(&excluded, tag.name()) {
            reported.insert(meant.name);
            diagnostics.push(not_excluded(schema, tag, meant, code));
        }
    }

    let suggester = Suggester::new();
    for name in listed_tags(filter) {
        if is_unknown(name) && reported.insert(name) {
            let near = suggester.nearest(name, schema.tags().map(Tag::name));
            diagnostics.push(unknown_tag(filter, name, near));
        }
    }
}

/// The excluded tag that a tag of the schema may be a slip for.
struct Slip<'a> {
    meant: &'a Excluded<'a>,
    /// Says how likely that is.
    code: &'static Code,
}

fn probably_meant<'a>(excluded: &'a [Excluded<'a>], tag: &str) -> Option<Slip<'a>> {
    let spelling = Spelling::new(tag);
    for meant in excluded {
        if meant.is_misspelled_as(tag, &spelling) {
            return Some(Slip {
                meant,
                code: &codes::MISSPELLED_TAG,
            });
        }
    }
    let meant = excluded
        .iter()
        .find(|other| other.spelling.replaces_a_letter_of(&spelling))?;
    Some(Slip {
        meant,
        code: &codes::SIMILAR_TAG,
    })
}

fn unknown_tag(filter: &Filter, name: &str, near: Option<&str>) -> Diagnostic {
    let diagnostic = about_tag(
        filter,
        name,
        &codes::UNKNOWN_TAG,
        format!("no element has the tag {}", Quoted(name)),
    );
    match near {
        Some(near) => diagnostic.with_help(format!("did you mean {}?", Quoted(near))),
        None => diagnostic.with_help("`tagcut tags` lists the tags of the schema"),
    }
}

struct Excluded<'a> {
    name: &'a str,
    spelling: Spelling,
    is_on_nothing: bool,
}

impl Excluded<'_> {
    fn is_misspelled_as(&self, tag: &str, spelling: &Spelling) -> bool {
        if self.spelling.is_slip_of(spelling) || is_list_with(tag, self.name, &[',', ';', '|']) {
            return true;
        }
        // Weaker signs count only if the excluded tag hides nothing as it is.
        if !self.is_on_nothing {
            return false;
        }
        // Only the command line splits at commas, and nothing at the other separators.
        is_list_with(self.name, tag, &[',', ' ', ';', '|', '\n'])
            || self.spelling.replaces_a_letter_of(spelling)
    }
}

/// A diagnostic at the place where the filter has a tag, if that is known.
fn about_tag(filter: &Filter, tag: &str, code: &'static Code, message: String) -> Diagnostic {
    Diagnostic::new(code, message).at_known(filter.written.tag(tag), "")
}

fn unexpanded(filter: &Filter, tag: &str) -> Diagnostic {
    let message = format!(
        "the excluded tag {} is taken literally, and is on nothing",
        Quoted(tag)
    );
    about_tag(filter, tag, &codes::UNEXPANDED_TAG, message).with_help(
        if tag.contains(['*', '?', '[']) {
            "tags have no wildcards, so list each one; `tagcut tags` shows them"
        } else {
            "if it is a variable, nothing has expanded it"
        },
    )
}

fn not_excluded(
    schema: &TaggedSchema,
    tag: Tag<'_>,
    meant: &Excluded<'_>,
    code: &'static Code,
) -> Diagnostic {
    let (name, excluded) = (Quoted(tag.name()), Quoted(meant.name));
    let mut diagnostic = Diagnostic::new(
        code,
        format!("the tag {name} is not excluded, but {excluded} is"),
    );
    let tags = &schema.index().tags;
    if let Some(first) = tag
        .elements()
        .find_map(|element| tags.find(element, &[tag.name()]))
    {
        let label = format!(
            "{} with this tag would not be excluded",
            counted(tag.elements().len(), "element")
        );
        diagnostic = diagnostic.at(first.applied.location(), label);
        if !meant.is_on_nothing {
            diagnostic = diagnostic.with_fix(respelling(schema, tag, meant.name));
        }
    }
    // With the excluded tag on nothing, allowing the code could only publish what it was meant to
    // hide.
    if meant.is_on_nothing {
        let help = format!("nothing has {excluded}, so correct the filter or the schema");
        return diagnostic.with_help(help);
    }
    diagnostic
        .with_help(format!("correct it to {excluded}"))
        .with_help("if both tags are meant, rename one so that they cannot be confused")
}

/// Corrects every use of a tag.
fn respelling(schema: &TaggedSchema, tag: Tag<'_>, meant: &str) -> Option<Fix> {
    let mut edits = Vec::new();
    for version in tag.elements().flat_map(|element| schema.written(element)) {
        for used in version
            .schema
            .index()
            .tags
            .find_all(version.element, &[tag.name()])
        {
            let name = Federation::tag_name(used.applied)?;
            edits.push(Edit::new(name.location(), Quoted(meant).to_string())?);
        }
    }
    Some(Fix::new(format!("write {}", Quoted(meant)), edits))
}
