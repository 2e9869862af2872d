//! Makes a valid tagged schema and a filter from a list of random choices, which proptest can
//! shrink.

use std::collections::BTreeSet;
use std::fmt;

use proptest::prelude::*;
use tagcut::{Filter, Unreachable};

pub(crate) const OPERATIONS: &str = r#"
"Reads." query Q($a: [Int!] = [1] @d, $b: In) @d {
  x: a(b: {c: [$a, "s"]}) @d(e: 1.5) { ...F ... on T { b } ... @d { c } }
}
fragment F on T @d { a } # A comment.
{ a }
schema @d { query: Q } extend schema { mutation: M } extend directive @d @e
"#;

const DESCRIPTIONS: [&str; 8] = [
    r#""Plain.""#,
    r#""  Indented\n  twice.""#,
    r#""\n\tEdges \"\"\" \\""#,
    r#""Quote\"""#,
    r#""\u0000\r é\u{1F600}""#,
    r#""""#,
    "\"\"\" first\r\n    a\r\n\r\n      b \\\"\"\" \n\"\"\"",
    r#""a\n \n b ""#,
];

#[derive(Clone)]
pub(crate) struct Case {
    pub definitions: Vec<String>,
    pub included: Vec<&'static str>,
    pub excluded: Vec<&'static str>,
    pub unreachable: Unreachable,
    pub include_referenced: bool,
}

impl Case {
    pub(crate) fn filter(&self) -> Filter {
        let filter = Filter::new()
            .include(&self.included)
            .exclude(&self.excluded);
        filter
            .unreachable(self.unreachable)
            .include_referenced(self.include_referenced)
    }

    pub(crate) fn is_strict(&self) -> bool {
        self.unreachable == Unreachable::HideStrictly
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}\n{}", self.filter(), self.definitions.join("\n"))
    }
}

pub(crate) fn case() -> impl Strategy<Value = Case> {
    prop::collection::vec(any::<u8>(), 700).prop_map(|choices| {
        Generator {
            choices: choices.into_iter(),
            names: 0,
        }
        .case()
    })
}

#[derive(Clone)]
struct Field {
    name: String,
    /// Each argument's name and type, and a default that it may have.
    arguments: Vec<(String, String, String)>,
    ty: String,
}

struct Generator {
    choices: std::vec::IntoIter<u8>,
    names: usize,
}

