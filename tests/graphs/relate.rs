//! The directives that tie subgraphs to each other: `@requires`, `@provides`, `@override`, contexts and `@shareable`.

use super::deal::Dealer;
use super::model::{Member, Subgraph};
use super::plan::Plan;
use super::random::Random;

pub(super) fn add_relations(plan: &Plan, subgraphs: &mut [Subgraph], random: &mut Random) {
    type Relation = fn(&mut Dealer<'_>, &[Subgraph]) -> Option<()>;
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
            if relation(
                &mut Dealer {
                    plan,
                    subgraph,
                    random,
                },
                &others,
            )
            .is_none()
            {
                *subgraph = before;
            }
        }
    }
    add_shareable(subgraphs, random);
}

fn resolves(subgraph: &Subgraph, ty: &str, field: &str) -> bool {
    subgraph
        .get(ty)
        .and_then(|ty| ty.member(field))
        .is_some_and(|field| !field.has("@external"))
}

/// Declares a field that another subgraph resolves, and returns a selection of it.
fn external_selection(
    dealer: &mut Dealer<'_>,
    others: &[Subgraph],
    ty: &str,
    takes_arguments: bool,
) -> Option<String> {
    let own = dealer.subgraph.get(ty)?;
    let fields = others
        .iter()
        .filter_map(|other| other.get(ty))
        .flat_map(|ty| &ty.members)
        .filter(|field| !field.has("@external"));
    let is_free = |field: &&Member| {
        own.member(&field.name)
            .is_none_or(|own| own.has("@external"))
            && (takes_arguments || field.arguments.is_empty())
    };
    let field = dealer.random.pick_any(fields.filter(is_free))?.clone();
    let is_new = own.member(&field.name).is_none();
    if is_new && !dealer.add_field(ty, &field.name) {
        // Not in the plan, since another subgraph has computed or added it.
        field
            .arguments
            .is_empty()
            .then_some(())
            .filter(|()| field.ty == "Int")?;
        dealer
            .subgraph
            .get_mut(ty)?
            .members
            .push(Member::new(&field.name, "Int"));
    }
    let own = dealer.subgraph.get_mut(ty)?.member_mut(&field.name)?;
    own.directives
        .extend(is_new.then(|| "@external".to_owned()));
    let arguments = if own.arguments.iter().any(|argument| argument.name == "text") {
        "(text: \\\"a\\\")"
    } else {
        ""
    };
    let returned = own.named_type().to_owned();
    Some(format!(
        "{}{arguments}{}",
        field.name,
        inner_selection(dealer, others, &returned)?
    ))
}

fn inner_selection(dealer: &mut Dealer<'_>, others: &[Subgraph], name: &str) -> Option<String> {
    let Some(ty) = dealer
        .subgraph
        .get(name)
        .filter(|ty| matches!(ty.keyword, "type" | "interface" | "union"))
        .cloned()
    else {
        return Some(String::new());
    };
    let leaves = ty.members.iter().filter(|field| {
        matches!(field.named_type(), "ID" | "Int" | "String") && field.arguments.is_empty()
    });
    let leaf = dealer
        .random
        .pick_any(leaves)
        .map(|field| field.name.clone());
    let deeper = match ty.keyword {
        "type" if dealer.random.one_in(3) => external_selection(dealer, others, name, false),
        "interface" | "union" if dealer.random.one_in(2) => on_an_object(dealer, others, name),
        _ => None,
    };
    Some(format!(
        " {{ {} }}",
        deeper.or(leaf).unwrap_or_else(|| "__typename".to_owned())
    ))
}

fn on_an_object(dealer: &mut Dealer<'_>, others: &[Subgraph], name: &str) -> Option<String> {
    let members = &dealer.subgraph.get(name)?.mentions;
    let objects = dealer.subgraph.types.iter().filter(|ty| {
        ty.keyword == "type"
            && (members.contains(&ty.name) || ty.mentions.iter().any(|it| it == name))
    });
    let object = dealer.random.pick_any(objects)?.name.clone();
    Some(format!(
        "... on {object} {{ {} }}",
        external_selection(dealer, others, &object, false)?
    ))
}

fn an_entity(dealer: &mut Dealer<'_>) -> Option<String> {
    let entities = dealer
        .subgraph
        .types
        .iter()
        .filter(|ty| ty.keyword == "type" && (ty.name.starts_with("Entity") || ty.has("@key")));
    Some(dealer.random.pick_any(entities)?.name.clone())
}

fn add_requires(dealer: &mut Dealer<'_>, others: &[Subgraph]) -> Option<()> {
    let name = an_entity(dealer)?;
    let mut selection = external_selection(dealer, others, &name, true)?;
    if dealer.random.one_in(4) {
        selection = format!(
            "{selection} {}",
            external_selection(dealer, others, &name, true)
                .filter(|other| other[..2] != selection[..2])?
        );
    }
    let computed = format!(
        "by_{}",
        if dealer.random.one_in(6) {
            "any"
        } else {
            &dealer.subgraph.name
        }
    );
    let ty = dealer
        .subgraph
        .get_mut(&name)
        .filter(|ty| ty.member(&computed).is_none())?;
    ty.members.push(Member {
        directives: vec![format!("@requires(fields: \"{selection}\")")],
        ..Member::new(&computed, "Int")
    });
    Some(())
}

