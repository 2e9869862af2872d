//! The few lines that one diagnostic points at, clipped and made safe, in place of the whole files.
//!
//! So drawing costs the same however large a file or a line is, and no control character reaches
//! the terminal.

use std::collections::BTreeMap;
use std::ops::Range;

use codespan_reporting::diagnostic::{self as drawn, LabelStyle};
use codespan_reporting::files::{Error, Files};
use tagcut_diagnostics::{Diagnostic, Label, Source};

use crate::text::{line, shown};

/// A longer line is clipped to the surroundings of its labels.
const LONGEST_LINE: usize = 160;
const CONTEXT: usize = 40;
const LONGEST_LABEL: usize = 80;

/// One excerpt per source that a diagnostic points into.
pub(crate) struct Excerpts {
    excerpts: Vec<Excerpt>,
    /// The diagnostic's labels, as places in the excerpts.
    pub labels: Vec<drawn::Label<usize>>,
}

#[derive(Default)]
struct Excerpt {
    name: String,
    text: String,
    /// Per line of `text`, its number in the source.
    lines: Vec<Numbered>,
    /// Per label, its column in the source.
    columns: Vec<Numbered>,
}

struct Numbered {
    /// Where the line or the label starts in the excerpt.
    start: usize,
    number: u32,
}

struct Styled<'a> {
    style: LabelStyle,
    label: &'a Label,
}

/// The labels in one source, by the line that they start on.
struct LabelledSource<'a> {
    source: &'a Source,
    lines: BTreeMap<u32, Vec<Styled<'a>>>,
}

/// Where a character of the source went in the excerpt.
struct Move {
    from: usize,
    to: usize,
}

impl Excerpts {
    pub(crate) fn new(diagnostic: &Diagnostic) -> Self {
        let mut sources = Vec::new();
        if let Some(label) = diagnostic.primary() {
            add_label(&mut sources, LabelStyle::Primary, label);
        }
        for label in diagnostic.related() {
            add_label(&mut sources, LabelStyle::Secondary, label);
        }

        let mut excerpts = Vec::new();
        let mut labels = Vec::new();
        for (file, LabelledSource { source, lines }) in sources.into_iter().enumerate() {
            let mut excerpt = Excerpt {
                name: line(source.name()),
                ..Excerpt::default()
            };
            for (number, on_the_line) in lines {
                excerpt.fill_gap(source, number);
                let ranges = excerpt.add_line(source, number, &on_the_line);
                for (Styled { style, label }, range) in on_the_line.into_iter().zip(ranges) {
                    let message = line(label.message());
                    labels.push(drawn::Label::new(style, file, range).with_message(message));
                }
            }
            excerpts.push(excerpt);
        }
        Self { excerpts, labels }
    }

    fn get(&self, file: usize) -> Result<&Excerpt, Error> {
        self.excerpts.get(file).ok_or(Error::FileMissing)
    }
}

fn add_label<'a>(sources: &mut Vec<LabelledSource<'a>>, style: LabelStyle, label: &'a Label) {
    let source = label.location().source();
    let known = sources.iter().position(|other| other.source == source);
    let file = known.unwrap_or(sources.len());
    if known.is_none() {
        sources.push(LabelledSource {
            source,
            lines: BTreeMap::new(),
        });
    }
    let number = label.location().start().line();
    let on_the_line = sources[file].lines.entry(number).or_default();
    on_the_line.push(Styled { style, label });
}

impl Excerpt {
    /// The renderer shows one line between two labelled ones, and draws a break for more.
    fn fill_gap(&mut self, source: &Source, number: u32) {
        let Some(previous) = self.lines.last() else {
            return;
        };
        match number - previous.number {
            1 => {}
            2 => {
                self.add_line(source, number - 1, &[]);
            }
            // Two lines are enough for a break, and they are never shown.
            _ => {
                for _ in 0..2 {
                    self.start_line(number);
                    self.text.push('\n');
                }
            }
        }
    }

