//! Prints a [`View`] as SDL: two-space indentation, source order, extensions merged.

mod description;
mod lower;

use std::fmt::{Display, Write};
use std::io;

use tagcut_syntax::Quoted;
use tagcut_syntax::ast::StringValue;

use crate::{
    AppliedDirective, Directive, Element, ElementKind, OperationKind, Origin, TaggedUses, Type,
    TypeKind, View,
};

impl View<'_> {
    /// The visible part of the schema as SDL, without comments or built-in definitions.
    pub fn to_sdl(self) -> String {
        Printer::new(self, None).into_string()
    }

    /// Writes what [`to_sdl`](Self::to_sdl) gives, a part at a time. `out` needs no buffer of its own.
    ///
    /// # Errors
    ///
    /// Passes on the errors of `out`.
    pub fn write_sdl(self, mut out: impl io::Write) -> io::Result<()> {
        const PART: usize = 1 << 17;
        let mut printer = Printer::new(self, None);
        printer.out.reserve(PART + PART / 4);
        printer.schema_definition();
        for definition in self.schema().definitions() {
            printer.definition(definition);
            if printer.out.len() >= PART {
                out.write_all(printer.out.as_bytes())?;
                printer.out.clear();
            }
        }
        out.write_all(printer.out.as_bytes())
    }
}

/// What a type is printed as, which differs from its definition only when it is lowered.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    AsDefined,
    LoweredOutput,
    LoweredInput,
}

struct Printer<'a> {
    view: View<'a>,
    lowering: Option<TaggedUses>,
    out: String,
    has_started: bool,
}

impl<'a> Printer<'a> {
    fn new(view: View<'a>, lowering: Option<TaggedUses>) -> Self {
        Self {
            view,
            lowering,
            out: String::new(),
            has_started: false,
        }
    }

    fn into_string(mut self) -> String {
        let schema = self.view.schema();
        self.out.reserve(
            schema
                .documents()
                .map(|(document, _)| document.source().text().len())
                .sum(),
        );
        self.schema_definition();
        schema
            .definitions()
            .for_each(|definition| self.definition(definition));
        self.out
    }

    fn definition(&mut self, definition: Element<'a>) {
        if !self.view.shows(definition) || definition.origin() == Origin::BuiltIn {
            return;
        }
        match (definition.as_type(), definition.as_directive()) {
            (Some(ty), _) => self
                .forms_of(ty)
                .iter()
                .for_each(|&form| self.type_definition(ty, form)),
            (_, Some(directive)) => self.directive_definition(directive),
            _ => {}
        }
    }

    fn schema_definition(&mut self) {
        let (view, schema) = (self.view, self.view.schema());
        let roots = OperationKind::ALL
            .iter()
            .filter_map(|&kind| Some((kind, view.root(kind)?)));
        let is_implied = OperationKind::ALL
            .iter()
            .all(|&kind| view.root(kind) == view.type_named(kind.default_root_name()))
            && schema.description().is_none()
            && !schema
                .applied_directives()
                .any(|applied| self.keeps(applied));
        if is_implied || roots.clone().next().is_none() {
            return;
        }
        self.open_definition(schema.description());
        self.out.push_str("schema");
        self.kept_directives(schema.applied_directives());
        self.out.push_str(" {\n");
        roots.for_each(|(kind, root)| self.write(format_args!("  {kind}: {root}\n")));
        self.out.push_str("}\n");
    }

    fn directive_definition(&mut self, directive: Directive<'a>) {
        self.open_definition(directive.description());
        self.write(format_args!("directive {directive}"));
        self.arguments(*directive, 0);
        self.out.push_str(if directive.is_repeatable() {
            " repeatable on"
        } else {
            " on"
        });
        for (position, location) in directive.locations().enumerate() {
            self.out.push_str(if position == 0 { " " } else { " | " });
            self.out.push_str(location.keyword());
        }
        self.out.push('\n');
    }

    fn type_definition(&mut self, ty: Type<'a>, form: Form) {
        let kind = match form {
            Form::AsDefined => ty.kind(),
            Form::LoweredOutput => TypeKind::Object,
            Form::LoweredInput => TypeKind::InputObject,
        };
        self.open_definition(ty.description());
        self.out.push_str(kind.keyword());
        self.out.push(' ');
        self.out.push_str(ty.name());
        self.out
            .push_str(self.name_suffix(ty, form == Form::LoweredInput));
        if kind != TypeKind::Union {
            self.mentions(ty, " implements ", " & ");
        }
        if ty.is_one_of() || form == Form::LoweredInput {
            self.out.push_str(" @oneOf");
        }
        if let Some(url) = ty.specified_by() {
            self.write(format_args!(" @specifiedBy(url: {})", Quoted(&url.value())));
        }
        self.kept_directives(
            ty.applied_directives()
                .filter(|&applied| form.suits(applied, *ty)),
        );
        if kind == TypeKind::Union {
            self.mentions(ty, " = ", " | ");
        } else if self.view.members(ty).next().is_some() {
            self.out.push_str(" {\n");
            self.members_on_lines(*ty, form, 1);
            self.out.push('}');
        }
        self.out.push('\n');
    }

