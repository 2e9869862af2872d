//! A schema coordinate in which `*` stands for any run of name characters, and `{a,b}` for alternatives.

use std::fmt;

use tagcut_diagnostics::Diagnostic;

use super::braces::{Expansion, expand};
use crate::codes;

/// A pattern that is well formed.
#[derive(Clone, Debug)]
pub struct Pattern {
    text: String,
    pub(super) readings: Vec<Reading>,
}

/// A pattern without braces.
#[derive(Clone, Debug)]
pub(super) struct Reading {
    pub text: String,
    pub alternatives: Vec<usize>,
    pub is_directive: bool,
    /// From the outside in: the definition, then any member, then any argument.
    pub names: Vec<String>,
}

impl Pattern {
    /// Reads a pattern.
    ///
    /// # Errors
    ///
    /// It must be a schema coordinate in each of its alternatives.
    pub fn parse(text: &str) -> Result<Self, Box<Diagnostic>> {
        let readings =
            expand(text).and_then(|expansions| expansions.into_iter().map(Reading::new).collect());
        let readings = readings.map_err(|fault| {
            Diagnostic::new(
                &codes::INVALID_PATTERN,
                format!("`{text}` is not a pattern: {fault}"),
            )
            .with_help(
                "a pattern looks like `User`, `User.{name,email}`, `*.*Email` or `Query.user(id:)`",
            )
        })?;
        Ok(Self {
            text: text.to_owned(),
            readings,
        })
    }

    /// Whether it matches a schema coordinate.
    pub fn matches(&self, coordinate: &str) -> bool {
        let Some((is_directive, names)) = split(coordinate) else {
            return false;
        };
        self.readings.iter().any(|reading| {
            reading.is_directive == is_directive
                && reading.names.len() == names.len()
                && reading
                    .names
                    .iter()
                    .zip(&names)
                    .all(|(wanted, name)| matches_name(wanted, name))
        })
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Reading {
    fn new(Expansion { text, alternatives }: Expansion) -> Result<Self, &'static str> {
        let (is_directive, names) =
            split(&text).ok_or("it has the shape of no schema coordinate")?;
        if names.contains(&"") {
            return Err("a name is missing");
        }
        if !names
            .iter()
            .flat_map(|name| name.bytes())
            .all(|it| it.is_ascii_alphanumeric() || b"_*".contains(&it))
        {
            return Err("a name can have only letters, digits, `_` and `*`");
        }
        let names = names.into_iter().map(str::to_owned).collect();
        Ok(Self {
            text,
            alternatives,
            is_directive,
            names,
        })
    }
}

/// Whether a coordinate is of a directive, and its names.
fn split(coordinate: &str) -> Option<(bool, Vec<&str>)> {
    let (owner, argument) = match coordinate.split_once('(') {
        Some((owner, rest)) => (owner, Some(rest.strip_suffix(":)")?)),
        None => (coordinate, None),
    };
    let directive = owner.strip_prefix('@');
    let mut names: Vec<_> = directive.unwrap_or(owner).split('.').collect();
    let is_shaped = matches!(
        (directive, names.len(), argument),
        (Some(_), 1, _) | (None, 1, None) | (None, 2, _)
    );
    names.extend(argument);
    (is_shaped || names.contains(&"")).then_some((directive.is_some(), names))
}

pub(crate) fn matches_name<'n>(wanted: &str, name: &'n str) -> bool {
    let Some((start, rest)) = wanted.split_once('*') else {
        return wanted == name;
    };
    let (middle, end) = rest.rsplit_once('*').unwrap_or(("", rest));
    let between = name
        .strip_prefix(start)
        .and_then(|name| name.strip_suffix(end));
    // Names are too short for a general search to repay its set-up.
    let after = |left: &'n [u8], part: &str| match part.as_bytes() {
        [] => Some(left),
        part => Some(
            &left[left
                .windows(part.len())
                .position(|it| it[0] == part[0] && it == part)?
                + part.len()..],
        ),
    };
    between
        .and_then(|between| middle.split('*').try_fold(between.as_bytes(), after))
        .is_some()
}
