//! Reads a case: a header of comments, then one file or several.

use std::fmt::Write;

#[derive(Clone, Default)]
pub(crate) struct Case {
    pub arguments: Vec<String>,
    /// The code of every diagnostic, sorted.
    pub reports: Vec<String>,
    pub fixes: Vec<Fix>,
    pub exit: Option<i32>,
    pub has: Vec<String>,
    pub lacks: Vec<String>,
    pub files: Vec<File>,
    pub subgraphs: Vec<Subgraph>,
}

/// An edit that makes the case pass without a diagnostic.
#[derive(Clone)]
pub(crate) struct Fix {
    /// Text that the case has once.
    pub old: String,
    pub new: String,
}

#[derive(Clone, PartialEq)]
pub(crate) struct File {
    pub name: String,
    pub bytes: Vec<u8>,
}

#[derive(Clone)]
pub(crate) struct Subgraph {
    pub name: String,
    /// The version of federation that it links.
    version: Option<String>,
}

const FEDERATION: &str = "@authenticated @cacheTag @composeDirective @context @cost @extends \
    @external @fromContext @inaccessible @interfaceObject @key @listSize @override @policy \
    @provides @requires @requiresScopes @shareable @tag";

impl Case {
    /// Takes bytes, since some cases are about encodings.
    pub(crate) fn parse(bytes: &[u8]) -> Self {
        let mut case = Self::default();
        let mut lines = bytes.split_inclusive(|&byte| byte == b'\n').peekable();
        while let Some(line) = lines.peek()
            && case.read_header(String::from_utf8_lossy(line).trim_end())
        {
            lines.next();
        }
        case.reports.sort();

        case.start_file("schema.graphql".to_owned());
        for line in lines {
            case.read_body(line);
        }
        if case.arguments.is_empty() {
            case.arguments = words(if case.subgraphs.is_empty() {
                "check schema.graphql"
            } else {
                "compose"
            });
        }
        case.complete_subgraphs();
        case
    }

    /// Returns whether the line is part of the header.
    fn read_header(&mut self, line: &str) -> bool {
        match line
            .strip_prefix("# ")
            .and_then(|rest| rest.split_once(' '))
        {
            Some(("tagcut", arguments)) => self.arguments = words(arguments),
            Some(("reports:", codes)) => self.reports.extend(words(codes)),
            Some(("fix:", edit)) => {
                let (old, new) = edit.split_once(" =>").expect("a fix is `OLD => NEW`");
                self.fixes.push(Fix {
                    old: unescaped(old),
                    new: unescaped(new.trim_start()),
                });
            }
            Some(("exit:", code)) => self.exit = Some(code.parse().unwrap()),
            Some(("has:", text)) => self.has.push(unescaped(text)),
            Some(("lacks:", list)) => self.lacks.extend(words(list)),
            Some(("why:", _)) => {}
            _ => return false,
        }
        true
    }

    fn read_body(&mut self, line: &[u8]) {
        let text = String::from_utf8_lossy(line);
        if let Some(name) = text.strip_prefix("# file: ") {
            self.start_file(name.trim().to_owned());
        } else if let Some(subgraph) = text.strip_prefix("# subgraph: ") {
            let mut words = words(subgraph).into_iter();
            let name = words.next().expect("a subgraph has a name");
            let version = words.next();
            self.start_file(format!("{name}.graphql"));
            self.subgraphs.push(Subgraph { name, version });
        } else {
            self.files.last_mut().unwrap().bytes.extend(line);
        }
    }

    fn start_file(&mut self, name: String) {
        let bytes = Vec::new();
        self.files.push(File { name, bytes });
    }

    /// Gives each subgraph its link, and lists them all in a `supergraph.yaml`.
    fn complete_subgraphs(&mut self) {
        if self.subgraphs.is_empty() {
            return;
        }
        let mut yaml = "subgraphs:\n".to_owned();
        for Subgraph { name, version } in &self.subgraphs {
            let path = format!("{name}.graphql");
            let entry = format!("routing_url: \"http://{name}\", schema: {{ file: {path} }}");
            writeln!(yaml, "  {name}: {{ {entry} }}").unwrap();
            if let Some(version) = version {
                let file = self.files.iter_mut().find(|file| file.name == path);
                let sdl = &mut file.unwrap().bytes;
                let link = link(version, &String::from_utf8_lossy(sdl));
                sdl.splice(0..0, link.into_bytes());
            }
        }
        self.files.push(File {
            name: "supergraph.yaml".to_owned(),
            bytes: yaml.into_bytes(),
        });
    }

    /// Takes a flag and its value out of the command, and returns whether it was there.
    pub(crate) fn remove_option(&mut self, flag: &str) -> bool {
        let Some(position) = self.arguments.iter().position(|argument| argument == flag) else {
            return false;
        };
        self.arguments.drain(position..position + 2);
        true
    }

    /// The case with one of its fixes made, in its command or in a file.
    pub(crate) fn fixed(bytes: &[u8], Fix { old, new }: &Fix) -> Result<Self, String> {
        let text = String::from_utf8_lossy(bytes);
        let rest: String = text
            .split_inclusive('\n')
            .filter(|line| !is_expectation(line))
            .collect();
        match rest.matches(old).count() {
            1 => Ok(Self::parse(rest.replace(old, new).as_bytes())),
            count => Err(format!("the case has `{old}` {count} times")),
        }
    }
}

fn is_expectation(line: &str) -> bool {
    let openings = ["# fix:", "# reports:", "# has:", "# lacks:", "# why:"];
    openings.iter().any(|opening| line.starts_with(opening))
}

/// It imports the directives that the SDL uses.
fn link(version: &str, sdl: &str) -> String {
    let used: Vec<_> = sdl
        .split(|character: char| !character.is_alphanumeric() && character != '@')
        .collect();
    let imports: Vec<_> = FEDERATION
        .split(' ')
        .filter(|name| used.contains(name))
        .collect();
    format!(
        "extend schema @link(url: \"https://specs.apollo.dev/federation/v{version}\", \
         import: {imports:?})\n"
    )
}

fn words(text: &str) -> Vec<String> {
    text.split_whitespace().map(str::to_owned).collect()
}

fn unescaped(text: &str) -> String {
    text.replace("\\n", "\n")
}
