use crate::args;
use crate::failure::{Failure, Outcome};
use crate::output;
use crate::project::{Project, each};

pub(super) fn run(project: &mut Project<'_>, args: &args::Report) -> Outcome {
    let requests = project.requests(&args.filter)?;
    project.outputs.push(args.output.clone());
    let read_base = |revision: &String| {
        crate::base::read(
            project,
            revision,
            &args.schema.paths,
            &args.filter,
            &requests,
        )
    };
    let base = args.base.as_ref().map(read_base).transpose()?;
    if project.findings.has_errors() {
        return Err(Failure::Rejected);
    }
    let schema = project.load(&args.schema.paths)?;
    let contracts = each(&requests, |request| project.cut(&schema, request))?;
    project.findings.set_contract(None);
    let names = requests
        .iter()
        .map(|request| request.name().unwrap_or("contract"));
    let named: Vec<_> = names.zip(&contracts).collect();
    let page = match args.base.as_ref().zip(base.as_ref()) {
        Some((revision, base)) => {
            let old: Vec<_> = requests
                .iter()
                .map(|request| base.contract(request.name()))
                .collect();
            tagcut::report::internal::to_html_since(&named, revision, &old)
        }
        None => tagcut::report::to_html(&named),
    };
    let page =
        page.ok_or_else(|| Failure::usage("there is no contract to report on", "give a filter"))?;
    output::write(Some(&args.output), &page, &project.inputs)
}
