use std::path::PathBuf;

use tagcut::diff::Class;
use tagcut_project::internal::{
    Against, Failure, Outcome, Review, ReviewSettings, Tally, Workspace,
};
use tagcut_render::internal::text::line;

use crate::args;

/// With `--base`, the one schema that may be named is that of both sides.
pub(super) fn new_side(args: &args::Diff) -> &[PathBuf] {
    if args.base.is_some() {
        args.old.as_slice()
    } else {
        args.new.as_slice()
    }
}

pub(super) fn run(workspace: &mut Workspace, args: &args::Diff) -> Outcome {
    let against = match (&args.base, &args.old) {
        (Some(revision), _) => Against::Revision(revision.clone()),
        (None, Some(old)) if args.published => Against::Published(old.clone()),
        (None, Some(old)) => Against::Schema(old.clone()),
        (None, None) => {
            let help = "give two schemas, or `--base REVISION`";
            return Err(Failure::usage("there is nothing to compare", help));
        }
    };
    let selection = args.filter.selection();
    let reviews = workspace.review(&ReviewSettings {
        against,
        selection,
        accept: args.accept.clone(),
    })?;
    let lines: Vec<_> = reviews.iter().map(summary).collect();
    workspace.findings.set_summary(lines.join("\n"));
    Ok(())
}

fn summary(review: &Review) -> String {
    let words = in_words(&review.tally);
    match &review.name {
        Some(name) => format!("{}: {words}", line(name)),
        None => words,
    }
}

fn in_words(tally: &Tally) -> String {
    let (changes, accepted) = match tally {
        Tally::Removed => return "removed".to_owned(),
        Tally::New { exposed } => return format!("new; {exposed} newly exposed"),
        Tally::Changed { changes, .. } if changes.is_empty() => return "no changes".to_owned(),
        Tally::Changed { changes, accepted } => (changes, *accepted),
    };
    let mut breaking = format!("{} breaking", Tally::count(changes, Class::Breaking));
    if accepted > 0 {
        breaking += &format!(" ({accepted} accepted)");
    }
    let dangerous = Tally::count(changes, Class::Dangerous);
    let safe = Tally::count(changes, Class::Safe);
    let exposed = Tally::count(changes, Class::Exposed);
    format!("{breaking}, {dangerous} dangerous, {safe} safe; {exposed} newly exposed")
}
