//! What the rules of merging share.

use rustc_hash::FxHashMap;
use tagcut_schema::TypeKind;

use crate::model::{Merged, TypeId, Version};
use crate::phase_diagnostics::PhaseDiagnostics;

/// The rules read `merged`, and their caller stores what they return.
pub(super) struct Context<'c, 'p, 'a> {
    pub merged: &'c Merged<'a>,
    pub findings: &'c mut PhaseDiagnostics<'p>,
    pub usages: &'c mut Usages<'a>,
}

/// Per enum, the first element that takes it and the first that returns it.
#[derive(Default)]
pub(super) struct Usages<'a>(FxHashMap<TypeId, Usage<'a>>);

#[derive(Clone, Copy, Default)]
pub(super) struct Usage<'a> {
    pub input: Option<Version<'a>>,
    pub output: Option<Version<'a>>,
}

impl<'a> Usages<'a> {
    pub(super) fn of(&self, ty: TypeId) -> Usage<'a> {
        self.0.get(&ty).copied().unwrap_or_default()
    }

    pub(super) fn absorb(&mut self, later: Self) {
        for (ty, theirs) in later.0 {
            let own = self.0.entry(ty).or_default();
            own.input = own.input.or(theirs.input);
            own.output = own.output.or(theirs.output);
        }
    }

    pub(super) fn note(
        &mut self,
        merged: &Merged<'a>,
        ty: TypeId,
        user: Version<'a>,
        is_output: bool,
    ) {
        if merged.types[ty].kind != TypeKind::Enum {
            return;
        }
        let usage = self.0.entry(ty).or_default();
        if is_output {
            usage.output.get_or_insert(user);
        } else {
            usage.input.get_or_insert(user);
        }
    }
}
