//! Modules, as graphql-tools, gqlgen and Lighthouse join them: what they repeat counts once, with every copy's directives.

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::{Diagnostic, Span};
use tagcut_syntax::ast::{self, Definition};

use super::Builder;
use super::gather::Gathered;
use crate::{Origin, TypeKind, codes};

/// Some syntax, and the number of its document.
type In<T> = (u32, T);

/// What laying out the members must know of the copies. It is empty unless modules are merged.
#[derive(Default)]
pub(super) struct Repeats<'a> {
    /// The names and directives to pass over, by where they start.
    skipped: FxHashSet<In<u32>>,
    /// By where a member's name starts, the directives of its other copies.
    of_copies: FxHashMap<In<u32>, Vec<In<ast::Directives<'a>>>>,
}

impl<'a> Repeats<'a> {
    #[inline]
    pub(super) fn skips(&self, document: u32, span: impl FnOnce() -> Span) -> bool {
        !self.skipped.is_empty() && self.skipped.contains(&(document, span().start()))
    }

    #[inline]
    pub(super) fn take_copies(
        &mut self,
        document: u32,
        name: ast::Name<'a>,
    ) -> Option<Vec<In<ast::Directives<'a>>>> {
        if self.of_copies.is_empty() {
            None
        } else {
            self.of_copies.remove(&(document, name.span().start()))
        }
    }

    /// Skips what an earlier copy has too. What one copy has twice is left to be reported.
    pub(super) fn skip_repeated(&mut self, copies: impl Iterator<Item = In<Vec<(String, Span)>>>) {
        let mut earlier = FxHashSet::default();
        for (document, items) in copies {
            let repeated = items.iter().filter(|(text, _)| earlier.contains(text));
            self.skipped
                .extend(repeated.map(|(_, span)| (document, span.start())));
            earlier.extend(items.into_iter().map(|(text, _)| text));
        }
    }

    pub(super) fn skip_repeated_directives(
        &mut self,
        copies: impl Iterator<Item = In<ast::Directives<'a>>>,
    ) {
        let listed = |directives: ast::Directives<'a>| {
            directives
                .map(|it| (directive_text(it), it.span()))
                .collect()
        };
        self.skip_repeated(copies.map(|(document, directives)| (document, listed(directives))));
    }
}

/// One copy of a field, argument, input field or enum value.
#[derive(Clone)]
struct Copy<'a> {
    document: u32,
    name: ast::Name<'a>,
    /// What copies must agree on.
    shape: String,
    is_described: bool,
    directives: ast::Directives<'a>,
    arguments: Vec<Copy<'a>>,
}

impl<'a> Builder<'a> {
    pub(super) fn find_repeats(&mut self, gathered: &[Gathered<'a>]) {
        for definition in gathered
            .iter()
            .filter(|it| it.base.kind.is_some() && !it.extensions.is_empty())
        {
            let parts: Vec<In<ast::TypeDefinition<'a>>> = self.read(definition.parts()).collect();
            let mentions = |part: ast::TypeDefinition<'a>| {
                part.interfaces()
                    .chain(part.union_members())
                    .map(|it| (it.to_string(), it.span()))
                    .collect()
            };
            self.repeats.skip_repeated(
                parts
                    .iter()
                    .map(|&(document, part)| (document, mentions(part))),
            );
            self.repeats.skip_repeated_directives(
                parts
                    .iter()
                    .map(|&(document, part)| (document, part.directives())),
            );
            self.join(
                parts
                    .iter()
                    .flat_map(|&(document, part)| members_of(document, part))
                    .collect(),
            );
        }
    }

    /// Recursion ends at arguments.
    fn join(&mut self, mut members: Vec<Copy<'a>>) {
        members.sort_by_key(|member| (member.name.text(), !member.is_described));
        for copies in members.chunk_by(|a, b| a.name.text() == b.name.text()) {
            let Some((first, others)) = copies
                .split_first()
                .filter(|(_, others)| !others.is_empty())
            else {
                continue;
            };
            if let Some(other) = others.iter().find(|other| other.shape != first.shape) {
                self.report(disagreement(first, other));
            }
            self.repeats.skipped.extend(
                others
                    .iter()
                    .map(|other| (other.document, other.name.span().start())),
            );
            let directives = |copy: &Copy<'a>| (copy.document, copy.directives.clone());
            self.repeats.of_copies.insert(
                (first.document, first.name.span().start()),
                others.iter().map(directives).collect(),
            );
            self.repeats
                .skip_repeated_directives(copies.iter().map(directives));
            // The arguments that are laid out are those of the first copy.
            let arguments = copies.iter().flat_map(|copy| &copy.arguments);
            self.join(
                arguments
                    .map(|argument| Copy {
                        is_described: false,
                        ..argument.clone()
                    })
                    .collect(),
            );
        }
    }

