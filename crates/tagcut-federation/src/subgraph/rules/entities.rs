//! Entity interfaces, and the `@interfaceObject` types that stand for them.

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{Type, TypeKind};

use crate::subgraph::codes;
use crate::subgraph::model::{Key, MOST_FAULTS, Subgraph};

/// The minor version that brought entity interfaces.
const SINCE: u32 = 3;

pub(super) fn check(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let minor = subgraph.federation.minor_version();
    if minor.is_some_and(|minor| minor < SINCE) {
        refuse_interface_keys(subgraph, diagnostics);
    }
    check_implementations(subgraph, diagnostics);
    for (ty, it) in subgraph.uses.on_types("@interfaceObject") {
        let lacks_key = ty.is_complete() && subgraph.uses.on(ty, "@key").is_none();
        if ty.kind() == TypeKind::Object && lacks_key {
            let message = format!("`{ty}` stands for an entity interface, but has no key");
            let diagnostic = Diagnostic::new(&codes::INTERFACE_OBJECT_USAGE_ERROR, message);
            let help = "add a `@key` that the interface has in its own subgraph";
            diagnostics.push(diagnostic.at(it.applied.location(), "").with_help(help));
        }
    }
}

fn refuse_interface_keys(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    for (ty, it) in subgraph.uses.on_types("@key") {
        if ty.kind() != TypeKind::Interface {
            continue;
        }
        let message =
            format!("the interface `{ty}` cannot have a key before federation v2.{SINCE}");
        let diagnostic = Diagnostic::new(&codes::KEY_UNSUPPORTED_ON_INTERFACE, message)
            .at(it.applied.location(), "")
            .with_help(format!("link v2.{SINCE} or later"));
        diagnostics.push(diagnostic);
    }
}

fn check_implementations(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let keys = subgraph.keys.all();
    // Of two keys that select the same, the first counts.
    let by_shape: FxHashMap<_, _> = keys
        .iter()
        .rev()
        .map(|key| ((key.ty, key.shape), key))
        .collect();
    for of_interface in keys.chunk_by(|a, b| a.ty == b.ty) {
        let interface = of_interface[0].ty;
        if interface.kind() != TypeKind::Interface {
            continue;
        }
        // A key that could not be resolved may be the one that seems to be missing.
        let is_sound = |ty: &Type<'_>| ty.is_complete() && !by_shape.contains_key(&(*ty, None));
        let objects: Vec<_> = interface.possible_types().filter(is_sound).collect();
        let mut seen = FxHashSet::default();
        for key in of_interface {
            if key.shape.is_none() || !seen.insert((key.shape, key.is_resolvable)) {
                continue;
            }
            let faults = objects
                .iter()
                .filter_map(|&ty| compare(key, ty, by_shape.get(&(ty, key.shape)).copied()));
            diagnostics.extend(faults.take(MOST_FAULTS));
        }
    }
}

fn compare(key: &Key<'_>, object: Type<'_>, own: Option<&Key<'_>>) -> Option<Diagnostic> {
    let code = &codes::INTERFACE_KEY_NOT_ON_IMPLEMENTATION;
    let interface = key.ty;
    let applied = key.fields.owner.applied;
    let diagnostic = match own {
        None => {
            let message = format!("`{object}` lacks a key of its interface `{interface}`");
            let fields = key.fields.value;
            let help = format!("add `@{}(fields: {fields})` to it", applied.name());
            Diagnostic::new(code, message)
                .at(object.location(), "")
                .with_help(help)
        }
        Some(own) if key.is_resolvable && !own.is_resolvable => {
            let message =
                format!("this key of `{object}` must be resolvable, as it is on `{interface}`");
            Diagnostic::new(code, message)
                .at(own.fields.owner.applied.location(), "")
                .with_help("remove `resolvable: false`")
        }
        Some(_) => return None,
    };
    Some(diagnostic.with_related(applied.location(), "the interface's key"))
}
