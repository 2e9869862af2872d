//! Reads field sets, such as `"id owner { id }"`, from the directives that have them.

use tagcut_diagnostics::{Code, Location, Span, Suggester};
use tagcut_schema::{Element, Type};
use tagcut_syntax::Document;
use tagcut_syntax::ast::{Value, ValueKind};

use super::{Resolution, Selected, Step, Use};

/// The `fields` argument of `@key`, `@requires` or `@provides`.
pub(crate) struct FieldSet<'a> {
    pub owner: Use<'a>,
    pub value: Value<'a>,
    /// `None` if the value is not a string.
    pub document: Option<Document>,
    /// Whether upgrading has taken something out of the resolution, so that the text no longer says
    /// the same.
    pub is_pruned: bool,
    /// Whether the value has a form that can hold a field set.
    pub is_readable: bool,
    pub resolution: Resolution<'a>,
}

impl FieldSet<'_> {
    /// Where a span of [`Resolution`] is in the schema's source.
    pub(crate) fn location(&self, span: Span) -> Location {
        match &self.document {
            Some(document) => document.location(span),
            None => self.value.location(),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct FieldSetReader<'s> {
    pub suggester: &'s Suggester,
    pub is_version_1: bool,
}

impl FieldSetReader<'_> {
    /// Gives one field set, except that Federation 1 also takes a list of them, and a name without
    /// quotes.
    pub(super) fn read<'a>(
        self,
        owner: Use<'a>,
        parent: Type<'a>,
        code: &'static Code,
    ) -> Vec<FieldSet<'a>> {
        let Some(value) = owner.applied.argument("fields") else {
            return Vec::new();
        };
        let read_one = |value| self.read_one(owner, value, parent, code);
        match value.kind() {
            ValueKind::List(items) if self.is_version_1 => items.map(read_one).collect(),
            _ => vec![read_one(value)],
        }
    }

    fn read_one<'a>(
        self,
        owner: Use<'a>,
        value: Value<'a>,
        parent: Type<'a>,
        code: &'static Code,
    ) -> FieldSet<'a> {
        let document = value
            .as_string()
            .map(|string| Document::parse_field_set(string, 0));
        let resolution = match (&document, value.kind()) {
            (Some(document), _) => Some(Resolution::new(document, parent, code, self.suggester)),
            (_, ValueKind::Enum(name)) if self.is_version_1 => parent.member(name).and_then(only),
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
    }
}

fn only(member: Element<'_>) -> Option<Resolution<'_>> {
    let selected = vec![Selected {
        step: Step::Field(member.as_field()?),
        parent: member.definition().as_type()?,
        depth: 0,
        span: Span::default(),
        arguments: Span::default(),
    }];
    Some(Resolution {
        selected,
        ..Resolution::default()
    })
}
