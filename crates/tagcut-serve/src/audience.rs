//! One contract, with all that is kept for it. Nothing here is shared with another contract.

use std::collections::HashMap;
use std::fmt::Write;
use std::sync::Arc;

use aws_lc_rs::digest::{SHA256, digest};
use tagcut::{Contract, Diagnostics, Source};
use tagcut_enforce::internal::Cache;
use tagcut_enforce::{Disclosure, Enforcer, Limits, Request};

use crate::metrics::Counters;

/// What all contracts of one load have in common.
#[derive(Clone)]
pub(crate) struct Terms {
    pub limits: Limits,
    pub disclosure: Disclosure,
    /// While observing, the whole schema, which tells a real operation from a broken one.
    pub whole: Option<Arc<Enforcer>>,
}

pub(crate) struct Audience {
    /// What the log and the metrics call it.
    pub label: Arc<str>,
    pub enforcer: Enforcer,
    pub whole: Option<Arc<Enforcer>>,
    pub counters: Arc<Counters>,
    /// The documents of its manifests, by their IDs.
    pub stored: HashMap<String, Source>,
    /// Automatic persisted queries, by their hashes. The server's store has other audiences' too.
    persisted: Cache<String, Arc<str>>,
}

/// Why a request that names a document cannot be given it.
pub(crate) enum NoDocument {
    UnknownHash,
    UnknownId,
    WrongHash,
}

impl Audience {
    pub(crate) fn new(
        label: &str,
        contract: &Contract,
        terms: &Terms,
        counters: Arc<Counters>,
    ) -> Result<Self, Diagnostics> {
        let enforcer = Enforcer::new(contract)?;
        Ok(Self {
            label: label.into(),
            enforcer: enforcer
                .limits(terms.limits.clone())
                .disclosure(terms.disclosure.clone()),
            whole: terms.whole.clone(),
            counters,
            stored: HashMap::new(),
            persisted: Cache::new(terms.limits.cache_bytes / 4),
        })
    }

    /// The request with the document that it names, if it has none of its own.
    pub(crate) fn with_document<'a>(
        &self,
        request: Request<'a>,
    ) -> Result<Request<'a>, NoDocument> {
        let stored = |id: &str| self.stored.get(id).map(|source| source.text().to_owned());
        let document = match (
            request.document(),
            request.persisted_hash(),
            request.document_id(),
        ) {
            (Some(text), Some(hash), _) if !sha256(text).eq_ignore_ascii_case(hash) => {
                return Err(NoDocument::WrongHash);
            }
            (Some(_), ..) | (None, None, None) => return Ok(request),
            (None, Some(hash), _) => {
                let persisted = || {
                    self.persisted
                        .get(&hash.to_ascii_lowercase())
                        .map(|it| it.to_string())
                };
                stored(hash)
                    .or_else(persisted)
                    .ok_or(NoDocument::UnknownHash)?
            }
            (None, None, Some(id)) => {
                let without_prefix = || stored(id.strip_prefix("sha256:")?);
                stored(id)
                    .or_else(without_prefix)
                    .ok_or(NoDocument::UnknownId)?
            }
        };
        Ok(request.with_document(document))
    }

    /// For a request as the client sent it, once its document has been found valid.
    pub(crate) fn persist(&self, request: &Request<'_>) {
        const BYTES_OF_AN_ENTRY: usize = 200;
        if let Some((hash, text)) = request.persisted_hash().zip(request.document()) {
            self.persisted.insert(
                hash.to_ascii_lowercase(),
                text.into(),
                text.len() + BYTES_OF_AN_ENTRY,
            );
        }
    }
}

pub(crate) fn sha256(text: &str) -> String {
    let mut hex = String::with_capacity(64);
    for byte in digest(&SHA256, text.as_bytes()).as_ref() {
        // Writing to a `String` cannot fail.
        let _ = write!(hex, "{byte:02x}");
    }
    hex
}
