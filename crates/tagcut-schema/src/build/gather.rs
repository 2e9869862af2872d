//! Finds the definition and the extensions of every type and directive.

use tagcut_diagnostics::{Diagnostic, Suggester};
use tagcut_syntax::ast::{self, Definition};

use super::{Builder, TRY_MERGING, duplicate};
use crate::records::{Node, UNDEFINED};
use crate::{NameId, Origin, TypeKind, codes};

/// One definition or extension of a type or directive.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    pub node: Node,
    pub name: ast::Name<'a>,
    pub name_id: NameId,
    /// `None` for a directive.
    pub kind: Option<TypeKind>,
    origin: Origin,
    is_extension: bool,
}

pub(super) struct Gathered<'a> {
    pub base: Part<'a>,
    pub extensions: Vec<Node>,
    /// A part was refused, so members may seem to be missing.
    pub lost_a_part: bool,
}

impl Gathered<'_> {
    pub(super) fn parts(&self) -> impl Iterator<Item = Node> + Clone {
        std::iter::once(self.base.node).chain(self.extensions.iter().copied())
    }
}

impl<'a> Builder<'a> {
    /// The definitions in source order. Afterwards the names mean positions in this list.
    pub(super) fn gather(&mut self, extensions_need_no_base: bool) -> Vec<Gathered<'a>> {
        let mut gathered = Vec::with_capacity(
            self.documents
                .iter()
                .map(|(document, _)| document.definitions().len())
                .sum(),
        );
        let mut extensions = Vec::new();
        for (number, document, origin) in self.numbered_documents() {
            for definition in document.definitions() {
                let Some(part) = self.part(number, origin, definition) else {
                    continue;
                };
                if part.is_extension {
                    extensions.push(part)
                } else {
                    self.add_definition(&mut gathered, part)
                }
            }
        }
        let defined = gathered.len();
        let suggester = Suggester::new();
        for part in extensions {
            let index = *self.meaning(part);
            if index != UNDEFINED {
                self.add_extension(&mut gathered[index as usize], part);
                continue;
            }
            let is_allowed = extensions_need_no_base && part.kind.is_some();
            if !is_allowed && !self.schema.skipped_words.contains(part.name.text()) {
                self.report(without_base(part, &gathered[1..defined], &suggester));
            }
            self.introduce(&mut gathered, part, !is_allowed);
        }
        if gathered.len() > defined {
            gathered.sort_by_key(|definition| {
                (definition.base.node.document, definition.base.name.span())
            });
            for (index, definition) in (0..).zip(&gathered) {
                *self.meaning(definition.base) = index;
            }
        }
        gathered
    }

    fn part(
        &mut self,
        document: u32,
        origin: Origin,
        definition: Definition<'a>,
    ) -> Option<Part<'a>> {
        let (id, name, kind, is_extension) = match definition {
            Definition::Type(ty) => (ty.id(), ty.name(), Some(ty.kind()), ty.is_extension()),
            Definition::Directive(it) => (it.id(), it.name(), None, it.is_extension()),
            _ => return None,
        };
        if !self.placeholders.is_empty()
            && kind.is_some()
            && self.placeholders.contains(name.text())
        {
            return None;
        }
        let name_id = self.schema.names.intern(name.text());
        Some(Part {
            node: Node { document, id },
            name,
            name_id,
            kind,
            origin,
            is_extension,
        })
    }

    fn meaning(&mut self, part: Part<'_>) -> &mut u32 {
        let meaning = self.schema.names.meaning_mut(part.name_id);
        if part.kind.is_some() {
            &mut meaning.ty
        } else {
            &mut meaning.directive
        }
    }

    fn introduce(&mut self, gathered: &mut Vec<Gathered<'a>>, base: Part<'a>, lost_a_part: bool) {
        *self.meaning(base) = gathered.len() as u32;
        gathered.push(Gathered {
            base,
            extensions: Vec::new(),
            lost_a_part,
        });
    }

    fn add_definition(&mut self, gathered: &mut Vec<Gathered<'a>>, part: Part<'a>) {
        let index = *self.meaning(part);
        let Some(earlier) = gathered
            .get_mut(index as usize)
            .filter(|_| index != UNDEFINED)
        else {
            return self.introduce(gathered, part, false);
        };
        let name = part.name;
        match (earlier.base.origin, part.kind) {
            _ if part.origin == Origin::Prelude
                && earlier.base.node.document != part.node.document => {}
            (Origin::BuiltIn, None) => self.introduce(gathered, part, false),
            (Origin::BuiltIn, kind) if kind == earlier.base.kind => {
                if kind == Some(TypeKind::Scalar) {
                    earlier.extensions.push(part.node);
                }
                let diagnostic =
                    Diagnostic::new(&codes::REDECLARED_BUILT_IN, format!("`{name}` is built in"));
                self.report(
                    diagnostic
                        .at(name.location(), "declared again here")
                        .with_help("remove this definition"),
                );
            }
            (Origin::BuiltIn, _) => {
                let diagnostic = Diagnostic::new(
                    &codes::DUPLICATE_TYPE,
                    format!("`{name}` is a built-in type"),
                );
                self.report(
                    diagnostic
                        .at(name.location(), "")
                        .with_help("give this type another name"),
                );
            }
            (_, kind) if self.schema.merges_modules && self.is_a_copy(earlier.base, part) => {
                let is_described = |it: Part<'a>| {
                    self.document(it.node.document)
                        .node::<ast::TypeDefinition<'a>>(it.node.id)
                        .is_some_and(|ty| ty.description().is_some())
                };
                if kind.is_some() {
                    let takes_over = is_described(part) && !is_described(earlier.base);
                    earlier.extensions.push(
                        if takes_over {
                            std::mem::replace(&mut earlier.base, part)
                        } else {
                            part
                        }
                        .node,
                    );
                }
            }
            (_, kind) => {
                earlier.lost_a_part = true;
                let could_merge = self.is_a_copy(earlier.base, part);
                let (again, first) = (name.location(), earlier.base.name.location());
                let diagnostic = match kind {
                    Some(kind) => duplicate(
                        &codes::DUPLICATE_TYPE,
                        format!("`{name}` is defined twice"),
                        again,
                        first,
                    )
                    .with_help(format!(
                        "rename one, or write `extend {kind} {name}` to add to it"
                    )),
                    None => duplicate(
                        &codes::DUPLICATE_DIRECTIVE_DEFINITION,
                        format!("`@{name}` is defined twice"),
                        again,
                        first,
                    ),
                };
                self.report(if could_merge {
                    diagnostic.with_help(TRY_MERGING)
                } else {
                    diagnostic
                });
            }
        }
    }

    fn is_a_copy(&self, earlier: Part<'a>, part: Part<'a>) -> bool {
        let directive = |it: Part<'a>| {
            self.document(it.node.document)
                .node::<ast::DirectiveDefinition<'a>>(it.node.id)
        };
        let are_same_directive = || {
            directive(earlier)
                .zip(directive(part))
                .is_some_and(|(a, b)| super::modules::are_copies(a, b))
        };
        earlier.kind == part.kind && (part.kind.is_some() || are_same_directive())
    }

    fn add_extension(&mut self, definition: &mut Gathered<'a>, part: Part<'a>) {
        let (Some(defined), Some(extended)) = (definition.base.kind, part.kind) else {
            return definition.extensions.push(part.node);
        };
        if defined == extended {
            return definition.extensions.push(part.node);
        }
        definition.lost_a_part = true;
        let message = format!(
            "`{}` is {}, but is extended as {}",
            part.name,
            defined.describe(),
            extended.describe()
        );
        let diagnostic = Diagnostic::new(&codes::EXTENSION_KIND_MISMATCH, message)
            .at(part.name.location(), "extended here")
            .with_related(definition.base.name.location(), "defined here")
            .with_help(format!("write `extend {defined} {}`", part.name));
        self.report(diagnostic);
    }
}

#[cold]
fn without_base(part: Part<'_>, defined: &[Gathered<'_>], suggester: &Suggester) -> Diagnostic {
    // Other kinds cost the suggester a look too, so that this stays within its budget.
    let names = defined.iter().map(|other| {
        if other.base.kind == part.kind {
            other.base.name.text()
        } else {
            ""
        }
    });
    let at = if part.kind.is_some() { "" } else { "@" };
    let message = format!("cannot extend `{at}{}`, which is not defined", part.name);
    let diagnostic =
        Diagnostic::new(&codes::EXTENSION_WITH_NO_BASE, message).at(part.name.location(), "");
    match suggester.nearest(part.name.text(), names) {
        Some(name) => diagnostic.with_suggestion(Some(format!("{at}{name}"))),
        None => {
            let diagnostic =
                diagnostic.with_help("add the file that defines it, or remove `extend`");
            if part.kind.is_some() {
                diagnostic.with_help(TRY_MERGING)
            } else {
                diagnostic
            }
        }
    }
}
