use std::borrow::Cow;
use std::fmt;

use tagcut_lexer::{Lexer, decode_string};

use super::Name;
use crate::records::{Children, ValueRecord, ValueTag};
use crate::{Document, Quoted, Span};

reader! {
    /// A literal or a variable. Displays on one line in a standard layout, with the same meaning.
    Value(values: ValueRecord), span: span
}

/// What a [`Value`] is.
#[derive(Clone, Debug)]
pub enum ValueKind<'a> {
    /// `$name`; holds the name without the `$`.
    Variable(Name<'a>),
    /// An integer of any size, as it is written.
    Int(&'a str),
    /// A number with a fraction or an exponent, as it is written.
    Float(&'a str),
    /// A string or block string.
    String(StringValue<'a>),
    /// `true` or `false`.
    Boolean(bool),
    /// `null`.
    Null,
    /// Any other name.
    Enum(&'a str),
    /// `[…]`
    List(Values<'a>),
    /// `{…}`
    Object(Arguments<'a>),
}

impl<'a> Value<'a> {
    /// What the value is, with its parts.
    #[inline]
    pub fn kind(self) -> ValueKind<'a> {
        let inside = Children::inside(self.index, self.record.next);
        match self.record.tag {
            ValueTag::Variable => ValueKind::Variable(self.variable_name()),
            ValueTag::Int => ValueKind::Int(self.text()),
            ValueTag::Float => ValueKind::Float(self.text()),
            ValueTag::String => ValueKind::String(StringValue::new(self.document, self.span())),
            ValueTag::List => ValueKind::List(Values {
                document: self.document,
                rest: inside,
            }),
            ValueTag::Object => ValueKind::Object(Arguments::new(self.document, inside)),
            ValueTag::Word => match self.text() {
                "true" => ValueKind::Boolean(true),
                "false" => ValueKind::Boolean(false),
                "null" => ValueKind::Null,
                name => ValueKind::Enum(name),
            },
        }
    }

    /// The value, if it is a string.
    #[inline]
    pub fn as_string(self) -> Option<StringValue<'a>> {
        matches!(self.record.tag, ValueTag::String)
            .then(|| StringValue::new(self.document, self.span()))
    }

    /// Whether the value is `null`.
    #[inline]
    pub fn is_null(self) -> bool {
        self.text() == "null"
    }

    /// The value and every value inside it, in source order.
    pub fn descendants(self) -> impl ExactSizeIterator<Item = Value<'a>> + Clone + use<'a> {
        (self.index..self.record.next).map(move |index| Value::new(self.document, index))
    }

    /// Trivia may follow the `$`.
    fn variable_name(self) -> Name<'a> {
        let after_dollar = Span::new(self.span().start() + 1, self.span().end());
        let name = Lexer::within(self.document.source().text(), after_dollar).next_significant();
        Name::new(self.document, name.span())
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind() {
            ValueKind::Variable(name) => write!(f, "${name}"),
            ValueKind::String(string) => Quoted(&string.value()).fmt(f),
            ValueKind::List(items) => write_list(f, '[', items, ']'),
            ValueKind::Object(fields) => write_list(f, '{', fields, '}'),
            _ => f.write_str(self.text()),
        }
    }
}

fn write_list(
    f: &mut fmt::Formatter<'_>,
    opening: char,
    items: impl Iterator<Item = impl fmt::Display>,
    closing: char,
) -> fmt::Result {
    fmt::Write::write_char(f, opening)?;
    for (position, item) in items.enumerate() {
        if position > 0 {
            f.write_str(", ")?;
        }
        write!(f, "{item}")?;
    }
    fmt::Write::write_char(f, closing)
}

/// The items of a list value.
#[derive(Clone)]
pub struct Values<'a> {
    document: &'a Document,
    rest: Children,
}

impl<'a> Iterator for Values<'a> {
    type Item = Value<'a>;

    #[inline]
    fn next(&mut self) -> Option<Value<'a>> {
        let value = Value::new(self.document, self.rest.indices().next()?);
        self.rest.start = value.record.next;
        Some(value)
    }
}

impl fmt::Debug for Values<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

reader! {
    /// `name: value`: an argument, or a field of an object value.
    Argument(values: ValueRecord)
}

impl<'a> Argument<'a> {
    /// From the name to the end of the value.
    pub fn span(self) -> Span {
        self.record.name.to(self.record.span)
    }

    /// The name.
    #[inline]
    pub fn name(self) -> Name<'a> {
        Name::new(self.document, self.record.name)
    }

    /// The value.
    #[inline]
    pub fn value(self) -> Value<'a> {
        Value {
            document: self.document,
            record: self.record,
            index: self.index,
        }
    }
}

impl fmt::Display for Argument<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.name(), self.value())
    }
}

/// The arguments of a field or directive, or the fields of an object value.
#[derive(Clone, Debug)]
pub struct Arguments<'a>(Values<'a>);

impl<'a> Arguments<'a> {
    #[inline]
    pub(crate) fn new(document: &'a Document, children: Children) -> Self {
        Self(Values {
            document,
            rest: children,
        })
    }

    /// The value of the first one that has this name.
    #[inline]
    pub fn value_of(&self, name: &str) -> Option<Value<'a>> {
        self.clone()
            .find(|argument| argument.name().text() == name)
            .map(Argument::value)
    }

    /// Whether there are none left.
    pub fn is_empty(&self) -> bool {
        self.0.rest.indices().is_empty()
    }
}

impl<'a> Iterator for Arguments<'a> {
    type Item = Argument<'a>;

    #[inline]
    fn next(&mut self) -> Option<Argument<'a>> {
        self.0
            .next()
            .map(|value| Argument::new(value.document, value.index))
    }
}

/// A string or block string, decoded on demand.
#[derive(Clone, Copy)]
pub struct StringValue<'a> {
    document: &'a Document,
    span: Span,
}

node_methods!(StringValue);

impl<'a> StringValue<'a> {
    #[inline]
    pub(crate) fn new(document: &'a Document, span: Span) -> Self {
        Self { document, span }
    }

    /// From the opening quotes to the closing ones.
    #[inline]
    pub fn span(self) -> Span {
        self.span
    }

    /// Whether it is written between `"""`.
    #[inline]
    pub fn is_block(self) -> bool {
        self.text().starts_with("\"\"\"")
    }

    /// What the string means: escapes resolved, and a block's indentation removed.
    #[inline]
    pub fn value(self) -> Cow<'a, str> {
        decode_string(self.text())
    }

    /// The text to read when the string holds GraphQL: like [`value`](Self::value), but a block
    /// keeps its layout.
    pub fn content(self) -> Cow<'a, str> {
        let text = self.text();
        if self.is_block() {
            Cow::Borrowed(&text[3..text.len() - 3])
        } else {
            self.value()
        }
    }
}
