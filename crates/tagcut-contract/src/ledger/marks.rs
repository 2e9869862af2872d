//! Finds every mark in the trees that people wrote. It trusts neither the arena nor the index, since
//! those are where a mark can get lost.

use std::borrow::Cow;

use rustc_hash::FxHashSet;
use tagcut_diagnostics::Span;
use tagcut_federation::internal::Access;
use tagcut_federation::{Federation, Role};
use tagcut_schema::Origin;
use tagcut_syntax::Document;
use tagcut_syntax::ast::{self, Definition};

use crate::TaggedSchema;
use crate::provenance::Declaration;

/// A written use of `@tag`, `@inaccessible`, `@authenticated`, `@requiresScopes` or `@policy`.
pub(super) struct Mark<'a> {
    pub kind: Kind,
    pub syntax: ast::Directive<'a>,
    pub owner: Owner<'a>,
    /// The schema that it is written in.
    pub schema: &'a TaggedSchema,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Tag,
    Inaccessible,
    Guard(Access),
    /// It has the name of a guard, but no link says that it is federation's.
    OwnGuard(Access),
}

/// What a mark is written on.
#[derive(Clone, Copy)]
pub(super) enum Owner<'a> {
    Schema,
    Type(Path<'a>),
    Directive(Path<'a>),
    /// The walk below does not know this place. Nothing accounts for such a mark, so it is reported.
    Unknown,
}

/// The names of a coordinate.
#[derive(Clone, Copy)]
pub(super) struct Path<'a> {
    pub definition: &'a str,
    pub member: Option<&'a str>,
    pub argument: Option<&'a str>,
}

impl<'a> Path<'a> {
    fn of(definition: ast::Name<'a>) -> Self {
        Self {
            definition: definition.text(),
            member: None,
            argument: None,
        }
    }

    fn inside(self, name: &'a str) -> Self {
        match self.member {
            None => Self {
                member: Some(name),
                ..self
            },
            Some(_) => Self {
                argument: Some(name),
                ..self
            },
        }
    }
}

impl<'a> Mark<'a> {
    pub(super) fn tag(&self) -> Option<Cow<'a, str>> {
        Some(Federation::written_tag_name(self.syntax)?.value())
    }
}

/// What a directive's name means in a schema. A look-alike of `@tag` has a guard of its own.
pub(super) fn kind_of(federation: &Federation, name: &str) -> Option<Kind> {
    match federation.role_of(name) {
        _ if Federation::is_wrapper(name) => Some(Kind::Tag),
        Role::Tag => Some(Kind::Tag),
        Role::Inaccessible => Some(Kind::Inaccessible),
        _ if federation.linked_name(name).is_some() => federation.access_of(name).map(Kind::Guard),
        _ => Access::named(name).map(Kind::OwnGuard),
    }
}

/// Calls `visit` with each mark of a written schema, its preludes included. `siblings` are all the
/// schemas that it is merged with.
pub(super) fn for_each_mark<'a>(
    schema: &'a TaggedSchema,
    siblings: &[&TaggedSchema],
    visit: &mut dyn FnMut(Mark<'a>),
) {
    let mut walk = Walk {
        schema,
        siblings,
        kinds: Vec::new(),
        visit,
        met: Vec::new(),
    };
    for (document, origin) in schema.documents() {
        if origin != Origin::BuiltIn {
            walk.document(document);
        }
    }
}

struct Walk<'a, 'v> {
    siblings: &'v [&'v TaggedSchema],
    schema: &'a TaggedSchema,
    /// Those of the first few names. A schema uses few directives, many times over.
    kinds: Vec<(&'a str, Option<Kind>)>,
    visit: &'v mut dyn FnMut(Mark<'a>),
    /// The marks of the current document that were given an owner.
    met: Vec<Span>,
}

impl<'a> Walk<'a, '_> {
    fn document(&mut self, document: &'a Document) {
        // The parser's own list is the count that the walk must come to.
        let count = document
            .all_directives()
            .filter(|it| self.kind(*it).is_some())
            .count();
        if count == 0 {
            return;
        }
        self.met.clear();
        for definition in document.definitions() {
            self.definition(definition);
        }
        if self.met.len() != count {
            let met: FxHashSet<_> = self.met.drain(..).collect();
            let missed = document
                .all_directives()
                .filter(|it| !met.contains(&it.span()));
            self.directives(missed, Owner::Unknown);
        }
    }

    fn definition(&mut self, definition: Definition<'a>) {
        match definition {
            Definition::Schema(schema) => self.directives(schema.directives(), Owner::Schema),
            Definition::Type(ty) => self.declaration(Declaration::Type(ty), Path::of(ty.name())),
            Definition::Directive(directive) => {
                let path = Path::of(directive.name());
                self.directives(directive.directives(), Owner::Directive(path));
                for argument in directive.arguments() {
                    let owner = Owner::Directive(path.inside(argument.name().text()));
                    self.directives(argument.directives(), owner);
                }
            }
            _ => {}
        }
    }

    fn declaration(&mut self, declaration: Declaration<'a>, path: Path<'a>) {
        self.directives(declaration.directives(), Owner::Type(path));
        for member in declaration.members() {
            self.declaration(member, path.inside(member.name().text()));
        }
    }

    fn directives(&mut self, all: impl Iterator<Item = ast::Directive<'a>>, owner: Owner<'a>) {
        for syntax in all {
            if let Some(kind) = self.kind(syntax) {
                self.met.push(syntax.span());
                (self.visit)(Mark {
                    kind,
                    syntax,
                    owner,
                    schema: self.schema,
                });
            }
        }
    }

    /// A subgraph may use a mark under the name that the others have for it, without importing it.
    fn forgotten_import(&self, name: &str) -> Option<Kind> {
        let is_undefined = self.schema.directive_named(name).is_none()
            && self.schema.federation().role_of(name) == Role::Other;
        if !is_undefined {
            return None;
        }
        let mut definers = self
            .siblings
            .iter()
            .filter(|it| it.directive_named(name).is_some());
        definers.find_map(|sibling| kind_of(sibling.federation(), name))
    }

    fn kind(&mut self, syntax: ast::Directive<'a>) -> Option<Kind> {
        const MOST_REMEMBERED: usize = 32;
        let name = syntax.name().text();
        if let Some(&(_, kind)) = self.kinds.iter().find(|(known, _)| *known == name) {
            return kind;
        }
        let kind = self
            .forgotten_import(name)
            .or(kind_of(self.schema.federation(), name));
        if self.kinds.len() < MOST_REMEMBERED {
            self.kinds.push((name, kind));
        }
        kind
    }
}
