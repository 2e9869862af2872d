//! Finds every mark in the trees that people wrote. It trusts neither the arena nor the index, since
//! those are where a mark can get lost.

use std::borrow::Cow;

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

/// Each mark of a written schema that `matters`, its preludes included, in the order of the text.
/// `siblings` are all the schemas that it is merged with.
pub(super) fn marks_of<'a>(
    schema: &'a TaggedSchema,
    siblings: &[&TaggedSchema],
    matters: &dyn Fn(&Mark<'a>) -> bool,
) -> Vec<Mark<'a>> {
    let mut kinds = Kinds {
        schema,
        siblings,
        known: Vec::new(),
    };
    let mut marks = Vec::new();
    for (document, origin) in schema.documents() {
        if origin == Origin::BuiltIn {
            continue;
        }
        // They come from the parser's own list, so a place that the walk lacks loses none.
        let first = marks.len();
        for syntax in document.all_directives() {
            let Some(kind) = kinds.of(syntax) else {
                continue;
            };
            let mark = Mark {
                kind,
                syntax,
                owner: Owner::Unknown,
                schema,
            };
            if matters(&mark) {
                marks.push(mark);
            }
        }
        find_owners(document, &mut marks[first..]);
    }
    marks
}

fn find_owners<'a>(document: &'a Document, marks: &mut [Mark<'a>]) {
    if marks.is_empty() {
        return;
    }
    marks.sort_by_key(|mark| mark.syntax.span().start());
    for definition in document.definitions() {
        match definition {
            Definition::Schema(schema) => give(marks, schema.directives(), Owner::Schema),
            Definition::Type(ty) => walk(marks, Declaration::Type(ty), Path::of(ty.name())),
            Definition::Directive(directive) => {
                let path = Path::of(directive.name());
                give(marks, directive.directives(), Owner::Directive(path));
                for argument in directive.arguments() {
                    let owner = Owner::Directive(path.inside(argument.name().text()));
                    give(marks, argument.directives(), owner);
                }
            }
            _ => {}
        }
    }
}

fn walk<'a>(marks: &mut [Mark<'a>], declaration: Declaration<'a>, path: Path<'a>) {
    let marks = within(marks, declaration.span());
    let is_placed = |mark: &Mark<'_>| !matches!(mark.owner, Owner::Unknown);
    give(marks, declaration.directives(), Owner::Type(path));
    // Most declarations have no mark inside, and their members need no look.
    if marks.iter().all(is_placed) {
        return;
    }
    for member in declaration.members() {
        walk(marks, member, path.inside(member.name().text()));
    }
}

/// Gives an owner to the marks that are among some directives.
fn give<'a>(marks: &mut [Mark<'a>], directives: ast::Directives<'a>, owner: Owner<'a>) {
    for directive in directives {
        for mark in within(marks, directive.span()) {
            mark.owner = owner;
        }
    }
}

fn within<'m, 'a>(marks: &'m mut [Mark<'a>], span: Span) -> &'m mut [Mark<'a>] {
    let before = |offset| marks.partition_point(|mark| mark.syntax.span().start() < offset);
    let range = before(span.start())..before(span.end());
    &mut marks[range]
}

/// Tells which directives of one schema are marks.
struct Kinds<'a, 's> {
    schema: &'a TaggedSchema,
    siblings: &'s [&'s TaggedSchema],
    /// Those of the first few names. A schema uses few directives, many times over.
    known: Vec<(&'a str, Option<Kind>)>,
}

impl<'a> Kinds<'a, '_> {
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

    fn of(&mut self, syntax: ast::Directive<'a>) -> Option<Kind> {
        const MOST_REMEMBERED: usize = 32;
        let name = syntax.name().text();
        if let Some(&(_, kind)) = self.known.iter().find(|(known, _)| *known == name) {
            return kind;
        }
        let kind = self
            .forgotten_import(name)
            .or(kind_of(self.schema.federation(), name));
        if self.known.len() < MOST_REMEMBERED {
            self.known.push((name, kind));
        }
        kind
    }
}
