use std::path::Path;

use tagcut_project::internal::{Failure, Outcome, Workspace};
use tagcut_render::internal::text::counted;

use crate::args;

pub(super) fn run(workspace: &mut Workspace, args: &args::Operations) -> Outcome {
    let request = workspace.request(&args.filter.selection())?;
    let config = workspace.config().clone();
    let (folder, patterns) = match &request.named {
        _ if !args.documents.is_empty() => (Path::new(""), &args.documents),
        Some(named) if !named.operations.is_empty() => (config.folder.as_path(), &named.operations),
        Some(named) if !named.show_used.is_empty() => (config.folder.as_path(), &named.show_used),
        _ => {
            let help = "name files, folders or globs, or use `--contract` with a contract that has \
                        `operations`";
            return Err(Failure::usage("no operations are given", help));
        }
    };
    let schema = workspace.load()?;
    // The guards' warnings are about the contract, which `filter` and `build` report on.
    let contract = workspace.cut_quietly(&schema, &request)?;
    let documents = workspace.check_operations(&contract, &request.policy, folder, patterns)?;

    let errors = workspace
        .findings
        .diagnostics()
        .filter(|it| it.is_error())
        .count();
    let verdict = if errors == 0 {
        "all are valid".to_owned()
    } else {
        counted(errors, "error")
    };
    let operations = counted(documents.operations.count(), "operation");
    let files = counted(documents.file_count, "file");
    workspace
        .findings
        .set_summary(format!("checked {operations} in {files}: {verdict}"));
    Ok(())
}
