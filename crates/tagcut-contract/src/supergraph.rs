//! A contract as a supergraph for a router.

use tagcut_diagnostics::{Diagnostic, Diagnostics, Policy};
use tagcut_federation::Dialect;
use tagcut_schema::{Element, ElementId, ElementKind};

use crate::engine::{Cause, Conflict, ConflictKind};
use crate::{Contract, Evaluation};

/// The input supergraph with `@inaccessible` added to what a contract hides.
#[derive(Clone, Debug)]
pub struct Supergraph {
    sdl: String,
    warnings: Vec<Diagnostic>,
}

impl Supergraph {
    /// The text. Apart from the marks, and the link and definition that they need, it is the
    /// input's.
    pub fn sdl(&self) -> &str {
        &self.sdl
    }

    /// What could not be marked.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

impl Contract {
    /// The supergraph that makes a router serve this contract. Nothing is deleted, so hidden keys
    /// keep working.
    ///
    /// # Errors
    ///
    /// The schema must be a supergraph. A directive cannot be marked, so none may be hidden or need
    /// a hidden type.
    pub fn to_supergraph(&self, policy: &Policy) -> Result<Supergraph, Diagnostics> {
        let schema = self.schema();
        let hidden: Vec<_> = schema
            .elements()
            .filter(|&element| self.needs_mark(element))
            .collect();
        let mut diagnostics = Vec::new();
        if schema.dialect() == Dialect::Supergraph {
            diagnostics.extend(self.unmarkable_conflicts(&hidden));
        }
        let elements = hidden
            .into_iter()
            .filter(|element| element.kind() != ElementKind::Directive);
        let sdl = schema
            .federation()
            .mark(schema, elements, &mut diagnostics)?;
        Ok(Supergraph {
            sdl,
            warnings: policy.judge(diagnostics)?,
        })
    }
}

impl Evaluation {
    /// Only the outermost of what is hidden is marked, unless it is `@inaccessible` already.
    fn needs_mark(&self, element: Element<'_>) -> bool {
        let is_hidden = !matches!(
            self.verdicts.cause(element),
            Cause::Shown | Cause::Absent | Cause::Unused
        );
        let is_outermost = element.parent().is_none_or(|parent| self.shows(parent));
        is_hidden && is_outermost && !self.verdicts.marks(element).is_inaccessible()
    }

    /// A router counts every directive definition and linked type as part of the API, printed or
    /// not.
    fn unmarkable_conflicts(&self, hidden: &[Element<'_>]) -> Vec<Diagnostic> {
        let mut conflicts = Vec::new();
        for &element in hidden {
            if element.kind() == ElementKind::Directive {
                conflicts.extend(self.verdicts.resolved.get(&element.id()).cloned());
            } else if !self.schema.index().is_federation_1 {
                self.conflicts_with_unprinted(element, &mut conflicts);
            }
        }
        let note = "a supergraph keeps all its directive definitions, and they cannot be marked \
            `@inaccessible`";
        let mut diagnostics = Vec::new();
        for mut conflict in conflicts {
            conflict.repair = None;
            diagnostics.push(self.describe_alone(&conflict).with_help(note));
        }
        diagnostics
    }

    /// The conflicts of a hidden element with definitions that the contract does not print, and the
    /// supergraph keeps.
    fn conflicts_with_unprinted(&self, hidden: Element<'_>, found: &mut Vec<Conflict>) {
        let index = self.schema.index();
        let conflict = |kind, visible| Conflict {
            kind,
            visible: Some(visible),
            hidden: hidden.id(),
            repair: None,
            mention: None,
        };
        if hidden.kind() == ElementKind::Type {
            for &referrer in index.referrers_of(hidden) {
                if self.is_in_unprinted_definition(referrer) {
                    found.push(conflict(ConflictKind::Referenced, referrer));
                }
            }
        } else if let Some(mentions) = index.default_mentions.get(&hidden.id()) {
            for mention in mentions {
                if let Some(holder) = mention.holder
                    && self.is_in_unprinted_definition(holder)
                {
                    found.push(conflict(ConflictKind::Mentioned, holder));
                }
            }
        }
    }

    fn is_in_unprinted_definition(&self, id: ElementId) -> bool {
        let definition = self.schema.element(id).definition();
        matches!(
            self.verdicts.cause(definition),
            Cause::Absent | Cause::Unused
        )
    }
}
