//! Notes what the names of a script stand for: its constants, imports and exports.

use std::ops::Range;

use oxc_ast::ast::{
    AssignmentExpression, BindingPattern, Class, ClassElement, Declaration,
    ExportDefaultDeclarationKind as Kind, Expression, ImportDeclaration,
    ImportDeclarationSpecifier, ObjectPropertyKind, Statement,
};

use crate::module::{Binding, EXPORTS, Reference, TOP_LEVEL, Value, WHOLE_FILE};
use crate::visitor::Finder;

/// Objects are followed this deep, as in `Card.fragments.book`.
pub(crate) const LONGEST_PATH: usize = 8;

impl Finder<'_> {
    /// Notes the imports and exports among the statements at the top of a script.
    pub(crate) fn bind_statement(&mut self, statement: &Statement<'_>) {
        match statement {
            Statement::ImportDeclaration(import) => self.bind_import(import),
            Statement::ExportDeclaration(export) => {
                for name in declared_names(&export.declaration) {
                    self.export(name, at_the_top(name));
                }
            }
            Statement::ExportNamedDeclaration(export) => {
                for specifier in &export.specifiers {
                    let value = at_the_top(&specifier.local.name());
                    self.export(&specifier.exported.name(), value);
                }
            }
            Statement::ExportFromDeclaration(export) => {
                let from = export.source.value.as_str();
                self.module.reexports.push(from.to_owned());
                for specifier in &export.specifiers {
                    let value = imported(from, Some(&specifier.local.name()));
                    self.export(&specifier.exported.name(), value);
                }
            }
            Statement::ExportAllDeclaration(export) => {
                let from = export.source.value.as_str();
                self.module.reexports.push(from.to_owned());
                match &export.exported {
                    Some(name) => self.export(&name.name(), imported(from, None)),
                    None => self.module.passed_on.push(from.to_owned()),
                }
            }
            Statement::ExportDefaultDeclaration(export) => {
                let id = match &export.declaration {
                    Kind::ClassDeclaration(class) => class.id.as_ref(),
                    Kind::FunctionDeclaration(function) => function.id.as_ref(),
                    _ => None,
                };
                if let Some(id) = id {
                    self.export("default", at_the_top(&id.name));
                } else if let Some(value) = export.declaration.as_expression() {
                    self.bind_expression(&format!("{EXPORTS}.default"), value, &WHOLE_FILE);
                }
            }
            _ => {}
        }
    }

    fn bind_import(&mut self, import: &ImportDeclaration<'_>) {
        let from = import.source.value.as_str();
        self.module.imports.push(from.to_owned());
        for specifier in import.specifiers.iter().flatten() {
            let value = match specifier {
                ImportDeclarationSpecifier::ImportSpecifier(named) => {
                    imported(from, Some(&named.imported.name()))
                }
                ImportDeclarationSpecifier::ImportDefaultSpecifier(_) => {
                    imported(from, Some("default"))
                }
                ImportDeclarationSpecifier::ImportNamespaceSpecifier(_) => imported(from, None),
            };
            self.bind(&specifier.local().name, value, &WHOLE_FILE);
        }
    }

    /// `const a = …` or `const { a, b: c } = …`
    pub(crate) fn bind_pattern(&mut self, pattern: &BindingPattern<'_>, value: &Expression<'_>) {
        let scope = self.scope.clone();
        match pattern {
            BindingPattern::BindingIdentifier(id) => self.bind_expression(&id.name, value, &scope),
            BindingPattern::ObjectPattern(object) => {
                for property in &object.properties {
                    if let BindingPattern::BindingIdentifier(id) = &property.value
                        && let Some(key) = property.key.static_name()
                    {
                        let member = member_of(self.value_of(value), &key);
                        self.bind(&id.name, member, &scope);
                    }
                }
            }
            _ => {}
        }
    }

    /// Hides any constant that has the name of a parameter, or of a variable that may change.
    pub(crate) fn bind_unknown(&mut self, pattern: &BindingPattern<'_>) {
        let scope = self.scope.clone();
        for id in pattern.get_binding_identifiers() {
            self.bind(&id.name, Value::Unknown, &scope);
        }
    }

    /// `Card.fragments = …` or `module.exports = …`
    pub(crate) fn bind_assignment(&mut self, assignment: &AssignmentExpression<'_>) {
        if assignment.operator.is_assign()
            && let Some(member) = assignment.left.as_member_expression()
            && let Some(key) = member.static_property_name()
            && let Some(owner) = self.reference(member.object())
        {
            let name = format!("{}.{key}", owner.path.join("."));
            let name = name.strip_prefix("module.").unwrap_or(&name);
            self.bind_expression(name, &assignment.right, &WHOLE_FILE);
        }
    }

    /// `class Card { static fragments = … }`
    pub(crate) fn bind_statics(&mut self, class: &Class<'_>) {
        let scope = self.scope.clone();
        for element in &class.body.body {
            if let ClassElement::PropertyDefinition(property) = element
                && property.r#static
                && let Some(id) = &class.id
                && let Some(key) = property.key.static_name()
                && let Some(value) = &property.value
            {
                self.bind_expression(&format!("{}.{key}", id.name), value, &scope);
            }
        }
    }

    fn bind_expression(&mut self, name: &str, value: &Expression<'_>, scope: &Range<usize>) {
        let Expression::ObjectExpression(object) = value.get_inner_expression() else {
            return self.bind(name, self.value_of(value), scope);
        };
        if name.split('.').count() >= LONGEST_PATH {
            return;
        }
        for property in &object.properties {
            if let ObjectPropertyKind::ObjectProperty(property) = property
                && let Some(key) = property.key.static_name()
            {
                self.bind_expression(&format!("{name}.{key}"), &property.value, scope);
            }
        }
    }

    fn value_of(&self, expression: &Expression<'_>) -> Value {
        let expression = expression.get_inner_expression();
        if let Some(specifier) = required(expression) {
            return imported(specifier, None);
        }
        if let Expression::StaticMemberExpression(member) = expression
            && let Some(specifier) = required(&member.object)
        {
            return imported(specifier, Some(&member.property.name));
        }
        let literal = match expression {
            Expression::TaggedTemplateExpression(tagged) => Some(self.start_of(&tagged.quasi)),
            Expression::CallExpression(call) => self.marked_argument(call),
            other => self.literal_start(other),
        };
        match (literal, self.reference(expression)) {
            (Some(start), _) => Value::Literal(start),
            (None, Some(reference)) => Value::Alias(reference),
            (None, None) => Value::Unknown,
        }
    }

    /// The names of `a.b.c`. What is not a name, such as `this`, is an empty one.
    pub(crate) fn reference(&self, expression: &Expression<'_>) -> Option<Reference> {
        let mut path = Vec::new();
        let mut rest = expression;
        while path.len() < LONGEST_PATH {
            match rest.get_inner_expression() {
                Expression::Identifier(identifier) => {
                    path.push(identifier.name.to_string());
                    break;
                }
                Expression::StaticMemberExpression(member) => {
                    path.push(member.property.name.to_string());
                    rest = &member.object;
                }
                // Compilers write `(0, client.gql)`.
                Expression::SequenceExpression(sequence) => rest = sequence.expressions.last()?,
                _ if path.is_empty() => return None,
                _ => {
                    path.push(String::new());
                    break;
                }
            }
        }
        path.reverse();
        let offset = self.start_of(expression);
        Some(Reference { path, offset })
    }

    fn export(&mut self, name: &str, value: Value) {
        self.bind(&format!("{EXPORTS}.{name}"), value, &WHOLE_FILE);
    }

    fn bind(&mut self, name: &str, value: Value, scope: &Range<usize>) {
        if let Value::Literal(start) = value {
            self.bound_literals.insert(start);
        }
        let scope = scope.clone();
        let bindings = self.module.bindings.entry(name.to_owned()).or_default();
        bindings.push(Binding { scope, value });
    }
}

