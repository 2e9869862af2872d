//! From what operations use to the smallest valid contract that has it.

use rustc_hash::FxHashSet;
use tagcut_schema::{Element, ElementKind, OperationKind, Origin, Schema, Type, TypeKind};

use super::chosen::{Choice, Chosen};
use crate::filter::Use;
use crate::index::{Class, Index, implementations};
use crate::marks::Marks;

struct Needs<'n, 'a> {
    index: &'n Index,
    /// What the tags and patterns say of each element itself.
    marks: &'n [Marks],
    chosen: &'n mut Chosen,
    /// The objects and interfaces that must be visible. They are so through their fields, and have
    /// no mark.
    wanted: FxHashSet<Type<'a>>,
    /// What is new, and may need more.
    pending: Vec<Element<'a>>,
    /// What is to be looked at once nothing is pending, in this order.
    interfaces_to_inhabit: Vec<Type<'a>>,
    spreads: Vec<Spread<'a>>,
    /// Filling one of these three kinds may fill the next.
    unions_to_fill: Vec<Type<'a>>,
    interfaces_to_fill: Vec<Type<'a>>,
    objects_to_fill: Vec<Type<'a>>,
}

/// A fragment on one abstract type, spread in another.
struct Spread<'a> {
    outer: Type<'a>,
    inner: Type<'a>,
}

/// What speaks against a field as a filler, the weightiest first. The lowest shows the least that
/// nobody asked for.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct FillerCost {
    is_not_id: bool,
    is_news: bool,
    is_composite: bool,
    has_custom_type: bool,
    has_arguments: bool,
}

