//! The directives that tie subgraphs to each other: `@requires`, `@provides`, `@override`, contexts
//! and `@shareable`.

use super::dealer::Dealer;
use super::model::{Member, Subgraph, Type};
use super::plan::{INTERFACES, Plan};
use super::random::Random;
use super::selection::{external_selection, on_an_object};

/// Adds a relation to the dealer's subgraph, given a copy of them all. `None` if it finds no place.
type Relation = fn(&mut Dealer<'_>, &[Subgraph]) -> Option<()>;

pub(super) fn add_relations(plan: &Plan, subgraphs: &mut [Subgraph], random: &mut Random) {
    for (relation, odds) in [
        (add_requires as Relation, 2),
        (add_provides, 3),
        (add_context, 3),
        (add_override, 3),
    ] {
        for _ in 0..random.times(odds, 4) {
            let others = subgraphs.to_vec();
            let subgraph = &mut subgraphs[random.below(others.len())];
            let before = subgraph.clone();
            let mut dealer = Dealer {
                plan,
                subgraph,
                random,
            };
            // A relation that gives up may have added some of its parts.
            if relation(&mut dealer, &others).is_none() {
                *subgraph = before;
            }
        }
    }
    add_shareable(subgraphs, random);
}

fn an_entity(dealer: &mut Dealer<'_>) -> Option<String> {
    let objects = dealer.subgraph.objects();
    let entities = objects.filter(|ty| ty.name.starts_with("Entity") || ty.has("@key"));
    Some(dealer.random.pick_any(entities)?.name.clone())
}

fn add_requires(dealer: &mut Dealer<'_>, others: &[Subgraph]) -> Option<()> {
    let name = an_entity(dealer)?;
    let mut selection = external_selection(dealer, others, &name, true)?;
    if dealer.random.one_in(4) {
        let second = external_selection(dealer, others, &name, true)?;
        // Two selections that start alike may be of one field.
        if second[..2] == selection[..2] {
            return None;
        }
        selection = format!("{selection} {second}");
    }
    let computed = if dealer.random.one_in(6) {
        "by_any".to_owned()
    } else {
        format!("by_{}", dealer.subgraph.name)
    };
    let ty = dealer.own(&name);
    if ty.member(&computed).is_some() {
        return None;
    }
    ty.members.push(Member {
        directives: vec![format!("@requires(fields: \"{selection}\")")],
        ..Member::new(&computed, "Int")
    });
    Some(())
}

fn add_provides(dealer: &mut Dealer<'_>, others: &[Subgraph]) -> Option<()> {
    let mut candidates = Vec::new();
    for ty in dealer.subgraph.objects() {
        for field in &ty.members {
            let returned = dealer.subgraph.get(field.named_type());
            if field.directives.is_empty() && returned.is_some_and(Type::is_composite) {
                candidates.push((ty.name.clone(), field.clone()));
            }
        }
    }
    let (parent, field) = dealer.random.pick_any(candidates)?;
    let selection = match dealer.own(field.named_type()).keyword {
        "type" => external_selection(dealer, others, field.named_type(), false)?,
        _ => on_an_object(dealer, others, field.named_type())?,
    };
    let own = dealer.own(&parent).member_mut(&field.name)?;
    own.directives
        .push(format!("@provides(fields: \"{selection}\")"));
    Some(())
}

fn add_override(dealer: &mut Dealer<'_>, others: &[Subgraph]) -> Option<()> {
    if !dealer.subgraph.since(0) {
        return None;
    }
    let rivals = others
        .iter()
        .filter(|other| other.name != dealer.subgraph.name);
    let from = dealer.random.pick_any(rivals)?;
    let ty = dealer.random.pick_any(from.objects())?;
    // Only by mistake does it meet the directives that it may clash with.
    let may_clash = dealer.random.slips();
    let fields = ty
        .members
        .iter()
        .filter(|field| may_clash || field.directives.is_empty());
    let field = dealer.random.pick_any(fields)?;
    dealer.add_field(&ty.name, &field.name);
    let source = if dealer.random.slips() {
        dealer.random.pick(&["gone", "s0", "s1"])
    } else {
        &from.name
    };
    let label = if dealer.subgraph.since(7) && dealer.random.one_in(2) {
        dealer
            .random
            .pick(&[", label: \"percent(10)\"", ", label: \"flag\""])
    } else {
        ""
    };
    let own_type = dealer.subgraph.get_mut(&ty.name)?;
    let is_stand_in = own_type.has("@interfaceObject");
    let own = own_type.member_mut(&field.name)?;
    let clashes = is_stand_in || own.has("@external");
    if own.has("@override") || (clashes && !may_clash) {
        return None;
    }
    own.directives
        .push(format!("@override(from: \"{source}\"{label})"));
    Some(())
}

fn add_context(dealer: &mut Dealer<'_>, others: &[Subgraph]) -> Option<()> {
    let name = an_entity(dealer)?;
    if !dealer.subgraph.since(8) {
        return None;
    }
    let types = dealer.subgraph.types.iter();
    let setters = types.filter(|ty| can_set_a_context_for(ty, &name));
    let setter = dealer.random.pick_any(setters)?.name.clone();
    let selected = field_for_a_context(dealer, others, &setter)?;

    let context = format!("c{}", dealer.own(&name).members.len());
    let directive = format!("@context(name: \"{context}\")");
    if dealer.subgraph.types.iter().any(|ty| ty.has(&directive)) {
        return None;
    }
    dealer.own(&setter).directives.push(directive);
    let selection = if setter.starts_with("Entity") && dealer.random.one_in(4) {
        format!("... on {setter} {{ {} }}", selected.name)
    } else {
        format!("{{ {} }}", selected.name)
    };
    let argument = Member {
        directives: vec![format!("@fromContext(field: \"${context} {selection}\")")],
        ..Member::new("given", selected.named_type())
    };
    dealer.own(&name).members.push(Member {
        arguments: vec![argument],
        ..Member::new(&format!("in_{context}"), "Int")
    });
    Some(())
}

fn can_set_a_context_for(ty: &Type, entity: &str) -> bool {
    let has_fields = matches!(ty.keyword, "type" | "interface") && !ty.has("@interfaceObject");
    let returns_it = ty.members.iter().any(|field| field.named_type() == entity);
    has_fields && (returns_it || ty.name == "Query")
}

/// A field of one scalar, which may be external.
fn field_for_a_context(
    dealer: &mut Dealer<'_>,
    others: &[Subgraph],
    setter: &str,
) -> Option<Member> {
    let selection = if dealer.random.one_in(3) {
        external_selection(dealer, others, setter, false)?
    } else {
        dealer.own(setter).members.first()?.name.clone()
    };
    // A selection with more than a name in it finds no member.
    let field = dealer.own(setter).member(&selection)?;
    if !field.is_plain_leaf() || field.ty.starts_with('[') {
        return None;
    }
    Some(field.clone())
}

fn add_shareable(subgraphs: &mut [Subgraph], random: &mut Random) {
    let all = subgraphs.to_vec();
    for subgraph in subgraphs {
        // In Federation 1, every field is shareable.
        if subgraph.minor.is_none() {
            continue;
        }
        let others: Vec<_> = all
            .iter()
            .filter(|other| other.name != subgraph.name)
            .collect();
        for ty in &mut subgraph.types {
            if ty.is_object() && ty.name != "Subscription" {
                share_type(ty, &others, random);
            }
        }
    }
}

fn share_type(ty: &mut Type, others: &[&Subgraph], random: &mut Random) {
    if random.one_in(8) {
        ty.directives.push("@shareable".to_owned());
        return;
    }
    for field in &mut ty.members {
        let is_shared = field.is_resolved()
            && others
                .iter()
                .any(|other| may_resolve(other, &ty.name, &field.name));
        if is_shared && !random.slips() {
            field.directives.push("@shareable".to_owned());
        }
    }
}

fn may_resolve(subgraph: &Subgraph, ty: &str, field: &str) -> bool {
    let mut all_fields = subgraph.types.iter().flat_map(|ty| &ty.members);
    // An external field is resolved all the same in a key, or where it is provided.
    let counts_external = field == "id" || all_fields.any(|field| field.has("@provides"));
    for rival in &subgraph.types {
        // An interface object resolves its fields for other types.
        let is_relative =
            rival.name == ty || INTERFACES.contains(&&*rival.name) || INTERFACES.contains(&ty);
        if is_relative
            && let Some(theirs) = rival.member(field)
            && (theirs.is_resolved() || counts_external)
        {
            return true;
        }
    }
    false
}
