//! What the rules share during one validation.

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::internal::{Help, Setting};
use tagcut_diagnostics::{Code, Diagnostic, Location, Suggester};
use tagcut_schema::{ElementKind, Schema};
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
        self.diagnostics
            .sort_by_cached_key(|diagnostic| Position::of(diagnostic, &order));
        self.diagnostics
    }

    /// For `type User {}`, the error says it all.
    fn drop_warnings_about_empty_types(&mut self) {
        let mut ends = FxHashSet::default();
        for diagnostic in &self.diagnostics {
            if let Some(name) = place_if(diagnostic, &codes::EMPTY_TYPE)
                && let Some(ty) = self.schema.type_named(name.source().slice(name.span()))
            {
                ends.insert((ty.location().source().name().to_owned(), ty.span().end()));
            }
        }
        self.diagnostics
            .retain(|diagnostic| match place_if(diagnostic, &EMPTY_BRACES) {
                Some(braces) => {
                    !ends.contains(&(braces.source().name().to_owned(), braces.span().end()))
                }
                None => true,
            });
    }

    #[cold]
    pub(crate) fn unknown_type(&mut self, name: &str, location: Location) {
        if self.schema.may_have_lost(name) {
            return;
        }
        let diagnostic = Diagnostic::new(&codes::UNKNOWN_TYPE, format!("unknown type `{name}`"))
            .at(location, "");
        let names = self.definition_names(ElementKind::Type);
        self.report(match self.conventions.advice_for_undefined(name) {
            Some(help) => diagnostic.with_advice(help),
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
        let names = self.definition_names(ElementKind::Directive);
        let diagnostic = diagnostic.at(location, "");
        if let Some(help) = self.conventions.advice_for_undefined(&format!("@{name}")) {
            self.report(diagnostic.with_advice(help));
        } else if let Some(near) = self.suggester.nearest(name, names) {
            self.report(diagnostic.with_suggestion(Some(format!("@{near}"))));
        } else {
            let help = Help::from("define it, supply it with ")
                .name(Setting::Prelude(None))
                .text(", or ")
                .turn_on(Setting::Allow("UNKNOWN_DIRECTIVE"));
            self.report(diagnostic.with_advice(help));
        }
    }

    /// A definition of another kind gives an empty name, so that passing over it counts against the
    /// suggester's budget.
    fn definition_names(&self, kind: ElementKind) -> impl Iterator<Item = &'a str> + use<'a> {
        self.schema.definitions().map(move |definition| {
            if definition.kind() == kind {
                definition.name()
            } else {
                ""
            }
        })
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

/// Where a diagnostic is, in source order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Position {
    document: usize,
    offset: u32,
}

impl Position {
    /// `order` numbers the documents by name. A diagnostic without a place comes last.
    fn of(diagnostic: &Diagnostic, order: &FxHashMap<&str, usize>) -> Self {
        let Some(label) = diagnostic.primary() else {
            return Self {
                document: usize::MAX,
                offset: 0,
            };
        };
        let at = label.location();
        Self {
            document: order.get(at.source().name()).copied().unwrap_or(0),
            offset: at.span().start(),
        }
    }
}

/// Where a diagnostic is, if it has this code.
fn place_if<'d>(diagnostic: &'d Diagnostic, code: &Code) -> Option<&'d Location> {
    if diagnostic.code() != code {
        return None;
    }
    Some(diagnostic.primary()?.location())
}
