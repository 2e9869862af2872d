//! Rewrites Relay's `fragment F($x: Int)` and `...F(x: 1)` as the directives that mean the same.

use std::ops::Range;

use tagcut_diagnostics::{Source, Span};

use tagcut_lexer::{Lexer, TokenKind};

/// A significant token.
#[derive(Clone)]
struct Word<'t> {
    text: &'t str,
    range: Range<usize>,
}

/// New text, and where each stretch of it comes from.
struct Rewriter<'t> {
    original: &'t str,
    text: String,
    anchors: Vec<Anchor>,
    /// How much of the original has been dealt with.
    done: usize,
}

struct Anchor {
    in_text: usize,
    in_original: Range<usize>,
}

/// `None` if the document has neither form.
pub(crate) fn as_directives(source: &Source) -> Option<Source> {
    let mut words = Vec::new();
    for token in Lexer::new(source.text()) {
        if !token.kind().is_trivia() && token.kind() != TokenKind::End {
            let (text, range) = (source.slice(token.span()), token.span().range());
            words.push(Word { text, range });
        }
    }
    let mut rewriter = Rewriter {
        original: source.text(),
        text: String::new(),
        anchors: Vec::new(),
        done: 0,
    };
    for (position, three) in words.windows(3).enumerate() {
        let is_new = three[0].range.start >= rewriter.done;
        match [three[0].text, three[2].text] {
            ["...", "("] if is_new => {
                rewriter.keep_up_to(three[1].range.end);
                rewriter.insert(" @arguments");
            }
            ["fragment", "("] if is_new => rewriter.declaration(&words[position + 1..])?,
            _ => {}
        }
    }
    if rewriter.done == 0 {
        return None;
    }
    rewriter.keep_up_to(source.text().len());
    Some(rewriter.finish(source))
}

impl Rewriter<'_> {
    /// `words` start at the name of a fragment. `None` if they are malformed.
    fn declaration(&mut self, words: &[Word<'_>]) -> Option<()> {
        let close = words.iter().position(|word| word.text == ")")?;
        let [on, ty] = words.get(close + 1..close + 3)? else {
            return None;
        };
        self.keep_up_to(words[0].range.end);
        self.insert(" ");
        self.copy(on.range.start..ty.range.end);
        self.insert(" @argumentDefinitions(");
        let mut variables = words.get(2..close)?.split(|word| word.text == "$");
        variables.next().filter(|before| before.is_empty())?;
        for variable in variables {
            self.variable(variable)?;
        }
        self.insert(")");
        self.done = ty.range.end;
        Some(())
    }

    /// `size: Int = 1` becomes `size: {type: "Int", defaultValue: 1}`.
    fn variable(&mut self, words: &[Word<'_>]) -> Option<()> {
        let [name, Word { text: ":", .. }, rest @ ..] = words else {
            return None;
        };
        let rest = rest.split(|word| word.text == "@").next()?;
        let mut type_and_default = rest.splitn(2, |word| word.text == "=");
        self.copy(name.range.clone());
        self.insert(": {type: ");
        let ty = type_and_default.next()?;
        self.done = ty.first()?.range.start;
        self.insert("\"");
        for word in ty {
            self.copy(word.range.clone());
        }
        self.insert("\"");
        if let Some(default) = type_and_default.next() {
            self.insert(", defaultValue: ");
            self.copy(default.first()?.range.start..default.last()?.range.end);
        }
        self.insert("} ");
        Some(())
    }

    fn keep_up_to(&mut self, end: usize) {
        self.copy(self.done..end);
    }

    fn copy(&mut self, range: Range<usize>) {
        self.done = range.end;
        self.push(&self.original[range.clone()], range);
    }

    fn insert(&mut self, text: &str) {
        self.push(text, self.done..self.done);
    }

    fn push(&mut self, text: &str, in_original: Range<usize>) {
        let in_text = self.text.len();
        self.anchors.push(Anchor {
            in_text,
            in_original,
        });
        self.text.push_str(text);
    }

    fn finish(self, source: &Source) -> Source {
        let (anchors, original) = (self.anchors, source.clone());
        Source::derived(source.name(), self.text, move |_, span| {
            let range = span.range();
            let start = offset_in_original(&anchors, range.start, range.start)?;
            let end = offset_in_original(&anchors, range.end.saturating_sub(1), range.end)?;
            Some(original.location(Span::new(start, end.max(start))))
        })
    }
}

/// Maps `offset` by the stretch that has the byte at `inside`.
fn offset_in_original(anchors: &[Anchor], inside: usize, offset: usize) -> Option<u32> {
    let after = anchors.partition_point(|anchor| anchor.in_text <= inside);
    let anchor = anchors.get(after.checked_sub(1)?)?;
    let mapped = anchor.in_original.start + offset - anchor.in_text;
    Some(mapped.min(anchor.in_original.end) as u32)
}
