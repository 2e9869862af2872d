//! What an element is, and where it comes from.

/// What an [`Element`](crate::Element) is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ElementKind {
    /// A named type.
    Type,
    /// A field of an object type or interface.
    Field,
    /// An argument of a field or directive.
    Argument,
    /// A field of an input type.
    InputField,
    /// A value of an enum.
    EnumValue,
    /// A member of a tagged type.
    TaggedMember,
    /// A directive definition.
    Directive,
}

impl std::fmt::Display for ElementKind {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.noun())
    }
}

impl ElementKind {
    /// The kind in prose: "input field".
    pub fn noun(self) -> &'static str {
        match self {
            Self::Type => "type",
            Self::Field => "field",
            Self::Argument => "argument",
            Self::InputField => "input field",
            Self::EnumValue => "enum value",
            Self::TaggedMember => "member",
            Self::Directive => "directive",
        }
    }
}

/// Where a definition comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Origin {
    /// The GraphQL specification.
    BuiltIn,
    /// The schema's own documents.
    Schema,
    /// A prelude, which supplies what the schema's documents leave out.
    Prelude,
}
