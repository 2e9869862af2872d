//! Gives each field to a subgraph or two, with the types that it needs there.

use super::model::{Member, Subgraph, Type};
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
    let mut subgraphs: Vec<_> = (0..count)
        .map(|number| new_subgraph(plan, number, versions, random))
        .collect();
    let sharing = random.pick(&[2, 4, 10]);
    for ty in plan
        .types
        .iter()
        .filter(|ty| ty.keyword == "type" && !ty.name.starts_with("Value"))
    {
        for field in ty
            .members
            .iter()
            .filter(|field| !matches!(field.name.as_str(), "id" | "sku" | "owner"))
        {
            for _ in 0..1 + usize::from(ty.name != "Subscription" && random.one_in(sharing)) {
                let mut dealer = Dealer {
                    plan,
                    subgraph: &mut subgraphs[random.below(count)],
                    random,
                };
                dealer.add_field(&ty.name, &field.name);
            }
        }
    }
    for subgraph in &mut subgraphs {
        for name in subgraph.stand_ins.clone() {
            let mut dealer = Dealer {
                plan,
                subgraph,
                random,
            };
            dealer.add_type(name);
            let extra = Member::new(
                &format!("extra{}", dealer.random.below(4)),
                dealer.random.pick(&["Int", "Int", name]),
            );
            dealer.subgraph.get_mut(name).unwrap().members.push(extra);
        }
    }
    if plan.has_entity_interfaces && subgraphs[0].since(3) {
        let mut dealer = Dealer {
            plan,
            subgraph: &mut subgraphs[0],
            random,
        };
        INTERFACES.iter().for_each(|name| dealer.add_type(name));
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
    if number > 0 && plan.has_entity_interfaces && subgraph.since(3) && random.one_in(2) {
        subgraph.stand_ins = INTERFACES
            .into_iter()
            .filter(|name| plan.get(name).is_some() && !random.one_in(3))
            .collect();
    }
    subgraph
}

pub(super) struct Dealer<'d> {
    pub plan: &'d Plan,
    pub subgraph: &'d mut Subgraph,
    pub random: &'d mut Random,
}

