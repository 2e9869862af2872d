use serde_json::json;
use tagcut::syntax::Quoted;
use tagcut_project::internal::{EditPlan, EditSettings, Effect, Outcome, Workspace, replace_files};
use tagcut_render::internal::json;
use tagcut_render::internal::text::{a_few, counted, line};

use crate::args::{self, Format};
use crate::{output, signals};

/// For each of a contract's gains and losses. JSON has them all.
const MOST_LISTED: usize = 20;

pub(super) fn run(workspace: &mut Workspace, args: &args::Edit, format: Format) -> Outcome {
    let plan = workspace.plan_edit(&EditSettings {
        patterns: args.patterns.clone(),
        add_tags: args.add_tags.clone(),
        remove_tags: args.remove_tags.clone(),
    })?;
    if !args.dry_run {
        let outputs: Vec<_> = plan.files.iter().map(|file| file.output.clone()).collect();
        replace_files(workspace.folder(), &outputs, signals::hold)?;
    }
    if format == Format::Json {
        return output::print(&as_json(&plan, args.dry_run));
    }
    if args.dry_run {
        for file in &plan.files {
            output::print(&without_controls(&file.diff()))?;
        }
    }
    output::print_lines(&as_lines(&plan, args))
}

/// A patch needs its line endings and tabs as they are, and its long lines whole.
fn without_controls(diff: &str) -> String {
    let mut safe = String::with_capacity(diff.len());
    for character in diff.chars() {
        if matches!(character, '\n' | '\r' | '\t' | ' '..='~') {
            safe.push(character);
        } else {
            safe += &line(character.encode_utf8(&mut [0; 4]));
        }
    }
    safe
}

fn as_json(plan: &EditPlan, is_dry_run: bool) -> String {
    let mut lines = String::new();
    for file in &plan.files {
        let object = json!({ "file": file.name, "written": !is_dry_run, "diff": file.diff() });
        lines += &json::line(&object);
    }
    for effect in &plan.effects {
        lines += &json::line(&json!({
            "contract": effect.contract,
            "gains": effect.gains,
            "loses": effect.loses,
            "errors": effect.errors,
        }));
    }
    lines
}

fn as_lines(plan: &EditPlan, args: &args::Edit) -> Vec<String> {
    let (added, removed, edited) = match args.dry_run {
        true => ("would add", "would remove", "would edit"),
        false => ("added", "removed", "edited"),
    };
    let matched = counted(plan.matched, "matching element");
    let mut lines = Vec::new();
    for (tag, &count) in args.add_tags.iter().zip(&plan.added) {
        lines.push(match count {
            0 => format!("{} is already on the {matched}", Quoted(tag)),
            _ => format!("{added} {} to {count} of {matched}", Quoted(tag)),
        });
    }
    for (tag, &count) in args.remove_tags.iter().zip(&plan.removed) {
        lines.push(match count {
            0 => format!("{} is not on the {matched}", Quoted(tag)),
            _ => format!("{removed} {} from {count} of {matched}", Quoted(tag)),
        });
    }
    if plan.files.is_empty() {
        lines.push("no file changes".to_owned());
        return lines;
    }
    for file in &plan.files {
        lines.push(format!("{edited} {}", file.name));
    }
    if plan.lacks_definition {
        let definition = "directive @tag(name: String!) repeatable on …";
        lines.push(format!(
            "the schema does not define `@tag`; its server may need `{definition}`"
        ));
    }
    for effect in &plan.effects {
        push_effect(&mut lines, effect);
    }
    lines
}

fn push_effect(lines: &mut Vec<String>, effect: &Effect) {
    let name = &effect.contract;
    if effect.gains.is_empty() && effect.loses.is_empty() {
        lines.push(format!("{name}: no change"));
    }
    for (verb, coordinates) in [("gains", &effect.gains), ("loses", &effect.loses)] {
        if coordinates.is_empty() {
            continue;
        }
        lines.push(format!(
            "{name}: {verb} {}",
            counted(coordinates.len(), "element")
        ));
        for coordinate in coordinates.iter().take(MOST_LISTED) {
            lines.push(format!("  {coordinate}"));
        }
        if coordinates.len() > MOST_LISTED {
            let rest = coordinates.len() - MOST_LISTED;
            lines.push(format!("  and {rest} more, which `--format json` lists"));
        }
    }
    if !effect.errors.is_empty() {
        let errors = counted(effect.errors.len(), "error");
        let mut codes = effect.errors.clone();
        codes.sort_unstable();
        codes.dedup();
        let codes = a_few(&codes);
        lines.push(format!(
            "{name}: does not build after this edit, with {errors}: {codes}"
        ));
    }
}