    /// Returns where each label is in the excerpt. One that spans lines is cut at the end of its
    /// first.
    fn add_line(
        &mut self,
        source: &Source,
        number: u32,
        labels: &[Styled<'_>],
    ) -> Vec<Range<usize>> {
        let line = SourceLine {
            text: source.text(),
            whole: source.line_span(number).unwrap_or_default().range(),
        };
        let spans: Vec<_> = labels
            .iter()
            .map(|styled| line.part_under(styled.label))
            .collect();
        self.start_line(number);
        let moves = self.copy(&line, line.windows_around(&spans));

        let mut ranges = Vec::new();
        for (span, styled) in spans.iter().zip(labels) {
            let start = self.place_of(span.start, &moves);
            let number = styled.label.location().start().column();
            self.columns.push(Numbered { start, number });
            ranges.push(start..self.place_of(span.end, &moves));
        }
        ranges
    }

    fn start_line(&mut self, number: u32) {
        let start = self.text.len();
        self.lines.push(Numbered { start, number });
    }

    /// Copies the windows of a line, with an ellipsis for each part that is left out. The moves are
    /// in order.
    fn copy(&mut self, line: &SourceLine<'_>, windows: Vec<Range<usize>>) -> Vec<Move> {
        let mut moves = Vec::new();
        let mut copied = line.whole.start;
        for window in windows {
            if window.start > copied {
                self.text.push('…');
            }
            // Windows may overlap.
            let start = window.start.max(copied);
            copied = copied.max(window.end);
            for (offset, character) in line.text[start..copied].char_indices() {
                moves.push(Move {
                    from: start + offset,
                    to: self.text.len(),
                });
                // The renderer turns tabs into spaces itself.
                let safe = if character == '\t' {
                    character
                } else {
                    shown(character)
                };
                self.text.push(safe);
            }
            moves.push(Move {
                from: copied,
                to: self.text.len(),
            });
        }
        if copied < line.whole.end {
            self.text.push('…');
        }
        self.text.push('\n');
        moves
    }

    /// Where an offset of the line that was copied last is in the excerpt.
    fn place_of(&self, offset: usize, moves: &[Move]) -> usize {
        match moves.get(moves.partition_point(|moved| moved.from < offset)) {
            Some(moved) => moved.to,
            None => self.text.len() - 1,
        }
    }

    fn line_start(&self, index: usize) -> usize {
        match self.lines.get(index) {
            Some(line) => line.start,
            None => self.text.len(),
        }
    }
}

/// One line of a source. Offsets count from the start of the whole text.
struct SourceLine<'a> {
    text: &'a str,
    whole: Range<usize>,
}

impl SourceLine<'_> {
    fn is_long(&self) -> bool {
        self.whole.len() > LONGEST_LINE
    }

    fn clamp(&self, offset: usize) -> usize {
        self.text
            .floor_char_boundary(offset.clamp(self.whole.start, self.whole.end))
    }

    fn part_under(&self, label: &Label) -> Range<usize> {
        let Range { start, mut end } = label.location().span().range();
        if self.is_long() {
            end = end.min(start + LONGEST_LABEL);
        }
        self.clamp(start)..self.clamp(end)
    }

    /// The parts to show, in order.
    fn windows_around(&self, spans: &[Range<usize>]) -> Vec<Range<usize>> {
        let mut windows = Vec::new();
        if self.is_long() {
            for span in spans {
                let start = self.clamp(span.start.saturating_sub(CONTEXT));
                windows.push(start..self.clamp(span.end + CONTEXT));
            }
        }
        if windows.is_empty() {
            windows.push(self.whole.start..self.clamp(self.whole.start + LONGEST_LINE));
        }
        windows.sort_by_key(|window| window.start);
        windows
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
        let lines = &self.get(file)?.lines;
        let next = lines.partition_point(|line| line.start <= offset);
        Ok(next.saturating_sub(1))
    }

    fn line_number(&'a self, file: usize, index: usize) -> Result<usize, Error> {
        let line = self.get(file)?.lines.get(index);
        Ok(line.map_or(0, |line| line.number as usize))
    }

    fn column_number(&'a self, file: usize, _line: usize, offset: usize) -> Result<usize, Error> {
        for column in &self.get(file)?.columns {
            if column.start == offset {
                return Ok(column.number as usize);
            }
        }
        Ok(1)
    }

    fn line_range(&'a self, file: usize, index: usize) -> Result<Range<usize>, Error> {
        let excerpt = self.get(file)?;
        Ok(excerpt.line_start(index)..excerpt.line_start(index + 1))
    }
}
