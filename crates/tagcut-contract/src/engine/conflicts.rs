//! Finds what would make the visible part an invalid schema.
//!
//! Every conflict comes from something hidden, so the search starts there. The cascade shares it.

use rustc_hash::FxHashSet;
use tagcut_schema::{Element, ElementId, ElementKind, OperationKind, Type, TypeKind};
use tagcut_validator::without_finite_value;

use super::Engine;
use super::verdicts::{Cause, Conflict, ConflictKind};
use crate::index::{Class, Mention};

impl<'a> Engine<'a> {
    pub(super) fn conflicts(&self) -> Vec<Conflict> {
        let mut found = Vec::new();
        let mut emptier_inputs = Vec::new();
        for (element, &cause) in self.schema.elements().zip(&self.verdicts.causes) {
            let may_conflict = match cause {
                Cause::Shown => false,
                // What went with its container can conflict only with a value that names it.
                Cause::Container => self.mentions_of(element).next().is_some(),
                _ => true,
            };
            if may_conflict {
                self.direct_conflicts(element, &mut found);
                self.interface_conflicts(element, &mut found);
                emptier_inputs.extend(self.input_that_lost_a_choice(element));
            }
        }
        self.uninhabitable_inputs(emptier_inputs, &mut found);
        self.disallowed(&mut found);
        if let Some(root) = self.schema.root(OperationKind::Query)
            && self.index.needs_query_root
            && !self.shows(root)
        {
            found.push(unrepairable(ConflictKind::QueryRoot, root.into()));
        }
        found
    }

    /// The conflicts of a hidden element with what refers to it, names it or requires it.
    #[inline]
    pub(super) fn direct_conflicts(&self, hidden: Element<'a>, found: &mut Vec<Conflict>) {
        let Some(parent) = hidden.parent() else {
            for &referrer in self.index.referrers_of(hidden) {
                if self.shows(referrer) {
                    found.push(self.conflict(ConflictKind::Referenced, referrer, hidden, referrer));
                }
            }
            return;
        };
        if hidden.is_required() && self.shows(parent) {
            found.push(self.conflict(ConflictKind::Required, parent.id(), hidden, parent.id()));
        }
        let can_be_named = !matches!(hidden.kind(), ElementKind::Field | ElementKind::Argument);
        if !can_be_named || !self.is_hidden_itself(hidden) {
            return;
        }
        for mention in self.mentions_of(hidden) {
            if mention.holder.is_none_or(|holder| self.shows(holder)) {
                found.push(Conflict {
                    visible: mention.holder,
                    repair: mention.holder.filter(|&holder| self.can_hide(holder)),
                    mention: Some(mention.location.clone()),
                    ..unrepairable(ConflictKind::Mentioned, hidden.id())
                });
            }
        }
    }

    /// A value that went with its type is no second conflict, unless the filter's lists would hide
    /// it anyway.
    #[inline]
    fn is_hidden_itself(&self, hidden: Element<'a>) -> bool {
        if self.verdicts.cause(hidden) != Cause::Container {
            return true;
        }
        let marks = self.verdicts.marks(hidden);
        marks.is_excluded() || (!marks.is_included() && self.filter.has_include_list())
    }

    /// The defaults and kept directives that name an enum value or input field.
    #[inline]
    fn mentions_of(&self, named: Element<'a>) -> impl Iterator<Item = &Mention> {
        let tables = [&self.index.default_mentions, &self.kept_mentions];
        tables
            .into_iter()
            .filter_map(move |table| table.get(&named.id()))
            .flatten()
    }

    /// The conflicts of a hidden field or argument with its counterparts on interfaces and
    /// implementers.
    #[inline]
    pub(super) fn interface_conflicts(&self, hidden: Element<'a>, found: &mut Vec<Conflict>) {
        let Some(parent) = hidden.parent() else {
            return;
        };
        if !self.shows(parent) {
            return;
        }
        let Some(ty) = hidden.definition().as_type() else {
            return;
        };
        let field = if parent == *ty { hidden } else { parent };
        for on_interface in self.index.implemented_by(field) {
            if let Some(visible) = self.visible_counterpart(hidden, on_interface) {
                let id = visible.id();
                found.push(self.conflict(ConflictKind::Implemented, id, hidden, id));
            }
        }
        if ty.kind() != TypeKind::Interface || hidden.kind() != ElementKind::Argument {
            return;
        }
        for implementer in ty.mentioned_by() {
            if let Some(own_field) = implementer.member_by_id(field.name_id())
                && let Some(argument) = self.visible_counterpart(hidden, own_field)
                && argument.is_required()
            {
                let kind = ConflictKind::RequiredByImplementer;
                found.push(self.conflict(kind, argument.id(), hidden, parent.id()));
            }
        }
    }