fn add_provides(dealer: &mut Dealer<'_>, others: &[Subgraph]) -> Option<()> {
    let objects = dealer
        .subgraph
        .types
        .iter()
        .filter(|ty| ty.keyword == "type");
    let fields = objects.flat_map(|ty| {
        ty.members
            .iter()
            .filter(|field| field.directives.is_empty())
            .map(|field| (ty.name.clone(), field.clone()))
    });
    let is_composite = |field: &Member| {
        dealer
            .subgraph
            .get(field.named_type())
            .is_some_and(|ty| matches!(ty.keyword, "type" | "interface" | "union"))
    };
    let (parent, field) = dealer
        .random
        .pick_any(fields.filter(|(_, field)| is_composite(field)))?;
    let selection = match dealer.subgraph.get(field.named_type())?.keyword {
        "type" => external_selection(dealer, others, field.named_type(), false)?,
        _ => on_an_object(dealer, others, field.named_type())?,
    };
    dealer
        .subgraph
        .get_mut(&parent)?
        .member_mut(&field.name)?
        .directives
        .push(format!("@provides(fields: \"{selection}\")"));
    Some(())
}

fn add_override(dealer: &mut Dealer<'_>, others: &[Subgraph]) -> Option<()> {
    dealer.subgraph.minor?;
    let from = dealer.random.pick_any(
        others
            .iter()
            .filter(|other| other.name != dealer.subgraph.name),
    )?;
    let ty = dealer
        .random
        .pick_any(from.types.iter().filter(|ty| ty.keyword == "type"))?;
    let is_plain = !dealer.random.slips();
    let field = dealer.random.pick_any(
        ty.members
            .iter()
            .filter(|field| field.directives.is_empty() || !is_plain),
    )?;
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
    let own = dealer
        .subgraph
        .get_mut(&ty.name)
        .filter(|own| !own.has("@interfaceObject") || !is_plain)?
        .member_mut(&field.name)?;
    (!own.has("@override") && (!own.has("@external") || !is_plain)).then(|| {
        own.directives
            .push(format!("@override(from: \"{source}\"{label})"))
    })
}

fn add_context(dealer: &mut Dealer<'_>, others: &[Subgraph]) -> Option<()> {
    let name = an_entity(dealer).filter(|_| dealer.subgraph.since(8))?;
    let returns_it = |ty: &&super::model::Type| {
        ty.members.iter().any(|field| field.named_type() == name) || ty.name == "Query"
    };
    let setters = dealer
        .subgraph
        .types
        .iter()
        .filter(|ty| matches!(ty.keyword, "type" | "interface") && !ty.has("@interfaceObject"));
    let setter = dealer
        .random
        .pick_any(setters.filter(returns_it))?
        .name
        .clone();
    let selected = match dealer.random.one_in(3) {
        true => external_selection(dealer, others, &setter, false)
            .filter(|selection| !selection.contains(' '))?,
        false => dealer.subgraph.get(&setter)?.members.first()?.name.clone(),
    };
    let selected = dealer
        .subgraph
        .get(&setter)?
        .member(&selected)
        .filter(|it| {
            matches!(it.ty.trim_end_matches('!'), "ID" | "Int" | "String")
                && it.arguments.is_empty()
        })?
        .clone();
    let context = format!("c{}", dealer.subgraph.get(&name)?.members.len());
    dealer
        .subgraph
        .types
        .iter()
        .all(|ty| !ty.has(&format!("@context(name: \"{context}\"")))
        .then_some(())?;
    dealer
        .subgraph
        .get_mut(&setter)?
        .directives
        .push(format!("@context(name: \"{context}\")"));
    let selection = if setter.starts_with("Entity") && dealer.random.one_in(4) {
        format!("... on {setter} {{ {} }}", selected.name)
    } else {
        format!("{{ {} }}", selected.name)
    };
    let argument = Member {
        directives: vec![format!("@fromContext(field: \"${context} {selection}\")")],
        ..Member::new("given", selected.named_type())
    };
    dealer.subgraph.get_mut(&name)?.members.push(Member {
        arguments: vec![argument],
        ..Member::new(&format!("in_{context}"), "Int")
    });
    Some(())
}

fn add_shareable(subgraphs: &mut [Subgraph], random: &mut Random) {
    let all = subgraphs.to_vec();
    for subgraph in subgraphs
        .iter_mut()
        .filter(|subgraph| subgraph.minor.is_some())
    {
        for ty in subgraph
            .types
            .iter_mut()
            .filter(|ty| ty.keyword == "type" && ty.name != "Subscription")
        {
            if random.one_in(8) {
                ty.directives.push("@shareable".to_owned());
                continue;
            }
            let is_relative = |name: &str| {
                name == ty.name
                    || super::plan::INTERFACES
                        .iter()
                        .any(|&it| it == name || it == ty.name)
            };
            for field in ty
                .members
                .iter_mut()
                .filter(|field| !field.has("@external"))
            {
                let others = all.iter().filter(|other| other.name != subgraph.name);
                let mut rivals = others.flat_map(|other| {
                    other
                        .types
                        .iter()
                        .filter(|it| is_relative(&it.name))
                        .map(move |it| (other, it))
                });
                let is_provided = |other: &Subgraph| {
                    other
                        .types
                        .iter()
                        .flat_map(|ty| &ty.members)
                        .any(|it| it.has("@provides"))
                };
                let is_shared = rivals.any(|(other, rival)| {
                    resolves(other, &rival.name, &field.name)
                        || rival.member(&field.name).is_some()
                            && (field.name == "id" || is_provided(other))
                });
                field
                    .directives
                    .extend((is_shared && !random.slips()).then(|| "@shareable".to_owned()));
            }
        }
    }
}
