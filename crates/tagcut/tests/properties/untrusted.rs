//! Operations as a prying client writes them: they name everything in the whole schema, rightly and
//! nearly so.

use tagcut::schema::{Element, TypeKind};
use tagcut::{Contract, Source, TaggedSchema};

/// All that a client would be told.
pub(crate) fn findings(contract: &Contract, operation: &str) -> Vec<String> {
    let found = tagcut::operations::check_untrusted(contract, [Source::new("request", operation)]);
    found
        .iter()
        .map(|diagnostic| format!("{diagnostic:?}"))
        .collect()
}

/// One document per type with fields, and one for the roots.
pub(crate) fn operations(schema: &TaggedSchema, choices: Vec<u8>) -> Vec<String> {
    let mut client = Client {
        choices: choices.into_iter().cycle(),
    };
    let all_fields: Vec<_> = schema
        .api_elements()
        .filter(|element| element.as_field().is_some())
        .collect();
    let mut operations = vec!["mutation { __typename }".to_owned()];
    for ty in schema.api_elements().filter_map(Element::as_type) {
        let name = client.name(*ty);
        if matches!(
            ty.kind(),
            TypeKind::Object | TypeKind::Interface | TypeKind::Union
        ) {
            let stray = all_fields[client.below(all_fields.len())];
            let fields: Vec<_> = ty
                .members()
                .chain([stray])
                .map(|field| client.selection(field))
                .collect();
            let render = schema
                .element_at("@render")
                .map(|directive| client.arguments(directive))
                .unwrap_or_default();
            operations.push(format!(
                "{{ __typename @render{render} ...F }} fragment F on {name} {{ {} }}",
                fields.join(" ")
            ));
        } else {
            operations.push(format!(
                "query ($value: {name} = {}) {{ __typename }}",
                client.value(*ty, 0)
            ));
        }
    }
    operations
}

struct Client {
    choices: std::iter::Cycle<std::vec::IntoIter<u8>>,
}

impl Client {
    fn below(&mut self, bound: usize) -> usize {
        usize::from(self.choices.next().unwrap_or(0)) % bound
    }

    /// Sometimes with a slip, to draw out a suggestion.
    fn name(&mut self, element: Element<'_>) -> String {
        format!(
            "{}{}",
            element.name(),
            if self.below(5) == 0 { "x" } else { "" }
        )
    }

    fn selection(&mut self, field: Element<'_>) -> String {
        let inside = if self.below(2) == 0 {
            " { __typename }"
        } else {
            ""
        };
        format!("{}{}{inside}", self.name(field), self.arguments(field))
    }

    fn arguments(&mut self, owner: Element<'_>) -> String {
        Some(self.named_values(owner, 0))
            .filter(|given| !given.is_empty())
            .map_or(String::new(), |given| format!("({given})"))
    }

    fn named_values(&mut self, owner: Element<'_>, depth: usize) -> String {
        let mut given = Vec::new();
        for member in owner.members() {
            if let Some(ty) = member.named_type().filter(|_| self.below(4) > 0) {
                given.push(format!("{}: {}", self.name(member), self.value(*ty, depth)));
            }
        }
        given.join(", ")
    }

    fn value(&mut self, ty: Element<'_>, depth: usize) -> String {
        match ty.as_type().map(|ty| ty.kind()) {
            Some(TypeKind::InputObject) if depth < 2 => {
                format!("{{{}}}", self.named_values(ty, depth + 1))
            }
            Some(TypeKind::Enum) => {
                let value = ty
                    .members()
                    .nth(self.below(2))
                    .map(|value| self.name(value))
                    .unwrap_or_default();
                if self.below(3) == 0 {
                    format!("\"{value}\"")
                } else {
                    value
                }
            }
            _ => "1".to_owned(),
        }
    }
}
