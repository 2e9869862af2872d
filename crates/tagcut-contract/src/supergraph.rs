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
    /// The text. Apart from the marks, and the link and definition that they need, it is the input's.
    pub fn sdl(&self) -> &str {
        &self.sdl
    }

    /// What could not be marked.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

impl Contract {
    /// The supergraph that makes a router serve this contract. Nothing is deleted, so hidden keys keep working.
    ///
    /// # Errors
    ///
    /// The schema must be a supergraph. A directive cannot be marked, so none may be hidden or need a hidden type.
    pub fn to_supergraph(&self, policy: &Policy) -> Result<Supergraph, Diagnostics> {
        let schema = self.schema();
        let needs_mark = |element: &Element<'_>| {
            let is_outermost = element.parent().is_none_or(|parent| self.shows(parent));
            !matches!(
                self.verdicts.cause(*element),
                Cause::Shown | Cause::Absent | Cause::Unused
            ) && is_outermost
                && !self.verdicts.marks(*element).is_inaccessible()
        };
        let hidden: Vec<_> = schema.elements().filter(needs_mark).collect();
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
    /// A router counts every directive definition and linked type as part of the API, printed or not.
    fn unmarkable_conflicts(&self, hidden: &[Element<'_>]) -> Vec<Diagnostic> {
        let index = self.schema.index();
        let stays = |&id: &ElementId| {
            matches!(
                self.verdicts.cause(self.schema.element(id).definition()),
                Cause::Absent | Cause::Unused
            )
        };
        let mut conflicts = Vec::new();
        for &element in hidden {
            let conflict = |kind, visible| Conflict {
                kind,
                visible,
                hidden: element.id(),
                repair: None,
                mention: None,
            };
            match element.kind() {
                ElementKind::Directive => {
                    conflicts.extend(self.verdicts.resolved.get(&element.id()).cloned())
                }
                _ if index.is_federation_1 => {}
                ElementKind::Type => {
                    let referrers = index
                        .referrers
                        .get(element.id().index())
                        .iter()
                        .copied()
                        .filter(stays);
                    conflicts.extend(
                        referrers
                            .map(|referrer| conflict(ConflictKind::Referenced, Some(referrer))),
                    );
                }
                _ => {
                    let mentions = index
                        .default_mentions
                        .get(&element.id())
                        .into_iter()
                        .flatten();
                    let holders = mentions
                        .map(|mention| mention.holder)
                        .filter(|it| it.as_ref().is_some_and(stays));
                    conflicts
                        .extend(holders.map(|holder| conflict(ConflictKind::Mentioned, holder)));
                }
            }
        }
        let describe = |conflict| {
            self.describe_alone(&Conflict {
                repair: None,
                ..conflict
            })
        };
        let note = "a supergraph keeps all its directive definitions, and they cannot be marked `@inaccessible`";
        conflicts
            .into_iter()
            .map(|conflict| describe(conflict).with_help(note))
            .collect()
    }
}
