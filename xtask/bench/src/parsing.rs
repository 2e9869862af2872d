//! Parsers, in process. Each round starts from the text and frees what it built.

use std::hint::black_box;

use cynic_parser::type_system as cynic;
use tagcut_lexer::{Lexer, TokenKind};
use tagcut_syntax::{Document, Source, ast};

use crate::Outcome;
use crate::timing::{Ratio, Table, interleave};

const ROUNDS: usize = 300;

pub(crate) fn compare(source: &Source, table: &Table) -> Outcome {
    let text = source.text();
    let has_errors = Document::parse_schema(source.clone())
        .diagnostics()
        .iter()
        .any(|it| it.is_error());
    if has_errors || parse_with_oxc(text) > 0 {
        return Err("the schema has syntax errors".into());
    }
    let (ours, theirs) = (read_with_tagcut(source), read_with_cynic(text)?);
    if (ours.names, ours.descriptions) != (theirs.names, theirs.descriptions) {
        return Err(format!("tagcut read {ours:?}, but cynic-parser read {theirs:?}").into());
    }
    let [parse, oxc, lex] = interleave(
        ROUNDS,
        [
            &mut || drop(black_box(Document::parse_schema(source.clone()))),
            &mut || _ = black_box(parse_with_oxc(text)),
            &mut || {
                black_box(count_tokens(text));
            },
        ],
    );
    let [read, cynic] = interleave(
        ROUNDS,
        [&mut || _ = black_box(read_with_tagcut(source)), &mut || {
            drop(black_box(read_with_cynic(text)))
        }],
    );
    table.row(
        "Lossless parse",
        "`oxc-graphql-parser`",
        parse,
        oxc,
        Ratio::Better,
    );
    table.row("Lossless parse", "lexing alone", parse, lex, Ratio::Share);
    table.row(
        "Parse, then read names and descriptions",
        "`cynic-parser`",
        read,
        cynic,
        Ratio::Better,
    );
    Ok(())
}

fn count_tokens(text: &str) -> usize {
    let mut lexer = Lexer::new(text);
    std::iter::repeat_with(|| lexer.next_significant())
        .take_while(|token| token.kind() != TokenKind::End)
        .count()
}

/// Returns the number of errors.
fn parse_with_oxc(text: &str) -> usize {
    let allocator = oxc_graphql_parser::Allocator::default();
    black_box(oxc_graphql_parser::Parser::new(&allocator, text).parse())
        .errors()
        .len()
}

/// What both readers must agree on: bytes of names, and the number of descriptions.
#[derive(Debug, Default)]
struct Read {
    names: usize,
    descriptions: usize,
}

impl Read {
    fn name(&mut self, name: &str) {
        self.names += black_box(name).len();
    }

    fn element(&mut self, name: &str, description: Option<std::borrow::Cow<'_, str>>) {
        self.name(name);
        self.descriptions += usize::from(black_box(description).is_some());
    }
}

fn read_with_tagcut(source: &Source) -> Read {
    fn input_value(read: &mut Read, input: ast::InputValueDefinition<'_>) {
        read.element(
            input.name().text(),
            input.description().map(ast::StringValue::value),
        );
        read.name(input.ty().name().text());
    }
    let (document, mut read) = (Document::parse_schema(source.clone()), Read::default());
    for definition in document.definitions() {
        let ast::Definition::Type(ty) = definition else {
            continue;
        };
        read.element(
            ty.name().text(),
            ty.description().map(ast::StringValue::value),
        );
        for name in ty.interfaces().chain(ty.union_members()) {
            read.name(name.text());
        }
        for field in ty.input_fields() {
            input_value(&mut read, field);
        }
        for value in ty.enum_values() {
            read.element(
                value.name().text(),
                value.description().map(ast::StringValue::value),
            )
        }
        for field in ty.fields() {
            read.element(
                field.name().text(),
                field.description().map(ast::StringValue::value),
            );
            read.name(field.ty().name().text());
            for argument in field.arguments() {
                input_value(&mut read, argument);
            }
        }
    }
    read
}

fn read_with_cynic(text: &str) -> Outcome<Read> {
    fn input_value(read: &mut Read, input: cynic::InputValueDefinition<'_>) {
        read.element(input.name(), input.description().map(|it| it.to_cow()));
        read.name(input.ty().name());
    }
    fn field(read: &mut Read, field: cynic::FieldDefinition<'_>) {
        read.element(field.name(), field.description().map(|it| it.to_cow()));
        read.name(field.ty().name());
        for argument in field.arguments() {
            input_value(read, argument);
        }
    }
    let (document, mut read) = (
        cynic_parser::parse_type_system_document(text)?,
        Read::default(),
    );
    for ty in document
        .definitions()
        .filter_map(|it| it.as_type().or(it.as_type_extension()))
    {
        read.element(ty.name(), ty.description().map(|it| it.to_cow()));
        match ty {
            cynic::TypeDefinition::Scalar(_) => {}
            cynic::TypeDefinition::Object(object) => {
                for name in object.implements_interfaces() {
                    read.name(name);
                }
                for it in object.fields() {
                    field(&mut read, it);
                }
            }
            cynic::TypeDefinition::Interface(interface) => {
                for name in interface.implements_interfaces() {
                    read.name(name);
                }
                for it in interface.fields() {
                    field(&mut read, it);
                }
            }
            cynic::TypeDefinition::Union(union) => {
                for member in union.members() {
                    read.name(member.name());
                }
            }
            cynic::TypeDefinition::Enum(it) => {
                for it in it.values() {
                    read.element(it.value(), it.description().map(|it| it.to_cow()));
                }
            }
            cynic::TypeDefinition::InputObject(input) => {
                for it in input.fields() {
                    input_value(&mut read, it);
                }
            }
        }
    }
    Ok(read)
}
