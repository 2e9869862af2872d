//! Field sets, such as `"id owner { id }"`, parsed and resolved against the schema.
//!
//! Recursion follows the selections, whose depth the parser limits.

use tagcut_diagnostics::{Code, Diagnostic, Location, Span, Suggester};
use tagcut_schema::{Element, Field, InputValue, Type, TypeKind, TypeRef};
use tagcut_syntax::Document;
use tagcut_syntax::ast::{self, Selection, Selections, Value, ValueKind};
use tagcut_validator::uses::{Scope, check_arguments};

use super::{Use, is_composite};

/// How many faults of one kind a field set reports. Finding a place in a string takes a walk along it.
pub(crate) const MOST_FAULTS: usize = 10;

/// The `fields` argument of `@key`, `@requires` or `@provides`.
pub(crate) struct FieldSet<'a> {
    pub owner: Use<'a>,
    pub value: Value<'a>,
    /// `None` if the value is not a string.
    pub document: Option<Document>,
    /// Whether upgrading has taken something out of the resolution, so that the text no longer says the same.
    pub is_pruned: bool,
    /// Whether the value has a form that can hold a field set.
    pub is_readable: bool,
    pub resolution: Resolution<'a>,
}

impl FieldSet<'_> {
    /// Where a span of [`Resolution`] is in the schema's source.
    pub(crate) fn location(&self, span: Span) -> Location {
        self.document
            .as_ref()
            .map_or_else(|| self.value.location(), |document| document.location(span))
    }
}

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

    /// The fields selected. As in Apollo's composition, none counts after something that could not be resolved.
    pub(crate) fn fields(&self) -> impl Iterator<Item = Field<'a>> {
        self.selected
            .iter()
            .take(self.broken_after.unwrap_or(usize::MAX))
            .filter_map(Selected::field)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Reader<'s> {
    pub suggester: &'s Suggester,
    pub is_version_1: bool,
}

impl Reader<'_> {
    /// Gives one field set, except that Federation 1 also takes a list of them, and a name without quotes.
    pub(super) fn read<'a>(
        self,
        owner: Use<'a>,
        parent: Type<'a>,
        code: &'static Code,
    ) -> Vec<FieldSet<'a>> {
        let read_one = |value: Value<'a>| {
            let document = value
                .as_string()
                .map(|string| Document::parse_field_set(string, 0));
            let resolution = match (&document, value.kind()) {
                (Some(document), _) => {
                    Some(Resolution::new(document, parent, code, self.suggester))
                }
                (_, ValueKind::Enum(name)) if self.is_version_1 => {
                    parent.member(name).and_then(only)
                }
                _ => None,
            };
            let is_readable = resolution.is_some();
            let resolution = resolution.unwrap_or(Resolution {
                broken_after: Some(0),
                ..Resolution::default()
            });
            FieldSet {
                owner,
                value,
                document,
                is_pruned: false,
                is_readable,
                resolution,
            }
        };
        match owner
            .applied
            .argument("fields")
            .map(|value| (value, value.kind()))
        {
            Some((_, ValueKind::List(items))) if self.is_version_1 => items.map(read_one).collect(),
            Some((value, _)) => vec![read_one(value)],
            None => Vec::new(),
        }
    }
}

