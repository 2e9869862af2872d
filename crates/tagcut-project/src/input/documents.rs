//! Reads the operations of clients: files of GraphQL, code and manifests.

mod reuse;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tagcut::internal::imports;
use tagcut::operations::Operations;
use tagcut::operations::internal::{ClientDocument, Habitat, from_documents};
use tagcut::{Diagnostic, Source};
use tagcut_embedded::{Embedded, Extraction, codes, from_code, from_manifest, may_hold_graphql};

use super::search::{Found, Search, Wanted, has_extension};
use super::{Inputs, Reading, decode};
use crate::failure::Fallible;
use crate::files::{Contents, without_dot};

/// The operations that some arguments name.
pub struct Documents {
    pub operations: Operations,
    /// How many files have some.
    pub file_count: usize,
    /// What could not be read of them.
    pub warnings: Vec<Diagnostic>,
    /// The entries of manifests, which clients may ask for by their IDs.
    pub stored: HashMap<String, Source>,
}

/// Contracts often share their clients, in whole or in part.
#[derive(Default)]
pub(super) struct Cache {
    documents: HashMap<Vec<PathBuf>, Arc<Documents>>,
    /// `None` for code that cannot hold GraphQL.
    code: HashMap<PathBuf, Option<Source>>,
    extractions: HashMap<Source, Extraction>,
}

/// A file that has been read.
struct ClientFile {
    file: Found,
    content: Content,
}

enum Content {
    Graphql {
        source: Source,
        habitat: Habitat,
        imported: Vec<Arc<Search>>,
    },
    Code(Source),
    Manifest(Vec<Embedded>),
    /// With the warning that says so.
    Skipped(Diagnostic),
    Nothing,
}

impl Inputs {
    /// Reads files, folders and globs, each file once, and then the files that they import.
    pub(crate) fn read_operations(
        &mut self,
        folder: &Path,
        patterns: &[PathBuf],
    ) -> Fallible<Arc<Documents>> {
        let named: Vec<_> = patterns
            .iter()
            .map(|pattern| folder.join(pattern))
            .collect();
        if let Some(known) = self.clients.documents.get(&named) {
            return Ok(known.clone());
        }
        let mut queue = self.find_all(folder, patterns, Wanted::Operations)?;
        let mut reading = Reading::default();
        let named_count = queue.len();
        let mut files = Vec::new();
        while let Some(file) = queue.next() {
            let content = if has_extension(&file.path, &tagcut_embedded::CODE_EXTENSIONS) {
                self.read_code(&file, &mut reading)?
            } else if has_extension(&file.path, &["json"]) {
                read_manifest(&self.read(&file, &mut reading)?, named.contains(&file.path))?
            } else if files.len() < named_count {
                self.read_graphql(&file, Habitat::File, &mut reading)?
            } else {
                self.read_graphql(&file, Habitat::Imported, &mut reading)?
            };
            if let Content::Graphql { imported, .. } = &content {
                for search in imported {
                    queue.push_search(&*self.files, search);
                }
            }
            files.push(ClientFile { file, content });
        }
        self.extract_code(&files);
        let documents = Arc::new(self.parse_all(files));
        self.clients.documents.insert(named, documents.clone());
        Ok(documents)
    }

    fn read_code(&mut self, file: &Found, reading: &mut Reading) -> Fallible<Content> {
        let key = without_dot(&file.path);
        if !self.clients.code.contains_key(key) {
            let contents = self.contents(file, reading.room())?;
            let mut source = None;
            if may_hold_documents(&contents) {
                source = Some(decode::source(self.files.name_of(&file.path), contents)?);
            }
            self.clients.code.insert(key.to_owned(), source);
        }
        let Some(Some(source)) = self.clients.code.get(key) else {
            return Ok(Content::Nothing);
        };
        reading.take(source.text().len(), source.name())?;
        Ok(Content::Code(source.clone()))
    }

    fn read_graphql(
        &mut self,
        file: &Found,
        habitat: Habitat,
        reading: &mut Reading,
    ) -> Fallible<Content> {
        let source = self.read(file, reading)?;
        if tagcut::internal::is_json(&source) {
            return read_manifest(&source, true);
        }
        let mut imported = Vec::new();
        for import in imports(&source) {
            imported.extend(self.find_import(&file.path, &import)?);
        }
        Ok(Content::Graphql {
            source,
            habitat,
            imported,
        })
    }

    /// All at once, so that the work is spread over threads.
    fn extract_code(&mut self, files: &[ClientFile]) {
        let mut unseen = Vec::new();
        for file in files {
            if let Content::Code(source) = &file.content
                && !self.clients.extractions.contains_key(source)
            {
                unseen.push(source.clone());
            }
        }
        let extractions = from_code(&unseen);
        self.clients
            .extractions
            .extend(unseen.into_iter().zip(extractions));
    }

