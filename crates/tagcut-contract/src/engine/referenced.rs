//! Types that are shown because something visible refers to them.

use rustc_hash::FxHashSet;
use tagcut_schema::{Element, OperationKind, Type, TypeKind};

use super::{Cause, Engine, Outcome};

impl Outcome {
    /// Whether `--include-referenced` would bring this type back.
    pub(crate) fn lacks_only_a_tag(&self, ty: Type<'_>) -> bool {
        matches!(self.cause(ty), Cause::NotIncluded | Cause::Emptied)
            && matches!(ty.kind(), TypeKind::Scalar | TypeKind::Enum | TypeKind::InputObject | TypeKind::Tagged)
            && !ty.members().chain([*ty]).any(|element| self.marks(element).is_included())
            && (ty.kind() == TypeKind::Scalar || ty.members().any(|member| self.cause(member) == Cause::NotIncluded))
    }
}

impl<'a> Engine<'a> {
    /// `--include-referenced`.
    pub(super) fn include_referenced(&mut self) {
        let mut wanted: Vec<_> =
            self.schema.types().filter(|&ty| !self.shows(ty) && self.has_visible_referrer(*ty)).collect();
        let mut seen: FxHashSet<_> = wanted.iter().copied().collect();
        while let Some(ty) = wanted.pop() {
            if !self.outcome.lacks_only_a_tag(ty) {
                continue;
            }
            self.outcome.causes[ty.id().index()] = Cause::Shown;
            for member in ty.members() {
                if self.outcome.cause(member) == Cause::NotIncluded {
                    self.outcome.causes[member.id().index()] = Cause::Shown;
                    wanted.extend(member.named_type().filter(|&nested| seen.insert(nested)));
                }
            }
        }
    }

    /// Hides the linked and prelude types that the rest of the schema does not lead to.
    pub(super) fn hide_unused(&mut self) {
        let schema = self.schema;
        let on_demand = self.index.on_demand.iter().filter_map(|&id| schema.element(id).as_type());
        let mut unused: FxHashSet<Element<'a>> =
            on_demand.clone().filter(|&ty| self.shows(ty)).map(Element::from).collect();
        let is_user = |user: Element<'a>| self.shows(user) && !unused.contains(&user.definition());
        let is_used = |ty: &Type<'a>| {
            self.index.referrers.get(ty.id().index()).iter().any(|&id| is_user(schema.element(id)))
                || ty.mentioned_by().any(|other| is_user(*other))
                || OperationKind::ALL.iter().any(|&kind| schema.root(kind) == Some(*ty))
        };
        let mut used: Vec<_> = on_demand.clone().filter(is_used).collect();
        while let Some(ty) = used.pop() {
            if unused.remove(&*ty) {
                let members = ty.members().flat_map(|member| member.members().chain([member]));
                used.extend(members.filter(|&member| self.shows(member)).filter_map(Element::named_type));
                used.extend(ty.mentions().map(|mention| mention.ty()));
            }
        }
        on_demand.filter(|ty| unused.contains(&**ty)).for_each(|ty| self.hide(*ty, Cause::Unused));
    }

    pub(super) fn has_visible_referrer(&self, ty: Element<'a>) -> bool {
        self.index.referrers.get(ty.id().index()).iter().any(|&referrer| self.shows(referrer))
    }
}
