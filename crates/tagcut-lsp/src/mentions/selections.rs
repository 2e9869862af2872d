//! The names in operations, fragments, field sets and values.

use tagcut::syntax::ast::{
    Arguments, FragmentDefinition, OperationDefinition, Selection, Selections, Value, ValueKind,
};

use super::{Symbol, Walk};

impl Walk<'_> {
    pub(super) fn operation(&mut self, operation: OperationDefinition<'_>) {
        for variable in operation.variables() {
            let ty = self.refer_to_type(variable.ty().name());
            if let Some(default) = variable.default_value() {
                self.value(&ty, default);
            }
        }
        self.directives(operation.directives());
        let root = self.scope.root(operation.kind());
        self.selections(Some(&root), operation.selections());
    }

    pub(super) fn fragment(&mut self, fragment: FragmentDefinition<'_>) {
        let name = fragment.name();
        self.define(Symbol::Fragment(name.to_string()), name, name.span().end());
        let ty = self.refer_to_type(fragment.type_condition());
        self.directives(fragment.directives());
        self.selections(Some(&ty), fragment.selections());
    }

    /// `parent` is `None` below a field that the schema lacks.
    pub(super) fn selections(&mut self, parent: Option<&str>, selections: Selections<'_>) {
        for selection in selections {
            self.directives(selection.directives());
            match selection {
                Selection::Field(field) => {
                    let mut ty = None;
                    if let Some(parent) = parent {
                        let coordinate = format!("{parent}.{}", field.name());
                        self.refer_to_element(&coordinate, field.name());
                        self.arguments(&coordinate, field.arguments());
                        ty = self.scope.type_of(&coordinate);
                    }
                    self.selections(ty.as_deref(), field.selections());
                }
                Selection::FragmentSpread(spread) => {
                    let name = spread.name();
                    self.refer(Symbol::Fragment(name.to_string()), name.location());
                }
                Selection::InlineFragment(fragment) => {
                    let ty = fragment.type_condition().map(|it| self.refer_to_type(it));
                    self.selections(ty.as_deref().or(parent), fragment.selections());
                }
            }
        }
    }

    /// `owner` is the coordinate of a field or a directive.
    pub(super) fn arguments(&mut self, owner: &str, arguments: Arguments<'_>) {
        for argument in arguments {
            let coordinate = format!("{owner}({}:)", argument.name());
            self.refer_to_element(&coordinate, argument.name());
            if let Some(ty) = self.scope.type_of(&coordinate) {
                self.value(&ty, argument.value());
            }
        }
    }

    pub(super) fn value(&mut self, ty: &str, value: Value<'_>) {
        match value.kind() {
            ValueKind::Enum(name) => {
                self.refer(Symbol::Element(format!("{ty}.{name}")), value.location());
            }
            ValueKind::List(items) => {
                for item in items {
                    self.value(ty, item);
                }
            }
            ValueKind::Object(entries) => {
                for entry in entries {
                    let coordinate = format!("{ty}.{}", entry.name());
                    self.refer_to_element(&coordinate, entry.name());
                    if let Some(ty) = self.scope.type_of(&coordinate) {
                        self.value(&ty, entry.value());
                    }
                }
            }
            _ => {}
        }
    }
}