    fn open_definition(&mut self, description: Option<StringValue<'a>>) {
        if std::mem::replace(&mut self.has_started, true) {
            self.out.push('\n');
        }
        self.description(description, 0);
    }

    fn mentions(&mut self, ty: Type<'a>, opening: &str, separator: &str) {
        for (position, other) in self.view.mentions(ty).enumerate() {
            self.out
                .push_str(if position == 0 { opening } else { separator });
            self.out.push_str(other.name());
        }
    }

    fn members_on_lines(&mut self, parent: Element<'a>, form: Form, depth: usize) {
        for (position, member) in self.view.members(parent).enumerate() {
            let description = member.description();
            if position > 0 && description.is_some() {
                self.out.push('\n');
            }
            self.description(description, depth);
            self.indent(depth);
            self.member(member, form, depth);
            self.out.push('\n');
        }
    }

    fn member(&mut self, member: Element<'a>, form: Form, depth: usize) {
        self.out.push_str(member.name());
        if member.members().len() > 0 {
            self.arguments(member, depth);
        }
        if let Some(ty) = member.type_syntax() {
            self.out.push_str(": ");
            // Writing to a `String` cannot fail.
            let _ = match self.lowering {
                // Without a list, the only thing that can be inside a type is trivia before its `!`.
                None if ty.text().len()
                    == ty.name().text().len() + usize::from(ty.is_non_null()) =>
                {
                    self.out.write_str(ty.text())
                }
                None => ty.wrapping().write_around(ty.name().text(), &mut self.out),
                Some(_) => self.lowered_type(member, ty, form),
            };
        }
        if let Some(default) = member.default_value() {
            self.write(format_args!(" = {default}"));
        }
        if member.is_deprecated() {
            self.out.push_str(" @deprecated");
            if let Some(reason) = member.deprecation_reason() {
                self.write(format_args!("(reason: {})", Quoted(&reason.value())));
            }
        }
        self.kept_directives(
            member
                .applied_directives()
                .filter(|&applied| form.suits(applied, member)),
        );
    }

    #[inline]
    fn arguments(&mut self, parent: Element<'a>, depth: usize) {
        let arguments = self.view.members(parent);
        if arguments.clone().next().is_none() {
            return;
        }
        self.out.push('(');
        if arguments
            .clone()
            .any(|argument| argument.description().is_some())
        {
            self.out.push('\n');
            self.members_on_lines(parent, Form::AsDefined, depth + 1);
            self.indent(depth);
        } else {
            for (position, argument) in arguments.enumerate() {
                self.out.push_str(if position == 0 { "" } else { ", " });
                self.member(argument, Form::AsDefined, depth);
            }
        }
        self.out.push(')');
    }

    #[inline]
    fn kept_directives(&mut self, applied: impl Iterator<Item = AppliedDirective<'a>>) {
        if self.view.kept_directives().is_empty() {
            return;
        }
        for directive in applied {
            if !self.keeps(directive) {
                continue;
            }
            self.write(format_args!(" @{}", directive.name()));
            let arguments = directive.syntax().arguments();
            for (position, argument) in arguments.clone().enumerate() {
                self.write(format_args!(
                    "{}{argument}",
                    if position == 0 { "(" } else { ", " }
                ));
            }
            self.out
                .push_str(if arguments.is_empty() { "" } else { ")" });
        }
    }

    fn keeps(&self, applied: AppliedDirective<'a>) -> bool {
        applied
            .definition()
            .is_some_and(|it| self.view.kept_directives().contains(&it.id()) && self.view.shows(it))
    }

    #[inline]
    fn indent(&mut self, depth: usize) {
        match depth {
            0 => {}
            1 => self.out.push_str("  "),
            _ => self.out.push_str("    "),
        }
    }

    fn write(&mut self, text: impl Display) {
        // Writing to a `String` cannot fail.
        let _ = write!(self.out, "{text}");
    }
}

impl Form {
    /// Whether a kept directive may stand on the element in this form.
    fn suits(self, applied: AppliedDirective<'_>, element: Element<'_>) -> bool {
        use crate::DirectiveLocation::{InputFieldDefinition, InputObject};
        let location = match self {
            Self::LoweredInput if element.kind() == ElementKind::Type => InputObject,
            Self::LoweredInput => InputFieldDefinition,
            _ => element.directive_location(),
        };
        self == Self::AsDefined
            || applied
                .definition()
                .is_some_and(|definition| definition.allows(location))
    }
}
