use fixedbitset::FixedBitSet;

use crate::ids::Stamp;
use crate::{
    Directive, DirectiveId, Element, ElementId, OperationKind, Origin, Schema, Type, TypeMention,
};

/// Which elements of a schema are shown: a bit per element.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(doc, deprecated = "for the other tagcut crates")]
pub struct Visibility {
    stamp: Stamp,
    shown: FixedBitSet,
    kept: Vec<DirectiveId>,
}

impl Visibility {
    /// Shows the elements that `shows` accepts. Nothing inside a hidden element is shown.
    #[inline]
    pub fn new<'a>(schema: &'a Schema, mut shows: impl FnMut(Element<'a>) -> bool) -> Self {
        let mut shown = FixedBitSet::with_capacity(schema.elements().len());
        // The first element is the stand-in for undefined types, which is never shown.
        for element in schema.elements().skip(1) {
            if !shows(element) {
                continue;
            }
            if element
                .parent()
                .is_none_or(|parent| shown.contains(parent.id().index()))
            {
                shown.insert(element.id().index());
            }
        }
        Self {
            stamp: schema.stamp,
            shown,
            kept: Vec::new(),
        }
    }

    /// Prints the uses of this directive too. Otherwise only `@deprecated`, `@specifiedBy` and
    /// `@oneOf` are printed.
    pub fn keep_uses_of(&mut self, directive: DirectiveId) {
        self.kept.push(directive);
    }

    /// Whether an element is shown. One of another schema never is.
    #[inline]
    pub fn shows(&self, element: impl Into<ElementId>) -> bool {
        let id = element.into();
        id.stamp == self.stamp && self.shown.contains(id.index())
    }
}

/// A schema seen through a [`Visibility`].
///
/// The readers that it returns are those of the whole schema, so their own methods lead to hidden
/// elements too. To read only what is shown, use an [`Api`](crate::Api).
#[derive(Clone, Copy, Debug)]
pub struct View<'a> {
    schema: &'a Schema,
    visibility: &'a Visibility,
}

impl<'a> View<'a> {
    /// Pairs a schema with a visibility that was made for it.
    #[doc(hidden)]
    #[cfg_attr(doc, deprecated = "for the other tagcut crates")]
    pub fn new(schema: &'a Schema, visibility: &'a Visibility) -> Self {
        Self { schema, visibility }
    }

    /// The whole schema, hidden parts too.
    #[inline]
    pub fn schema(self) -> &'a Schema {
        self.schema
    }

    /// Whether an element is shown.
    #[inline]
    pub fn shows(self, element: impl Into<ElementId>) -> bool {
        self.visibility.shows(element)
    }

    /// The visible types, built-in ones included.
    pub fn types(self) -> impl Iterator<Item = Type<'a>> + Clone + use<'a> {
        self.schema.types().filter(move |&ty| self.shows(ty))
    }

    /// The visible directive definitions, built-in ones included.
    pub fn directives(self) -> impl Iterator<Item = Directive<'a>> + Clone + use<'a> {
        self.schema
            .directives()
            .filter(move |&directive| self.is_in_force(directive))
    }

    /// A built-in directive is not, if the schema shows its own of that name.
    fn is_in_force(self, directive: Directive<'a>) -> bool {
        self.shows(directive) && self.directive_named(directive.name()) == Some(directive)
    }

    /// The visible type with this name.
    pub fn type_named(self, name: &str) -> Option<Type<'a>> {
        self.schema.type_named(name).filter(|&ty| self.shows(ty))
    }

    /// The visible directive with this name. If the schema's own version of a built-in is hidden,
    /// the built-in.
    pub fn directive_named(self, name: &str) -> Option<Directive<'a>> {
        let own = self.schema.directive_named(name)?;
        if self.shows(own) {
            return Some(own);
        }
        for definition in self.schema.definitions() {
            // The built-in definitions come first.
            if definition.origin() != Origin::BuiltIn {
                break;
            }
            if let Some(built_in) = definition.as_directive()
                && built_in.name() == name
                && self.shows(built_in)
            {
                return Some(built_in);
            }
        }
        None
    }

    /// The visible members of an element.
    #[inline]
    pub fn members(
        self,
        parent: impl Into<Element<'a>>,
    ) -> impl Iterator<Item = Element<'a>> + Clone {
        parent
            .into()
            .members()
            .filter(move |&member| self.shows(member))
    }

    /// The visible member with this name.
    pub fn member(self, parent: impl Into<Element<'a>>, name: &str) -> Option<Element<'a>> {
        parent
            .into()
            .member(name)
            .filter(|&member| self.shows(member))
    }

    /// The visible interfaces that a type implements, or the visible members of a union.
    #[inline]
    pub fn mentions(self, ty: Type<'a>) -> impl Iterator<Item = Type<'a>> + Clone + use<'a> {
        ty.mentions()
            .map(TypeMention::ty)
            .filter(move |&other| self.shows(other))
    }

    /// The visible ones of [`Type::possible_types`].
    pub fn possible_types(self, ty: Type<'a>) -> impl Iterator<Item = Type<'a>> + Clone + use<'a> {
        ty.possible_types().filter(move |&other| self.shows(other))
    }

    /// The root type for a kind of operation, if it is visible.
    pub fn root(self, kind: OperationKind) -> Option<Type<'a>> {
        self.schema.root(kind).filter(|&root| self.shows(root))
    }

    #[inline]
    pub(crate) fn kept_directives(self) -> &'a [DirectiveId] {
        &self.visibility.kept
    }
}

/// What an introspection query did not ask for, so that its result says nothing of it.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default)]
pub struct Unasked {
    pub is_one_of: bool,
    pub specified_by_url: bool,
    pub is_repeatable: bool,
    pub deprecated_inputs: bool,
    pub descriptions: bool,
}
