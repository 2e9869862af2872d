//! From what operations use to the smallest valid contract that has it.

use rustc_hash::FxHashSet;
use tagcut_schema::{Element, ElementKind, OperationKind, Origin, Schema, Type, TypeKind};

use super::{Choice, Chosen};
use crate::engine::Marks;
use crate::filter::Use;
use crate::index::{Class, Index};

struct Needs<'n, 'a> {
    index: &'n Index,
    /// What the tags and patterns say of each element itself.
    marks: &'n [Marks],
    chosen: &'n mut Chosen,
    /// The objects and interfaces that must be visible. They are so through their fields, and have no mark.
    wanted: FxHashSet<Type<'a>>,
    /// What is new, and may need more.
    pending: Vec<Element<'a>>,
    /// What is to be looked at once nothing is pending, in this order.
    interfaces_to_inhabit: Vec<Type<'a>>,
    spreads: Vec<(Type<'a>, Type<'a>)>,
    /// Unions, interfaces and objects. Filling one kind may fill the next.
    to_fill: [Vec<Type<'a>>; 3],
}

pub(crate) fn add_needs(
    schema: &Schema,
    index: &Index,
    marks: &[Marks],
    uses: &[Use],
    chosen: &mut Chosen,
) {
    let (wanted, pending, interfaces_to_inhabit, spreads, to_fill) = Default::default();
    let mut needs = Needs {
        index,
        marks,
        chosen,
        wanted,
        pending,
        interfaces_to_inhabit,
        spreads,
        to_fill,
    };
    for (position, used) in uses.iter().enumerate() {
        let Some(element) = schema.element_at(&used.coordinate) else {
            continue;
        };
        needs.add(element, Choice::Used(position));
        needs.spreads.extend(
            used.within
                .as_ref()
                .and_then(|name| schema.type_named(name))
                .zip(element.as_type()),
        );
    }
    schema
        .root(OperationKind::Query)
        .into_iter()
        .for_each(|root| needs.add(*root, Choice::NeededBy(root.into())));
    // Every directive for clients is printed, used or not.
    for argument in schema
        .directives()
        .flat_map(|directive| directive.members())
    {
        if argument.is_required() || index.class(argument) == Class::Fixed {
            needs.add(argument, Choice::NeededBy(argument.definition().id()));
        }
    }
    needs.settle();
}

impl<'a> Needs<'_, 'a> {
    fn add(&mut self, element: Element<'a>, choice: Choice) {
        if self.is_hidden(element)
            || matches!(self.index.class(element), Class::BuiltIn | Class::Absent)
        {
            return;
        }
        let is_new = match element.as_type().filter(|&ty| has_fields(ty)) {
            Some(ty) => self.wanted.insert(ty),
            None if self.is_settled(element) => false,
            None => {
                self.chosen.shown.insert(element.id(), choice);
                true
            }
        };
        self.pending.extend(is_new.then_some(element));
    }

    /// What only a pattern shows may still lack what it needs.
    fn is_settled(&self, element: Element<'a>) -> bool {
        self.chosen
            .shown
            .get(&element.id())
            .is_some_and(|choice| !matches!(choice, Choice::Pattern(_)))
    }

    fn settle(&mut self) {
        loop {
            if let Some(element) = self.pending.pop() {
                self.follow(element);
            } else if !self.interfaces_to_inhabit.is_empty() {
                self.inhabit_interfaces();
            } else if let Some((outer, inner)) = self.spreads.pop() {
                self.make_possible(outer, inner);
            } else if let Some(ty) = self.to_fill.iter_mut().find_map(Vec::pop) {
                self.fill(ty);
            } else {
                return;
            }
        }
    }

    fn follow(&mut self, element: Element<'a>) {
        let because = Choice::NeededBy(element.id());
        // A directive is always printed, and its mark passes to its arguments.
        if let Some(ty) = element.as_type().filter(|&ty| has_fields(ty)) {
            return self.follow_type(ty);
        }
        let inside: Vec<_> = element
            .members()
            .chain([element])
            .filter(|&it| !self.is_hidden(it))
            .collect();
        inside
            .into_iter()
            .filter_map(Element::named_type)
            .for_each(|ty| self.add(*ty, because));
        self.to_fill[0].extend(element.as_type().filter(|ty| ty.kind() == TypeKind::Union));
        if let Some(parent) = element
            .definition()
            .as_type()
            .filter(|_| element.kind() == ElementKind::Field)
        {
            self.add(*parent, because);
            let implementers = parent
                .mentioned_by()
                .filter(|&other| has_fields(other) && self.is_present(other));
            let counterparts: Vec<_> = implementers
                .filter_map(|it| it.member_by_id(element.name_id()))
                .collect();
            counterparts
                .into_iter()
                .for_each(|field| self.add(field, because));
        }
    }

