//! Which input types can be given a value that ends.

use rustc_hash::FxHashMap;
use tagcut_schema::{Element, Type, TypeKind};

/// Those of `types` that have no finite value when only the members that `counts` accepts exist.
///
/// A type that is not among `types` is taken to have one.
#[doc(hidden)]
#[cfg_attr(doc, deprecated = "for the other tagcut crates")]
pub fn without_finite_value<'a>(
    types: &[Type<'a>],
    counts: impl Fn(Element<'a>) -> bool,
) -> Vec<Type<'a>> {
    let numbers: FxHashMap<_, _> = types.iter().copied().zip(0_usize..).collect();
    let mut dependents = vec![Vec::new(); types.len()];
    // How many more of its members must turn out finite for the type to be.
    let mut lacking = vec![0_usize; types.len()];
    for (number, &ty) in types.iter().enumerate() {
        let mut has_way_out = false;
        for member in ty.members() {
            if !counts(member) {
                continue;
            }
            match nested_type(member).and_then(|nested| numbers.get(&nested)) {
                Some(&nested) => {
                    dependents[nested].push(number);
                    lacking[number] += 1;
                }
                None => has_way_out = true,
            }
        }
        // One finite member is enough where a value has only one.
        if takes_one_member(ty) {
            lacking[number] = usize::from(!has_way_out && lacking[number] > 0);
        }
    }
    let mut finite: Vec<_> = (0..types.len())
        .filter(|&number| lacking[number] == 0)
        .collect();
    while let Some(number) = finite.pop() {
        for &dependent in &dependents[number] {
            if lacking[dependent] == 1 {
                finite.push(dependent);
            }
            lacking[dependent] = lacking[dependent].saturating_sub(1);
        }
    }
    let mut endless = Vec::new();
    for (&ty, lacking) in types.iter().zip(lacking) {
        if lacking > 0 {
            endless.push(ty);
        }
    }
    endless
}

pub(crate) fn takes_one_member(ty: Type<'_>) -> bool {
    ty.is_one_of() || ty.kind() == TypeKind::Tagged
}

/// The input or tagged type that a value must nest if it has this member. `null` and `[]` end a
/// value.
#[inline]
pub(crate) fn nested_type(member: Element<'_>) -> Option<Type<'_>> {
    let nested = member.named_type()?;
    if !matches!(nested.kind(), TypeKind::InputObject | TypeKind::Tagged) {
        return None;
    }
    let ty = member.type_ref()?;
    let cannot_be_null = ty.is_non_null() || member.parent()?.as_type()?.is_one_of();
    (cannot_be_null && !ty.is_list()).then_some(nested)
}
