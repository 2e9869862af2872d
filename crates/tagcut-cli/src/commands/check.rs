use tagcut_project::internal::{Failure, Outcome, Workspace};

use crate::args;

pub(super) fn run(workspace: &mut Workspace, args: &args::Check) -> Outcome {
    let checked = workspace.check(args.strict);
    let is_clean = workspace.findings.is_empty();
    if !matches!(checked, Err(Failure::CannotRun(_))) {
        workspace.note_if_checked_alone(checked.as_ref().ok())?;
    }
    checked?;
    if is_clean {
        workspace.findings.set_summary("the schema is valid");
    }
    Ok(())
}
