//! Checks requests against one contract.

use std::fmt;
use std::sync::Arc;

use tagcut_contract::Contract;
use tagcut_diagnostics::Diagnostics;

use crate::cache::Cache;
use crate::checked::Checked;
use crate::operation::Operation;
use crate::refusal::Refusal;
use crate::request::Request;
use crate::served::Served;
use crate::settings::{Disclosure, Limits};
use crate::variables;

/// Holds requests to one contract. Make one for each contract, and share it between threads.
pub struct Enforcer {
    served: Arc<Served>,
    /// By the operation's name and the document.
    operations: Cache<String, Arc<Operation>>,
}

impl Enforcer {
    /// An enforcer with the default limits. Tagged types are served in their lowered form.
    ///
    /// # Errors
    ///
    /// Those of [`Contract::lower_tagged_types`].
    pub fn new(contract: &Contract) -> Result<Self, Diagnostics> {
        Ok(Self::of(Served::new(contract)?))
    }

    /// Sets how much a request may ask for.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self::of(Served {
            limits,
            ..Arc::unwrap_or_clone(self.served)
        })
    }

    /// Sets what clients get besides data.
    #[must_use]
    pub fn disclosure(self, disclosure: Disclosure) -> Self {
        Self::of(Served {
            disclosure,
            ..Arc::unwrap_or_clone(self.served)
        })
    }

    fn of(served: Served) -> Self {
        Self {
            operations: Cache::new(served.limits.cache_bytes),
            served: Arc::new(served),
        }
    }

    /// Validates a request's document, and coerces its variables.
    ///
    /// # Errors
    ///
    /// The refusal is the same, byte for byte, as if nothing hidden existed.
    pub fn check(&self, request: &Request<'_>) -> Result<Checked, Refusal> {
        let operation = self.operation(request)?;
        let values = variables::coerce(&self.served, &operation, request)?;
        Ok(Checked {
            served: self.served.clone(),
            operation,
            values,
        })
    }

    fn operation(&self, request: &Request<'_>) -> Result<Arc<Operation>, Refusal> {
        let Some(document) = request.document() else {
            return Err(Refusal::malformed("the request has no `query`"));
        };
        let name = request.operation_name.as_deref().unwrap_or_default();
        // The length keeps a name from passing for the start of a document.
        let key = [name.len().to_string().as_str(), " ", name, document].concat();
        if let Some(known) = self.operations.get(key.as_str()) {
            return Ok(known);
        }
        let operation = Arc::new(Operation::prepare(&self.served, document, name)?);
        let weight = key.len() + operation.estimated_bytes();
        self.operations.insert(key, operation.clone(), weight);
        Ok(operation)
    }
}

impl fmt::Debug for Enforcer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Enforcer")
            .field("limits", &self.served.limits)
            .finish_non_exhaustive()
    }
}
