//! Reads the files of clients, and those that they import.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tagcut::internal::imports;
use tagcut::{Diagnostic, Source};
use tagcut_embedded::internal::{
    Imported, Module, Program, holds_an_operation, may_hold_resolvers, read_modules,
};
use tagcut_embedded::{CODE_EXTENSIONS, Embedded, codes, from_manifest, may_hold_graphql};

use super::modules::Modules;
use super::search::{Found, GRAPHQL_EXTENSIONS, has_extension};
use super::{Inputs, Reading, decode};
use crate::failure::Fallible;
use crate::files::Contents;

/// The files of one set of operations.
pub(super) struct ClientFiles<'i> {
    pub inputs: &'i mut Inputs,
    own_tags: &'i [String],
    modules: Modules,
    reading: Reading,
    /// The named ones first.
    pub files: Vec<ClientFile>,
    /// Positions among the files, by their identities and by their names.
    by_identity: HashMap<PathBuf, usize>,
    by_name: HashMap<String, usize>,
    resolved: HashMap<(usize, String), Option<usize>>,
    /// The first failure to read what code imports.
    failure: Option<Box<Diagnostic>>,
}

pub(super) struct ClientFile {
    found: Found,
    pub identity: PathBuf,
    pub name: String,
    /// Whether the user named it, and not only an import.
    pub is_named: bool,
    pub content: Content,
}

pub(super) enum Content {
    Graphql {
        source: Source,
        /// Positions among the files.
        imported: Vec<usize>,
        has_lost_import: bool,
    },
    Code(Source),
    /// Code that marks no document, though it has the text of an operation.
    Generated(Source),
    Manifest(Vec<Embedded>),
    /// With the warning that says so.
    Skipped(Diagnostic),
    /// Nothing in it is a document, so it is read only if something imports a constant from it.
    Nothing,
}

impl<'i> ClientFiles<'i> {
    /// `spelled_out` are the paths that were given, rather than found in a folder or by a glob.
    pub(super) fn read(
        inputs: &'i mut Inputs,
        named: Vec<Found>,
        spelled_out: &[PathBuf],
        own_tags: &'i [String],
    ) -> Fallible<Self> {
        let mut files = Self {
            modules: Modules::new(&inputs.files, named.iter()),
            inputs,
            own_tags,
            reading: Reading::default(),
            files: Vec::new(),
            by_identity: HashMap::new(),
            by_name: HashMap::new(),
            resolved: HashMap::new(),
            failure: None,
        };
        for found in named {
            files.add(found, true);
        }
        files.read_from(0, spelled_out)?;
        Ok(files)
    }

    /// Parses the code that has been read, all at once so that the work is spread over threads.
    pub(super) fn parse_code(&mut self) -> Vec<Arc<Module>> {
        let mut sources = Vec::new();
        for file in &self.files {
            if let Content::Code(source) = &file.content {
                sources.push(source.clone());
            }
        }
        let parsed = &mut self.inputs.clients.modules;
        let unseen: Vec<_> = sources
            .iter()
            .filter(|it| !parsed.contains_key(it))
            .cloned()
            .collect();
        let modules = read_modules(&unseen).into_iter().map(Arc::new);
        parsed.extend(unseen.into_iter().zip(modules));
        sources
            .iter()
            .map(|source| parsed[source].clone())
            .collect()
    }

    pub(super) fn position_of(&self, name: &str) -> Option<usize> {
        self.by_name.get(name).copied()
    }

    pub(super) fn check(&mut self) -> Fallible {
        self.failure.take().map_or(Ok(()), Err)
    }

    /// The names of the files that a file of code imports, and of those that these export again.
    /// Packages are passed over.
    pub(super) fn neighbours(&mut self, position: usize) -> Vec<String> {
        let mut found = vec![position];
        let mut seen = HashSet::from([position]);
        let mut next = 0;
        while let Some(&from) = found.get(next) {
            let module = self.module_at(from);
            let imports = module
                .iter()
                .filter(|_| next == 0)
                .flat_map(|it| it.imports());
            for specifier in imports.chain(module.iter().flat_map(|it| it.reexports())) {
                let identity = self.modules.resolve(&self.files[from].identity, specifier);
                let named = identity.and_then(|it| self.by_identity.get(&it).copied());
                found.extend(named.filter(|&it| seen.insert(it)));
            }
            next += 1;
        }
        found
            .iter()
            .map(|&it| self.files[it].name.clone())
            .collect()
    }

    fn add(&mut self, found: Found, is_named: bool) -> usize {
        let identity = found.identity_in(&*self.inputs.files);
        if let Some(&known) = self.by_identity.get(&identity) {
            return known;
        }
        let position = self.files.len();
        let name = self.inputs.files.name_of(&found.path);
        self.by_identity.insert(identity.clone(), position);
        self.by_name.insert(name.clone(), position);
        self.files.push(ClientFile {
            found,
            identity,
            name,
            is_named,
            content: Content::Nothing,
        });
        position
    }

    /// Reads the files from a position on, which those that they import then join.
    fn read_from(&mut self, mut position: usize, spelled_out: &[PathBuf]) -> Fallible {
        while let Some(file) = self.files.get(position) {
            let found = file.found.clone();
            self.files[position].content = if has_extension(&found.path, &CODE_EXTENSIONS) {
                self.read_code(&found)?
            } else if has_extension(&found.path, &["json"]) {
                let source = self.inputs.read(&found, &mut self.reading)?;
                read_manifest(&source, spelled_out.contains(&found.path))?
            } else {
                self.read_graphql(position)?
            };
            position += 1;
        }
        Ok(())
    }

