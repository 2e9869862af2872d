//! A request, with the file and the project that it is about.

use std::path::PathBuf;

use tagcut::schema::Origin;
use tagcut::syntax::Document;
use tagcut::{Location, Source, Span};

use crate::analysis::{Analysis, Unit};
use crate::desk::Desk;
use crate::lines::Lines;
use crate::mentions::{Mention, Scope, mentions_in};
use crate::places::lines_of;
use crate::project::Project;
use crate::projects::Projects;
use crate::protocol::{Abilities, DocumentParams};

pub(crate) struct Question<'a> {
    pub desk: &'a Desk,
    pub project: &'a Project,
    pub analysis: &'a Analysis,
    pub params: &'a DocumentParams,
    pub abilities: Abilities,
    /// Long work checks this between its steps.
    pub is_unwanted: &'a dyn Fn() -> bool,
    pub file: PathBuf,
    pub source: Source,
    pub lines: Lines,
}

impl<'a> Question<'a> {
    /// `None` for a file of no project.
    pub(crate) fn new(
        desk: &'a Desk,
        projects: &'a Projects,
        params: &'a DocumentParams,
        abilities: Abilities,
        is_unwanted: &'a dyn Fn() -> bool,
    ) -> Option<Self> {
        let file = desk.file_at(&params.text_document.uri);
        let project = projects.owner(&file)?;
        let source = desk.source(&file)?;
        Some(Self {
            desk,
            project,
            analysis: &project.analysis,
            params,
            abilities,
            is_unwanted,
            lines: lines_of(desk, &file, source.clone()),
            file,
            source,
        })
    }

    pub(super) fn offset(&self) -> Option<u32> {
        Some(self.lines.offset(self.params.position?))
    }

    /// The schemas that the file is a part of, each with the file's document. A client has none.
    pub(super) fn schema_documents(&self) -> Vec<(Unit<'a>, &'a Document)> {
        let mut documents = Vec::new();
        for unit in self.analysis.loaded.units() {
            for (document, origin) in unit.schema.documents() {
                let Some(first) = document.definitions().next() else {
                    if self.is_here(&document.location(Span::default())) {
                        documents.push((unit, document));
                    }
                    continue;
                };
                // SDL inside rover's config is known by the file that it is in.
                let written = document.location(first.span()).original();
                if origin != Origin::BuiltIn && self.is_here(&written) {
                    documents.push((unit, document));
                }
            }
        }
        documents
    }

    pub(super) fn mentions(&self) -> Vec<Mention> {
        let documents = self.schema_documents();
        if documents.is_empty() {
            let scope = Scope::whole(&self.analysis.loaded);
            return self.mentions_in_client(&self.file, &self.source, &scope);
        }
        let mut mentions = Vec::new();
        for (unit, document) in documents {
            let scope = Scope::of_unit(unit);
            mentions.extend(mentions_in(document, &scope, Some(unit.federation)));
        }
        mentions
    }

    /// The name under the cursor, or just before it.
    pub(super) fn mention(&self) -> Option<Mention> {
        let offset = self.offset()?;
        let is_on_a_sigil = self.source.slice(Span::new(offset, offset + 1)) == "@";
        let offset = offset + u32::from(is_on_a_sigil);
        let mut mentions = self.mentions().into_iter();
        mentions.find(|mention| holds(mention.location.span(), offset))
    }

    pub(super) fn is_here(&self, location: &Location) -> bool {
        let file = self.desk.file_named(location.source().name());
        file.is_some_and(|file| file == self.file)
    }
}

/// A cursor just after the last character counts too.
pub(super) fn holds(span: Span, offset: u32) -> bool {
    span.start() <= offset && offset <= span.end()
}
