//! The choices that the grammar spells with a keyword.

macro_rules! keywords {
    ($(#[$meta:meta])* $name:ident { $($variant:ident = $keyword:literal,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum $name {
            $(#[doc = concat!("`", $keyword, "`")] $variant,)+
        }

        impl $name {
            /// Every variant.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            /// The word for it in GraphQL.
            pub fn keyword(self) -> &'static str {
                match self {
                    $(Self::$variant => $keyword,)+
                }
            }

            /// The variant that has this word.
            pub(crate) fn from_keyword(keyword: &str) -> Option<Self> {
                match keyword {
                    $($keyword => Some(Self::$variant),)+
                    _ => None,
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.keyword())
            }
        }
    };
}

keywords! {
    /// The three kinds of operation.
    OperationKind {
        Query = "query",
        Mutation = "mutation",
        Subscription = "subscription",
    }
}

impl OperationKind {
    /// The name that makes a type the root for this kind when there is no `schema` definition.
    pub fn default_root_name(self) -> &'static str {
        match self {
            Self::Query => "Query",
            Self::Mutation => "Mutation",
            Self::Subscription => "Subscription",
        }
    }
}

keywords! {
    /// The kinds of named type.
    #[non_exhaustive]
    TypeKind {
        Scalar = "scalar",
        Object = "type",
        Interface = "interface",
        Union = "union",
        Enum = "enum",
        InputObject = "input",
        Tagged = "tagged",
    }
}

impl TypeKind {
    /// The kind in prose, with its article: "an input type".
    pub fn describe(self) -> &'static str {
        match self {
            Self::Scalar => "a scalar",
            Self::Object => "an object type",
            Self::Interface => "an interface",
            Self::Union => "a union",
            Self::Enum => "an enum",
            Self::InputObject => "an input type",
            Self::Tagged => "a tagged type",
        }
    }
}

keywords! {
    /// Where a directive may be applied.
    #[non_exhaustive]
    DirectiveLocation {
        Query = "QUERY",
        Mutation = "MUTATION",
        Subscription = "SUBSCRIPTION",
        Field = "FIELD",
        FragmentDefinition = "FRAGMENT_DEFINITION",
        FragmentSpread = "FRAGMENT_SPREAD",
        InlineFragment = "INLINE_FRAGMENT",
        VariableDefinition = "VARIABLE_DEFINITION",
        Schema = "SCHEMA",
        Scalar = "SCALAR",
        Object = "OBJECT",
        FieldDefinition = "FIELD_DEFINITION",
        ArgumentDefinition = "ARGUMENT_DEFINITION",
        Interface = "INTERFACE",
        Union = "UNION",
        Enum = "ENUM",
        EnumValue = "ENUM_VALUE",
        InputObject = "INPUT_OBJECT",
        InputFieldDefinition = "INPUT_FIELD_DEFINITION",
        DirectiveDefinition = "DIRECTIVE_DEFINITION",
    }
}

impl DirectiveLocation {
    /// Whether the location is in an operation, where clients write it.
    pub fn is_executable(self) -> bool {
        self < Self::Schema
    }
}