    fn read_code(&mut self, file: &Found) -> Fallible<Content> {
        let identity = file.identity_in(&*self.inputs.files);
        if !self.inputs.clients.code.contains_key(&identity) {
            let contents = self.inputs.contents(file, self.reading.room())?;
            let mut source = None;
            let bytes = bytes_of(&contents);
            if bytes.is_none_or(|it| self.may_mark_documents(it) || holds_an_operation(it)) {
                source = Some(decode::source(
                    self.inputs.files.name_of(&file.path),
                    contents,
                )?);
            }
            self.inputs.clients.code.insert(identity.clone(), source);
        }
        let Some(Some(source)) = self.inputs.clients.code.get(&identity).cloned() else {
            return Ok(Content::Nothing);
        };
        self.know_as(&source, &identity);
        // Relay writes a large file for each query, which is not worth parsing.
        if is_generated(&source) && !self.may_mark_documents(source.text().as_bytes()) {
            return Ok(Content::Generated(source));
        }
        self.reading.take(source.text().len(), source.name())?;
        Ok(Content::Code(source))
    }

    /// Another set of operations may have read the file first, by another path.
    fn know_as(&mut self, source: &Source, identity: &Path) {
        if let Some(&position) = self.by_identity.get(identity) {
            self.by_name.insert(source.name().to_owned(), position);
            source.name().clone_into(&mut self.files[position].name);
        }
    }

    fn may_mark_documents(&self, code: &[u8]) -> bool {
        let has = |word: &str| memchr::memmem::find(code, word.as_bytes()).is_some();
        // Relay's macro is a default export, so the code need not name GraphQL at all.
        may_hold_graphql(code)
            || may_hold_resolvers(code)
            || has("relay/macro")
            || self.own_tags.iter().any(|tag| has(tag))
    }

    fn read_graphql(&mut self, position: usize) -> Fallible<Content> {
        let found = self.files[position].found.clone();
        let source = self.inputs.read(&found, &mut self.reading)?;
        if tagcut::internal::is_json(&source) {
            return read_manifest(&source, true);
        }
        let mut imported = Vec::new();
        let mut has_lost_import = false;
        for import in imports(&source) {
            if let Some(search) = self.inputs.find_import(&found.path, &import)? {
                for file in &search.found {
                    imported.push(self.add(file.clone(), false));
                }
            } else if import.is_certain {
                let file = self.resolve(position, &import.path);
                has_lost_import |= file.is_none();
                imported.extend(file);
            }
        }
        Ok(Content::Graphql {
            source,
            imported,
            has_lost_import,
        })
    }

    /// The file that an import means, if it is GraphQL or code. A new one is not read yet.
    fn resolve(&mut self, from: usize, specifier: &str) -> Option<usize> {
        let key = (from, specifier.to_owned());
        if let Some(&known) = self.resolved.get(&key) {
            return known;
        }
        let is_readable = |path: &PathBuf| {
            has_extension(path, &CODE_EXTENSIONS) || has_extension(path, &GRAPHQL_EXTENSIONS)
        };
        let identity = self
            .modules
            .resolve(&self.files[from].identity, specifier)
            .filter(is_readable);
        let mut position = None;
        if let Some(identity) = identity {
            position = Some(self.add(Found::named(self.inputs.relative(&identity)), false));
        }
        self.resolved.insert(key, position);
        position
    }

    /// Parses a file of code, even if it marks no document.
    fn module_at(&mut self, position: usize) -> Option<Arc<Module>> {
        let file = &self.files[position];
        if !has_extension(&file.identity, &CODE_EXTENSIONS) {
            return None;
        }
        let source = match &file.content {
            Content::Code(source) | Content::Generated(source) => source.clone(),
            _ => {
                let source = self.inputs.glance_at(&file.found.path)?;
                self.files[position].content = Content::Code(source.clone());
                source
            }
        };
        let modules = &mut self.inputs.clients.modules;
        if !modules.contains_key(&source) {
            let module = read_modules(std::slice::from_ref(&source)).pop()?;
            modules.insert(source.clone(), Arc::new(module));
        }
        modules.get(&source).cloned()
    }
}

impl Program for ClientFiles<'_> {
    fn import(&mut self, from: &Module, specifier: &str) -> Option<Imported> {
        let first_new = self.files.len();
        let position = self.resolve(self.position_of(from.file().name())?, specifier)?;
        if let Err(fault) = self.read_from(first_new, &[]) {
            self.failure.get_or_insert(fault);
        }
        match &self.files[position].content {
            Content::Graphql { source, .. } => Some(Imported::Graphql(source.name().to_owned())),
            _ => self.module_at(position).map(Imported::Module),
        }
    }
}

/// `None` if the bytes cannot be searched as they are, since they are too many or in UTF-16.
fn bytes_of(contents: &Contents) -> Option<&[u8]> {
    match contents {
        Contents::Bytes(bytes) => {
            let is_utf_16 = bytes
                .iter()
                .take(4)
                .any(|byte| matches!(byte, 0 | 0xFE | 0xFF));
            (!is_utf_16).then_some(bytes)
        }
        Contents::Text(source) => Some(source.text().as_bytes()),
        Contents::TooLarge => None,
    }
}

/// Other JSON is an error only if it was named itself, and is no schema.
fn read_manifest(source: &Source, is_named_itself: bool) -> Fallible<Content> {
    match from_manifest(source) {
        Ok(entries) => Ok(Content::Manifest(entries)),
        Err(fault) if is_named_itself && !source.text().contains("\"__schema\"") => Err(fault),
        Err(fault) if holds_an_operation(source.text().as_bytes()) => {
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

pub(super) fn is_generated(source: &Source) -> bool {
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
