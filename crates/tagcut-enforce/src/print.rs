//! Prints an operation anew, so that none of the client's own bytes decide what a server runs.

use std::collections::{HashMap, HashSet};
use std::fmt::Write;

use tagcut_schema::{Element, ElementId, Schema, Type, TypeKind};
use tagcut_syntax::Quoted;
use tagcut_syntax::ast::{Arguments, Directives, Field, Selection, Selections, Value, ValueKind};

use crate::operation::Syntax;
use crate::plan::{Plan, is_introspection};

#[derive(Clone, Copy)]
pub(crate) enum Purpose<'p> {
    /// It asks for the types of objects, and has no introspection, `@defer` or `@stream`.
    Forwarding(&'p Plan),
    /// Strings, numbers and all values of custom scalars are blanked, since they may be someone's
    /// data. It has the definition of each field, by where the field starts.
    Recording(&'p Schema, &'p HashMap<u32, ElementId>),
}

pub(crate) struct Printed<'a> {
    pub text: String,
    /// The variables that it uses.
    pub variables: HashSet<&'a str>,
}

/// The operation, with only the fragments and variables that it still uses.
pub(crate) fn operation<'a>(syntax: &Syntax<'a>, purpose: Purpose<'_>) -> Printed<'a> {
    let definition = syntax.definition;
    let mut printer = Printer {
        purpose,
        out: String::new(),
        variables: HashSet::new(),
        spread: HashSet::new(),
        pending: Vec::new(),
    };
    printer.directives(definition.directives());
    printer.selections(definition.selections(), None);
    while let Some(name) = printer.pending.pop() {
        let Some(fragment) = syntax.fragments.get(name) else {
            continue;
        };
        printer.write(format_args!(
            " fragment {name} on {}",
            fragment.type_condition()
        ));
        printer.directives(fragment.directives());
        printer.selections(fragment.selections(), None);
    }

    // Only now is it known which variables to declare.
    let body = std::mem::take(&mut printer.out);
    printer.write(format_args!("{}", definition.kind()));
    if let Some(name) = definition.name() {
        printer.write(format_args!(" {name}"));
    }
    printer.variable_definitions(syntax);
    Printed {
        text: printer.out + &body,
        variables: printer.variables,
    }
}

struct Printer<'a, 'p> {
    purpose: Purpose<'p>,
    out: String,
    variables: HashSet<&'a str>,
    /// The fragments that were spread, and those among them that are still to print.
    spread: HashSet<&'a str>,
    pending: Vec<&'a str>,
}

impl<'a, 'p> Printer<'a, 'p> {
    fn variable_definitions(&mut self, syntax: &Syntax<'a>) {
        let mut opening = '(';
        for variable in syntax.definition.variables() {
            if !self.variables.contains(variable.name().text()) {
                continue;
            }
            self.write(format_args!("{opening}${}:", variable.name()));
            opening = ' ';
            let ty = variable.ty();
            // Writing to a `String` cannot fail.
            let _ = ty.wrapping().write_around(ty.name().text(), &mut self.out);
            if let Some(default) = variable.default_value() {
                self.out.push('=');
                let named = self.schema().and_then(|it| it.type_named(ty.name().text()));
                self.value(default, named);
            }
            self.directives(variable.directives());
        }
        if opening != '(' {
            self.out.push(')');
        }
    }

    /// `type_key` comes first, so that an object's type is known before its fields are read.
    fn selections(&mut self, selections: Selections<'a>, type_key: Option<&str>) {
        self.out.push('{');
        if let Some(key) = type_key {
            self.write(format_args!("{key}:__typename"));
        }
        for selection in selections {
            self.separate();
            match selection {
                Selection::Field(field) => self.field(field),
                Selection::FragmentSpread(spread) => {
                    let name = spread.name().text();
                    self.write(format_args!("...{name}"));
                    self.directives(selection.directives());
                    if self.spread.insert(name) {
                        self.pending.push(name);
                    }
                }
                Selection::InlineFragment(fragment) => {
                    self.out.push_str("...");
                    if let Some(condition) = fragment.type_condition() {
                        self.write(format_args!("on {condition}"));
                    }
                    self.directives(selection.directives());
                    self.selections(fragment.selections(), None);
                }
            }
        }
        self.out.push('}');
    }

