use std::hash::{Hash, Hasher};

use tagcut_syntax::{Location, Span, ast};

use crate::records::{ElementRecord, UNDEFINED, flag};
use crate::{
    AppliedDirective, Directive, DirectiveLocation, Element, ElementId, ElementKind, EnumValue,
    Field, InputValue, NameId, Origin, Schema, Type, TypeKind, TypeRef,
};

/// Evaluates an expression on the element's syntax node, whose type depends on the kind.
macro_rules! with_syntax {
    ($element:ident, $node:ident => $body:expr) => {{
        let (schema, record) = ($element.schema, $element.record());
        match record.kind {
            ElementKind::Type => with_syntax!(@ schema, record, TypeDefinition, $node => $body),
            ElementKind::Directive => {
                with_syntax!(@ schema, record, DirectiveDefinition, $node => $body)
            }
            ElementKind::Field => with_syntax!(@ schema, record, FieldDefinition, $node => $body),
            ElementKind::EnumValue => {
                with_syntax!(@ schema, record, EnumValueDefinition, $node => $body)
            }
            _ => with_syntax!(@ schema, record, InputValueDefinition, $node => $body),
        }
    }};
    (@ $schema:ident, $record:ident, $reader:ident, $node:ident => $body:expr) => {{
        let $node: ast::$reader<'_> = $schema.syntax($record.node);
        $body
    }};
}

impl<'a> Element<'a> {
    /// A handle without a lifetime, for [`Schema::element`].
    #[inline]
    pub fn id(self) -> ElementId {
        ElementId {
            index: self.index,
            stamp: self.schema.stamp,
        }
    }

