//! Warns of a tag that is written before its member, as an annotation in Java or a decorator in
//! TypeScript would be.

use tagcut_diagnostics::{Code, Diagnostic, Source, Span};
use tagcut_lexer::{Lexer, Token, TokenKind};
use tagcut_schema::{AppliedDirective, Element, ElementKind};

/// Checks one use of a mark.
pub(crate) fn check(
    owner: Element<'_>,
    applied: AppliedDirective<'_>,
    code: &'static Code,
) -> Option<Diagnostic> {
    let location = applied.location();
    let source = location.source();
    let span = location.span();
    let start = first_on_its_line(owner, applied);
    let starts_its_line = indentation_before(source, start);
    let follows_a_comma = source
        .text()
        .get(..start as usize)?
        .trim_end()
        .ends_with(',');
    if owner.kind() == ElementKind::Directive || (starts_its_line.is_none() && !follows_a_comma) {
        return None;
    }
    let next = token_after_directives(source, span)?;
    let between = source.slice(Span::new(span.end(), next.span().start()));
    let stands_before_next = match (
        starts_its_line,
        indentation_before(source, next.span().start()),
    ) {
        // A tag that is indented further than what follows continues the line before it.
        (Some(own), Some(of_next)) => width(of_next) >= width(own),
        (Some(_), None) => !between.contains(['\n', '\r']),
        // As in `(a: Int, @tag(…) b: Int)`, where the comma seems to have ended `a`.
        (None, _) => !between.contains(['\n', '\r']) && !between.trim_end().ends_with(','),
    };
    if !stands_before_next {
        return None;
    }
    let if_meant = if starts_its_line.is_some() {
        "indent it further"
    } else {
        "put the comma after it"
    };
    let name = name_from(source, next)?;
    let below = source.slice(name);
    let message = format!(
        "this `@{}` belongs to `{owner}`, not to `{below}`",
        applied.name()
    );
    let diagnostic = Diagnostic::new(code, message)
        .at(
            location.clone(),
            "a directive applies to what comes before it",
        )
        .with_related(source.location(name), "this is not marked by it")
        .with_help(format!(
            "move it to the end of `{below}`, or {if_meant} if `{owner}` is meant"
        ));
    Some(diagnostic)
}

/// Where the run of directives starts that are on one line with `applied` and end with it.
fn first_on_its_line(owner: Element<'_>, applied: AppliedDirective<'_>) -> u32 {
    /// Each tag looks at the directives before it, and a line that someone typed has few.
    const MOST_DIRECTIVES: usize = 16;
    let location = applied.location();
    let mut start = location.span().start();
    let spans: Vec<_> = owner
        .applied_directives()
        .take(MOST_DIRECTIVES)
        .map(|it| it.syntax().span())
        .collect();
    for earlier in spans.into_iter().rev() {
        let gap = location
            .source()
            .text()
            .get(earlier.end() as usize..start as usize);
        if gap.is_some_and(|gap| gap.bytes().all(is_blank)) {
            start = earlier.start();
        }
    }
    start
}

fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
}

/// `None` unless only blanks are before `offset` on its line.
fn indentation_before(source: &Source, offset: u32) -> Option<&str> {
    let before = source.text().get(..offset as usize)?;
    let unindented = before.trim_end_matches([' ', '\t']);
    unindented
        .ends_with(['\n', '\r'])
        .then(|| &before[unindented.len()..])
}

fn width(indentation: &str) -> usize {
    const TAB: usize = 4;
    indentation
        .bytes()
        .map(|byte| if byte == b'\t' { TAB } else { 1 })
        .sum()
}

fn tokens_from(source: &Source, offset: u32) -> impl Iterator<Item = Token> {
    let rest = Span::new(offset, source.text().len() as u32);
    Lexer::within(source.text(), rest).filter(|token| !token.kind().is_trivia())
}

/// The first token that is no part of a directive. It gives up in a run that is too long for
/// someone to have typed.
fn token_after_directives(source: &Source, directive: Span) -> Option<Token> {
    const MOST_TOKENS: usize = 256;
    let mut depth = 0_usize;
    let mut previous = "";
    for token in tokens_from(source, directive.start()).take(MOST_TOKENS) {
        let text = source.slice(token.span());
        let is_inside = depth > 0 || previous == "@" || matches!(text, "@" | "(");
        if !is_inside {
            return Some(token);
        }
        match text {
            "(" => depth += 1,
            ")" => depth = depth.saturating_sub(1),
            _ => {}
        }
        previous = text;
    }
    None
}

/// The name of the member or definition that starts at `first`, if one does.
fn name_from(source: &Source, first: Token) -> Option<Span> {
    const KEYWORDS: [&str; 8] = [
        "extend",
        "scalar",
        "type",
        "interface",
        "union",
        "enum",
        "input",
        "tagged",
    ];
    let is_description = |token: &Token| source.slice(token.span()).starts_with('"');
    let tokens = tokens_from(source, first.span().start()).skip_while(is_description);
    let names: Vec<_> = tokens
        .take_while(|token| token.kind() == TokenKind::Name)
        .take(3)
        .map(Token::span)
        .collect();
    let own_name = names
        .iter()
        .find(|&&name| !KEYWORDS.contains(&source.slice(name)));
    own_name.or(names.first()).copied()
}
