//! Reads a case: a header of comments, then one file or several.

#[derive(Clone, Default)]
pub(crate) struct Case {
    pub arguments: Vec<String>,
    /// The code of every diagnostic, sorted.
    pub reports: Vec<String>,
    /// The rules that the case comes close to breaking.
    pub satisfies: Vec<String>,
    pub exit: Option<i32>,
    pub has: Vec<String>,
    pub lacks: Vec<String>,
    pub files: Vec<(String, Vec<u8>)>,
}

impl Case {
    /// Takes bytes, since some cases are about encodings.
    pub(crate) fn parse(bytes: &[u8]) -> Self {
        let mut case = Self { arguments: words("check schema.graphql"), ..Self::default() };
        let mut lines = bytes.split_inclusive(|&byte| byte == b'\n').peekable();
        while lines.next_if(|line| case.read_header(String::from_utf8_lossy(line).trim_end())).is_some() {}
        case.reports.sort();

        case.files.push(("schema.graphql".to_owned(), Vec::new()));
        for line in lines {
            match line.strip_prefix(b"# file: ") {
                Some(name) => case.files.push((String::from_utf8_lossy(name).trim().to_owned(), Vec::new())),
                None => case.files.last_mut().unwrap().1.extend(line),
            }
        }
        case
    }

    /// Returns whether the line is part of the header.
    fn read_header(&mut self, line: &str) -> bool {
        match line.strip_prefix("# ").and_then(|rest| rest.split_once(' ')) {
            Some(("tagcut", arguments)) => self.arguments = words(arguments),
            Some(("reports:", codes)) => self.reports.extend(words(codes)),
            Some(("satisfies:", codes)) => self.satisfies.extend(words(codes)),
            Some(("exit:", code)) => self.exit = Some(code.parse().unwrap()),
            Some(("has:", text)) => self.has.push(text.replace("\\n", "\n")),
            Some(("lacks:", list)) => self.lacks.extend(words(list)),
            Some(("why:", _)) => {}
            _ => return false,
        }
        true
    }
}

fn words(text: &str) -> Vec<String> {
    text.split_whitespace().map(str::to_owned).collect()
}
