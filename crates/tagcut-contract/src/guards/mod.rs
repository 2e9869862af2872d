//! The guards that make a filter fail closed.

mod code_words;
mod descriptions;
mod directives;
mod inherited;
mod names;
mod preludes;
mod returns;
mod spelling;
mod surprises;
mod tags;

use tagcut_diagnostics::internal::{Help, Setting, counted};
use tagcut_diagnostics::{Diagnostic, Policy};
use tagcut_federation::Dialect;
use tagcut_federation::internal::how_to_compose;
use tagcut_schema::ElementKind;

use crate::{Evaluation, Filter, TaggedSchema, codes, ledger};

pub use inherited::IncludedTags;
pub(crate) use names::used_but_hidden;

/// The guards that need only the schema and the filter.
pub(crate) fn check_filter(evaluation: &Evaluation) -> Vec<Diagnostic> {
    let Evaluation { schema, filter, .. } = evaluation;
    if let Some(source) = &schema.introspected
        && filter.has_tags()
    {
        let message = format!("`{source}` is an introspection result, which carries no tags");
        let help = Help::from("filter the tagged SDL instead, or choose by name with ")
            .name(Setting::Show)
            .text(" and ")
            .name(Setting::Hide);
        return vec![Diagnostic::new(&codes::INTROSPECTION_HAS_NO_TAGS, message).with_advice(help)];
    }
    let mut diagnostics = Vec::new();
    tags::check_lists(filter, &mut diagnostics);
    schema.check_declared(filter, &mut diagnostics);
    diagnostics.extend(schema.false_marks(Some(filter), &[]));
    if let Some(provenance) = &schema.provenance {
        provenance.check_filter(filter, &mut diagnostics);
    }
    // Which tags the schema has is not known while one of those stands.
    if diagnostics.is_empty() {
        tags::check_spelling(schema, filter, &mut diagnostics);
    }
    diagnostics.extend(tags::check_include_list(filter));
    names::check_patterns(evaluation, &mut diagnostics);
    directives::check_kept(schema, filter, &mut diagnostics);
    diagnostics
}

impl TaggedSchema {
    /// The errors for directives that pass for `@tag` or `@inaccessible`, and matter to this filter
    /// or else to any.
    #[doc(hidden)]
    pub fn false_marks(
        &self,
        filter: Option<&Filter>,
        counted_anyway: &[String],
    ) -> Vec<Diagnostic> {
        let mut diagnostics = Vec::new();
        directives::check_look_alikes(self, filter, counted_anyway, &mut diagnostics);
        directives::check_misspelled(self, filter, &mut diagnostics);
        diagnostics
    }
}

/// The guards that look at what is left. The costly ones are skipped if their code is allowed.
pub(crate) fn check_contract(
    evaluation: &Evaluation,
    policy: &Policy,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let first = diagnostics.len();
    if !policy.allows(&codes::DESCRIPTION_MENTIONS_HIDDEN) {
        descriptions::check(evaluation, diagnostics);
    }
    if !policy.allows(&codes::MAY_RETURN_HIDDEN) {
        returns::check(evaluation, diagnostics);
    }
    if let Some(provenance) = &evaluation.schema.provenance {
        provenance.check_contract(evaluation, diagnostics);
    }
    surprises::check(evaluation, diagnostics);
    preludes::check(evaluation, diagnostics);
    names::check_fillers(evaluation, diagnostics);
    let found: Vec<_> = diagnostics.drain(first..).map(as_one_of_a_series).collect();
    diagnostics.extend(found);
    ledger::check_contract(evaluation, diagnostics);
    diagnostics.extend(cascade_note(evaluation));
    if evaluation.schema.dialect() == Dialect::Subgraph {
        let own_files = evaluation.schema.source_names().into_iter().take(1);
        let message =
            "this is a preview of one subgraph, so the tags of other subgraphs are not seen";
        diagnostics.push(
            Diagnostic::new(&codes::SUBGRAPH_PREVIEW, message).with_help(how_to_compose(own_files)),
        );
    }
}

/// A guard may fire for thousands of elements.
fn as_one_of_a_series(diagnostic: Diagnostic) -> Diagnostic {
    let cause = match (diagnostic.coordinate(), diagnostic.primary()) {
        (Some(coordinate), _) => coordinate.to_owned(),
        (None, Some(label)) => label.location().to_string(),
        (None, None) => String::new(),
    };
    diagnostic.in_series(cause)
}

fn cascade_note(evaluation: &Evaluation) -> Option<Diagnostic> {
    let mut counts = std::collections::BTreeMap::<ElementKind, usize>::new();
    for element in evaluation.cascaded() {
        *counts.entry(element.kind()).or_default() += 1;
    }
    let first = evaluation.cascaded().next()?;
    let parts: Vec<_> = counts
        .iter()
        .map(|(kind, &count)| counted(count, kind.noun()))
        .collect();
    let message = format!(
        "the cascade hid {}: {}",
        counted(counts.values().sum(), "more element"),
        parts.join(", ")
    );
    Some(
        Diagnostic::new(&codes::CASCADED, message).with_help(format!(
            "`tagcut explain` tells why, for example for `{first}`"
        )),
    )
}