fn only(member: Element<'_>) -> Option<Resolution<'_>> {
    let (step, parent) = (
        Step::Field(member.as_field()?),
        member.definition().as_type()?,
    );
    let selected = vec![Selected {
        step,
        parent,
        depth: 0,
        span: Span::default(),
        arguments: Span::default(),
    }];
    Some(Resolution {
        selected,
        ..Resolution::default()
    })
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
            selection
                .directives()
                .for_each(|directive| self.directive(directive, parent));
            match selection {
                Selection::Field(field) => self.field(field, parent, depth),
                Selection::InlineFragment(fragment) => self.fragment(fragment, parent, depth),
                Selection::FragmentSpread(spread) => {
                    self.give_up();
                    self.fault(
                        spread.span(),
                        "a field set cannot use a named fragment".to_owned(),
                        |it| it.with_help("write its fields here, or in `... on Type { … }`"),
                    );
                }
            }
        }
    }

    fn directive(&mut self, directive: ast::Directive<'d>, parent: Type<'a>) {
        if parent
            .schema()
            .directive_named(directive.name().text())
            .is_some()
        {
            return self.resolution.directives.push(directive.span());
        }
        self.give_up();
        self.fault(
            directive.span(),
            format!("unknown directive `@{}`", directive.name()),
            |it| it.with_help("remove it: a field set cannot have directives"),
        );
    }

    fn field(&mut self, selection: ast::Field<'d>, parent: Type<'a>, depth: usize) {
        let (name, inside) = (selection.name(), selection.selections());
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
            self.fault(
                alias.span(),
                "a field set cannot have aliases".to_owned(),
                |it| it.with_help(format!("remove `{alias}:`")),
            );
        }
        match field {
            Some(field) => self.arguments(field, selection),
            None if selection.arguments().is_empty() => {}
            None => self.fault(
                selection.span(),
                "`__typename` has no arguments".to_owned(),
                |it| it,
            ),
        }
        match field.map(|field| field.ty().named()) {
            Some(ty) if !ty.is_defined() || ty.kind() == TypeKind::Tagged => {}
            Some(ty) if is_composite(ty) && inside.is_empty() => {
                self.fault(
                    name.span(),
                    format!("`{parent}.{name}` needs a selection of fields"),
                    |it| it.with_help(format!("it returns `{ty}`, so write `{name} {{ … }}`")),
                );
            }
            Some(ty) if is_composite(ty) => self.selections(inside, ty, depth + 1),
            _ if inside.is_empty() => {}
            _ => {
                self.give_up();
                self.fault(
                    selection.span(),
                    format!("`{parent}.{name}` has no fields to select"),
                    |it| it.with_help("remove the braces and what is in them"),
                );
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
        let (schema, name) = (parent.schema(), fragment.type_condition());
        let condition = name.and_then(|name| schema.type_named(name.text()));
        if let Some(name) = name.filter(|_| !condition.is_some_and(is_composite)) {
            self.give_up();
            if let Some(ty) = condition {
                let message = format!(
                    "`{ty}` is {}, which has no fields to select",
                    ty.kind().describe()
                );
                self.fault(name.span(), message, |it| it);
            } else if !schema.may_have_lost(name.text()) {
                let near = self
                    .suggester
                    .nearest(name.text(), schema.types().map(|ty| ty.name()));
                self.fault(name.span(), format!("unknown type `{name}`"), |it| {
                    it.with_suggestion(near)
                });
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
        if !parent.is_complete() {
            return;
        }
        let near = self
            .suggester
            .nearest(name.text(), parent.members().map(Element::name));
        self.fault(
            name.span(),
            format!("`{parent}` has no field `{name}`"),
            |it| match (near, parent.kind()) {
                (Some(_), _) => it.with_suggestion(near),
                (_, TypeKind::Union) => {
                    it.with_help("select the fields of a union's member in `... on Member { … }`")
                }
                _ => it.with_help(
                    "if another subgraph resolves it, declare it here too, with `@external`",
                ),
            },
        );
    }

    fn give_up(&mut self) {
        self.resolution
            .broken_after
            .get_or_insert(self.resolution.selected.len());
    }

    fn fault(
        &mut self,
        span: Span,
        message: String,
        finish: impl FnOnce(Diagnostic) -> Diagnostic,
    ) {
        if self.resolution.faults.len() < MOST_FAULTS {
            let diagnostic =
                Diagnostic::new(self.code, message).at(self.document.location(span), "");
            self.resolution.faults.push(finish(diagnostic));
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
        self.fault(
            value.span(),
            "a field set cannot use variables".to_owned(),
            |it| it.with_help("give a value"),
        );
    }
}

/// The same finding under another code.
pub(crate) fn recoded(found: &Diagnostic, code: &'static Code) -> Diagnostic {
    let blank = Diagnostic::new(code, found.message());
    let placed = found
        .primary()
        .into_iter()
        .fold(blank, |it, at| it.at(at.location().clone(), at.message()));
    let related = found.related().iter().fold(placed, |it, at| {
        it.with_related(at.location().clone(), at.message())
    });
    found.help().fold(related, Diagnostic::with_help)
}
