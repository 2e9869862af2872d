//! The keys of entities, in a form that compares what they select rather than how they are written.

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_schema::{NameId, Type, TypeId, TypeKind};
use tagcut_syntax::ast::ValueKind;

use super::field_set::Reader;
use super::{FieldSet, Step, Uses};
use crate::subgraph::codes;

pub(crate) struct Key<'a> {
    pub ty: Type<'a>,
    pub fields: FieldSet<'a>,
    pub is_resolvable: bool,
    /// Whether it is on an `extend`, or on a type with `@extends`.
    pub is_on_extension: bool,
    /// Equal for keys that select the same, in whatever order. `None` if the key could not be resolved.
    pub shape: Option<usize>,
}

#[derive(Default)]
pub(crate) struct Keys<'a> {
    all: Vec<Key<'a>>,
    resolvable: FxHashSet<Type<'a>>,
}

impl<'a> Keys<'a> {
    pub(super) fn read(uses: &Uses<'a>, reader: Reader<'_>) -> Self {
        let (mut keys, mut shapes) = (Self::default(), Shapes::default());
        let can_have_key =
            |ty: Type<'_>| matches!(ty.kind(), TypeKind::Object | TypeKind::Interface);
        for (ty, it) in uses.on_types("@key").filter(|&(ty, _)| can_have_key(ty)) {
            let resolvable = it.applied.argument("resolvable").map(|value| value.kind());
            let is_resolvable = !matches!(resolvable, Some(ValueKind::Boolean(false)));
            let is_on_extension = it.declaration.is_some_and(|part| part.is_extension())
                || uses.on(ty, "@extends").is_some();
            keys.resolvable.extend(is_resolvable.then_some(ty));
            for fields in reader.read(it, ty, &codes::KEY_INVALID_FIELDS) {
                let shape = fields
                    .resolution
                    .broken_after
                    .is_none()
                    .then(|| shapes.of(&fields));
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

    pub(crate) fn retain_mut(&mut self, keeps: impl FnMut(&mut Key<'a>) -> bool) {
        self.all.retain_mut(keeps);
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
    fn of(&mut self, fields: &FieldSet<'_>) -> usize {
        let (mut around, mut set) = (Vec::new(), Vec::new());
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
