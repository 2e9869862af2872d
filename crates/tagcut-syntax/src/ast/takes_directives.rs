use super::{
    Directives, EnumValueDefinition, FieldDefinition, InputValueDefinition, SchemaDefinition,
    TypeDefinition,
};
use crate::Span;

/// A node that [`Edits::add_directive`](crate::Edits::add_directive) can add to.
pub trait TakesDirectives: Placed {}

pub trait Placed: Copy {
    /// The offset at which a further directive goes.
    fn end_of_directives(self) -> u32;
}

impl<T: Placed> TakesDirectives for T {}

fn after_the_last(directives: Directives<'_>, otherwise: Span) -> u32 {
    match directives.last() {
        Some(last) => last.span().end(),
        None => otherwise.end(),
    }
}

impl Placed for SchemaDefinition<'_> {
    fn end_of_directives(self) -> u32 {
        after_the_last(self.directives(), self.keyword().span())
    }
}

impl Placed for TypeDefinition<'_> {
    fn end_of_directives(self) -> u32 {
        let last_name = self.interfaces().last().unwrap_or(self.name());
        after_the_last(self.directives(), last_name.span())
    }
}

impl Placed for FieldDefinition<'_> {
    fn end_of_directives(self) -> u32 {
        self.span().end()
    }
}

impl Placed for InputValueDefinition<'_> {
    fn end_of_directives(self) -> u32 {
        self.span().end()
    }
}

impl Placed for EnumValueDefinition<'_> {
    fn end_of_directives(self) -> u32 {
        self.span().end()
    }
}
