//! What the rules share during one validation.

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::{Diagnostic, Location, Suggester};
use tagcut_schema::{Element, Schema};

use tagcut_syntax::codes::EMPTY_BRACES;

use crate::uses::Scope;
use crate::{Conventions, codes};

pub(crate) struct Context<'a> {
    pub schema: &'a Schema,
    pub conventions: &'a dyn Conventions,
    diagnostics: Vec<Diagnostic>,
    suggester: Suggester,
}

impl<'a> Context<'a> {
    pub(crate) fn new(schema: &'a Schema, conventions: &'a dyn Conventions) -> Self {
        Self {
            schema,
            conventions,
            diagnostics: schema.diagnostics().cloned().collect(),
            suggester: Suggester::new(),
        }
    }

    /// How many diagnostics there are so far.
    pub(crate) fn reported(&self) -> usize {
        self.diagnostics.len()
    }

    /// Adds the dialect's findings, and puts all in source order.
    pub(crate) fn finish(mut self) -> Vec<Diagnostic> {
        self.conventions.check(self.schema, &mut self.diagnostics);
        self.drop_warnings_about_empty_types();
        let sources = self
            .schema
            .documents()
            .map(|(document, _)| document.source().name());
        let order: FxHashMap<_, _> = sources.zip(0..).collect();
        self.diagnostics.sort_by_cached_key(|diagnostic| {
            let location = diagnostic.primary().map(|label| label.location());
            location.map_or((usize::MAX, 0), |at| {
                (
                    order.get(at.source().name()).map_or(0, |&n| n),
                    at.span().start(),
                )
            })
        });
        self.diagnostics
    }

    /// For `type User {}`, the error says it all.
    fn drop_warnings_about_empty_types(&mut self) {
        let errors = self
            .diagnostics
            .iter()
            .filter(|it| *it.code() == codes::EMPTY_TYPE)
            .filter_map(Diagnostic::primary);
        let types = errors.filter_map(|label| {
            self.schema
                .type_named(label.location().source().slice(label.location().span()))
        });
        let ends: FxHashSet<_> = types
            .map(|ty| (ty.location().source().name().to_owned(), ty.span().end()))
            .collect();
        self.diagnostics.retain(|diagnostic| {
            let braces = diagnostic
                .primary()
                .filter(|_| *diagnostic.code() == EMPTY_BRACES)
                .map(|it| it.location());
            !braces
                .is_some_and(|at| ends.contains(&(at.source().name().to_owned(), at.span().end())))
        });
    }

    #[cold]
    pub(crate) fn unknown_type(&mut self, name: &str, location: Location) {
        if self.schema.may_have_lost(name) {
            return;
        }
        let diagnostic = Diagnostic::new(&codes::UNKNOWN_TYPE, format!("unknown type `{name}`"))
            .at(location, "");
        let names = self
            .schema
            .definitions()
            .map(|it| it.as_type().map_or("", |ty| ty.name()));
        self.report(match self.conventions.help_for_undefined(name) {
            Some(help) => diagnostic.with_help(help),
            None => diagnostic.with_suggestion(self.suggester.nearest(name, names)),
        });
    }

    #[cold]
    pub(crate) fn unknown_directive(&mut self, name: &str, location: Location) {
        if self.schema.may_have_lost(name) || self.conventions.waives_definition(name) {
            return;
        }
        let diagnostic = Diagnostic::new(
            &codes::UNKNOWN_DIRECTIVE,
            format!("unknown directive `@{name}`"),
        );
        let names = self
            .schema
            .definitions()
            .map(|it| it.as_directive().map_or("", |directive| directive.name()));
        let help = (self.conventions.help_for_undefined(&format!("@{name}")))
            .or_else(|| {
                self.suggester
                    .nearest(name, names)
                    .map(|near| format!("did you mean `@{near}`?"))
            })
            .unwrap_or_else(|| {
                "define it, supply it with `--prelude`, or pass `--allow UNKNOWN_DIRECTIVE`"
                    .to_owned()
            });
        self.report(diagnostic.at(location, "").with_help(help));
    }
}

impl<'a> Scope<'a> for Context<'a> {
    fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    fn suggester(&self) -> &Suggester {
        &self.suggester
    }
}

/// A few of `elements` in backticks, as a list in prose.
pub(crate) fn list_a_few<'a>(mut elements: impl Iterator<Item = Element<'a>>) -> String {
    const SHOWN: usize = 4;
    let mut names: Vec<_> = elements
        .by_ref()
        .take(SHOWN)
        .map(|element| format!("`{}`", element.name()))
        .collect();
    names.extend(elements.next().map(|_| "more".to_owned()));
    let last = names.pop().unwrap_or_default();
    if names.is_empty() {
        last
    } else {
        format!("{} and {last}", names.join(", "))
    }
}
