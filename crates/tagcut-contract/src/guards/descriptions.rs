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
    for element in schema.elements() {
        if !evaluation.shows(element) {
            continue;
        }
        scanner.scan(element.description(), "description", Some(element));
        scanner.scan(
            element.deprecation_reason(),
            "deprecation reason",
            Some(element),
        );
    }
    let mut found = scanner.found;
    found.sort_by_key(|mention| mention.hidden.id());
    for group in found.chunk_by(|a, b| a.hidden == b.hidden) {
        if let [first, others @ ..] = group {
            diagnostics.push(warning(evaluation, first, others));
        }
    }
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
    let owner = match first.owner {
        Some(owner) => format!("`{owner}`"),
        None => "the schema".to_owned(),
    };
    let more = if others.is_empty() {
        String::new()
    } else {
        format!(", which is also in {}", counted(others.len(), "other text"))
    };
    let message = format!("the {noun} of {owner} names the hidden `{hidden}`{more}");
    let mut diagnostic = Diagnostic::new(&codes::DESCRIPTION_MENTIONS_HIDDEN, message)
        .at(first.location.clone(), "this audience can read it")
        .about(hidden);
    for other in others.iter().take(MOST_RELATED) {
        diagnostic = diagnostic.with_related(other.location.clone(), "and this");
    }
    let reason = evaluation.reason(hidden);
    diagnostic
        .with_related(reason.location(), reason.to_string())
        .with_help("reword it, or move the remark to a `#` comment")
}

/// Per name, a hidden element that has it, unless a visible one has it too. `None` if nothing is
/// hidden.
fn hidden_by_name(evaluation: &Evaluation) -> Option<Vec<Option<ElementId>>> {
    let schema = evaluation.schema();
    let mut hidden = schema
        .elements()
        .filter(|&element| evaluation.hides_from_api(element))
        .peekable();
    hidden.peek()?;
    let mut by_name = vec![None; schema.name_count()];
    for element in hidden {
        let slot = &mut by_name[element.name_id().index()];
        let is_more_telling = |earlier| is_local(schema.element(earlier)) && !is_local(element);
        if slot.is_none_or(is_more_telling) {
            *slot = Some(element.id());
        }
    }
    for element in schema.elements() {
        if evaluation.shows(element) {
            by_name[element.name_id().index()] = None;
        }
    }
    Some(by_name)
}

/// An element, and the part of a text that names it.
struct Named<'a> {
    element: Element<'a>,
    range: Range<usize>,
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
            let Some(Named {
                element: hidden,
                range,
            }) = self.mention(&text, word, owner)
            else {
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
    fn mention(
        &self,
        text: &str,
        word: Range<usize>,
        owner: Option<Element<'a>>,
    ) -> Option<Named<'a>> {
        let schema = self.evaluation.schema();
        let name = &text[word.clone()];
        let name_id = schema.name_id(name)?;
        if let Some(ty) = schema.type_named(name)
            && let Some(named) = coordinate_at(*ty, text, word.clone())
            && self.evaluation.hides_from_api(named.element)
        {
            return Some(named);
        }
        let before = &text[..word.start];
        let after = &text[word.end..];
        let hidden = schema.element(self.hidden_by_name[name_id.index()]?);
        let is_code =
            before.trim_end_matches('@').ends_with('`') && after.starts_with(['`', '(', ':', '!']);
        if !is_code && !is_multi_word(name) {
            return None;
        }
        let element = if is_local(hidden) {
            self.hidden_nearby(name, text, owner?)?
        } else {
            hidden
        };
        Some(Named {
            element,
            range: word,
        })
    }

    /// A hidden argument or input field that the text of `owner` could be about.
    fn hidden_nearby(&self, name: &str, text: &str, owner: Element<'a>) -> Option<Element<'a>> {
        let mut holders = vec![owner];
        holders.extend(owner.parent());
        // The inputs that it takes, and the fields beside it that the text names.
        let typed = owner.members().chain([owner]);
        holders.extend(typed.filter_map(Element::named_type).map(Element::from));
        let words = text.split(|letter: char| !letter.is_ascii() || !is_word_byte(letter as u8));
        holders.extend(words.filter_map(|word| owner.definition().member(word)));
        let mut namesakes = holders.into_iter().filter_map(|holder| holder.member(name));
        namesakes.find(|&it| self.evaluation.hides_from_api(it))
    }
}

/// Whether its name means something only beside what holds it. Such names are often common words.
fn is_local(element: Element<'_>) -> bool {
    element.as_input_value().is_some()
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

/// Reads `.member` or `.member(argument:` after the name of a type, which is at `word`.
fn coordinate_at<'a>(ty: Element<'a>, text: &str, word: Range<usize>) -> Option<Named<'a>> {
    let mut element = ty.member(leading_word(text[word.end..].strip_prefix('.')?))?;
    let mut end = word.end + 1 + element.name().len();
    if let Some(rest) = text[end..].strip_prefix('(')
        && let Some(argument) = element.member(leading_word(rest))
    {
        element = argument;
        end += 1 + argument.name().len();
    }
    Some(Named {
        element,
        range: word.start..end,
    })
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
