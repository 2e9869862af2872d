//! The names in definitions, and in the directives on them.

use tagcut::syntax::Document;
use tagcut::syntax::ast::{
    Definition, Directive, Directives, FieldDefinition, InputValueDefinition, TypeDefinition,
};
use tagcut_federation::{Federation, Role};

use super::{Symbol, Walk};

/// The types that a field set on a definition selects from.
#[derive(Clone, Copy, Default)]
struct Selected<'a> {
    /// For `@key` and `@requires`.
    owner: Option<&'a str>,
    /// For `@provides`.
    returned: Option<&'a str>,
}

impl Walk<'_> {
    pub(super) fn definition(&mut self, definition: Definition<'_>) {
        match definition {
            Definition::Schema(schema) => {
                self.directives(schema.directives());
                for root in schema.roots() {
                    self.refer_to_type(root.type_name());
                }
            }
            Definition::Type(ty) => self.type_definition(ty),
            Definition::Directive(directive) => {
                let name = directive.name();
                let coordinate = format!("@{name}");
                self.define(Symbol::Element(coordinate.clone()), name, name.span().end());
                for argument in directive.arguments() {
                    self.input_value(format!("{coordinate}({}:)", argument.name()), argument);
                }
            }
            Definition::Operation(operation) => self.operation(operation),
            Definition::Fragment(fragment) => self.fragment(fragment),
            _ => {}
        }
    }

    fn type_definition(&mut self, ty: TypeDefinition<'_>) {
        let own = self.scope.shared_name(ty.name().text());
        let last_name = ty.interfaces().last().unwrap_or(ty.name());
        let last = ty
            .directives()
            .last()
            .map_or(last_name.span(), |it| it.span());
        self.define(Symbol::Element(own.clone()), ty.name(), last.end());
        for name in ty.interfaces().chain(ty.union_members()) {
            self.refer_to_type(name);
        }
        let selected = Selected {
            owner: Some(&own),
            returned: None,
        };
        self.directives_on(ty.directives(), selected);
        for field in ty.fields() {
            self.field_definition(&own, field);
        }
        for field in ty.input_fields() {
            self.input_value(format!("{own}.{}", field.name()), field);
        }
        for value in ty.enum_values() {
            let symbol = Symbol::Element(format!("{own}.{}", value.name()));
            self.define(symbol, value.name(), value.span().end());
            self.directives(value.directives());
        }
    }

    fn field_definition(&mut self, owner: &str, field: FieldDefinition<'_>) {
        let own = format!("{owner}.{}", field.name());
        self.define(
            Symbol::Element(own.clone()),
            field.name(),
            field.span().end(),
        );
        for argument in field.arguments() {
            self.input_value(format!("{own}({}:)", argument.name()), argument);
        }
        let returned = self.refer_to_type(field.ty().name());
        let selected = Selected {
            owner: Some(owner),
            returned: Some(&returned),
        };
        self.directives_on(field.directives(), selected);
    }

    fn input_value(&mut self, coordinate: String, input: InputValueDefinition<'_>) {
        self.define(
            Symbol::Element(coordinate),
            input.name(),
            input.span().end(),
        );
        let ty = self.refer_to_type(input.ty().name());
        if let Some(default) = input.default_value() {
            self.value(&ty, default);
        }
        self.directives(input.directives());
    }

    pub(super) fn directives(&mut self, directives: Directives<'_>) {
        self.directives_on(directives, Selected::default());
    }

    fn directives_on(&mut self, directives: Directives<'_>, selected: Selected<'_>) {
        for directive in directives {
            let coordinate = format!("@{}", directive.name());
            self.refer_to_element(&coordinate, directive.name());
            self.arguments(&coordinate, directive.arguments());
            if let Some(federation) = self.federation {
                self.strings_of(directive, federation, selected);
            }
        }
    }

    /// Tags and field sets.
    fn strings_of(
        &mut self,
        directive: Directive<'_>,
        federation: &Federation,
        selected: Selected<'_>,
    ) {
        let name = directive.name().text();
        if federation.role_of(name) == Role::Tag
            && let Some(tag) = Federation::written_tag_name(directive)
        {
            self.refer(Symbol::Tag(tag.value().into_owned()), tag.location());
        }
        let ty = match federation.standard_name(name) {
            "key" | "requires" => selected.owner,
            "provides" => selected.returned,
            _ => None,
        };
        let fields = directive.argument("fields").and_then(|it| it.as_string());
        if let (Some(ty), Some(fields)) = (ty, fields) {
            self.selections(Some(ty), Document::parse_field_set(fields, 0).field_set());
        }
    }
}
