//! The whole schema, before it is dealt out.

use std::collections::BTreeMap;

use super::model::{Member, Type};
use super::random::Random;

pub(super) const INTERFACES: [&str; 2] = ["Node", "Named"];

pub(super) struct Plan {
    pub types: Vec<Type>,
    /// Per entity, its keys. Most subgraphs use the first.
    pub keys: BTreeMap<String, Vec<&'static str>>,
    /// Whether the interfaces have a key.
    pub has_entity_interfaces: bool,
}

impl Plan {
    pub(super) fn draw(random: &mut Random) -> Self {
        let entities: Vec<_> = (0..1 + random.below(4))
            .map(|number| format!("Entity{number}"))
            .collect();
        let interfaces = &INTERFACES[..random.pick(&[0, 1, 1, 2])];
        let outputs = output_types(&entities, interfaces, random);
        let mut plan = Self {
            types: leaves_and_inputs(),
            keys: BTreeMap::new(),
            has_entity_interfaces: random.one_in(2),
        };
        for name in interfaces {
            plan.add_interface(name, &outputs, random);
        }
        plan.add_entities(&entities, interfaces, &outputs, random);
        for name in ["Value0", "Value1"] {
            let members = fields("v", 1 + random.below(3), &outputs, random);
            plan.add_object(name, members);
        }
        plan.add_union(&entities, random);
        for (name, prefix, count) in [
            ("Query", "q", 1 + random.below(4)),
            ("Mutation", "m", random.times(3, 2)),
            ("Subscription", "s", random.times(8, 2)),
        ] {
            plan.add_object(name, fields(prefix, count, &outputs, random));
        }
        plan
    }

    pub(super) fn get(&self, name: &str) -> Option<&Type> {
        self.types.iter().find(|ty| ty.name == name)
    }

    pub(super) fn keys_of(&self, name: &str) -> Option<&[&'static str]> {
        self.keys.get(name).map(Vec::as_slice)
    }

    pub(super) fn implementers<'p>(&'p self, interface: &'p str) -> impl Iterator<Item = &'p Type> {
        self.types
            .iter()
            .filter(move |ty| ty.is_object() && ty.implements(interface))
    }

    fn add_interface(&mut self, name: &str, outputs: &[String], random: &mut Random) {
        let mut interface = Type::new("interface", name);
        interface.members.push(Member::new("id", "ID!"));
        let own = fields(&name[..3].to_lowercase(), random.below(3), outputs, random);
        interface.members.extend(own);
        if name == "Named" && random.one_in(4) {
            self.implement(&mut interface, "Node");
        }
        self.types.push(interface);
    }

    fn add_entities(
        &mut self,
        entities: &[String],
        interfaces: &[&str],
        outputs: &[String],
        random: &mut Random,
    ) {
        for (number, name) in entities.iter().enumerate() {
            let mut entity = Type::new("type", name);
            entity.members = vec![
                Member::new("id", "ID!"),
                Member::new("sku", "ID!"),
                Member::new("owner", &format!("{}!", random.pick(entities))),
            ];
            let own = fields("f", 1 + random.below(4), outputs, random);
            entity.members.extend(own);
            for interface in interfaces {
                // The first entity implements them all, so that each has an object.
                if number == 0 || random.one_in(2) {
                    self.implement(&mut entity, interface);
                }
            }
            let mut keys = vec!["id"];
            keys.extend(
                random.each_one_in(4, ["sku", "id sku", "owner { id }", "sku owner { sku }"]),
            );
            self.keys.insert(name.clone(), keys);
            self.types.push(entity);
        }
    }

    fn add_object(&mut self, name: &str, members: Vec<Member>) {
        self.types.push(Type {
            members,
            ..Type::new("type", name)
        });
    }

    fn add_union(&mut self, entities: &[String], random: &mut Random) {
        let mut union = Type::new("union", "Any");
        union.mentions.push(entities[0].clone());
        let others = entities[1..].iter().cloned().chain(["Value0".to_owned()]);
        union.mentions.extend(random.each_one_in(2, others));
        self.types.push(union);
    }

    fn implement(&self, ty: &mut Type, interface: &str) {
        let interface = self.get(interface).unwrap();
        for name in interface.mentions.iter().chain([&interface.name]) {
            if !ty.mentions.contains(name) {
                ty.mentions.push(name.clone());
            }
        }
        for field in &interface.members {
            if ty.member(&field.name).is_none() {
                ty.members.push(field.clone());
            }
        }
    }
}

/// What fields return. Entities are listed twice, so that they are picked more often.
fn output_types(entities: &[String], interfaces: &[&str], random: &mut Random) -> Vec<String> {
    let mut outputs = vec!["Int", "String", "ID", "Status", "Stamp"];
    outputs.extend(entities.iter().chain(entities).map(String::as_str));
    outputs.extend(interfaces);
    outputs.extend(random.each_one_in(3, ["Value0", "Value1", "Any", "Query"]));
    outputs.into_iter().map(str::to_owned).collect()
}

fn fields(prefix: &str, count: usize, outputs: &[String], random: &mut Random) -> Vec<Member> {
    let mut fields = Vec::new();
    for number in 0..count {
        fields.push(field(&format!("{prefix}{number}"), outputs, random));
    }
    fields
}

fn field(name: &str, outputs: &[String], random: &mut Random) -> Member {
    let ty = random
        .pick(&["#", "#", "#", "#!", "[#]", "[#!]!"])
        .replace('#', &random.pick(outputs));
    let candidates = [
        Member {
            default: "10",
            ..Member::new("first", "Int")
        },
        Member::new("where", "Where"),
        Member {
            default: "ON",
            ..Member::new("status", "Status")
        },
        Member::new("text", "String!"),
    ];
    let mut field = Member::new(name, &ty);
    if random.one_in(5) {
        field.arguments = random.each_one_in(2, candidates);
    }
    field
}

fn leaves_and_inputs() -> Vec<Type> {
    let limit = Member {
        default: "5",
        ..Member::new("limit", "Int")
    };
    vec![
        Type::new("scalar", "Stamp"),
        Type {
            members: ["ON", "OFF", "IDLE"]
                .map(|value| Member::new(value, ""))
                .into(),
            ..Type::new("enum", "Status")
        },
        Type {
            members: vec![
                Member::new("text", "String"),
                limit,
                Member::new("status", "Status"),
            ],
            ..Type::new("input", "Where")
        },
    ]
}
