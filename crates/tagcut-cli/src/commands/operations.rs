use std::path::{Path, PathBuf};

use tagcut::Contract;

use crate::args;
use crate::failure::{Failure, Outcome};
use crate::project::Project;
use crate::request::Request;
use tagcut_render::internal::text::counted;

pub(super) fn run(project: &mut Project<'_>, args: &args::Operations) -> Outcome {
    let request = project.request(&args.filter)?;
    let (folder, patterns) = match (&args.documents[..], request.named) {
        ([], Some(named)) if !named.operations.is_empty() => {
            (project.config.folder.as_path(), &named.operations[..])
        }
        ([], Some(named)) if !named.show_used.is_empty() => {
            (project.config.folder.as_path(), &named.show_used[..])
        }
        ([], _) => {
            let help = "name files, folders or globs, or use `--contract` with a contract that has `operations`";
            return Err(Failure::usage("no operations are given", help));
        }
        (documents, _) => (Path::new(""), documents),
    };
    let schema = project.load(&args.schema)?;
    // The guards' warnings are about the contract, which `filter` and `build` report on.
    let contract = project.cut_quietly(&schema, &request)?;
    let (count, files) = check(project, &contract, &request, folder, patterns)?;
    let errors = project
        .findings
        .diagnostics()
        .filter(|it| it.is_error())
        .count();
    let verdict = if errors == 0 {
        "all are valid".to_owned()
    } else {
        counted(errors, "error")
    };
    project.findings.set_summary(format!(
        "checked {} in {}: {verdict}",
        counted(count, "operation"),
        counted(files, "file")
    ));
    Ok(())
}

/// Adds the faults to the findings. Returns how many operations were checked, and in how many files.
pub(super) fn check(
    project: &mut Project<'_>,
    contract: &Contract,
    request: &Request<'_>,
    folder: &Path,
    patterns: &[PathBuf],
) -> Outcome<(usize, usize)> {
    let (operations, files) = project.read_operations(folder, patterns, &request.policy)?;
    let mut faults = operations.check(contract);
    request.policy.apply(&mut faults);
    project.findings.add(faults);
    Ok((operations.count(), files))
}
