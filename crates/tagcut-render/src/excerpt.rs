//! The few lines that one diagnostic points at, clipped and made safe, in place of the whole files.
//!
//! So drawing costs the same however large a file or a line is, and no control character reaches the terminal.

use std::collections::BTreeMap;
use std::ops::Range;

use codespan_reporting::diagnostic::{self as drawn, LabelStyle};
use codespan_reporting::files::{Error, Files};
use tagcut_diagnostics::{Label, Source};

use crate::text::{line, shown};

/// A longer line is clipped to the surroundings of its labels.
const LONGEST_LINE: usize = 160;
const CONTEXT: usize = 40;
const LONGEST_LABEL: usize = 80;

pub(crate) struct Excerpts(Vec<Excerpt>);

#[derive(Default)]
struct Excerpt {
    name: String,
    text: String,
    /// Per line of `text`, where it starts and its number in the source.
    lines: Vec<(usize, u32)>,
    /// Per label, where it starts in `text` and its column in the source.
    columns: Vec<(usize, u32)>,
}

type Styled<'a> = (LabelStyle, &'a Label);

impl Excerpts {
    pub(crate) fn new<'a>(
        labels: impl Iterator<Item = Styled<'a>>,
    ) -> (Self, Vec<drawn::Label<usize>>) {
        let mut by_source: Vec<(&Source, BTreeMap<u32, Vec<Styled<'a>>>)> = Vec::new();
        for (style, label) in labels {
            let source = label.location().source();
            let file = by_source
                .iter()
                .position(|(other, _)| *other == source)
                .unwrap_or_else(|| {
                    by_source.push((source, BTreeMap::new()));
                    by_source.len() - 1
                });
            by_source[file]
                .1
                .entry(label.location().start().line())
                .or_default()
                .push((style, label));
        }
        let (mut excerpts, mut placed) = (Vec::new(), Vec::new());
        for (file, (source, lines)) in by_source.into_iter().enumerate() {
            let mut excerpt = Excerpt {
                name: line(source.name()),
                ..Excerpt::default()
            };
            for (number, labels) in lines {
                excerpt.fill_gap(source, number);
                let ranges = excerpt.add_line(source, number, &labels);
                let drawn = labels.iter().zip(ranges).map(|(&(style, label), range)| {
                    drawn::Label::new(style, file, range).with_message(line(label.message()))
                });
                placed.extend(drawn);
            }
            excerpts.push(excerpt);
        }
        (Self(excerpts), placed)
    }
}

impl Excerpt {
    /// The renderer shows one line between two labelled ones, and draws a break for more.
    fn fill_gap(&mut self, source: &Source, number: u32) {
        match self.lines.last().map(|&(_, previous)| number - previous) {
            None | Some(1) => {}
            Some(2) => _ = self.add_line(source, number - 1, &[]),
            Some(_) => (0..2).for_each(|_| {
                self.lines.push((self.text.len(), number));
                self.text.push('\n');
            }),
        }
    }

    /// Returns where each label is in the excerpt. One that spans lines is cut at the end of its first.
    fn add_line(
        &mut self,
        source: &Source,
        number: u32,
        labels: &[Styled<'_>],
    ) -> Vec<Range<usize>> {
        let text = source.text();
        let whole = source.line_span(number).unwrap_or_default().range();
        let is_long = whole.len() > LONGEST_LINE;
        let clamp = |offset: usize| text.floor_char_boundary(offset.clamp(whole.start, whole.end));
        let spans = labels
            .iter()
            .map(|(_, label)| label.location().span().range());
        let spans: Vec<_> = spans
            .map(|span| {
                clamp(span.start)..clamp(if is_long {
                    span.end.min(span.start + LONGEST_LABEL)
                } else {
                    span.end
                })
            })
            .collect();
        let mut windows: Vec<_> = spans
            .iter()
            .map(|it| clamp(it.start.saturating_sub(CONTEXT))..clamp(it.end + CONTEXT))
            .collect();
        if !is_long || windows.is_empty() {
            windows.clear();
            windows.push(whole.start..clamp(whole.start + LONGEST_LINE));
        }
        windows.sort_by_key(|window| window.start);

        self.lines.push((self.text.len(), number));
        // From each offset in the source to its place in the excerpt, in order.
        let mut moved = Vec::new();
        let mut copied = whole.start;
        for window in windows {
            if window.start > copied {
                self.text.push('…');
            }
            let start = window.start.max(copied);
            copied = copied.max(window.end);
            for (offset, character) in text[start..copied].char_indices() {
                moved.push((start + offset, self.text.len()));
                self.text.push(if character == '\t' {
                    character
                } else {
                    shown(character)
                });
            }
            moved.push((copied, self.text.len()));
        }
        self.text
            .push_str(if copied < whole.end { "…\n" } else { "\n" });

        let place = |offset| {
            moved
                .get(moved.partition_point(|&(from, _)| from < offset))
                .map_or(self.text.len() - 1, |&(_, to)| to)
        };
        let ranges: Vec<_> = spans
            .iter()
            .map(|span| place(span.start)..place(span.end))
            .collect();
        self.columns.extend(
            ranges
                .iter()
                .zip(labels)
                .map(|(range, (_, it))| (range.start, it.location().start().column())),
        );
        ranges
    }
}

impl Excerpts {
    fn get(&self, file: usize) -> Result<&Excerpt, Error> {
        self.0.get(file).ok_or(Error::FileMissing)
    }
}

impl<'a> Files<'a> for Excerpts {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, file: usize) -> Result<&'a str, Error> {
        Ok(&self.get(file)?.name)
    }

    fn source(&'a self, file: usize) -> Result<&'a str, Error> {
        Ok(&self.get(file)?.text)
    }

    fn line_index(&'a self, file: usize, offset: usize) -> Result<usize, Error> {
        Ok(self
            .get(file)?
            .lines
            .partition_point(|&(start, _)| start <= offset)
            .saturating_sub(1))
    }

    fn line_number(&'a self, file: usize, index: usize) -> Result<usize, Error> {
        Ok(self
            .get(file)?
            .lines
            .get(index)
            .map_or(0, |&(_, number)| number as usize))
    }

    fn column_number(&'a self, file: usize, _line: usize, offset: usize) -> Result<usize, Error> {
        Ok(self
            .get(file)?
            .columns
            .iter()
            .find(|&&(start, _)| start == offset)
            .map_or(1, |&(_, column)| column as usize))
    }

    fn line_range(&'a self, file: usize, index: usize) -> Result<Range<usize>, Error> {
        let excerpt = self.get(file)?;
        let start = |index: usize| {
            excerpt
                .lines
                .get(index)
                .map_or(excerpt.text.len(), |&(start, _)| start)
        };
        Ok(start(index)..start(index + 1))
    }
}
