//! Schemas that are read from running servers.

mod asking;
mod query;

use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tagcut::Source;

/// Waiting costs no processor, but each answer under way may be large.
const MOST_AT_ONCE: usize = 16;

/// A GraphQL server, and what it takes to be let in. It has no `Debug`, since that holds secrets.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Server {
    pub url: String,
    pub headers: Vec<(String, String)>,
}

/// SDL or an introspection result, or else why there is neither.
pub(crate) type Answer = Result<Arc<str>, String>;

/// What servers have answered, failures included. Clones share it, so that workspaces which are
/// given the same one ask each server once.
#[derive(Clone, Default)]
pub struct Answers(Arc<Mutex<HashMap<Server, Answer>>>);

impl Answers {
    /// Lets each server be asked again.
    pub fn clear(&self) {
        self.lock().clear();
    }

    pub(crate) fn get(&self, server: &Server) -> Option<Answer> {
        self.lock().get(server).cloned()
    }

    /// Asks those that have no answer yet, side by side. One failure spoils the whole schema, so
    /// none is asked after it.
    pub(crate) fn fetch(&self, servers: &[&Server]) {
        let mut unasked = Vec::new();
        for &server in servers {
            match self.get(server) {
                Some(Ok(_)) => {}
                Some(Err(_)) => return,
                None if unasked.contains(&server) => {}
                None => unasked.push(server),
            }
        }
        let next = AtomicUsize::new(0);
        let bytes = AtomicUsize::new(0);
        let has_failed = AtomicBool::new(false);
        let work = || {
            while !has_failed.load(Ordering::SeqCst)
                && let Some(&server) = unasked.get(next.fetch_add(1, Ordering::SeqCst))
            {
                let answer = asking::schema_of(server).and_then(|text| counted(text, &bytes));
                has_failed.fetch_or(answer.is_err(), Ordering::SeqCst);
                self.lock().insert(server.clone(), answer);
            }
        };
        std::thread::scope(|scope| {
            for _ in 1..unasked.len().min(MOST_AT_ONCE) {
                // If the system has no more threads, this one does the rest.
                let _ = std::thread::Builder::new().spawn_scoped(scope, work);
            }
            work();
        });
    }

    fn lock(&self) -> MutexGuard<'_, HashMap<Server, Answer>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn counted(text: String, total: &AtomicUsize) -> Answer {
    if total.fetch_add(text.len(), Ordering::SeqCst) + text.len() > Source::MAX_BYTES {
        let limit = Source::MAX_BYTES >> 20;
        return Err(format!("the answers together have more than {limit} MiB"));
    }
    Ok(text.into())
}

impl Server {
    /// What diagnostics call it.
    pub(crate) fn name(&self) -> String {
        without_secrets(&self.url)
    }
}

/// A URL without its password and its query, which may hold a key.
pub(crate) fn without_secrets(url: &str) -> String {
    let (scheme, rest) = url.split_once("://").unwrap_or(("", url));
    let rest = rest.split(['?', '#']).next().unwrap_or_default();
    let (authority, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
    let host = authority.rsplit('@').next().unwrap_or_default();
    format!("{scheme}://{host}{path}")
}
