//! What the rules share while they check one set of documents.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_contract::{Evaluation, ReasonKind};
use tagcut_diagnostics::{Code, Diagnostic, Location, Span, Suggester};
use tagcut_schema::{Element, ElementId, InputValue, Type, TypeRef, View};
use tagcut_syntax::{Document, ast};
use tagcut_validator::codes::UNKNOWN_TYPE;
use tagcut_validator::uses::Scope;

use crate::client::{Client, Compiler};
use crate::document::{ClientDocument, Habitat};
use crate::fragment_index::FragmentIndex;
use crate::model::{Block, Definition, ElementUse, SelectedField, VariableUse};
use crate::{client_syntax, codes};

/// Who gets the findings.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Audience {
    Owner,
    /// The owner, who also wants to know what is used.
    Recorder,
    Client,
}

pub(crate) struct Checker<'a> {
    audience: Audience,
    pub evaluation: &'a Evaluation,
    pub view: View<'a>,
    pub documents: &'a [ClientDocument],
    pub quoted_types: &'a FxHashMap<String, Document>,
    /// The operations and fragments of all documents.
    pub definitions: Vec<Definition<'a>>,
    /// The definition that is being read.
    pub current: usize,
    pub fragments: FragmentIndex<'a>,
    /// The names of Houdini's lists.
    pub lists: FxHashSet<Cow<'a, str>>,
    pub fields: Vec<SelectedField<'a>>,
    pub blocks: Vec<Block>,
    pub uses: Vec<ElementUse<'a>>,
    /// Whether two types have a visible object type in common.
    pub overlaps: FxHashMap<(Type<'a>, Type<'a>), bool>,
    /// Per definition, what a compiler adds or what is reported as hidden. Each counts once.
    pub added: FxHashSet<(usize, ElementId)>,
    /// Per definition, the interfaces and unions whose objects Relay has been made to identify.
    pub identified: FxHashSet<(usize, Type<'a>)>,
    /// The names of the fragments that are spread, though it is not known which one is meant.
    pub ambiguous: FxHashSet<&'a str>,
    /// Whether the schema has the directive of Apollo Kotlin and iOS.
    has_type_policies: bool,
    /// Whether a syntax error may have swallowed a fragment or a spread.
    pub has_skipped_text: bool,
    diagnostics: Vec<Diagnostic>,
    suggester: Suggester,
}

impl<'a> Checker<'a> {
    pub(crate) fn new(
        evaluation: &'a Evaluation,
        view: View<'a>,
        documents: &'a [ClientDocument],
        quoted_types: &'a FxHashMap<String, Document>,
        audience: Audience,
    ) -> Self {
        let whole = documents
            .iter()
            .filter(|document| document.holes.is_empty())
            .map(|document| &document.syntax);
        Self {
            audience,
            evaluation,
            view,
            documents,
            quoted_types,
            definitions: Vec::new(),
            current: 0,
            fragments: FragmentIndex::new(documents),
            lists: FxHashSet::default(),
            fields: Vec::new(),
            blocks: Vec::new(),
            uses: Vec::new(),
            overlaps: FxHashMap::default(),
            added: FxHashSet::default(),
            identified: FxHashSet::default(),
            ambiguous: FxHashSet::default(),
            has_type_policies: view.schema().directive_named("typePolicy").is_some(),
            has_skipped_text: whole.clone().any(|document| !document.skipped().is_empty()),
            diagnostics: whole.flat_map(Document::diagnostics).cloned().collect(),
            suggester: Suggester::new(),
        }
    }

    /// The findings in the order of the documents.
    pub(crate) fn finish(self) -> Vec<Diagnostic> {
        crate::findings::in_order(self.documents, self.diagnostics)
    }

