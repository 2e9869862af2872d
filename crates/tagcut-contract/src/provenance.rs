//! Where a schema's elements were written, which for generated text is in other schemas.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use tagcut_diagnostics::{Diagnostic, Location};
use tagcut_schema::{Element, ElementKind, Origin, Type};
use tagcut_syntax::ast::{self, TypeDefinition};

use crate::{Evaluation, Filter, TaggedSchema};

/// What only the maker of a generated schema knows. Composition is one such maker.
pub trait Provenance: Send + Sync + RefUnwindSafe + UnwindSafe {
    /// The schemas that people wrote.
    fn parts(&self) -> &[Part];

    /// In place of those of the generated text.
    fn warnings(&self) -> &[Diagnostic];

    /// A part's own versions of a generated element.
    fn versions<'a>(&self, part: &'a Part, element: Element<'_>) -> Vec<Element<'a>>;

    /// Adds to the guards that need only the filter.
    fn check_filter(&self, filter: &Filter, diagnostics: &mut Vec<Diagnostic>);

    /// Adds to the guards that look at what is left.
    fn check_contract(&self, evaluation: &Evaluation, diagnostics: &mut Vec<Diagnostic>);
}

pub struct Part {
    pub name: String,
    pub schema: TaggedSchema,
}

/// An element in the schema that someone wrote it in.
#[derive(Clone, Copy)]
pub struct Written<'a> {
    /// The name of the part, if the schema has parts.
    pub part: Option<&'a str>,
    pub schema: &'a TaggedSchema,
    pub element: Element<'a>,
}

/// One place in a tree that defines or extends an element.
#[derive(Clone, Copy)]
pub enum Declaration<'a> {
    Type(TypeDefinition<'a>),
    Field(ast::FieldDefinition<'a>),
    InputValue(ast::InputValueDefinition<'a>),
    EnumValue(ast::EnumValueDefinition<'a>),
}

impl TaggedSchema {
    /// Says that this schema was generated from others.
    #[doc(hidden)]
    #[must_use]
    pub fn with_provenance(self, provenance: Arc<dyn Provenance>) -> Self {
        Self {
            provenance: Some(provenance),
            ..self
        }
    }

    /// Empty unless it was generated.
    #[doc(hidden)]
    pub fn parts(&self) -> &[Part] {
        match &self.provenance {
            Some(provenance) => provenance.parts(),
            None => &[],
        }
    }

    /// The schemas that someone wrote: its parts, or else itself.
    #[doc(hidden)]
    pub fn written_schemas(&self) -> Vec<&Self> {
        match &self.provenance {
            Some(provenance) => provenance.parts().iter().map(|part| &part.schema).collect(),
            None => vec![self],
        }
    }

    /// The names of the sources that someone wrote.
    #[doc(hidden)]
    pub fn source_names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for schema in self.written_schemas() {
            for (document, origin) in schema.documents() {
                if origin == Origin::Schema {
                    names.push(document.source().name());
                }
            }
        }
        names
    }

    /// Every version of an element that someone wrote.
    #[doc(hidden)]
    pub fn written<'a>(&'a self, element: Element<'a>) -> Vec<Written<'a>> {
        let Some(provenance) = &self.provenance else {
            return vec![Written {
                part: None,
                schema: self,
                element,
            }];
        };
        let mut versions = Vec::new();
        for part in provenance.parts() {
            for element in provenance.versions(part, element) {
                versions.push(Written {
                    part: Some(&part.name),
                    schema: &part.schema,
                    element,
                });
            }
        }
        versions
    }

    /// Every place that defines or extends an element, in every module and subgraph. Each is of the
    /// element's name.
    pub fn places_of(&self, element: Element<'_>) -> Vec<Location> {
        let mut places = Vec::new();
        for written in self.written(self.element(element)) {
            let declarations = written.declarations();
            if declarations.is_empty() {
                places.push(written.element.location().original());
            }
            places.extend(
                declarations
                    .iter()
                    .map(|it| it.name().location().original()),
            );
        }
        places
    }

    /// The part that a piece of the generated text comes from.
    #[doc(hidden)]
    pub fn part_at(&self, location: &Location) -> Option<&Part> {
        let written = location.made_from()?;
        let has_it = |part: &&Part| {
            part.schema
                .documents()
                .any(|(document, _)| document.source() == written.source())
        };
        self.parts().iter().find(has_it)
    }
}

impl<'a> Written<'a> {
    /// Modules may repeat a member, and a type may have extensions. A directive has none of these.
    pub fn declarations(self) -> Vec<Declaration<'a>> {
        declarations_of(self.element)
    }
}

fn declarations_of(element: Element<'_>) -> Vec<Declaration<'_>> {
    if let Some(ty) = element.as_type() {
        return type_declarations(ty).map(Declaration::Type).collect();
    }
    let Some(parent) = element.parent() else {
        return Vec::new();
    };
    if parent.kind() == ElementKind::Directive {
        return Vec::from_iter(
            element
                .as_input_value()
                .map(|it| Declaration::InputValue(it.syntax())),
        );
    }
    let mut declarations = Vec::new();
    for owner in declarations_of(parent) {
        declarations.extend(
            owner
                .members()
                .filter(|it| it.name().text() == element.name()),
        );
    }
    declarations
}

/// The definition, and then the extensions and repeats.
pub(crate) fn type_declarations(ty: Type<'_>) -> impl Iterator<Item = TypeDefinition<'_>> {
    std::iter::once(ty.syntax()).chain(ty.extensions())
}

impl<'a> Declaration<'a> {
    pub fn name(self) -> ast::Name<'a> {
        match self {
            Self::Type(it) => it.name(),
            Self::Field(it) => it.name(),
            Self::InputValue(it) => it.name(),
            Self::EnumValue(it) => it.name(),
        }
    }

    pub(crate) fn span(self) -> tagcut_diagnostics::Span {
        match self {
            Self::Type(it) => it.span(),
            Self::Field(it) => it.span(),
            Self::InputValue(it) => it.span(),
            Self::EnumValue(it) => it.span(),
        }
    }

    pub fn directives(self) -> ast::Directives<'a> {
        match self {
            Self::Type(it) => it.directives(),
            Self::Field(it) => it.directives(),
            Self::InputValue(it) => it.directives(),
            Self::EnumValue(it) => it.directives(),
        }
    }

    /// A type's fields or values, or a field's arguments.
    pub fn members(self) -> impl Iterator<Item = Self> + use<'a> {
        let (ty, field) = match self {
            Self::Type(ty) => (Some(ty), None),
            Self::Field(field) => (None, Some(field)),
            _ => (None, None),
        };
        let fields = ty.into_iter().flat_map(|it| it.fields()).map(Self::Field);
        let inputs = ty
            .into_iter()
            .flat_map(|it| it.input_fields())
            .map(Self::InputValue);
        let values = ty
            .into_iter()
            .flat_map(|it| it.enum_values())
            .map(Self::EnumValue);
        let arguments = field
            .into_iter()
            .flat_map(|it| it.arguments())
            .map(Self::InputValue);
        fields.chain(inputs).chain(values).chain(arguments)
    }
}
