//! A contract of a schema that was loaded from text.

use napi::bindgen_prelude::{Env, ObjectFinalize, Result};
use napi_derive::napi;
use serde_json::{Value, json};
use tagcut::operations::Operations;
use tagcut::{Policy, Source};
use tagcut_render::internal::json::Place;

use crate::faults::{describe, describe_all, misuse, refusal};
use crate::memory::Reported;
use crate::text::Text;

#[napi(custom_finalize)]
pub struct Contract {
    contract: tagcut::Contract,
    policy: Policy,
    memory: Reported,
}

impl Contract {
    pub(crate) fn new(env: Env, contract: tagcut::Contract, policy: Policy) -> Result<Self> {
        Ok(Self {
            memory: Reported::contract(env, contract.schema())?,
            contract,
            policy,
        })
    }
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
        let supergraph = self.contract.to_supergraph(&self.policy).map_err(refusal)?;
        Ok(supergraph.sdl().to_owned())
    }

    #[napi(catch_unwind)]
    pub fn to_introspection(&self) -> Result<String> {
        tagcut::introspection(&self.contract, &self.policy).map_err(refusal)
    }

    #[napi(catch_unwind)]
    pub fn shows(&self, coordinate: String) -> bool {
        let element = self.contract.schema().element_at(&coordinate);
        element.is_some_and(|element| self.contract.shows(element))
    }

    #[napi(catch_unwind)]
    pub fn explain(&self, coordinate: String) -> Result<Value> {
        let Some(element) = self.contract.schema().element_at(&coordinate) else {
            return Err(misuse(format!("the schema has no `{coordinate}`")));
        };
        let mut steps = Vec::new();
        for reason in self.contract.reasons(element) {
            steps.push(json!({
                "coordinate": reason.element().to_string(),
                "reason": reason.kind().name(),
                "message": reason.to_string(),
                "location": Place::new(&reason.location()),
            }));
        }
        Ok(steps.into())
    }

    #[napi(catch_unwind)]
    pub fn changes_since(&self, old: &Contract) -> Value {
        let mut changes = Vec::new();
        for change in tagcut::diff::compare(&old.contract, &self.contract) {
            let mut described = describe(change.diagnostic());
            described["class"] = change.class().to_string().into();
            described["coordinate"] = change.coordinate().into();
            changes.push(described);
        }
        changes.into()
    }

    #[napi(catch_unwind)]
    pub fn check_operations(&self, texts: Vec<Text>) -> Value {
        let operations = Operations::parse(texts.into_iter().map(Source::from));
        let mut findings = operations.check(&self.contract);
        self.policy.apply(&mut findings);
        describe_all(&findings)
    }

    #[napi(catch_unwind)]
    pub fn check_request(&self, texts: Vec<Text>) -> Value {
        let operations = Operations::parse(texts.into_iter().map(Source::from));
        let mut findings = operations.check_untrusted(&self.contract);
        self.policy.apply(&mut findings);

        let mut errors = Vec::new();
        for finding in findings.iter().filter(|finding| finding.is_error()) {
            // Other places may be in the schema, whose lines can hold what is hidden.
            let place = finding.primary().map(|label| Place::new(label.location()));
            errors.push(json!({
                "code": finding.code().name(),
                "message": finding.message(),
                "location": place,
            }));
        }
        errors.into()
    }
}

impl ObjectFinalize for Contract {
    fn finalize(self, env: Env) -> Result<()> {
        self.memory.withdraw(env)
    }
}
