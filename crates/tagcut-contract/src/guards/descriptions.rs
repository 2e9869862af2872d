//! Warns of visible text that names something hidden.

use std::ops::Range;

use rustc_hash::FxHashSet;
use tagcut_diagnostics::internal::counted;
use tagcut_diagnostics::{Diagnostic, Location, Span};
use tagcut_schema::{Element, ElementId};
use tagcut_syntax::ast::StringValue;

use super::code_words::{self, is_word_byte};
use crate::{Evaluation, codes};

/// Further texts that name the same element are pointed at up to this number, and then counted.
const MOST_RELATED: usize = 3;

/// One warning per hidden element, since the same sentence often stands in many descriptions.
pub(super) fn check(evaluation: &Evaluation, diagnostics: &mut Vec<Diagnostic>) {
    let Some(hidden_by_name) = hidden_by_name(evaluation) else {
        return;
    };
    let schema = evaluation.schema();
    let mut scanner = Scanner {
        evaluation,
        hidden_by_name: &hidden_by_name,
        found: Vec::new(),
    };
    scanner.scan(schema.description(), "description", None);
    for element in schema
        .elements()
        .filter(|&element| evaluation.shows(element))
    {
        scanner.scan(element.description(), "description", Some(element));
        scanner.scan(
            element.deprecation_reason(),
            "deprecation reason",
            Some(element),
        );
    }
    let mut found = scanner.found;
    found.sort_by_key(|mention| mention.hidden.id());
    let groups = found.chunk_by(|a, b| a.hidden == b.hidden);
    diagnostics.extend(
        groups
            .filter_map(<[_]>::split_first)
            .map(|(first, others)| warning(evaluation, first, others)),
    );
}

struct Mention<'a> {
    hidden: Element<'a>,
    /// What the text is, and whose. The schema's own description has no owner.
    noun: &'static str,
    owner: Option<Element<'a>>,
    location: Location,
}

fn warning(evaluation: &Evaluation, first: &Mention<'_>, others: &[Mention<'_>]) -> Diagnostic {
    let Mention { hidden, noun, .. } = *first;
    let owner = first
        .owner
        .map_or_else(|| "the schema".to_owned(), |owner| format!("`{owner}`"));
    let more = if others.is_empty() {
        String::new()
    } else {
        format!(", which is also in {}", counted(others.len(), "other text"))
    };
    let message = format!("the {noun} of {owner} names the hidden `{hidden}`{more}");
    let diagnostic = Diagnostic::new(&codes::DESCRIPTION_MENTIONS_HIDDEN, message)
        .at(first.location.clone(), "this audience can read it")
        .about(hidden);
    let diagnostic = others
        .iter()
        .take(MOST_RELATED)
        .fold(diagnostic, |it, other| {
            it.with_related(other.location.clone(), "and this")
        });
    let reason = evaluation.reason(hidden);
    diagnostic
        .with_related(reason.location(), reason.to_string())
        .with_help("reword it, or move the remark to a `#` comment")
}

/// Per name, a hidden element that has it, unless a visible one has it too. `None` if nothing is hidden.
fn hidden_by_name(evaluation: &Evaluation) -> Option<Vec<Option<ElementId>>> {
    let schema = evaluation.schema();
    let mut hidden = schema
        .elements()
        .filter(|&it| evaluation.hides_from_api(it))
        .peekable();
    hidden.peek()?;
    let mut by_name = vec![None; schema.name_count()];
    hidden.for_each(|element| _ = by_name[element.name_id().index()].get_or_insert(element.id()));
    let visible = schema
        .elements()
        .filter(|&element| evaluation.shows(element));
    visible.for_each(|element| by_name[element.name_id().index()] = None);
    Some(by_name)
}

struct Scanner<'a> {
    evaluation: &'a Evaluation,
    hidden_by_name: &'a [Option<ElementId>],
    found: Vec<Mention<'a>>,
}

impl<'a> Scanner<'a> {
    #[inline]
    fn scan(
        &mut self,
        string: Option<StringValue<'a>>,
        noun: &'static str,
        owner: Option<Element<'a>>,
    ) {
        let Some(string) = string else { return };
        // A block's quotes are no words, so its text can be read as it is.
        let text = if string.is_block() {
            string.text().into()
        } else {
            string.value()
        };
        let mut named = FxHashSet::default();
        let mut from = 0;
        while let Some(word) = code_words::next(text.as_bytes(), from) {
            from = word.end;
            let Some((hidden, range)) = self.mention(&text, word) else {
                continue;
            };
            from = range.end;
            if named.insert(hidden) {
                self.found.push(Mention {
                    hidden,
                    noun,
                    owner,
                    location: locate(string, text.len(), range),
                });
            }
        }
    }

    /// The hidden element that the word at `word` names, alone or as the start of a coordinate.
    fn mention(&self, text: &str, word: Range<usize>) -> Option<(Element<'a>, Range<usize>)> {
        let schema = self.evaluation.schema();
        let (before, name, after) = (&text[..word.start], &text[word.clone()], &text[word.end..]);
        let name_id = schema.name_id(name)?;
        if let Some((element, length)) = schema
            .type_named(name)
            .and_then(|ty| coordinate_from(*ty, after))
            && self.evaluation.hides_from_api(element)
        {
            return Some((element, word.start..word.end + length));
        }
        let hidden = schema.element(self.hidden_by_name[name_id.index()]?);
        let is_code =
            before.trim_end_matches('@').ends_with('`') && after.starts_with(['`', '(', ':', '!']);
        (is_code || is_multi_word(name)).then_some((hidden, word))
    }
}

/// Where a range of the scanned text is written. If escapes have moved it, the whole string.
fn locate(string: StringValue<'_>, scanned_length: usize, range: Range<usize>) -> Location {
    let quotes = u32::from(!string.is_block());
    let start = string.span().start() + quotes;
    let has_escapes = string.text().len() != scanned_length + 2 * quotes as usize;
    let span = if has_escapes {
        string.span()
    } else {
        Span::new(start + range.start as u32, start + range.end as u32)
    };
    string.location().source().location(span)
}

/// Reads `.member` or `.member(argument:` after the name of a type. Returns the element and the length read.
fn coordinate_from<'a>(ty: Element<'a>, after: &str) -> Option<(Element<'a>, usize)> {
    let name = leading_word(after.strip_prefix('.')?);
    let member = ty.member(name)?;
    let argument = after[1 + name.len()..]
        .strip_prefix('(')
        .and_then(|rest| member.member(leading_word(rest)));
    Some(argument.map_or((member, 1 + name.len()), |argument| {
        (argument, 2 + name.len() + argument.name().len())
    }))
}

fn leading_word(text: &str) -> &str {
    &text[..text.bytes().take_while(|&byte| is_word_byte(byte)).count()]
}

/// `riskScore`, `RISK_SCORE` or `HTTPProxy`, but not `Risk` or `RISK`.
fn is_multi_word(name: &str) -> bool {
    let name = name.trim_matches('_');
    let has_inner_capital = name.bytes().skip(1).any(|byte| byte.is_ascii_uppercase());
    name.contains('_') || (has_inner_capital && name.bytes().any(|byte| byte.is_ascii_lowercase()))
}
