//! `check` and `filter`, as whole processes.

use std::fs;
use std::path::Path;

use tagcut::Source;

use crate::job::{Job, sibling, time};
use crate::timing::{Ratio, Table};
use crate::{Outcome, agreement, inputs};

const ROUNDS: usize = 40;

pub(crate) fn compare(
    tagcut: &Path,
    scratch: &Path,
    supergraph: &Source,
    table: &Table,
) -> Outcome {
    let (once, tenfold) = (
        scratch.join("supergraph.graphql"),
        scratch.join("tenfold.graphql"),
    );
    fs::write(&once, supergraph.text())?;
    fs::write(&tenfold, inputs::repeated(supergraph, 10)?)?;
    let own = |name: &str, arguments: &str, input: &Path| {
        Job::new(scratch.join(name), tagcut, arguments, input)
    };
    let peer =
        |name: &str| sibling(name).map(|program| Job::new(scratch.join(name), &program, "", &once));

    let [ours, theirs] = time(
        ROUNDS,
        [&own("check", "check", &once), &peer("apollo-check")?],
    )?;
    table.row(
        "`tagcut check`",
        "`apollo-compiler`",
        ours,
        theirs,
        Ratio::Better,
    );

    let filter = own(
        "filter",
        "filter --include public --exclude internal --hide-unreachable",
        &once,
    );
    let apollo = peer("apollo-filter")?;
    let [ours, theirs, floor] = time(ROUNDS, [&filter, &apollo, &peer("copy-file")?])?;
    agreement::check(&filter.printed()?, &apollo.printed()?)?;
    table.row(
        "`tagcut filter`",
        "`apollo-federation`",
        ours,
        theirs,
        Ratio::Better,
    );
    table.row(
        "`tagcut filter`, peak memory",
        "`apollo-federation`",
        filter.peak()?,
        apollo.peak()?,
        Ratio::Better,
    );
    table.row(
        "`tagcut filter`",
        "reading and writing the file",
        ours,
        floor,
        Ratio::Share,
    );

    let cascade = "filter --exclude beta --hide-unreachable --cascade";
    let (small, large) = (
        own("small", cascade, &once),
        own("large", cascade, &tenfold),
    );
    let [one, ten] = time(ROUNDS, [&small, &large])?;
    table.row(
        "Ten times the schema, `--cascade`",
        "the schema",
        ten,
        one,
        Ratio::Share,
    );
    table.row(
        "Ten times the schema, peak memory",
        "the schema",
        large.peak()?,
        small.peak()?,
        Ratio::Share,
    );
    Ok(())
}
