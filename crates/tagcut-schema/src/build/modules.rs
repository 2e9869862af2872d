//! Modules, as graphql-tools, gqlgen and Lighthouse join them: what they repeat counts once, with
//! every copy's directives.

use rustc_hash::FxHashSet;
use tagcut_diagnostics::Diagnostic;
use tagcut_syntax::ast::{self, Definition};

use super::parts::Gathered;
use super::repeats::{Earlier, In, Listed};
use super::shapes::{field_text, input_text};
use super::state::Builder;
use crate::{Origin, TypeKind, codes};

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
        for definition in gathered {
            let is_type_in_parts =
                definition.base.kind.is_some() && !definition.extensions.is_empty();
            if is_type_in_parts {
                self.find_repeats_in(definition);
            }
        }
    }

    fn find_repeats_in(&mut self, ty: &Gathered<'a>) {
        let mut mentions = Earlier::default();
        let mut directives = Earlier::default();
        let mut members = Vec::new();
        for In {
            document,
            item: part,
        } in self.read::<ast::TypeDefinition<'a>, _>(ty.parts())
        {
            let names = part.interfaces().chain(part.union_members());
            let listed = names.map(|name| Listed {
                text: name.to_string(),
                span: name.span(),
            });
            self.repeats.skip_repeated(&mut mentions, document, listed);
            self.repeats
                .skip_repeated_directives(&mut directives, document, part.directives());
            add_members(document, part, &mut members);
        }
        self.join(members);
    }

    /// Recursion ends at arguments.
    fn join(&mut self, mut members: Vec<Copy<'a>>) {
        // The first copy is the one that is laid out, so one with a description goes first.
        members.sort_by_key(|member| (member.name.text(), !member.is_described));
        for copies in members.chunk_by(|a, b| a.name.text() == b.name.text()) {
            let [first, others @ ..] = copies else {
                continue;
            };
            if others.is_empty() {
                continue;
            }
            if let Some(other) = others.iter().find(|other| other.shape != first.shape) {
                self.report(disagreement(first, other));
            }
            for other in others {
                self.repeats.add_copy(
                    first.placed_name(),
                    other.placed_name(),
                    other.directives.clone(),
                );
            }
            let mut directives = Earlier::default();
            let mut arguments = Vec::new();
            for copy in copies {
                self.repeats.skip_repeated_directives(
                    &mut directives,
                    copy.document,
                    copy.directives.clone(),
                );
                // The arguments that are laid out are those of the first copy, described or not.
                for argument in &copy.arguments {
                    arguments.push(Copy {
                        is_described: false,
                        ..argument.clone()
                    });
                }
            }
            self.join(arguments);
        }
    }

    /// The object types that no module gives a field, and that nothing but `schema` refers to.
    pub(super) fn placeholders(&self) -> FxHashSet<&'a str> {
        let mut names = FxHashSet::default();
        let mut others = Vec::new();
        for (number, document) in self.numbered_documents() {
            if self.origin(number) == Origin::BuiltIn {
                continue;
            }
            for definition in document.definitions() {
                let Definition::Type(ty) = definition else {
                    continue;
                };
                let is_empty =
                    ty.kind() == TypeKind::Object && ty.fields().len() == 0 && ty.is_complete();
                if is_empty {
                    names.insert(ty.name().text());
                } else {
                    others.push(ty);
                }
            }
        }
        for ty in others {
            names.remove(ty.name().text());
            for field in ty.fields() {
                names.remove(field.ty().name().text());
            }
            for member in ty.union_members() {
                names.remove(member.text());
            }
        }
        names
    }
}

impl<'a> Copy<'a> {
    fn of_input(document: u32, input: ast::InputValueDefinition<'a>) -> Self {
        Self {
            document,
            name: input.name(),
            shape: input_text(input),
            is_described: input.description().is_some(),
            directives: input.directives(),
            arguments: Vec::new(),
        }
    }

    fn placed_name(&self) -> In<ast::Name<'a>> {
        In {
            document: self.document,
            item: self.name,
        }
    }
}

fn add_members<'a>(document: u32, part: ast::TypeDefinition<'a>, members: &mut Vec<Copy<'a>>) {
    for field in part.fields() {
        let arguments = field
            .arguments()
            .map(|argument| Copy::of_input(document, argument));
        members.push(Copy {
            document,
            name: field.name(),
            shape: field_text(field),
            is_described: field.description().is_some(),
            directives: field.directives(),
            arguments: arguments.collect(),
        });
    }
    for field in part.input_fields() {
        members.push(Copy::of_input(document, field));
    }
    for value in part.enum_values() {
        members.push(Copy {
            document,
            name: value.name(),
            shape: String::new(),
            is_described: value.description().is_some(),
            directives: value.directives(),
            arguments: Vec::new(),
        });
    }
}

fn disagreement(first: &Copy<'_>, other: &Copy<'_>) -> Diagnostic {
    let message = format!("two copies of `{}` disagree", first.name);
    Diagnostic::new(&codes::DUPLICATE_FIELD, message)
        .at(other.name.location(), format!("this is `{}`", other.shape))
        .with_related(first.name.location(), format!("this is `{}`", first.shape))
        .with_help("give them the same type, arguments and defaults")
}
