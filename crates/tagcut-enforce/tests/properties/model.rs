//! Random schemas. Whatever is hidden has "hidden" in its name, so a leak is easy to see.

use std::fmt::Write;

pub(crate) struct Random(pub u64);

impl Random {
    /// SplitMix64, so that a seed gives the same choices on every system.
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    pub(crate) fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    pub(crate) fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }
}

pub(crate) fn is_hidden(text: &str) -> bool {
    text.to_lowercase().contains("hidden")
}

pub(crate) const TIERS: [&str; 3] = ["FREE", "PAID", "HIDDEN_TIER"];

const INPUTS: &str = r#"
enum Tier { FREE PAID HIDDEN_TIER @tag(name: "internal") }
input Where {
  text: String
  tiers: [Tier!]
  any: [Where!]
  by: By
  hiddenFlag: Boolean = false @tag(name: "internal")
}
input By @oneOf { id: ID rank: Int hiddenKey: ID @tag(name: "internal") }
"#;
const ARGUMENTS: &str = r#"(where: Where, hiddenLimit: Int = 7 @tag(name: "internal"))"#;

pub(crate) struct Model {
    /// The first is `Query`.
    pub objects: Vec<Object>,
}

pub(crate) struct Object {
    pub name: String,
    pub is_node: bool,
    pub is_found: bool,
    pub fields: Vec<Field>,
}

#[derive(Clone)]
pub(crate) struct Field {
    pub name: String,
    /// Such as `[Node!]`.
    pub ty: String,
    pub has_arguments: bool,
}

impl Field {
    fn plain(name: &str, ty: &str) -> Self {
        Self {
            name: name.to_owned(),
            ty: ty.to_owned(),
            has_arguments: false,
        }
    }

    pub(crate) fn named_type(&self) -> &str {
        self.ty.trim_matches(['[', ']', '!'])
    }
}

impl Model {
    pub(crate) fn new(random: &mut Random) -> Self {
        let names = ["Query", "Post", "Page", "User", "HiddenNote", "HiddenFile"];
        let mut objects = Vec::new();
        for name in names {
            // The interface and the union must each keep a member.
            let is_node = name == "Post" || (name != "Query" && !random.one_in(3));
            let is_found = name == "Page" || (name != "Query" && !random.one_in(3));
            let mut fields = vec![Field::plain("label", "String")];
            if is_node {
                // An object's field may be stricter than its interface's.
                for mut field in node_fields() {
                    field.ty += *random.pick(&["", "", "!"]);
                    fields.push(field);
                }
            }
            for number in 0..3 + random.below(4) {
                fields.push(random_field(random, &format!("Of{name}{number}"), &names));
            }
            objects.push(Object {
                name: name.to_owned(),
                is_node,
                is_found,
                fields,
            });
        }
        Self { objects }
    }

    /// The objects that a value of a type can be. A leaf has none.
    pub(crate) fn possible(&self, ty: &str) -> Vec<&Object> {
        let fits = |object: &&Object| match ty {
            "Node" => object.is_node,
            "Found" => object.is_found,
            _ => object.name == ty,
        };
        self.objects.iter().filter(fits).collect()
    }

    pub(crate) fn fields(&self, ty: &str) -> Vec<Field> {
        match ty {
            "Node" => node_fields(),
            "Found" => Vec::new(),
            _ => self.possible(ty)[0].fields.clone(),
        }
    }

    pub(crate) fn to_sdl(&self) -> String {
        let tag = |name: &str| {
            if is_hidden(name) {
                r#" @tag(name: "internal")"#
            } else {
                ""
            }
        };
        let found: Vec<_> = self.possible("Found").iter().map(|it| &*it.name).collect();
        let mut sdl = format!(
            "{INPUTS}interface Node {{ id: ID next: Node tier: Tier }}\nunion Found = {}\n",
            found.join(" | ")
        );
        for object in &self.objects {
            let implements = if object.is_node {
                " implements Node"
            } else {
                ""
            };
            writeln!(
                sdl,
                "type {}{implements}{} {{",
                object.name,
                tag(&object.name)
            )
            .unwrap();
            for Field {
                name,
                ty,
                has_arguments,
            } in &object.fields
            {
                let arguments = if *has_arguments { ARGUMENTS } else { "" };
                writeln!(sdl, "  {name}{arguments}: {ty}{}", tag(name)).unwrap();
            }
            sdl += "}\n";
        }
        sdl
    }
}

fn node_fields() -> Vec<Field> {
    vec![
        Field::plain("id", "ID"),
        Field::plain("next", "Node"),
        Field::plain("tier", "Tier"),
    ]
}

fn random_field(random: &mut Random, suffix: &str, objects: &[&str]) -> Field {
    let named = if random.one_in(3) {
        *random.pick(objects)
    } else {
        *random.pick(&["String", "Tier", "Node", "Found"])
    };
    let wrapping = *random.pick(&["T", "T", "T", "T!", "[T]", "[T!]", "[T]!", "[[T!]]"]);
    let hides = is_hidden(named) || random.one_in(6);
    Field {
        name: format!("{}{suffix}", if hides { "hidden" } else { "shown" }),
        ty: wrapping.replace('T', named),
        has_arguments: random.one_in(3),
    }
}
