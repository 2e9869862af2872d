//! Loads the printed supergraph like any other schema.

use tagcut_contract::TaggedSchema;
use tagcut_diagnostics::{Diagnostic, Source};
use tagcut_federation::{Dialect, Federation};
use tagcut_schema::Schema;
use tagcut_syntax::Document;
use tagcut_validator::{Conventions, validate};

use crate::directives::Kind;
use crate::model::Merged;
use crate::phase_diagnostics::PhaseDiagnostics;

/// Holds the merged schema to the specification, and what `@inaccessible` leaves of it too.
pub(crate) fn load(
    source: Source,
    merged: &Merged<'_>,
    findings: &mut PhaseDiagnostics<'_>,
) -> Option<TaggedSchema> {
    let document = Document::parse_schema(source);
    let federation = Federation::detect([&document], Some(Dialect::Supergraph));
    let schema = federation
        .supply(Schema::builder().document(document))
        .build();
    let schema = match validate(schema, &OnlyErrors(&federation), findings.policy) {
        Ok(schema) => TaggedSchema::new(schema, federation),
        Err(faults) => {
            let help = "each subgraph is valid by itself, and this arises when they are merged";
            for fault in faults {
                findings.add(fault.with_help(help));
            }
            return None;
        }
    };
    if merged.names.of(Kind::Inaccessible).is_some() {
        findings.extend(schema.inaccessible_faults());
    }
    Some(schema)
}

/// The subgraphs have had their warnings already.
struct OnlyErrors<'a>(&'a Federation);

impl Conventions for OnlyErrors<'_> {
    fn check(&self, schema: &Schema, diagnostics: &mut Vec<Diagnostic>) {
        self.0.check(schema, diagnostics);
        diagnostics.retain(Diagnostic::is_error);
    }
}
