//! <https://spec.graphql.org/September2025/#sec-Field-Collection>, once for a whole introspection
//! query. Its types are all objects, so what is selected does not depend on the data.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use tagcut_syntax::ast::{Field, Selection, Selections, Value, ValueKind};

use crate::checked::Checked;
use crate::json;
use crate::operation::Syntax;

/// The fields with one response key.
pub(super) struct Selected<'a> {
    pub key: &'a str,
    pub name: &'a str,
    /// The argument of `__type`.
    pub type_name: Option<Cow<'a, str>>,
    pub includes_deprecated: bool,
    pub inner: Vec<Selected<'a>>,
}

pub(super) struct Selector<'a> {
    pub syntax: Syntax<'a>,
    variables: HashMap<&'a str, Variable<'a>>,
}

enum Variable<'a> {
    Json(&'a str),
    Default(Value<'a>),
}

impl<'a> Selector<'a> {
    pub(super) fn new(checked: &'a Checked) -> Option<Self> {
        let syntax = checked.operation.syntax()?;
        let mut variables = HashMap::new();
        for (variable, given) in syntax.definition.variables().zip(&checked.values) {
            let given = given.as_deref().map(Variable::Json);
            if let Some(value) = given.or(variable.default_value().map(Variable::Default)) {
                variables.insert(variable.name().text(), value);
            }
        }
        Some(Self { syntax, variables })
    }

    /// The fields of some selection sets that apply. `applies` judges a fragment's type condition.
    pub(super) fn collect(
        &self,
        sets: impl Iterator<Item = Selections<'a>>,
        applies: &dyn Fn(&str) -> bool,
    ) -> Vec<Field<'a>> {
        let mut fields = Vec::new();
        let mut spread = HashSet::new();
        for selections in sets {
            self.collect_into(selections, applies, &mut spread, &mut fields);
        }
        fields
    }

    /// Merges fields by their response keys, in the order in which each key first comes.
    pub(super) fn merge(&self, fields: &[Field<'a>]) -> Vec<Selected<'a>> {
        let mut positions = HashMap::new();
        let mut groups = Vec::<Vec<Field<'a>>>::new();
        for &field in fields {
            let position = *positions
                .entry(field.response_name().text())
                .or_insert(groups.len());
            match groups.get_mut(position) {
                Some(group) => group.push(field),
                None => groups.push(vec![field]),
            }
        }
        let mut merged = Vec::new();
        for group in groups {
            let first = group[0];
            let argument = |name| first.arguments().value_of(name);
            // Inside introspection, validation allows only fragments that apply.
            let inner = self.collect(group.iter().map(|field| field.selections()), &|_| true);
            merged.push(Selected {
                key: first.response_name().text(),
                name: first.name().text(),
                type_name: argument("name").and_then(|value| self.string(value)),
                includes_deprecated: argument("includeDeprecated")
                    .is_some_and(|it| self.is_true(it)),
                inner: self.merge(&inner),
            });
        }
        merged
    }

    fn collect_into(
        &self,
        selections: Selections<'a>,
        applies: &dyn Fn(&str) -> bool,
        spread: &mut HashSet<&'a str>,
        fields: &mut Vec<Field<'a>>,
    ) {
        for selection in selections.filter(|&selection| self.is_included(selection)) {
            let (condition, inner) = match selection {
                Selection::Field(field) => {
                    fields.push(field);
                    continue;
                }
                Selection::InlineFragment(fragment) => {
                    (fragment.type_condition(), fragment.selections())
                }
                Selection::FragmentSpread(named) => {
                    let name = named.name().text();
                    let Some(fragment) = self.syntax.fragments.get(name) else {
                        continue;
                    };
                    if !spread.insert(name) {
                        continue;
                    }
                    (Some(fragment.type_condition()), fragment.selections())
                }
            };
            if condition.is_none_or(|name| applies(name.text())) {
                self.collect_into(inner, applies, spread, fields);
            }
        }
    }

    fn is_included(&self, selection: Selection<'a>) -> bool {
        for directive in selection.directives() {
            let condition = || directive.argument("if").is_some_and(|it| self.is_true(it));
            match directive.name().text() {
                "skip" if condition() => return false,
                "include" if !condition() => return false,
                _ => {}
            }
        }
        true
    }

    fn is_true(&self, value: Value<'a>) -> bool {
        let ValueKind::Variable(name) = value.kind() else {
            return value.text() == "true";
        };
        match self.variables.get(name.text()) {
            Some(Variable::Json(json)) => *json == "true",
            Some(Variable::Default(default)) => default.text() == "true",
            None => false,
        }
    }

    fn string(&self, value: Value<'a>) -> Option<Cow<'a, str>> {
        let ValueKind::Variable(name) = value.kind() else {
            return Some(value.as_string()?.value());
        };
        match self.variables.get(name.text())? {
            Variable::Json(json) => json::string(json),
            Variable::Default(default) => Some(default.as_string()?.value()),
        }
    }
}
