//! A schema that was loaded or composed from text.

use napi::bindgen_prelude::{Env, ObjectFinalize, Result};
use napi_derive::napi;
use serde_json::Value;
use tagcut::{Subgraph, TaggedSchema};

use crate::contract::Contract;
use crate::faults::{describe_all, refusal};
use crate::memory::Reported;
use crate::options::{FilterOptions, LoadOptions};
use crate::text::Text;

#[napi(object)]
pub struct Service {
    pub name: String,
    pub url: String,
    pub sources: Vec<Text>,
}

#[napi(custom_finalize)]
pub struct Schema {
    schema: TaggedSchema,
    supergraph: Option<String>,
    memory: Reported,
}

#[napi]
impl Schema {
    #[napi(factory, catch_unwind)]
    pub fn load(env: Env, texts: Vec<Text>, options: String) -> Result<Self> {
        let mut loader = LoadOptions::loader(&options)?;
        let mut text_bytes = 0;
        for text in texts {
            text_bytes += text.text.len();
            loader = loader.source(text.into());
        }
        let schema = loader.load().map_err(refusal)?;
        Ok(Self {
            memory: Reported::schema(env, &schema, text_bytes)?,
            schema,
            supergraph: None,
        })
    }

    #[napi(factory, catch_unwind)]
    pub fn compose(env: Env, services: Vec<Service>, options: String) -> Result<Self> {
        let mut loader = LoadOptions::loader(&options)?;
        let mut text_bytes = 0;
        for service in services {
            let mut subgraph = Subgraph::new(service.name, service.url);
            for text in service.sources {
                text_bytes += text.text.len();
                subgraph = subgraph.source(text.into());
            }
            loader = loader.subgraph(subgraph);
        }
        let composed = loader.compose().map_err(refusal)?;
        // The schema has the supergraph's text too.
        text_bytes += 2 * composed.sdl().len();
        Ok(Self {
            memory: Reported::schema(env, composed.schema(), text_bytes)?,
            schema: composed.schema().clone(),
            supergraph: Some(composed.sdl().to_owned()),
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

    #[napi(catch_unwind)]
    pub fn contract(&self, env: Env, options: String, key: Option<String>) -> Result<Contract> {
        let (filter, policy) = FilterOptions::read(&options, key)?;
        let evaluation = self.schema.evaluate(&filter);
        let contract = evaluation.into_contract(&policy).map_err(refusal)?;
        Contract::new(env, contract, policy)
    }
}

impl ObjectFinalize for Schema {
    fn finalize(self, env: Env) -> Result<()> {
        self.memory.withdraw(env)
    }
}
