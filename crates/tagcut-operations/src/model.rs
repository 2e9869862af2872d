//! What one rule finds in the documents, for the later ones.

use rustc_hash::FxHashMap;
use tagcut_diagnostics::{Location, Span};
use tagcut_schema::{Element, InputValue, Type, TypeKind, TypeRef};
use tagcut_syntax::ast;

use crate::client_syntax::Parameter;

#[derive(Clone, Copy)]
pub(crate) struct Spread<'a> {
    /// The fragment's place among the definitions.
    pub target: usize,
    pub name: ast::Name<'a>,
}

/// An element that a definition names.
pub(crate) struct ElementUse<'a> {
    pub element: Element<'a>,
    /// For the abstract type of a fragment, the other one that it is spread in.
    pub within: Option<Type<'a>>,
    pub definition: usize,
    pub span: Span,
}

/// An argument of a fragment, which is a variable inside it.
#[derive(Clone, Copy)]
pub(crate) struct FragmentArgument<'a> {
    pub written: Parameter<'a>,
    /// `None` if the type is an error.
    pub ty: Option<TypeRef<'a>>,
}

#[derive(Clone, Copy)]
pub(crate) enum Syntax<'a> {
    Operation(ast::OperationDefinition<'a>),
    Fragment(ast::FragmentDefinition<'a>),
}

/// An operation or fragment, and what was found in it.
pub(crate) struct Definition<'a> {
    pub document: usize,
    pub syntax: Syntax<'a>,
    /// The type that it selects from, unless that is an error.
    pub ty: Option<Type<'a>>,
    /// Its outermost selection set, among the checker's blocks.
    pub block: usize,
    /// The fragments that it spreads at any depth.
    pub spreads: Vec<Spread<'a>>,
    /// For a fragment, the arguments that it declares.
    pub arguments: FxHashMap<&'a str, FragmentArgument<'a>>,
    /// Whether the client resolves all of it by itself.
    pub is_local: bool,
    pub variable_uses: Vec<VariableUse<'a>>,
    /// Whether no use of a variable can have been lost to an error.
    pub is_complete: bool,
}

impl<'a> Definition<'a> {
    pub(crate) fn operation(&self) -> Option<ast::OperationDefinition<'a>> {
        if let Syntax::Operation(operation) = self.syntax {
            Some(operation)
        } else {
            None
        }
    }

    pub(crate) fn fragment(&self) -> Option<ast::FragmentDefinition<'a>> {
        if let Syntax::Fragment(fragment) = self.syntax {
            Some(fragment)
        } else {
            None
        }
    }

    pub(crate) fn name(&self) -> Option<ast::Name<'a>> {
        match self.syntax {
            Syntax::Operation(it) => it.name(),
            Syntax::Fragment(it) => Some(it.name()),
        }
    }

    pub(crate) fn directives(&self) -> ast::Directives<'a> {
        match self.syntax {
            Syntax::Operation(it) => it.directives(),
            Syntax::Fragment(it) => it.directives(),
        }
    }

    pub(crate) fn selections(&self) -> ast::Selections<'a> {
        match self.syntax {
            Syntax::Operation(it) => it.selections(),
            Syntax::Fragment(it) => it.selections(),
        }
    }

    /// Its name, or else all of it.
    pub(crate) fn location(&self) -> Location {
        match self.syntax {
            Syntax::Operation(operation) => match operation.name() {
                Some(name) => name.location(),
                None => operation.location(),
            },
            Syntax::Fragment(fragment) => fragment.name().location(),
        }
    }
}

pub(crate) struct SelectedField<'a> {
    pub syntax: ast::Field<'a>,
    pub parent: Type<'a>,
    pub ty: TypeRef<'a>,
    pub block: Option<usize>,
    /// Whether it is given an argument of its fragment, which the client's compiler may replace by
    /// any value.
    pub has_open_arguments: bool,
}

/// A selection set, with its inline fragments flattened.
#[derive(Clone, Default)]
pub(crate) struct Block {
    pub fields: Vec<usize>,
    pub spreads: Vec<usize>,
}

#[derive(Clone, Copy)]
pub(crate) struct VariableUse<'a> {
    pub name: &'a str,
    pub value: ast::Value<'a>,
    /// See `Scope::variable`.
    pub expected: Option<TypeRef<'a>>,
    pub position: Option<InputValue<'a>>,
    /// Whether its place has a default.
    pub has_fallback: bool,
    /// Whether it goes to the server.
    pub is_sent: bool,
}

impl VariableUse<'_> {
    /// Whether it fills a field of a `@oneOf` input.
    pub(crate) fn is_in_one_of(&self) -> bool {
        let input = self.position.and_then(|it| it.parent()?.as_type());
        input.is_some_and(Type::is_one_of)
    }
}

/// Whether a value of the type has fields to select.
pub(crate) fn is_composite(ty: Type<'_>) -> bool {
    ty.is_output() && !matches!(ty.kind(), TypeKind::Scalar | TypeKind::Enum)
}
