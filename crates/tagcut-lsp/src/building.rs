//! Does for one contract what `tagcut build` does, but writes nothing.

use std::sync::Arc;

use tagcut::TaggedSchema;
use tagcut_project::internal::{Failure, Form, NamedContract, Outcome, Workspace};

use crate::analysis::Finding;
use crate::audiences::{Audience, Cut};

/// Cuts a contract, checks its clients, and tries its outputs.
pub(crate) fn build(
    workspace: &mut Workspace,
    schema: &TaggedSchema,
    named: &Arc<NamedContract>,
    findings: &mut Vec<Finding>,
) -> Audience {
    let mut built = None;
    let mut steps = || -> Outcome {
        let request = workspace.named_request(named)?;
        let contract = built.insert(workspace.cut(schema, &request)?);
        if !named.operations.is_empty() {
            let folder = workspace.config().folder.clone();
            workspace.check_operations(contract, &request.policy, &folder, &named.operations)?;
        }
        for &(form, _) in &named.outputs {
            let can_fail = form != Form::Api || named.lower_tagged;
            if can_fail {
                // What goes wrong is among the findings, and the other outputs are still tried.
                let _ = workspace.emit(contract, &request.policy, form, named.lower_tagged);
            }
        }
        Ok(())
    };
    let failure = steps().err();
    let name = Some(named.name.as_str());
    findings.extend(take_findings(workspace, name));
    findings.extend(failure.and_then(|failure| finding_of(failure, name)));
    let cut = match built {
        Some(contract) => Cut::Built(contract),
        None => evaluate(workspace, schema, named),
    };
    Audience {
        name: named.name.clone(),
        cut,
    }
}

/// It reports nothing.
pub(crate) fn evaluate(
    workspace: &mut Workspace,
    schema: &TaggedSchema,
    named: &Arc<NamedContract>,
) -> Cut {
    let request = workspace.named_request(named);
    let filter = request.and_then(|request| workspace.filter(schema, &request));
    workspace.findings = Default::default();
    match filter {
        Ok(filter) => Cut::Evaluated(Box::new(schema.evaluate(&filter))),
        Err(_) => Cut::Unknown,
    }
}

pub(crate) fn take_findings(workspace: &mut Workspace, contract: Option<&str>) -> Vec<Finding> {
    let findings = std::mem::take(&mut workspace.findings);
    let diagnostics = findings.diagnostics().cloned();
    diagnostics.map(|it| Finding::new(it, contract)).collect()
}

pub(crate) fn finding_of(failure: Failure, contract: Option<&str>) -> Option<Finding> {
    match failure {
        Failure::CannotRun(diagnostic) => Some(Finding::new(*diagnostic, contract)),
        Failure::Rejected => None,
    }
}
