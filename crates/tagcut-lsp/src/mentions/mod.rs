//! Finds what each name in a document stands for. It goes by names alone, so it works the same
//! across subgraphs and clients, and on a schema with errors.

mod definitions;
mod scope;
mod selections;

use tagcut::Location;
use tagcut::syntax::Document;
use tagcut::syntax::ast::Name;
use tagcut_federation::Federation;

pub(crate) use scope::Scope;

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Symbol {
    /// With its schema coordinate, as the composed schema has it.
    Element(String),
    Fragment(String),
    Tag(String),
}

pub(crate) struct Mention {
    pub symbol: Symbol,
    /// Of the name, in the file that someone wrote.
    pub location: Location,
    /// If it defines or extends the symbol: from the name to the end of its directives.
    pub head: Option<Location>,
}

/// `federation` is that of a schema's document. A client's has none.
pub(crate) fn mentions_in(
    document: &Document,
    scope: &Scope<'_>,
    federation: Option<&Federation>,
) -> Vec<Mention> {
    let mut walk = Walk {
        scope,
        federation,
        found: Vec::new(),
    };
    for definition in document.definitions() {
        walk.definition(definition);
    }
    walk.found
}

struct Walk<'a> {
    scope: &'a Scope<'a>,
    federation: Option<&'a Federation>,
    found: Vec<Mention>,
}

impl Walk<'_> {
    fn refer(&mut self, symbol: Symbol, location: Location) {
        self.found.push(Mention {
            symbol,
            location: location.original(),
            head: None,
        });
    }

    fn refer_to_element(&mut self, coordinate: &str, name: Name<'_>) {
        self.refer(Symbol::Element(coordinate.to_owned()), name.location());
    }

    /// Returns the coordinate of the type.
    fn refer_to_type(&mut self, name: Name<'_>) -> String {
        let coordinate = self.scope.shared_name(name.text());
        self.refer_to_element(&coordinate, name);
        coordinate
    }

    fn define(&mut self, symbol: Symbol, name: Name<'_>, end: u32) {
        let location = name.location();
        let head = tagcut::Span::new(name.span().start(), end);
        self.found.push(Mention {
            symbol,
            head: Some(location.source().location(head).original()),
            location: location.original(),
        });
    }
}
