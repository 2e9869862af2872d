//! What the rules share while they check one set of documents.

use rustc_hash::FxHashMap;
use tagcut_contract::{Contract, ReasonKind};
use tagcut_diagnostics::{Diagnostic, Location, Span, Suggester};
use tagcut_schema::{DirectiveLocation, Element, InputValue, Type, TypeRef, View};
use tagcut_syntax::{Document, ast};
use tagcut_validator::codes::{UNKNOWN_DIRECTIVE, UNKNOWN_TYPE};
use tagcut_validator::uses::{Scope, check_directives};

use crate::codes;
use crate::definitions::{Definition, Fragments};
use crate::merging::{Block, SelectedField};
use crate::variables::VariableUse;

/// Who gets the findings.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reader {
    Owner,
    Client,
}

pub(crate) struct Checker<'a> {
    reader: Reader,
    pub contract: &'a Contract,
    pub view: View<'a>,
    pub documents: &'a [Document],
    /// The operations and fragments of all documents.
    pub definitions: Vec<Definition<'a>>,
    /// The definition that is being read.
    pub current: usize,
    pub fragments: Fragments<'a>,
    pub fields: Vec<SelectedField<'a>>,
    pub blocks: Vec<Block>,
    /// Whether two types have a visible object type in common.
    pub overlaps: FxHashMap<(Type<'a>, Type<'a>), bool>,
    /// Whether a syntax error may have swallowed a fragment or a spread.
    pub has_skipped_text: bool,
    diagnostics: Vec<Diagnostic>,
    suggester: Suggester,
}

impl<'a> Checker<'a> {
    pub(crate) fn new(contract: &'a Contract, documents: &'a [Document], reader: Reader) -> Self {
        Self {
            reader,
            contract,
            view: contract.api().into(),
            documents,
            definitions: Vec::new(),
            current: 0,
            fragments: Fragments::default(),
            fields: Vec::new(),
            blocks: Vec::new(),
            overlaps: FxHashMap::default(),
            has_skipped_text: documents.iter().any(|document| !document.skipped().is_empty()),
            diagnostics: documents.iter().flat_map(Document::diagnostics).cloned().collect(),
            suggester: Suggester::new(),
        }
    }

    pub(crate) fn finish(mut self) -> Vec<Diagnostic> {
        let order: FxHashMap<_, _> =
            self.documents.iter().map(|document| document.source().name()).zip(0_usize..).collect();
        self.diagnostics.sort_by_cached_key(|diagnostic| {
            let location = diagnostic.primary().map(|label| label.location());
            location.map(|at| (order.get(at.source().name()).copied(), at.span().start()))
        });
        self.diagnostics
    }

    /// The visible type with this name. Reports why there is none.
    pub(crate) fn find_type(&mut self, name: ast::Name<'a>) -> Option<Type<'a>> {
        let view = self.view;
        match view.schema().type_named(name.text()) {
            Some(ty) if view.shows(ty) => return Some(ty),
            Some(ty) if self.is_hidden(*ty) => self.hidden(*ty, name.location()),
            _ => {
                let near = self.nearest(name.text(), view.schema().definitions(), |it| it.as_type().is_some());
                let diagnostic = Diagnostic::new(&UNKNOWN_TYPE, format!("unknown type `{name}`"));
                self.report(diagnostic.at(name.location(), "").with_suggestion(near));
            }
        }
        None
    }

    pub(crate) fn check_directives(&mut self, applied: ast::Directives<'a>, location: DirectiveLocation) {
        let view = self.view;
        for unknown in applied.clone().filter(|it| view.directive_named(it.name().text()).is_none()) {
            self.unknown_directive(unknown.name());
            self.note_variables(unknown.arguments());
        }
        check_directives(self, applied.filter_map(|it| Some((it, view.directive_named(it.name().text())?))), location);
    }

    fn unknown_directive(&mut self, name: ast::Name<'a>) {
        let schema = self.view.schema();
        if let Some(hidden) = schema.directive_named(name.text()).filter(|it| self.is_hidden(**it)) {
            return self.hidden(*hidden, name.location());
        }
        let near = self.nearest(name.text(), schema.definitions(), |it| it.as_directive().is_some());
        let diagnostic =
            Diagnostic::new(&UNKNOWN_DIRECTIVE, format!("unknown directive `@{name}`")).at(name.location(), "");
        self.report(match near {
            Some(near) => diagnostic.with_suggestion(Some(format!("@{near}"))),
            None if self.reader == Reader::Client => diagnostic,
            None => diagnostic.with_help("if the client removes it before sending, pass `--allow UNKNOWN_DIRECTIVE`"),
        });
    }

    /// Counts the variables in arguments that cannot be checked as used.
    pub(crate) fn note_variables(&mut self, arguments: ast::Arguments<'a>) {
        let values = arguments.flat_map(|argument| argument.value().descendants());
        values.for_each(|value| self.variable(value, None, None));
    }

    /// Only visible names are suggested.
    pub(crate) fn nearest(
        &self,
        name: &str,
        candidates: impl Iterator<Item = Element<'a>>,
        is_wanted: impl Fn(Element<'a>) -> bool,
    ) -> Option<&'a str> {
        self.suggester
            .nearest(name, candidates.map(|it| if is_wanted(it) && self.view.shows(it) { it.name() } else { "" }))
    }

    /// Whether it is the contract that hides an element, which another contract might show, and the reader may
    /// know that.
    pub(crate) fn is_hidden(&self, element: Element<'a>) -> bool {
        self.reveals_hidden()
            && !self.view.shows(element)
            && self.contract.reason(element).kind() != ReasonKind::NotInApi
    }

    pub(crate) fn hidden(&mut self, element: Element<'a>, at: Location) {
        let diagnostic = Diagnostic::new(&codes::HIDDEN_IN_CONTRACT, format!("`{element}` exists, but is hidden"));
        self.report(self.contract.point_at_reasons(diagnostic.at(at, ""), element));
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
        self.reader == Reader::Owner
    }

    fn report_hidden(&mut self, element: Element<'a>, at: Span) {
        self.hidden(element, self.documents[self.definitions[self.current].document].location(at));
    }

    fn variable(&mut self, value: ast::Value<'a>, expected: Option<TypeRef<'a>>, position: Option<InputValue<'a>>) {
        if let ast::ValueKind::Variable(name) = value.kind() {
            self.definitions[self.current].variable_uses.push(VariableUse {
                name: name.text(),
                value,
                expected,
                position,
            });
        }
    }
}
