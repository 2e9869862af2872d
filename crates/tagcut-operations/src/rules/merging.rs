//! <https://spec.graphql.org/September2025/#sec-Field-Selection-Merging>
//!
//! The specification compares every pair of fields that share a response key. Both of its
//! conditions are equivalences, so here each field is compared with the first of its group, and
//! then the group's selections are taken together.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{TypeKind, TypeRef};
use tagcut_syntax::ast::{self, ValueKind};
use tagcut_validator::uses::Scope;

use super::conflict_free::disputed_blocks;
use crate::checker::Checker;
use crate::codes;
use crate::model::{Block, is_composite};

/// Steps that any input may take, and further steps per selected field. A step visits one field,
/// spread or pair.
const BASE_BUDGET: usize = 20_000_000;
const BUDGET_PER_FIELD: usize = 200;

/// Groups up to this size are remembered pair by pair.
const SMALL_GROUP: usize = 128;

#[derive(Clone, Copy, PartialEq)]
enum Condition {
    /// Any two fields with one key have the same shape.
    SameShape,
    /// Two that one object can get are the same field with the same arguments.
    SameField,
}

pub(super) fn check_merging(checker: &mut Checker<'_>) {
    let Some(blocks) = disputed_blocks(checker) else {
        return;
    };
    let mut conflicts = BTreeMap::new();
    let mut budget = BASE_BUDGET + BUDGET_PER_FIELD * checker.fields.len();
    let mut run =
        |condition| Pass::new(checker, &blocks, condition, &mut conflicts, &mut budget).run();
    let is_finished = run(Condition::SameField).is_some() && run(Condition::SameShape).is_some();
    for conflict in conflicts.into_values() {
        checker.report(conflict);
    }
    if !is_finished {
        let message = "the operations are too complex to check that their fields merge";
        let help = "check fewer files at a time, or spread the largest fragments less often";
        checker.report(Diagnostic::new(&codes::OPERATIONS_TOO_COMPLEX, message).with_help(help));
    }
}

struct Pass<'c, 'a> {
    checker: &'c Checker<'a>,
    /// The checker's, without what cannot conflict.
    blocks: &'c [Block],
    condition: Condition,
    /// One conflict per field, however many ways lead to it.
    conflicts: &'c mut BTreeMap<usize, Diagnostic>,
    budget: &'c mut usize,
    /// Sets of blocks whose fields must merge.
    pending: Vec<Vec<usize>>,
    seen_blocks: Vec<bool>,
    seen_pairs: FxHashSet<(usize, usize)>,
    seen_sets: FxHashSet<Vec<usize>>,
    /// Per block, the last set that it was expanded in.
    expanded_in: Vec<usize>,
    sets_expanded: usize,
    signatures: FxHashMap<usize, String>,
}

impl<'c, 'a> Pass<'c, 'a> {
    fn new(
        checker: &'c Checker<'a>,
        blocks: &'c [Block],
        condition: Condition,
        conflicts: &'c mut BTreeMap<usize, Diagnostic>,
        budget: &'c mut usize,
    ) -> Self {
        Self {
            checker,
            blocks,
            condition,
            conflicts,
            budget,
            pending: Vec::new(),
            seen_blocks: vec![false; checker.blocks.len()],
            seen_pairs: FxHashSet::default(),
            seen_sets: FxHashSet::default(),
            expanded_in: vec![0; checker.blocks.len()],
            sets_expanded: 0,
            signatures: FxHashMap::default(),
        }
    }

    /// `None` if the budget ran out.
    fn run(&mut self) -> Option<()> {
        let definitions = &self.checker.definitions;
        // A fragment is checked wherever it is spread, so it needs its own turn only if that is
        // nowhere.
        let spread: FxHashSet<_> = self
            .checker
            .blocks
            .iter()
            .flat_map(|block| &block.spreads)
            .collect();
        for (index, definition) in definitions.iter().enumerate() {
            if !spread.contains(&index) {
                self.schedule(vec![definition.block])?;
            }
        }
        while let Some(blocks) = self.pending.pop() {
            for group in self.group_by_key(blocks)? {
                self.check_group(&group)?;
            }
        }
        Some(())
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        *self.budget = self.budget.checked_sub(steps)?;
        Some(())
    }

    /// A conflict lies between two blocks, so a set is skipped if all its pairs have been together
    /// before. That keeps the number of sets polynomial, where fragments could otherwise combine in
    /// exponentially many ways.
    fn schedule(&mut self, blocks: Vec<usize>) -> Option<()> {
        let checker = self.checker;
        // A block that only spreads is the same as its fragments.
        let mut set = Vec::with_capacity(blocks.len());
        for block in blocks {
            let Block { fields, spreads } = &self.blocks[block];
            if fields.is_empty() {
                set.extend(spreads.iter().map(|&it| checker.definitions[it].block));
            } else {
                set.push(block);
            }
        }
        self.spend(set.len())?;
        set.sort_unstable();
        set.dedup();
        if self.remember(&set)? {
            self.pending.push(set);
        }
        Some(())
    }

    /// Returns whether anything in a sorted set is new: a block, or else a pair of them.
    fn remember(&mut self, set: &[usize]) -> Option<bool> {
        let mut is_new = false;
        for &block in set {
            is_new |= !self.seen_blocks[block];
            self.seen_blocks[block] = true;
        }
        if is_new {
            return Some(true);
        }
        // A large set has too many pairs, so it is remembered as a whole.
        if set.len() > SMALL_GROUP {
            return Some(self.seen_sets.insert(set.to_vec()));
        }
        self.spend(set.len() * set.len() / 2)?;
        for (position, &later) in set.iter().enumerate() {
            for &earlier in &set[..position] {
                is_new |= self.seen_pairs.insert((later, earlier));
            }
        }
        Some(is_new)
    }

