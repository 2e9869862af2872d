//! `#import` comments, as Lighthouse and graphql-tools write them.

use tagcut_diagnostics::{Diagnostic, Location, Source};
use tagcut_lexer::{Lexer, TokenKind};

use crate::codes;

const KEYWORD: &str = "import";
const QUOTES: [char; 2] = ['"', '\''];

/// A comment that names another file of the schema.
#[derive(Debug)]
pub struct Import {
    /// A path or glob, relative to the file that has the comment.
    pub path: String,
    /// If not, the comment may be prose, and is an import only if there is such a file.
    pub is_certain: bool,
    location: Location,
}

impl Import {
    /// The warning for an import whose file does not exist.
    pub fn finds_nothing(&self) -> Diagnostic {
        self.is_missing("there is no such file")
            .with_help("correct the path, which is relative to this file, or remove the line")
    }

    fn is_missing(&self, label: &str) -> Diagnostic {
        let message = format!(
            "`{}` is imported but not read, so its tags are not seen",
            self.path
        );
        Diagnostic::new(&codes::MISSING_IMPORT, message).at(self.location.clone(), label)
    }
}

/// The imports of a source, in order.
pub fn imports(source: &Source) -> Vec<Import> {
    let text = source.text();
    let follows_hash = |at: usize| text[..at].trim_end_matches([' ', '\t']).ends_with('#');
    // Only lexing tells a comment from a line of a description, and most files can be spared that.
    if !memchr::memmem::find_iter(text.as_bytes(), KEYWORD).any(follows_hash) {
        return Vec::new();
    }
    let comments = Lexer::new(text).filter(|token| token.kind() == TokenKind::Comment);
    let read = |comment: tagcut_lexer::Token| {
        let (path, is_certain) = parse(source.slice(comment.span()))?;
        Some(Import {
            path: path.to_owned(),
            is_certain,
            location: source.location(comment.span()),
        })
    };
    comments.filter_map(read).collect()
}

/// A library reads no files, so all it can do is to see whether some source has each imported file's name.
pub(crate) fn not_among<'a>(sources: impl Iterator<Item = &'a Source> + Clone) -> Vec<Diagnostic> {
    let file_name = |path: &str| path.rsplit(['/', '\\']).next().unwrap_or(path).to_owned();
    let names: std::collections::HashSet<_> = sources
        .clone()
        .map(|source| file_name(source.name()))
        .collect();
    let is_given = |import: &Import| {
        let is_glob = import.path.contains(['*', '?', '[', '{']);
        if is_glob {
            names.len() > 1
        } else {
            names.contains(&file_name(&import.path))
        }
    };
    let missing = sources
        .flat_map(imports)
        .filter(|import| import.is_certain && !is_given(import));
    missing
        .map(|import| {
            import
                .is_missing("no source has this name")
                .with_help("add the file as a source")
        })
        .collect()
}

/// The path in a comment, and whether it is certainly one.
fn parse(comment: &str) -> Option<(&str, bool)> {
    let rest = comment
        .trim_start_matches(['#', ' ', '\t'])
        .strip_prefix(KEYWORD)?;
    if !rest.starts_with([' ', '\t', '"', '\'', '*', '{']) {
        return None;
    }
    let without_remark = rest.split(" #").next()?.split(" //").next()?;
    let target = without_names(without_remark.trim().trim_end_matches(';').trim_end());
    let unquoted = QUOTES
        .iter()
        .find_map(|&quote| target.strip_prefix(quote)?.strip_suffix(quote));
    let (path, is_certain) = match unquoted {
        Some(path) => (path, path.contains(['.', '/'])),
        None => (
            target,
            !target.contains(' ') && looks_like_schema_files(target),
        ),
    };
    (!path.is_empty()).then_some((path, is_certain))
}

/// Passes over `A, B.c from`, `{ A } from` or `* from`.
fn without_names(text: &str) -> &str {
    let is_name_list = |names: &str| {
        let mut names = names.trim_matches(['{', '}', ' ', '\t']).split(',');
        names.all(|name| {
            name.trim()
                .chars()
                .all(|it| it.is_ascii_alphanumeric() || "_.*@".contains(it))
        })
    };
    let stands_alone = |before: &str, after: &str| {
        (before.is_empty() || before.ends_with([' ', '\t', '}', '*']))
            && after.starts_with([' ', '\t', '"', '\''])
    };
    let mut splits = text
        .match_indices("from")
        .map(|(at, from)| (&text[..at], &text[at + from.len()..]));
    let split = splits.find(|&(before, after)| stands_alone(before, after));
    split
        .filter(|&(names, _)| is_name_list(names))
        .map_or(text, |(_, path)| path.trim_start())
}

fn looks_like_schema_files(path: &str) -> bool {
    let lowercase = path.to_ascii_lowercase();
    [".graphql", ".gql", ".{", "/*"]
        .iter()
        .any(|sign| lowercase.contains(sign))
        || path.starts_with("./")
        || path.starts_with("../")
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn every_tool_has_its_own_form() {
        for (comment, path) in [
            ("#import user.graphql", "user.graphql"),
            ("#import posts/*.graphql", "posts/*.graphql"),
            ("#import \"./a b.graphql\"", "./a b.graphql"),
            ("#import'a.gql';", "a.gql"),
            ("# import * from \"a.graphql\" # all of it", "a.graphql"),
            ("# import Query.*, User from 'from.graphql'", "from.graphql"),
            ("# import { A, B } from ./a.graphql", "./a.graphql"),
            ("#import from 'a.graphql'", "a.graphql"),
        ] {
            assert_eq!(parse(comment), Some((path, true)), "{comment}");
        }
    }

    #[test]
    fn prose_is_never_certain() {
        for comment in [
            "# important: a.graphql",
            "# import",
            "# import the rest later",
            "# import users from \"CRM\"",
            "# import these into schema.graphql",
            "# import all users from legacy.graphql",
            "# import and/or export",
        ] {
            assert!(
                parse(comment).is_none_or(|(_, is_certain)| !is_certain),
                "{comment}"
            );
        }
    }
}
