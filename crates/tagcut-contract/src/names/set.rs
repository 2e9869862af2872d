//! Many patterns at once, so that finding those that match does not take a look at each.

use rustc_hash::FxHashMap;

use super::Pattern;

/// Patterns, filed by the text before their first `*` and after their last.
#[derive(Default)]
pub struct PatternSet {
    /// For those without a `*`, their positions by their text.
    exact: FxHashMap<String, Vec<usize>>,
    by_ends: FxHashMap<Ends, Vec<Alternative>>,
    /// The lengths of the start and the end, for each shape of key in `by_ends`.
    lengths: Vec<(usize, usize)>,
}

#[derive(PartialEq, Eq, Hash)]
struct Ends {
    start: String,
    end: String,
}

/// One expansion of the braces of the pattern at a position.
struct Alternative {
    position: usize,
    pattern: Pattern,
}

impl PatternSet {
    /// Files some patterns.
    pub fn new<'p>(patterns: impl IntoIterator<Item = &'p Pattern>) -> Self {
        let mut set = Self::default();
        for (position, pattern) in patterns.into_iter().enumerate() {
            for reading in &pattern.readings {
                set.add(position, &reading.text);
            }
        }
        set.lengths.sort_unstable();
        set.lengths.dedup();
        set
    }

    fn add(&mut self, position: usize, text: &str) {
        let (Some((start, _)), Some((_, end))) = (text.split_once('*'), text.rsplit_once('*'))
        else {
            self.exact.entry(text.into()).or_default().push(position);
            return;
        };
        // An expansion of a pattern is a pattern.
        let Ok(pattern) = Pattern::parse(text) else {
            return;
        };
        self.lengths.push((start.len(), end.len()));
        let alternatives = self.by_ends.entry(Ends::new(start, end)).or_default();
        alternatives.push(Alternative { position, pattern });
    }

    /// The positions of the patterns that name a coordinate without a `*`.
    pub fn naming(&self, coordinate: &str) -> &[usize] {
        self.exact.get(coordinate).map_or(&[], Vec::as_slice)
    }

    /// The positions of all that match a coordinate. One may be there twice.
    pub fn matching(&self, coordinate: &str) -> Vec<usize> {
        let mut positions = self.naming(coordinate).to_vec();
        for &(start, end) in &self.lengths {
            let Some(ends) = Ends::of(coordinate, start, end) else {
                continue;
            };
            for alternative in self.by_ends.get(&ends).into_iter().flatten() {
                if alternative.pattern.matches(coordinate) {
                    positions.push(alternative.position);
                }
            }
        }
        positions
    }
}

impl Ends {
    fn new(start: &str, end: &str) -> Self {
        Self {
            start: start.into(),
            end: end.into(),
        }
    }

    fn of(coordinate: &str, start: usize, end: usize) -> Option<Self> {
        let (start, rest) = coordinate.split_at_checked(start)?;
        Some(Self::new(start, rest.get(rest.len().checked_sub(end)?..)?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_what_a_look_at_each_pattern_finds() {
        let texts = "A A.b A.* *.b * *.* A*.b*c {A,Ab}.{b,*c} A.b(*:) *.*(x:) @* @d(x:) A*A *b*.*";
        let patterns: Vec<_> = texts.split(' ').flat_map(Pattern::parse).collect();
        assert_eq!(patterns.len(), 14);
        let set = PatternSet::new(&patterns);
        for coordinate in "A AA Ab A.b Ab.bc B.b A.c A.b(x:) B.c(x:) @d @d(x:)".split(' ') {
            let mut found = set.matching(coordinate);
            found.sort_unstable();
            found.dedup();
            let matches = |&position: &usize| patterns[position].matches(coordinate);
            let expected: Vec<_> = (0..patterns.len()).filter(matches).collect();
            assert_eq!(found, expected, "{coordinate}");
        }
    }
}
