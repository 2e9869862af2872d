//! Prints a [`View`] as SDL: two-space indentation, source order, extensions merged.

mod description;
mod form;
mod lower;

use std::fmt::{Display, Write};
use std::io;

use tagcut_syntax::Quoted;
use tagcut_syntax::ast::{self, StringValue};

use crate::{
    AppliedDirective, Directive, Element, OperationKind, Origin, TaggedUses, Type, TypeKind, View,
};
use form::Form;

impl View<'_> {
    /// The visible part of the schema as SDL, without comments or built-in definitions.
    pub fn to_sdl(self) -> String {
        Printer::new(self, None).into_string()
    }

    /// Writes what [`to_sdl`](Self::to_sdl) gives, a part at a time. `out` needs no buffer of its
    /// own.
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
        let lengths = schema
            .documents()
            .map(|(document, _)| document.source().text().len());
        self.out.reserve(lengths.sum());
        self.schema_definition();
        for definition in schema.definitions() {
            self.definition(definition);
        }
        self.out
    }

    fn definition(&mut self, definition: Element<'a>) {
        if !self.view.shows(definition) || definition.origin() == Origin::BuiltIn {
            return;
        }
        if let Some(ty) = definition.as_type() {
            for &form in self.forms_of(ty) {
                self.type_definition(ty, form);
            }
        } else if let Some(directive) = definition.as_directive() {
            self.directive_definition(directive);
        }
    }

    fn schema_definition(&mut self) {
        let view = self.view;
        let schema = view.schema();
        let has_root = OperationKind::ALL
            .iter()
            .any(|&kind| view.root(kind).is_some());
        if !has_root || self.is_schema_definition_implied() {
            return;
        }
        self.open_definition(schema.description());
        self.out.push_str("schema");
        self.kept_directives(schema.applied_directives());
        self.out.push_str(" {\n");
        for &kind in OperationKind::ALL {
            if let Some(root) = view.root(kind) {
                self.write(format_args!("  {kind}: {root}\n"));
            }
        }
        self.out.push_str("}\n");
    }

    /// Whether a reader would assume all that the `schema` definition says.
    fn is_schema_definition_implied(&self) -> bool {
        let view = self.view;
        let schema = view.schema();
        let has_default_roots = OperationKind::ALL
            .iter()
            .all(|&kind| view.root(kind) == view.type_named(kind.default_root_name()));
        let has_kept_directive = schema
            .applied_directives()
            .any(|applied| self.keeps(applied));
        has_default_roots && schema.description().is_none() && !has_kept_directive
    }

    fn directive_definition(&mut self, directive: Directive<'a>) {
        self.open_definition(directive.description());
        self.write(format_args!("directive {directive}"));
        self.arguments(*directive, 0);
        if directive.is_repeatable() {
            self.out.push_str(" repeatable");
        }
        self.out.push_str(" on");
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
        self.kept_directives_on(*ty, form);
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
        if self.has_started {
            self.out.push('\n');
        }
        self.has_started = true;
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
            self.member_type(member, ty, form);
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
        self.kept_directives_on(member, form);
    }

    #[inline]
    fn member_type(&mut self, member: Element<'a>, ty: ast::Type<'a>, form: Form) {
        // Without a list, the only thing that can be inside a type is trivia before its `!`.
        let is_written_as_printed =
            ty.text().len() == ty.name().text().len() + usize::from(ty.is_non_null());
        // Writing to a `String` cannot fail.
        let _ = match self.lowering {
            None if is_written_as_printed => self.out.write_str(ty.text()),
            None => ty.wrapping().write_around(ty.name().text(), &mut self.out),
            Some(_) => self.lowered_type(member, ty, form),
        };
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
    fn kept_directives_on(&mut self, element: Element<'a>, form: Form) {
        self.kept_directives(
            element
                .applied_directives()
                .filter(|&applied| form.suits(applied, element)),
        );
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
                let before = if position == 0 { "(" } else { ", " };
                self.write(format_args!("{before}{argument}"));
            }
            if !arguments.is_empty() {
                self.out.push(')');
            }
        }
    }

    fn keeps(&self, applied: AppliedDirective<'a>) -> bool {
        let Some(definition) = applied.definition() else {
            return false;
        };
        self.view.kept_directives().contains(&definition.id()) && self.view.shows(definition)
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
