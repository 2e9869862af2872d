//! Apollo takes an enum value in quotes, and a string without them. Printing mends the quotes.

use rustc_hash::FxHashSet;
use tagcut_diagnostics::Diagnostic;
use tagcut_federation::internal::Draft;
use tagcut_federation::{Federation, Role};
use tagcut_schema::{Directive, Element, Schema};
use tagcut_validator::codes::{INVALID_DEFAULT_VALUE, INVALID_VALUE};

use crate::values::misquoted_in;

/// The directives of a subgraph whose arguments may be misquoted. Federation's are not among them,
/// since a tag or an `@override` that is read before printing would be misread.
pub(crate) struct LenientDirectives {
    /// The indices of their definitions.
    indices: Vec<usize>,
}

impl LenientDirectives {
    pub(crate) fn of(draft: &Draft) -> Self {
        let mut indices = Vec::new();
        for directive in draft.schema.directives() {
            if !is_federations(&draft.federation, directive) {
                indices.push(directive.id().index());
            }
        }
        Self { indices }
    }

    /// Takes out the diagnostics of misquoted defaults, and of these directives' arguments.
    pub(crate) fn waive_misquoted(&self, schema: &Schema, diagnostics: &mut Vec<Diagnostic>) {
        let is_of_a_value =
            |found: &Diagnostic| [&INVALID_DEFAULT_VALUE, &INVALID_VALUE].contains(&found.code());
        if !diagnostics.iter().any(is_of_a_value) {
            return;
        }
        let mended = self.misquoted_places(schema);
        diagnostics.retain(|found| match found.primary() {
            Some(label) if is_of_a_value(found) => !mended.contains(&label.location().to_string()),
            _ => true,
        });
    }

    fn misquoted_places(&self, schema: &Schema) -> FxHashSet<String> {
        let mut places = Vec::new();
        for element in schema.elements() {
            if let Some(default) = element.default_value() {
                places.extend(misquoted_in(default, element));
            }
        }
        let on_elements = schema.elements().flat_map(Element::applied_directives);
        for applied in schema.applied_directives().chain(on_elements) {
            let Some(definition) = applied.definition() else {
                continue;
            };
            if self
                .indices
                .binary_search(&definition.id().index())
                .is_err()
            {
                continue;
            }
            for argument in applied.syntax().arguments() {
                if let Some(position) = definition.member(argument.name().text()) {
                    places.extend(misquoted_in(argument.value(), position));
                }
            }
        }
        places.iter().map(ToString::to_string).collect()
    }
}

fn is_federations(federation: &Federation, directive: Directive<'_>) -> bool {
    let name = directive.name();
    let is_specified = match federation.linked_name(name) {
        Some(link) => link.identity.starts_with("https://specs.apollo.dev/"),
        // Upgrading takes a subgraph's own `@override` for federation's.
        None => federation.owns(*directive) || name == "override",
    };
    is_specified || federation.role_of(name) != Role::Other
}
