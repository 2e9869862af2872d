//! The comparisons whose peers run in Node.js.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Outcome;
use crate::job::{Job, time};
use crate::timing::{Amount, Ratio, Table};

/// A contract per key. The script times its own jobs, since they are calls inside a server.
pub(crate) fn compare_keys(scratch: &Path, table: &Table) -> Outcome {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/e2e/keys.bench.js");
    let ran = Command::new("node")
        .arg(script)
        .arg(scratch.join("supergraph.graphql"))
        .output()?;
    let times = String::from_utf8(ran.stdout)?
        .split_whitespace()
        .map(str::parse)
        .collect::<Result<Vec<f64>, _>>()?;
    let [peer, start, first, repeated] = times[..] else {
        return Err(String::from_utf8(ran.stderr)?.into());
    };
    let rows = [
        ("loading and a first key", start),
        ("a first key", first),
        ("a repeated key", repeated),
    ];
    for (work, ours) in rows {
        let [ours, theirs] = [ours, peer].map(Amount::Milliseconds);
        table.row(
            &format!("`contractSchemas`, {work}"),
            "`filterSchema` and `pruneSchema`",
            ours,
            theirs,
            Ratio::Better,
        );
    }
    Ok(())
}

/// The script drives the language server as an editor does, and prints the median in its JSON.
pub(crate) fn time_an_edit(tagcut: &Path, yaml: &Path) -> Outcome<Amount> {
    let script = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../tests/e2e/edits.bench.js"
    );
    let ran = Command::new("node")
        .arg(script)
        .arg(yaml.with_file_name(""))
        .arg("40")
        .env("TAGCUT", tagcut)
        .output()?;
    let printed = String::from_utf8(ran.stdout)?;
    let mut members = printed.split(',');
    let Some(median) = members.find_map(|it| it.strip_prefix("\"median\":")) else {
        return Err(String::from_utf8(ran.stderr)?.into());
    };
    Ok(Amount::Milliseconds(median.parse()?))
}

/// Both must find the client valid. `client` is a folder of code and its schema.
pub(crate) fn compare_operations(
    tagcut: &Path,
    scratch: &Path,
    client: Option<(PathBuf, PathBuf)>,
    table: &Table,
) -> Outcome {
    let (folder, schema) = match client {
        Some(given) => given,
        None => generated_client(scratch)?,
    };
    let documents = folder.join("**/*.{ts,tsx}");
    let ours = Job::new(
        scratch.join("operations"),
        tagcut,
        "operations --schema",
        &schema,
    )
    .and(&documents);
    let inspector = scratch.join("inspector/node_modules/.bin/graphql-inspector");
    let theirs = Job::new(
        scratch.join("inspected"),
        &inspector,
        "validate --apollo",
        &documents,
    )
    .and(&schema);
    let [ours, theirs] = time(3, [&ours, &theirs])?;
    table.row(
        "`tagcut operations`",
        "`graphql-inspector validate`",
        ours,
        theirs,
        Ratio::Better,
    );
    Ok(())
}

/// Components for GitHub's schema, of which every tenth has a query.
fn generated_client(scratch: &Path) -> Outcome<(PathBuf, PathBuf)> {
    let folder = scratch.join("client");
    fs::create_dir_all(&folder)?;
    let markup =
        "    <li className={styles.row} onClick={() => select(item.id)}>{item.title}</li>\n"
            .repeat(40);
    for number in 0..2000 {
        let query = format!(
            "import {{ gql }} from '@apollo/client';\n\
             const QUERY = gql`query Q{number} {{ viewer {{ login }} }}`;\n"
        );
        let component = format!(
            "export const List{number} = ({{ item }}: Props) => (\n  <ul>\n{markup}  </ul>\n);\n"
        );
        fs::write(
            folder.join(format!("List{number}.tsx")),
            if number % 10 == 0 {
                query + &component
            } else {
                component
            },
        )?;
    }
    let schema = scratch.join("filter.graphql");
    fs::copy(scratch.join("filter"), &schema)?;
    Ok((folder, schema))
}
