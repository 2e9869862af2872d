//! A subgraph as the generator holds it, and its SDL.

use std::fmt::Write;

/// Federation's directives, each with the minor version that brought it.
const DIRECTIVES: [(&str, u32); 19] = [
    ("key", 0),
    ("requires", 0),
    ("provides", 0),
    ("external", 0),
    ("extends", 0),
    ("shareable", 0),
    ("override", 0),
    ("tag", 0),
    ("inaccessible", 0),
    ("composeDirective", 1),
    ("interfaceObject", 3),
    ("authenticated", 5),
    ("requiresScopes", 5),
    ("policy", 6),
    ("context", 8),
    ("fromContext", 8),
    ("cost", 9),
    ("listSize", 9),
    ("cacheTag", 12),
];

#[derive(Clone, Default)]
pub(super) struct Subgraph {
    pub name: String,
    /// `None` for Federation 1.
    pub minor: Option<u32>,
    pub types: Vec<Type>,
    /// Directive definitions and `extend schema`.
    pub rest: Vec<String>,
    /// The interfaces that it has as interface objects.
    pub stand_ins: Vec<&'static str>,
    pub renames_query: bool,
}

#[derive(Clone, Default)]
pub(super) struct Type {
    pub keyword: &'static str,
    pub name: String,
    pub is_extension: bool,
    pub description: &'static str,
    /// Interfaces, or the members of a union.
    pub mentions: Vec<String>,
    pub directives: Vec<String>,
    pub members: Vec<Member>,
}

#[derive(Clone, Default)]
pub(super) struct Member {
    pub name: String,
    pub description: &'static str,
    pub arguments: Vec<Member>,
    /// Empty for an enum value.
    pub ty: String,
    pub default: &'static str,
    pub directives: Vec<String>,
}

impl Subgraph {
    pub(super) fn since(&self, minor: u32) -> bool {
        self.minor.is_some_and(|own| own >= minor)
    }

    pub(super) fn get(&self, name: &str) -> Option<&Type> {
        self.types.iter().find(|ty| ty.name == name)
    }

    pub(super) fn get_mut(&mut self, name: &str) -> Option<&mut Type> {
        self.types.iter_mut().find(|ty| ty.name == name)
    }

    /// The style decides whether directives are imported, renamed or namespaced.
    pub(super) fn print(&self, style: usize) -> String {
        let mut sdl: String = self.rest.iter().map(|line| format!("{line}\n")).collect();
        self.types.iter().for_each(|ty| ty.print(&mut sdl));
        if self.renames_query && self.get("Query").is_some_and(|query| !query.is_extension) {
            let others = ["Mutation", "Subscription"]
                .into_iter()
                .filter(|root| self.get(root).is_some());
            let others: String = others
                .map(|root| format!(" {}: {root}", root.to_lowercase()))
                .collect();
            sdl = format!(
                "schema {{ query: Root{others} }}\n{}",
                sdl.replace("Query", "Root")
            );
        }
        let Some(minor) = self.minor else { return sdl };
        let mut imports = Vec::new();
        for (name, _) in DIRECTIVES.into_iter().filter(|&(_, since)| since <= minor) {
            let is_kept = !matches!(
                name,
                "key" | "requires" | "provides" | "external" | "shareable" | "override"
            );
            let uses = [
                format!("@{name}("),
                format!("@{name} "),
                format!("@{name}\n"),
            ];
            let local = match (style, is_kept) {
                _ if !uses.iter().any(|it| sdl.contains(it)) => continue,
                (1, false) | (2, _) => format!("federation__{name}"),
                (3, false) | (4, _) => format!("my_{name}"),
                _ => name.to_owned(),
            };
            uses.iter()
                .for_each(|it| sdl = sdl.replace(it, &it.replace(name, &local)));
            match local.as_str() {
                same if same == name => imports.push(format!("\"@{name}\"")),
                renamed if renamed.starts_with("my_") => {
                    imports.push(format!("{{name: \"@{name}\", as: \"@{renamed}\"}}"))
                }
                _ => {}
            }
        }
        format!(
            "extend schema @link(url: \"https://specs.apollo.dev/federation/v2.{minor}\", import: [{}])\n{sdl}",
            imports.join(", ")
        )
    }
}

impl Type {
    pub(super) fn new(keyword: &'static str, name: &str) -> Self {
        Self {
            keyword,
            name: name.to_owned(),
            ..Self::default()
        }
    }

    pub(super) fn member(&self, name: &str) -> Option<&Member> {
        self.members.iter().find(|member| member.name == name)
    }

    pub(super) fn member_mut(&mut self, name: &str) -> Option<&mut Member> {
        self.members.iter_mut().find(|member| member.name == name)
    }

    pub(super) fn has(&self, directive: &str) -> bool {
        self.directives.iter().any(|it| it.starts_with(directive))
    }

    fn print(&self, sdl: &mut String) {
        let opening = if self.is_extension {
            "extend "
        } else {
            self.description
        };
        write!(sdl, "{opening}{} {}", self.keyword, self.name).unwrap();
        if self.keyword != "union" && !self.mentions.is_empty() {
            write!(sdl, " implements {}", self.mentions.join(" & ")).unwrap();
        }
        self.directives
            .iter()
            .for_each(|directive| write!(sdl, " {directive}").unwrap());
        if self.keyword == "union" {
            write!(sdl, " = {}", self.mentions.join(" | ")).unwrap();
        } else if !self.members.is_empty() {
            write!(
                sdl,
                " {{\n{}}}",
                self.members
                    .iter()
                    .map(|member| format!("  {}\n", member.print()))
                    .collect::<String>()
            )
            .unwrap();
        }
        sdl.push('\n');
    }
}

impl Member {
    pub(super) fn new(name: &str, ty: &str) -> Self {
        Self {
            name: name.to_owned(),
            ty: ty.to_owned(),
            ..Self::default()
        }
    }

    pub(super) fn named_type(&self) -> &str {
        self.ty.trim_matches(['[', ']', '!'])
    }

    pub(super) fn has(&self, directive: &str) -> bool {
        self.directives.iter().any(|it| it.starts_with(directive))
    }

    fn print(&self) -> String {
        let arguments: Vec<_> = self
            .arguments
            .iter()
            .map(|argument| argument.print() + " ")
            .collect();
        let parts = [
            format!("{}{}", self.description, self.name),
            if arguments.is_empty() {
                String::new()
            } else {
                format!("({})", arguments.join(", "))
            },
            if self.ty.is_empty() {
                String::new()
            } else {
                format!(": {}", self.ty)
            },
            if self.default.is_empty() {
                String::new()
            } else {
                format!(" = {}", self.default)
            },
        ];
        self.directives
            .iter()
            .fold(parts.concat(), |text, directive| {
                format!("{text} {directive}")
            })
    }
}
