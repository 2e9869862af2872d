//! Finds every use of `@tag` and `@inaccessible`.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use tagcut_diagnostics::Location;
use tagcut_federation::{Federation, Role};
use tagcut_schema::{AppliedDirective, Element, ElementId, Schema};

/// One use of `@tag`.
pub(crate) struct TagUse<'a> {
    pub applied: AppliedDirective<'a>,
    pub name: Cow<'a, str>,
}

/// The elements that carry one tag.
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
        let internal = Federation::internal_elements(schema);
        let mut tags = Self {
            by_name: Vec::new(),
            inaccessible: internal.clone(),
            look_alikes: Vec::new(),
            with_undefined: Vec::new(),
            internal,
            roles: fixed_roles(schema, federation),
        };
        tags.read_uses(schema, federation);
        tags
    }

    fn read_uses(&mut self, schema: &Schema, federation: &Federation) {
        let mut by_name = FxHashMap::<_, Vec<ElementId>>::default();
        let mut look_alike_names = FxHashSet::default();
        for element in schema.elements() {
            for applied in element.applied_directives() {
                let mut is_look_alike = false;
                match self.role(element, applied) {
                    Role::Tag => match Federation::tag_name(applied) {
                        Some(name) => push_once(by_name.entry(name.value()).or_default(), element),
                        None => is_look_alike = true,
                    },
                    Role::Inaccessible => self.inaccessible.push(element.id()),
                    Role::LookAlike => is_look_alike = true,
                    _ if applied.definition().is_some() => {}
                    // An undefined directive that was allowed hides nothing, whatever its name.
                    _ => {
                        push_once(&mut self.with_undefined, element);
                        is_look_alike = federation.role_of(applied.name()) != Role::Other;
                    }
                }
                if is_look_alike && look_alike_names.insert(applied.name()) {
                    self.look_alikes.push(LookAlike {
                        name: applied.name().into(),
                        location: applied.location(),
                    });
                }
            }
        }
        self.by_name.reserve(by_name.len());
        for (name, elements) in by_name {
            self.by_name.push(TagUses {
                name: name.into(),
                elements,
            });
        }
        self.by_name.sort_unstable_by(|a, b| a.name.cmp(&b.name));
    }

    /// The elements that carry a tag themselves.
    pub(crate) fn carriers(&self, name: &str) -> &[ElementId] {
        match self
            .by_name
            .binary_search_by(|uses| uses.name.as_str().cmp(name))
        {
            Ok(position) => &self.by_name[position].elements,
            Err(_) => &[],
        }
    }

    /// The first use of one of these tags on an element.
    pub(crate) fn find<'a>(
        &self,
        element: Element<'a>,
        names: &[impl AsRef<str>],
    ) -> Option<TagUse<'a>> {
        self.find_all(element, names).next()
    }

    pub(crate) fn find_all<'a>(
        &self,
        element: Element<'a>,
        names: &[impl AsRef<str>],
    ) -> impl Iterator<Item = TagUse<'a>> {
        element
            .applied_directives()
            .filter_map(move |applied| self.as_tag_among(element, applied, names))
    }

    fn as_tag_among<'a>(
        &self,
        element: Element<'a>,
        applied: AppliedDirective<'a>,
        names: &[impl AsRef<str>],
    ) -> Option<TagUse<'a>> {
        if self.role(element, applied) != Role::Tag {
            return None;
        }
        let name = Federation::tag_name(applied)?.value();
        let is_wanted = names.iter().any(|wanted| wanted.as_ref() == name);
        is_wanted.then_some(TagUse { applied, name })
    }

    pub(crate) fn find_inaccessible<'a>(
        &self,
        element: Element<'a>,
    ) -> Option<AppliedDirective<'a>> {
        for applied in element.applied_directives() {
            if self.role(element, applied) == Role::Inaccessible {
                return Some(applied);
            }
        }
        if self.internal.binary_search(&element.id()).is_ok() {
            return Federation::internal_mark(element);
        }
        None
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

/// Per definition, the role of all its uses. That of a wrapper depends on what each use wraps.
fn fixed_roles(schema: &Schema, federation: &Federation) -> Vec<Option<Role>> {
    let mut roles = vec![Some(Role::Other); schema.definitions().len() + 1];
    for directive in schema.directives() {
        roles[directive.id().index()] = if Federation::is_wrapper(directive.name()) {
            None
        } else {
            Some(federation.role_of_definition(directive))
        };
    }
    roles
}

/// Elements are read in order, so a repeat can only be of the last one.
#[inline]
fn push_once(elements: &mut Vec<ElementId>, element: Element<'_>) {
    if elements.last() != Some(&element.id()) {
        elements.push(element.id());
    }
}
