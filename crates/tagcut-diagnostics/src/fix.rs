//! Changes to files that would resolve a diagnostic.

use crate::{Location, Span, Suggester};

/// One way to resolve a diagnostic, as edits that belong together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    title: String,
    edits: Vec<Edit>,
    shows_more: bool,
}

/// Text to put in the place of a span of a file that someone wrote. An empty span is an insertion.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edit {
    location: Location,
    text: String,
}

impl Fix {
    #[doc(hidden)]
    pub fn new(title: impl Into<String>, edits: Vec<Edit>) -> Self {
        Self {
            title: title.into(),
            edits,
            shows_more: false,
        }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn showing_more(self) -> Self {
        Self {
            shows_more: true,
            ..self
        }
    }

    /// What it does, in a few words.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// They do not overlap, and may be in several files.
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }

    /// Whether some audience may then see more. Only a person should choose such a fix.
    pub fn shows_more(&self) -> bool {
        self.shows_more
    }

    /// Corrects the name that `location` starts with, if that is a slip for `meant`.
    pub(crate) fn of_spelling(location: &Location, meant: &str) -> Option<Self> {
        let is_in_a_name = |letter: char| letter.is_ascii_alphanumeric() || "_-".contains(letter);
        let text = location.source().slice(location.span());
        let sigils = usize::from(text.starts_with(['@', '$']));
        let written = text[sigils..]
            .split(|letter| !is_in_a_name(letter))
            .next()?;
        let bare = meant.trim_start_matches(['@', '$']);
        let is_slip = written != bare
            && bare.chars().all(is_in_a_name)
            && Suggester::new().nearest(written, [bare]).is_some();
        if !is_slip {
            return None;
        }
        let start = location.span().start() + sigils as u32;
        let name = location
            .source()
            .location(Span::new(start, start + written.len() as u32));
        Some(Self::new(
            format!("write `{meant}`"),
            vec![Edit::new(name, bare)?],
        ))
    }
}

impl Edit {
    /// `None` in text that tagcut made, unless the file that it came from has the very same words.
    #[doc(hidden)]
    pub fn new(location: Location, text: impl Into<String>) -> Option<Self> {
        let original = location.clone().original();
        let words = |place: &Location| place.source().slice(place.span()).to_owned();
        let is_exact = original == location
            || (words(&original) == words(&location) && !words(&location).is_empty());
        // SDL that was taken out of JSON has no places there.
        let is_editable = is_exact && !original.source().name().ends_with(" (as SDL)");
        is_editable.then(|| Self {
            location: original,
            text: text.into(),
        })
    }

    /// What is replaced.
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// What takes its place.
    pub fn text(&self) -> &str {
        &self.text
    }
}
