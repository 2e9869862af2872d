//! Types that are shown because something visible refers to them.

use rustc_hash::FxHashSet;
use tagcut_schema::{Element, Type, TypeKind, TypeMention};

use super::Engine;
use super::verdicts::{Cause, Verdicts};
use crate::index::{inside_out, is_root, types_among};

impl Verdicts {
    /// Whether `--include-referenced` would bring this type back.
    pub(crate) fn lacks_only_a_tag(&self, ty: Type<'_>) -> bool {
        let is_left_out = matches!(self.cause(ty), Cause::NotIncluded | Cause::Emptied);
        let can_return = matches!(
            ty.kind(),
            TypeKind::Scalar | TypeKind::Enum | TypeKind::InputObject | TypeKind::Tagged
        );
        if !is_left_out || !can_return {
            return false;
        }
        let has_a_tag = ty
            .members()
            .chain([*ty])
            .any(|element| self.marks(element).is_included());
        if has_a_tag {
            return false;
        }
        // Any type but a scalar would be empty unless a member comes back with it.
        ty.kind() == TypeKind::Scalar
            || ty
                .members()
                .any(|member| self.cause(member) == Cause::NotIncluded)
    }
}

impl<'a> Engine<'a> {
    /// `--include-referenced`.
    pub(super) fn include_referenced(&mut self) {
        let mut wanted: Vec<_> = self
            .schema
            .types()
            .filter(|&ty| !self.shows(ty) && self.has_visible_referrer(*ty))
            .collect();
        let mut seen: FxHashSet<_> = wanted.iter().copied().collect();
        while let Some(ty) = wanted.pop() {
            if !self.verdicts.lacks_only_a_tag(ty) {
                continue;
            }
            self.verdicts.causes[ty.id().index()] = Cause::Shown;
            for member in ty.members() {
                if self.verdicts.cause(member) == Cause::NotIncluded {
                    self.verdicts.causes[member.id().index()] = Cause::Shown;
                    if let Some(nested) = member.named_type()
                        && seen.insert(nested)
                    {
                        wanted.push(nested);
                    }
                }
            }
        }
    }

    /// Hides the linked and prelude types that the rest of the schema does not lead to.
    pub(super) fn hide_unused(&mut self) {
        let on_demand = types_among(self.schema, &self.index.on_demand);
        let mut unused = FxHashSet::default();
        for ty in on_demand.clone() {
            if self.shows(ty) {
                unused.insert(*ty);
            }
        }
        let mut used: Vec<_> = on_demand
            .clone()
            .filter(|&ty| self.is_used_outside(ty, &unused))
            .collect();
        while let Some(ty) = used.pop() {
            if !unused.remove(&*ty) {
                continue;
            }
            for element in inside_out(*ty) {
                if self.shows(element) {
                    used.extend(element.named_type());
                }
            }
            used.extend(ty.mentions().map(TypeMention::ty));
        }
        for ty in on_demand {
            if unused.contains(&*ty) {
                self.hide(*ty, Cause::Unused);
            }
        }
    }

    /// Whether a type is a root, or something visible that is not among `candidates` names it.
    fn is_used_outside(&self, ty: Type<'a>, candidates: &FxHashSet<Element<'a>>) -> bool {
        let referrers = self.index.referring_elements(*ty);
        let mut users = referrers.chain(ty.mentioned_by().map(Element::from));
        is_root(*ty)
            || users.any(|user| self.shows(user) && !candidates.contains(&user.definition()))
    }

    pub(super) fn has_visible_referrer(&self, ty: Element<'a>) -> bool {
        self.index
            .referrers_of(ty)
            .iter()
            .any(|&referrer| self.shows(referrer))
    }
}
