//! Whether one contract shows one element, and the first step of why.

use rustc_hash::FxHashMap;
use serde::{Serialize, Serializer};
use tagcut_contract::Contract;
use tagcut_schema::Element;

use crate::rows::Rows;

/// Stand for the two coordinates in a sentence, so that thousands of cells share a few sentences.
/// Tags are escaped in sentences, so they cannot hold these.
const THIS: &str = "\u{1}";
const NEXT: &str = "\u{2}";

pub(crate) struct Cell {
    is_visible: bool,
    /// The number of a text, as is `file`.
    sentence: usize,
    /// The row of the reason's next step.
    next_row: Option<usize>,
    file: usize,
    line: u32,
}

impl Cell {
    pub(crate) fn new(
        element: Element<'_>,
        contract: &Contract,
        rows: &Rows<'_>,
        texts: &mut Texts,
    ) -> Self {
        let reason = contract.reason(element);
        let mut sentence = reason
            .to_string()
            .replacen(&format!("`{element}`"), THIS, 1);
        let mut next_row = None;
        if let Some(next) = reason.next()
            && let Some(row) = rows.number(next)
        {
            sentence = sentence.replacen(&format!("`{next}`"), NEXT, 1);
            next_row = Some(row);
        }
        let location = reason.location();
        Self {
            is_visible: contract.shows(element),
            sentence: texts.number(sentence),
            next_row,
            file: texts.number(location.source().name().to_owned()),
            line: location.start().line(),
        }
    }
}

/// A page has thousands of cells, so each is an array, without names.
impl Serialize for Cell {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let state = u8::from(self.is_visible);
        (state, self.sentence, self.next_row, self.file, self.line).serialize(serializer)
    }
}

/// Numbers the texts that cells share.
#[derive(Default)]
pub(crate) struct Texts(FxHashMap<String, usize>);

impl Texts {
    fn number(&mut self, text: String) -> usize {
        let count = self.0.len();
        *self.0.entry(text).or_insert(count)
    }

    pub(crate) fn into_list(self) -> Vec<String> {
        let mut list = vec![String::new(); self.0.len()];
        for (text, number) in self.0 {
            list[number] = text;
        }
        list
    }
}
