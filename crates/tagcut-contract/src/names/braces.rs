//! Expands the `{a,b}` of a pattern.

/// Alternatives multiply, and more than this are a mistake.
const MOST_EXPANSIONS: usize = 10_000;
const DEEPEST: usize = 32;

/// One reading of a pattern.
#[derive(Clone, Default)]
pub(super) struct Expansion {
    pub text: String,
    /// The alternatives that it takes, each by where it starts in the pattern.
    pub alternatives: Vec<usize>,
}

pub(super) fn expand(pattern: &str) -> Result<Vec<Expansion>, &'static str> {
    let mut expander = BraceExpander {
        pattern,
        position: 0,
    };
    let expansions = expander.sequence(0)?;
    match expander.peek() {
        None => Ok(expansions),
        Some(b',') => Err("a comma is outside braces, and each pattern is given by itself"),
        Some(_) => Err("a `}` closes nothing"),
    }
}

struct BraceExpander<'p> {
    pattern: &'p str,
    position: usize,
}

impl BraceExpander<'_> {
    fn peek(&self) -> Option<u8> {
        self.pattern.as_bytes().get(self.position).copied()
    }

    /// Reads text and groups up to a `,` or `}`.
    fn sequence(&mut self, depth: usize) -> Result<Vec<Expansion>, &'static str> {
        let mut expansions = vec![Expansion::default()];
        loop {
            let rest = &self.pattern[self.position..];
            let plain = &rest[..rest.find(['{', ',', '}']).unwrap_or(rest.len())];
            self.position += plain.len();
            let plain = if depth > 0 { plain.trim() } else { plain };
            for expansion in &mut expansions {
                expansion.text += plain;
            }
            if self.peek() != Some(b'{') {
                return Ok(expansions);
            }
            expansions = product(&expansions, &self.group(depth + 1)?)?;
        }
    }

    fn group(&mut self, depth: usize) -> Result<Vec<Expansion>, &'static str> {
        let mut expansions = Vec::new();
        while self.peek() != Some(b'}') {
            match self.peek() {
                None => return Err("a `{` is not closed"),
                Some(_) if depth > DEEPEST || expansions.len() > MOST_EXPANSIONS => {
                    return Err(TOO_MANY);
                }
                Some(_) => self.position += 1,
            }
            let taken = [Expansion {
                text: String::new(),
                alternatives: vec![self.position],
            }];
            expansions.extend(product(&taken, &self.sequence(depth)?)?);
        }
        self.position += 1;
        Ok(expansions)
    }
}

const TOO_MANY: &str = "it has too many alternatives";

fn product(starts: &[Expansion], ends: &[Expansion]) -> Result<Vec<Expansion>, &'static str> {
    if starts.len() * ends.len() > MOST_EXPANSIONS {
        return Err(TOO_MANY);
    }
    let mut joined = Vec::with_capacity(starts.len() * ends.len());
    for start in starts {
        for end in ends {
            joined.push(Expansion {
                text: format!("{}{}", start.text, end.text),
                alternatives: [&start.alternatives[..], &end.alternatives].concat(),
            });
        }
    }
    Ok(joined)
}
