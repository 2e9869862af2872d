//! Copies a field or a type of the plan into one subgraph, with all that it needs there.

use super::model::{Member, Subgraph, Type};
use super::plan::Plan;
use super::random::Random;

pub(super) struct Dealer<'d> {
    pub plan: &'d Plan,
    pub subgraph: &'d mut Subgraph,
    pub random: &'d mut Random,
}

impl Dealer<'_> {
    /// The subgraph's copy of a type that has been added.
    pub(super) fn own(&mut self, name: &str) -> &mut Type {
        self.subgraph.get_mut(name).unwrap()
    }

    /// The interface object that keeps the subgraph from having a type.
    fn stand_in_for(&self, name: &str) -> Option<&'static str> {
        let ty = self.plan.get(name)?;
        let mut stand_ins = self.subgraph.stand_ins.iter().copied();
        stand_ins.find(|interface| ty.implements(interface))
    }

    /// Whether no interface object is in the way of a type, or of those that it brings along.
    fn can_have(&self, name: &str, depth: usize) -> bool {
        // Types lead to each other in circles.
        const DEEPEST: usize = 3;
        let Some(ty) = self.plan.get(name) else {
            return true;
        };
        if depth >= DEEPEST {
            return true;
        }
        if self.stand_in_for(name).is_some() {
            return false;
        }
        let is_interface = ty.keyword == "interface" && !self.subgraph.stand_ins.contains(&name);
        let needed: Vec<_> = if ty.name.starts_with("Value") || is_interface {
            ty.members.iter().map(Member::named_type).collect()
        } else if ty.keyword == "union" {
            ty.mentions.iter().map(String::as_str).collect()
        } else {
            Vec::new()
        };
        needed.iter().all(|other| self.can_have(other, depth + 1))
    }

    /// Returns whether the field is new there.
    pub(super) fn add_field(&mut self, ty: &str, name: &str) -> bool {
        let Some(mut field) = self.plan.get(ty).and_then(|ty| ty.member(name)).cloned() else {
            return false;
        };
        if let Some(interface) = self.stand_in_for(ty) {
            return self.add_field(interface, name);
        }
        if let Some(interface) = self.stand_in_for(field.named_type())
            && self.random.one_in(4)
        {
            field.ty = field.ty.replace(field.named_type(), interface);
        }
        if !self.can_have(ty, 0) || !self.can_have(field.named_type(), 0) {
            return false;
        }
        // Adding the type may add this very field.
        self.add_type(ty);
        if self.own(ty).member(name).is_some() {
            return false;
        }
        self.vary(&mut field);
        self.own(ty).members.push(field.clone());
        for argument in &field.arguments {
            self.add_type(argument.named_type());
        }
        self.add_type(field.named_type());
        true
    }

    /// Makes the mistakes by which two subgraphs disagree on a field.
    fn vary(&mut self, field: &mut Member) {
        if self.random.slips() {
            field.ty = match field.ty.strip_suffix('!') {
                Some(nullable) => nullable.to_owned(),
                None => format!("{}!", field.ty),
            };
        }
        if self.random.slips() && !field.ty.is_empty() {
            let other = self.random.pick(&["Float", "Entity0", "Any", "Int"]);
            field.ty = field.ty.replace(field.named_type(), other);
        }
        if self.random.slips() && !field.default.is_empty() {
            let other = if field.default == "ON" { "OFF" } else { "7" };
            field.default = self.random.pick(&["", other]);
        }
        for argument in std::mem::take(&mut field.arguments) {
            if !self.random.slips() {
                field.arguments.push(argument);
            }
        }
        for argument in &mut field.arguments {
            self.vary_input(argument);
        }
    }

    fn vary_input(&mut self, input: &mut Member) {
        let named = input.named_type().to_owned();
        self.vary(input);
        // The new type may be no input type, and the default would not fit it.
        if input.named_type() != named {
            input.ty = "Float".to_owned();
            input.default = "";
        }
    }

    pub(super) fn add_type(&mut self, name: &str) {
        let Some(planned) = self.plan.get(name) else {
            return;
        };
        if self.subgraph.get(name).is_some() {
            return;
        }
        let is_root = matches!(name, "Query" | "Mutation" | "Subscription");
        self.subgraph.types.push(Type {
            is_extension: is_root && self.random.one_in(6),
            ..Type::new(planned.keyword, name)
        });
        match planned.keyword {
            "type" if name == "Query" => {
                let ping = Member::new(&format!("ping_{}", self.subgraph.name), "Int");
                self.own(name).members.push(ping);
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
        let own = self.own(&planned.name);
        if own.members.is_empty() {
            own.members.push(Member::new("code", "ID"));
        }
    }

    fn add_members(&mut self, planned: &Type) {
        for (position, mut member) in planned.members.iter().cloned().enumerate() {
            let is_left_out = self.random.slips() || (position > 0 && self.random.one_in(40));
            if is_left_out {
                continue;
            }
            if !member.ty.is_empty() {
                self.vary_input(&mut member);
                self.add_type(member.named_type());
            }
            self.own(&planned.name).members.push(member);
        }
    }

    fn add_union(&mut self, planned: &Type) {
        let certain = self.random.below(planned.mentions.len());
        let mut chosen = Vec::new();
        for (position, member) in planned.mentions.iter().enumerate() {
            if position == certain || !self.random.one_in(4) {
                chosen.push(member);
            }
        }
        for member in chosen {
            self.own(&planned.name).mentions.push(member.clone());
            self.add_type(member);
        }
    }

    fn add_entity(&mut self, planned: &Type) {
        let name = &planned.name;
        let is_federation_2 = self.subgraph.minor.is_some();
        // An object must have the key of its entity interface.
        let needs_id = self.plan.has_entity_interfaces && !planned.mentions.is_empty();
        let keys = self.choose_keys(planned, needs_id);
        let is_keyless = (!needs_id && self.random.one_in(30)) || self.random.slips();
        for key in keys {
            self.add_key_fields(planned, key);
            let is_unresolvable =
                is_federation_2 && ((!needs_id && self.random.one_in(15)) || self.random.slips());
            if !is_keyless {
                let directive = key_directive(key, is_unresolvable);
                self.own(name).directives.push(directive);
            }
        }
        let odds_of_extending = if is_federation_2 { 12 } else { 3 };
        if self.subgraph.name != "s0" && self.random.one_in(odds_of_extending) {
            self.make_an_extension(name);
        }
    }

    fn choose_keys(&mut self, planned: &Type, needs_id: bool) -> Vec<&'static str> {
        let mut chosen = Vec::new();
        for &key in self.plan.keys_of(&planned.name).unwrap() {
            let is_wanted = match key {
                "id" => needs_id || !self.random.one_in(5),
                _ => self.random.one_in(2),
            };
            let is_possible = !key.contains("owner") || self.can_have(owner_of(planned), 0);
            if is_wanted && is_possible {
                chosen.push(key);
            }
        }
        if chosen.is_empty() {
            chosen.push("id");
        }
        chosen
    }

    /// As in Federation 1, the `id` of its key is then external.
    fn make_an_extension(&mut self, name: &str) {
        let is_by_directive = self.random.one_in(3);
        let own = self.own(name);
        if is_by_directive {
            own.directives.push("@extends".to_owned());
        } else {
            own.is_extension = true;
        }
        let is_keyed_by_id = own.has("@key(fields: \"id");
        for field in &mut own.members {
            if is_keyed_by_id && field.name == "id" {
                field.directives.push("@external".to_owned());
            }
        }
    }

    fn add_key_fields(&mut self, entity: &Type, key: &str) {
        let (outer, inner) = key.split_once(" { ").unwrap_or((key, ""));
        for field in outer.split(' ') {
            self.add_field(&entity.name, field);
        }
        if let Some(inner) = inner.strip_suffix(" }") {
            self.add_field(owner_of(entity), inner);
        }
    }

    fn add_interface(&mut self, planned: &Type) {
        let name = &planned.name;
        let is_stand_in = self.subgraph.stand_ins.contains(&name.as_str());
        let can_have_key = self.plan.has_entity_interfaces && self.subgraph.since(3);
        let has_key =
            is_stand_in || (can_have_key && (self.subgraph.name == "s0" || self.random.one_in(3)));
        self.own(name).members.push(Member::new("id", "ID!"));
        if has_key {
            let directive = key_directive("id", self.random.one_in(20));
            self.own(name).directives.push(directive);
        }
        if is_stand_in {
            let own = self.own(name);
            own.keyword = "type";
            own.directives.push("@interfaceObject".to_owned());
            return;
        }
        for field in self.random.each_one_in(2, &planned.members) {
            self.add_field(name, &field.name);
        }
        self.add_implementers(name, has_key);
        for wider in &planned.mentions {
            if !self.subgraph.stand_ins.contains(&wider.as_str()) {
                self.add_wider_interface(name, wider);
            }
        }
    }

    fn add_implementers(&mut self, interface: &str, has_key: bool) {
        let certain = self.random.below(self.plan.implementers(interface).count());
        for (position, object) in self.plan.implementers(interface).enumerate() {
            // A subgraph that gives an interface a key must have all of its objects.
            let is_wanted = if has_key {
                !self.random.slips()
            } else {
                position == certain || !self.random.one_in(4)
            };
            if is_wanted && self.can_have(&object.name, 0) {
                self.implement(&object.name, interface);
            }
        }
    }

    /// What implements an interface must implement that one's interfaces too.
    fn add_wider_interface(&mut self, interface: &str, wider: &str) {
        self.add_type(wider);
        let mut implementers = Vec::new();
        for ty in self.subgraph.objects() {
            if ty.implements(interface) {
                implementers.push(ty.name.clone());
            }
        }
        implementers.push(interface.to_owned());
        for implementer in implementers {
            self.implement(&implementer, wider);
        }
    }

    fn implement(&mut self, name: &str, interface: &str) {
        self.add_type(name);
        for field in self.subgraph.get(interface).unwrap().members.clone() {
            self.add_field(name, &field.name);
        }
        let own = self.own(name);
        if !own.implements(interface) {
            own.mentions.push(interface.to_owned());
        }
    }
}

fn key_directive(fields: &str, is_unresolvable: bool) -> String {
    if is_unresolvable {
        format!("@key(fields: \"{fields}\", resolvable: false)")
    } else {
        format!("@key(fields: \"{fields}\")")
    }
}

fn owner_of(entity: &Type) -> &str {
    entity.member("owner").unwrap().named_type()
}