pub(crate) fn add_needs(
    schema: &Schema,
    index: &Index,
    marks: &[Marks],
    uses: &[Use],
    chosen: &mut Chosen,
) {
    let mut needs = Needs {
        index,
        marks,
        chosen,
        wanted: FxHashSet::default(),
        pending: Vec::new(),
        interfaces_to_inhabit: Vec::new(),
        spreads: Vec::new(),
        unions_to_fill: Vec::new(),
        interfaces_to_fill: Vec::new(),
        objects_to_fill: Vec::new(),
    };
    for (position, used) in uses.iter().enumerate() {
        let Some(element) = schema.element_at(&used.coordinate) else {
            continue;
        };
        needs.add(element, Choice::Used(position));
        if let Some(within) = &used.within
            && let Some(outer) = schema.type_named(within)
            && let Some(inner) = element.as_type()
        {
            needs.spreads.push(Spread { outer, inner });
        }
    }
    if let Some(root) = schema.root(OperationKind::Query) {
        needs.add(*root, Choice::NeededBy(root.into()));
    }
    // Every directive for clients is printed, used or not.
    for directive in schema.directives() {
        for argument in directive.members() {
            if argument.is_required() || index.class(argument) == Class::Fixed {
                needs.add(argument, Choice::NeededBy(directive.into()));
            }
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
        let is_new = match as_type_with_fields(element) {
            Some(ty) => self.wanted.insert(ty),
            None if self.is_settled(element) => false,
            None => {
                self.chosen.shown.insert(element.id(), choice);
                true
            }
        };
        if is_new {
            self.pending.push(element);
        }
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
            } else if let Some(spread) = self.spreads.pop() {
                self.make_possible(spread);
            } else if let Some(union) = self.unions_to_fill.pop() {
                self.fill_union(union);
            } else if let Some(interface) = self.interfaces_to_fill.pop() {
                self.fill(interface);
            } else if let Some(object) = self.objects_to_fill.pop() {
                self.fill(object);
            } else {
                return;
            }
        }
    }

    fn follow(&mut self, element: Element<'a>) {
        if let Some(ty) = as_type_with_fields(element) {
            return self.follow_type(ty);
        }
        let because = Choice::NeededBy(element.id());
        // An element's mark passes to its members, so their types are needed too.
        for inside in element.members().chain([element]) {
            if !self.is_hidden(inside)
                && let Some(ty) = inside.named_type()
            {
                self.add(*ty, because);
            }
        }
        if let Some(ty) = element.as_type()
            && ty.kind() == TypeKind::Union
        {
            self.unions_to_fill.push(ty);
        }
        if element.kind() == ElementKind::Field
            && let Some(parent) = element.definition().as_type()
        {
            self.add(*parent, because);
            self.add_on_implementers(parent, element);
        }
    }

    /// Each visible type that implements an interface must show the field that the interface does.
    fn add_on_implementers(&mut self, interface: Type<'a>, field: Element<'a>) {
        let mut counterparts = Vec::new();
        for implementer in interface.mentioned_by() {
            if has_fields(implementer) && self.is_present(implementer) {
                counterparts.extend(implementer.member_by_id(field.name_id()));
            }
        }
        for counterpart in counterparts {
            self.add(counterpart, Choice::NeededBy(field.id()));
        }
    }

    /// A type must show what its interfaces do.
    fn follow_type(&mut self, ty: Type<'a>) {
        for interface in ty.interfaces() {
            for field in interface.members() {
                if self.is_included(field)
                    && let Some(own) = ty.member_by_id(field.name_id())
                {
                    self.add(own, Choice::NeededBy(field.id()));
                }
            }
        }
        if ty.kind() == TypeKind::Interface {
            self.interfaces_to_inhabit.push(ty);
            self.interfaces_to_fill.push(ty);
        } else {
            self.objects_to_fill.push(ty);
        }
    }

    /// All are judged before any is changed, so that their order does not matter.
    fn inhabit_interfaces(&mut self) {
        let mut interfaces = std::mem::take(&mut self.interfaces_to_inhabit);
        interfaces.retain(|&interface| !self.has_present_object(interface));
        for interface in interfaces {
            for object in interface.possible_types() {
                self.add(*object, Choice::NeededBy(interface.into()));
            }
        }
    }

    /// A fragment is valid only if some visible object is of both its type and the one around it.
    fn make_possible(&mut self, Spread { outer, inner }: Spread<'a>) {
        let common: Vec<_> = inner
            .possible_types()
            .filter(|object| object.is_subtype_of(outer))
            .collect();
        if !common.iter().any(|&object| self.is_present(object)) {
            for object in common {
                self.add(*object, Choice::NeededBy(inner.into()));
            }
        }
    }

    fn fill_union(&mut self, union: Type<'a>) {
        if self.has_present_object(union) {
            return;
        }
        if let Some(member) = union
            .possible_types()
            .find(|member| !self.is_hidden(**member))
        {
            self.add(*member, Choice::NeededBy(union.into()));
        }
    }

    fn fill(&mut self, ty: Type<'a>) {
        if ty.members().any(|field| self.is_included(field)) {
            return;
        }
        let usable = ty.members().filter(|&field| self.can_fill(field));
        if let Some(filler) = usable.min_by_key(|&field| self.cost_of_filler(field)) {
            self.add(filler, Choice::Filler);
        }
    }

    fn can_fill(&self, field: Element<'a>) -> bool {
        if self.index.class(field) == Class::Absent || self.is_hidden(field) {
            return false;
        }
        for argument in field.members() {
            let is_an_obstacle = if self.is_hidden(argument) {
                argument.is_required()
            } else {
                self.has_hidden_type(argument)
            };
            if is_an_obstacle {
                return false;
            }
        }
        !self.has_hidden_type(field)
    }

    fn has_hidden_type(&self, element: Element<'a>) -> bool {
        element.named_type().is_some_and(|ty| self.is_hidden(*ty))
    }

    fn cost_of_filler(&self, field: Element<'a>) -> FillerCost {
        let ty = field.named_type();
        FillerCost {
            is_not_id: field.name() != "id",
            is_news: !implementations(field).any(|own| self.is_included(own)),
            is_composite: ty.is_some_and(|ty| !ty.is_input()),
            has_custom_type: ty.is_none_or(|ty| ty.origin() != Origin::BuiltIn),
            has_arguments: field.members().len() > 0,
        }
    }

    fn is_hidden(&self, element: Element<'a>) -> bool {
        self.own_and_outer_marks(element)
            .any(|marks| marks.is_excluded_itself() || marks.is_inaccessible())
    }

    fn is_included(&self, field: Element<'a>) -> bool {
        let is_marked = self.chosen.shown.contains_key(&field.id())
            || self
                .own_and_outer_marks(field)
                .any(Marks::is_included_itself);
        is_marked && !self.is_hidden(field)
    }

    /// Whether an object or interface will be visible.
    fn is_present(&self, ty: Type<'a>) -> bool {
        self.wanted.contains(&ty) || ty.members().any(|field| self.is_included(field))
    }

    fn has_present_object(&self, ty: Type<'a>) -> bool {
        ty.possible_types().any(|object| self.is_present(object))
    }

    fn own_and_outer_marks(&self, element: Element<'a>) -> impl Iterator<Item = Marks> {
        let outwards = std::iter::successors(Some(element), |inner| inner.parent());
        outwards.map(|outer| self.marks[outer.id().index()])
    }
}

fn has_fields(ty: Type<'_>) -> bool {
    matches!(ty.kind(), TypeKind::Object | TypeKind::Interface)
}

fn as_type_with_fields(element: Element<'_>) -> Option<Type<'_>> {
    element.as_type().filter(|&ty| has_fields(ty))
}
