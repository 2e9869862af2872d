//! Which element is inside which, packed so that tags can flow down without a look at the elements
//! themselves.

use std::ops::Range;

use tagcut_schema::Schema;

use super::class::Class;
use super::tags::Tags;

pub(crate) struct Nesting {
    /// Per element, the index of its parent, or its own if it has none.
    parents: Vec<u32>,
    /// They cover every element, in order.
    pub blocks: Vec<Block>,
}

/// Consecutive elements that can often be decided as one.
pub(crate) struct Block {
    range: Range<u32>,
    /// The definition that they are all inside of, if only that can set them apart: none is absent
    /// or has a tag of its own or of its field.
    owner: Option<u32>,
}

impl Nesting {
    pub(crate) fn new(schema: &Schema, classes: &[Class], tags: &Tags) -> Self {
        let is_marked = marked_members(schema, tags);
        let mut parents = Vec::with_capacity(classes.len());
        let mut blocks: Vec<Block> = Vec::with_capacity(schema.definitions().len());
        for (element, &class) in schema.elements().zip(classes) {
            let index = parents.len() as u32;
            let parent = element.parent().unwrap_or(element).id().index();
            parents.push(parent as u32);
            let stands_apart =
                is_marked[index as usize] || is_marked[parent] || class == Class::Absent;
            let definition = parents[parent];
            let owner = (definition != index && !stands_apart).then_some(definition);
            match blocks.last_mut() {
                Some(block) if block.owner == owner => block.range.end += 1,
                _ => blocks.push(Block {
                    range: index..index + 1,
                    owner,
                }),
            }
        }
        Self { parents, blocks }
    }

    /// A definition is its own parent.
    #[inline]
    pub(crate) fn parent(&self, element: usize) -> usize {
        self.parents[element] as usize
    }
}

/// Per element, whether it is a member that has a tag or `@inaccessible`. A definition's own marks
/// are the same for all inside it.
fn marked_members(schema: &Schema, tags: &Tags) -> Vec<bool> {
    let mut is_marked = vec![false; schema.elements().len()];
    let tagged = tags.by_name.iter().map(|uses| &uses.elements);
    for elements in tagged.chain([&tags.inaccessible]) {
        for id in elements {
            if id.index() > schema.definitions().len() {
                is_marked[id.index()] = true;
            }
        }
    }
    is_marked
}

impl Block {
    #[inline]
    pub(crate) fn range(&self) -> Range<usize> {
        self.range.start as usize..self.range.end as usize
    }

    #[inline]
    pub(crate) fn owner(&self) -> Option<usize> {
        self.owner.map(|owner| owner as usize)
    }
}
