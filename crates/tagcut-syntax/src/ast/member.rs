use super::{Type, Value};
use crate::records::{FieldRecord, Head, InputValueRecord};

reader! {
    /// `name(argument: Type): Type`
    FieldDefinition(fields: FieldRecord), span: head.span
}
head_methods!(FieldDefinition.head, named);

impl<'a> FieldDefinition<'a> {
    /// The arguments.
    #[inline]
    pub fn arguments(
        self,
    ) -> impl ExactSizeIterator<Item = InputValueDefinition<'a>> + Clone + use<'a> {
        self.record
            .arguments
            .indices()
            .map(move |index| InputValueDefinition::new(self.document, index))
    }

    /// The type that the field returns.
    #[inline]
    pub fn ty(self) -> Type<'a> {
        Type::new(self.document, self.record.ty)
    }

    /// Whether no argument was lost to a syntax error.
    #[inline]
    pub fn is_complete(self) -> bool {
        self.record.is_complete
    }
}

reader! {
    /// `name: Type = default`: an argument, an input field, or a member of a tagged type.
    InputValueDefinition(input_values: InputValueRecord), span: head.span
}
head_methods!(InputValueDefinition.head, named);

impl<'a> InputValueDefinition<'a> {
    /// The type.
    #[inline]
    pub fn ty(self) -> Type<'a> {
        Type::new(self.document, self.record.ty)
    }

    /// The value after `=`.
    #[inline]
    pub fn default_value(self) -> Option<Value<'a>> {
        self.record
            .default_value
            .map(|index| Value::new(self.document, index))
    }
}

reader! {
    /// One value of an enum.
    EnumValueDefinition(enum_values: Head), span: span
}
head_methods!(EnumValueDefinition, named);
