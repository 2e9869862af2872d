//! Changes to root types, and to the types and directives that both contracts show.

use tagcut_schema::{Directive, DirectiveLocation, Element, OperationKind, Type, TypeKind};

use crate::codes;
use crate::comparison::{Comparison, change, counterpart, visible_counterpart};

impl<'a> Comparison<'a> {
    pub(crate) fn compare_roots(&mut self) {
        for &kind in OperationKind::ALL {
            match (self.old_view.root(kind), self.new_view.root(kind)) {
                (Some(old), Some(new)) if old.name() != new.name() => {
                    let message = format!("the {kind} root changed from `{old}` to `{new}`");
                    self.changed(&codes::ROOT_TYPE_CHANGED, *old, *new, message);
                }
                (Some(old), None) if !self.may_still_be_there(*old) => {
                    let diagnostic = change(
                        &codes::ROOT_TYPE_REMOVED,
                        format!("there is no {kind} root any more"),
                    );
                    let diagnostic =
                        self.anchored(diagnostic.at(old.location(), "in the old schema"), *old);
                    let hidden = self.new.schema().root(kind);
                    self.record(
                        *old,
                        hidden
                            .into_iter()
                            .fold(diagnostic, |it, root| self.new.point_at_reasons(it, *root)),
                    );
                }
                (None, Some(new)) if !self.may_have_been_there(*new) => {
                    let diagnostic = change(
                        &codes::ROOT_TYPE_ADDED,
                        format!("`{new}` is now the {kind} root"),
                    );
                    self.record(*new, diagnostic.at(new.location(), ""));
                }
                _ => {}
            }
        }
    }

    pub(crate) fn compare_definitions(&mut self, old: Element<'a>, new: Element<'a>) {
        if let (Some(old), Some(new)) = (old.as_type(), new.as_type()) {
            if old.kind() != new.kind() {
                return self.kind_changed(old, new);
            }
            self.compare_types(old, new);
        }
        if let (Some(old), Some(new)) = (old.as_directive(), new.as_directive()) {
            self.compare_directives(old, new);
        }
        self.compare_descriptions(old, new);
        self.compare_lists(self.old_view.members(old), self.new_view.members(new));
    }

    fn kind_changed(&mut self, old: Type<'a>, new: Type<'a>) {
        let message = format!(
            "`{new}` changed from {} to {}",
            old.kind().describe(),
            new.kind().describe()
        );
        self.changed(&codes::TYPE_CHANGED_KIND, *old, *new, message);
        for member in self.new_view.members(new) {
            if visible_counterpart(member, self.old_view).is_none() {
                self.exposed(member);
            }
        }
    }

    fn compare_types(&mut self, old: Type<'a>, new: Type<'a>) {
        self.compare_mentions(old, new);
        match (old.is_one_of(), new.is_one_of()) {
            _ if self.unasked.is_one_of => {}
            (false, true) => self.changed(
                &codes::ONE_OF_ADDED,
                *old,
                *new,
                format!("`{new}` is now a `@oneOf` input"),
            ),
            (true, false) => self.changed(
                &codes::ONE_OF_REMOVED,
                *old,
                *new,
                format!("`{new}` is no longer a `@oneOf` input"),
            ),
            _ => {}
        }
        if !self.unasked.specified_by_url
            && old.specified_by().map(|url| url.value())
                != new.specified_by().map(|url| url.value())
        {
            self.changed(
                &codes::SPECIFIED_BY_CHANGED,
                *old,
                *new,
                format!("the `@specifiedBy` of `{new}` changed"),
            );
        }
    }

    /// The members of a union, or the interfaces of another type.
    fn compare_mentions(&mut self, old: Type<'a>, new: Type<'a>) {
        let is_union = new.kind() == TypeKind::Union;
        let mentions = |ty: Type<'a>, other: Type<'a>| {
            let kind_fits = other.kind()
                == if is_union {
                    TypeKind::Object
                } else {
                    TypeKind::Interface
                };
            kind_fits
                && if is_union {
                    other.is_subtype_of(ty)
                } else {
                    ty.is_subtype_of(other)
                }
        };
        let (removed, added, verb) = match is_union {
            true => (
                &codes::TYPE_REMOVED_FROM_UNION,
                &codes::TYPE_ADDED_TO_UNION,
                "lists",
            ),
            false => (
                &codes::IMPLEMENTED_INTERFACE_REMOVED,
                &codes::IMPLEMENTED_INTERFACE_ADDED,
                "implements",
            ),
        };
        for other in self.old_view.mentions(old) {
            let now = counterpart(*other, self.new_view)
                .and_then(Element::as_type)
                .filter(|&now| mentions(new, now));
            if !now.is_some_and(|now| self.new.shows(now)) {
                let diagnostic = change(removed, format!("`{new}` no longer {verb} `{other}`"))
                    .at(new.location(), "");
                let diagnostic = now.into_iter().fold(diagnostic, |it, hidden| {
                    self.new.point_at_reasons(it, *hidden)
                });
                self.record_loss(*new, (!is_union).then_some(*other), diagnostic);
            }
        }
        for other in self.new_view.mentions(new) {
            if !self
                .old_view
                .type_named(other.name())
                .is_some_and(|before| mentions(old, before))
            {
                self.record(
                    *new,
                    change(added, format!("`{new}` now {verb} `{other}`")).at(new.location(), ""),
                );
            }
        }
    }

    fn compare_directives(&mut self, old: Directive<'a>, new: Directive<'a>) {
        let knows_repeatable = !self.unasked.is_repeatable;
        let mut changed = |code, message| self.changed(code, *old, *new, message);
        match (old.is_repeatable(), new.is_repeatable()) {
            _ if !knows_repeatable => {}
            (true, false) => changed(
                &codes::DIRECTIVE_REPEATABLE_REMOVED,
                format!("`{new}` is no longer repeatable"),
            ),
            (false, true) => changed(
                &codes::DIRECTIVE_REPEATABLE_ADDED,
                format!("`{new}` is now repeatable"),
            ),
            _ => {}
        }
        for &location in DirectiveLocation::ALL {
            match (old.allows(location), new.allows(location)) {
                (true, false) => changed(
                    &codes::DIRECTIVE_LOCATION_REMOVED,
                    format!("`{new}` can no longer be used on {location}"),
                ),
                (false, true) => changed(
                    &codes::DIRECTIVE_LOCATION_ADDED,
                    format!("`{new}` can now be used on {location}"),
                ),
                _ => {}
            }
        }
    }
}
