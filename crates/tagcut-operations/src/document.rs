//! One document of a client, with where it was found.

use std::sync::{Arc, LazyLock};

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::{Diagnostic, Location, Source};
use tagcut_syntax::ast::{Definition, FragmentDefinition};
use tagcut_syntax::{Document, Token, TokenKind};

use crate::client::{Client, Compiler};
use crate::{client_syntax, fragment_variables};

static PLAIN_CLIENT: LazyLock<Client> = LazyLock::new(Client::default);

/// What kind of file a document is in, which decides how its fragments are found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Habitat {
    /// A file of GraphQL.
    File,
    /// A file of GraphQL that is read only because another imports it.
    Imported,
    /// A literal in JavaScript or its kin.
    Code,
    /// An entry of a manifest, with its ID. It has all its fragments.
    Manifest(String),
}

/// A parsed document.
#[derive(Debug)]
pub struct ClientDocument {
    pub(crate) syntax: Document,
    pub(crate) habitat: Habitat,
    /// All of it, in the file that someone wrote.
    pub(crate) place: Location,
    /// The interpolations whose text is not known.
    pub(crate) holes: Vec<Location>,
    /// The documents that it is sent with.
    pub(crate) imports: Vec<Import>,
    /// Whether one of its `#import` lines leads to no file.
    pub(crate) has_lost_import: bool,
    /// The names of the files that its file of code imports.
    pub(crate) neighbours: Vec<String>,
    pub(crate) is_generated: bool,
    client: Option<Arc<Client>>,
}

/// A document that another imports or interpolates.
#[derive(Debug)]
pub struct Import {
    /// The name of its file.
    pub file: String,
    /// Where it starts there.
    pub offset: u32,
}

/// What an operation or fragment has in common with its copies.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Signature {
    pub is_operation: bool,
    text: String,
}

impl ClientDocument {
    /// A document that is a whole file.
    pub fn file(source: Source, habitat: Habitat) -> Self {
        let place = source.location(tagcut_diagnostics::Span::new(0, source.text().len() as u32));
        Self::embedded(source, habitat, place, Vec::new())
    }

    /// A document that was taken out of a file at `place`.
    pub fn embedded(
        source: Source,
        habitat: Habitat,
        place: Location,
        holes: Vec<Location>,
    ) -> Self {
        Self {
            syntax: Document::parse_operations(source),
            habitat,
            place,
            holes,
            imports: Vec::new(),
            has_lost_import: false,
            neighbours: Vec::new(),
            is_generated: false,
            client: None,
        }
    }

    /// Says whether a tool wrote its file, so that it is left out if it only repeats other
    /// documents.
    #[must_use]
    pub fn generated(self, is_generated: bool) -> Self {
        Self {
            is_generated,
            ..self
        }
    }

    /// Says which documents it is sent with, and whether there are more that could not be found.
    pub fn set_imports(&mut self, imports: Vec<Import>, has_lost_import: bool) {
        self.imports = imports;
        self.has_lost_import = has_lost_import;
    }

    /// Names the files that its file imports, which decide between fragments of one name.
    pub fn set_neighbours(&mut self, files: Vec<String>) {
        self.neighbours = files;
    }

    /// Says whose it is, and reads it again if that client has a syntax of its own.
    pub fn set_client(&mut self, client: Arc<Client>) {
        if client.compiler == Compiler::Relay
            && let Some(rewritten) = self.with_fragment_variables()
        {
            self.syntax = Document::parse_operations(rewritten);
        }
        self.client = Some(client);
    }

    /// Whether it has something that only Relay's compiler understands.
    pub fn has_relays_syntax(&self) -> bool {
        let mut directives = self.syntax.all_directives();
        directives.any(|it| client_syntax::is_only_relays(it.name().text()))
            || self.with_fragment_variables().is_some()
    }

    fn with_fragment_variables(&self) -> Option<Source> {
        if self.syntax.diagnostics().is_empty() {
            return None;
        }
        fragment_variables::as_directives(self.syntax.source())
    }

    /// Its text.
    pub fn source(&self) -> &Source {
        self.syntax.source()
    }

