//! The introspection query, with as many of its newer fields as a server has.

use serde_json::Value;

/// What was added to introspection after June 2018.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Features {
    schema_description: bool,
    /// The field's name, which graphql-js 15 spells in its own way.
    specified_by: Option<&'static str>,
    is_repeatable: bool,
    is_one_of: bool,
    deprecated_inputs: bool,
    /// Some versions of graphql-js 15 have this only for fields and input types.
    deprecated_in_directives: bool,
}

impl Features {
    pub(super) const ALL: Self = Self {
        schema_description: true,
        specified_by: Some("specifiedByURL"),
        is_repeatable: true,
        is_one_of: true,
        deprecated_inputs: true,
        deprecated_in_directives: true,
    };

    /// Those that a `__schema` lists among the fields of its own introspection types.
    pub(super) fn listed_in(schema: &Value) -> Self {
        let has = |ty, field| has_field(schema, ty, field);
        let deprecated_inputs = has("__InputValue", "isDeprecated");
        let mut spellings = ["specifiedByURL", "specifiedByUrl"].into_iter();
        Self {
            schema_description: has("__Schema", "description"),
            specified_by: spellings.find(|field| has("__Type", field)),
            is_repeatable: has("__Directive", "isRepeatable"),
            is_one_of: has("__Type", "isOneOf"),
            deprecated_inputs,
            deprecated_in_directives: deprecated_inputs
                && field_of(schema, "__Directive", "args")
                    .is_some_and(|field| named(&field["args"], "includeDeprecated").is_some()),
        }
    }

    /// Those without which elements would be missing, and not only facts about them.
    pub(super) fn essential(self) -> Self {
        Self {
            deprecated_inputs: self.deprecated_inputs,
            deprecated_in_directives: self.deprecated_in_directives,
            ..Self::default()
        }
    }

    pub(super) fn query(self) -> String {
        let when = |is_on: bool, text: &'static str| if is_on { text } else { "" };
        let description = when(self.schema_description, "description");
        let specified_by = self.specified_by.unwrap_or_default();
        let is_repeatable = when(self.is_repeatable, "isRepeatable");
        let is_one_of = when(self.is_one_of, "isOneOf");
        let all = when(self.deprecated_inputs, "(includeDeprecated: true)");
        let in_directives = when(self.deprecated_in_directives, all);
        let deprecation = when(self.deprecated_inputs, "isDeprecated deprecationReason");
        // As deep as graphql-js asks, which is what servers with a limit on depth make room for.
        let wrappers = " ofType { kind name".repeat(9) + &" }".repeat(9);
        format!(
            "query IntrospectionQuery {{ __schema {{ {description} \
               queryType {{ name }} mutationType {{ name }} subscriptionType {{ name }} \
               types {{ ...FullType }} \
               directives {{ name description {is_repeatable} locations \
                 args{in_directives} {{ ...InputValue }} }} }} }} \
             fragment FullType on __Type {{ kind name description {specified_by} {is_one_of} \
               fields(includeDeprecated: true) {{ name description args{all} {{ ...InputValue }} \
                 type {{ ...TypeRef }} isDeprecated deprecationReason }} \
               inputFields{all} {{ ...InputValue }} interfaces {{ ...TypeRef }} \
               enumValues(includeDeprecated: true) {{ \
                 name description isDeprecated deprecationReason }} \
               possibleTypes {{ ...TypeRef }} }} \
             fragment InputValue on __InputValue {{ \
               name description type {{ ...TypeRef }} defaultValue {deprecation} }} \
             fragment TypeRef on __Type {{ kind name{wrappers} }}"
        )
    }
}

/// Whether a `__schema` gives this type this field.
pub(super) fn has_field(schema: &Value, ty: &str, field: &str) -> bool {
    field_of(schema, ty, field).is_some()
}

fn field_of<'v>(schema: &'v Value, ty: &str, field: &str) -> Option<&'v Value> {
    named(&named(&schema["types"], ty)?["fields"], field)
}

fn named<'v>(list: &'v Value, name: &str) -> Option<&'v Value> {
    list.as_array()?.iter().find(|item| item["name"] == name)
}
