//! `@authenticated`, `@requiresScopes` and `@policy`. Merging them never lets more people in.

use tagcut_schema::TypeKind;

use crate::directives::{Carried, only_access};
use crate::model::{Merged, TypeId};

/// An interface and its fields require all that any of its objects does, since a router does not
/// know which it will get.
/// An object's field requires what an interface object asks for it.
pub(super) fn propagate(merged: &mut Merged<'_>) {
    if !merged.names.has_access() {
        return;
    }
    // Objects come first, so that what one gets from an interface object reaches its other
    // interfaces.
    propagate_to(merged, TypeKind::Object);
    propagate_to(merged, TypeKind::Interface);
}

/// A guard that a type or one of its fields gets from another type.
struct Addition<'a> {
    ty: TypeId,
    /// The field's position among the members.
    field: Option<usize>,
    guard: Carried<'a>,
}

fn propagate_to(merged: &mut Merged<'_>, kind: TypeKind) {
    let mut additions = Vec::new();
    for (id, ty) in merged.types.iter().enumerate() {
        if ty.kind == kind {
            find_additions(merged, id, &mut additions);
        }
    }
    for addition in additions {
        let ty = &mut merged.types[addition.ty];
        let annotations = match addition.field {
            Some(position) => &mut ty.members[position].annotations,
            None => &mut ty.annotations,
        };
        annotations.directives.push(addition.guard);
    }
}

fn find_additions<'a>(merged: &Merged<'a>, id: TypeId, additions: &mut Vec<Addition<'a>>) {
    let ty = &merged.types[id];
    for &object in &ty.objects {
        for guard in spreading(&merged.types[object].annotations.directives) {
            additions.push(Addition {
                ty: id,
                field: None,
                guard: guard.clone(),
            });
        }
    }
    let interfaces = if ty.kind == TypeKind::Object {
        &ty.mentions[..]
    } else {
        &[]
    };
    for (position, field) in ty.members.iter().enumerate() {
        for &relative in ty.objects.iter().chain(interfaces) {
            let Some(counterpart) = merged.field(relative, field.name) else {
                continue;
            };
            for guard in spreading(&counterpart.annotations.directives) {
                additions.push(Addition {
                    ty: id,
                    field: Some(position),
                    guard: guard.clone(),
                });
            }
        }
    }
}

/// Apollo leaves a subgraph's own directive where it is written.
fn spreading<'c, 'a>(directives: &'c [Carried<'a>]) -> impl Iterator<Item = &'c Carried<'a>> {
    only_access(directives).filter(|guard| !guard.is_adopted)
}
