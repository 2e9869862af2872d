//! `compose`, as a whole process.

use std::path::{Path, PathBuf};

use crate::graphs::Graph;
use crate::job::{Job, sibling, time};
use crate::timing::{Ratio, Table, median};
use crate::{Outcome, agreement, node};

/// `folders` may give the large graph and then the small one.
pub(crate) fn compare(
    tagcut: &Path,
    scratch: &Path,
    folders: [Option<PathBuf>; 2],
    table: &Table,
) -> Outcome {
    let graph = |given: Option<PathBuf>, name: &str, size: usize, bytes: usize| match given {
        Some(folder) => Graph::read(&folder, &scratch.join(name)),
        None => Graph::generated(size, bytes, &scratch.join(name)),
    };
    let own = |graph: &Graph| {
        Job::new(
            graph.yaml.with_file_name("composed"),
            tagcut,
            "compose",
            &graph.yaml,
        )
    };
    let peer = |name: &str, graph: &Graph| {
        sibling(name).map(|it| Job::new(scratch.join(name), &it, "", &graph.list))
    };
    let [large, small] = folders;

    let large = graph(large, "large-graph", 191, 560_000)?;
    let (compose, apollo) = (own(&large), peer("apollo-compose", &large)?);
    let [ours, theirs] = time(15, [&compose, &apollo])?;
    agreement::check_supergraphs(&compose.printed()?, &apollo.printed()?)?;
    let work = format!("`tagcut compose`, {} subgraphs", large.size);
    table.row(&work, "`apollo-federation`", ours, theirs, Ratio::Better);
    table.row(
        &format!("{work}, peak memory"),
        "`apollo-federation`",
        compose.peak()?,
        apollo.peak()?,
        Ratio::Better,
    );

    // The two take turns here too.
    let (mut edits, mut compositions) = (Vec::new(), Vec::new());
    for _ in 0..15 {
        edits.push(node::time_an_edit(tagcut, &large.yaml)?);
        compositions.extend(time(1, [&apollo])?);
    }
    let (edit, theirs) = (median(edits), median(compositions));
    let work = "`tagcut lsp`, from an edit of one of them to its diagnostics";
    table.row(work, "`apollo-federation`", edit, theirs, Ratio::Better);

    let small = graph(small, "small-graph", 11, 135_000)?;
    let (compose, grafbase) = (own(&small), peer("grafbase-compose", &small)?);
    let [ours, theirs] = time(60, [&compose, &grafbase])?;
    agreement::check_fields(&compose.printed()?, &grafbase.printed()?)?;
    let work = format!("`tagcut compose`, {} subgraphs", small.size);
    table.row(&work, "`graphql-composition`", ours, theirs, Ratio::Better);

    let [hundred, thousand] =
        [100, 1000].map(|size| Graph::ring(size, &scratch.join(format!("ring-{size}"))));
    let (hundred, thousand) = (own(&hundred?), own(&thousand?));
    let [one, ten] = time(20, [&hundred, &thousand])?;
    table.row(
        "A ring of 1,000 subgraphs",
        "one of 100",
        ten,
        one,
        Ratio::Share,
    );
    table.row(
        "A ring of 1,000 subgraphs, peak memory",
        "one of 100",
        thousand.peak()?,
        hundred.peak()?,
        Ratio::Share,
    );
    Ok(())
}
