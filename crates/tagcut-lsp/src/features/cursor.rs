//! Tells what may be written at the cursor. What is being typed rarely parses, so it reads tokens.

use tagcut::Span;
use tagcut::schema::OperationKind;
use tagcut_lexer::{Lexer, TokenKind};

use crate::mentions::Scope;

pub(super) struct Cursor<'a> {
    /// The tokens before the one that is being typed.
    before: Vec<Word<'a>>,
    /// What a completion replaces: the name so far, or what follows an opening quote.
    pub typed: Span,
    pub is_in_a_string: bool,
}

#[derive(Clone, Copy)]
struct Word<'a> {
    kind: TokenKind,
    text: &'a str,
}

pub(super) enum Expected<'a> {
    /// The value of `name`, which is a tag if this directive is `@tag`.
    NameOf(&'a str),
    Directive,
    Type(Types),
    /// Of the type with this coordinate.
    Field(String),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Types {
    Input,
    Output,
    Interface,
    Object,
    /// What a fragment can be on.
    Composite,
    /// Those that this keyword defines, in any subgraph.
    DefinedWith(&'static str),
}

const TYPE_KEYWORDS: [&str; 6] = ["type", "interface", "union", "enum", "input", "scalar"];

impl<'a> Cursor<'a> {
    /// `span` is of the document up to the cursor. `None` in a comment or a description.
    pub(super) fn at_end_of(text: &'a str, span: Span) -> Option<Self> {
        let mut tokens: Vec<_> = Lexer::within(text, span).collect();
        let mut typed = Span::new(span.end(), span.end());
        let mut is_in_a_string = false;
        if let Some(last) = tokens.last() {
            let own = last.span();
            match last.kind() {
                TokenKind::Name => typed = own,
                TokenKind::UnterminatedString if !text[own.range()].starts_with("\"\"\"") => {
                    is_in_a_string = true;
                    typed = Span::new(own.start() + 1, own.end());
                }
                TokenKind::Comment | TokenKind::UnterminatedString => return None,
                _ => {}
            }
        }
        if is_in_a_string || !typed.is_empty() {
            tokens.pop();
        }
        tokens.retain(|token| !token.kind().is_trivia());
        let words = tokens.iter().map(|token| Word {
            kind: token.kind(),
            text: &text[token.span().range()],
        });
        Some(Self {
            before: words.collect(),
            typed,
            is_in_a_string,
        })
    }

    pub(super) fn expected_in_schema(&self) -> Option<Expected<'a>> {
        if let Some(directive) = self.enclosing_directive() {
            let is_name = self.back(1) == "name" && self.back(0) == ":";
            return is_name.then_some(Expected::NameOf(directive));
        }
        if self.is_in_a_string {
            return None;
        }
        let is_at_top = self.depth("{", "}") == 0 && self.depth("(", ")") == 0;
        let keyword = self.keyword_of_definition();
        let types = match self.back(0) {
            "@" if self.back(1) != "directive" => return Some(Expected::Directive),
            _ if self.follows_a_colon() => match keyword {
                _ if self.depth("(", ")") > 0 => Types::Input,
                "input" => Types::Input,
                "schema" => Types::Object,
                _ => Types::Output,
            },
            "implements" | "&" if is_at_top => Types::Interface,
            "=" | "|" if is_at_top && keyword == "union" => Types::Object,
            last if is_at_top => {
                Types::DefinedWith(TYPE_KEYWORDS.into_iter().find(|it| *it == last)?)
            }
            _ => return None,
        };
        Some(Expected::Type(types))
    }

    pub(super) fn expected_in_client(&self, scope: &Scope<'_>) -> Option<Expected<'a>> {
        let is_in_parentheses = self.depth("(", ")") > 0;
        let is_at_top = self.depth("{", "}") == 0;
        match self.back(0) {
            _ if self.is_in_a_string => None,
            "@" => Some(Expected::Directive),
            "on" if is_at_top || self.back(1) == "..." => Some(Expected::Type(Types::Composite)),
            _ if is_in_parentheses => {
                let is_of_a_variable = is_at_top && self.enclosing_directive().is_none();
                (is_of_a_variable && self.follows_a_colon()).then_some(Expected::Type(Types::Input))
            }
            "..." => None,
            _ => self.selected_type(scope).map(Expected::Field),
        }
    }

    /// The type of the selection set that the cursor is in.
    fn selected_type(&self, scope: &Scope<'_>) -> Option<String> {
        let mut open = Vec::<Option<String>>::new();
        // The type that a `{` would open here.
        let mut next = Some(scope.root(OperationKind::Query));
        let mut parentheses = 0_usize;
        let mut previous = "";
        for word in &self.before {
            let current = open.last().cloned().flatten();
            match word.text {
                "(" => parentheses += 1,
                ")" => parentheses = parentheses.saturating_sub(1),
                _ if parentheses > 0 || previous == "@" => {}
                "{" => open.push(next.take()),
                "}" => {
                    open.pop();
                    next = Some(scope.root(OperationKind::Query));
                }
                "..." => next = current,
                name if previous == "on" => next = Some(name.to_owned()),
                "mutation" if open.is_empty() => next = Some(scope.root(OperationKind::Mutation)),
                "subscription" if open.is_empty() => {
                    next = Some(scope.root(OperationKind::Subscription));
                }
                name if word.kind == TokenKind::Name && !open.is_empty() => {
                    next = current.and_then(|ty| scope.type_of(&format!("{ty}.{name}")));
                }
                _ => {}
            }
            previous = word.text;
        }
        open.pop().flatten()
    }

    /// The text of a token before the cursor, where 0 is the nearest.
    fn back(&self, distance: usize) -> &'a str {
        self.before
            .iter()
            .rev()
            .nth(distance)
            .map_or("", |it| it.text)
    }

    /// The brackets of list types may be in between.
    fn follows_a_colon(&self) -> bool {
        let mut words = self.before.iter().rev();
        words
            .find(|it| it.text != "[")
            .is_some_and(|it| it.text == ":")
    }

    fn depth(&self, opening: &str, closing: &str) -> usize {
        let mut depth = 0_usize;
        for word in &self.before {
            if word.text == opening {
                depth += 1;
            } else if word.text == closing {
                depth = depth.saturating_sub(1);
            }
        }
        depth
    }

    /// The directive whose arguments the cursor is among.
    fn enclosing_directive(&self) -> Option<&'a str> {
        let mut open = Vec::new();
        for (position, word) in self.before.iter().enumerate() {
            match word.text {
                "(" => open.push(position),
                ")" => _ = open.pop(),
                _ => {}
            }
        }
        match self.before[..open.pop()?] {
            [.., keyword, _, _] if keyword.text == "directive" => None,
            [.., sigil, name] if sigil.text == "@" => Some(name.text),
            _ => None,
        }
    }

    /// The keyword that starts the definition around the cursor.
    fn keyword_of_definition(&self) -> &'a str {
        let mut keyword = "";
        let mut depth = 0_usize;
        for word in &self.before {
            let is_keyword =
                TYPE_KEYWORDS.contains(&word.text) || matches!(word.text, "schema" | "directive");
            match word.text {
                "{" | "(" => depth += 1,
                "}" | ")" => depth = depth.saturating_sub(1),
                _ if depth == 0 && is_keyword => keyword = word.text,
                _ => {}
            }
        }
        keyword
    }
}