    fn field(&mut self, field: Field<'a>) {
        let directives = Selection::Field(field).directives();
        let mut type_key = None;
        if let Purpose::Forwarding(plan) = self.purpose {
            if is_introspection(field) {
                self.write(format_args!("{}:__typename", plan.introspection_key(field)));
                self.directives(directives);
                return;
            }
            if plan.asks_for_type(field) {
                type_key = Some(plan.type_key.as_str());
            }
        }
        if let Some(alias) = field.alias() {
            self.write(format_args!("{alias}:"));
        }
        self.out.push_str(field.name().text());
        let mut definition = None;
        if let Purpose::Recording(schema, fields) = self.purpose {
            definition = fields
                .get(&field.span().start())
                .map(|&id| schema.element(id));
        }
        self.arguments(field.arguments(), definition);
        self.directives(directives);
        if !field.selections().is_empty() {
            self.selections(field.selections(), type_key);
        }
    }

    fn directives(&mut self, directives: Directives<'a>) {
        for directive in directives {
            // A server may always answer in one part, and then there is one response to screen. A
            // record has no use for these either, and their blanked labels would clash.
            let name = directive.name().text();
            if name != "defer" && name != "stream" {
                self.write(format_args!("@{name}"));
                let definition = self.schema().and_then(|it| it.directive_named(name));
                self.arguments(directive.arguments(), definition.map(Element::from));
            }
        }
    }

    /// Only a record needs the types of values.
    fn schema(&self) -> Option<&'p Schema> {
        match self.purpose {
            Purpose::Forwarding(_) => None,
            Purpose::Recording(schema, _) => Some(schema),
        }
    }

    fn arguments(&mut self, arguments: Arguments<'a>, owner: Option<Element<'p>>) {
        if !arguments.is_empty() {
            self.out.push('(');
            self.entries(arguments, owner);
            self.out.push(')');
        }
    }

    fn entries(&mut self, entries: Arguments<'a>, owner: Option<Element<'p>>) {
        for entry in entries {
            self.separate();
            self.write(format_args!("{}:", entry.name()));
            let definition = owner.and_then(|owner| owner.member(entry.name().text()));
            self.value(entry.value(), definition.and_then(|it| it.named_type()));
        }
    }

    fn value(&mut self, value: Value<'a>, ty: Option<Type<'p>>) {
        let is_blanked = matches!(self.purpose, Purpose::Recording(..));
        let is_scalar = ty.is_some_and(|ty| ty.kind() == TypeKind::Scalar);
        match value.kind() {
            ValueKind::Object(_) | ValueKind::Enum(_) if is_scalar => self.out.push_str("\"\""),
            ValueKind::Variable(name) => {
                self.variables.insert(name.text());
                self.write(format_args!("${name}"));
            }
            ValueKind::String(_) if is_blanked => self.out.push_str("\"\""),
            ValueKind::Int(_) | ValueKind::Float(_) if is_blanked => self.out.push('0'),
            ValueKind::String(string) => self.write(format_args!("{}", Quoted(&string.value()))),
            ValueKind::List(items) => {
                self.out.push('[');
                for item in items {
                    self.separate();
                    self.value(item, ty);
                }
                self.out.push(']');
            }
            ValueKind::Object(fields) => {
                self.out.push('{');
                self.entries(fields, ty.map(Element::from));
                self.out.push('}');
            }
            _ => self.out.push_str(value.text()),
        }
    }

    fn separate(&mut self) {
        if !self.out.ends_with(['{', '(', '[']) {
            self.out.push(' ');
        }
    }

    fn write(&mut self, text: std::fmt::Arguments<'_>) {
        // Writing to a `String` cannot fail.
        let _ = self.out.write_fmt(text);
    }
}
