//! Leaves out of merging what cannot conflict, so that a large fragment is not read again for each
//! operation that spreads it.

use rustc_hash::FxHashMap;

use super::merging::{has_same_shape, signature};
use crate::checker::Checker;
use crate::model::{Block, SelectedField};

/// The fields that have one response key, in all documents.
struct Key {
    first: usize,
    arguments: Option<String>,
    is_disputed: bool,
}

/// The blocks, with only the fields and spreads that lead to a key which means two things
/// somewhere. `None` if there is no such key.
pub(super) fn disputed_blocks(checker: &Checker<'_>) -> Option<Vec<Block>> {
    let is_disputed = disputed_fields(&checker.fields);
    if !is_disputed.contains(&true) {
        return None;
    }
    let block_of = |fragment: usize| checker.definitions[fragment].block;
    let mut outer_blocks = vec![Vec::new(); checker.blocks.len()];
    let mut pending = Vec::new();
    for (index, block) in checker.blocks.iter().enumerate() {
        let of_fields = block
            .fields
            .iter()
            .filter_map(|&it| checker.fields[it].block);
        for inner in of_fields.chain(block.spreads.iter().map(|&it| block_of(it))) {
            outer_blocks[inner].push(index);
        }
        if block.fields.iter().any(|&field| is_disputed[field]) {
            pending.push(index);
        }
    }
    let mut matters = vec![false; checker.blocks.len()];
    while let Some(index) = pending.pop() {
        if !matters[index] {
            matters[index] = true;
            pending.extend(&outer_blocks[index]);
        }
    }

    let mut blocks = checker.blocks.clone();
    for block in &mut blocks {
        let leads_on = |field: usize| checker.fields[field].block.is_some_and(|it| matters[it]);
        block
            .fields
            .retain(|&field| is_disputed[field] || leads_on(field));
        block
            .spreads
            .retain(|&fragment| matters[block_of(fragment)]);
    }
    Some(blocks)
}

/// Per field, whether another with its key differs in name, shape or arguments.
fn disputed_fields(fields: &[SelectedField<'_>]) -> Vec<bool> {
    let mut keys = FxHashMap::<&str, Key>::default();
    for (index, field) in fields.iter().enumerate() {
        let key = keys
            .entry(field.syntax.response_name().text())
            .or_insert(Key {
                first: index,
                arguments: None,
                is_disputed: false,
            });
        if key.first == index || key.is_disputed {
            continue;
        }
        let first = &fields[key.first];
        let arguments = key
            .arguments
            .get_or_insert_with(|| signature(first.syntax.arguments()));
        key.is_disputed = first.syntax.name().text() != field.syntax.name().text()
            || !has_same_shape(first.ty, field.ty)
            || *arguments != signature(field.syntax.arguments());
    }
    let is_disputed =
        |field: &SelectedField<'_>| keys[field.syntax.response_name().text()].is_disputed;
    fields.iter().map(is_disputed).collect()
}
