//! Field sets for `@requires`, `@provides` and contexts, and the external fields that they select.

use super::dealer::Dealer;
use super::model::{Member, Subgraph};

/// Declares a field that another subgraph resolves, and returns a selection of it.
pub(super) fn external_selection(
    dealer: &mut Dealer<'_>,
    others: &[Subgraph],
    ty: &str,
    takes_arguments: bool,
) -> Option<String> {
    let own = dealer.subgraph.get(ty)?;
    let mut candidates = Vec::new();
    for version in others.iter().filter_map(|other| other.get(ty)) {
        for field in &version.members {
            let is_only_theirs = field.is_resolved() && !own.resolves(&field.name);
            if is_only_theirs && (takes_arguments || field.arguments.is_empty()) {
                candidates.push(field);
            }
        }
    }
    let field = dealer.random.pick_any(candidates)?;
    let is_new = own.member(&field.name).is_none();
    if is_new && !dealer.add_field(ty, &field.name) {
        // Not in the plan, since another subgraph has computed or added it.
        if !field.arguments.is_empty() || field.ty != "Int" {
            return None;
        }
        dealer.own(ty).members.push(Member::new(&field.name, "Int"));
    }
    let own = dealer.own(ty).member_mut(&field.name)?;
    if is_new {
        own.directives.push("@external".to_owned());
    }
    let needs_text = own.arguments.iter().any(|argument| argument.name == "text");
    let arguments = if needs_text { "(text: \\\"a\\\")" } else { "" };
    let returned = own.named_type().to_owned();
    let inner = inner_selection(dealer, others, &returned);
    Some(format!("{}{arguments}{inner}", field.name))
}

/// Nothing for a leaf type.
fn inner_selection(dealer: &mut Dealer<'_>, others: &[Subgraph], name: &str) -> String {
    let ty = match dealer.subgraph.get(name) {
        Some(ty) if ty.is_composite() => ty.clone(),
        _ => return String::new(),
    };
    let leaves = ty.members.iter().filter(|field| field.is_plain_leaf());
    let leaf = match dealer.random.pick_any(leaves) {
        Some(field) => &field.name,
        None => "__typename",
    };
    let deeper = match ty.keyword {
        "type" if dealer.random.one_in(3) => external_selection(dealer, others, name, false),
        "interface" | "union" if dealer.random.one_in(2) => on_an_object(dealer, others, name),
        _ => None,
    };
    format!(" {{ {} }}", deeper.as_deref().unwrap_or(leaf))
}

/// An inline fragment on one of the objects of an interface or a union.
pub(super) fn on_an_object(
    dealer: &mut Dealer<'_>,
    others: &[Subgraph],
    name: &str,
) -> Option<String> {
    let members = &dealer.subgraph.get(name)?.mentions;
    let objects = dealer.subgraph.objects();
    let possible = objects.filter(|ty| members.contains(&ty.name) || ty.implements(name));
    let object = dealer.random.pick_any(possible)?.name.clone();
    let selection = external_selection(dealer, others, &object, false)?;
    Some(format!("... on {object} {{ {selection} }}"))
}