    /// The schema that the element is in.
    #[inline]
    pub fn schema(self) -> &'a Schema {
        self.schema
    }

    /// What the element is.
    #[inline]
    pub fn kind(self) -> ElementKind {
        self.record().kind
    }

    /// The name. A directive's is without its `@`.
    #[inline]
    pub fn name(self) -> &'a str {
        self.schema.names.text(self.name_id())
    }

    /// The interned name.
    #[inline]
    pub fn name_id(self) -> NameId {
        self.record().name
    }

    /// Where the name is written in the definition.
    pub fn location(self) -> Location {
        with_syntax!(self, node => node.name().location())
    }

    /// The whole definition, in the source of [`location`](Self::location).
    pub fn span(self) -> Span {
        with_syntax!(self, node => node.span())
    }

    /// Where the definition comes from.
    #[inline]
    pub fn origin(self) -> Origin {
        self.schema.documents[self.record().node.document as usize].1
    }

    /// The string that documents the element.
    #[inline]
    pub fn description(self) -> Option<ast::StringValue<'a>> {
        with_syntax!(self, node => node.description())
    }

    /// The type, field or directive that holds the element.
    #[inline]
    pub fn parent(self) -> Option<Element<'a>> {
        self.schema.defined(self.record().parent)
    }

    /// The type or directive definition that the element is, or is inside of.
    #[inline]
    pub fn definition(self) -> Element<'a> {
        // Elements nest three deep at most: a type, a field and an argument.
        match self.parent() {
            Some(parent) => parent.parent().unwrap_or(parent),
            None => self,
        }
    }

    /// The fields, input fields or values of a type, or the arguments of a field or directive, in
    /// source order.
    #[inline]
    pub fn members(self) -> impl ExactSizeIterator<Item = Element<'a>> + Clone + use<'a> {
        self.record()
            .members
            .indices()
            .map(move |index| self.schema.at(index))
    }

    /// The member with this name.
    pub fn member(self, name: &str) -> Option<Element<'a>> {
        self.member_by_id(self.schema.name_id(name)?)
    }

    /// The member with this interned name, in constant time.
    #[inline]
    pub fn member_by_id(self, name: NameId) -> Option<Element<'a>> {
        if self.record().members.is_wide() {
            let index = *self.schema.wide_members.get(&(self.index, name))?;
            return Some(self.schema.at(index));
        }
        self.members().find(|member| member.name_id() == name)
    }

    /// The members that are [required](Self::is_required), without a look at every other one.
    #[inline]
    pub fn required_members(self) -> impl Iterator<Item = Element<'a>> + Clone + use<'a> {
        let members = self.record().members;
        let (narrow, wide) = if members.is_wide() {
            (0..0, self.schema.wide_required.get(&self.index))
        } else {
            (members.indices(), None)
        };
        let candidates = narrow.chain(wide.into_iter().flatten().copied());
        candidates
            .map(move |index| self.schema.at(index))
            .filter(|member| member.is_required())
    }

    /// The type of a field, argument, input field or tagged member.
    #[inline]
    pub fn type_ref(self) -> Option<TypeRef<'a>> {
        let has_type = self.has(flag::NO_LIST) || self.type_syntax().is_some();
        if has_type {
            Some(self.own_type())
        } else {
            None
        }
    }

    /// The name inside [`type_ref`](Self::type_ref), if that type is defined.
    #[inline]
    pub fn named_type(self) -> Option<Type<'a>> {
        self.schema.defined(self.record().target).map(Type)
    }

    /// The type as it is written.
    #[inline]
    pub fn type_syntax(self) -> Option<ast::Type<'a>> {
        match self.kind() {
            ElementKind::Field => Some(Field(self).syntax().ty()),
            _ => Some(self.as_input_value()?.syntax().ty()),
        }
    }

    /// The default of an argument or input field.
    #[inline]
    pub fn default_value(self) -> Option<ast::Value<'a>> {
        if self.has(flag::HAS_DEFAULT) {
            InputValue(self).syntax().default_value()
        } else {
            None
        }
    }

    /// Whether this is an argument or input field that is non-null and has no default.
    #[inline]
    pub fn is_required(self) -> bool {
        self.has(flag::REQUIRED)
    }

    /// Whether nothing of the element's own is missing because of an error.
    #[inline]
    pub fn is_complete(self) -> bool {
        !self.has(flag::INCOMPLETE)
    }

    /// The directives on the element, with those of its extensions.
    #[inline]
    pub fn applied_directives(
        self,
    ) -> impl ExactSizeIterator<Item = AppliedDirective<'a>> + Clone + use<'a> {
        self.schema.applied_in(self.record().applied)
    }

    /// The first applied directive with this name.
    pub fn applied_directive(self, name: &str) -> Option<AppliedDirective<'a>> {
        self.applied_directives()
            .find(|applied| applied.name() == name)
    }

    /// Whether a member or directive definition has `@deprecated`.
    #[inline]
    pub fn is_deprecated(self) -> bool {
        self.has(flag::DEPRECATED)
    }

    /// The reason given in `@deprecated`, or the default of the schema's own definition of that
    /// directive.
    #[inline]
    pub fn deprecation_reason(self) -> Option<ast::StringValue<'a>> {
        if !self.is_deprecated() {
            return None;
        }
        let applied = self.applied_directive("deprecated")?;
        let is_own = applied
            .definition()
            .is_some_and(|definition| definition.origin() != Origin::BuiltIn);
        let reason = if is_own {
            applied.argument("reason")?
        } else {
            applied.syntax().argument("reason")?
        };
        reason.as_string()
    }

    /// The location that a directive must have to be applied to the element.
    #[inline]
    pub fn directive_location(self) -> DirectiveLocation {
        match self.kind() {
            ElementKind::Field | ElementKind::TaggedMember => DirectiveLocation::FieldDefinition,
            ElementKind::Argument => DirectiveLocation::ArgumentDefinition,
            ElementKind::InputField => DirectiveLocation::InputFieldDefinition,
            ElementKind::EnumValue => DirectiveLocation::EnumValue,
            ElementKind::Directive => DirectiveLocation::DirectiveDefinition,
            ElementKind::Type => match Type(self).kind() {
                TypeKind::Scalar => DirectiveLocation::Scalar,
                TypeKind::Interface => DirectiveLocation::Interface,
                TypeKind::Union => DirectiveLocation::Union,
                TypeKind::Enum => DirectiveLocation::Enum,
                TypeKind::InputObject => DirectiveLocation::InputObject,
                _ => DirectiveLocation::Object,
            },
        }
    }

    /// The element as a type.
    #[inline]
    pub fn as_type(self) -> Option<Type<'a>> {
        (self.kind() == ElementKind::Type && self.index != UNDEFINED).then_some(Type(self))
    }

    /// The element as a field.
    #[inline]
    pub fn as_field(self) -> Option<Field<'a>> {
        (self.kind() == ElementKind::Field).then_some(Field(self))
    }

    /// The element as an argument, input field or tagged member.
    #[inline]
    pub fn as_input_value(self) -> Option<InputValue<'a>> {
        matches!(
            self.kind(),
            ElementKind::Argument | ElementKind::InputField | ElementKind::TaggedMember
        )
        .then_some(InputValue(self))
    }

    /// The element as an enum value.
    #[inline]
    pub fn as_enum_value(self) -> Option<EnumValue<'a>> {
        (self.kind() == ElementKind::EnumValue).then_some(EnumValue(self))
    }

    /// The element as a directive definition.
    #[inline]
    pub fn as_directive(self) -> Option<Directive<'a>> {
        (self.kind() == ElementKind::Directive).then_some(Directive(self))
    }

    /// For a kind of element that has a type.
    #[inline]
    pub(crate) fn own_type(self) -> TypeRef<'a> {
        let wrapping = match (self.has(flag::NO_LIST), self.has(flag::NON_NULL)) {
            (true, true) => ast::Wrapping::NONE.non_null(),
            (true, false) => ast::Wrapping::NONE,
            (false, _) => self
                .type_syntax()
                .map_or(ast::Wrapping::NONE, ast::Type::wrapping),
        };
        TypeRef::new(self.schema.at(self.record().target), wrapping)
    }

    #[inline]
    pub(crate) fn record(self) -> &'a ElementRecord {
        &self.schema.elements[self.index as usize]
    }

    #[inline]
    pub(crate) fn has(self, flag: u8) -> bool {
        self.record().flags & flag != 0
    }
}

impl From<Element<'_>> for ElementId {
    #[inline]
    fn from(element: Element<'_>) -> Self {
        element.id()
    }
}

impl PartialEq for Element<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index && std::ptr::eq(self.schema, other.schema)
    }
}

impl Eq for Element<'_> {}

impl Hash for Element<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}
