//! Reads a case: a header of comments, then one file or several.

use std::fmt::Write;

#[derive(Clone, Default)]
pub(crate) struct Case {
    pub arguments: Vec<String>,
    /// The code of every diagnostic, sorted.
    pub reports: Vec<String>,
    /// Edits that each make the case pass without a diagnostic: text that it has once, and its replacement.
    pub fixes: Vec<(String, String)>,
    pub exit: Option<i32>,
    pub has: Vec<String>,
    pub lacks: Vec<String>,
    pub files: Vec<(String, Vec<u8>)>,
    /// Each subgraph's name, and the version of federation that it links.
    pub subgraphs: Vec<(String, Option<String>)>,
}

const FEDERATION: &str = "@authenticated @cacheTag @composeDirective @context @cost @extends @external @fromContext \
    @inaccessible @interfaceObject @key @listSize @override @policy @provides @requires @requiresScopes @shareable @tag";

impl Case {
    /// Takes bytes, since some cases are about encodings.
    pub(crate) fn parse(bytes: &[u8]) -> Self {
        let mut case = Self::default();
        let mut lines = bytes.split_inclusive(|&byte| byte == b'\n').peekable();
        while lines
            .next_if(|line| case.read_header(String::from_utf8_lossy(line).trim_end()))
            .is_some()
        {}
        case.reports.sort();

        case.files.push(("schema.graphql".to_owned(), Vec::new()));
        lines.for_each(|line| case.read_body(line));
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
        let unescaped = |text: &str| text.replace("\\n", "\n");
        match line
            .strip_prefix("# ")
            .and_then(|rest| rest.split_once(' '))
        {
            Some(("tagcut", arguments)) => self.arguments = words(arguments),
            Some(("reports:", codes)) => self.reports.extend(words(codes)),
            Some(("fix:", edit)) => {
                let (old, new) = edit.split_once(" =>").expect("a fix is `OLD => NEW`");
                self.fixes
                    .push((unescaped(old), unescaped(new.trim_start())));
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
        let after = |prefix: &[u8]| {
            Some(
                String::from_utf8_lossy(line.strip_prefix(prefix)?)
                    .trim()
                    .to_owned(),
            )
        };
        if let Some(name) = after(b"# file: ") {
            self.files.push((name, Vec::new()));
        } else if let Some(subgraph) = after(b"# subgraph: ") {
            let mut words = words(&subgraph).into_iter();
            let name = words.next().expect("a subgraph has a name");
            self.files.push((format!("{name}.graphql"), Vec::new()));
            self.subgraphs.push((name, words.next()));
        } else {
            self.files.last_mut().unwrap().1.extend(line);
        }
    }

    /// Gives each subgraph its link, and lists them all in a `supergraph.yaml`.
    fn complete_subgraphs(&mut self) {
        let mut yaml = "subgraphs:\n".to_owned();
        for (name, version) in &self.subgraphs {
            writeln!(
                yaml,
                "  {name}: {{ routing_url: \"http://{name}\", schema: {{ file: {name}.graphql }} }}"
            )
            .unwrap();
            let (_, sdl) = self
                .files
                .iter_mut()
                .find(|(file, _)| *file == format!("{name}.graphql"))
                .unwrap();
            if let Some(version) = version {
                sdl.splice(
                    0..0,
                    link(version, &String::from_utf8_lossy(sdl)).into_bytes(),
                );
            }
        }
        self.files.extend(
            (!self.subgraphs.is_empty()).then(|| ("supergraph.yaml".to_owned(), yaml.into_bytes())),
        );
    }

    /// The case with one of its fixes made, in its command or in a file.
    pub(crate) fn fixed(bytes: &[u8], (old, new): &(String, String)) -> Result<Self, String> {
        let text = String::from_utf8_lossy(bytes);
        let is_expectation = |line: &&str| {
            ["fix", "reports", "has", "lacks", "why"]
                .iter()
                .any(|it| line.starts_with(&format!("# {it}:")))
        };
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

/// It imports the directives that the SDL uses.
fn link(version: &str, sdl: &str) -> String {
    let used: Vec<_> = sdl
        .split(|it: char| !it.is_alphanumeric() && it != '@')
        .collect();
    let imports: Vec<_> = FEDERATION
        .split(' ')
        .filter(|name| used.contains(name))
        .collect();
    format!(
        "extend schema @link(url: \"https://specs.apollo.dev/federation/v{version}\", import: {imports:?})\n"
    )
}

fn words(text: &str) -> Vec<String> {
    text.split_whitespace().map(str::to_owned).collect()
}
