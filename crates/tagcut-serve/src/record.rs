//! `--record`: the distinct operations of each contract, as manifests that `tagcut operations` reads.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use serde::{Deserialize, Serialize};
use tagcut_enforce::Checked;
use tagcut_project::internal::{
    Contents, Disk, Failure, FileSource, Outcome, Output, replace_files,
};

use crate::audience::sha256;
use crate::load::invalid;
use crate::lock;

const FORMAT: &str = "apollo-persisted-query-manifest";
const MOST_OPERATIONS: usize = 10_000;
const MOST_BYTES: usize = 32 << 20;

pub(crate) struct Recorder {
    path: PathBuf,
    /// The contract whose operations go to `path` itself, if the proxy started with just one.
    only_label: Option<String>,
    books: Mutex<BTreeMap<String, Book>>,
}

/// The operations of one contract. One audience's must never widen another's `show-used`.
#[derive(Default)]
struct Book {
    /// By their IDs.
    operations: BTreeMap<String, Operation>,
    bytes: usize,
    is_saved: bool,
    is_full: bool,
}

#[derive(Serialize, Deserialize)]
struct Manifest {
    format: String,
    version: u32,
    operations: Vec<Operation>,
}

#[derive(Clone, Serialize, Deserialize)]
struct Operation {
    id: String,
    name: Option<String>,
    #[serde(rename = "type")]
    kind: String,
    body: String,
}

impl Recorder {
    pub(crate) fn new(path: PathBuf, labels: &BTreeSet<&str>) -> Self {
        let only_label = labels
            .first()
            .filter(|_| labels.len() == 1)
            .map(|it| (*it).to_owned());
        Self {
            path,
            only_label,
            books: Mutex::default(),
        }
    }

    /// Reads what earlier runs have recorded. A file that cannot be read is never replaced.
    pub(crate) fn open(&self, labels: &BTreeSet<&str>) -> Outcome {
        for &label in labels {
            if !lock(&self.books).contains_key(label) {
                let book = Book::read(&self.path_of(label))?;
                lock(&self.books).insert(label.to_owned(), book);
            }
        }
        self.save()
    }

    /// Returns true the one time that the record turns out to be full.
    pub(crate) fn add(&self, label: &str, checked: &Checked) -> bool {
        let body = checked.blanked_document();
        let id = sha256(&body);
        let mut books = lock(&self.books);
        let Some(book) = books
            .get_mut(label)
            .filter(|it| !it.operations.contains_key(&id))
        else {
            return false;
        };
        if book.operations.len() >= MOST_OPERATIONS || book.bytes + body.len() > MOST_BYTES {
            return !std::mem::replace(&mut book.is_full, true);
        }
        let name = checked.operation_name().map(str::to_owned);
        book.insert(Operation {
            id,
            name,
            kind: checked.kind().to_string(),
            body,
        });
        book.is_saved = false;
        false
    }

    pub(crate) fn save(&self) -> Outcome {
        let mut unsaved = Vec::new();
        for (label, book) in lock(&self.books)
            .iter_mut()
            .filter(|(_, book)| !book.is_saved)
        {
            unsaved.push((label.clone(), book.operations.values().cloned().collect()));
            book.is_saved = true;
        }
        let mut outputs = Vec::new();
        for (label, operations) in unsaved {
            let manifest = Manifest {
                format: FORMAT.to_owned(),
                version: 1,
                operations,
            };
            let json = serde_json::to_string_pretty(&manifest).unwrap_or_default();
            outputs.push(Output::new(self.path_of(&label), json + "\n"));
        }
        let written = replace_files(Disk::here().folder(), &outputs, || ());
        if written.is_err() {
            for book in lock(&self.books).values_mut() {
                book.is_saved = false;
            }
        }
        written.map_err(Failure::from)
    }

    /// `seen.json` becomes `seen.public.json`.
    fn path_of(&self, label: &str) -> PathBuf {
        if self.only_label.as_deref() == Some(label) {
            return self.path.clone();
        }
        let name: String = form_urlencoded::byte_serialize(label.as_bytes()).collect();
        let extension = self
            .path
            .extension()
            .map_or("json".into(), |it| it.to_string_lossy());
        self.path.with_extension(format!("{name}.{extension}"))
    }
}

impl Book {
    fn read(path: &Path) -> Outcome<Self> {
        let disk = Disk::here();
        let mut book = Self::default();
        if !disk.is_file(path) {
            return Ok(book);
        }
        let manifest: Option<Manifest> = match disk.read(path, 4 * MOST_BYTES) {
            Ok(Contents::Bytes(bytes)) => serde_json::from_slice(&bytes).ok(),
            Ok(Contents::Text(source)) => serde_json::from_str(source.text()).ok(),
            _ => None,
        };
        let Some(manifest) = manifest.filter(|manifest| manifest.format == FORMAT) else {
            let file = format!("`{}` for the record", path.display());
            return Err(invalid(
                &file,
                "it exists, and cannot be read as an earlier record",
            ));
        };
        for operation in manifest.operations {
            book.insert(operation);
        }
        book.is_saved = true;
        Ok(book)
    }

    fn insert(&mut self, operation: Operation) {
        self.bytes += operation.body.len();
        self.operations.insert(operation.id.clone(), operation);
    }
}