    /// What stands for a hidden field or argument in another type's version of that field, if it is
    /// visible.
    #[inline]
    fn visible_counterpart(
        &self,
        hidden: Element<'a>,
        other_field: Element<'a>,
    ) -> Option<Element<'a>> {
        let other = match hidden.kind() {
            ElementKind::Argument => other_field.member_by_id(hidden.name_id())?,
            _ => other_field,
        };
        self.shows(other).then_some(other)
    }

    /// The `@oneOf` input or tagged type that a hidden member belongs to, if that is visible.
    #[inline]
    pub(super) fn input_that_lost_a_choice(&self, hidden: Element<'a>) -> Option<Type<'a>> {
        let ty = hidden.parent()?.as_type()?;
        (takes_one_member(ty) && self.shows(ty)).then_some(ty)
    }

    /// The schema is valid, so only `suspects` and the types that must contain them can lack a
    /// finite value.
    pub(super) fn uninhabitable_inputs(
        &self,
        mut suspects: Vec<Type<'a>>,
        found: &mut Vec<Conflict>,
    ) {
        let mut seen = FxHashSet::default();
        suspects.retain(|&ty| seen.insert(ty) && !self.has_plain_choice(ty));
        self.add_containers(&mut suspects);
        let endless = without_finite_value(&suspects, |member| self.shows(member));
        // A type that lost no choice of its own is blamed on one that another type lost.
        let Some(any_choice) = endless.iter().find_map(|&ty| self.hidden_choice(ty)) else {
            return;
        };
        for ty in endless {
            if takes_one_member(ty) {
                let hidden = self.hidden_choice(ty).unwrap_or(any_choice);
                found.push(self.conflict(
                    ConflictKind::Uninhabitable,
                    ty.into(),
                    hidden,
                    ty.into(),
                ));
            }
        }
    }

    /// Adds the input types whose values may have to contain one of `types`, at any depth.
    fn add_containers(&self, types: &mut Vec<Type<'a>>) {
        let mut seen: FxHashSet<_> = types.iter().copied().collect();
        let mut next = 0;
        while let Some(&ty) = types.get(next) {
            next += 1;
            for &referrer in self.index.referrers_of(ty) {
                let member = self.schema.element(referrer);
                if self.may_nest(member)
                    && let Some(container) = member.definition().as_type()
                    && seen.insert(container)
                {
                    types.push(container);
                }
            }
        }
    }

    /// A list can be empty, so it never forces a nested value.
    fn may_nest(&self, member: Element<'a>) -> bool {
        matches!(
            member.kind(),
            ElementKind::InputField | ElementKind::TaggedMember
        ) && self.shows(member)
            && member.type_ref().is_some_and(|ty| !ty.is_list())
    }

    fn hidden_choice(&self, ty: Type<'a>) -> Option<Element<'a>> {
        if !takes_one_member(ty) {
            return None;
        }
        ty.members().find(|&member| !self.shows(member))
    }

    fn has_plain_choice(&self, ty: Type<'a>) -> bool {
        for member in ty.input_fields() {
            if !self.shows(member) {
                continue;
            }
            let choice = member.ty();
            if choice.is_list()
                || matches!(choice.named().kind(), TypeKind::Scalar | TypeKind::Enum)
            {
                return true;
            }
        }
        false
    }

    fn disallowed(&self, found: &mut Vec<Conflict>) {
        for directive in self.schema.directives() {
            if !self.shows(directive) {
                continue;
            }
            for element in directive.members().chain([*directive]) {
                let marks = self.verdicts.marks(element);
                let is_fixed = matches!(self.index.class(element), Class::Fixed | Class::Absent);
                if is_fixed && (marks.is_excluded_itself() || marks.is_inaccessible()) {
                    found.push(unrepairable(ConflictKind::Disallowed, element.id()));
                }
            }
        }
    }

    fn conflict(
        &self,
        kind: ConflictKind,
        visible: ElementId,
        hidden: Element<'a>,
        repair: ElementId,
    ) -> Conflict {
        let repair = self.can_hide(repair).then_some(repair);
        Conflict {
            kind,
            visible: Some(visible),
            hidden: hidden.id(),
            repair,
            mention: None,
        }
    }

    fn can_hide(&self, element: ElementId) -> bool {
        match self.index.class(element) {
            Class::Fixed => self.schema.element(element).kind() == ElementKind::Directive,
            class => matches!(class, Class::NeedsTag | Class::Field | Class::Follows),
        }
    }
}

fn unrepairable(kind: ConflictKind, hidden: ElementId) -> Conflict {
    Conflict {
        kind,
        visible: None,
        hidden,
        repair: None,
        mention: None,
    }
}

fn takes_one_member(ty: Type<'_>) -> bool {
    ty.is_one_of() || ty.kind() == TypeKind::Tagged
}