    /// The client of the definition that is being read.
    pub(crate) fn client(&self) -> &'a Client {
        self.document_of(self.current).client()
    }

    /// What adds to the definition that is being read.
    pub(crate) fn compiler(&self) -> Compiler {
        if !self.has_client_syntax() {
            return Compiler::None;
        }
        let document = self.document_of(self.current);
        let is_a_file = matches!(document.habitat, Habitat::File | Habitat::Imported);
        let is_updatable = || {
            let mut directives = self.definitions[self.current].directives();
            directives.any(|it| it.name().text() == "updatable")
        };
        match document.client().compiler {
            Compiler::None if is_a_file && self.has_type_policies => Compiler::ApolloMobile,
            // It only writes to Relay's store, and is never sent.
            Compiler::Relay if is_updatable() => Compiler::None,
            compiler => compiler,
        }
    }

    pub(crate) fn document_of(&self, definition: usize) -> &'a ClientDocument {
        &self.documents[self.definitions[definition].document]
    }

    pub(crate) fn fragment_named(&self, document: usize, name: &str) -> Option<usize> {
        self.fragments
            .find(document, name)
            .map(|meant| meant.fragment)
    }

    /// Per definition, those that spread it.
    pub(crate) fn spreaders(&self) -> Vec<Vec<usize>> {
        let mut spreaders = vec![Vec::new(); self.definitions.len()];
        for (index, definition) in self.definitions.iter().enumerate() {
            for spread in &definition.spreads {
                spreaders[spread.target].push(index);
            }
        }
        spreaders
    }

    /// Whether the documents are as their authors wrote them, and not yet as they are sent.
    pub(crate) fn has_client_syntax(&self) -> bool {
        self.audience != Audience::Client
    }

    /// Whether a client removes a directive. The schema's own definition wins, even if it is
    /// hidden.
    pub(crate) fn is_of_a_client(&self, directive: &str) -> bool {
        let schema = self.view.schema();
        let is_known = || {
            client_syntax::is_directive(directive)
                || self.client().defines_directive(directive)
                || client_syntax::deleted_type(directive)
                    .is_some_and(|ty| schema.type_named(ty).is_some())
        };
        let is_the_schemas = schema
            .directive_named(directive)
            .is_some_and(|it| self.view.shows(it) || self.is_hidden(*it));
        self.has_client_syntax() && !is_the_schemas && is_known()
    }

    /// The visible type with this name. Reports why there is none.
    pub(crate) fn find_type(&mut self, name: ast::Name<'a>) -> Option<Type<'a>> {
        self.find_type_at(name.text(), name.span())
    }

    pub(crate) fn find_type_at(&mut self, name: &str, span: Span) -> Option<Type<'a>> {
        let view = self.view;
        match view.schema().type_named(name) {
            Some(ty) if view.shows(ty) => {
                self.note_use(*ty, span);
                return Some(ty);
            }
            Some(ty) if self.is_hidden(*ty) => self.report_hidden(*ty, span),
            _ => {
                let near = self.nearest(name, view.schema().definitions(), |it| {
                    it.as_type().is_some()
                });
                let location = self.document_of(self.current).syntax.location(span);
                let diagnostic = Diagnostic::new(&UNKNOWN_TYPE, format!("unknown type `{name}`"));
                self.report(diagnostic.at(location, "").with_suggestion(near));
            }
        }
        None
    }

    /// Counts the variables in arguments that cannot be checked as used.
    pub(crate) fn note_variables(&mut self, arguments: ast::Arguments<'a>) {
        for argument in arguments {
            self.note_variables_in(argument.value());
        }
    }

    /// The same, for arguments that are not sent.
    pub(crate) fn note_local_variables(&mut self, arguments: ast::Arguments<'a>) {
        for argument in arguments {
            self.note_local_variables_in(argument.value());
        }
    }

    pub(crate) fn note_local_variables_in(&mut self, value: ast::Value<'a>) {
        let first = self.definitions[self.current].variable_uses.len();
        self.note_variables_in(value);
        for usage in &mut self.definitions[self.current].variable_uses[first..] {
            usage.is_sent = false;
        }
    }

    /// Counts the variables in a value that cannot be checked as used.
    pub(crate) fn note_variables_in(&mut self, value: ast::Value<'a>) {
        for part in value.descendants() {
            self.variable(part, None, None);
        }
    }

    pub(crate) fn note_spread(&mut self, inner: Type<'a>, outer: Type<'a>, span: Span) {
        self.record(*inner, Some(outer), span);
    }

    fn record(&mut self, element: Element<'a>, within: Option<Type<'a>>, span: Span) {
        if self.audience == Audience::Recorder {
            self.uses.push(ElementUse {
                element,
                within,
                definition: self.current,
                span,
            });
        }
    }

    /// Only visible names are suggested.
    pub(crate) fn nearest(
        &self,
        name: &str,
        candidates: impl Iterator<Item = Element<'a>>,
        is_wanted: impl Fn(Element<'a>) -> bool,
    ) -> Option<&'a str> {
        let name_if_offered = |it: Element<'a>| {
            let is_offered = is_wanted(it) && self.view.shows(it);
            if is_offered { it.name() } else { "" }
        };
        self.suggester
            .nearest(name, candidates.map(name_if_offered))
    }

    /// Whether it is the contract that hides an element, which another contract might show, and the
    /// audience may know that.
    pub(crate) fn is_hidden(&self, element: Element<'a>) -> bool {
        self.reveals_hidden()
            && !self.view.shows(element)
            && self.evaluation.reason(element).kind() != ReasonKind::NotInApi
    }

    pub(crate) fn hidden(&mut self, element: Element<'a>, at: Location) {
        self.added.insert((self.current, element.id()));
        self.report(self.hidden_fault(element, at, ""));
    }

    pub(crate) fn hidden_fault(
        &self,
        element: Element<'a>,
        at: Location,
        label: &str,
    ) -> Diagnostic {
        let message = format!("`{element}` exists, but is hidden");
        let diagnostic = Diagnostic::new(&codes::HIDDEN_IN_CONTRACT, message)
            .at(at, label)
            .about(element);
        self.evaluation.point_at_reasons(diagnostic, element)
    }

    pub(crate) fn duplicate(
        &mut self,
        code: &'static Code,
        noun: &str,
        again: ast::Name<'a>,
        first: Location,
    ) {
        let diagnostic = Diagnostic::new(code, format!("the {noun} `{again}` is defined twice"));
        self.report(
            diagnostic
                .at(again.location(), "again here")
                .with_related(first, "first here"),
        );
    }
}

impl<'a> Scope<'a> for Checker<'a> {
    fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    fn suggester(&self) -> &Suggester {
        &self.suggester
    }

    fn shows(&self, element: Element<'a>) -> bool {
        self.view.shows(element)
    }

    fn reveals_hidden(&self) -> bool {
        self.audience != Audience::Client
    }

    fn report_hidden(&mut self, element: Element<'a>, at: Span) {
        self.hidden(element, self.document_of(self.current).syntax.location(at));
    }

    fn note_use(&mut self, element: Element<'a>, span: Span) {
        self.record(element, None, span);
    }

    fn variable(
        &mut self,
        value: ast::Value<'a>,
        expected: Option<TypeRef<'a>>,
        position: Option<InputValue<'a>>,
    ) {
        if let ast::ValueKind::Variable(name) = value.kind() {
            let has_fallback = position.is_some_and(|position| position.default_value().is_some());
            let usage = VariableUse {
                name: name.text(),
                value,
                expected,
                position,
                has_fallback,
                is_sent: true,
            };
            self.definitions[self.current].variable_uses.push(usage);
        }
    }
}