impl Dealer<'_> {
    /// The interface object that keeps the subgraph from having a type.
    fn stand_in_for(&self, name: &str) -> Option<&'static str> {
        let mentions = &self
            .plan
            .get(name)
            .filter(|ty| ty.keyword != "union")?
            .mentions;
        self.subgraph
            .stand_ins
            .iter()
            .copied()
            .find(|interface| mentions.iter().any(|it| it == interface))
    }

    fn can_have(&self, name: &str, depth: usize) -> bool {
        let Some(ty) = self.plan.get(name).filter(|_| depth < 3) else {
            return true;
        };
        let is_whole = ty.name.starts_with("Value")
            || ty.keyword == "interface" && !self.subgraph.stand_ins.contains(&name);
        let mut needed = ty
            .members
            .iter()
            .filter(|_| is_whole)
            .map(Member::named_type)
            .chain(
                ty.mentions
                    .iter()
                    .filter(|_| ty.keyword == "union")
                    .map(String::as_str),
            );
        self.stand_in_for(name).is_none() && needed.all(|other| self.can_have(other, depth + 1))
    }

    /// Returns whether the field is new there.
    pub(super) fn add_field(&mut self, ty: &str, name: &str) -> bool {
        let Some(mut field) = self.plan.get(ty).and_then(|ty| ty.member(name)).cloned() else {
            return false;
        };
        if let Some(interface) = self.stand_in_for(ty) {
            return self.add_field(interface, name);
        }
        if let Some(interface) = self
            .stand_in_for(field.named_type())
            .filter(|_| self.random.one_in(4))
        {
            field.ty = field.ty.replace(&field.named_type().to_owned(), interface);
        }
        if !self.can_have(ty, 0) || !self.can_have(field.named_type(), 0) {
            return false;
        }
        self.add_type(ty);
        if self
            .subgraph
            .get(ty)
            .is_none_or(|own| own.member(name).is_some())
        {
            return false;
        }
        self.vary(&mut field);
        self.subgraph
            .get_mut(ty)
            .unwrap()
            .members
            .push(field.clone());
        field
            .arguments
            .iter()
            .chain([&field])
            .for_each(|typed| self.add_type(typed.named_type()));
        true
    }

    fn vary(&mut self, field: &mut Member) {
        if self.random.slips() {
            field.ty = if field.ty.ends_with('!') {
                field.ty[..field.ty.len() - 1].to_owned()
            } else {
                format!("{}!", field.ty)
            };
        }
        if self.random.slips() && !field.ty.is_empty() {
            field.ty = field.ty.replace(
                &field.named_type().to_owned(),
                self.random.pick(&["Float", "Entity0", "Any", "Int"]),
            );
        }
        if self.random.slips() && !field.default.is_empty() {
            field.default = if field.default == "ON" {
                self.random.pick(&["", "OFF"])
            } else {
                self.random.pick(&["", "7"])
            };
        }
        field.arguments.retain(|_| !self.random.slips());
        field
            .arguments
            .iter_mut()
            .for_each(|argument| self.vary_input(argument));
    }

    fn vary_input(&mut self, input: &mut Member) {
        let named = input.named_type().to_owned();
        self.vary(input);
        if input.named_type() != named {
            (input.ty, input.default) = ("Float".to_owned(), "");
        }
    }

    pub(super) fn add_type(&mut self, name: &str) {
        let Some(planned) = self
            .plan
            .get(name)
            .filter(|_| self.subgraph.get(name).is_none())
        else {
            return;
        };
        let is_root = matches!(name, "Query" | "Mutation" | "Subscription");
        self.subgraph.types.push(Type {
            is_extension: is_root && self.random.one_in(6),
            ..Type::new(planned.keyword, name)
        });
        match planned.keyword {
            "type" if name == "Query" => {
                let own = Member::new(&format!("ping_{}", self.subgraph.name), "Int");
                self.subgraph.get_mut(name).unwrap().members.push(own);
            }
            "type" if is_root => {}
            "type" if self.plan.keys_of(name).is_some() => self.add_entity(planned),
            "type" => self.add_some_fields(planned),
            "interface" => self.add_interface(planned),
            "union" => self.add_union(planned),
            _ => self.add_members(planned),
        }
    }

    fn add_some_fields(&mut self, planned: &Type) {
        for (position, field) in planned.members.iter().enumerate() {
            if position == 0 || !(self.random.slips() || self.random.one_in(30)) {
                self.add_field(&planned.name, &field.name);
            }
        }
        let own = self.subgraph.get_mut(&planned.name).unwrap();
        own.members
            .extend(own.members.is_empty().then(|| Member::new("code", "ID")));
    }

    fn add_members(&mut self, planned: &Type) {
        for (position, mut member) in planned.members.iter().cloned().enumerate() {
            if position == 0 && !self.random.slips()
                || position > 0 && !self.random.slips() && !self.random.one_in(40)
            {
                if !member.ty.is_empty() {
                    self.vary_input(&mut member);
                    self.add_type(member.named_type());
                }
                self.subgraph
                    .get_mut(&planned.name)
                    .unwrap()
                    .members
                    .push(member);
            }
        }
    }

    fn add_union(&mut self, planned: &Type) {
        let first = self.random.below(planned.mentions.len());
        for (_, member) in planned
            .mentions
            .iter()
            .enumerate()
            .filter(|&(position, _)| position == first || !self.random.one_in(4))
            .collect::<Vec<_>>()
        {
            self.subgraph
                .get_mut(&planned.name)
                .unwrap()
                .mentions
                .push(member.clone());
            self.add_type(member);
        }
    }

    fn add_entity(&mut self, planned: &Type) {
        let (name, keys) = (&planned.name, self.plan.keys_of(&planned.name).unwrap());
        let needs_id = self.plan.has_entity_interfaces && !planned.mentions.is_empty();
        let mut chosen: Vec<_> = keys
            .iter()
            .copied()
            .filter(|&key| {
                if key == "id" {
                    needs_id || !self.random.one_in(5)
                } else {
                    self.random.one_in(2)
                }
            })
            .collect();
        chosen.retain(|key| {
            !key.contains("owner")
                || self.can_have(planned.member("owner").unwrap().named_type(), 0)
        });
        let is_keyless = !needs_id && self.random.one_in(30) || self.random.slips();
        for key in if chosen.is_empty() {
            vec!["id"]
        } else {
            chosen
        } {
            self.add_key_fields(name, key);
            let is_unresolvable = self.subgraph.minor.is_some()
                && (!needs_id && self.random.one_in(15) || self.random.slips());
            let directive = format!(
                "@key(fields: \"{key}\"{})",
                if is_unresolvable {
                    ", resolvable: false"
                } else {
                    ""
                }
            );
            self.subgraph
                .get_mut(name)
                .unwrap()
                .directives
                .extend((!is_keyless).then_some(directive));
        }
        if self.subgraph.name != "s0"
            && self
                .random
                .one_in(if self.subgraph.minor.is_some() { 12 } else { 3 })
        {
            let own = self.subgraph.get_mut(name).unwrap();
            if self.random.one_in(3) {
                own.directives.push("@extends".to_owned())
            } else {
                own.is_extension = true
            }
            let in_key = own.members.iter_mut().filter(|field| {
                field.name == "id" && own.directives.iter().any(|it| it.contains("\"id"))
            });
            in_key.for_each(|field| field.directives.push("@external".to_owned()));
        }
    }

    fn add_key_fields(&mut self, name: &str, key: &str) {
        let (outer, inner) = key.split_once(" { ").unwrap_or((key, ""));
        outer
            .split(' ')
            .for_each(|field| _ = self.add_field(name, field));
        if let Some(inner) = inner.strip_suffix(" }") {
            self.add_field(
                self.plan
                    .get(name)
                    .unwrap()
                    .member("owner")
                    .unwrap()
                    .named_type(),
                inner,
            );
        }
    }

    fn add_interface(&mut self, planned: &Type) {
        let name = &planned.name;
        let is_stand_in = self.subgraph.stand_ins.contains(&name.as_str());
        let has_key = is_stand_in
            || self.plan.has_entity_interfaces
                && self.subgraph.since(3)
                && (self.subgraph.name == "s0" || self.random.one_in(3));
        let own = self.subgraph.get_mut(name).unwrap();
        own.members.push(Member::new("id", "ID!"));
        own.directives.extend(has_key.then(|| {
            format!(
                "@key(fields: \"id\"{})",
                if self.random.one_in(20) {
                    ", resolvable: false"
                } else {
                    ""
                }
            )
        }));
        if is_stand_in {
            own.keyword = "type";
            return own.directives.push("@interfaceObject".to_owned());
        }
        for field in planned
            .members
            .iter()
            .filter(|_| self.random.one_in(2))
            .collect::<Vec<_>>()
        {
            self.add_field(name, &field.name);
        }
        let first = self.random.below(self.plan.implementers(name).count());
        for (position, object) in self.plan.implementers(name).enumerate() {
            let is_wanted = if has_key {
                !self.random.slips()
            } else {
                position == first || !self.random.one_in(4)
            };
            if is_wanted && self.can_have(&object.name, 0) {
                self.implement(&object.name, name);
            }
        }
        for wider in planned
            .mentions
            .iter()
            .filter(|wider| !self.subgraph.stand_ins.contains(&wider.as_str()))
            .collect::<Vec<_>>()
        {
            self.add_type(wider);
            let objects = self
                .subgraph
                .types
                .iter()
                .filter(|ty| ty.keyword == "type" && ty.mentions.contains(name));
            let implementers: Vec<_> = objects
                .map(|ty| ty.name.clone())
                .chain([name.clone()])
                .collect();
            implementers
                .iter()
                .for_each(|implementer| self.implement(implementer, wider));
        }
    }

    fn implement(&mut self, name: &str, interface: &str) {
        self.add_type(name);
        for field in self.subgraph.get(interface).unwrap().members.clone() {
            self.add_field(name, &field.name);
        }
        let own = self.subgraph.get_mut(name).unwrap();
        if !own.mentions.iter().any(|it| it == interface) {
            own.mentions.push(interface.to_owned());
        }
    }
}
