//! Turns the places of diagnostics and elements into an editor's files and ranges.

use std::collections::HashMap;
use std::path::PathBuf;

use serde_json::{Value, json};
use tagcut::{Location, Source};

use crate::desk::Desk;
use crate::lines::Lines;
use crate::protocol::Range;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    pub file: PathBuf,
    pub range: Range,
}

impl Place {
    pub(crate) fn start_of(file: PathBuf) -> Self {
        let range = Range::default();
        Self { file, range }
    }
}

/// It finds the lines of each source once.
pub(crate) struct Places<'a> {
    pub desk: &'a Desk,
    known: HashMap<Source, Option<(PathBuf, Lines)>>,
}

impl<'a> Places<'a> {
    pub(crate) fn new(desk: &'a Desk) -> Self {
        let known = HashMap::new();
        Self { desk, known }
    }

    /// `None` if it is in no file.
    pub(crate) fn of(&mut self, location: &Location) -> Option<Place> {
        let desk = self.desk;
        // SDL that was taken out of JSON has no places there.
        if let Some(name) = location.source().name().strip_suffix(" (as SDL)") {
            return desk.file_named(name).map(Place::start_of);
        }
        let entry = self.known.entry(location.source().clone());
        let known = entry.or_insert_with_key(|source| {
            let file = desk.file_named(source.name())?;
            let lines = lines_of(desk, &file, source.clone());
            Some((file, lines))
        });
        let (file, lines) = known.as_ref()?;
        Some(Place {
            file: file.clone(),
            range: lines.range(location.span()),
        })
    }

    pub(crate) fn to_json(&self, place: &Place) -> Value {
        json!({ "uri": self.desk.uri_of(&place.file), "range": place.range })
    }
}

pub(crate) fn lines_of(desk: &Desk, file: &std::path::Path, source: Source) -> Lines {
    match desk.buffer(file) {
        Some(_) => Lines::new(source),
        None => Lines::of_saved(source),
    }
}
