//! How near two tags are.

/// A tag without what a slip adds around it or changes throughout: spaces, quotes and case.
pub(super) struct Spelling {
    letters: Vec<char>,
    /// Per letter, whether it is a capital that follows a small letter.
    humps: Vec<bool>,
}

impl Spelling {
    pub(super) fn new(tag: &str) -> Self {
        let mut letters = Vec::new();
        let mut humps = Vec::new();
        let mut follows_small_letter = false;
        for character in tag.trim_matches(is_space_or_quote).chars() {
            for letter in character.to_lowercase() {
                letters.push(letter);
                humps.push(follows_small_letter && character.is_uppercase());
            }
            follows_small_letter = character.is_lowercase();
        }
        Self { letters, humps }
    }

    /// Whether the two are the same but for one letter added, dropped or swapped with its
    /// neighbour.
    ///
    /// A change of digits makes a series, such as `v1` and `v10`.
    pub(super) fn is_slip_of(&self, other: &Self) -> bool {
        let (short, long) = if self.letters.len() <= other.letters.len() {
            (&self.letters, &other.letters)
        } else {
            (&other.letters, &self.letters)
        };
        let common = self.common_start(other);
        match (&short[common..], &long[common..]) {
            ([], []) => true,
            (rest, [added, after @ ..]) if rest == after => !added.is_ascii_digit(),
            ([first, second, rest @ ..], [other_first, other_second, after @ ..]) => {
                let are_swapped = first == other_second && second == other_first && rest == after;
                are_swapped && !(first.is_ascii_digit() && second.is_ascii_digit())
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
        let mut start = at;
        while start > 0 && self.continues_a_word(start) {
            start -= 1;
        }
        let mut end = at + 1;
        while end < self.letters.len() && self.continues_a_word(end) {
            end += 1;
        }
        end - start
    }

    /// Whether a letter is in the same word as the one before it.
    fn continues_a_word(&self, at: usize) -> bool {
        self.letters[at - 1].is_alphabetic() && self.letters[at].is_alphabetic() && !self.humps[at]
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

fn is_space_or_quote(character: char) -> bool {
    character.is_whitespace() || "\"'`“”‘’".contains(character)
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
        for (a, b) in SERIES {
            assert!(!both_ways(Spelling::is_slip_of, a, b), "{a} and {b}");
        }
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
        for (a, b) in SERIES {
            assert!(
                !both_ways(Spelling::replaces_a_letter_of, a, b),
                "{a} and {b}"
            );
        }
    }
}
