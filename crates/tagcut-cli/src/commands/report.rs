use crate::args;
use crate::failure::{Failure, Outcome};
use crate::output;
use crate::project::{Project, each};

pub(super) fn run(project: &mut Project<'_>, args: &args::Report) -> Outcome {
    let requests = project.requests(&args.filter)?;
    project.outputs.push(args.output.clone());
    let schema = project.load(&args.schema.paths)?;
    let contracts = each(&requests, |request| project.cut(&schema, request))?;
    project.findings.set_contract(None);
    let names = requests.iter().map(|request| request.name().unwrap_or("contract"));
    let page = tagcut::report::to_html(&names.zip(&contracts).collect::<Vec<_>>());
    let page = page.ok_or_else(|| Failure::usage("there is no contract to report on", "give a filter"))?;
    output::write(Some(&args.output), &page, &project.inputs)
}
