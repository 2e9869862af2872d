use std::fmt;

use super::{Arguments, Directives, Name, OperationKind, Type, Value};
use crate::records::{
    Children, FragmentRecord, InputValueRecord, OperationRecord, SelectionRecord, SelectionTag,
};
use crate::{Document, Span};

reader! {
    /// A query, mutation or subscription.
    OperationDefinition(operations: OperationRecord), span: head.span
}
head_methods!(OperationDefinition.head);

impl<'a> OperationDefinition<'a> {
    /// The kind of operation. A bare `{ … }` is a query.
    pub fn kind(self) -> OperationKind {
        self.record.kind
    }

    /// The name, unless the operation is anonymous.
    pub fn name(self) -> Option<Name<'a>> {
        Name::optional(self.document, self.record.head.name)
    }

    /// The variables that it declares.
    pub fn variables(
        self,
    ) -> impl ExactSizeIterator<Item = VariableDefinition<'a>> + Clone + use<'a> {
        self.record
            .variables
            .indices()
            .map(move |index| VariableDefinition::new(self.document, index))
    }

    /// What it selects on the root type.
    pub fn selections(self) -> Selections<'a> {
        Selections::new(self.document, self.record.selections)
    }

    /// Whether no part of it was lost to a syntax error.
    pub fn is_complete(self) -> bool {
        self.record.is_complete
    }
}

reader! {
    /// `$name: Type = default`. Its name is without the `$`.
    VariableDefinition(input_values: InputValueRecord), span: head.span
}
head_methods!(VariableDefinition.head, named);

impl<'a> VariableDefinition<'a> {
    /// The type.
    pub fn ty(self) -> Type<'a> {
        Type::new(self.document, self.record.ty)
    }

    /// The value after `=`.
    pub fn default_value(self) -> Option<Value<'a>> {
        self.record
            .default_value
            .map(|index| Value::new(self.document, index))
    }
}

reader! {
    /// `fragment Name on Type { … }`
    FragmentDefinition(fragments: FragmentRecord), span: head.span
}
head_methods!(FragmentDefinition.head, named);

impl<'a> FragmentDefinition<'a> {
    /// The type after `on`.
    pub fn type_condition(self) -> Name<'a> {
        Name::new(self.document, self.record.type_condition)
    }

    /// What it selects.
    pub fn selections(self) -> Selections<'a> {
        Selections::new(self.document, self.record.selections)
    }

    /// Whether no part of it was lost to a syntax error.
    pub fn is_complete(self) -> bool {
        self.record.is_complete
    }
}

/// One entry of a selection set.
#[derive(Clone, Copy, Debug)]
pub enum Selection<'a> {
    /// `alias: name(argument: value) { … }`
    Field(Field<'a>),
    /// `...Name`
    FragmentSpread(FragmentSpread<'a>),
    /// `... on Type { … }`
    InlineFragment(InlineFragment<'a>),
}

impl<'a> Selection<'a> {
    /// From the first token of the selection to its last.
    pub fn span(self) -> Span {
        match self {
            Self::Field(field) => field.span(),
            Self::FragmentSpread(spread) => spread.span(),
            Self::InlineFragment(inline) => inline.span(),
        }
    }

    /// The directives applied to the selection.
    pub fn directives(self) -> Directives<'a> {
        match self {
            Self::Field(field) => Directives::new(field.document, field.record.directives),
            Self::FragmentSpread(spread) => {
                Directives::new(spread.document, spread.record.directives)
            }
            Self::InlineFragment(inline) => {
                Directives::new(inline.document, inline.record.directives)
            }
        }
    }
}

/// The entries of a selection set.
#[derive(Clone)]
pub struct Selections<'a> {
    document: &'a Document,
    rest: Children,
}

impl<'a> Selections<'a> {
    pub(crate) fn new(document: &'a Document, rest: Children) -> Self {
        Self { document, rest }
    }

    /// Whether there are none left.
    pub fn is_empty(&self) -> bool {
        self.rest.indices().is_empty()
    }
}

impl<'a> Iterator for Selections<'a> {
    type Item = Selection<'a>;

    fn next(&mut self) -> Option<Selection<'a>> {
        let index = self.rest.indices().next()?;
        let record = &self.document.tree.selections[index as usize];
        self.rest.start = record.next;
        Some(match record.tag {
            SelectionTag::Field => Selection::Field(Field::new(self.document, index)),
            SelectionTag::FragmentSpread => {
                Selection::FragmentSpread(FragmentSpread::new(self.document, index))
            }
            SelectionTag::InlineFragment => {
                Selection::InlineFragment(InlineFragment::new(self.document, index))
            }
        })
    }
}

impl fmt::Debug for Selections<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

reader! {
    /// A selected field.
    Field(selections: SelectionRecord), span: span
}

impl<'a> Field<'a> {
    /// The name before a `:`.
    pub fn alias(self) -> Option<Name<'a>> {
        Name::optional(self.document, self.record.alias)
    }

    /// The name of the field in the schema.
    pub fn name(self) -> Name<'a> {
        Name::new(self.document, self.record.name)
    }

    /// The field's key in the response: its alias, or else its name.
    pub fn response_name(self) -> Name<'a> {
        self.alias().unwrap_or(self.name())
    }

    /// The arguments given.
    pub fn arguments(self) -> Arguments<'a> {
        Arguments::new(self.document, self.record.arguments)
    }

    /// What it selects. Empty for a leaf.
    pub fn selections(self) -> Selections<'a> {
        Selections::new(
            self.document,
            Children::inside(self.index, self.record.next),
        )
    }
}

reader! {
    /// `...Name`
    FragmentSpread(selections: SelectionRecord), span: span
}

impl<'a> FragmentSpread<'a> {
    /// The name of the fragment.
    pub fn name(self) -> Name<'a> {
        Name::new(self.document, self.record.name)
    }
}

reader! {
    /// `... on Type { … }`
    InlineFragment(selections: SelectionRecord), span: span
}

impl<'a> InlineFragment<'a> {
    /// The type after `on`, if there is one.
    pub fn type_condition(self) -> Option<Name<'a>> {
        Name::optional(self.document, self.record.name)
    }

    /// What it selects.
    pub fn selections(self) -> Selections<'a> {
        Selections::new(
            self.document,
            Children::inside(self.index, self.record.next),
        )
    }
}
