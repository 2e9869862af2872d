//! An [`Element`] of a known kind. Each reader dereferences to its element.

use std::fmt;

use tagcut_syntax::{Location, ast};

use crate::records::{DefinitionRecord, UNDEFINED, flag};
use crate::{
    Directive, DirectiveLocation, Element, EnumValue, Field, InputValue, Type, TypeKind,
    TypeMention, TypeRef,
};

impl<'a> Type<'a> {
    /// The kind of type.
    #[inline]
    pub fn kind(self) -> TypeKind {
        self.details().kind
    }

    /// `false` for the custom scalar that stands in for every undefined type of an invalid schema.
    #[inline]
    pub fn is_defined(self) -> bool {
        self.index != UNDEFINED
    }

    /// Whether this is an input type with `@oneOf`.
    #[inline]
    pub fn is_one_of(self) -> bool {
        self.has(flag::ONE_OF) && self.kind() == TypeKind::InputObject
    }

    /// Whether arguments and input fields may have this type.
    #[inline]
    pub fn is_input(self) -> bool {
        match self.kind() {
            TypeKind::Tagged => self.member_against_input().is_none(),
            kind => matches!(
                kind,
                TypeKind::Scalar | TypeKind::Enum | TypeKind::InputObject
            ),
        }
    }

    /// Whether fields may return this type.
    #[inline]
    pub fn is_output(self) -> bool {
        match self.kind() {
            TypeKind::Tagged => self.member_against_output().is_none(),
            kind => kind != TypeKind::InputObject,
        }
    }

    /// The URL in a scalar's `@specifiedBy`.
    pub fn specified_by(self) -> Option<ast::StringValue<'a>> {
        if self.kind() != TypeKind::Scalar {
            return None;
        }
        self.applied_directive("specifiedBy")?
            .argument("url")?
            .as_string()
    }

    /// The fields of an object type or interface.
    #[inline]
    pub fn fields(self) -> impl Iterator<Item = Field<'a>> + Clone + use<'a> {
        self.members().map_while(Element::as_field)
    }

    /// The fields of an input type, or the members of a tagged type.
    #[inline]
    pub fn input_fields(self) -> impl Iterator<Item = InputValue<'a>> + Clone + use<'a> {
        self.members().map_while(Element::as_input_value)
    }

    /// The values of an enum.
    #[inline]
    pub fn enum_values(self) -> impl Iterator<Item = EnumValue<'a>> + Clone + use<'a> {
        self.members().map_while(Element::as_enum_value)
    }

    /// The interfaces that the type implements, or the members of a union, with where they are
    /// named.
    #[inline]
    pub fn mentions(self) -> impl ExactSizeIterator<Item = TypeMention<'a>> + Clone + use<'a> {
        let schema = self.schema;
        self.details()
            .mentions
            .of(&schema.mentions)
            .iter()
            .map(move |record| TypeMention { schema, record })
    }

    /// The types that implement an interface, or the unions that list an object type.
    #[inline]
    pub fn mentioned_by(self) -> impl ExactSizeIterator<Item = Type<'a>> + Clone + use<'a> {
        let schema = self.schema;
        self.details()
            .mentioned_by
            .of(&schema.mentioned_by)
            .iter()
            .map(move |&index| Type(schema.at(index)))
    }

    /// The interfaces that the type implements.
    #[inline]
    pub fn interfaces(self) -> impl Iterator<Item = Type<'a>> + Clone + use<'a> {
        self.mentions()
            .take_while(move |_| self.kind() != TypeKind::Union)
            .map(TypeMention::ty)
    }

    /// The object types that a value of this type can be: itself, its members or its implementers.
    pub fn possible_types(self) -> impl Iterator<Item = Type<'a>> + Clone + use<'a> {
        let kind = self.kind();
        let members = self
            .mentions()
            .take_while(move |_| kind == TypeKind::Union)
            .map(TypeMention::ty);
        let implementers = self
            .mentioned_by()
            .take_while(move |_| kind == TypeKind::Interface);
        std::iter::once(self)
            .chain(members)
            .chain(implementers)
            .filter(|ty| ty.kind() == TypeKind::Object)
    }

    /// Whether the type is `other`, implements it or is a member of it. Takes constant time.
    #[inline]
    pub fn is_subtype_of(self, other: Type<'a>) -> bool {
        if self == other {
            return true;
        }
        match other.kind() {
            TypeKind::Union => other.has_mention(self),
            TypeKind::Interface => self.kind() != TypeKind::Union && self.has_mention(other),
            _ => false,
        }
    }

    /// The extensions as they are written. If a subgraph only extends the type, the first is its
    /// `syntax`.
    pub fn extensions(
        self,
    ) -> impl ExactSizeIterator<Item = ast::TypeDefinition<'a>> + Clone + use<'a> {
        let schema = self.schema;
        self.details()
            .extensions
            .of(&schema.extensions)
            .iter()
            .map(move |&node| schema.syntax(node))
    }

    fn has_mention(self, other: Type<'a>) -> bool {
        if self.details().mentions.is_wide() {
            return self
                .schema
                .wide_mentions
                .contains(&(self.index, other.index));
        }
        self.mentions().any(|mention| mention.ty() == other)
    }

    #[inline]
    fn details(self) -> &'a DefinitionRecord {
        &self.schema.definitions[self.index as usize]
    }
}

impl<'a> Field<'a> {
    /// The type that the field returns.
    #[inline]
    pub fn ty(self) -> TypeRef<'a> {
        self.own_type()
    }

    /// The arguments.
    #[inline]
    pub fn arguments(self) -> impl ExactSizeIterator<Item = InputValue<'a>> + Clone + use<'a> {
        self.members().map(InputValue)
    }
}

impl<'a> InputValue<'a> {
    /// The type.
    #[inline]
    pub fn ty(self) -> TypeRef<'a> {
        self.own_type()
    }
}

impl<'a> Directive<'a> {
    /// The arguments.
    #[inline]
    pub fn arguments(self) -> impl ExactSizeIterator<Item = InputValue<'a>> + Clone + use<'a> {
        self.members().map(InputValue)
    }

    /// Where it may be applied, in source order.
    pub fn locations(self) -> impl ExactSizeIterator<Item = DirectiveLocation> + Clone + use<'a> {
        self.syntax().locations().map(|(location, _)| location)
    }

    /// Whether it may be applied at this location.
    #[inline]
    pub fn allows(self, location: DirectiveLocation) -> bool {
        self.schema.definitions[self.index as usize].locations >> location as u32 & 1 == 1
    }

    /// Whether it may be applied to one thing several times.
    #[inline]
    pub fn is_repeatable(self) -> bool {
        self.syntax().is_repeatable()
    }
}

impl<'a> TypeMention<'a> {
    /// The type meant. See [`Type::is_defined`].
    #[inline]
    pub fn ty(self) -> Type<'a> {
        Type(self.schema.at(self.record.ty))
    }

    /// The name as it is written.
    pub fn name(self) -> &'a str {
        self.schema.documents[self.record.document as usize]
            .0
            .source()
            .slice(self.record.span)
    }

    /// Where the name is written.
    pub fn location(self) -> Location {
        self.schema.documents[self.record.document as usize]
            .0
            .location(self.record.span)
    }
}

impl fmt::Debug for TypeMention<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