    /// The object types that no module gives a field, and that nothing but `schema` refers to.
    pub(super) fn placeholders(&self) -> FxHashSet<&'a str> {
        let documents = self
            .numbered_documents()
            .filter(|&(_, _, origin)| origin != Origin::BuiltIn);
        let definitions = documents.flat_map(|(_, document, _)| document.definitions());
        let types: Vec<_> = definitions
            .filter_map(|it| {
                if let Definition::Type(ty) = it {
                    Some(ty)
                } else {
                    None
                }
            })
            .collect();
        let is_empty = |ty: &ast::TypeDefinition<'a>| {
            ty.kind() == TypeKind::Object && ty.fields().len() == 0 && ty.is_complete()
        };
        let mut names: FxHashSet<_> = types
            .iter()
            .filter(|ty| is_empty(ty))
            .map(|ty| ty.name().text())
            .collect();
        for ty in types.iter().filter(|ty| !is_empty(ty)) {
            let named = ty
                .fields()
                .map(|field| field.ty().name())
                .chain(ty.union_members())
                .chain([ty.name()]);
            named.for_each(|name| _ = names.remove(name.text()));
        }
        names
    }
}

fn members_of<'a>(document: u32, part: ast::TypeDefinition<'a>) -> Vec<Copy<'a>> {
    let input = |it: ast::InputValueDefinition<'a>| Copy {
        document,
        name: it.name(),
        shape: input_text(it),
        is_described: it.description().is_some(),
        directives: it.directives(),
        arguments: Vec::new(),
    };
    let field = |it: ast::FieldDefinition<'a>| Copy {
        document,
        name: it.name(),
        shape: format!(
            "{}{}: {}",
            it.name(),
            arguments_text(it.arguments()),
            it.ty()
        ),
        is_described: it.description().is_some(),
        directives: it.directives(),
        arguments: it.arguments().map(input).collect(),
    };
    let value = |it: ast::EnumValueDefinition<'a>| Copy {
        document,
        name: it.name(),
        shape: String::new(),
        is_described: it.description().is_some(),
        directives: it.directives(),
        arguments: Vec::new(),
    };
    part.fields()
        .map(field)
        .chain(part.input_fields().map(input))
        .chain(part.enum_values().map(value))
        .collect()
}

fn input_text(input: ast::InputValueDefinition<'_>) -> String {
    let default = input
        .default_value()
        .map(|default| format!(" = {default}"))
        .unwrap_or_default();
    format!("{}: {}{default}", input.name(), input.ty())
}

fn arguments_text<'a>(arguments: impl Iterator<Item = ast::InputValueDefinition<'a>>) -> String {
    let mut texts: Vec<_> = arguments.map(input_text).collect();
    texts.sort();
    if texts.is_empty() {
        String::new()
    } else {
        format!("({})", texts.join(", "))
    }
}

fn directive_text(directive: ast::Directive<'_>) -> String {
    let mut arguments: Vec<_> = directive
        .arguments()
        .map(|it| format!("{}: {}", it.name(), it.value()))
        .collect();
    arguments.sort();
    format!("{}({})", directive.name(), arguments.join(", "))
}

/// Whether two definitions of a directive say the same, down to the directives on their arguments.
pub(super) fn are_copies(a: ast::DirectiveDefinition<'_>, b: ast::DirectiveDefinition<'_>) -> bool {
    let meaning = |it: ast::DirectiveDefinition<'_>| {
        let applied = it.arguments().flat_map(|argument| {
            argument
                .directives()
                .map(move |own| (argument.name().to_string(), directive_text(own)))
        });
        let locations = it
            .locations()
            .fold(0_u32, |bits, (location, _)| bits | 1 << location as u32);
        (
            arguments_text(it.arguments()),
            it.is_repeatable(),
            locations,
            applied.collect::<Vec<_>>(),
            it.directives().map(directive_text).collect::<Vec<_>>(),
        )
    };
    meaning(a) == meaning(b)
}

fn disagreement(first: &Copy<'_>, other: &Copy<'_>) -> Diagnostic {
    Diagnostic::new(
        &codes::DUPLICATE_FIELD,
        format!("two copies of `{}` disagree", first.name),
    )
    .at(other.name.location(), format!("this is `{}`", other.shape))
    .with_related(first.name.location(), format!("this is `{}`", first.shape))
    .with_help("give them the same type, arguments and defaults")
}
