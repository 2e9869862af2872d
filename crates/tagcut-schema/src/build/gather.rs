//! Finds the definition and the extensions of every type and directive.

use tagcut_diagnostics::{Diagnostic, Suggester};
use tagcut_syntax::ast::{self, Definition};

use super::parts::{Gathered, Part};
use super::shapes;
use super::state::{Builder, duplicate, try_merging};
use crate::records::{Node, UNDEFINED};
use crate::{Origin, TypeKind, codes};

impl<'a> Builder<'a> {
    /// The definitions in source order. Afterwards the names mean positions in this list.
    pub(super) fn gather(
        &mut self,
        part_count: usize,
        extensions_need_no_base: bool,
    ) -> Vec<Gathered<'a>> {
        let mut gathered = Vec::with_capacity(part_count);
        // An extension may come before its definition, so extensions wait until all are known.
        let mut extensions = Vec::new();
        for (number, document) in self.numbered_documents() {
            let origin = self.origin(number);
            for definition in document.definitions() {
                let Some(part) = self.part(number, origin, definition) else {
                    continue;
                };
                if part.is_extension {
                    extensions.push(part);
                } else {
                    self.add_definition(&mut gathered, part);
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
        // What only extensions introduced was added last, and now takes its place in source order.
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
            Definition::Directive(directive) => (
                directive.id(),
                directive.name(),
                None,
                directive.is_extension(),
            ),
            _ => return None,
        };
        let is_placeholder = !self.placeholders.is_empty()
            && kind.is_some()
            && self.placeholders.contains(name.text());
        if is_placeholder {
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
        if index == UNDEFINED {
            return self.introduce(gathered, part, false);
        }
        let earlier = &mut gathered[index as usize];
        // A prelude only supplies what other documents leave out.
        if part.origin == Origin::Prelude && earlier.base.node.document != part.node.document {
            return;
        }
        match earlier.base.origin {
            // A schema may declare its own version of a built-in directive.
            Origin::BuiltIn if part.kind.is_none() => self.introduce(gathered, part, false),
            Origin::BuiltIn => self.redeclare_built_in_type(earlier, part),
            _ if self.schema.merges_modules && self.is_a_copy(earlier.base, part) => {
                self.add_copy(earlier, part);
            }
            _ => {
                earlier.lost_a_part = true;
                self.report(self.defined_twice(earlier.base, part));
            }
        }
    }

    fn redeclare_built_in_type(&mut self, built_in: &mut Gathered<'a>, part: Part<'a>) {
        let name = part.name;
        if part.kind != built_in.base.kind {
            let message = format!("`{name}` is a built-in type");
            let diagnostic = Diagnostic::new(&codes::DUPLICATE_TYPE, message)
                .at(name.location(), "")
                .with_help("give this type another name");
            return self.report(diagnostic);
        }
        // As an extension, it keeps its directives.
        if part.kind == Some(TypeKind::Scalar) {
            built_in.extensions.push(part.node);
        }
        let message = format!("`{name}` is built in");
        let diagnostic = Diagnostic::new(&codes::REDECLARED_BUILT_IN, message)
            .at(name.location(), "declared again here")
            .with_help("remove this definition");
        self.report(diagnostic);
    }

    /// Adds a definition that modules repeat.
    fn add_copy(&self, earlier: &mut Gathered<'a>, copy: Part<'a>) {
        // The copies of a directive are all the same, so one is enough.
        if copy.kind.is_none() {
            return;
        }
        // The description is read from the base, so that is the first copy which has one.
        if self.is_described(copy) && !self.is_described(earlier.base) {
            earlier.extensions.push(earlier.base.node);
            earlier.base = copy;
        } else {
            earlier.extensions.push(copy.node);
        }
    }

    fn is_described(&self, part: Part<'a>) -> bool {
        let ty: Option<ast::TypeDefinition<'a>> = self.syntax(part.node);
        ty.is_some_and(|ty| ty.description().is_some())
    }

    #[cold]
    fn defined_twice(&self, earlier: Part<'a>, part: Part<'a>) -> Diagnostic {
        let name = part.name;
        let again = name.location();
        let first = earlier.name.location();
        let diagnostic = match part.kind {
            Some(kind) => {
                let message = format!("`{name}` is defined twice");
                duplicate(&codes::DUPLICATE_TYPE, message, again, first).with_help(format!(
                    "rename one, or write `extend {kind} {name}` to add to it"
                ))
            }
            None => {
                let message = format!("`@{name}` is defined twice");
                duplicate(
                    &codes::DUPLICATE_DIRECTIVE_DEFINITION,
                    message,
                    again,
                    first,
                )
            }
        };
        if self.is_a_copy(earlier, part) {
            diagnostic.with_advice(try_merging())
        } else {
            diagnostic
        }
    }

    /// Whether merging modules would join the two: types of one kind, or directives that say the
    /// same.
    fn is_a_copy(&self, earlier: Part<'a>, part: Part<'a>) -> bool {
        if earlier.kind.is_some() || part.kind.is_some() {
            return earlier.kind == part.kind;
        }
        match (self.syntax(earlier.node), self.syntax(part.node)) {
            (Some(earlier), Some(again)) => shapes::are_copies(earlier, again),
            _ => false,
        }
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
                diagnostic.with_advice(try_merging())
            } else {
                diagnostic
            }
        }
    }
}
