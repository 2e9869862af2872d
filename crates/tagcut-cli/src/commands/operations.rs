use std::path::{Path, PathBuf};

use tagcut::Contract;

use crate::args;
use crate::failure::{Failure, Outcome};
use crate::project::{Project, Request};
use tagcut_render::internal::text::counted;

pub(super) fn run(project: &mut Project<'_>, args: &args::Operations) -> Outcome {
    let request = project.request(&args.filter)?;
    let (folder, patterns) = match (&args.documents[..], request.named) {
        ([], Some(named)) if !named.operations.is_empty() => (project.config.folder.as_path(), &named.operations[..]),
        ([], _) => {
            let help = "name files, folders or globs, or use `--contract` with a contract that has `operations`";
            return Err(Failure::usage("no operations are given", help));
        }
        (documents, _) => (Path::new(""), documents),
    };
    let schema = project.load(&args.schema)?;
    // The guards' warnings are about the contract, which `filter` and `build` report on.
    let contract = project.cut_quietly(&schema, &request)?;
    let count = check(project, &contract, &request, folder, patterns)?;
    if project.findings.is_empty() {
        project.findings.set_summary(format!("the operations in {} are valid", counted(count, "file")));
    }
    Ok(())
}

/// Returns how many files were checked.
pub(super) fn check(
    project: &mut Project<'_>,
    contract: &Contract,
    request: &Request<'_>,
    folder: &Path,
    patterns: &[PathBuf],
) -> Outcome<usize> {
    let documents = project.inputs.read_all(folder, patterns)?;
    let count = documents.len();
    project.warn(&request.policy, tagcut::operations::check(contract, documents))?;
    Ok(count)
}
