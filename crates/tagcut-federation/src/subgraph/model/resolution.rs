//! Resolves the selections of a field set against the schema.
//!
//! Recursion follows the selections, whose depth the parser limits.

use tagcut_diagnostics::{Code, Diagnostic, Span, Suggester};
use tagcut_schema::{Element, Field, InputValue, Type, TypeKind, TypeRef};
use tagcut_syntax::Document;
use tagcut_syntax::ast::{self, Selection, Selections, Value};
use tagcut_validator::uses::{Scope, check_arguments};

use super::is_composite;

/// How many faults of one kind a field set reports. Finding a place in a string takes a walk along
/// it.
pub(crate) const MOST_FAULTS: usize = 10;

/// What some selections mean.
#[derive(Default)]
pub(crate) struct Resolution<'a> {
    /// Each selection that the schema has, before those inside it.
    pub selected: Vec<Selected<'a>>,
    /// How many were selected before the first thing that could not be resolved, if there is one.
    pub broken_after: Option<usize>,
    /// The defined directives that are applied to selections.
    pub directives: Vec<Span>,
    /// What makes it invalid for any directive.
    pub faults: Vec<Diagnostic>,
}

/// One selection of a field set.
#[derive(Clone, Copy)]
pub struct Selected<'a> {
    /// What it selects.
    pub step: Step<'a>,
    /// The type that it is selected on.
    pub parent: Type<'a>,
    /// How many selections are around it.
    pub depth: usize,
    /// Its name, in the field set.
    pub span: Span,
    /// Its arguments in the field set, without their parentheses.
    pub arguments: Span,
}

/// What a selection selects.
#[derive(Clone, Copy)]
pub enum Step<'a> {
    /// A field of the schema.
    Field(Field<'a>),
    /// `__typename`
    Typename,
    /// An inline fragment, with its type condition.
    Fragment(Option<Type<'a>>),
}

impl<'a> Selected<'a> {
    /// The field, if it selects one.
    pub fn field(&self) -> Option<Field<'a>> {
        if let Step::Field(field) = self.step {
            Some(field)
        } else {
            None
        }
    }
}

impl<'a> Resolution<'a> {
    /// Resolves a parsed field set on `parent`. Its faults get `code`.
    pub(crate) fn new(
        document: &Document,
        parent: Type<'a>,
        code: &'static Code,
        suggester: &Suggester,
    ) -> Self {
        let mut resolver = Resolver {
            document,
            code,
            suggester,
            resolution: Self::default(),
        };
        for fault in document.diagnostics() {
            resolver.give_up();
            resolver.report(fault.clone());
        }
        resolver.selections(document.field_set(), parent, 0);
        resolver.resolution
    }

    /// The fields selected. As in Apollo's composition, none counts after something that could not
    /// be resolved.
    pub(crate) fn fields(&self) -> impl Iterator<Item = Field<'a>> {
        self.selected
            .iter()
            .take(self.broken_after.unwrap_or(usize::MAX))
            .filter_map(Selected::field)
    }
}

struct Resolver<'a, 'd> {
    document: &'d Document,
    code: &'static Code,
    suggester: &'d Suggester,
    resolution: Resolution<'a>,
}

