//! The addon behind `npm/src/native.ts`. Options and results cross as JSON, and a panic becomes an exception.

mod faults;
mod options;

use napi::bindgen_prelude::{Result, Uint8Array};
use napi_derive::napi;
use serde_json::{Value, json};
use tagcut::operations::Operations;
use tagcut::schema::ElementId;
use tagcut::{Filter, Loader, Policy, Reason, Source, Subgraph, TaggedSchema};
use tagcut_render::internal::json::Place;

use faults::{describe, describe_all, misuse, refusal};
use options::{FilterOptions, LoadOptions};

#[napi(object)]
pub struct Text {
    pub name: String,
    pub text: String,
}

#[napi(object)]
pub struct Service {
    pub name: String,
    pub url: String,
    pub sources: Vec<Text>,
}

fn sources(texts: Vec<Text>) -> impl Iterator<Item = Source> {
    texts
        .into_iter()
        .map(|Text { name, text }| Source::new(name, text))
}

#[napi]
pub struct Schema {
    schema: TaggedSchema,
    supergraph: Option<String>,
    /// The elements that [`Contract::shows_listed`] answers for.
    listed: Vec<Option<ElementId>>,
}

#[napi]
impl Schema {
    #[napi(factory, catch_unwind)]
    pub fn load(texts: Vec<Text>, options: String) -> Result<Self> {
        let schema = sources(texts)
            .fold(LoadOptions::loader(&options)?, Loader::source)
            .load()
            .map_err(refusal)?;
        Ok(Self {
            schema,
            supergraph: None,
            listed: Vec::new(),
        })
    }

    #[napi(factory, catch_unwind)]
    pub fn compose(services: Vec<Service>, options: String) -> Result<Self> {
        let subgraphs = services
            .into_iter()
            .map(|it| sources(it.sources).fold(Subgraph::new(it.name, it.url), Subgraph::source));
        let composed = subgraphs
            .fold(LoadOptions::loader(&options)?, Loader::subgraph)
            .compose()
            .map_err(refusal)?;
        Ok(Self {
            schema: composed.schema().clone(),
            supergraph: Some(composed.sdl().to_owned()),
            listed: Vec::new(),
        })
    }

    #[napi(catch_unwind)]
    pub fn supergraph(&self) -> Option<&str> {
        self.supergraph.as_deref()
    }

    #[napi(catch_unwind)]
    pub fn warnings(&self) -> Value {
        describe_all(self.schema.warnings())
    }

    #[napi(catch_unwind)]
    pub fn tags(&self) -> Vec<&str> {
        self.schema.tags().map(|tag| tag.name()).collect()
    }

    /// Takes a coordinate a line, so that each contract can answer for all of them at once.
    #[napi(catch_unwind)]
    pub fn list(&mut self, coordinates: String) {
        self.listed = coordinates
            .lines()
            .map(|line| self.schema.element_at(line).map(Into::into))
            .collect();
    }

    #[napi(catch_unwind)]
    pub fn contract(&self, options: String, key: Option<String>) -> Result<Contract> {
        let from_key = key
            .map(|key| Filter::from_key(&Source::new("key", key)))
            .transpose()
            .map_err(refusal)?;
        let (filter, policy) = FilterOptions::read(&options, from_key)?;
        let contract = self
            .schema
            .evaluate(&filter)
            .into_contract(&policy)
            .map_err(refusal)?;
        Ok(Contract { contract, policy })
    }
}

#[napi]
pub struct Contract {
    contract: tagcut::Contract,
    policy: Policy,
}

#[napi]
impl Contract {
    #[napi(catch_unwind)]
    pub fn warnings(&self) -> Value {
        describe_all(self.contract.warnings())
    }

    #[napi(catch_unwind)]
    pub fn to_sdl(&self) -> String {
        self.contract.to_sdl()
    }

    #[napi(catch_unwind)]
    pub fn to_supergraph(&self) -> Result<String> {
        Ok(self
            .contract
            .to_supergraph(&self.policy)
            .map_err(refusal)?
            .sdl()
            .to_owned())
    }

    #[napi(catch_unwind)]
    pub fn to_introspection(&self) -> Result<String> {
        tagcut::introspection(&self.contract, &self.policy).map_err(refusal)
    }

    #[napi(catch_unwind)]
    pub fn shows(&self, coordinate: String) -> bool {
        self.contract
            .schema()
            .element_at(&coordinate)
            .is_some_and(|element| self.contract.shows(element))
    }

    #[napi(catch_unwind)]
    pub fn shows_listed(&self, schema: &Schema) -> Uint8Array {
        let is_shown =
            |id: &Option<ElementId>| u8::from(id.is_some_and(|id| self.contract.shows(id)));
        Uint8Array::new(schema.listed.iter().map(is_shown).collect())
    }

    #[napi(catch_unwind)]
    pub fn explain(&self, coordinate: String) -> Result<Value> {
        let element = self.contract.schema().element_at(&coordinate);
        let element = element.ok_or_else(|| misuse(format!("the schema has no `{coordinate}`")))?;
        let step = |reason: Reason<'_>| {
            let (at, kind) = (Place::new(&reason.location()), reason.kind().name());
            json!({ "coordinate": reason.element().to_string(), "reason": kind, "message": reason.to_string(), "location": at })
        };
        Ok(self.contract.reasons(element).map(step).collect())
    }

    #[napi(catch_unwind)]
    pub fn changes_since(&self, old: &Contract) -> Value {
        let with_class = |change: &tagcut::diff::Change| {
            let mut described = describe(change.diagnostic());
            described["class"] = change.class().to_string().into();
            described["coordinate"] = change.coordinate().into();
            described
        };
        tagcut::diff::compare(&old.contract, &self.contract)
            .iter()
            .map(with_class)
            .collect()
    }

    #[napi(catch_unwind)]
    pub fn check(&self, texts: Vec<Text>, is_trusted: bool) -> Value {
        let operations = Operations::parse(sources(texts));
        let mut findings = if is_trusted {
            operations.check(&self.contract)
        } else {
            operations.check_untrusted(&self.contract)
        };
        self.policy.apply(&mut findings);
        // Other places may be in the schema, whose lines can hold what is hidden.
        let for_a_client = |it: &tagcut::Diagnostic| {
            let place = it.primary().map(|label| Place::new(label.location()));
            json!({ "code": it.code().name(), "message": it.message(), "location": place })
        };
        if is_trusted {
            describe_all(&findings)
        } else {
            findings
                .iter()
                .filter(|it| it.is_error())
                .map(for_a_client)
                .collect()
        }
    }
}
