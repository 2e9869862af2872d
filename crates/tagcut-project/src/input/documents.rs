//! Reads the operations of clients: files of GraphQL, code and manifests.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use tagcut::internal::imports;
use tagcut::operations::Operations;
use tagcut::operations::internal::{ClientDocument, Habitat, from_documents};
use tagcut::{Diagnostic, Source};
use tagcut_embedded::{Embedded, codes, from_code, from_manifest, may_hold_graphql};

use super::find::{Wanted, has_extension};
use super::{Inputs, Reading, decode};
use crate::fault::Fallible;

/// The operations that some arguments name.
pub struct Documents {
    pub operations: Operations,
    /// How many files have some.
    pub file_count: usize,
    /// What could not be read of them.
    pub warnings: Vec<Diagnostic>,
}

/// A file that has been read.
enum Found {
    Graphql(Source, Habitat, Vec<PathBuf>),
    Code(Source),
    Manifest(Vec<Embedded>),
    /// With the warning that says so.
    Skipped(Diagnostic),
    Nothing,
}

impl Inputs {
    /// Reads files, folders and globs, each file once, and then the files that they import.
    pub fn read_operations(&mut self, folder: &Path, patterns: &[PathBuf]) -> Fallible<Documents> {
        let (mut queue, mut reading) = (
            self.find_all(folder, patterns, Wanted::Operations)?,
            Reading::default(),
        );
        let (named_count, mut files) = (queue.paths.len(), Vec::new());
        while let Some(path) = queue.paths.get(files.len()).cloned() {
            let habitat = if files.len() < named_count {
                Habitat::File
            } else {
                Habitat::Imported
            };
            let is_named_itself = || patterns.iter().any(|pattern| folder.join(pattern) == path);
            let found = match &path {
                _ if has_extension(&path, &tagcut_embedded::CODE_EXTENSIONS) => {
                    self.read_code(&path, &mut reading)?
                }
                _ if has_extension(&path, &["json"]) => {
                    read_manifest(&self.read(&path, &mut reading)?, is_named_itself())?
                }
                _ => self.read_graphql(&path, habitat, &mut reading)?,
            };
            if let Found::Graphql(_, _, imported) = &found {
                imported
                    .iter()
                    .for_each(|file| queue.push(&self.tree, file.clone()));
            }
            files.push(found);
        }
        Ok(self.parse_all(&queue.paths, files))
    }

    fn read_code(&mut self, path: &Path, reading: &mut Reading) -> Fallible<Found> {
        let (name, bytes) = self.read_bytes(path, reading.room())?;
        let is_utf_16 = bytes
            .iter()
            .take(4)
            .any(|byte| matches!(byte, 0 | 0xFE | 0xFF));
        if !is_utf_16 && !may_hold_graphql(&bytes) {
            return Ok(Found::Nothing);
        }
        reading.take(bytes.len(), &name)?;
        decode::source(name, bytes).map(Found::Code)
    }

    fn read_graphql(
        &mut self,
        path: &Path,
        habitat: Habitat,
        reading: &mut Reading,
    ) -> Fallible<Found> {
        let source = self.read(path, reading)?;
        if tagcut::internal::is_json(&source) {
            return read_manifest(&source, true);
        }
        let mut imported = Vec::new();
        for import in imports(&source) {
            imported.extend(self.find_import(path, &import)?);
        }
        Ok(Found::Graphql(source, habitat, imported))
    }

    fn parse_all(&self, paths: &[PathBuf], files: Vec<Found>) -> Documents {
        let code: Vec<_> = files
            .iter()
            .filter_map(|file| {
                if let Found::Code(source) = file {
                    Some(source.clone())
                } else {
                    None
                }
            })
            .collect();
        let mut extractions = from_code(&code).into_iter();
        let has_imports = files
            .iter()
            .any(|file| matches!(file, Found::Graphql(_, _, imported) if !imported.is_empty()));
        let names: HashMap<_, _> = paths
            .iter()
            .filter(|_| has_imports)
            .map(|path| (self.tree.identity(path), self.tree.name_of(path)))
            .collect();

        let (mut documents, mut warnings, mut file_count) = (Vec::new(), Vec::new(), 0);
        for file in files {
            let first = documents.len();
            match file {
                Found::Graphql(source, habitat, imported) => {
                    let imported = imported
                        .iter()
                        .filter_map(|path| names.get(&self.tree.identity(path)).cloned());
                    documents.extend(
                        Some(ClientDocument::file(source, habitat, imported.collect()))
                            .filter(|it| !it.is_schema()),
                    );
                }
                Found::Code(source) => {
                    let (extraction, is_generated) = (
                        extractions.next().unwrap_or_default(),
                        is_generated(&source),
                    );
                    warnings.extend_from_slice(extraction.warnings());
                    for embedded in extraction.documents() {
                        let Some(document) =
                            Some(parse(embedded, Habitat::Code)).filter(|it| !it.is_schema())
                        else {
                            continue;
                        };
                        warnings.extend(unchecked_interpolation(embedded));
                        documents.push(document.generated(is_generated));
                    }
                }
                Found::Manifest(entries) => {
                    documents.extend(entries.iter().map(|it| {
                        parse(
                            it,
                            Habitat::Manifest(it.id().unwrap_or_default().to_owned()),
                        )
                    }));
                }
                Found::Skipped(warning) => warnings.push(warning),
                Found::Nothing => {}
            }
            file_count += usize::from(documents.len() > first);
        }
        Documents {
            operations: from_documents(documents),
            file_count,
            warnings,
        }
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
fn read_manifest(source: &Source, is_named_itself: bool) -> Fallible<Found> {
    match from_manifest(source) {
        Ok(entries) => Ok(Found::Manifest(entries)),
        Err(fault) if is_named_itself && !source.text().contains("\"__schema\"") => Err(fault),
        Err(fault) if has_an_operation(source.text()) => {
            let warning = Diagnostic::new(
                &codes::UNPARSED_CODE,
                format!("{}, so it is not checked", fault.message()),
            );
            Ok(Found::Skipped(
                fault.help().fold(warning, Diagnostic::with_help),
            ))
        }
        Err(_) => Ok(Found::Nothing),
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
    let diagnostic = Diagnostic::new(
        &codes::UNCHECKED_INTERPOLATION,
        "what is interpolated here is not checked",
    )
    .at(first.clone(), "")
    .with_help("use a fragment or a variable, so that the whole operation is known")
    .in_series(first);
    Some(others.iter().take(4).fold(diagnostic, |it, other| {
        it.with_related(other.clone(), "nor is this")
    }))
}

fn is_generated(source: &Source) -> bool {
    let (name, start) = (
        source.name().to_lowercase(),
        source.text()[..source.text().floor_char_boundary(500)].to_lowercase(),
    );
    let is_in_a_build = name
        .split(['/', '\\'])
        .any(|part| matches!(part, "dist" | "build" | "out"));
    is_in_a_build
        || name.contains("generated")
        || ["generated", "do not edit"]
            .iter()
            .any(|sign| start.contains(sign))
}
