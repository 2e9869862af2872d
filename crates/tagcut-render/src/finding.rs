use std::sync::Arc;

use tagcut_diagnostics::Diagnostic;

/// A diagnostic, and the contract that it is about.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub diagnostic: Diagnostic,
    pub contract: Option<Arc<str>>,
}

impl Finding {
    pub(crate) fn message(&self) -> String {
        match &self.contract {
            Some(contract) => format!("in contract `{contract}`: {}", self.diagnostic.message()),
            None => self.diagnostic.message().to_owned(),
        }
    }
}