    /// The fields of the blocks and of all that they spread, by response key, each group in source
    /// order.
    fn group_by_key(&mut self, mut blocks: Vec<usize>) -> Option<Vec<Vec<usize>>> {
        let checker = self.checker;
        self.sets_expanded += 1;
        let mut groups = FxHashMap::<_, Vec<_>>::default();
        while let Some(index) = blocks.pop() {
            if self.expanded_in[index] == self.sets_expanded {
                continue;
            }
            self.expanded_in[index] = self.sets_expanded;
            let block = &self.blocks[index];
            self.spend(1 + block.fields.len() + block.spreads.len())?;
            blocks.extend(
                block
                    .spreads
                    .iter()
                    .map(|&fragment| checker.definitions[fragment].block),
            );
            for &field in &block.fields {
                groups
                    .entry(checker.fields[field].syntax.response_name().text())
                    .or_default()
                    .push(field);
            }
        }
        for group in groups.values_mut() {
            group.sort_unstable();
        }
        Some(groups.into_values().collect())
    }

    fn check_group(&mut self, group: &[usize]) -> Option<()> {
        let fields = &self.checker.fields;
        let has_same_parent = |&field: &usize| fields[field].parent == fields[group[0]].parent;
        if self.condition == Condition::SameShape || group.iter().all(has_same_parent) {
            return self.check_together(group);
        }
        // Fields of different object types never meet, but a field of an interface or union meets
        // all.
        let mut by_parent = BTreeMap::<_, Vec<_>>::new();
        let mut shared = Vec::new();
        for &field in group {
            let parent = fields[field].parent;
            if matches!(parent.kind(), TypeKind::Object | TypeKind::Tagged) {
                by_parent.entry(parent.id()).or_default().push(field);
            } else {
                shared.push(field);
            }
        }
        if by_parent.is_empty() {
            return self.check_together(&shared);
        }
        for own in by_parent.into_values() {
            self.check_together(&[&shared[..], &own].concat())?;
        }
        Some(())
    }

    fn check_together(&mut self, group: &[usize]) -> Option<()> {
        self.spend(group.len())?;
        let (&first, others) = group.split_first()?;
        let mut blocks = Vec::from_iter(self.checker.fields[first].block);
        for &other in others {
            // What two conflicting fields select is not compared, which would be noise.
            let own = self.checker.fields[other].block;
            if self.agrees(first, other) {
                blocks.extend(own);
            } else {
                self.schedule(Vec::from_iter(own))?;
            }
        }
        if blocks.is_empty() {
            Some(())
        } else {
            self.schedule(blocks)
        }
    }

    fn agrees(&mut self, first: usize, other: usize) -> bool {
        let a = &self.checker.fields[first];
        let b = &self.checker.fields[other];
        let condition = self.condition;
        let difference = match condition {
            Condition::SameShape if !has_same_shape(a.ty, b.ty) => {
                format!("they return `{}` and `{}`", a.ty, b.ty)
            }
            Condition::SameField if a.syntax.name().text() != b.syntax.name().text() => {
                format!(
                    "`{}` and `{}` are different fields",
                    a.syntax.name(),
                    b.syntax.name()
                )
            }
            Condition::SameField if !self.has_same_arguments(first, other) => {
                "they have different arguments".to_owned()
            }
            _ => return true,
        };
        let key = b.syntax.response_name();
        self.conflicts.entry(first.max(other)).or_insert_with(|| {
            Diagnostic::new(
                &codes::FIELDS_CONFLICT,
                format!("two fields have the key `{key}`, but {difference}"),
            )
            .at(key.location(), "")
            .with_related(a.syntax.response_name().location(), "the other one")
            .with_help("give one of them an alias")
        });
        false
    }

    fn has_same_arguments(&mut self, first: usize, other: usize) -> bool {
        let arguments = [first, other].map(|field| self.checker.fields[field].syntax.arguments());
        if arguments.iter().any(ast::Arguments::is_empty) {
            return arguments.iter().all(ast::Arguments::is_empty);
        }
        // The client's compiler may make such arguments the same.
        let fields = &self.checker.fields;
        if fields[first].has_open_arguments || fields[other].has_open_arguments {
            return true;
        }
        for (field, arguments) in [first, other].into_iter().zip(arguments) {
            self.signatures
                .entry(field)
                .or_insert_with(|| signature(arguments));
        }
        self.signatures[&first] == self.signatures[&other]
    }
}

pub(super) fn has_same_shape(a: TypeRef<'_>, b: TypeRef<'_>) -> bool {
    a.wrapping() == b.wrapping()
        && (a.named() == b.named() || (is_composite(a.named()) && is_composite(b.named())))
}

/// Text that is the same for the same named values in any order.
pub(super) fn signature(named: ast::Arguments<'_>) -> String {
    let mut entries: Vec<_> = named
        .map(|it| format!("{}:{}", it.name(), value_signature(it.value())))
        .collect();
    entries.sort();
    entries.join(",")
}

fn value_signature(value: ast::Value<'_>) -> String {
    match value.kind() {
        ValueKind::Object(fields) => format!("{{{}}}", signature(fields)),
        ValueKind::List(items) => format!(
            "[{}]",
            items.map(value_signature).collect::<Vec<_>>().join(",")
        ),
        _ => value.to_string(),
    }
}
