//! Fetches a config's URLs only if the user allows it, and only as they are saved.

use tagcut::Loader;
use tagcut_project::codes::FETCHING_IS_OFF;
use tagcut_project::internal::{Failure, FileSource, Outcome, Workspace};

use crate::desk::{Desk, is_graphql};

/// The first try sends nothing. It uses earlier answers, and shows which files name the servers.
pub(crate) fn read_schema(
    workspace: &mut Workspace,
    desk: &Desk,
    may_fetch: bool,
) -> Outcome<Loader> {
    let fault = match workspace.schema_loader() {
        Err(Failure::CannotRun(fault)) if *fault.code() == FETCHING_IS_OFF => fault,
        outcome => return outcome,
    };
    if !may_fetch {
        let help = "`tagcut lsp --fetch` turns it on, as does the user setting `tagcut.fetch` in \
                    VS Code";
        return Err(fault.with_help(help).into());
    }
    // Each half-typed URL is that of some other server, which would be sent the headers.
    let mut configs = workspace.inputs.paths().iter().filter(|it| !is_graphql(it));
    if let Some(unsaved) = configs.find(|path| desk.is_unsaved(&desk.disk.identity(path))) {
        let help = format!("it is fetched once `{}` is saved", unsaved.display());
        return Err(fault.with_help(help).into());
    }
    workspace.findings = Default::default();
    workspace.allow_fetching();
    workspace.schema_loader()
}
