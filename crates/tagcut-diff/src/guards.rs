//! What the elements of a schema demand through `@authenticated`, `@requiresScopes` and `@policy`.

use std::fmt;

use rustc_hash::FxHashMap;
use tagcut_contract::{Filter, TaggedSchema};
use tagcut_diagnostics::Location;
use tagcut_federation::internal::{Access, Requirement};
use tagcut_schema::{AppliedDirective, Element, ElementId, ElementKind};

/// One use of an access directive. It displays under its standard name, in one spelling.
#[derive(Clone, Debug)]
pub struct Guard<'a> {
    holder: Element<'a>,
    applied: AppliedDirective<'a>,
    access: Access,
    /// `None` for a schema's own directive with further arguments, whose meaning is unknown.
    requirement: Option<Requirement>,
}

impl<'a> Guard<'a> {
    /// The element that it is written on.
    pub fn holder(&self) -> Element<'a> {
        self.holder
    }

    /// Where it is written.
    pub fn location(&self) -> Location {
        self.applied.location()
    }

    /// Whether everyone who meets all of `others` meets this.
    pub(crate) fn follows_from(&self, others: &[&Self]) -> bool {
        let mut same_kind = others.iter().filter(|other| other.access == self.access);
        let Some(needed) = &self.requirement else {
            return same_kind.any(|other| other.to_string() == self.to_string());
        };
        // Only a client that has logged in has scopes.
        let is_a_scope = |other: &&Self| other.access == Access::RequiresScopes;
        if self.access == Access::Authenticated && others.iter().any(is_a_scope) {
            return true;
        }
        let requirements: Vec<_> = same_kind.filter_map(|it| it.requirement.as_ref()).collect();
        if requirements.iter().any(|it| it.implies(needed)) {
            return true;
        }
        let mut together = Requirement::nothing();
        for requirement in requirements {
            // With too many alternatives to tell, a person has to look.
            let Some(both) = together.and(requirement) else {
                return false;
            };
            together = both;
        }
        together.implies(needed)
    }
}

impl fmt::Display for Guard<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let arguments = match &self.requirement {
            Some(requirement) => requirement.arguments(self.access),
            None => crate::defaults::effective_arguments(self.applied),
        };
        match arguments.as_str() {
            "" => write!(f, "@{}", self.access.name()),
            _ => write!(f, "@{}({arguments})", self.access.name()),
        }
    }
}

/// The guards of a schema, by the elements that they are written on.
#[derive(Debug, Default)]
pub struct Guards<'a>(FxHashMap<ElementId, Vec<Guard<'a>>>);

impl<'a> Guards<'a> {
    /// Reads them all. One that everybody meets is left out.
    pub fn of(schema: &'a TaggedSchema) -> Self {
        Self::read(schema, &Access::ALL, Some)
    }

    /// Reads some kinds, each for the element that `holder_for` gives.
    pub(crate) fn read(
        schema: &'a TaggedSchema,
        kinds: &[Access],
        holder_for: impl Fn(Element<'a>) -> Option<Element<'a>>,
    ) -> Self {
        let mut guards = Self::default();
        let mut meanings = FxHashMap::default();
        for element in schema.elements().skip(1) {
            for applied in element.applied_directives() {
                let meaning = *meanings
                    .entry(applied.name())
                    .or_insert_with(|| schema.federation().access_of(applied.name()));
                if let Some(access) = meaning
                    && kinds.contains(&access)
                    && let Some(holder) = holder_for(element)
                {
                    guards.add(holder, applied, access);
                }
            }
        }
        guards
    }

    fn add(&mut self, holder: Element<'a>, applied: AppliedDirective<'a>, access: Access) {
        let standard_count = usize::from(access != Access::Authenticated);
        let is_standard = applied.syntax().arguments().count() == standard_count;
        let requirement = is_standard.then(|| Requirement::read(applied.syntax()));
        let lets_everyone_in = |it: &Requirement| Requirement::nothing().implies(it);
        if requirement.as_ref().is_some_and(lets_everyone_in) {
            return;
        }
        self.0.entry(holder.id()).or_default().push(Guard {
            holder,
            applied,
            access,
            requirement,
        });
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = &Guard<'a>> {
        self.0.values().flatten()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether each is a use of a directive that a filter keeps, and so is printed.
    pub fn are_kept_by(&self, filter: &Filter) -> bool {
        let mut names = self.all().map(|it| it.applied.name());
        names.all(|name| filter.kept_directives().any(|kept| kept == name))
    }

    /// Those that are written on an element itself.
    pub fn on(&self, element: Element<'_>) -> &[Guard<'a>] {
        self.0.get(&element.id()).map_or(&[], Vec::as_slice)
    }

    /// All that a client must meet to use an element: its own guards, those of the type that it
    /// returns, and the same of what it is in.
    pub fn demanded_by(&self, element: Element<'_>) -> Vec<&Guard<'a>> {
        let mut guards = Vec::new();
        for around in std::iter::successors(Some(element), |it| it.parent()) {
            guards.extend(self.on(around));
            // A field may return the type that it is in, whose turn comes next.
            if let Some(ty) = returned_by(around).filter(|&ty| Some(ty) != around.parent()) {
                guards.extend(self.on(ty));
            }
        }
        guards
    }
}

/// A type's guards hold for the fields that return it, and not where it is an input.
pub(crate) fn returned_by(element: Element<'_>) -> Option<Element<'_>> {
    let is_output = matches!(
        element.kind(),
        ElementKind::Field | ElementKind::TaggedMember
    );
    element
        .named_type()
        .filter(|_| is_output)
        .map(Element::from)
}
