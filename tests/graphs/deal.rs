//! Gives each field to a subgraph or two, with the types that it needs there.

use super::dealer::Dealer;
use super::model::{Member, Subgraph};
use super::plan::{INTERFACES, Plan};
use super::random::Random;

pub(super) fn deal(plan: &Plan, random: &mut Random) -> Vec<Subgraph> {
    let count = [1, 2, 2, 3, 3, 3, 4, 4, 5, 7][random.below(10)];
    let versions = random.pick(&[
        &[None, Some(0), Some(3), Some(5)][..],
        &[None, None, Some(7)],
        &[Some(9), Some(12), Some(14)],
        &[Some(3), Some(8), Some(12)],
    ]);
    let mut subgraphs = Vec::new();
    for number in 0..count {
        subgraphs.push(new_subgraph(plan, number, versions, random));
    }
    deal_fields(plan, &mut subgraphs, random);
    for subgraph in &mut subgraphs {
        add_stand_ins(&mut Dealer {
            plan,
            subgraph,
            random,
        });
    }
    // An interface object needs some subgraph to define its interface.
    if plan.has_entity_interfaces && subgraphs[0].since(3) {
        let mut dealer = Dealer {
            plan,
            subgraph: &mut subgraphs[0],
            random,
        };
        for name in INTERFACES {
            dealer.add_type(name);
        }
    }
    subgraphs.retain(|subgraph| !subgraph.types.is_empty());
    subgraphs
}

fn new_subgraph(
    plan: &Plan,
    number: usize,
    versions: &[Option<u32>],
    random: &mut Random,
) -> Subgraph {
    let mut subgraph = Subgraph {
        name: format!("s{number}"),
        minor: random.pick(versions),
        renames_query: random.one_in(15),
        ..Subgraph::default()
    };
    let can_have_stand_ins = number > 0 && plan.has_entity_interfaces && subgraph.since(3);
    if can_have_stand_ins && random.one_in(2) {
        for name in INTERFACES {
            if plan.get(name).is_some() && !random.one_in(3) {
                subgraph.stand_ins.push(name);
            }
        }
    }
    subgraph
}

fn deal_fields(plan: &Plan, subgraphs: &mut [Subgraph], random: &mut Random) {
    let sharing = random.pick(&[2, 4, 10]);
    for ty in &plan.types {
        // The other types come along with the fields that need them.
        if !ty.is_object() || ty.name.starts_with("Value") {
            continue;
        }
        for field in &ty.members {
            // These come along with the keys.
            if matches!(field.name.as_str(), "id" | "sku" | "owner") {
                continue;
            }
            let is_shared = ty.name != "Subscription" && random.one_in(sharing);
            let copies = if is_shared { 2 } else { 1 };
            for _ in 0..copies {
                let subgraph = &mut subgraphs[random.below(subgraphs.len())];
                let mut dealer = Dealer {
                    plan,
                    subgraph,
                    random,
                };
                dealer.add_field(&ty.name, &field.name);
            }
        }
    }
}

/// Each interface object gets a field that the plan lacks.
fn add_stand_ins(dealer: &mut Dealer<'_>) {
    for name in dealer.subgraph.stand_ins.clone() {
        dealer.add_type(name);
        let field = format!("extra{}", dealer.random.below(4));
        let extra = Member::new(&field, dealer.random.pick(&["Int", "Int", name]));
        dealer.own(name).members.push(extra);
    }
}
