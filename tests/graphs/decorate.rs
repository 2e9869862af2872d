//! The directives and descriptions that composition carries to the supergraph.

use super::model::{Member, Subgraph, Type};
use super::random::Random;

const TAGS: [&str; 3] = [
    "@tag(name: \"public\")",
    "@tag(name: \"internal\")",
    "@tag(name: \"beta\")",
];
const DESCRIPTIONS: [&str; 3] = ["\"One.\" ", "\"Two.\" ", "\"\"\"\n  Two.\n\"\"\" "];
const ACCESS: [(&str, u32); 6] = [
    ("@authenticated", 5),
    ("@requiresScopes(scopes: [[\"read\"]])", 5),
    (
        "@requiresScopes(scopes: [[\"write\", \"read\"], [\"admin\"]])",
        5,
    ),
    ("@requiresScopes(scopes: [[\"admin\"], [\"read\"]])", 5),
    ("@policy(policies: [[\"owner\"]])", 6),
    (
        "@policy(policies: [[\"staff\"], [\"owner\", \"adult\"]])",
        6,
    ),
];

/// For each kind of decoration, one element in how many gets it. Zero for never.
struct Odds {
    tag: usize,
    inaccessible: usize,
    access: usize,
    cost: usize,
    cache: usize,
    prose: usize,
    custom: usize,
}

struct Decorator<'r> {
    random: &'r mut Random,
    odds: Odds,
    minor: Option<u32>,
    has_custom: bool,
}

pub(super) fn decorate(subgraphs: &mut [Subgraph], random: &mut Random) {
    let mut odds =
        |graphs: usize, elements: usize| if random.one_in(graphs) { elements } else { 0 };
    let odds = Odds {
        tag: odds(2, 8),
        inaccessible: odds(4, 25),
        access: odds(3, 10),
        cost: odds(3, 5),
        cache: odds(3, 3),
        prose: odds(2, 5),
        custom: odds(4, 5),
    };
    let (has_executable, is_repeatable) = (random.one_in(6), random.one_in(2));
    let mut decorator = Decorator {
        random,
        odds,
        minor: None,
        has_custom: false,
    };
    for subgraph in subgraphs {
        (decorator.minor, decorator.has_custom) = (
            subgraph.minor,
            decorator.odds.custom > 0 && subgraph.since(1),
        );
        if decorator.has_custom {
            subgraph
                .rest
                .extend(custom_directive(decorator.random, is_repeatable));
        }
        subgraph.rest.extend(
            (has_executable && !decorator.random.one_in(10))
                .then(|| executable_directive(decorator.random)),
        );
        subgraph.rest.extend(
            (subgraph.since(3) && decorator.takes(decorator.odds.tag))
                .then(|| format!("extend schema {}", TAGS[2])),
        );
        subgraph
            .types
            .iter_mut()
            .for_each(|ty| decorator.decorate_type(ty));
    }
}

fn custom_directive(random: &mut Random, is_repeatable: bool) -> Vec<String> {
    let version = if random.slips() {
        "2.0"
    } else {
        random.pick(&["1.0", "1.0", "1.2"])
    };
    let request = if random.one_in(6) {
        ""
    } else {
        " @composeDirective(name: \"@audit\")"
    };
    let repeatable = if is_repeatable { " repeatable" } else { "" };
    vec![
        format!(
            "extend schema @link(url: \"https://example.com/audit/v{version}\", import: [\"@audit\"]){request}"
        ),
        format!(
            "directive @audit(level: Int = 1, note: String){repeatable} on OBJECT | FIELD_DEFINITION"
        ),
    ]
}

fn executable_directive(random: &mut Random) -> String {
    let arguments = random.pick(&[
        "",
        "(size: Int)",
        "(size: Int = 1)",
        "(size: Int, unit: String)",
        "(size: Int!)",
    ]);
    let locations = random.pick(&[
        "FIELD",
        "FIELD | QUERY",
        "QUERY | FIELD | FIELD_DEFINITION",
        "MUTATION",
    ]);
    format!(
        "{}directive @render{arguments}{} on {locations}",
        random.pick(&["", DESCRIPTIONS[0]]),
        random.pick(&["", " repeatable"])
    )
}

