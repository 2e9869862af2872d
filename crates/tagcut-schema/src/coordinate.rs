//! Schema coordinates: <https://spec.graphql.org/September2025/#sec-Schema-Coordinates>

use std::fmt;

use crate::{Element, ElementKind, Schema};

impl Schema {
    /// The element at a schema coordinate: `User`, `User.email`, `Query.user(id:)`, `@render` or `@render(style:)`.
    pub fn element_at(&self, coordinate: &str) -> Option<Element<'_>> {
        if let Some((owner, argument)) = coordinate.strip_suffix(":)").and_then(|rest| rest.split_once('(')) {
            return self.element_at(owner)?.member(argument).filter(|found| found.kind() == ElementKind::Argument);
        }
        if let Some(directive) = coordinate.strip_prefix('@') {
            return self.directive_named(directive).map(Element::from);
        }
        match coordinate.split_once('.') {
            Some((ty, member)) => self.type_named(ty)?.member(member),
            None => self.type_named(coordinate).map(Element::from),
        }
    }
}

impl fmt::Display for Element<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.kind(), self.parent()) {
            (ElementKind::Directive, _) => write!(f, "@{}", self.name()),
            (ElementKind::Argument, Some(parent)) => write!(f, "{parent}({}:)", self.name()),
            (_, Some(parent)) => write!(f, "{parent}.{}", self.name()),
            (_, None) => f.write_str(self.name()),
        }
    }
}

impl fmt::Debug for Element<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.type_ref() {
            Some(ty) => write!(f, "{self}: {ty}"),
            None => write!(f, "{self}"),
        }
    }
}
