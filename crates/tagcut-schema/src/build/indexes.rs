//! The tables that make look-ups take constant time however wide a type is.

use super::state::Builder;
use crate::Schema;
use crate::records::{Run, flag};

impl Builder<'_> {
    pub(super) fn make_indexes(&mut self) {
        index_wide_members(&mut self.schema);
        index_mentions(&mut self.schema);
    }
}

fn index_wide_members(schema: &mut Schema) {
    let wide = (0..)
        .zip(&schema.elements)
        .filter(|(_, parent)| parent.members.is_wide());
    schema.wide_members.reserve(
        wide.clone()
            .map(|(_, parent)| parent.members.indices().len())
            .sum(),
    );
    for (parent, record) in wide {
        for index in record.members.indices() {
            let member = &schema.elements[index as usize];
            schema.wide_members.insert((parent, member.name), index);
            if member.flags & flag::REQUIRED != 0 {
                schema.wide_required.entry(parent).or_default().push(index);
            }
        }
    }
}

fn index_mentions(schema: &mut Schema) {
    let mut counts = vec![0; schema.definitions.len()];
    for mention in &schema.mentions {
        counts[mention.ty as usize] += 1;
    }
    // Each run starts empty at its place, and grows as it is filled.
    let mut start = 0;
    for (definition, count) in schema.definitions.iter_mut().zip(counts) {
        definition.mentioned_by = Run { start, end: start };
        start += count;
    }
    schema.mentioned_by = vec![0; schema.mentions.len()];
    for index in 0..schema.definitions.len() as u32 {
        let mentions = schema.definitions[index as usize].mentions;
        for mention in mentions.of(&schema.mentions) {
            let filled = &mut schema.definitions[mention.ty as usize].mentioned_by.end;
            schema.mentioned_by[*filled as usize] = index;
            *filled += 1;
            if mentions.is_wide() {
                schema.wide_mentions.insert((index, mention.ty));
            }
        }
    }
}
