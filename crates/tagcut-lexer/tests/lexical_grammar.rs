//! The lexical grammar, token by token.

use pretty_assertions::assert_eq;
use tagcut_lexer::TokenKind::{self, *};
use tagcut_lexer::{Lexer, Token, decode_string};

fn kinds(text: &str) -> Vec<TokenKind> {
    let tokens: Vec<_> = Lexer::new(text).collect();
    let joined: std::string::String = tokens
        .iter()
        .map(|token| &text[token.span().range()])
        .collect();
    assert_eq!(joined, text, "every byte belongs to a token");
    tokens.iter().map(|token| token.kind()).collect()
}

#[test]
fn trivia() {
    assert_eq!(
        kinds("\u{feff} \t\r\n\r\n,#é\r#"),
        [
            ByteOrderMark,
            Whitespace,
            LineTerminator,
            LineTerminator,
            Comma,
            Comment,
            LineTerminator,
            Comment
        ]
    );
    assert_eq!(kinds("\r\r\n\n"), [LineTerminator; 3]);
}

#[test]
fn numbers_end_at_a_boundary() {
    for (kind, texts) in [
        (Int, &["0", "-0", "1234", "-9"][..]),
        (Float, &["0.5", "-1e3", "1.5E+10", "2e-0"]),
        (
            InvalidNumber,
            &[
                "00", "-01", "1.", "1.e3", "1e", "0x1F", "1_000", "1.2.3", "1.5f",
            ],
        ),
        (Unknown, &["-", ".5", "+1", "-x", ".."]),
    ] {
        for text in texts {
            assert_eq!(kinds(text), [kind], "{text}");
        }
    }
    assert_eq!(kinds("1-2"), [Int, Int]);
}

#[test]
fn escapes() {
    let valid = r#""\" \\ \/ \b\f\n\r\t \u00e9 \u{1F600} \uD83D\uDE00 \u{000000041}""#;
    assert_eq!(kinds(valid), [String]);
    assert_eq!(decode_string(valid), "\" \\ / \u{8}\u{c}\n\r\t é 😀 😀 A");
    for escape in [
        r"\x",
        r"\é",
        r"\u12",
        r"\u+123",
        r"\u{}",
        r"\u{110000}",
        r"\u{D800}",
        r"\uD83D",
        r"\uDE00\uD83D",
    ] {
        assert_eq!(kinds(&format!("\"{escape}\"")), [InvalidString], "{escape}");
    }
}

#[test]
fn where_strings_end() {
    assert_eq!(kinds(r#""" """#), [String, Whitespace, String]);
    assert_eq!(
        kinds("\"a\\\nb"),
        [UnterminatedString, LineTerminator, Name]
    );
    assert_eq!(kinds(r#""""a\"""""#), [UnterminatedString]);
    assert_eq!(kinds(r#""""a\"""""""#), [BlockString]);
    assert_eq!(kinds(r#""""a"""""#), [BlockString, UnterminatedString]);
}

#[test]
fn block_string_values() {
    for (raw, value) in [
        ("", ""),
        (" \n\t\n", ""),
        ("  kept  ", "  kept  "),
        ("\n    one  \n  ", "one  "),
        (" first\n    a\n      b\n", " first\na\n  b"),
        ("\r\n  a\r\n\r\n \r     \n  b\r\n", "a\n\n\n   \nb"),
        (r#"\n stays, \""" does not"#, r#"\n stays, """ does not"#),
    ] {
        assert_eq!(
            decode_string(&format!("\"\"\"{raw}\"\"\"")),
            value,
            "{raw:?}"
        );
    }
}

#[test]
fn every_character_starts_some_token() {
    for character in ('\0'..='\u{2ff}').chain(['\u{fefe}', '\u{feff}', '\u{ff00}', '\u{10ffff}']) {
        assert_eq!(kinds(&character.to_string()).len(), 1, "{character:?}");
    }
}

#[test]
fn the_parsers_way_of_reading_gives_the_same_tokens() {
    let pieces = [
        "\"",
        "\"\"\"",
        "\\",
        "\n",
        "\r",
        " ,",
        "a_1Z",
        "longerThanEight",
        "é",
        "#",
        ":{",
        "1",
        "\u{feff}",
    ];
    let mut openings = Vec::new();
    for first in pieces {
        for second in pieces {
            for third in pieces {
                openings.push(format!("{first}{second}{third}"));
            }
        }
    }
    for character in '\0'..='\u{17f}' {
        openings.push(format!("name{character}andMore"));
    }
    for opening in openings {
        for last in pieces {
            let text = format!("{opening}{last}");
            let full: Vec<_> = Lexer::new(&text)
                .filter(|token| !token.kind().is_trivia())
                .collect();
            assert_eq!(read_as_the_parser_does(&text), full, "{text:?}");
        }
    }
}

fn read_as_the_parser_does(text: &str) -> Vec<Token> {
    let mut lexer = Lexer::new(text);
    let mut tokens = Vec::new();
    loop {
        let token = lexer.next_significant();
        if token.kind() == End {
            return tokens;
        }
        tokens.push(token);
    }
}
