//! Finds every use of `@tag` and `@inaccessible`.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use tagcut_diagnostics::Location;
use tagcut_federation::{Federation, Role};
use tagcut_schema::{AppliedDirective, Element, ElementId, Schema};

pub(crate) struct TagUses {
    pub name: SmolStr,
    pub elements: Vec<ElementId>,
}

/// The first use of a directive that passes for `@tag` or `@inaccessible`.
pub(crate) struct LookAlike {
    pub name: SmolStr,
    pub location: Location,
}

pub(crate) struct Tags {
    /// Sorted.
    pub by_name: Vec<TagUses>,
    pub inaccessible: Vec<ElementId>,
    pub look_alikes: Vec<LookAlike>,
    /// The elements with a directive that has no definition.
    pub with_undefined: Vec<ElementId>,
    /// The elements that are inaccessible because every subgraph has them as internal. Sorted.
    internal: Vec<ElementId>,
    /// Per definition. `None` if it differs from use to use.
    roles: Vec<Option<Role>>,
}

impl Tags {
    pub(super) fn new(schema: &Schema, federation: &Federation) -> Self {
        let mut roles = vec![Some(Role::Other); schema.definitions().len() + 1];
        for directive in schema.directives() {
            let is_fixed = !Federation::is_wrapper(directive.name());
            roles[directive.id().index()] =
                is_fixed.then(|| federation.role_of_definition(directive));
        }
        let internal = Federation::internal_elements(schema);
        let mut tags = Self {
            by_name: Vec::new(),
            inaccessible: internal.clone(),
            look_alikes: Vec::new(),
            with_undefined: Vec::new(),
            internal,
            roles,
        };
        let mut by_name = FxHashMap::<_, Vec<ElementId>>::default();
        let mut look_alikes = FxHashMap::default();
        for element in schema.elements() {
            for applied in element.applied_directives() {
                let is_look_alike = match (tags.role(element, applied), applied.definition()) {
                    (Role::Tag, _) => Federation::tag_name(applied).is_none_or(|name| {
                        let elements = by_name.entry(name.value()).or_default();
                        elements.extend(
                            (elements.last() != Some(&element.id())).then_some(element.id()),
                        );
                        false
                    }),
                    (Role::Inaccessible, _) => {
                        tags.inaccessible.push(element.id());
                        false
                    }
                    (Role::LookAlike, _) => true,
                    (_, Some(_)) => false,
                    // An undefined directive that was allowed hides nothing, whatever its name.
                    (_, None) => {
                        tags.with_undefined.extend(
                            (tags.with_undefined.last() != Some(&element.id()))
                                .then_some(element.id()),
                        );
                        federation.role_of(applied.name()) != Role::Other
                    }
                };
                if is_look_alike && look_alikes.insert(applied.name(), ()).is_none() {
                    tags.look_alikes.push(LookAlike {
                        name: applied.name().into(),
                        location: applied.location(),
                    });
                }
            }
        }
        tags.by_name
            .extend(by_name.into_iter().map(|(name, elements)| TagUses {
                name: name.into(),
                elements,
            }));
        tags.by_name.sort_unstable_by(|a, b| a.name.cmp(&b.name));
        tags
    }

    /// The elements that carry a tag themselves.
    pub(crate) fn carriers(&self, name: &str) -> &[ElementId] {
        let position = self
            .by_name
            .binary_search_by(|uses| uses.name.as_str().cmp(name));
        position.map_or(&[], |position| &self.by_name[position].elements)
    }

    /// The first use of `@tag` on an element whose name is accepted, and that name.
    pub(crate) fn find<'a>(
        &self,
        element: Element<'a>,
        accepts: impl Fn(&str) -> bool,
    ) -> Option<(AppliedDirective<'a>, SmolStr)> {
        self.find_all(element, accepts).next()
    }

    pub(crate) fn find_all<'a>(
        &self,
        element: Element<'a>,
        accepts: impl Fn(&str) -> bool,
    ) -> impl Iterator<Item = (AppliedDirective<'a>, SmolStr)> {
        let uses = element
            .applied_directives()
            .filter(move |&applied| self.role(element, applied) == Role::Tag);
        let named =
            uses.filter_map(|applied| Some((applied, Federation::tag_name(applied)?.value())));
        named
            .filter(move |(_, name)| accepts(name))
            .map(|(applied, name)| (applied, name.into()))
    }

    pub(crate) fn find_inaccessible<'a>(
        &self,
        element: Element<'a>,
    ) -> Option<AppliedDirective<'a>> {
        let own = element
            .applied_directives()
            .find(|&applied| self.role(element, applied) == Role::Inaccessible);
        own.or_else(|| {
            self.internal
                .binary_search(&element.id())
                .ok()
                .and_then(|_| Federation::internal_mark(element))
        })
    }

    #[inline]
    fn role(&self, element: Element<'_>, applied: AppliedDirective<'_>) -> Role {
        let fixed = match applied.definition() {
            Some(definition) => self.roles[definition.id().index()],
            None => (!Federation::is_wrapper(applied.name())).then_some(Role::Other),
        };
        fixed.unwrap_or_else(|| Federation::role_of_use(element.schema(), applied))
    }
}
