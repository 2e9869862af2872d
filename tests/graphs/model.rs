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

    pub(super) fn objects(&self) -> impl Iterator<Item = &Type> {
        self.types.iter().filter(|ty| ty.is_object())
    }

    /// The style decides whether directives are imported, renamed or namespaced.
    pub(super) fn print(&self, style: usize) -> String {
        let mut sdl = String::new();
        for line in &self.rest {
            writeln!(sdl, "{line}").unwrap();
        }
        for ty in &self.types {
            ty.print(&mut sdl);
        }
        let defines_query = self.get("Query").is_some_and(|query| !query.is_extension);
        if self.renames_query && defines_query {
            sdl = self.with_query_renamed(&sdl);
        }
        match self.minor {
            Some(minor) => with_link(sdl, minor, style),
            None => sdl,
        }
    }

    fn with_query_renamed(&self, sdl: &str) -> String {
        let mut roots = "query: Root".to_owned();
        for root in ["Mutation", "Subscription"] {
            if self.get(root).is_some() {
                write!(roots, " {}: {root}", root.to_lowercase()).unwrap();
            }
        }
        format!("schema {{ {roots} }}\n{}", sdl.replace("Query", "Root"))
    }
}

/// Links federation, and names each directive that the SDL uses in the given style.
fn with_link(mut sdl: String, minor: u32, style: usize) -> String {
    let mut imports = Vec::new();
    for (name, since) in DIRECTIVES {
        let uses = ['(', ' ', '\n'].map(|next| format!("@{name}{next}"));
        if since > minor || !uses.iter().any(|written| sdl.contains(written)) {
            continue;
        }
        let is_core = matches!(
            name,
            "key" | "requires" | "provides" | "external" | "shareable" | "override"
        );
        let local = match (style, is_core) {
            (1, true) | (2, _) => format!("federation__{name}"),
            (3, true) | (4, _) => {
                imports.push(format!("{{name: \"@{name}\", as: \"@my_{name}\"}}"));
                format!("my_{name}")
            }
            _ => {
                imports.push(format!("\"@{name}\""));
                name.to_owned()
            }
        };
        for written in uses {
            sdl = sdl.replace(&written, &written.replace(name, &local));
        }
    }
    let url = format!("https://specs.apollo.dev/federation/v2.{minor}");
    let imports = imports.join(", ");
    format!("extend schema @link(url: \"{url}\", import: [{imports}])\n{sdl}")
}

impl Type {
    pub(super) fn new(keyword: &'static str, name: &str) -> Self {
        Self {
            keyword,
            name: name.to_owned(),
            ..Self::default()
        }
    }

    /// An interface object is one too.
    pub(super) fn is_object(&self) -> bool {
        self.keyword == "type"
    }

    pub(super) fn is_composite(&self) -> bool {
        matches!(self.keyword, "type" | "interface" | "union")
    }

    pub(super) fn implements(&self, interface: &str) -> bool {
        self.keyword != "union" && self.mentions.iter().any(|own| own == interface)
    }

    pub(super) fn member(&self, name: &str) -> Option<&Member> {
        self.members.iter().find(|member| member.name == name)
    }

    pub(super) fn resolves(&self, field: &str) -> bool {
        self.member(field).is_some_and(Member::is_resolved)
    }

    pub(super) fn member_mut(&mut self, name: &str) -> Option<&mut Member> {
        self.members.iter_mut().find(|member| member.name == name)
    }

    pub(super) fn has(&self, directive: &str) -> bool {
        self.directives.iter().any(|own| own.starts_with(directive))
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
        for directive in &self.directives {
            write!(sdl, " {directive}").unwrap();
        }
        if self.keyword == "union" {
            write!(sdl, " = {}", self.mentions.join(" | ")).unwrap();
        } else if !self.members.is_empty() {
            sdl.push_str(" {\n");
            for member in &self.members {
                writeln!(sdl, "  {}", member.print()).unwrap();
            }
            sdl.push('}');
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
        self.directives.iter().any(|own| own.starts_with(directive))
    }

    pub(super) fn is_resolved(&self) -> bool {
        !self.has("@external")
    }

    /// Whether a field set can select it by its name alone.
    pub(super) fn is_plain_leaf(&self) -> bool {
        matches!(self.named_type(), "ID" | "Int" | "String") && self.arguments.is_empty()
    }

    fn print(&self) -> String {
        let mut text = format!("{}{}", self.description, self.name);
        if !self.arguments.is_empty() {
            let arguments: Vec<_> = self.arguments.iter().map(Self::print).collect();
            write!(text, "({} )", arguments.join(" , ")).unwrap();
        }
        if !self.ty.is_empty() {
            write!(text, ": {}", self.ty).unwrap();
        }
        if !self.default.is_empty() {
            write!(text, " = {}", self.default).unwrap();
        }
        for directive in &self.directives {
            write!(text, " {directive}").unwrap();
        }
        text
    }
}
