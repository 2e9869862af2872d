//! Finds what would make the visible part an invalid schema.
//!
//! Every conflict comes from something hidden, so the search starts there. The cascade shares it.

use rustc_hash::FxHashSet;
use tagcut_diagnostics::Location;
use tagcut_schema::{Element, ElementId, ElementKind, OperationKind, Type, TypeKind};
use tagcut_validator::without_finite_value;

use super::{Cause, Engine};
use crate::index::{Class, Mention};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ConflictKind {
    /// `visible` has the type `hidden`.
    Referenced,
    /// A value that is printed with `visible` names `hidden`.
    Mentioned,
    /// `visible` requires its member `hidden`.
    Required,
    /// `visible` has no finite value without `hidden`.
    Uninhabitable,
    /// `visible` is on an interface, and `hidden` is its counterpart on an implementer.
    Implemented,
    /// `visible` is a required argument on an implementer, and `hidden` is its counterpart on an interface.
    RequiredByImplementer,
    /// `hidden` is the query root.
    QueryRoot,
    /// `hidden` is to be hidden by its own tag, and cannot be.
    Disallowed,
}

#[derive(Clone)]
pub(crate) struct Conflict {
    pub kind: ConflictKind,
    pub visible: Option<ElementId>,
    pub hidden: ElementId,
    /// What a cascade hides to resolve it, if anything can be.
    pub repair: Option<ElementId>,
    /// Where a value names the hidden element.
    pub mention: Option<Location>,
}

impl<'a> Engine<'a> {
    pub(super) fn conflicts(&self) -> Vec<Conflict> {
        let mut found = Vec::new();
        let mut emptier_inputs = Vec::new();
        for (element, &cause) in self.schema.elements().zip(&self.verdicts.causes) {
            // What went with its container can conflict only with a value that names it.
            if cause != Cause::Shown
                && (cause != Cause::Container || self.mentions_of(element).next().is_some())
            {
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
            let referrers = self
                .index
                .referrers
                .get(hidden.id().index())
                .iter()
                .filter(|&&it| self.shows(it));
            return found.extend(
                referrers.map(|&it| self.conflict(ConflictKind::Referenced, it, hidden, it)),
            );
        };
        if hidden.is_required() && self.shows(parent) {
            found.push(self.conflict(ConflictKind::Required, parent.id(), hidden, parent.id()));
        }
        // A value that went with its type is no second conflict, unless it inherited an excluded tag.
        let is_hidden_itself = self.verdicts.cause(hidden) != Cause::Container || {
            let marks = self.verdicts.marks(hidden);
            marks.is_excluded() || (!marks.is_included() && self.filter.has_include_list())
        };
        if is_hidden_itself && !matches!(hidden.kind(), ElementKind::Field | ElementKind::Argument)
        {
            for mention in self
                .mentions_of(hidden)
                .filter(|it| it.holder.is_none_or(|id| self.shows(id)))
            {
                found.push(Conflict {
                    visible: mention.holder,
                    repair: mention.holder.filter(|&holder| self.can_hide(holder)),
                    mention: Some(mention.location.clone()),
                    ..unrepairable(ConflictKind::Mentioned, hidden.id())
                });
            }
        }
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

    /// The conflicts of a hidden field or argument with its counterparts on interfaces and implementers.
    #[inline]
    pub(super) fn interface_conflicts(&self, hidden: Element<'a>, found: &mut Vec<Conflict>) {
        let Some(parent) = hidden.parent().filter(|&parent| self.shows(parent)) else {
            return;
        };
        let Some(ty) = hidden.definition().as_type() else {
            return;
        };
        let field = if parent == *ty { hidden } else { parent };
        let counterpart = |other_field: Element<'a>| {
            let other = if field == hidden {
                other_field
            } else {
                other_field.member_by_id(hidden.name_id())?
            };
            self.shows(other).then_some(other)
        };
        for visible in self.index.implemented_by(field).filter_map(counterpart) {
            found.push(self.conflict(
                ConflictKind::Implemented,
                visible.id(),
                hidden,
                visible.id(),
            ));
        }
        if ty.kind() == TypeKind::Interface && hidden.kind() == ElementKind::Argument {
            let implementations = ty
                .mentioned_by()
                .filter_map(|implementer| implementer.member_by_id(field.name_id()));
            for required in implementations
                .filter_map(counterpart)
                .filter(|it| it.is_required())
            {
                found.push(self.conflict(
                    ConflictKind::RequiredByImplementer,
                    required.id(),
                    hidden,
                    parent.id(),
                ));
            }
        }
    }

    /// The `@oneOf` input or tagged type that a hidden member belongs to, if that is visible.
    #[inline]
    pub(super) fn input_that_lost_a_choice(&self, hidden: Element<'a>) -> Option<Type<'a>> {
        hidden
            .parent()?
            .as_type()
            .filter(|&ty| takes_one_member(ty) && self.shows(ty))
    }

    /// The schema is valid, so only `suspects` and the types that must contain them can lack a finite value.
    pub(super) fn uninhabitable_inputs(
        &self,
        mut suspects: Vec<Type<'a>>,
        found: &mut Vec<Conflict>,
    ) {
        let may_nest = |member: Element<'a>| {
            self.shows(member) && member.type_ref().is_some_and(|ty| !ty.is_list())
        };
        let mut seen = FxHashSet::default();
        suspects.retain(|&ty| seen.insert(ty) && !self.has_plain_choice(ty));
        let mut seen: FxHashSet<_> = suspects.iter().copied().collect();
        let mut next = 0;
        while let Some(ty) = suspects.get(next) {
            next += 1;
            let members = self
                .index
                .referrers
                .get(ty.id().index())
                .iter()
                .map(|&id| self.schema.element(id));
            let members = members.filter(|&it| {
                matches!(
                    it.kind(),
                    ElementKind::InputField | ElementKind::TaggedMember
                )
            });
            let containers = members
                .filter(|&it| may_nest(it))
                .filter_map(|it| it.definition().as_type());
            suspects.extend(containers.filter(|&container| seen.insert(container)));
        }
        let endless = without_finite_value(&suspects, |member| self.shows(member));
        let hidden_choice = |ty: &Type<'a>| {
            ty.members()
                .find(|&member| takes_one_member(*ty) && !self.shows(member))
        };
        let Some(any_choice) = endless.iter().find_map(hidden_choice) else {
            return;
        };
        for ty in endless.into_iter().filter(|&ty| takes_one_member(ty)) {
            let hidden = hidden_choice(&ty).unwrap_or(any_choice);
            found.push(self.conflict(ConflictKind::Uninhabitable, ty.into(), hidden, ty.into()));
        }
    }

    fn has_plain_choice(&self, ty: Type<'a>) -> bool {
        let visible = ty
            .input_fields()
            .filter(|&member| self.shows(member))
            .map(|member| member.ty());
        visible.into_iter().any(|it| {
            it.is_list() || matches!(it.named().kind(), TypeKind::Scalar | TypeKind::Enum)
        })
    }

    fn disallowed(&self, found: &mut Vec<Conflict>) {
        let printed = self.schema.directives().filter(|&it| self.shows(it));
        for element in printed.flat_map(|directive| directive.members().chain([*directive])) {
            let marks = self.verdicts.marks(element);
            let is_fixed = matches!(self.index.class(element), Class::Fixed | Class::Absent);
            if is_fixed && (marks.is_excluded_itself() || marks.is_inaccessible()) {
                found.push(unrepairable(ConflictKind::Disallowed, element.id()));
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
        let repair = Some(repair).filter(|&repair| self.can_hide(repair));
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
