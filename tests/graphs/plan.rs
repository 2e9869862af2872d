//! The whole schema, before it is dealt out.

use super::model::{Member, Type};
use super::random::Random;

pub(super) const INTERFACES: [&str; 2] = ["Node", "Named"];

pub(super) struct Plan {
    pub types: Vec<Type>,
    /// Per entity, its keys. Most subgraphs use the first.
    pub keys: Vec<(String, Vec<&'static str>)>,
    /// Whether the interfaces have a key.
    pub has_entity_interfaces: bool,
}

impl Plan {
    pub(super) fn draw(random: &mut Random) -> Self {
        let entities: Vec<_> = (0..1 + random.below(4))
            .map(|number| format!("Entity{number}"))
            .collect();
        let interfaces = &INTERFACES[..[0, 1, 1, 2][random.below(4)]];
        let mut outputs: Vec<_> = ["Int", "String", "ID", "Status", "Stamp"]
            .map(str::to_owned)
            .into();
        outputs.extend(
            entities
                .iter()
                .chain(&entities)
                .cloned()
                .chain(interfaces.iter().map(|&name| name.to_owned())),
        );
        outputs.extend(
            ["Value0", "Value1", "Any", "Query"]
                .into_iter()
                .filter(|_| random.one_in(3))
                .map(str::to_owned),
        );

        let mut plan = Self {
            types: leaves_and_inputs(),
            keys: Vec::new(),
            has_entity_interfaces: random.one_in(2),
        };
        let fields = |prefix: &str, count: usize, random: &mut Random| {
            (0..count)
                .map(|number| field(&format!("{prefix}{number}"), &outputs, random))
                .collect::<Vec<_>>()
        };
        for &name in interfaces {
            let own = fields(&name[..3].to_lowercase(), random.below(3), random);
            let mut interface = Type {
                members: [vec![Member::new("id", "ID!")], own].concat(),
                ..Type::new("interface", name)
            };
            if name == "Named" && random.one_in(4) {
                plan.implement(&mut interface, "Node");
            }
            plan.types.push(interface);
        }
        for (number, name) in entities.iter().enumerate() {
            let mut entity = Type {
                members: vec![Member::new("id", "ID!"), Member::new("sku", "ID!")],
                ..Type::new("type", name)
            };
            entity.members.push(Member::new(
                "owner",
                &format!("{}!", random.pick(&entities)),
            ));
            entity
                .members
                .extend(fields("f", 1 + random.below(4), random));
            interfaces
                .iter()
                .filter(|_| number == 0 || random.one_in(2))
                .for_each(|name| plan.implement(&mut entity, name));
            let others = ["sku", "id sku", "owner { id }", "sku owner { sku }"]
                .into_iter()
                .filter(|_| random.one_in(4));
            plan.keys
                .push((name.clone(), ["id"].into_iter().chain(others).collect()));
            plan.types.push(entity);
        }
        for name in ["Value0", "Value1"] {
            plan.types.push(Type {
                members: fields("v", 1 + random.below(3), random),
                ..Type::new("type", name)
            });
        }
        let members = entities
            .iter()
            .cloned()
            .chain(["Value0".to_owned()])
            .enumerate()
            .filter(|(number, _)| *number == 0 || random.one_in(2));
        plan.types.push(Type {
            mentions: members.map(|(_, name)| name).collect(),
            ..Type::new("union", "Any")
        });
        for (name, prefix, count) in [
            ("Query", "q", 1 + random.below(4)),
            ("Mutation", "m", random.times(3, 2)),
            ("Subscription", "s", random.times(8, 2)),
        ] {
            plan.types.push(Type {
                members: fields(prefix, count, random),
                ..Type::new("type", name)
            });
        }
        plan
    }

    pub(super) fn get(&self, name: &str) -> Option<&Type> {
        self.types.iter().find(|ty| ty.name == name)
    }

    pub(super) fn keys_of(&self, name: &str) -> Option<&[&'static str]> {
        self.keys
            .iter()
            .find(|(entity, _)| entity == name)
            .map(|(_, keys)| &keys[..])
    }

    pub(super) fn implementers<'p>(&'p self, interface: &'p str) -> impl Iterator<Item = &'p Type> {
        self.types
            .iter()
            .filter(move |ty| ty.keyword == "type" && ty.mentions.iter().any(|it| it == interface))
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
    let has_arguments = random.one_in(5);
    Member {
        arguments: candidates
            .into_iter()
            .filter(|_| has_arguments && random.one_in(2))
            .collect(),
        ..Member::new(name, &ty)
    }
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
