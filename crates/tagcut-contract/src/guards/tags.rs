//! Guards on the filter's tags.

use rustc_hash::FxHashSet;
use tagcut_diagnostics::internal::counted;
use tagcut_diagnostics::{Code, Diagnostic, Suggester};
use tagcut_federation::{Federation, Role};
use tagcut_syntax::Quoted;

use super::spelling::{Spelling, is_list_with, is_unexpanded};
use crate::{Filter, Tag, TaggedSchema, codes};

pub(super) fn check_lists(filter: &Filter, diagnostics: &mut Vec<Diagnostic>) {
    let mut included: FxHashSet<_> = filter.included_tags().collect();
    for tag in filter.excluded_tags().filter(|tag| included.remove(tag)) {
        let message = format!("the tag {} is both included and excluded", Quoted(tag));
        let diagnostic = about_tag(filter, tag, &codes::INPUT_VALIDATION, message);
        diagnostics.push(diagnostic.with_help("take it out of one of the lists"));
    }
    if filter
        .included_tags()
        .chain(filter.excluded_tags())
        .any(|tag| tag.trim().is_empty())
    {
        let diagnostic = Diagnostic::new(&codes::INPUT_VALIDATION, "a tag of the filter is empty");
        diagnostics.push(diagnostic.with_help("an unset variable or a stray comma gives this"));
    }
}

pub(super) fn check_include_list(filter: &Filter) -> Option<Diagnostic> {
    let written = &filter.written;
    // A key or a program often gives both lists, of which one is empty.
    let is_suspect = written.include_list.is_some()
        || (written.has_include_list && filter.excluded.is_empty() && filter.hidden.is_empty());
    (is_suspect && !filter.has_include_list()).then(|| {
        let blank = Diagnostic::new(
            &codes::EMPTY_INCLUDE_LIST,
            "the include list is empty, so it hides nothing",
        );
        let placed = blank.at_known(written.include_list.clone(), "the same as no list");
        placed
            .with_help("list what to show, or leave the list out to show all that is not excluded")
    })
}

pub(super) fn check_spelling(
    schema: &TaggedSchema,
    filter: &Filter,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let is_on_nothing = |tag: &str| schema.index().tags.carriers(tag).is_empty();
    let mut reported = FxHashSet::default();
    for tag in filter
        .excluded_tags()
        .filter(|&tag| is_on_nothing(tag) && is_unexpanded(tag))
    {
        diagnostics.extend(reported.insert(tag).then(|| unexpanded(filter, tag)));
    }

    let listed: FxHashSet<_> = filter
        .included_tags()
        .chain(filter.excluded_tags())
        .collect();
    let literal = filter.excluded_tags().filter(|tag| !reported.contains(tag));
    let excluded: Vec<_> = literal
        .map(|name| Excluded {
            name,
            spelling: Spelling::new(name),
            is_on_nothing: is_on_nothing(name),
        })
        .collect();
    for tag in schema
        .tags()
        .filter(|tag| !excluded.is_empty() && !listed.contains(tag.name()))
    {
        if let Some((meant, code)) = probably_meant(&excluded, tag.name()) {
            reported.insert(meant.name);
            diagnostics.push(not_excluded(schema, tag, meant, code));
        }
    }

    let suggester = Suggester::new();
    let unknown = filter
        .included_tags()
        .chain(filter.excluded_tags())
        .filter(|&name| is_on_nothing(name));
    for name in unknown.filter(|&name| reported.insert(name)) {
        diagnostics.push(unknown_tag(
            filter,
            name,
            suggester.nearest(name, schema.tags().map(Tag::name)),
        ));
    }
}

/// The excluded tag that a tag of the schema may be a slip for, and the code for how likely that is.
fn probably_meant<'e, 'a>(
    excluded: &'e [Excluded<'a>],
    tag: &str,
) -> Option<(&'e Excluded<'a>, &'static Code)> {
    let spelling = Spelling::new(tag);
    if let Some(meant) = excluded
        .iter()
        .find(|it| it.is_misspelled_as(tag, &spelling))
    {
        return Some((meant, &codes::MISSPELLED_TAG));
    }
    let similar = excluded
        .iter()
        .find(|it| it.spelling.replaces_a_letter_of(&spelling))?;
    Some((similar, &codes::SIMILAR_TAG))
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

pub(super) fn check_schema_definition(
    schema: &TaggedSchema,
    filter: &Filter,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let tags = schema
        .applied_directives()
        .filter(|applied| schema.federation().role_of(applied.name()) == Role::Tag);
    for (applied, name) in
        tags.filter_map(|applied| Some((applied, Federation::tag_name(applied)?.value())))
    {
        if filter.excluded_tags().any(|tag| tag == name) {
            let message = format!(
                "the excluded tag {} hides nothing on `schema`",
                Quoted(&name)
            );
            let diagnostic = Diagnostic::new(&codes::EXCLUDED_ON_SCHEMA, message)
                .at(applied.location(), "nothing inherits it");
            diagnostics.push(diagnostic.with_help("put it on each type or field to hide"));
        }
    }
}

struct Excluded<'a> {
    name: &'a str,
    spelling: Spelling,
    is_on_nothing: bool,
}

impl Excluded<'_> {
    fn is_misspelled_as(&self, tag: &str, spelling: &Spelling) -> bool {
        // Only the command line splits at commas, and nothing at the other separators.
        let is_likely_wrong = || {
            is_list_with(self.name, tag, &[',', ' ', ';', '|', '\n'])
                || self.spelling.replaces_a_letter_of(spelling)
        };
        self.spelling.is_slip_of(spelling)
            || is_list_with(tag, self.name, &[',', ';', '|'])
            || (self.is_on_nothing && is_likely_wrong())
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
    let mut uses = tag.elements().filter_map(|element| {
        schema
            .index()
            .tags
            .find(element, |other| other == tag.name())
    });
    if let Some((first, _)) = uses.next() {
        let label = format!(
            "{} with this tag would not be excluded",
            counted(tag.elements().len(), "element")
        );
        diagnostic = diagnostic.at(first.location(), label);
    }
    // With the excluded tag on nothing, allowing the code could only publish what it was meant to hide.
    match meant.is_on_nothing {
        true => diagnostic.with_help(format!(
            "nothing has {excluded}, so correct the filter or the schema"
        )),
        false => diagnostic
            .with_help(format!("correct it to {excluded}"))
            .with_help("if both tags are meant, rename one so that they cannot be confused"),
    }
}
