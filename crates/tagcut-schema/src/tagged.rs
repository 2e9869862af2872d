//! Works out which tagged types suit input or output, and which are used for each.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::records::Obstacles;
use crate::{Element, ElementKind, InputValue, Schema, Type, TypeId, TypeKind, View};

impl<'a> Type<'a> {
    /// For a tagged type, a member whose type is not an input type.
    #[doc(hidden)]
    #[cfg_attr(doc, deprecated = "for the other tagcut crates")]
    pub fn member_against_input(self) -> Option<InputValue<'a>> {
        let index = self.schema.tagged_obstacles.get(&self.index)?.input?;
        Some(InputValue(self.schema.at(index)))
    }

    /// For a tagged type, a member whose type is not an output type.
    #[doc(hidden)]
    #[cfg_attr(doc, deprecated = "for the other tagcut crates")]
    pub fn member_against_output(self) -> Option<InputValue<'a>> {
        let index = self.schema.tagged_obstacles.get(&self.index)?.output?;
        Some(InputValue(self.schema.at(index)))
    }
}

/// Call it while `schema.tagged_obstacles` is empty, so that every tagged type starts as fit for
/// both uses.
pub(crate) fn find_obstacles(schema: &Schema) -> FxHashMap<u32, Obstacles> {
    let mut members = Vec::new();
    for ty in schema.types() {
        if ty.kind() == TypeKind::Tagged {
            members.extend(ty.members());
        }
    }
    let mut obstacles = FxHashMap::<u32, Obstacles>::default();
    for (ty, member) in ruled_out(&members, |ty| !ty.is_input()) {
        obstacles.entry(ty).or_default().input = Some(member);
    }
    for (ty, member) in ruled_out(&members, |ty| !ty.is_output()) {
        obstacles.entry(ty).or_default().output = Some(member);
    }
    obstacles
}

/// The parents of those `members` that lead to an unfit type, each with the member that is nearest
/// to one.
fn ruled_out(members: &[Element<'_>], is_unfit: impl Fn(Type<'_>) -> bool) -> FxHashMap<u32, u32> {
    let mut by_type = FxHashMap::<u32, Vec<Element<'_>>>::default();
    let mut queue = VecDeque::new();
    for &member in members {
        by_type
            .entry(member.record().target)
            .or_default()
            .push(member);
        if member.named_type().is_some_and(&is_unfit) {
            queue.push_back(member);
        }
    }
    let mut found = FxHashMap::default();
    while let Some(member) = queue.pop_front() {
        let parent = member.record().parent;
        found.entry(parent).or_insert(member.index);
        queue.extend(by_type.remove(&parent).unwrap_or_default());
    }
    found
}

/// Whether each tagged type of a view is used for input, for output or for both.
///
/// An unused one counts as output if it can be, and otherwise as input.
#[derive(Debug)]
#[cfg_attr(doc, deprecated = "for the other tagcut crates")]
pub struct TaggedUses {
    inputs: FxHashSet<TypeId>,
    outputs: FxHashSet<TypeId>,
}

impl TaggedUses {
    /// Whether this is a tagged type that an argument or input field leads to.
    pub fn is_input(&self, ty: Type<'_>) -> bool {
        self.inputs.contains(&ty.id())
    }

    /// Whether this is a tagged type that a field leads to.
    pub fn is_output(&self, ty: Type<'_>) -> bool {
        self.outputs.contains(&ty.id())
    }
}

impl<'a> View<'a> {
    /// How the visible part of the schema uses its tagged types.
    #[doc(hidden)]
    #[cfg_attr(doc, deprecated = "for the other tagcut crates")]
    pub fn tagged_uses(self) -> TaggedUses {
        let mut inputs = FxHashSet::default();
        let mut outputs = FxHashSet::default();
        let mut members = Vec::new();
        for element in self.schema().elements() {
            if !self.shows(element) {
                continue;
            }
            match element.kind() {
                ElementKind::TaggedMember => members.push(element),
                ElementKind::Field => self.spread(element.named_type(), &mut outputs),
                _ => self.spread(element.named_type(), &mut inputs),
            }
        }
        // The unused types that cannot be output go first, since they use others for input.
        let input_only = ruled_out(&members, |ty| ty.kind() == TypeKind::InputObject);
        let tagged = self.types().filter(|ty| ty.kind() == TypeKind::Tagged);
        for ty in tagged.clone() {
            if input_only.contains_key(&ty.index) {
                self.spread(Some(ty), &mut inputs);
            }
        }
        for ty in tagged {
            if !inputs.contains(&ty.id()) {
                self.spread(Some(ty), &mut outputs);
            }
        }
        TaggedUses { inputs, outputs }
    }

    /// Adds a tagged type to `used`, with the tagged types that its members lead to.
    fn spread(self, start: Option<Type<'a>>, used: &mut FxHashSet<TypeId>) {
        let mut stack = Vec::from_iter(start.filter(|ty| ty.kind() == TypeKind::Tagged));
        while let Some(ty) = stack.pop() {
            if ty.kind() == TypeKind::Tagged && used.insert(ty.id()) {
                stack.extend(self.members(ty).filter_map(Element::named_type));
            }
        }
    }
}
