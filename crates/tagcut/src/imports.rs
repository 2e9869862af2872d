//! `#import` comments, as Lighthouse and graphql-tools write them.

use std::collections::HashSet;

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
    // Only lexing tells a comment from a line of a description, and most files can be spared that.
    if !memchr::memmem::find_iter(text.as_bytes(), KEYWORD).any(|at| ends_with_hash(&text[..at])) {
        return Vec::new();
    }
    let mut imports = Vec::new();
    for token in Lexer::new(text) {
        if token.kind() == TokenKind::Comment
            && let Some(target) = parse(source.slice(token.span()))
        {
            imports.push(Import {
                path: target.path.to_owned(),
                is_certain: target.is_certain,
                location: source.location(token.span()),
            });
        }
    }
    imports
}

fn ends_with_hash(text: &str) -> bool {
    text.trim_end_matches([' ', '\t']).ends_with('#')
}

/// A library reads no files, so all it can do is to see whether some source has each imported
/// file's name.
pub(crate) fn not_among<'a>(sources: impl Iterator<Item = &'a Source> + Clone) -> Vec<Diagnostic> {
    let names: HashSet<_> = sources
        .clone()
        .map(|source| file_name(source.name()))
        .collect();
    let mut missing = Vec::new();
    for import in sources.flat_map(imports) {
        // Globs are not matched, so any source but the importing one may be what a glob means.
        let is_glob = import.path.contains(['*', '?', '[', '{']);
        let is_given = if is_glob {
            names.len() > 1
        } else {
            names.contains(file_name(&import.path))
        };
        if import.is_certain && !is_given {
            let warning = import.is_missing("no source has this name");
            missing.push(warning.with_help("add the file as a source"));
        }
    }
    missing
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// The path in a comment, and whether it is certainly one.
#[derive(Debug, PartialEq)]
struct Target<'a> {
    path: &'a str,
    is_certain: bool,
}

fn parse(comment: &str) -> Option<Target<'_>> {
    let rest = comment
        .trim_start_matches(['#', ' ', '\t'])
        .strip_prefix(KEYWORD)?;
    // The keyword must be a whole word, and not the start of `important`.
    if !rest.starts_with([' ', '\t', '"', '\'', '*', '{']) {
        return None;
    }
    let without_remark = rest.split(" #").next()?.split(" //").next()?;
    let target = without_names(without_remark.trim().trim_end_matches(';').trim_end());
    let (path, is_certain) = match unquoted(target) {
        Some(path) => (path, path.contains(['.', '/'])),
        None => (
            target,
            !target.contains(' ') && looks_like_schema_files(target),
        ),
    };
    (!path.is_empty()).then_some(Target { path, is_certain })
}

fn unquoted(text: &str) -> Option<&str> {
    QUOTES
        .iter()
        .find_map(|&quote| text.strip_prefix(quote)?.strip_suffix(quote))
}

/// Passes over `A, B.c from`, `{ A } from` or `* from`.
fn without_names(text: &str) -> &str {
    for (at, from) in text.match_indices("from") {
        let names = &text[..at];
        let path = &text[at + from.len()..];
        let starts_a_word = names.is_empty() || names.ends_with([' ', '\t', '}', '*']);
        let ends_a_word = path.starts_with([' ', '\t', '"', '\'']);
        if starts_a_word && ends_a_word {
            return if is_name_list(names) {
                path.trim_start()
            } else {
                text
            };
        }
    }
    text
}

fn is_name_list(text: &str) -> bool {
    let mut names = text.trim_matches(['{', '}', ' ', '\t']).split(',');
    names.all(|name| name.trim().chars().all(is_in_a_name))
}

fn is_in_a_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || "_.*@".contains(character)
}

fn looks_like_schema_files(path: &str) -> bool {
    let lowercase = path.to_ascii_lowercase();
    let signs = [".graphql", ".gql", ".{", "/*"];
    let is_relative = path.starts_with("./") || path.starts_with("../");
    is_relative || signs.iter().any(|sign| lowercase.contains(sign))
}

#[cfg(test)]
mod tests {
    use super::{Target, parse};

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
            let expected = Target {
                path,
                is_certain: true,
            };
            assert_eq!(parse(comment), Some(expected), "{comment}");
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
                parse(comment).is_none_or(|target| !target.is_certain),
                "{comment}"
            );
        }
    }
}
