//! Schema coordinates: <https://spec.graphql.org/September2025/#sec-Schema-Coordinates>

use std::fmt;

use tagcut_diagnostics::Suggester;

use crate::{Element, ElementKind, Schema};

impl Schema {
    /// The element at a schema coordinate: `User`, `User.email`, `Query.user(id:)`, `@render` or
    /// `@render(style:)`.
    pub fn element_at(&self, coordinate: &str) -> Option<Element<'_>> {
        if let Some(rest) = coordinate.strip_suffix(":)")
            && let Some((owner, name)) = rest.split_once('(')
        {
            let member = self.element_at(owner)?.member(name)?;
            return (member.kind() == ElementKind::Argument).then_some(member);
        }
        if let Some(directive) = coordinate.strip_prefix('@') {
            return self.directive_named(directive).map(Element::from);
        }
        match coordinate.split_once('.') {
            Some((ty, member)) => self.type_named(ty)?.member(member),
            None => self.type_named(coordinate).map(Element::from),
        }
    }

    /// The element that a mistyped schema coordinate probably means, or else the innermost one that
    /// it does name.
    pub fn element_near(&self, coordinate: &str) -> Option<Element<'_>> {
        let suggester = Suggester::new();
        let mut names = coordinate
            .split(|character: char| !character.is_alphanumeric() && character != '_')
            .filter(|name| !name.is_empty());
        let first = names.next()?;
        let is_directive = coordinate.trim_start().starts_with('@');
        let of_kind = self
            .definitions()
            .filter(|definition| (definition.kind() == ElementKind::Directive) == is_directive);
        let mut found = nearest(&suggester, first, of_kind)
            .or_else(|| nearest(&suggester, first, self.definitions()))?;
        while let Some(name) = names.next()
            && let Some(member) = nearest(&suggester, name, found.members())
        {
            found = member;
        }
        Some(found)
    }
}

fn nearest<'a>(
    suggester: &Suggester,
    name: &str,
    mut candidates: impl Iterator<Item = Element<'a>> + Clone,
) -> Option<Element<'a>> {
    if let Some(exact) = candidates
        .clone()
        .find(|candidate| candidate.name() == name)
    {
        return Some(exact);
    }
    let near = suggester.nearest(name, candidates.clone().map(Element::name))?;
    candidates.find(|candidate| candidate.name() == near)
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
