use std::path::PathBuf;

use tagcut_project::internal::{
    Against, Count, Failure, Kind, Outcome, Review, ReviewSettings, Tally, Workspace,
};
use tagcut_render::internal::text::line;

use crate::args::{self, CommonArgs};
use crate::output;

/// A schema that is named alone is that of both sides, unless it is a published one.
pub(super) fn new_side(args: &args::Diff) -> &[PathBuf] {
    if args.new.is_none() && !args.published {
        args.old.as_slice()
    } else {
        args.new.as_slice()
    }
}

pub(super) fn run(workspace: &mut Workspace, args: &args::Diff, common: &CommonArgs) -> Outcome {
    let settings = ReviewSettings {
        against: old_side(args, common)?,
        selection: args.filter.selection(),
        accept: args.accept.clone(),
        accept_exposed: args.accept_exposed.clone(),
        accept_when: args.accept_when.iter().map(|&it| it.into()).collect(),
    };
    if args.changelog {
        return output::print(&workspace.changelog(&settings)?);
    }
    let lines: Vec<_> = workspace.review(&settings)?.iter().map(summary).collect();
    workspace.findings.set_summary(lines.join("\n"));
    Ok(())
}

fn old_side(args: &args::Diff, common: &CommonArgs) -> Outcome<Against> {
    match (&args.base, &args.old, &args.new) {
        _ if args.published => Ok(Against::Published {
            file: args.old.clone(),
            revision: args.base.clone(),
        }),
        (Some(_), _, Some(_)) => Err(Failure::usage(
            "with `--base`, both sides are the same schema",
            "name only one, or leave out `--base`",
        )),
        (Some(revision), ..) => Ok(Against::Revision(revision.clone())),
        (None, Some(old), Some(_)) => Ok(Against::Schema(old.clone())),
        (None, ..) if !common.subgraphs.is_empty() => Ok(Against::Unreplaced),
        (None, ..) => Err(Failure::usage(
            "there is nothing to compare",
            "give two schemas, `--base REVISION`, `--published` or `--subgraph NAME=SCHEMA`",
        )),
    }
}

fn summary(review: &Review) -> String {
    let words = match review.kind {
        Kind::Removed => "removed".to_owned(),
        Kind::New => format!("new; {}", counted(review.tally.exposed, "newly exposed")),
        Kind::Compared => in_words(&review.tally),
    };
    match &review.name {
        Some(name) => format!("{}: {words}", line(name)),
        None => words,
    }
}

fn in_words(tally: &Tally) -> String {
    if *tally == Tally::default() {
        return "no changes".to_owned();
    }
    let mut words = format!(
        "{}, {}, {}; {}",
        counted(tally.breaking, "breaking"),
        counted(tally.dangerous, "dangerous"),
        counted(tally.safe, "safe"),
        counted(tally.exposed, "newly exposed")
    );
    if tally.loosened.all + tally.tightened.all > 0 {
        let loosened = counted(tally.loosened, "loosened");
        let tightened = counted(tally.tightened, "tightened");
        words += &format!("; access: {loosened}, {tightened}");
    }
    words
}

fn counted(Count { all, accepted }: Count, words: &str) -> String {
    match accepted {
        0 => format!("{all} {words}"),
        _ => format!("{all} {words} ({accepted} accepted)"),
    }
}
