//! Types that are shown because something visible refers to them.

use rustc_hash::FxHashSet;
use tagcut_schema::{Element, OperationKind, Type, TypeKind};

use super::{Cause, Engine, Verdicts};

impl Verdicts {
    /// Whether `--include-referenced` would bring this type back.
    pub(crate) fn lacks_only_a_tag(&self, ty: Type<'_>) -> bool {
        let is_left_out = matches!(self.cause(ty), Cause::NotIncluded | Cause::Emptied);
        let can_return = matches!(
            ty.kind(),
            TypeKind::Scalar | TypeKind::Enum | TypeKind::InputObject | TypeKind::Tagged
        );
        let has_a_tag = || {
            ty.members()
                .chain([*ty])
                .any(|element| self.marks(element).is_included())
        };
        let would_get_a_member = || {
            ty.members()
                .any(|member| self.cause(member) == Cause::NotIncluded)
        };
        is_left_out
            && can_return
            && !has_a_tag()
            && (ty.kind() == TypeKind::Scalar || would_get_a_member())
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
                    wanted.extend(member.named_type().filter(|&nested| seen.insert(nested)));
                }
            }
        }
    }

    /// Hides the linked and prelude types that the rest of the schema does not lead to.
    pub(super) fn hide_unused(&mut self) {
        let schema = self.schema;
        let on_demand = self
            .index
            .on_demand
            .iter()
            .filter_map(|&id| schema.element(id).as_type());
        let mut unused: FxHashSet<Element<'a>> = on_demand
            .clone()
            .filter(|&ty| self.shows(ty))
            .map(Element::from)
            .collect();
        let mut used: Vec<_> = on_demand
            .clone()
            .filter(|&ty| self.is_used_outside(ty, &unused))
            .collect();
        while let Some(ty) = used.pop() {
            if unused.remove(&*ty) {
                let members = ty
                    .members()
                    .flat_map(|member| member.members().chain([member]));
                used.extend(
                    members
                        .filter(|&member| self.shows(member))
                        .filter_map(Element::named_type),
                );
                used.extend(ty.mentions().map(|mention| mention.ty()));
            }
        }
        on_demand
            .filter(|ty| unused.contains(&**ty))
            .for_each(|ty| self.hide(*ty, Cause::Unused));
    }

    /// Whether a type is a root, or something visible that is not among `candidates` names it.
    fn is_used_outside(&self, ty: Type<'a>, candidates: &FxHashSet<Element<'a>>) -> bool {
        let is_root = OperationKind::ALL
            .iter()
            .any(|&kind| self.schema.root(kind) == Some(ty));
        let referrers = self
            .index
            .referrers
            .get(ty.id().index())
            .iter()
            .map(|&id| self.schema.element(id));
        let mut users = referrers.chain(ty.mentioned_by().map(Element::from));
        is_root || users.any(|user| self.shows(user) && !candidates.contains(&user.definition()))
    }

    pub(super) fn has_visible_referrer(&self, ty: Element<'a>) -> bool {
        self.index
            .referrers
            .get(ty.id().index())
            .iter()
            .any(|&referrer| self.shows(referrer))
    }
}