impl<'a: 'd, 'd> Resolver<'a, 'd> {
    fn selections(&mut self, selections: Selections<'d>, parent: Type<'a>, depth: usize) {
        for selection in selections {
            for directive in selection.directives() {
                self.directive(directive, parent);
            }
            match selection {
                Selection::Field(field) => self.field(field, parent, depth),
                Selection::InlineFragment(fragment) => self.fragment(fragment, parent, depth),
                Selection::FragmentSpread(spread) => {
                    self.give_up();
                    let message = "a field set cannot use a named fragment";
                    let help = "write its fields here, or in `... on Type { … }`";
                    self.fault(spread.span(), self.error(message).with_help(help));
                }
            }
        }
    }

    fn directive(&mut self, directive: ast::Directive<'d>, parent: Type<'a>) {
        let name = directive.name();
        if parent.schema().directive_named(name.text()).is_some() {
            self.resolution.directives.push(directive.span());
            return;
        }
        self.give_up();
        let error = self.error(format!("unknown directive `@{name}`"));
        let help = "remove it: a field set cannot have directives";
        self.fault(directive.span(), error.with_help(help));
    }

    fn field(&mut self, selection: ast::Field<'d>, parent: Type<'a>, depth: usize) {
        let name = selection.name();
        let field = parent.member(name.text()).and_then(Element::as_field);
        if field.is_none() && name.text() != "__typename" {
            return self.unknown_field(name, parent);
        }
        let step = field.map_or(Step::Typename, Step::Field);
        let arguments = selection
            .arguments()
            .map(ast::Argument::span)
            .reduce(Span::to)
            .unwrap_or_default();
        self.resolution.selected.push(Selected {
            step,
            parent,
            depth,
            span: name.span(),
            arguments,
        });
        if let Some(alias) = selection.alias() {
            let error = self.error("a field set cannot have aliases");
            self.fault(alias.span(), error.with_help(format!("remove `{alias}:`")));
        }
        match field {
            Some(field) => self.arguments(field, selection),
            None if selection.arguments().is_empty() => {}
            None => self.fault(
                selection.span(),
                self.error("`__typename` has no arguments"),
            ),
        }
        let inside = selection.selections();
        match field.map(|field| field.ty().named()) {
            Some(ty) if !ty.is_defined() || ty.kind() == TypeKind::Tagged => {}
            Some(ty) if is_composite(ty) && inside.is_empty() => {
                let error = self.error(format!("`{parent}.{name}` needs a selection of fields"));
                let help = format!("it returns `{ty}`, so write `{name} {{ … }}`");
                self.fault(name.span(), error.with_help(help));
            }
            Some(ty) if is_composite(ty) => self.selections(inside, ty, depth + 1),
            _ if inside.is_empty() => {}
            _ => {
                self.give_up();
                let error = self.error(format!("`{parent}.{name}` has no fields to select"));
                let help = "remove the braces and what is in them";
                self.fault(selection.span(), error.with_help(help));
            }
        }
    }

    fn arguments(&mut self, field: Field<'a>, selection: ast::Field<'d>) {
        let before = self.resolution.faults.len();
        if before < MOST_FAULTS {
            check_arguments(self, *field, selection.name(), selection.arguments());
        }
        if self.resolution.faults.len() > before && !selection.arguments().is_empty() {
            self.give_up();
        }
    }

    fn fragment(&mut self, fragment: ast::InlineFragment<'d>, parent: Type<'a>, depth: usize) {
        let schema = parent.schema();
        let name = fragment.type_condition();
        let condition = name.and_then(|name| schema.type_named(name.text()));
        if let Some(name) = name
            && !condition.is_some_and(is_composite)
        {
            self.give_up();
            if let Some(ty) = condition {
                let message = format!(
                    "`{ty}` is {}, which has no fields to select",
                    ty.kind().describe()
                );
                self.fault(name.span(), self.error(message));
            } else if !schema.may_have_lost(name.text()) {
                let near = self
                    .suggester
                    .nearest(name.text(), schema.types().map(|ty| ty.name()));
                let error = self.error(format!("unknown type `{name}`"));
                self.fault(name.span(), error.with_suggestion(near));
            }
            return;
        }
        let span = name.map_or(fragment.span(), ast::Name::span);
        self.resolution.selected.push(Selected {
            step: Step::Fragment(condition),
            parent,
            depth,
            span,
            arguments: Span::default(),
        });
        self.selections(
            fragment.selections(),
            condition.unwrap_or(parent),
            depth + 1,
        );
    }

    fn unknown_field(&mut self, name: ast::Name<'d>, parent: Type<'a>) {
        self.give_up();
        // A syntax error may have taken the field.
        if !parent.is_complete() {
            return;
        }
        let near = self
            .suggester
            .nearest(name.text(), parent.members().map(Element::name));
        let error = self.error(format!("`{parent}` has no field `{name}`"));
        let error = if near.is_some() {
            error.with_suggestion(near)
        } else if parent.kind() == TypeKind::Union {
            error.with_help("select the fields of a union's member in `... on Member { … }`")
        } else {
            error
                .with_help("if another subgraph resolves it, declare it here too, with `@external`")
        };
        self.fault(name.span(), error);
    }

    fn give_up(&mut self) {
        self.resolution
            .broken_after
            .get_or_insert(self.resolution.selected.len());
    }

    fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.code, message)
    }

    /// Reports an error at a span of the field set, unless there are enough already.
    fn fault(&mut self, span: Span, error: Diagnostic) {
        if self.resolution.faults.len() < MOST_FAULTS {
            let location = self.document.location(span);
            self.resolution.faults.push(error.at(location, ""));
        }
    }
}

impl<'a: 'd, 'd> Scope<'d> for Resolver<'a, 'd> {
    fn report(&mut self, diagnostic: Diagnostic) {
        if self.resolution.faults.len() < MOST_FAULTS {
            self.resolution.faults.push(recoded(&diagnostic, self.code));
        }
    }

    fn suggester(&self) -> &Suggester {
        self.suggester
    }

    fn variable(&mut self, value: Value<'d>, _: Option<TypeRef<'d>>, _: Option<InputValue<'d>>) {
        let error = self.error("a field set cannot use variables");
        self.fault(value.span(), error.with_help("give a value"));
    }
}

/// The same finding under another code.
pub(crate) fn recoded(found: &Diagnostic, code: &'static Code) -> Diagnostic {
    let mut diagnostic = Diagnostic::new(code, found.message());
    if let Some(label) = found.primary() {
        diagnostic = diagnostic.at(label.location().clone(), label.message());
    }
    for label in found.related() {
        diagnostic = diagnostic.with_related(label.location().clone(), label.message());
    }
    for help in found.help() {
        diagnostic = diagnostic.with_help(help);
    }
    diagnostic
}
