//! A literal executor, after the specification. It shares only the parser with the code under test.

use std::hash::{DefaultHasher, Hash, Hasher};

use serde_json::{Map, Value, json};
use tagcut::Source;
use tagcut_syntax::Document;
use tagcut_syntax::ast::{self, Definition, Field, Selection, Selections, ValueKind};

use crate::model::{Model, Object, Random, TIERS, is_hidden};

/// Which schema the server has. Its resolvers are the same either way.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Has {
    Everything,
    OnlyTheContract,
}

pub(crate) fn execute(model: &Model, has: Has, body: &str) -> Value {
    let request: Value = serde_json::from_str(body).unwrap();
    let text = request["query"].as_str().unwrap();
    let document = Document::parse_operations(Source::new("request", text));
    assert!(document.diagnostics().is_empty(), "{text}");
    let Some(Definition::Operation(operation)) = document.definitions().next() else {
        panic!("{text} does not start with an operation");
    };
    let mut execution = Execution {
        model,
        has,
        document: &document,
        variables: &request["variables"],
        path: Vec::new(),
        errors: Vec::new(),
    };
    let data = execution.object(&model.objects[0], vec![operation.selections()], 0);
    let mut response = json!({ "data": data, "extensions": { "plan": "HiddenNote" } });
    if !execution.errors.is_empty() {
        response["errors"] = execution.errors.into();
    }
    response
}

struct Execution<'a> {
    model: &'a Model,
    has: Has,
    document: &'a Document,
    variables: &'a Value,
    path: Vec<Value>,
    errors: Vec<Value>,
}

/// The fields that have one response key.
type Group<'a> = Vec<Field<'a>>;

impl<'a> Execution<'a> {
    /// `None` is a null that rises.
    fn object(&mut self, object: &Object, sets: Vec<Selections<'a>>, seed: u64) -> Option<Value> {
        let mut groups = Vec::new();
        for selections in sets {
            self.collect(object, selections, &mut groups);
        }
        let mut result = Map::new();
        let mut has_failed = false;
        for group in groups {
            let key = group[0].response_name().text();
            self.path.push(json!(key));
            match self.field(object, &group, seed) {
                Some(value) => _ = result.insert(key.to_owned(), value),
                None => has_failed = true,
            }
            self.path.pop();
        }
        (!has_failed).then_some(result.into())
    }

    fn collect(&self, object: &Object, selections: Selections<'a>, groups: &mut Vec<Group<'a>>) {
        for selection in selections {
            if self.is_skipped(selection) {
                continue;
            }
            let (condition, inner) = match selection {
                Selection::Field(field) => {
                    let key = field.response_name().text();
                    match groups
                        .iter_mut()
                        .find(|it| it[0].response_name().text() == key)
                    {
                        Some(group) => group.push(field),
                        None => groups.push(vec![field]),
                    }
                    continue;
                }
                Selection::InlineFragment(it) => (it.type_condition().unwrap(), it.selections()),
                Selection::FragmentSpread(spread) => {
                    let fragment = self.fragment(spread.name().text());
                    (fragment.type_condition(), fragment.selections())
                }
            };
            let possible = self.model.possible(condition.text());
            if possible.iter().any(|it| it.name == object.name) {
                self.collect(object, inner, groups);
            }
        }
    }

    fn field(&mut self, object: &Object, group: &Group<'a>, parent_seed: u64) -> Option<Value> {
        let name = group[0].name().text();
        let arguments = self.entries(group[0].arguments());
        if name == "__typename" {
            return Some(json!(object.name));
        }
        if name == "__type" {
            let asked = arguments["name"].as_str().unwrap();
            return Some(json!(self.knows(asked).then(|| json!({ "name": asked }))));
        }
        // A result depends on the arguments, so they must reach the server as they were meant.
        let mut hasher = DefaultHasher::new();
        (parent_seed, name, arguments.to_string()).hash(&mut hasher);
        let mut random = Random(hasher.finish());
        let ty = &object.fields.iter().find(|it| it.name == name).unwrap().ty;
        if random.one_in(25) {
            self.fail(&format!("{}.{name} is broken", object.name));
            return (!ty.ends_with('!')).then_some(Value::Null);
        }
        self.value(ty, group, random)
    }

    fn value(&mut self, ty: &str, group: &Group<'a>, mut random: Random) -> Option<Value> {
        if let Some(inner) = ty.strip_suffix('!') {
            return self.present_value(inner, group, random);
        }
        if random.one_in(10) {
            return Some(Value::Null);
        }
        Some(self.present_value(ty, group, random).unwrap_or_default())
    }

    fn present_value(&mut self, ty: &str, group: &Group<'a>, mut random: Random) -> Option<Value> {
        if let Some(item) = ty.strip_prefix('[').and_then(|it| it.strip_suffix(']')) {
            let mut items = Vec::new();
            for index in 0..random.below(3) {
                self.path.push(json!(index));
                items.push(self.value(item, group, Random(random.below(usize::MAX) as u64)));
                self.path.pop();
            }
            return items.into_iter().collect();
        }
        if ty == "String" || ty == "ID" {
            return Some(json!(format!("\"{}\"\n", random.below(1000))));
        }
        let possible = self.model.possible(ty);
        let object = (ty != "Tier").then(|| *random.pick(&possible));
        let name = object.map_or(*random.pick(&TIERS), |it| &it.name);
        if !self.knows(name) {
            self.fail("This value is not available.");
            return None;
        }
        match object {
            Some(object) => self.object(
                object,
                group.iter().map(|it| it.selections()).collect(),
                random.0,
            ),
            None => Some(json!(name)),
        }
    }

    fn knows(&self, name: &str) -> bool {
        self.has == Has::Everything || !is_hidden(name)
    }

    fn fail(&mut self, message: &str) {
        let extensions = json!({ "code": "BROKEN", "stack": "at HiddenFile" });
        let error = json!({ "message": message, "path": self.path, "extensions": extensions });
        self.errors.push(error);
    }

    fn is_skipped(&self, selection: Selection<'a>) -> bool {
        selection.directives().any(|directive| {
            let is_skip = directive.name().text() == "skip";
            self.entries(directive.arguments())["if"] == is_skip
        })
    }

    fn fragment(&self, name: &str) -> ast::FragmentDefinition<'a> {
        for definition in self.document.definitions() {
            if let Definition::Fragment(fragment) = definition
                && fragment.name().text() == name
            {
                return fragment;
            }
        }
        panic!("the server was not sent the fragment {name}");
    }

    fn entries(&self, entries: ast::Arguments<'a>) -> Value {
        entries
            .map(|it| (it.name().text(), self.input(it.value())))
            .collect()
    }

    fn input(&self, value: ast::Value<'a>) -> Value {
        match value.kind() {
            ValueKind::Variable(name) => self.variables.get(name.text()).unwrap().clone(),
            ValueKind::String(string) => json!(string.value()),
            ValueKind::Enum(name) => json!(name),
            ValueKind::List(items) => items.map(|item| self.input(item)).collect(),
            ValueKind::Object(entries) => self.entries(entries),
            _ => serde_json::from_str(value.text()).unwrap(),
        }
    }
}