    /// The names of its operations and fragments, and of the queries that Relay makes from those.
    pub fn names(&self) -> Vec<String> {
        let mut names = Vec::new();
        for definition in self.syntax.definitions() {
            match definition {
                Definition::Operation(it) => names.extend(it.name().map(|name| name.to_string())),
                Definition::Fragment(fragment) => {
                    names.push(fragment.name().to_string());
                    let queries = fragment
                        .directives()
                        .filter_map(|it| it.argument("queryName")?.as_string());
                    names.extend(queries.map(|name| name.value().into_owned()));
                }
                _ => {}
            }
        }
        names
    }

    pub(crate) fn client(&self) -> &Client {
        self.client.as_deref().unwrap_or(&PLAIN_CLIENT)
    }

    /// Whether it has only type definitions.
    pub fn is_schema(&self) -> bool {
        let is_a_definition =
            |it: &Diagnostic| *it.code() == tagcut_syntax::codes::DEFINITION_IN_OPERATIONS;
        self.syntax.diagnostics().iter().any(is_a_definition) && self.signatures().next().is_none()
    }

    pub(crate) fn file_name(&self) -> &str {
        self.place.source().name()
    }

    /// One for each operation and fragment.
    pub(crate) fn signatures(&self) -> impl Iterator<Item = Signature> {
        self.syntax.definitions().filter_map(|definition| {
            let text = match definition {
                Definition::Operation(it) => signature(it.text(), it.tokens()),
                Definition::Fragment(it) => signature(it.text(), it.tokens()),
                _ => return None,
            };
            let is_operation = matches!(definition, Definition::Operation(_));
            Some(Signature { is_operation, text })
        })
    }
}

/// The names of which there are fragments that differ.
pub fn shared_fragment_names<'d>(
    documents: impl Iterator<Item = &'d ClientDocument>,
) -> FxHashSet<String> {
    let mut firsts = FxHashMap::default();
    let mut shared = FxHashSet::default();
    for definition in documents.flat_map(|document| document.syntax.definitions()) {
        if let Definition::Fragment(fragment) = definition
            && differ(
                *firsts.entry(fragment.name().text()).or_insert(fragment),
                fragment,
            )
        {
            shared.insert(fragment.name().to_string());
        }
    }
    shared
}

/// Whether two fragments differ by more than their layout.
pub(crate) fn differ(a: FragmentDefinition<'_>, b: FragmentDefinition<'_>) -> bool {
    a.text() != b.text() && signature(a.text(), a.tokens()) != signature(b.text(), b.tokens())
}

/// The tokens of a definition, without the `__typename` that generators add.
fn signature(text: &str, tokens: impl Iterator<Item = Token>) -> String {
    let mut tokens = tokens.peekable();
    let start = tokens.peek().map_or(0, |first| first.span().range().start);
    let mut signature = String::with_capacity(text.len());
    for token in tokens.filter(|token| !token.kind().is_trivia()) {
        let range = token.span().range();
        let word = text
            .get(range.start - start..range.end - start)
            .unwrap_or_default();
        if word == "__typename" {
            continue;
        }
        signature.push_str(word);
        // Two names in a row must not run together.
        if token.kind() == TokenKind::Name {
            signature.push(' ');
        }
    }
    signature
}

/// Drops each document that a tool has made from others: a generated one, or a literal that repeats
/// a file of GraphQL.
pub(crate) fn drop_copies(documents: &mut Vec<ClientDocument>) {
    let is_file =
        |document: &ClientDocument| matches!(document.habitat, Habitat::File | Habitat::Imported);
    let has_files = documents.iter().any(is_file);
    let may_be_a_copy =
        |it: &ClientDocument| it.is_generated || (has_files && it.habitat == Habitat::Code);
    if !documents.iter().any(may_be_a_copy) {
        return;
    }
    let mut in_files = FxHashSet::default();
    let mut written = FxHashSet::default();
    for document in documents.iter().filter(|document| !document.is_generated) {
        if is_file(document) {
            in_files.extend(document.signatures());
        } else {
            written.extend(document.signatures());
        }
    }
    documents.retain(|document| {
        let is_known =
            |it| in_files.contains(&it) || (document.is_generated && written.contains(&it));
        // A document with a syntax error stays, so that the error is reported.
        let is_a_copy = may_be_a_copy(document)
            && document.syntax.diagnostics().is_empty()
            && document.signatures().all(is_known);
        !is_a_copy
    });
}
