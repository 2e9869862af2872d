//! Quick fixes from the diagnostics, and the actions that hide or show an element.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde_json::{Map, Value, json};
use tagcut::{Edit, Fix, Source};

use super::{Question, retagging};
use crate::audiences::Audiences;
use crate::places::Places;
use crate::protocol::{QUICK_FIX, REWRITE};
use crate::publish;

/// Each fix is tried out, and a selection may cover thousands.
const MOST_FIXES: usize = 20;

pub(super) fn answer(question: &Question<'_>) -> Option<Value> {
    let is_wanted = |kind: &str| match &question.params.context.only {
        Some(kinds) => kinds.iter().any(|wanted| kind.starts_with(wanted)),
        None => true,
    };
    let mut actions = Vec::new();
    if is_wanted(QUICK_FIX) {
        actions.extend(quick_fixes(question)?);
    }
    if is_wanted(REWRITE) {
        for offer in retagging::offers(question).unwrap_or_default() {
            if let Some(edit) = workspace_edit(question, &offer.edits) {
                actions.push(json!({ "title": offer.title, "kind": REWRITE, "edit": edit }));
            }
        }
    }
    Some(actions.into())
}

fn quick_fixes(question: &Question<'_>) -> Option<Vec<Value>> {
    let range = question.params.range?;
    let mut places = Places::new(question.desk);
    let mut offered = Vec::<Fix>::new();
    let mut actions = Vec::new();
    for finding in question.analysis.all_findings() {
        let place = publish::place_of(&finding.diagnostic, question.project, &mut places);
        if place.file != question.file || !place.range.touches(range) {
            continue;
        }
        let mut has_preferred = false;
        for fix in finding.diagnostic.fixes() {
            // Two contracts may have one fault.
            let is_new = offered.iter().all(|other| other.edits() != fix.edits());
            let edit = workspace_edit(question, fix.edits());
            if !is_new || edit.is_none() || offered.len() == MOST_FIXES {
                continue;
            }
            let effect = effect_of(question, &fix);
            let is_preferred = !has_preferred && effect == Effect::ShowsNoMore;
            has_preferred |= is_preferred;
            actions.push(json!({
                "title": title_of(&fix, &effect),
                "kind": QUICK_FIX,
                "diagnostics": [publish::to_json(finding, &place, &mut places)],
                "isPreferred": is_preferred,
                "edit": edit,
            }));
            offered.push(fix);
        }
    }
    Some(actions)
}

#[derive(PartialEq)]
enum Effect {
    ShowsNoMore,
    /// With the contracts, if they are known.
    ShowsMore(Vec<String>),
    Unknown,
}

/// A fix knows only of its own contract, but a tag that hides in one may show in another.
fn effect_of(question: &Question<'_>, fix: &Fix) -> Effect {
    let by_its_own_word = if fix.shows_more() {
        Effect::ShowsMore(Vec::new())
    } else {
        Effect::ShowsNoMore
    };
    // A schema with errors shows nothing, so there is nothing to compare with.
    let Some(before) = &question.analysis.audiences else {
        return by_its_own_word;
    };
    let Some(after) = try_out(question, fix.edits()) else {
        return Effect::Unknown;
    };
    match &after.that_see_more_than(before)[..] {
        [] => by_its_own_word,
        names => Effect::ShowsMore(names.iter().map(|&name| name.to_owned()).collect()),
    }
}

fn title_of(fix: &Fix, effect: &Effect) -> String {
    let mut title = fix.title().to_owned();
    if let Some(first) = title.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    match effect {
        Effect::ShowsMore(names) if names.is_empty() => format!("{title} (may show more)"),
        Effect::ShowsMore(names) => format!("{title} (shows more to {})", names.join(", ")),
        Effect::ShowsNoMore | Effect::Unknown => title,
    }
}

/// What the contracts would show after some edits. `None` if the schema would have errors.
pub(super) fn try_out(question: &Question<'_>, edits: &[Edit]) -> Option<Audiences> {
    if (question.is_unwanted)() {
        return None;
    }
    let mut files = question.desk.files();
    for (file, mut edits) in by_file(question, edits)? {
        edits.sort_by_key(|edit| edit.location().span());
        let source = edits.first()?.location().source();
        let mut text = String::new();
        let mut done = 0;
        for edit in &edits {
            let replaced = edit.location().span().range();
            text += source.text().get(done..replaced.start)?;
            text += edit.text();
            done = replaced.end;
        }
        text += source.text().get(done..)?;
        files.insert_source(&file, Source::new(source.name(), text));
    }
    question.project.try_out(files)
}

/// `None` if one is in no file.
fn by_file<'e>(
    question: &Question<'_>,
    edits: &'e [Edit],
) -> Option<BTreeMap<PathBuf, Vec<&'e Edit>>> {
    let mut files = BTreeMap::<PathBuf, Vec<&Edit>>::new();
    for edit in edits {
        let file = question.desk.file_named(edit.location().source().name())?;
        files.entry(file).or_default().push(edit);
    }
    Some(files)
}

fn workspace_edit(question: &Question<'_>, edits: &[Edit]) -> Option<Value> {
    let mut places = Places::new(question.desk);
    let mut with_versions = Vec::new();
    let mut by_uri = Map::new();
    for (file, edits) in by_file(question, edits)? {
        let mut changes = Vec::new();
        for edit in edits {
            let range = places.of(edit.location())?.range;
            changes.push(json!({ "range": range, "newText": edit.text() }));
        }
        let uri = question.desk.uri_of(&file);
        let version = question.desk.buffer(&file).and_then(|it| it.version);
        let document = json!({ "uri": uri, "version": version });
        with_versions.push(json!({ "textDocument": document, "edits": changes }));
        by_uri.insert(uri, changes.into());
    }
    Some(if question.abilities.checks_versions_of_edits {
        json!({ "documentChanges": with_versions })
    } else {
        json!({ "changes": by_uri })
    })
}
