//! One document of a client, with where it was found.

use rustc_hash::FxHashSet;
use tagcut_diagnostics::{Diagnostic, Location, Source};
use tagcut_syntax::ast::Definition;
use tagcut_syntax::{Document, Token, TokenKind};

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
    /// The names of the files that it imports.
    pub(crate) imports: Vec<String>,
    pub(crate) is_generated: bool,
}

/// What an operation or fragment has in common with its copies.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Signature {
    pub is_operation: bool,
    text: String,
}

impl ClientDocument {
    /// A document that is a whole file.
    pub fn file(source: Source, habitat: Habitat, imports: Vec<String>) -> Self {
        let place = source.location(tagcut_diagnostics::Span::new(0, source.text().len() as u32));
        Self {
            imports,
            ..Self::embedded(source, habitat, place, Vec::new())
        }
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
            is_generated: false,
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

    /// Whether it has only type definitions.
    pub fn is_schema(&self) -> bool {
        let is_a_definition =
            |it: &Diagnostic| *it.code() == tagcut_syntax::codes::DEFINITION_IN_OPERATIONS;
        self.syntax.diagnostics().iter().any(is_a_definition) && self.signatures().next().is_none()
    }

    pub(crate) fn file_name(&self) -> &str {
        self.place.source().name()
    }

    /// Whether a finding may be due to the stand-in for an interpolation.
    pub(crate) fn is_due_to_a_hole(&self, finding: &Diagnostic) -> bool {
        let mut labels = finding.primary().into_iter().chain(finding.related());
        let touches = |at: &Location, hole: &Location| {
            at.source() == hole.source()
                && at.span().start() < hole.span().end()
                && hole.span().start() < at.span().end()
        };
        labels.any(|label| {
            self.holes
                .iter()
                .any(|hole| touches(label.location(), hole))
        })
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

/// The tokens of a definition, without the `__typename` that generators add.
pub(crate) fn signature(text: &str, tokens: impl Iterator<Item = Token>) -> String {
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
