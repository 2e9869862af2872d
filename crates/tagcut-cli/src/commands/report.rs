use tagcut::report::internal::{Base, Fate, History, to_html_with_changes};
use tagcut_project::internal::{Failure, Kind, Listing, Outcome, Workspace, each};

use crate::{args, output};

/// What the page calls a contract that flags describe.
const UNNAMED: &str = "contract";

pub(super) fn run(workspace: &mut Workspace, args: &args::Report) -> Outcome {
    let requests = workspace.requests(&args.filter.selection())?;
    workspace.will_write(args.output.clone());
    let schema = workspace.load()?;
    let contracts = each(&requests, |request| workspace.cut(&schema, request))?;
    workspace.findings.set_contract(None);

    let names = requests
        .iter()
        .map(|request| request.name().unwrap_or(UNNAMED));
    let named: Vec<_> = names.zip(&contracts).collect();
    let page = match &args.base {
        Some(revision) => {
            let listings = workspace.list_changes(revision, args.filter.selection())?;
            let histories = listings.iter().map(history).collect();
            to_html_with_changes(
                &named,
                &Base {
                    revision,
                    histories,
                },
            )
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

fn history(listing: &Listing) -> History<'_> {
    History {
        name: listing.name.as_deref().unwrap_or(UNNAMED),
        fate: match listing.kind {
            Kind::New => Fate::New,
            Kind::Compared => Fate::Kept,
            Kind::Removed => Fate::Removed,
        },
        changes: listing.changes.clone(),
    }
}
