//! `@authenticated`, `@requiresScopes` and `@policy`. Merging them never lets more people in.

use std::collections::BTreeSet;

use tagcut_schema::TypeKind;

use super::{Carried, Kind};
use crate::model::Merged;
use crate::values::items;

/// Combining requirements multiplies their alternatives.
pub(crate) const MOST_ALTERNATIVES: usize = 4096;
pub(crate) const KINDS: [Kind; 3] = [Kind::Authenticated, Kind::RequiresScopes, Kind::Policy];

/// Alternatives, each of which needs all its scopes or policies.
#[derive(Clone, PartialEq)]
pub(crate) struct Requirement(BTreeSet<BTreeSet<String>>);

impl Requirement {
    fn nothing() -> Self {
        Self(BTreeSet::from([BTreeSet::new()]))
    }

    /// What the uses of one kind of directive require together. `None` if that has too many alternatives.
    pub(crate) fn of<'c, 'a: 'c>(
        kind: Kind,
        directives: impl IntoIterator<Item = &'c Carried<'a>>,
    ) -> Option<Self> {
        let uses = directives
            .into_iter()
            .filter(|carried| carried.kind == kind);
        uses.map(Self::read)
            .try_fold(Self::nothing(), |all, next| all.and(&next))
    }

    fn read(carried: &Carried<'_>) -> Self {
        if let Some(combined) = &carried.requirement {
            return combined.clone();
        }
        // `@authenticated` is like a scope that has no name.
        let Some(argument) = carried.applied.syntax().arguments().next() else {
            return Self(BTreeSet::from([BTreeSet::from([String::new()])]));
        };
        let alternative = |needed| items(needed).iter().map(ToString::to_string).collect();
        let alternatives: BTreeSet<_> = items(argument.value())
            .into_iter()
            .map(alternative)
            .collect();
        if alternatives.is_empty() {
            Self::nothing()
        } else {
            Self(alternatives)
        }
    }

    fn and(&self, other: &Self) -> Option<Self> {
        if self.0.len().saturating_mul(other.0.len()) > MOST_ALTERNATIVES {
            return None;
        }
        let both: BTreeSet<_> = self
            .0
            .iter()
            .flat_map(|a| other.0.iter().map(move |b| a | b))
            .collect();
        let is_redundant = |larger: &BTreeSet<String>| {
            both.iter()
                .any(|it| it.len() < larger.len() && it.is_subset(larger))
        };
        Some(Self(
            both.iter()
                .filter(|it| !is_redundant(it))
                .cloned()
                .collect(),
        ))
    }

    /// Whether everyone who meets this meets `other`.
    pub(crate) fn implies(&self, other: &Self) -> bool {
        self.0
            .iter()
            .all(|own| other.0.iter().any(|needed| needed.is_subset(own)))
    }

    /// The arguments of the directive that says this.
    pub(crate) fn arguments(&self, kind: Kind) -> String {
        let name = match kind {
            Kind::RequiresScopes => "scopes",
            Kind::Policy => "policies",
            _ => return String::new(),
        };
        let alternative = |needed: &BTreeSet<String>| {
            format!(
                "[{}]",
                needed.iter().cloned().collect::<Vec<_>>().join(", ")
            )
        };
        format!(
            "{name}: [{}]",
            self.0
                .iter()
                .map(alternative)
                .collect::<Vec<_>>()
                .join(", ")
        )
    }
}

pub(crate) fn only_access<'c, 'a>(
    directives: &'c [Carried<'a>],
) -> impl Iterator<Item = &'c Carried<'a>> + Clone {
    directives
        .iter()
        .filter(|carried| KINDS.contains(&carried.kind))
}

/// An interface and its fields require all that any of its objects does, since a router does not know which it will get.
/// An object's field requires what an interface object asks for it.
pub(crate) fn propagate(merged: &mut Merged<'_>) {
    if KINDS.iter().all(|&kind| merged.names.of(kind).is_none()) {
        return;
    }
    propagate_to(merged, TypeKind::Object);
    propagate_to(merged, TypeKind::Interface);
}

fn propagate_to(merged: &mut Merged<'_>, kind: TypeKind) {
    let mut additions = Vec::new();
    for (id, ty) in merged
        .types
        .iter()
        .enumerate()
        .filter(|(_, ty)| ty.kind == kind)
    {
        let of_objects = ty
            .objects
            .iter()
            .flat_map(|&object| only_access(&merged.types[object].annotations.directives));
        additions.extend(of_objects.map(|carried| (id, None, carried.clone())));
        for (position, field) in ty.members.iter().enumerate() {
            let relatives = ty
                .objects
                .iter()
                .chain(ty.mentions.iter().filter(|_| ty.kind == TypeKind::Object));
            let counterparts = relatives.filter_map(|&relative| merged.field(relative, field.name));
            let inherited = counterparts.flat_map(|it| only_access(&it.annotations.directives));
            additions.extend(inherited.map(|carried| (id, Some(position), carried.clone())));
        }
    }
    for (ty, position, carried) in additions {
        let ty = &mut merged.types[ty];
        match position {
            Some(position) => ty.members[position].annotations.directives.push(carried),
            None => ty.annotations.directives.push(carried),
        }
    }
}

/// For help lines: the directive that says a requirement.
pub(crate) fn as_directive(merged: &Merged<'_>, kind: Kind, requirement: &Requirement) -> String {
    let (name, arguments) = (
        merged.names.of(kind).unwrap_or_default(),
        requirement.arguments(kind),
    );
    if arguments.is_empty() {
        format!("@{name}")
    } else {
        format!("@{name}({arguments})")
    }
}