/// How many types there are of each kind.
const EACH: usize = 3;

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        usize::from(self.choices.next().unwrap_or(0)) % bound
    }

    /// False for the smallest choice, so that shrinking removes things.
    fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    fn name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn case(mut self) -> Case {
        let included =
            [vec![], vec![], vec!["public"], vec!["public", "partner"]][self.below(4)].clone();
        let excluded = [vec!["internal"], vec!["internal"], vec![]][self.below(3)].clone();
        let unreachable = [
            Unreachable::Keep,
            Unreachable::Hide,
            Unreachable::HideStrictly,
        ][self.below(3)];
        let include_referenced = self.one_in(3);
        let mut definitions = Vec::new();
        let interfaces = self.interfaces(&mut definitions);
        for name in ["Query", "Mutation", "Object0", "Object1", "Object2"] {
            let implemented = self.choose_interfaces(&interfaces);
            let own = self.some_fields(3);
            definitions.push(self.composite("type", name, &implemented, &interfaces, &own));
            if self.one_in(4) {
                let field = self.field();
                definitions.push(format!(
                    "extend type {name}{} {{ {} }}",
                    self.tags(false),
                    self.print(&field)
                ));
            }
        }
        for number in 0..EACH {
            self.leaves_and_inputs(number, &mut definitions);
        }
        let field = self.field();
        definitions.push(format!(
            "directive @render{} on FIELD",
            self.arguments(&field)
        ));
        Case {
            definitions,
            included,
            excluded,
            unreachable,
            include_referenced,
        }
    }

    /// Returns each interface's own fields, and the interfaces that it implements.
    fn interfaces(&mut self, definitions: &mut Vec<String>) -> Vec<(Vec<Field>, BTreeSet<usize>)> {
        let mut interfaces = Vec::new();
        for number in 0..EACH {
            let implemented = self.choose_interfaces(&interfaces);
            let own = self.some_fields(2);
            definitions.push(self.composite(
                "interface",
                &format!("Face{number}"),
                &implemented,
                &interfaces,
                &own,
            ));
            interfaces.push((own, implemented));
        }
        interfaces
    }

    fn choose_interfaces(
        &mut self,
        interfaces: &[(Vec<Field>, BTreeSet<usize>)],
    ) -> BTreeSet<usize> {
        let chosen = interfaces.iter().enumerate().filter(|_| self.one_in(4));
        chosen
            .flat_map(|(number, (_, inherited))| inherited.iter().copied().chain([number]))
            .collect()
    }

    fn composite(
        &mut self,
        keyword: &str,
        name: &str,
        implemented: &BTreeSet<usize>,
        interfaces: &[(Vec<Field>, BTreeSet<usize>)],
        own: &[Field],
    ) -> String {
        let names: String = implemented
            .iter()
            .map(|number| format!(" & Face{number}"))
            .collect();
        let implements = if names.is_empty() {
            names
        } else {
            format!(" implements{names}")
        };
        let tags = if name == "Query" {
            r#" @tag(name: "public")"#.to_owned()
        } else {
            self.tags(true)
        };
        let fields = implemented
            .iter()
            .flat_map(|&number| &interfaces[number].0)
            .chain(own);
        let fields: Vec<_> = fields.map(|field| self.print(field)).collect();
        format!(
            "{}{keyword} {name}{implements}{tags} {{\n  {}\n}}",
            self.description(),
            fields.join("\n  ")
        )
    }

    fn leaves_and_inputs(&mut self, number: usize, definitions: &mut Vec<String>) {
        let second = if self.one_in(2) {
            format!(" | Object{}", (number + 1) % EACH)
        } else {
            String::new()
        };
        definitions.push(format!(
            "union Union{number}{} = Object{number}{second}",
            self.tags(true)
        ));
        definitions.push(format!(
            "{}scalar Scalar{number}{}",
            self.description(),
            self.tags(true)
        ));
        let deprecated = if self.one_in(4) {
            format!(" @deprecated(reason: {})", DESCRIPTIONS[self.below(8)])
        } else {
            String::new()
        };
        let (tags, first, second) = (self.tags(true), self.tags(true), self.tags(true));
        definitions.push(format!(
            "enum Enum{number}{tags} {{ A{number}{first} B{number}{second}{deprecated} }}"
        ));

        // Only `leaf` is ever required, so that `{leaf: 1}` fits every input type.
        let is_one_of = self.one_in(3);
        let bang = if !is_one_of && self.one_in(3) {
            "!"
        } else {
            ""
        };
        let mut fields = vec![format!("leaf{number}: Int{bang}{}", self.tags(true))];
        for _ in 0..self.below(3) {
            let (ty, default) = self.input_type();
            let has_default = !is_one_of && !ty.contains("Input") && self.one_in(2);
            let default = if has_default {
                format!(" = {default}")
            } else {
                String::new()
            };
            fields.push(format!(
                "{}: {}{default}{}",
                self.name("member"),
                ty.trim_end_matches('!'),
                self.tags(true)
            ));
        }
        let one_of = if is_one_of { " @oneOf" } else { "" };
        definitions.push(format!(
            "input Input{number}{one_of}{} {{ {} }}",
            self.tags(true),
            fields.join(" ")
        ));
    }

    /// From one field up to `most`.
    fn some_fields(&mut self, most: usize) -> Vec<Field> {
        let mut fields = Vec::new();
        for _ in 0..=self.below(most) {
            fields.push(self.field());
        }
        fields
    }

    fn field(&mut self) -> Field {
        let mut arguments = Vec::new();
        for _ in 0..self.below(4).saturating_sub(1) {
            let name = self.name("argument");
            let (ty, default) = self.input_type();
            arguments.push((name, ty, default));
        }
        let kind = [
            "Int", "Int", "Object", "Object", "Face", "Union", "Enum", "Scalar",
        ][self.below(8)];
        let named = if kind == "Int" {
            kind.to_owned()
        } else {
            format!("{kind}{}", self.below(EACH))
        };
        Field {
            name: self.name("field"),
            arguments,
            ty: self.wrapped(&named),
        }
    }

    /// A type, and a value of it.
    fn input_type(&mut self) -> (String, String) {
        let number = self.below(EACH);
        let (named, value) = match self.below(5) {
            0 => ("String".to_owned(), DESCRIPTIONS[self.below(8)].to_owned()),
            1 => (format!("Enum{number}"), format!("B{number}")),
            2 => (format!("Scalar{number}"), "{any: [1.5, true]}".to_owned()),
            _ => (format!("Input{number}"), format!("{{leaf{number}: 1}}")),
        };
        (self.wrapped(&named), value)
    }

    fn wrapped(&mut self, named: &str) -> String {
        ["#", "#", "#", "#!", "[#]", "[#!]!"][self.below(6)].replace('#', named)
    }

    /// Tags and defaults are chosen anew for each type that has the field.
    fn print(&mut self, field: &Field) -> String {
        format!(
            "{}{}{}: {}{}",
            self.description(),
            field.name,
            self.arguments(field),
            field.ty,
            self.tags(true)
        )
    }

    fn arguments(&mut self, field: &Field) -> String {
        let printed = field.arguments.iter().map(|(name, ty, value)| {
            let default = if self.one_in(2) {
                format!(" = {value}")
            } else {
                String::new()
            };
            format!(
                "{}{name}: {ty}{default}{}",
                self.description(),
                self.tags(true)
            )
        });
        let printed: Vec<_> = printed.collect();
        if printed.is_empty() {
            String::new()
        } else {
            format!("({})", printed.join(", "))
        }
    }

    fn description(&mut self) -> String {
        let choice = self.below(48);
        choice
            .checked_sub(40)
            .map(|index| format!("{} ", DESCRIPTIONS[index]))
            .unwrap_or_default()
    }

    fn tags(&mut self, may_be_inaccessible: bool) -> String {
        let tags: &[_] = match self.below(40) {
            0..=15 => &[],
            16..=32 => &["public"],
            33..=35 => &["partner"],
            36 | 37 => &["internal"],
            38 => &["public", "internal"],
            _ => {
                return if may_be_inaccessible {
                    " @inaccessible"
                } else {
                    ""
                }
                .to_owned();
            }
        };
        tags.iter()
            .map(|tag| format!(" @tag(name: \"{tag}\")"))
            .collect()
    }
}
