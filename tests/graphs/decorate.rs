//! The directives and descriptions that composition carries to the supergraph.

use super::model::{Member, Subgraph, Type};
use super::random::Random;

const TAGS: [&str; 3] = [
    "@tag(name: \"public\")",
    "@tag(name: \"internal\")",
    "@tag(name: \"beta\")",
];
const DESCRIPTIONS: [&str; 3] = ["\"One.\" ", "\"Two.\" ", "\"\"\"\n  Two.\n\"\"\" "];
/// Each with the minor version that brought it.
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

impl Odds {
    fn draw(random: &mut Random) -> Self {
        Self {
            tag: odds_or_never(random, 2, 8),
            inaccessible: odds_or_never(random, 4, 25),
            access: odds_or_never(random, 3, 10),
            cost: odds_or_never(random, 3, 5),
            cache: odds_or_never(random, 3, 3),
            prose: odds_or_never(random, 2, 5),
            custom: odds_or_never(random, 4, 5),
        }
    }
}

/// One graph in `graphs` gives a decoration to one element in `elements`.
fn odds_or_never(random: &mut Random, graphs: usize, elements: usize) -> usize {
    if random.one_in(graphs) { elements } else { 0 }
}

struct Decorator<'r> {
    random: &'r mut Random,
    odds: Odds,
    minor: Option<u32>,
    has_custom: bool,
}

pub(super) fn decorate(subgraphs: &mut [Subgraph], random: &mut Random) {
    let odds = Odds::draw(random);
    let has_executable = random.one_in(6);
    let is_repeatable = random.one_in(2);
    let mut decorator = Decorator {
        random,
        odds,
        minor: None,
        has_custom: false,
    };
    for subgraph in subgraphs {
        decorator.minor = subgraph.minor;
        decorator.has_custom = decorator.odds.custom > 0 && subgraph.since(1);
        if decorator.has_custom {
            subgraph
                .rest
                .extend(custom_directive(decorator.random, is_repeatable));
        }
        if has_executable && !decorator.random.one_in(10) {
            subgraph.rest.push(executable_directive(decorator.random));
        }
        if subgraph.since(3) && decorator.takes(decorator.odds.tag) {
            subgraph.rest.push(format!("extend schema {}", TAGS[2]));
        }
        for ty in &mut subgraph.types {
            decorator.decorate_type(ty);
        }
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
            "extend schema @link(url: \"https://example.com/audit/v{version}\", \
             import: [\"@audit\"]){request}"
        ),
        format!(
            "directive @audit(level: Int = 1, note: String){repeatable} \
             on OBJECT | FIELD_DEFINITION"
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

    fn pick(&mut self, directives: &[&str]) -> String {
        self.random.pick(directives).to_owned()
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
            directives.push(self.pick(&TAGS));
        }
        if self.since(0) && can_be_hidden && self.takes(self.odds.inaccessible) {
            directives.push("@inaccessible".to_owned());
        }
        if self.takes(self.odds.prose) {
            *description = self.random.pick(&DESCRIPTIONS);
        }
    }

    fn access(&mut self) -> Option<String> {
        let (directive, since) = self.random.pick(&ACCESS);
        if !self.since(since) || !self.takes(self.odds.access) {
            return None;
        }
        Some(directive.to_owned())
    }

    fn cost(&mut self) -> Option<String> {
        if !self.since(9) || !self.takes(self.odds.cost) {
            return None;
        }
        Some(format!("@cost(weight: {})", self.random.below(4)))
    }

    fn custom(&mut self) -> Option<String> {
        if !self.has_custom || !self.takes(self.odds.custom) {
            return None;
        }
        Some(self.pick(&["@audit", "@audit(level: 2)", "@audit(note: \"a\")"]))
    }

    fn list_size(&mut self, field: &Member) -> Option<String> {
        if !field.ty.starts_with('[') || !self.since(9) || !self.takes(self.odds.cost) {
            return None;
        }
        let mut arguments = field.arguments.iter();
        let is_sliced = arguments.any(|argument| argument.name == "first" && argument.ty == "Int");
        let slicing = if is_sliced {
            ", slicingArguments: [\"first\"]"
        } else {
            ""
        };
        let demand = self.random.pick(&[
            "",
            ", requireOneSlicingArgument: false",
            ", requireOneSlicingArgument: true",
        ]);
        let size = self.random.below(3);
        Some(format!("@listSize(assumedSize: {size}{slicing}{demand})"))
    }

    fn decorate_type(&mut self, ty: &mut Type) {
        let can_be_hidden = self.random.one_in(4);
        self.decorate_any(&mut ty.directives, &mut ty.description, can_be_hidden);
        let is_object = ty.is_object();
        if matches!(ty.keyword, "type" | "enum" | "scalar") && !ty.has("@interfaceObject") {
            ty.directives.extend(self.access());
            ty.directives.extend(self.cost());
            let custom = self.custom();
            if is_object {
                ty.directives.extend(custom);
            }
        }
        if ty.keyword == "scalar" && self.takes(self.odds.prose) {
            let url = format!("https://example.com/{}", self.random.below(2));
            ty.directives.push(format!("@specifiedBy(url: \"{url}\")"));
        }
        let is_entity = is_object && ty.has("@key(fields: \"id\")");
        if is_entity && self.since(12) && self.takes(self.odds.cache) {
            let format = self.random.pick(&["entity", "other"]);
            ty.directives
                .push(format!("@cacheTag(format: \"{format}\")"));
        }
        for member in &mut ty.members {
            // Most of these directives are a mistake on an external field.
            if member.has("@external") && !self.random.slips() {
                continue;
            }
            self.decorate_member(member);
            if is_object {
                member.directives.extend(self.access());
                member.directives.extend(self.cost());
                member.directives.extend(self.custom());
            }
            if ty.name == "Query" && self.since(12) && self.takes(self.odds.cache) {
                let directive = "@cacheTag(format: \"root\")";
                member.directives.push(directive.to_owned());
            }
            member.directives.extend(self.list_size(member));
        }
    }

    fn decorate_member(&mut self, member: &mut Member) {
        self.decorate_any(&mut member.directives, &mut member.description, true);
        // A required input cannot be deprecated.
        if !member.ty.ends_with('!') && self.takes(self.odds.prose * 2) {
            member.directives.push(self.pick(&[
                "@deprecated",
                "@deprecated(reason: \"Old.\")",
                "@deprecated(reason: \"Slow.\")",
            ]));
        }
        for argument in &mut member.arguments {
            if !argument.has("@fromContext") {
                self.decorate_member(argument);
                argument.directives.extend(self.cost());
            }
        }
    }
}
