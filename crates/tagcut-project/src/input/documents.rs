//! The operations of clients, from files of GraphQL, code and manifests.

mod reuse;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tagcut::operations::Operations;
use tagcut::operations::internal::{
    ClientDocument, Habitat, Import, from_documents, shared_fragment_names,
};
use tagcut::syntax::Document;
use tagcut::syntax::ast::Definition;
use tagcut::{Diagnostic, Source};
use tagcut_embedded::internal::{Linked, Module, link, may_hold_resolvers, resolvers_as_sdl};
use tagcut_embedded::{Embedded, codes};

use super::client_files::{ClientFiles, Content, is_generated};
use super::compilers::Compilers;
use super::search::Wanted;
use super::{Inputs, unchecked};
use crate::failure::Fallible;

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

/// What the config says about all clients.
pub(crate) struct ClientSettings<'c> {
    /// What marks a document, beside `gql` and `graphql`.
    pub tags: &'c [String],
    /// Where contracts are written. A client may be compiled against one.
    pub outputs: Vec<PathBuf>,
}

/// Contracts often share their clients, in whole or in part.
#[derive(Default)]
pub(super) struct Cache {
    documents: HashMap<Vec<PathBuf>, Arc<Documents>>,
    /// By identity. `None` for code that cannot hold GraphQL.
    pub code: HashMap<PathBuf, Option<Source>>,
    pub modules: HashMap<Source, Arc<Module>>,
}

/// A document whose client is not known yet.
struct Parsed {
    document: ClientDocument,
    /// The position of its file.
    file: usize,
    origin: Origin,
}

enum Origin {
    File,
    Code(Linked),
    Manifest,
}

/// Turns files into documents.
struct Gathering<'i> {
    files: ClientFiles<'i>,
    parsed: Vec<Parsed>,
    compilers: Compilers,
    /// The files that have `@typePolicy`.
    policies: Vec<(PathBuf, Source)>,
    warnings: Vec<Diagnostic>,
    stored: HashMap<String, Source>,
}

impl Inputs {
    /// Reads files, folders and globs, each file once, and then the files that they import.
    pub(crate) fn read_operations(
        &mut self,
        folder: &Path,
        patterns: &[PathBuf],
        settings: &ClientSettings<'_>,
    ) -> Fallible<Arc<Documents>> {
        let named: Vec<_> = patterns.iter().map(|it| folder.join(it)).collect();
        if let Some(known) = self.clients.documents.get(&named) {
            return Ok(known.clone());
        }
        let mut selected = self.select(folder, patterns, Wanted::Operations)?;
        let found = std::iter::from_fn(|| selected.queue.next()).collect();
        let mut compilers = Compilers::default();
        compilers.outputs = settings
            .outputs
            .iter()
            .map(|it| self.files.identity(it))
            .collect();
        let mut gathering = Gathering {
            files: ClientFiles::read(self, found, &named, settings.tags)?,
            parsed: Vec::new(),
            compilers,
            policies: Vec::new(),
            warnings: Vec::new(),
            stored: HashMap::new(),
        };
        let modules = gathering.files.parse_code();
        let named_modules: Vec<_> = modules
            .into_iter()
            .filter(|it| gathering.is_named(it))
            .collect();
        let linking = link(&named_modules, settings.tags, &mut gathering.files);
        gathering.files.check()?;
        gathering.add_modules(&named_modules);
        gathering.add_documents(linking.documents);
        gathering.add_neighbours();
        gathering.set_clients();
        let checked = gathering.parsed.iter().map(|it| &it.document);
        let unchecked = unchecked::warnings(
            &gathering.files,
            linking.unchecked,
            &selected.others,
            checked,
        );
        gathering.warnings.extend(unchecked);

        let documents = Arc::new(gathering.finish());
        self.clients.documents.insert(named, documents.clone());
        Ok(documents)
    }
}

