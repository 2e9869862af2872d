//! Works out which tagged types suit input and which suit output.

use rustc_hash::FxHashMap;

use crate::{Element, InputValue, Schema, Type, TypeKind};

/// The members that rule out each use of a tagged type.
#[derive(Clone, Copy, Default)]
pub(crate) struct Obstacles {
    input: Option<u32>,
    output: Option<u32>,
}

impl<'a> Type<'a> {
    /// For a tagged type, a member whose type is not an input type.
    pub fn member_against_input(self) -> Option<InputValue<'a>> {
        self.schema.tagged_obstacles.get(&self.index)?.input.map(|index| InputValue(self.schema.at(index)))
    }

    /// For a tagged type, a member whose type is not an output type.
    pub fn member_against_output(self) -> Option<InputValue<'a>> {
        self.schema.tagged_obstacles.get(&self.index)?.output.map(|index| InputValue(self.schema.at(index)))
    }
}

/// Call it while `schema.tagged_obstacles` is empty, so that every tagged type starts as fit for both uses.
pub(crate) fn find_obstacles(schema: &Schema) -> FxHashMap<u32, Obstacles> {
    let tagged = schema.types().filter(|ty| ty.kind() == TypeKind::Tagged);
    let members: Vec<_> = tagged.flat_map(|ty| ty.members()).collect();
    let mut obstacles = FxHashMap::<u32, Obstacles>::default();
    for (ty, member) in ruled_out(&members, |ty| !ty.is_input()) {
        obstacles.entry(ty).or_default().input = Some(member);
    }
    for (ty, member) in ruled_out(&members, |ty| !ty.is_output()) {
        obstacles.entry(ty).or_default().output = Some(member);
    }
    obstacles
}

/// The parents of those `members` that lead to an unfit type, each with the member that is nearest to one.
pub(crate) fn ruled_out(members: &[Element<'_>], is_unfit: impl Fn(Type<'_>) -> bool) -> FxHashMap<u32, u32> {
    let mut by_type = FxHashMap::<u32, Vec<Element<'_>>>::default();
    for &member in members {
        by_type.entry(member.record().target).or_default().push(member);
    }
    let mut queue: std::collections::VecDeque<_> =
        members.iter().copied().filter(|member| member.named_type().is_some_and(&is_unfit)).collect();
    let mut found = FxHashMap::default();
    while let Some(member) = queue.pop_front() {
        let parent = member.record().parent;
        found.entry(parent).or_insert(member.index);
        queue.extend(by_type.remove(&parent).unwrap_or_default());
    }
    found
}
