//! A request that the contract allows.

use std::fmt;
use std::sync::Arc;

use tagcut_schema::OperationKind;

use crate::introspection::Introspector;
use crate::json::{push_key, quoted};
use crate::operation::Operation;
use crate::print::{self, Purpose};
use crate::refusal::error_json;
use crate::screen::{self, BadResponse, Screened};
use crate::served::Served;

/// A valid operation with coerced variables. It has the request for the server, and screens what
/// comes back.
#[derive(Clone)]
pub struct Checked {
    pub(crate) served: Arc<Served>,
    pub(crate) operation: Arc<Operation>,
    /// The JSON of each declared variable, if it was given.
    pub(crate) values: Vec<Option<String>>,
}

impl Checked {
    /// Whether it is a query, a mutation or a subscription.
    pub fn kind(&self) -> OperationKind {
        self.operation.kind
    }

    /// The name of the operation.
    pub fn operation_name(&self) -> Option<&str> {
        self.operation.name.as_deref()
    }

    /// The whole response, if the operation selects introspection and no data. The server then
    /// need not hear of it.
    pub fn answer(&self) -> Option<String> {
        if !self.operation.plan.is_local {
            return None;
        }
        let mut json = String::from("{\"data\":");
        if Introspector::new(self)?.root(&mut json).is_err() {
            return Some(error_json(
                "the answer would be too large",
                "RESPONSE_TOO_LARGE",
            ));
        }
        Some(json + "}")
    }

    /// The document for the server. It is printed anew, and has only the chosen operation.
    pub fn document(&self) -> &str {
        &self.operation.forwarded
    }

    /// The variables for the server as a JSON object, unless there are none.
    pub fn variables(&self) -> Option<String> {
        let mut json = String::new();
        self.push_variables(&mut json, "");
        (!json.is_empty()).then_some(json)
    }

    /// The body of a POST to the server.
    pub fn to_json(&self) -> String {
        const ROOM_FOR_NAMES: usize = 128;
        let values: usize = self.values.iter().flatten().map(String::len).sum();
        let mut json =
            String::with_capacity(self.operation.forwarded_json.len() + values + ROOM_FOR_NAMES);
        json.extend(["{\"query\":", &self.operation.forwarded_json]);
        if let Some(name) = self.operation_name() {
            json.extend([",\"operationName\":", &quoted(name)]);
        }
        self.push_variables(&mut json, ",\"variables\":");
        json + "}"
    }

    /// Takes out of the server's response, or of one event of a subscription, all that the contract
    /// does not show.
    ///
    /// # Errors
    ///
    /// The body must be a GraphQL response in JSON. Nothing of any other may be passed on.
    pub fn screen(&self, body: &[u8]) -> Result<Screened, BadResponse> {
        screen::response(self, body)
    }

    /// The operation with its scalar values blanked, to keep as a record of what is used.
    pub fn blanked_document(&self) -> String {
        let uses = self.operation.plan.nodes.iter().flat_map(|node| &node.uses);
        let fields = uses.map(|it| (it.span.start(), it.definition)).collect();
        let purpose = Purpose::Recording(self.served.schema(), &fields);
        let syntax = self.operation.syntax();
        syntax
            .map(|it| print::operation(&it, purpose).text)
            .unwrap_or_default()
    }

    /// Writes nothing, not even `before`, if there are none to send.
    fn push_variables(&self, json: &mut String, before: &str) {
        let declared = self
            .operation
            .definition()
            .into_iter()
            .flat_map(|it| it.variables());
        let mut is_open = false;
        for ((variable, value), &is_sent) in declared
            .zip(&self.values)
            .zip(&self.operation.sends_variable)
        {
            let Some(value) = value.as_ref().filter(|_| is_sent) else {
                continue;
            };
            if !is_open {
                json.extend([before, "{"]);
                is_open = true;
            }
            push_key(json, variable.name().text());
            json.push_str(value);
        }
        if is_open {
            json.push('}');
        }
    }
}

/// It leaves out the variables, which may be secret.
impl fmt::Debug for Checked {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Checked");
        fields
            .field("kind", &self.kind())
            .field("name", &self.operation_name());
        fields.finish_non_exhaustive()
    }
}
