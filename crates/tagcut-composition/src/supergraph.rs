//! Loads the printed supergraph like any other schema.

use tagcut_contract::TaggedSchema;
use tagcut_diagnostics::{Diagnostic, Source};
use tagcut_federation::Dialect;
use tagcut_federation::internal::Pipeline;

use crate::phase_diagnostics::PhaseDiagnostics;

/// Holds the merged schema to the specification, and what `@inaccessible` leaves of it too.
pub(crate) fn load(
    source: Source,
    has_inaccessible: bool,
    findings: &mut PhaseDiagnostics<'_>,
) -> Option<TaggedSchema> {
    let pipeline = Pipeline {
        dialect: Some(Dialect::Supergraph),
        ..Pipeline::default()
    };
    // The subgraphs have had their warnings already.
    let only_errors = |_: &_, found: &mut Vec<Diagnostic>| found.retain(Diagnostic::is_error);
    let schema = match pipeline
        .draft([source], [])
        .validate(findings.policy, &only_errors)
    {
        Ok((schema, federation)) => TaggedSchema::new(schema, federation),
        Err(rejected) => {
            let help = "each subgraph is valid by itself, and this arises when they are merged";
            for fault in rejected.diagnostics {
                findings.add(fault.with_help(help));
            }
            return None;
        }
    };
    if has_inaccessible {
        findings.extend(schema.inaccessible_faults());
    }
    Some(schema)
}
