//! <https://spec.graphql.org/September2025/#sec-Field-Selection-Merging>
//!
//! The specification compares every pair of fields that share a response key. Both of its conditions are equivalences,
//! so here each field is compared with the first of its group, and then the group's selections are taken together.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{TypeKind, TypeRef};
use tagcut_syntax::ast::{self, ValueKind};
use tagcut_validator::uses::Scope;

use crate::checker::Checker;
use crate::codes;
use crate::model::{Block, is_composite};

/// Steps that any input may take, and further steps per selected field. A step visits one field, spread or pair.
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
    let mut conflicts = BTreeMap::new();
    let mut budget = BASE_BUDGET + BUDGET_PER_FIELD * checker.fields.len();
    let is_finished = [Condition::SameField, Condition::SameShape]
        .into_iter()
        .all(|condition| {
            let mut pass = Pass::new(checker, condition, &mut conflicts, &mut budget);
            pass.run().is_some()
        });
    conflicts
        .into_values()
        .for_each(|conflict| checker.report(conflict));
    if !is_finished {
        let diagnostic = Diagnostic::new(
            &codes::OPERATIONS_TOO_COMPLEX,
            "the operations are too complex to check that their fields merge",
        );
        checker.report(
            diagnostic.with_help(
                "check fewer files at a time, or spread the largest fragments less often",
            ),
        );
    }
}

struct Pass<'c, 'a> {
    checker: &'c Checker<'a>,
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
        condition: Condition,
        conflicts: &'c mut BTreeMap<usize, Diagnostic>,
        budget: &'c mut usize,
    ) -> Self {
        Self {
            checker,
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
        // A fragment is checked wherever it is spread, so it needs its own turn only if that is nowhere.
        let spread: FxHashSet<_> = self
            .checker
            .blocks
            .iter()
            .flat_map(|block| &block.spreads)
            .collect();
        for (_, definition) in definitions
            .iter()
            .enumerate()
            .filter(|(index, _)| !spread.contains(index))
        {
            self.schedule(vec![definition.block])?;
        }
        while let Some(blocks) = self.pending.pop() {
            for group in self.group_by_key(blocks)? {
                self.check_group(&group)?;
            }
        }
        Some(())
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        self.budget
            .checked_sub(steps)
            .map(|left| *self.budget = left)
    }

    /// A conflict lies between two blocks, so a set is skipped if all its pairs have been together before. That keeps
    /// the number of sets polynomial, where fragments could otherwise combine in exponentially many ways.
    fn schedule(&mut self, blocks: Vec<usize>) -> Option<()> {
        let checker = self.checker;
        // A block that only spreads is the same as its fragments.
        let mut set = Vec::with_capacity(blocks.len());
        for block in blocks {
            match &checker.blocks[block] {
                Block { fields, spreads } if fields.is_empty() => {
                    set.extend(spreads.iter().map(|&it| checker.definitions[it].block))
                }
                _ => set.push(block),
            }
        }
        self.spend(set.len())?;
        set.sort_unstable();
        set.dedup();
        let mut is_new = set
            .iter()
            .filter(|&&block| !std::mem::replace(&mut self.seen_blocks[block], true))
            .count()
            > 0;
        if !is_new && set.len() > SMALL_GROUP {
            is_new = self.seen_sets.insert(set.clone());
        } else if !is_new {
            self.spend(set.len() * set.len() / 2)?;
            let pairs = set
                .iter()
                .enumerate()
                .flat_map(|(position, &a)| set[..position].iter().map(move |&b| (a, b)));
            is_new = pairs.filter(|&pair| self.seen_pairs.insert(pair)).count() > 0;
        }
        self.pending.extend(is_new.then_some(set));
        Some(())
    }

    /// The fields of the blocks and of all that they spread, by response key, each group in source order.
    fn group_by_key(&mut self, mut blocks: Vec<usize>) -> Option<Vec<Vec<usize>>> {
        let checker = self.checker;
        self.sets_expanded += 1;
        let mut groups = FxHashMap::<_, Vec<_>>::default();
        while let Some(index) = blocks.pop() {
            if std::mem::replace(&mut self.expanded_in[index], self.sets_expanded)
                == self.sets_expanded
            {
                continue;
            }
            let block = &checker.blocks[index];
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
        groups.values_mut().for_each(|group| group.sort_unstable());
        Some(groups.into_values().collect())
    }

    fn check_group(&mut self, group: &[usize]) -> Option<()> {
        let fields = &self.checker.fields;
        let is_concrete = |&field: &usize| {
            matches!(
                fields[field].parent.kind(),
                TypeKind::Object | TypeKind::Tagged
            )
        };
        if self.condition == Condition::SameShape
            || group
                .iter()
                .all(|&it| fields[it].parent == fields[group[0]].parent)
        {
            return self.check_together(group);
        }
        // Fields of different object types never meet, but a field of an interface or union meets all.
        let (concrete, shared): (Vec<_>, Vec<_>) = group.iter().copied().partition(is_concrete);
        let mut by_parent = BTreeMap::<_, Vec<_>>::new();
        concrete.into_iter().for_each(|field| {
            by_parent
                .entry(fields[field].parent.id())
                .or_default()
                .push(field)
        });
        if by_parent.is_empty() {
            return self.check_together(&shared);
        }
        by_parent
            .into_values()
            .try_for_each(|own| self.check_together(&[&shared[..], &own].concat()))
    }

    fn check_together(&mut self, group: &[usize]) -> Option<()> {
        self.spend(group.len())?;
        let (&first, others) = group.split_first()?;
        let mut blocks = Vec::from_iter(self.checker.fields[first].block);
        for &other in others {
            // What two conflicting fields select is not compared, which would be noise.
            let own = self.checker.fields[other].block;
            if self.agrees(first, other) {
                blocks.extend(own)
            } else {
                self.schedule(Vec::from_iter(own))?
            }
        }
        if blocks.is_empty() {
            Some(())
        } else {
            self.schedule(blocks)
        }
    }

    fn agrees(&mut self, first: usize, other: usize) -> bool {
        let (a, b) = (&self.checker.fields[first], &self.checker.fields[other]);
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
        if [first, other]
            .into_iter()
            .any(|field| self.checker.fields[field].has_open_arguments)
        {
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

fn has_same_shape(a: TypeRef<'_>, b: TypeRef<'_>) -> bool {
    a.wrapping() == b.wrapping()
        && (a.named() == b.named() || (is_composite(a.named()) && is_composite(b.named())))
}

/// Text that is the same for the same named values in any order.
fn signature(named: ast::Arguments<'_>) -> String {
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
