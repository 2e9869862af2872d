//! The keys of entities, in a form that compares what they select rather than how they are written.

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_schema::{NameId, Type, TypeId, TypeKind};
use tagcut_syntax::ast::ValueKind;

use super::field_set::FieldSetReader;
use super::{FieldSet, Step, Uses};
use crate::subgraph::codes;

pub(crate) struct Key<'a> {
    pub ty: Type<'a>,
    pub fields: FieldSet<'a>,
    pub is_resolvable: bool,
    /// Whether it is on an `extend`, or on a type with `@extends`.
    pub is_on_extension: bool,
    /// Equal for keys that select the same, in whatever order. `None` if the key could not be
    /// resolved.
    pub shape: Option<usize>,
}

#[derive(Default)]
pub(crate) struct Keys<'a> {
    all: Vec<Key<'a>>,
    resolvable: FxHashSet<Type<'a>>,
}

impl<'a> Keys<'a> {
    pub(super) fn read(uses: &Uses<'a>, reader: FieldSetReader<'_>) -> Self {
        let mut keys = Self::default();
        let mut shapes = Shapes::default();
        for (ty, it) in uses.on_types("@key") {
            if !matches!(ty.kind(), TypeKind::Object | TypeKind::Interface) {
                continue;
            }
            let resolvable = it.applied.argument("resolvable").map(|value| value.kind());
            let is_resolvable = !matches!(resolvable, Some(ValueKind::Boolean(false)));
            let is_on_extension = it.declaration.is_some_and(|part| part.is_extension())
                || uses.on(ty, "@extends").is_some();
            if is_resolvable {
                keys.resolvable.insert(ty);
            }
            for fields in reader.read(it, ty, &codes::KEY_INVALID_FIELDS) {
                let shape = match fields.resolution.broken_after {
                    None => Some(shapes.number(&fields)),
                    Some(_) => None,
                };
                keys.all.push(Key {
                    ty,
                    fields,
                    is_resolvable,
                    is_on_extension,
                    shape,
                });
            }
        }
        keys
    }

    pub(crate) fn retain(&mut self, keeps: impl Fn(&Key<'a>) -> bool) {
        self.all.retain(keeps);
    }

    pub(crate) fn all_mut(&mut self) -> &mut [Key<'a>] {
        &mut self.all
    }

    /// Those of one type are next to each other, in source order.
    pub(crate) fn all(&self) -> &[Key<'a>] {
        &self.all
    }

    /// Whether the router can ask this subgraph for an entity of the type.
    pub(crate) fn can_resolve(&self, ty: Type<'a>) -> bool {
        self.resolvable.contains(&ty)
    }
}

/// Numbers each path of selections, and then each set of paths.
#[derive(Default)]
struct Shapes {
    paths: FxHashMap<(Option<usize>, PathStep), usize>,
    sets: FxHashMap<Vec<usize>, usize>,
}

#[derive(PartialEq, Eq, Hash)]
enum PathStep {
    Field(NameId),
    Typename,
    Fragment(Option<TypeId>),
}

impl Shapes {
    fn number(&mut self, fields: &FieldSet<'_>) -> usize {
        let mut around = Vec::new();
        let mut set = Vec::new();
        for selected in &fields.resolution.selected {
            let step = match selected.step {
                Step::Field(field) => PathStep::Field(field.name_id()),
                Step::Typename => PathStep::Typename,
                Step::Fragment(condition) => PathStep::Fragment(condition.map(Type::id)),
            };
            around.truncate(selected.depth);
            let next = self.paths.len();
            let path = *self
                .paths
                .entry((around.last().copied(), step))
                .or_insert(next);
            around.push(path);
            set.push(path);
        }
        set.sort_unstable();
        set.dedup();
        let next = self.sets.len();
        *self.sets.entry(set).or_insert(next)
    }
}
