//! A schema coordinate in which `*` stands for any run of name characters, and `{a,b}` for
//! alternatives.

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
        let expansions = expand(text).map_err(|fault| invalid(text, fault))?;
        let readings: Result<_, _> = expansions.into_iter().map(Reading::new).collect();
        Ok(Self {
            text: text.to_owned(),
            readings: readings.map_err(|fault| invalid(text, fault))?,
        })
    }

    /// Whether it matches a schema coordinate.
    pub fn matches(&self, coordinate: &str) -> bool {
        let Some(coordinate) = split(coordinate) else {
            return false;
        };
        self.readings
            .iter()
            .any(|reading| reading.matches(&coordinate))
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Reading {
    fn new(Expansion { text, alternatives }: Expansion) -> Result<Self, &'static str> {
        let Coordinate {
            is_directive,
            names,
        } = split(&text).ok_or("it has the shape of no schema coordinate")?;
        if names.contains(&"") {
            return Err("a name is missing");
        }
        if !names.iter().all(|name| name.bytes().all(is_name_byte)) {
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

    fn matches(&self, coordinate: &Coordinate<'_>) -> bool {
        let has_same_shape = self.is_directive == coordinate.is_directive
            && self.names.len() == coordinate.names.len();
        let mut pairs = self.names.iter().zip(&coordinate.names);
        has_same_shape && pairs.all(|(wanted, name)| matches_name(wanted, name))
    }
}

fn invalid(text: &str, fault: &str) -> Diagnostic {
    let message = format!("`{text}` is not a pattern: {fault}");
    Diagnostic::new(&codes::INVALID_PATTERN, message).with_help(
        "a pattern looks like `User`, `User.{name,email}`, `*.*Email` or `Query.user(id:)`",
    )
}

fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_*".contains(&byte)
}

/// A schema coordinate, taken apart.
struct Coordinate<'t> {
    is_directive: bool,
    names: Vec<&'t str>,
}

fn split(coordinate: &str) -> Option<Coordinate<'_>> {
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
    // A missing name is let through, since it has a better message than a wrong shape.
    if !is_shaped && !names.contains(&"") {
        return None;
    }
    Some(Coordinate {
        is_directive: directive.is_some(),
        names,
    })
}

pub(crate) fn matches_name(wanted: &str, name: &str) -> bool {
    let Some((start, rest)) = wanted.split_once('*') else {
        return wanted == name;
    };
    let (middle, end) = rest.rsplit_once('*').unwrap_or(("", rest));
    let Some(between) = name
        .strip_prefix(start)
        .and_then(|name| name.strip_suffix(end))
    else {
        return false;
    };
    let mut left = between.as_bytes();
    for part in middle.split('*') {
        match after_first(left, part.as_bytes()) {
            Some(after) => left = after,
            None => return false,
        }
    }
    true
}

/// What follows the first `part` in `text`. Names are too short for a general search to repay its
/// set-up.
fn after_first<'t>(text: &'t [u8], part: &[u8]) -> Option<&'t [u8]> {
    if part.is_empty() {
        return Some(text);
    }
    let start = text
        .windows(part.len())
        .position(|window| window[0] == part[0] && window == part)?;
    Some(&text[start + part.len()..])
}
