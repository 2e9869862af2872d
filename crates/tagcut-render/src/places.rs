//! Where GitHub can show a finding: in a file of the revision that it has checked out.

use std::fmt;
use std::sync::Arc;

use tagcut_diagnostics::{Diagnostic, Label, Location};

/// Turns the names of sources into paths from the root of a repository.
#[derive(Clone, Default)]
pub struct Places {
    /// `None` for a source that is no file there. Without a function, names are paths.
    path_of: Option<Arc<PathOf>>,
    /// The path for a finding that has no place in any such file.
    fallback: Option<String>,
}

type PathOf = dyn Fn(&str) -> Option<String> + Send + Sync;

/// A file, and perhaps a part of it.
pub(crate) struct Place<'d> {
    pub path: String,
    pub location: Option<&'d Location>,
}

impl Places {
    /// `fallback` is the name of a source too.
    pub fn new(
        path_of: impl Fn(&str) -> Option<String> + Send + Sync + 'static,
        fallback: Option<&str>,
    ) -> Self {
        Self {
            fallback: fallback.map(|name| path_of(name).unwrap_or_else(|| name.to_owned())),
            path_of: Some(Arc::new(path_of)),
        }
    }

    pub(crate) fn of<'d>(&self, location: &'d Location) -> Option<Place<'d>> {
        let name = location.source().name();
        // The lines of SDL that was made from JSON are not those of the file.
        let (name, location) = match name.strip_suffix(" (as SDL)") {
            Some(json) => (json, None),
            None => (name, Some(location)),
        };
        let path = match &self.path_of {
            Some(path_of) => path_of(name)?,
            None => name.to_owned(),
        };
        Some(Place { path, location })
    }

    /// The first of a diagnostic's places that GitHub can show, or else the fallback.
    pub(crate) fn main<'d>(&self, diagnostic: &'d Diagnostic) -> Option<Place<'d>> {
        let labels = diagnostic.primary().into_iter().chain(diagnostic.related());
        let anchor = diagnostic.anchor().into_iter();
        for location in anchor.chain(labels.map(Label::location)) {
            if let Some(place) = self.of(location) {
                return Some(place);
            }
        }
        Some(Place {
            path: self.fallback.clone()?,
            location: None,
        })
    }
}

impl fmt::Debug for Places {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Places")
            .field("fallback", &self.fallback)
            .finish_non_exhaustive()
    }
}