    fn parse_all(&self, files: Vec<ClientFile>) -> Documents {
        // An import may reach a file by another name than the one that it was read under.
        let identity = |file: &Found| {
            file.identity
                .clone()
                .unwrap_or_else(|| self.files.identity(&file.path))
        };
        let mut names = HashMap::new();
        for ClientFile { file, content } in &files {
            if let Content::Graphql { source, .. } = content {
                names.insert(identity(file), source.name().to_owned());
            }
        }

        let mut documents = Vec::new();
        let mut warnings = Vec::new();
        let mut file_count = 0;
        let mut stored = HashMap::new();
        for file in files {
            let count_before = documents.len();
            match file.content {
                Content::Graphql {
                    source,
                    habitat,
                    imported,
                } => {
                    let imported = imported.iter().flat_map(|search| &search.found);
                    let imported = imported.filter_map(|file| names.get(&identity(file)).cloned());
                    let document = ClientDocument::file(source, habitat, imported.collect());
                    if !document.is_schema() {
                        documents.push(document);
                    }
                }
                Content::Code(source) => self.parse_code(&source, &mut documents, &mut warnings),
                Content::Manifest(entries) => {
                    for entry in &entries {
                        let id = entry.id().unwrap_or_default().to_owned();
                        stored.insert(id.clone(), entry.source().clone());
                        documents.push(parse(entry, Habitat::Manifest(id)));
                    }
                }
                Content::Skipped(warning) => warnings.push(warning),
                Content::Nothing => {}
            }
            if documents.len() > count_before {
                file_count += 1;
            }
        }
        Documents {
            operations: from_documents(documents),
            file_count,
            warnings,
            stored,
        }
    }

    fn parse_code(
        &self,
        source: &Source,
        documents: &mut Vec<ClientDocument>,
        warnings: &mut Vec<Diagnostic>,
    ) {
        let Some(extraction) = self.clients.extractions.get(source) else {
            return;
        };
        warnings.extend_from_slice(extraction.warnings());
        let is_generated = is_generated(source);
        for embedded in extraction.documents() {
            let document = parse(embedded, Habitat::Code);
            if !document.is_schema() {
                warnings.extend(unchecked_interpolation(embedded));
                documents.push(document.generated(is_generated));
            }
        }
    }
}

fn may_hold_documents(contents: &Contents) -> bool {
    match contents {
        Contents::Bytes(bytes) => {
            let is_utf_16 = bytes
                .iter()
                .take(4)
                .any(|byte| matches!(byte, 0 | 0xFE | 0xFF));
            is_utf_16 || may_hold_graphql(bytes)
        }
        Contents::Text(source) => may_hold_graphql(source.text().as_bytes()),
        Contents::TooLarge => true,
    }
}

fn parse(embedded: &Embedded, habitat: Habitat) -> ClientDocument {
    ClientDocument::embedded(
        embedded.source().clone(),
        habitat,
        embedded.location().clone(),
        embedded.holes().to_vec(),
    )
}

/// Other JSON is an error only if it was named itself, and is no schema.
fn read_manifest(source: &Source, is_named_itself: bool) -> Fallible<Content> {
    match from_manifest(source) {
        Ok(entries) => Ok(Content::Manifest(entries)),
        Err(fault) if is_named_itself && !source.text().contains("\"__schema\"") => Err(fault),
        Err(fault) if has_an_operation(source.text()) => {
            let mut warning = Diagnostic::new(
                &codes::UNPARSED_CODE,
                format!("{}, so it is not checked", fault.message()),
            );
            for help in fault.help() {
                warning = warning.with_help(help);
            }
            Ok(Content::Skipped(warning))
        }
        Err(_) => Ok(Content::Nothing),
    }
}

fn has_an_operation(json: &str) -> bool {
    let strings = ["\"query ", "\"mutation ", "\"subscription "]
        .iter()
        .flat_map(|start| json.split(start).skip(1));
    strings
        .filter_map(|rest| rest.split('"').next())
        .any(|string| string.contains('{'))
}

fn unchecked_interpolation(embedded: &Embedded) -> Option<Diagnostic> {
    let (first, others) = embedded.holes().split_first()?;
    let mut diagnostic = Diagnostic::new(
        &codes::UNCHECKED_INTERPOLATION,
        "what is interpolated here is not checked",
    )
    .at(first.clone(), "")
    .with_help("use a fragment or a variable, so that the whole operation is known")
    .in_series(first);
    for other in others.iter().take(4) {
        diagnostic = diagnostic.with_related(other.clone(), "nor is this");
    }
    Some(diagnostic)
}

fn is_generated(source: &Source) -> bool {
    let name = source.name().to_lowercase();
    let start = source.text()[..source.text().floor_char_boundary(500)].to_lowercase();
    let is_in_a_build = name
        .split(['/', '\\'])
        .any(|part| matches!(part, "dist" | "build" | "out"));
    is_in_a_build
        || name.contains("generated")
        || ["generated", "do not edit"]
            .iter()
            .any(|sign| start.contains(sign))
}
