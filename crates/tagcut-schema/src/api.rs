//! Readers that cannot leave the visible part of a schema.

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};

use tagcut_syntax::ast::{StringValue, Wrapping};

use crate::{
    Directive, DirectiveLocation, Element, ElementId, ElementKind, OperationKind, Type, TypeKind,
    View,
};

/// What the clients of a contract can see. Nothing that is read through it is hidden.
#[derive(Clone, Copy)]
pub struct Api<'a>(View<'a>);

impl<'a> Api<'a> {
    /// The types, in source order after the built-in ones.
    pub fn types(self) -> impl Iterator<Item = ApiElement<'a>> + Clone + use<'a> {
        self.0.types().map(move |ty| self.reader(ty))
    }

    /// The directive definitions, built-in ones included.
    pub fn directives(self) -> impl Iterator<Item = ApiElement<'a>> + Clone + use<'a> {
        self.0
            .directives()
            .map(move |directive| self.reader(directive))
    }

    /// The type with this name.
    pub fn type_named(self, name: &str) -> Option<ApiElement<'a>> {
        Some(self.reader(self.0.type_named(name)?))
    }

    /// The root type for a kind of operation.
    pub fn root(self, kind: OperationKind) -> Option<ApiElement<'a>> {
        Some(self.reader(self.0.root(kind)?))
    }

    /// The element at a schema coordinate, such as `User.email`.
    pub fn element_at(self, coordinate: &str) -> Option<ApiElement<'a>> {
        self.if_shown(self.0.schema().element_at(coordinate)?)
    }

    fn if_shown(self, element: Element<'a>) -> Option<ApiElement<'a>> {
        self.0.shows(element).then_some(self.reader(element))
    }

    fn reader(self, element: impl Into<Element<'a>>) -> ApiElement<'a> {
        ApiElement {
            api: self,
            element: element.into(),
        }
    }
}

impl<'a> From<View<'a>> for Api<'a> {
    fn from(view: View<'a>) -> Self {
        Self(view)
    }
}

/// For tools that need the hidden part beside the visible one.
impl<'a> From<Api<'a>> for View<'a> {
    fn from(api: Api<'a>) -> Self {
        api.0
    }
}

impl fmt::Debug for Api<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.types()).finish()
    }
}

/// A visible type, field, argument, input field, enum value or directive. Displays as its schema
/// coordinate.
#[derive(Clone, Copy)]
pub struct ApiElement<'a> {
    api: Api<'a>,
    element: Element<'a>,
}

impl<'a> ApiElement<'a> {
    /// What the element is.
    pub fn kind(self) -> ElementKind {
        self.element.kind()
    }

    /// For a type, its kind.
    pub fn type_kind(self) -> Option<TypeKind> {
        self.element.as_type().map(Type::kind)
    }

    /// The name. A directive's is without its `@`.
    pub fn name(self) -> &'a str {
        self.element.name()
    }

    /// The description.
    pub fn description(self) -> Option<Cow<'a, str>> {
        self.element.description().map(StringValue::value)
    }

    /// Whether it has `@deprecated`.
    pub fn is_deprecated(self) -> bool {
        self.element.is_deprecated()
    }

    /// The reason given in `@deprecated`.
    pub fn deprecation_reason(self) -> Option<Cow<'a, str>> {
        self.element.deprecation_reason().map(StringValue::value)
    }

    /// The type, field or directive that holds it.
    pub fn parent(self) -> Option<Self> {
        self.api.if_shown(self.element.parent()?)
    }

    /// The fields, input fields or values of a type, or the arguments of a field or directive.
    pub fn members(self) -> impl Iterator<Item = Self> + Clone + use<'a> {
        self.element
            .members()
            .filter_map(move |member| self.api.if_shown(member))
    }

    /// The member with this name.
    pub fn member(self, name: &str) -> Option<Self> {
        self.api.if_shown(self.element.member(name)?)
    }

    /// The type of a field, argument or input field, without its wrappers.
    pub fn named_type(self) -> Option<Self> {
        self.api.if_shown(*self.element.named_type()?)
    }

    /// The list and non-null wrappers around [`named_type`](Self::named_type).
    pub fn wrapping(self) -> Option<Wrapping> {
        Some(self.element.type_ref()?.wrapping())
    }

    /// The default of an argument or input field, as GraphQL text.
    pub fn default_value(self) -> Option<String> {
        Some(self.element.default_value()?.to_string())
    }

    /// Whether this is an input type with `@oneOf`.
    pub fn is_one_of(self) -> bool {
        self.element.as_type().is_some_and(Type::is_one_of)
    }

    /// The interfaces that a type implements.
    pub fn interfaces(self) -> impl Iterator<Item = Self> + Clone + use<'a> {
        self.element
            .as_type()
            .into_iter()
            .flat_map(Type::interfaces)
            .filter_map(move |ty| self.api.if_shown(*ty))
    }

    /// The object types that a value of a type can be: itself, its members or its implementers.
    pub fn possible_types(self) -> impl Iterator<Item = Self> + Clone + use<'a> {
        self.element
            .as_type()
            .into_iter()
            .flat_map(Type::possible_types)
            .filter_map(move |ty| self.api.if_shown(*ty))
    }

    /// Where a directive may be applied.
    pub fn locations(self) -> impl Iterator<Item = DirectiveLocation> + Clone + use<'a> {
        self.element
            .as_directive()
            .into_iter()
            .flat_map(Directive::locations)
    }
}

impl From<ApiElement<'_>> for ElementId {
    fn from(reader: ApiElement<'_>) -> Self {
        reader.element.id()
    }
}

impl PartialEq for ApiElement<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.element == other.element
    }
}

impl Eq for ApiElement<'_> {}

impl Hash for ApiElement<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.element.hash(state);
    }
}

impl fmt::Display for ApiElement<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.element, f)
    }
}

impl fmt::Debug for ApiElement<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.element, f)
    }
}
