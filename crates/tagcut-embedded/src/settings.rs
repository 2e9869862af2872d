//! Reads a config that is written in JavaScript, such as `relay.config.js`, without running it.

use std::collections::HashMap;
use std::slice;
use std::thread;

use oxc_allocator::Allocator;
use oxc_ast::ast::{
    CallExpression, Expression, ObjectExpression, ObjectPropertyKind, Program, Statement,
};
use oxc_parser::Parser;
use oxc_span::SourceType;
use serde_json::{Map, Value};
use tagcut_diagnostics::Source;

use crate::script::too_deep_at;
use crate::workers::stack_size;

/// Constants may name each other in a circle, or double a value at each level.
const DEEPEST: usize = 32;
const MOST_VALUES: usize = 100_000;

/// What a file exports, with `null` for each value that only running it would tell. `None` if it
/// does not parse, or exports no object.
pub fn exported_settings(file: &Source) -> Option<Value> {
    if too_deep_at(file.text()).is_some() {
        return None;
    }
    let builder = thread::Builder::new().stack_size(stack_size(slice::from_ref(file)));
    thread::scope(|scope| {
        let worker = builder.spawn_scoped(scope, || {
            let allocator = Allocator::default();
            let parsed = Parser::new(&allocator, file.text(), SourceType::ts()).parse();
            export_of(&parsed.program).filter(Value::is_object)
        });
        worker.ok()?.join().ok()?
    })
}

struct Reader<'p, 'a> {
    constants: HashMap<&'p str, &'p Expression<'a>>,
    values_read: usize,
}

fn export_of(program: &Program<'_>) -> Option<Value> {
    let mut constants = HashMap::new();
    let mut exported = None;
    for statement in &program.body {
        match statement {
            Statement::VariableDeclaration(declaration) => {
                for declarator in &declaration.declarations {
                    let name = declarator.id.get_binding_identifier();
                    constants.extend(
                        name.map(|it| it.name.as_str())
                            .zip(declarator.init.as_ref()),
                    );
                }
            }
            Statement::ExportDefaultDeclaration(export) => {
                exported = export.declaration.as_expression();
            }
            Statement::ExpressionStatement(statement) => {
                if let Expression::AssignmentExpression(assignment) = &statement.expression
                    && let Some(target) = assignment.left.as_member_expression()
                    && target.is_specific_member_access("module", "exports")
                {
                    exported = Some(&assignment.right);
                }
            }
            _ => {}
        }
    }
    let mut reader = Reader {
        constants,
        values_read: 0,
    };
    Some(reader.value(exported?, 0))
}

impl Reader<'_, '_> {
    fn value(&mut self, expression: &Expression<'_>, depth: usize) -> Value {
        self.values_read += 1;
        if depth > DEEPEST || self.values_read > MOST_VALUES {
            return Value::Null;
        }
        match expression.get_inner_expression() {
            Expression::StringLiteral(string) => string.value.as_str().into(),
            Expression::TemplateLiteral(template) => {
                template.single_quasi().map(|it| it.as_str()).into()
            }
            Expression::Identifier(identifier) => match identifier.name.as_str() {
                "__dirname" => ".".into(),
                name => match self.constants.get(name) {
                    Some(constant) => self.value(constant, depth + 1),
                    None => Value::Null,
                },
            },
            Expression::ArrayExpression(array) => {
                let mut items = Vec::new();
                for item in array.elements.iter().filter_map(|it| it.as_expression()) {
                    items.push(self.value(item, depth + 1));
                }
                items.into()
            }
            Expression::ObjectExpression(object) => self.object(object, depth + 1).into(),
            Expression::CallExpression(call) => self.call(call, depth + 1),
            _ => Value::Null,
        }
    }

    fn object(&mut self, object: &ObjectExpression<'_>, depth: usize) -> Map<String, Value> {
        let mut members = Map::new();
        for property in &object.properties {
            match property {
                ObjectPropertyKind::ObjectProperty(property) => {
                    if let Some(key) = property.key.static_name() {
                        members.insert(key.into_owned(), self.value(&property.value, depth));
                    }
                }
                ObjectPropertyKind::SpreadProperty(spread) => {
                    if let Value::Object(more) = self.value(&spread.argument, depth) {
                        members.extend(more);
                    }
                }
            }
        }
        members
    }

    /// `path.join(__dirname, "src")` or `defineConfig({ … })`
    fn call(&mut self, call: &CallExpression<'_>, depth: usize) -> Value {
        let mut arguments = Vec::new();
        for argument in call.arguments.iter().filter_map(|it| it.as_expression()) {
            arguments.push(self.value(argument, depth));
        }
        match call.callee_name() {
            Some("join" | "resolve") => {
                let parts: Option<Vec<_>> = arguments.iter().map(Value::as_str).collect();
                parts.map(|parts| parts.join("/")).into()
            }
            Some("defineConfig") => arguments.pop().into(),
            _ => Value::Null,
        }
    }
}
