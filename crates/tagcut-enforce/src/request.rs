//! What a client has sent, before any of it is trusted.

use std::borrow::Cow;

use crate::json::{self, Reader};
use crate::refusal::Refusal;

const NOT_JSON: &str = "the request is not a JSON object";

/// A document, the name of one of its operations, and the values of its variables.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Request<'a> {
    document: Option<Cow<'a, str>>,
    pub(crate) operation_name: Option<Cow<'a, str>>,
    /// JSON, which is not checked yet.
    pub(crate) variables: Option<Cow<'a, str>>,
    document_id: Option<Cow<'a, str>>,
    persisted_hash: Option<Cow<'a, str>>,
    pub(crate) files: Vec<String>,
}

impl<'a> Request<'a> {
    /// A request for the only operation of a document, with no variables.
    pub fn new(document: impl Into<Cow<'a, str>>) -> Self {
        Self::default().with_document(document)
    }

    /// Reads the body of a POST.
    ///
    /// # Errors
    ///
    /// It must be a JSON object whose members have the right types, and are not repeated.
    pub fn from_json(body: &'a str) -> Result<Self, Refusal> {
        let members = json::members(body).ok_or_else(|| Refusal::malformed(NOT_JSON))?;
        let mut request = Self::default();
        for (name, value) in members {
            if value != "null" {
                request.set(&name, json::string(value), Cow::Borrowed(value))?;
            }
        }
        // Some clients must send a `query`, even for a stored document.
        if request.document_id.is_some() || request.persisted_hash.is_some() {
            request.document.take_if(|document| document.is_empty());
        }
        Ok(request)
    }

    /// Reads the decoded parameters of a GET's URL.
    ///
    /// # Errors
    ///
    /// `variables` and `extensions` must be JSON objects, and no parameter may be repeated.
    pub fn from_parameters(
        parameters: impl IntoIterator<Item = (Cow<'a, str>, Cow<'a, str>)>,
    ) -> Result<Self, Refusal> {
        let mut request = Self::default();
        for (name, value) in parameters {
            let is_json = matches!(&*name, "variables" | "extensions");
            let is_absent = value.is_empty() || (is_json && value == "null");
            if !is_absent {
                request.set(&name, Some(value.clone()), value)?;
            }
        }
        Ok(request)
    }

    /// Sets the document, as for a request that names a stored one.
    pub fn with_document(self, document: impl Into<Cow<'a, str>>) -> Self {
        Self {
            document: Some(document.into()),
            ..self
        }
    }

    /// Chooses one of the document's operations.
    pub fn with_operation_name(self, name: impl Into<Cow<'a, str>>) -> Self {
        Self {
            operation_name: Some(name.into()),
            ..self
        }
    }

    /// Sets the variables, as a JSON object.
    pub fn with_variables(self, json: impl Into<Cow<'a, str>>) -> Self {
        Self {
            variables: Some(json.into()),
            ..self
        }
    }

    /// Says that an uploaded file will take the place of a null, at a path such as
    /// `variables.photos.0`. Only a custom scalar can be a file.
    pub fn with_file_at(mut self, path: impl Into<String>) -> Self {
        self.files.push(path.into());
        self
    }

    /// The text of the document, unless the request only names a stored one.
    pub fn document(&self) -> Option<&str> {
        self.document.as_deref()
    }

    /// The name of a stored document: `documentId`, `doc_id` or `id`.
    pub fn document_id(&self) -> Option<&str> {
        self.document_id.as_deref()
    }

    /// The SHA-256 of an automatic persisted query.
    pub fn persisted_hash(&self) -> Option<&str> {
        self.persisted_hash.as_deref()
    }

    /// The same request, borrowing nothing.
    pub fn into_owned(self) -> Request<'static> {
        let own = |text: Option<Cow<'a, str>>| text.map(|it| Cow::Owned(it.into_owned()));
        Request {
            document: own(self.document),
            operation_name: own(self.operation_name),
            variables: own(self.variables),
            document_id: own(self.document_id),
            persisted_hash: own(self.persisted_hash),
            files: self.files,
        }
    }

    /// `string` is the member's value if that is a string, and `json` is its value as JSON.
    fn set(
        &mut self,
        name: &str,
        string: Option<Cow<'a, str>>,
        json: Cow<'a, str>,
    ) -> Result<(), Refusal> {
        let wrong_type = |kind| Refusal::malformed(&format!("`{name}` must be {kind}"));
        let (slot, value) = match name {
            "query" => (
                &mut self.document,
                string.ok_or_else(|| wrong_type("a string"))?,
            ),
            "operationName" => (
                &mut self.operation_name,
                string.ok_or_else(|| wrong_type("a string"))?,
            ),
            "variables" if Reader::new(&json).peek() == b'{' => (&mut self.variables, json),
            "variables" => return Err(wrong_type("an object")),
            "extensions" => {
                let members = json::members(&json).ok_or_else(|| wrong_type("an object"))?;
                let Some(hash) = persisted_hash(&members) else {
                    return Ok(());
                };
                (&mut self.persisted_hash, Cow::Owned(hash))
            }
            // Relay sends the name of an operation as `id`, beside one of the others.
            "id" => {
                self.document_id = self.document_id.take().or(string);
                return Ok(());
            }
            "documentId" | "doc_id" => {
                self.document_id = string;
                return Ok(());
            }
            _ => return Ok(()),
        };
        if slot.replace(value).is_some() {
            return Err(Refusal::malformed(&format!("`{name}` is given twice")));
        }
        Ok(())
    }
}

fn persisted_hash(extensions: &[(Cow<'_, str>, &str)]) -> Option<String> {
    let (_, persisted) = extensions
        .iter()
        .find(|(name, _)| name == "persistedQuery")?;
    let members = json::members(persisted)?;
    let (_, hash) = members.iter().find(|(name, _)| name == "sha256Hash")?;
    Some(json::string(hash)?.into_owned())
}
