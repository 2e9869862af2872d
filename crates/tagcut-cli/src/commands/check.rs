use crate::args;
use crate::failure::Outcome;
use crate::project::Project;

pub(super) fn run(project: &mut Project<'_>, args: &args::Check) -> Outcome {
    let policy = project
        .policy()?
        .strict(args.strict || project.config.strict);
    project.load_with(&args.schema.paths, policy)?;
    if project.findings.is_empty() {
        project
            .findings
            .set_summary("the schema is valid".to_owned());
    }
    Ok(())
}