fn declared_names<'d>(declaration: &'d Declaration<'_>) -> Vec<&'d str> {
    let mut names = Vec::new();
    if let Declaration::VariableDeclaration(variables) = declaration {
        for declarator in &variables.declarations {
            let ids = declarator.id.get_binding_identifiers();
            names.extend(ids.iter().map(|id| id.name.as_str()));
        }
    }
    names.extend(declaration.id().map(|id| id.name.as_str()));
    names
}

/// What a name means outside every function and block.
fn at_the_top(name: &str) -> Value {
    Value::Alias(Reference {
        path: vec![name.to_owned()],
        offset: TOP_LEVEL,
    })
}

/// The module of `require("…")`.
fn required<'e>(expression: &'e Expression<'_>) -> Option<&'e str> {
    let Expression::CallExpression(call) = expression else {
        return None;
    };
    Some(call.common_js_require()?.value.as_str())
}

fn imported(specifier: &str, name: Option<&str>) -> Value {
    Value::Import {
        specifier: specifier.to_owned(),
        path: Vec::from_iter(name.map(str::to_owned)),
    }
}

fn member_of(mut owner: Value, key: &str) -> Value {
    match &mut owner {
        Value::Alias(Reference { path, .. }) | Value::Import { path, .. } => {
            path.push(key.to_owned());
            owner
        }
        Value::Literal(_) | Value::Unknown => Value::Unknown,
    }
}