    /// A type must show what its interfaces do.
    fn follow_type(&mut self, ty: Type<'a>) {
        let promised: Vec<_> = ty
            .interfaces()
            .flat_map(|it| it.members())
            .filter(|&it| self.is_included(it))
            .collect();
        for field in promised {
            ty.member_by_id(field.name_id())
                .into_iter()
                .for_each(|own| self.add(own, Choice::NeededBy(field.id())));
        }
        let is_interface = ty.kind() == TypeKind::Interface;
        self.interfaces_to_inhabit
            .extend(is_interface.then_some(ty));
        self.to_fill[if is_interface { 1 } else { 2 }].push(ty);
    }

    /// All are judged before any is changed, so that their order does not matter.
    fn inhabit_interfaces(&mut self) {
        let mut interfaces = std::mem::take(&mut self.interfaces_to_inhabit);
        interfaces.retain(|interface| {
            !interface
                .possible_types()
                .any(|object| self.is_present(object))
        });
        for interface in interfaces {
            interface
                .possible_types()
                .for_each(|object| self.add(*object, Choice::NeededBy(interface.into())));
        }
    }

    /// A fragment is valid only if some visible object is of both its type and the one around it.
    fn make_possible(&mut self, outer: Type<'a>, inner: Type<'a>) {
        let common: Vec<_> = inner
            .possible_types()
            .filter(|object| object.is_subtype_of(outer))
            .collect();
        if !common.iter().any(|&object| self.is_present(object)) {
            common
                .into_iter()
                .for_each(|object| self.add(*object, Choice::NeededBy(inner.into())));
        }
    }

    fn fill(&mut self, ty: Type<'a>) {
        if ty.kind() == TypeKind::Union {
            let mut members = ty
                .possible_types()
                .filter(|member| !self.is_hidden(**member));
            let first = members
                .next()
                .filter(|_| !ty.possible_types().any(|member| self.is_present(member)));
            return first
                .into_iter()
                .for_each(|member| self.add(*member, Choice::NeededBy(ty.into())));
        }
        if !ty.members().any(|field| self.is_included(field)) {
            let usable = ty.members().filter(|&field| self.can_fill(field));
            let filler = usable.min_by_key(|&field| self.cost_of_filler(field));
            filler
                .into_iter()
                .for_each(|field| self.add(field, Choice::Filler));
        }
    }

    fn can_fill(&self, field: Element<'a>) -> bool {
        let needed = field
            .members()
            .filter(|argument| argument.is_required())
            .chain([field]);
        let types = field
            .members()
            .chain([field])
            .filter(|&it| !self.is_hidden(it))
            .filter_map(Element::named_type);
        self.index.class(field) != Class::Absent
            && !needed
                .chain(types.map(Element::from))
                .any(|it| self.is_hidden(it))
    }

    /// The lowest shows the least that nobody asked for.
    fn cost_of_filler(&self, field: Element<'a>) -> [bool; 5] {
        let mut objects = field
            .definition()
            .as_type()
            .into_iter()
            .flat_map(Type::possible_types);
        let is_shown_anyway = objects.any(|it| {
            it.member_by_id(field.name_id())
                .is_some_and(|own| self.is_included(own))
        });
        let is_built_in = field
            .named_type()
            .is_some_and(|ty| ty.origin() == Origin::BuiltIn);
        let is_composite = field.named_type().is_some_and(|ty| !ty.is_input());
        [
            field.name() != "id",
            !is_shown_anyway,
            is_composite,
            !is_built_in,
            field.members().len() > 0,
        ]
    }

    fn is_hidden(&self, element: Element<'a>) -> bool {
        self.own_and_outer_marks(element)
            .any(|marks| marks.is_excluded_itself() || marks.is_inaccessible())
    }

    fn is_included(&self, field: Element<'a>) -> bool {
        let is_marked = || {
            self.own_and_outer_marks(field)
                .any(Marks::is_included_itself)
        };
        (self.chosen.shown.contains_key(&field.id()) || is_marked()) && !self.is_hidden(field)
    }

    /// Whether an object or interface will be visible.
    fn is_present(&self, ty: Type<'a>) -> bool {
        self.wanted.contains(&ty) || ty.members().any(|field| self.is_included(field))
    }

    fn own_and_outer_marks(&self, element: Element<'a>) -> impl Iterator<Item = Marks> {
        std::iter::successors(Some(element), |it| it.parent()).map(|it| self.marks[it.id().index()])
    }
}

fn has_fields(ty: Type<'_>) -> bool {
    matches!(ty.kind(), TypeKind::Object | TypeKind::Interface)
}
