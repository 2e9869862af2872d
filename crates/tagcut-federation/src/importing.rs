//! Edits that let a file use one of federation's directives.

use tagcut_diagnostics::{Edit, Span};
use tagcut_schema::{Schema, Type};
use tagcut_syntax::ast::ValueKind;

use crate::link::Spec;
use crate::{Dialect, Federation};

impl Federation {
    /// The name that a linked directive has in its specification, or else the name itself.
    #[doc(hidden)]
    pub fn standard_name<'a>(&'a self, name: &'a str) -> &'a str {
        self.linked_name(name).map_or(name, |linked| linked.name)
    }

    /// Whether a subgraph's type stands for an interface of other subgraphs.
    #[doc(hidden)]
    pub fn is_interface_object(&self, ty: Type<'_>) -> bool {
        ty.applied_directives()
            .any(|applied| self.standard_name(applied.name()) == "interfaceObject")
    }

    /// What to write for a directive such as `@tag` that a schema does not have yet, with any edits
    /// that make it known. `None` if no edit would.
    #[doc(hidden)]
    pub fn supply_by_edit(
        &self,
        schema: &Schema,
        directive: &str,
        edits: &mut Vec<Edit>,
    ) -> Option<String> {
        let is_taken = schema
            .directive_named(directive.trim_start_matches('@'))
            .is_some();
        let Some(link) = self
            .links
            .to(Spec::Federation)
            .filter(|_| !self.is_version_1())
        else {
            return (!is_taken && self.dialect != Dialect::Supergraph)
                .then(|| directive.to_owned());
        };
        if is_taken {
            return Some(link.local_name(directive).to_string());
        }
        let written = schema
            .applied_directives()
            .find(|it| it.location() == link.location)?;
        let (offset, text) = match written.argument("import").map(|list| (list, list.kind())) {
            Some((list, ValueKind::List(items))) => match items.last() {
                Some(last) => (last.span().end(), format!(", \"{directive}\"")),
                None => (list.span().start() + 1, format!("\"{directive}\"")),
            },
            Some(_) => return Some(link.local_name(directive).to_string()),
            None => (
                written.syntax().arguments().last()?.span().end(),
                format!(", import: [\"{directive}\"]"),
            ),
        };
        edits.push(Edit::new(
            link.location.source().location(Span::new(offset, offset)),
            text,
        )?);
        Some(directive.to_owned())
    }
}
