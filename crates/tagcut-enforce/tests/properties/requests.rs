//! Random requests. Some slip, and name what is hidden or nearly so.

use serde_json::{Map, Value, json};

use crate::model::{Field, Model, Random, is_hidden};

pub(crate) struct Generated {
    pub body: String,
    /// Whether it names something that the contract lacks.
    pub slips: bool,
}

pub(crate) fn generate(model: &Model, random: &mut Random) -> Generated {
    let mut writer = Writer {
        may_slip: random.one_in(3),
        model,
        random,
        slips: false,
        declared: Vec::new(),
        variables: Map::new(),
        fragments: Vec::new(),
        aliases: 0,
    };
    let selections = writer.selections("Query", 4);
    let mut declared = writer.declared.join(", ");
    if !declared.is_empty() {
        declared = format!("({declared})");
    }
    let query = format!(
        "query Q{declared} {selections}\n{}",
        writer.fragments.join("\n")
    );
    Generated {
        body: json!({ "query": query, "variables": writer.variables }).to_string(),
        slips: writer.slips,
    }
}

struct Writer<'a> {
    model: &'a Model,
    random: &'a mut Random,
    may_slip: bool,
    slips: bool,
    declared: Vec<String>,
    variables: Map<String, Value>,
    fragments: Vec<String>,
    aliases: usize,
}

impl Writer<'_> {
    fn selections(&mut self, ty: &str, depth: usize) -> String {
        let mut all = Vec::new();
        for _ in 0..1 + self.random.below(3) {
            all.push(match self.random.below(10) {
                0..3 if depth > 0 => self.fragment(ty, depth),
                3 if ty == "Query" => self.introspection(),
                _ => self.field(ty, depth),
            });
        }
        format!("{{ {} }}", all.join(" "))
    }

    fn field(&mut self, ty: &str, depth: usize) -> String {
        let mut fields = self.model.fields(ty);
        fields.retain(|it| depth > 0 || self.model.possible(it.named_type()).is_empty());
        if !self.may_slip {
            fields.retain(|it| !is_hidden(&it.name));
        }
        if fields.is_empty() || self.random.one_in(10) {
            // The aliases that the proxy would choose must be the client's to take.
            let alias = *self.random.pick(&["", "_t0_: ", "_T1_: "]);
            return format!("{alias}__typename{}", self.condition());
        }
        let field: Field = self.random.pick(&fields).clone();
        let mut text = self.written(&field.name);
        if field.has_arguments {
            text = format!("{}: {text}{}", self.alias(), self.arguments());
        } else if field.ty.ends_with('!') {
            // It may not share a key with the nullable field of its interface.
            text = format!("{}Always: {text}", field.name);
        }
        text += &self.condition();
        if !self.model.possible(field.named_type()).is_empty() {
            text += &self.selections(field.named_type(), depth - 1);
        }
        text
    }

    fn fragment(&mut self, ty: &str, depth: usize) -> String {
        let mut conditions = vec![ty.to_owned()];
        for object in self.model.possible(ty) {
            if self.may_slip || !is_hidden(&object.name) {
                conditions.push(object.name.clone());
            }
            if object.is_node && !is_hidden(&object.name) {
                conditions.push("Node".to_owned());
            }
        }
        let on = self.random.pick(&conditions).clone();
        let (name, condition) = (self.written(&on), self.condition());
        let selections = self.selections(&on, depth - 1);
        if self.random.one_in(2) {
            return format!("... on {name}{condition} {selections}");
        }
        let number = self.fragments.len();
        self.fragments
            .push(format!("fragment F{number} on {name} {selections}"));
        format!("...F{number}{condition}")
    }

    /// Asking for a hidden type is valid, and must give null.
    fn introspection(&mut self) -> String {
        let name = self.random.pick(&self.model.objects).name.clone();
        let variable = self.variable("String!", json!(name));
        format!(
            "{}: __type(name: {variable}){} {{ name }}",
            self.alias(),
            self.condition()
        )
    }

    fn arguments(&mut self) -> String {
        if self.may_slip && self.random.one_in(8) {
            return format!("({}: 1)", self.written("hiddenLimit"));
        }
        let value = self.condition_on_values(2);
        if self.random.one_in(3) {
            return format!("(where: {})", literal(&value));
        }
        format!("(where: {})", self.variable("Where", value))
    }

    /// A value of the input type `Where`.
    fn condition_on_values(&mut self, depth: usize) -> Value {
        if self.may_slip && self.random.one_in(4) {
            return match self.random.below(3) {
                0 => json!({ self.written("hiddenFlag"): true }),
                1 => json!({ "tiers": [self.written("HIDDEN_TIER")] }),
                _ => json!({ "by": { self.written("hiddenKey"): "1" } }),
            };
        }
        match self.random.below(6) {
            0 => json!({ "text": "a \"quote\", a \\ and é\n" }),
            1 => json!({ "tiers": "PAID" }),
            2 => json!({ "by": { "rank": -3 }, "text": null }),
            3 | 4 if depth > 0 => json!({ "any": [self.condition_on_values(depth - 1)] }),
            _ => json!({ "tiers": ["FREE", "PAID"] }),
        }
    }

    fn condition(&mut self) -> String {
        let is_true = self.random.one_in(2);
        match self.random.below(12) {
            0 => format!(" @skip(if: {is_true})"),
            1 => format!(
                " @include(if: {})",
                self.variable("Boolean!", json!(is_true))
            ),
            _ => String::new(),
        }
    }

    /// A hidden name is sometimes misspelt, which invites a suggestion.
    fn written(&mut self, name: &str) -> String {
        self.slips |= is_hidden(name);
        if is_hidden(name) && self.random.one_in(2) {
            return name.replace("idden", "iden").replace("IDDEN", "IDEN");
        }
        name.to_owned()
    }

    fn variable(&mut self, ty: &str, value: Value) -> String {
        let name = format!("v{}", self.declared.len());
        self.declared.push(format!("${name}: {ty}"));
        self.variables.insert(name.clone(), value);
        format!("${name}")
    }

    fn alias(&mut self) -> String {
        self.aliases += 1;
        format!("a{}", self.aliases)
    }
}

/// Strings in capitals stand for enum values.
fn literal(value: &Value) -> String {
    match value {
        Value::String(name) if name.starts_with(char::is_uppercase) => name.clone(),
        Value::Array(items) => {
            let items: Vec<_> = items.iter().map(literal).collect();
            format!("[{}]", items.join(", "))
        }
        Value::Object(fields) => {
            let entry = |(name, value)| format!("{name}: {}", literal(value));
            let fields: Vec<_> = fields.iter().map(entry).collect();
            format!("{{{}}}", fields.join(", "))
        }
        _ => value.to_string(),
    }
}
