//! What differs between a schema and an operation that use the same definitions.

use tagcut_diagnostics::{Diagnostic, Span, Suggester};
use tagcut_schema::{Element, InputValue, TypeRef};
use tagcut_syntax::ast;

/// The document in which definitions are used.
pub trait Scope<'a> {
    /// Takes a fault.
    fn report(&mut self, diagnostic: Diagnostic);

    /// Finds near names for unknown ones.
    fn suggester(&self) -> &Suggester;

    /// Whether the document may name this element.
    fn shows(&self, _element: Element<'a>) -> bool {
        true
    }

    /// Whether the document's author may learn that a hidden element exists. If not, its name is an
    /// unknown one.
    fn reveals_hidden(&self) -> bool {
        true
    }

    /// Takes a use of an element that [`shows`](Self::shows) refused, at a span of the document.
    fn report_hidden(&mut self, _element: Element<'a>, _at: Span) {}

    /// Takes a use of an argument, input field or enum value that the document may name.
    fn note_use(&mut self, _element: Element<'a>, _at: Span) {}

    /// Takes a variable that stands where `expected` is wanted, as all the value of `position` or
    /// inside a list. Inside a custom scalar's value or a faulty one, nothing is expected.
    fn variable(
        &mut self,
        _value: ast::Value<'a>,
        _expected: Option<TypeRef<'a>>,
        _position: Option<InputValue<'a>>,
    ) {
    }
}
