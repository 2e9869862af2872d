//! Changes to root types, and to the types and directives that both contracts show.

use tagcut_diagnostics::Code;
use tagcut_schema::{Directive, DirectiveLocation, Element, OperationKind, Type, TypeKind};

use crate::codes;
use crate::comparison::{Comparison, change, counterpart, visible_counterpart};

/// How a change to a union's members, or to a type's interfaces, is reported.
struct MentionWords {
    removed: &'static Code,
    added: &'static Code,
    verb: &'static str,
}

static OF_MEMBERS: MentionWords = MentionWords {
    removed: &codes::TYPE_REMOVED_FROM_UNION,
    added: &codes::TYPE_ADDED_TO_UNION,
    verb: "lists",
};

static OF_INTERFACES: MentionWords = MentionWords {
    removed: &codes::IMPLEMENTED_INTERFACE_REMOVED,
    added: &codes::IMPLEMENTED_INTERFACE_ADDED,
    verb: "implements",
};

impl<'a> Comparison<'a> {
    pub(crate) fn compare_roots(&mut self) {
        for &kind in OperationKind::ALL {
            match (self.old_view.root(kind), self.new_view.root(kind)) {
                (Some(old), Some(new)) if old.name() != new.name() => {
                    let message = format!("the {kind} root changed from `{old}` to `{new}`");
                    self.changed(&codes::ROOT_TYPE_CHANGED, *old, *new, message);
                }
                (Some(old), None) if !self.may_still_be_there(*old) => self.root_removed(kind, old),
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

    fn root_removed(&mut self, kind: OperationKind, old: Type<'a>) {
        let message = format!("there is no {kind} root any more");
        let diagnostic =
            change(&codes::ROOT_TYPE_REMOVED, message).at(old.location(), "in the old schema");
        let mut diagnostic = self.anchored(diagnostic, *old);
        if let Some(hidden) = self.new.schema().root(kind) {
            diagnostic = self.new.point_at_reasons(diagnostic, *hidden);
        }
        self.record(*old, diagnostic);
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
        self.compare_kept_uses(old, new);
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
        if !self.unasked.is_one_of && old.is_one_of() != new.is_one_of() {
            if new.is_one_of() {
                let message = format!("`{new}` is now a `@oneOf` input");
                self.changed(&codes::ONE_OF_ADDED, *old, *new, message);
            } else {
                let message = format!("`{new}` is no longer a `@oneOf` input");
                self.changed(&codes::ONE_OF_REMOVED, *old, *new, message);
            }
        }
        let url = |ty: Type<'a>| ty.specified_by().map(|url| url.value());
        if !self.unasked.specified_by_url && url(old) != url(new) {
            let message = format!("the `@specifiedBy` of `{new}` changed");
            self.changed(&codes::SPECIFIED_BY_CHANGED, *old, *new, message);
        }
    }

    /// The members of a union, or the interfaces of another type.
    fn compare_mentions(&mut self, old: Type<'a>, new: Type<'a>) {
        let is_union = new.kind() == TypeKind::Union;
        let MentionWords {
            removed,
            added,
            verb,
        } = if is_union {
            &OF_MEMBERS
        } else {
            &OF_INTERFACES
        };
        for other in self.old_view.mentions(old) {
            let now = counterpart(*other, self.new_view)
                .and_then(Element::as_type)
                .filter(|&now| mentions(new, now));
            if now.is_some_and(|now| self.new.shows(now)) {
                continue;
            }
            let message = format!("`{new}` no longer {verb} `{other}`");
            let mut diagnostic = change(removed, message).at(self.place_of(*new), "");
            if let Some(hidden) = now {
                diagnostic = self.new.point_at_reasons(diagnostic, *hidden);
            }
            let lost_interface = if is_union { None } else { Some(*other) };
            self.record_loss(*new, lost_interface, diagnostic);
        }
        for other in self.new_view.mentions(new) {
            let before = self.old_view.type_named(other.name());
            let was_mentioned = before.is_some_and(|before| mentions(old, before));
            if !was_mentioned {
                let message = format!("`{new}` now {verb} `{other}`");
                self.record(*new, change(added, message).at(self.place_of(*new), ""));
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

/// Whether a union lists `other`, or another type implements it.
fn mentions<'a>(ty: Type<'a>, other: Type<'a>) -> bool {
    if ty.kind() == TypeKind::Union {
        other.kind() == TypeKind::Object && other.is_subtype_of(ty)
    } else {
        other.kind() == TypeKind::Interface && ty.is_subtype_of(other)
    }
}