impl Decorator<'_> {
    fn takes(&mut self, odds: usize) -> bool {
        odds > 0 && self.random.one_in(odds)
    }

    fn since(&self, minor: u32) -> bool {
        self.minor.is_some_and(|own| own >= minor)
    }

    fn decorate_any(
        &mut self,
        directives: &mut Vec<String>,
        description: &mut &'static str,
        can_be_hidden: bool,
    ) {
        while self.takes(self.odds.tag) {
            directives.push(self.random.pick(&TAGS).to_owned());
        }
        directives.extend(
            (self.since(0) && can_be_hidden && self.takes(self.odds.inaccessible))
                .then(|| "@inaccessible".to_owned()),
        );
        if self.takes(self.odds.prose) {
            *description = self.random.pick(&DESCRIPTIONS);
        }
    }

    fn access(&mut self) -> Option<String> {
        let (directive, since) = self.random.pick(&ACCESS);
        (self.since(since) && self.takes(self.odds.access)).then(|| directive.to_owned())
    }

    fn cost(&mut self) -> Option<String> {
        (self.since(9) && self.takes(self.odds.cost))
            .then(|| format!("@cost(weight: {})", self.random.below(4)))
    }

    fn custom(&mut self) -> Option<String> {
        (self.has_custom && self.takes(self.odds.custom)).then(|| {
            self.random
                .pick(&["@audit", "@audit(level: 2)", "@audit(note: \"a\")"])
                .to_owned()
        })
    }

    fn decorate_type(&mut self, ty: &mut Type) {
        let can_be_hidden = self.random.one_in(4);
        self.decorate_any(&mut ty.directives, &mut ty.description, can_be_hidden);
        let (is_object, is_stand_in) = (ty.keyword == "type", ty.has("@interfaceObject"));
        if matches!(ty.keyword, "type" | "enum" | "scalar") && !is_stand_in {
            ty.directives.extend(
                [
                    self.access(),
                    self.cost(),
                    self.custom().filter(|_| is_object),
                ]
                .into_iter()
                .flatten(),
            );
        }
        if ty.keyword == "scalar" && self.takes(self.odds.prose) {
            ty.directives.push(format!(
                "@specifiedBy(url: \"https://example.com/{}\")",
                self.random.below(2)
            ));
        }
        if is_object
            && ty.directives.iter().any(|it| it == "@key(fields: \"id\")")
            && self.since(12)
            && self.takes(self.odds.cache)
        {
            ty.directives.push(
                self.random
                    .pick(&[
                        "@cacheTag(format: \"entity\")",
                        "@cacheTag(format: \"other\")",
                    ])
                    .to_owned(),
            );
        }
        for member in &mut ty.members {
            if member.has("@external") && !self.random.slips() {
                continue;
            }
            self.decorate_member(member);
            if is_object {
                member.directives.extend(
                    [self.access(), self.cost(), self.custom()]
                        .into_iter()
                        .flatten(),
                );
            }
            if ty.name == "Query" && self.since(12) && self.takes(self.odds.cache) {
                member
                    .directives
                    .push("@cacheTag(format: \"root\")".to_owned());
            }
            if member.ty.starts_with('[') && self.since(9) && self.takes(self.odds.cost) {
                let slicing = if member
                    .arguments
                    .iter()
                    .any(|it| it.name == "first" && it.ty == "Int")
                {
                    ", slicingArguments: [\"first\"]"
                } else {
                    ""
                };
                let demand = self.random.pick(&[
                    "",
                    ", requireOneSlicingArgument: false",
                    ", requireOneSlicingArgument: true",
                ]);
                member.directives.push(format!(
                    "@listSize(assumedSize: {}{slicing}{demand})",
                    self.random.below(3)
                ));
            }
        }
    }

    fn decorate_member(&mut self, member: &mut Member) {
        self.decorate_any(&mut member.directives, &mut member.description, true);
        if !member.ty.ends_with('!') && self.takes(self.odds.prose * 2) {
            member.directives.push(
                self.random
                    .pick(&[
                        "@deprecated",
                        "@deprecated(reason: \"Old.\")",
                        "@deprecated(reason: \"Slow.\")",
                    ])
                    .to_owned(),
            );
        }
        for argument in member
            .arguments
            .iter_mut()
            .filter(|argument| !argument.has("@fromContext"))
        {
            self.decorate_member(argument);
            argument.directives.extend(self.cost());
        }
    }
}
