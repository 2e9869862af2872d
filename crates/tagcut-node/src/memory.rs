//! Tells V8 of the memory behind an object. It sees only a small handle, and would otherwise have
//! no reason to collect one.

use napi::{Env, Result};
use tagcut::TaggedSchema;

/// The tree, the arena and the engine's index, as measured on GitHub's schema.
const SCHEMA_BYTES_PER_ELEMENT: usize = 160;
const CONTRACT_BYTES_PER_ELEMENT: usize = 4;

pub(crate) struct Reported {
    bytes: i64,
}

impl Reported {
    pub(crate) fn schema(env: Env, schema: &TaggedSchema, text_bytes: usize) -> Result<Self> {
        let elements = schema.elements().len();
        Self::new(env, text_bytes + elements * SCHEMA_BYTES_PER_ELEMENT)
    }

    pub(crate) fn contract(env: Env, schema: &TaggedSchema) -> Result<Self> {
        Self::new(env, schema.elements().len() * CONTRACT_BYTES_PER_ELEMENT)
    }

    fn new(env: Env, bytes: usize) -> Result<Self> {
        let bytes = i64::try_from(bytes).unwrap_or(i64::MAX);
        env.adjust_external_memory(bytes)?;
        Ok(Self { bytes })
    }

    pub(crate) fn withdraw(self, env: Env) -> Result<()> {
        env.adjust_external_memory(-self.bytes)?;
        Ok(())
    }
}
