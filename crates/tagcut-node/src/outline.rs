//! The SDL that `npm/src/cutting/outline.ts` writes for an executable schema, and what each filter
//! shows of it.

use napi::bindgen_prelude::{Env, ObjectFinalize, Result, Uint8Array};
use napi_derive::napi;
use serde_json::Value;
use tagcut::schema::ElementId;
use tagcut::{Diagnostic, Dialect, Loader, Source, TaggedSchema};

use crate::faults::{describe_all, misuse, refusal};
use crate::memory::Reported;
use crate::options::{FilterOptions, policy, refuse_to_abort};
use crate::text::Text;

#[napi(object)]
pub struct Cut {
    /// A byte for each coordinate of the outline: 1 if it is shown.
    pub verdicts: Uint8Array,
    pub excluded_tags: Vec<String>,
    pub warnings: Value,
}

#[napi(custom_finalize)]
pub struct Outline {
    /// `None` once it is freed.
    loaded: Option<Loaded>,
}

struct Loaded {
    schema: TaggedSchema,
    listed: Vec<Option<ElementId>>,
    detached_tags: Vec<Diagnostic>,
    memory: Reported,
}

#[napi]
impl Outline {
    /// Takes a coordinate a line, so that each contract can answer for all of them at once.
    /// `written` is the SDL that the schema's marks came from.
    #[napi(factory, catch_unwind)]
    pub fn load(env: Env, sdl: String, coordinates: String, written: Vec<Text>) -> Result<Self> {
        refuse_to_abort()?;
        let text_bytes = sdl.len();
        // The outline has no definitions for some directives, nor values for custom scalars.
        let allowed = ["UNKNOWN_DIRECTIVE", "INVALID_DEFAULT_VALUE"].map(String::from);
        let loader = Loader::new()
            .dialect(Dialect::Plain)
            .policy(policy(&allowed, &[])?)
            .source(Source::new("<schema>", sdl));
        let schema = loader.load().map_err(refusal)?;

        let mut listed = Vec::new();
        for coordinate in coordinates.lines() {
            listed.push(schema.element_at(coordinate).map(ElementId::from));
        }
        let loaded = Loaded {
            memory: Reported::schema(env, &schema, text_bytes)?,
            schema,
            listed,
            detached_tags: detached_tags(written),
        };
        Ok(Self {
            loaded: Some(loaded),
        })
    }

    /// Fails for the faults that every key would have. A conflict is none, since a key may hide it.
    #[napi(catch_unwind)]
    pub fn check_options(&self, options: String) -> Result<()> {
        let loaded = self.loaded()?;
        let (filter, policy) = FilterOptions::read(&options, Some("{}".to_owned()))?;
        let mut faults = loaded.detached_tags.clone();
        faults.extend(loaded.schema.evaluate(&filter).filter_diagnostics());
        policy.judge(faults).map_err(refusal)?;
        Ok(())
    }

    #[napi(catch_unwind)]
    pub fn cut(&self, options: String, key: Option<String>) -> Result<Cut> {
        let loaded = self.loaded()?;
        let (filter, policy) = FilterOptions::read(&options, key)?;
        let detached_tags = loaded.detached_tags.clone();
        let mut warnings = policy.judge(detached_tags).map_err(refusal)?;
        let evaluation = loaded.schema.evaluate(&filter);
        let contract = evaluation.into_contract(&policy).map_err(refusal)?;
        warnings.extend_from_slice(contract.warnings());
        // The new schema turns a hidden result into a plain error.
        warnings.retain(|warning| warning.code().name() != "MAY_RETURN_HIDDEN");

        let mut verdicts = Vec::with_capacity(loaded.listed.len());
        for element in &loaded.listed {
            verdicts.push(u8::from(element.is_some_and(|id| contract.shows(id))));
        }
        Ok(Cut {
            verdicts: Uint8Array::new(verdicts),
            excluded_tags: filter.excluded_tags().map(str::to_owned).collect(),
            warnings: describe_all(&warnings),
        })
    }

    /// Node.js finalizes objects only between tasks, which is late for a loop that cuts contracts.
    #[napi(catch_unwind)]
    pub fn free(&mut self, env: Env) -> Result<()> {
        match self.loaded.take() {
            Some(loaded) => loaded.memory.withdraw(env),
            None => Ok(()),
        }
    }

    fn loaded(&self) -> Result<&Loaded> {
        let loaded = self.loaded.as_ref();
        loaded.ok_or_else(|| misuse("the outline was freed"))
    }
}

impl ObjectFinalize for Outline {
    fn finalize(mut self, env: Env) -> Result<()> {
        self.free(env)
    }
}

/// The outline has a layout of its own, so a tag on the wrong line shows only in what was written.
/// Each text may be one module of many, so its other faults mean nothing.
fn detached_tags(written: Vec<Text>) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    for text in written {
        let loader = Loader::new().merge(true);
        match loader.source(text.into()).load() {
            Ok(schema) => found.extend_from_slice(schema.warnings()),
            Err(faults) => found.extend(faults),
        }
        found.retain(|fault| fault.code().name() == "DETACHED_TAG");
    }
    found
}
