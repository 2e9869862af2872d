//! How near two tags are.

/// A tag without what a slip adds around it or changes throughout: spaces, quotes and case.
pub(super) struct Spelling {
    letters: Vec<char>,
    /// Per letter, whether it is a capital that follows a small letter.
    humps: Vec<bool>,
}

impl Spelling {
    pub(super) fn new(tag: &str) -> Self {
        let bare: Vec<_> = tag
            .trim_matches(|it: char| it.is_whitespace() || "\"'`“”‘’".contains(it))
            .chars()
            .collect();
        let is_hump = |at: usize| at > 0 && bare[at].is_uppercase() && bare[at - 1].is_lowercase();
        let folded = bare
            .iter()
            .enumerate()
            .flat_map(|(at, it)| it.to_lowercase().map(move |letter| (letter, at)));
        let (letters, humps) = folded.map(|(letter, at)| (letter, is_hump(at))).unzip();
        Self { letters, humps }
    }

    /// Whether the two are the same but for one letter added, dropped or swapped with its neighbour.
    ///
    /// A change of digits makes a series, such as `v1` and `v10`.
    pub(super) fn is_slip_of(&self, other: &Self) -> bool {
        let (a, b) = (&self.letters, &other.letters);
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let common = self.common_start(other);
        match (&short[common..], &long[common..]) {
            ([], []) => true,
            (rest, [added, after @ ..]) if rest == after => !added.is_ascii_digit(),
            ([a, b, rest @ ..], [c, d, after @ ..]) => {
                (a, b, rest) == (d, c, after) && !(a.is_ascii_digit() && b.is_ascii_digit())
            }
            _ => false,
        }
    }

    /// Whether the two differ in one letter of a long word, or in one separator.
    ///
    /// In a short word that makes a series, such as `team-a` and `team-b`.
    pub(super) fn replaces_a_letter_of(&self, other: &Self) -> bool {
        const SHORTEST_WORD: usize = 5;
        let at = self.common_start(other);
        let ([own, rest @ ..], [others, after @ ..]) = (&self.letters[at..], &other.letters[at..])
        else {
            return false;
        };
        let are_separators = !own.is_alphanumeric() && !others.is_alphanumeric();
        let is_in_a_long_word =
            self.word_length_at(at).max(other.word_length_at(at)) >= SHORTEST_WORD;
        let is_last_digit = rest.is_empty() && (own.is_numeric() || others.is_numeric());
        rest == after && (are_separators || (is_in_a_long_word && !is_last_digit))
    }

    fn common_start(&self, other: &Self) -> usize {
        self.letters
            .iter()
            .zip(&other.letters)
            .take_while(|(a, b)| a == b)
            .count()
    }

    fn word_length_at(&self, at: usize) -> usize {
        let continues = |at: &usize| {
            self.letters[at - 1].is_alphabetic()
                && self.letters[*at].is_alphabetic()
                && !self.humps[*at]
        };
        let before = (1..=at).rev().take_while(continues).count();
        before + 1 + (at + 1..self.letters.len()).take_while(continues).count()
    }
}

/// Whether a tag has what a shell, a template or a pattern would have replaced.
pub(super) fn is_unexpanded(tag: &str) -> bool {
    tag.contains(['$', '%', '*', '?', '{', '[', '<'])
}

/// Whether `list` is several tags written as one, among them `tag`.
pub(super) fn is_list_with(list: &str, tag: &str, separators: &[char]) -> bool {
    list.split(separators).any(|part| part.trim() == tag)
}

#[cfg(test)]
mod tests {
    use super::Spelling;

    fn both_ways(relation: fn(&Spelling, &Spelling) -> bool, a: &str, b: &str) -> bool {
        let (a, b) = (Spelling::new(a), Spelling::new(b));
        assert_eq!(relation(&a, &b), relation(&b, &a));
        relation(&a, &b)
    }

    const SERIES: [(&str, &str); 8] = [
        ("v1", "v2"),
        ("v1", "v10"),
        ("v12", "v21"),
        ("team-a", "team-b"),
        ("teamA", "teamB"),
        ("level1", "level2"),
        ("beta", "zeta"),
        ("internal", "external"),
    ];

    #[test]
    fn slips() {
        for slip in [
            "Internal",
            " internal ",
            "'internal'",
            "interal",
            "internall",
            "intrenal",
            "nternal",
            "in-ternal",
        ] {
            assert!(both_ways(Spelling::is_slip_of, "internal", slip), "{slip}");
        }
        SERIES
            .iter()
            .for_each(|(a, b)| assert!(!both_ways(Spelling::is_slip_of, a, b), "{a} and {b}"));
    }

    #[test]
    fn replaced_letters() {
        for (a, b) in [
            ("internal", "intermal"),
            ("internal", "int3rnal"),
            ("a-admin", "a-admim"),
            ("a-b", "a_b"),
        ] {
            assert!(
                both_ways(Spelling::replaces_a_letter_of, a, b),
                "{a} and {b}"
            );
        }
        SERIES.iter().for_each(|(a, b)| {
            assert!(
                !both_ways(Spelling::replaces_a_letter_of, a, b),
                "{a} and {b}"
            )
        });
    }
}
