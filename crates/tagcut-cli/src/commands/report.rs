use tagcut_project::internal::{Failure, Outcome, Workspace, each};

use crate::{args, output};

pub(super) fn run(workspace: &mut Workspace, args: &args::Report) -> Outcome {
    let selection = args.filter.selection();
    let requests = workspace.requests(&selection)?;
    workspace.will_write(args.output.clone());
    let schema = workspace.load()?;
    let contracts = each(&requests, |request| workspace.cut(&schema, request))?;
    workspace.findings.set_contract(None);

    let names = requests
        .iter()
        .map(|request| request.name().unwrap_or("contract"));
    let named: Vec<_> = names.zip(&contracts).collect();
    let page = match &args.base {
        Some(revision) => {
            let base = workspace.read_base(revision, &selection, &requests)?;
            if workspace.findings.has_errors() {
                return Err(Failure::Rejected);
            }
            let old: Vec<_> = requests
                .iter()
                .map(|request| base.contract(request.name()))
                .collect();
            tagcut::report::internal::to_html_since(&named, revision, &old)
        }
        None => tagcut::report::to_html(&named),
    };
    let Some(page) = page else {
        return Err(Failure::usage(
            "there is no contract to report on",
            "give a filter",
        ));
    };
    output::write(workspace, Some(&args.output), &page)
}