impl Gathering<'_> {
    fn is_named(&self, module: &Module) -> bool {
        let position = self.files.position_of(module.file().name());
        position.is_some_and(|it| self.files.files[it].is_named)
    }

    fn add_modules(&mut self, modules: &[Arc<Module>]) {
        for module in modules {
            self.warnings.extend_from_slice(module.warnings());
            let file = module.file();
            if may_hold_resolvers(file.text().as_bytes()) {
                let sdl = Source::new(file.name(), resolvers_as_sdl(file.text()));
                self.compilers.resolvers.push(Document::parse_schema(sdl));
            }
        }
    }

    /// Parses all documents, in the order of their files.
    fn add_documents(&mut self, in_code: Vec<Linked>) {
        let mut by_file = HashMap::<_, Vec<_>>::new();
        for linked in in_code {
            let position = self
                .files
                .position_of(linked.embedded.location().source().name());
            by_file.entry(position).or_default().push(linked);
        }
        for file in 0..self.files.files.len() {
            let mut literals = by_file.remove(&Some(file)).unwrap_or_default();
            literals.sort_by_key(|it| it.embedded.location().span());
            for linked in literals {
                self.add_literal(file, linked);
            }
            self.add_file(file);
        }
    }

    fn add_file(&mut self, file: usize) {
        let own = &self.files.files[file];
        match &own.content {
            Content::Graphql {
                source,
                imported,
                has_lost_import,
            } => {
                let habitat = if own.is_named {
                    Habitat::File
                } else {
                    Habitat::Imported
                };
                let mut document = ClientDocument::file(source.clone(), habitat);
                if document.is_schema() {
                    return self.add_definitions(own.identity.clone(), source.clone());
                }
                let imports = imported.iter().map(|&it| Import {
                    file: self.files.files[it].name.clone(),
                    offset: 0,
                });
                document.set_imports(imports.collect(), *has_lost_import);
                let origin = Origin::File;
                self.parsed.push(Parsed {
                    document,
                    file,
                    origin,
                });
            }
            Content::Manifest(entries) => {
                for entry in entries {
                    let id = entry.id().unwrap_or_default().to_owned();
                    self.stored.insert(id.clone(), entry.source().clone());
                    let (document, origin) =
                        (parse(entry, Habitat::Manifest(id)), Origin::Manifest);
                    self.parsed.push(Parsed {
                        document,
                        file,
                        origin,
                    });
                }
            }
            Content::Skipped(warning) => self.warnings.push(warning.clone()),
            Content::Code(_) | Content::Generated(_) | Content::Nothing => {}
        }
    }

    fn add_literal(&mut self, file: usize, linked: Linked) {
        let embedded = &linked.embedded;
        let mut document =
            parse(embedded, Habitat::Code).generated(is_generated(embedded.location().source()));
        if document.is_schema() {
            let definitions = Document::parse_schema(embedded.source().clone());
            return self.compilers.definitions.push(definitions);
        }
        self.warnings.extend(unchecked_interpolation(embedded));
        let imports = linked.links.iter().map(|link| Import {
            file: link.file.clone(),
            offset: link.start.unwrap_or(0),
        });
        document.set_imports(imports.collect(), false);
        let origin = Origin::Code(linked);
        self.parsed.push(Parsed {
            document,
            file,
            origin,
        });
    }

    fn add_definitions(&mut self, identity: PathBuf, source: Source) {
        if source.text().contains("typePolicy") {
            self.policies.push((identity, source.clone()));
        }
        let document = Document::parse_schema(source);
        // An old copy of the server's schema must not make what the server has lost look local.
        let defines_the_root = |definition| match definition {
            Definition::Type(ty) => ty.name().text() == "Query" && !ty.is_extension(),
            Definition::Schema(schema) => !schema.is_extension(),
            _ => false,
        };
        if !document.definitions().any(defines_the_root) {
            self.compilers.definitions.push(document);
        }
    }

    /// What a file imports is looked up only where it may decide between fragments of one name.
    fn add_neighbours(&mut self) {
        let written = self
            .parsed
            .iter()
            .filter(|it| !matches!(it.origin, Origin::Manifest));
        let shared = shared_fragment_names(written.map(|it| &it.document));
        let mut by_file = HashMap::new();
        for parsed in &mut self.parsed {
            let after_dots = parsed.document.source().text().split("...").skip(1);
            let mut spreads =
                after_dots.filter_map(|rest| rest.trim_start().split(is_outside_names).next());
            if matches!(parsed.origin, Origin::Code(_)) && spreads.any(|name| shared.contains(name))
            {
                let neighbours = by_file
                    .entry(parsed.file)
                    .or_insert_with(|| self.files.neighbours(parsed.file));
                parsed.document.set_neighbours(neighbours.clone());
            }
        }
    }

    fn set_clients(&mut self) {
        let mut with_operations = HashSet::new();
        let mut with_relays_syntax = HashSet::new();
        for Parsed {
            document,
            file,
            origin,
        } in &self.parsed
        {
            match origin {
                Origin::File if !self.policies.is_empty() => {
                    with_operations.extend(self.files.files[*file].identity.ancestors());
                }
                Origin::Code(linked)
                    if linked.library.is_none() && document.has_relays_syntax() =>
                {
                    with_relays_syntax.insert(*file);
                }
                _ => {}
            }
        }
        // Policies are for the nearest operations, since other clients may be further away.
        for (identity, source) in self.policies.drain(..) {
            if let Some(folder) = identity.ancestors().find(|it| with_operations.contains(it)) {
                let policies = self.compilers.policies.entry(folder.to_owned());
                policies.or_default().push(source);
            }
        }
        for Parsed {
            document,
            file,
            origin,
        } in &mut self.parsed
        {
            let (inputs, path) = (&mut *self.files.inputs, &self.files.files[*file].identity);
            let client = match origin {
                Origin::File => self.compilers.of_file(inputs, path, document),
                Origin::Code(linked) => {
                    self.compilers
                        .of_code(inputs, path, linked, with_relays_syntax.contains(file))
                }
                // A manifest has what the compiler wrote.
                Origin::Manifest => continue,
            };
            document.set_client(client);
        }
    }

    fn finish(mut self) -> Documents {
        let files: HashSet<_> = self.parsed.iter().map(|it| it.file).collect();
        self.warnings.extend(self.compilers.warnings);
        Documents {
            operations: from_documents(self.parsed.into_iter().map(|it| it.document).collect()),
            file_count: files.len(),
            warnings: self.warnings,
            stored: self.stored,
        }
    }
}

fn is_outside_names(character: char) -> bool {
    !character.is_ascii_alphanumeric() && character != '_'
}

fn parse(embedded: &Embedded, habitat: Habitat) -> ClientDocument {
    ClientDocument::embedded(
        embedded.source().clone(),
        habitat,
        embedded.location().clone(),
        embedded.holes().to_vec(),
    )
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
