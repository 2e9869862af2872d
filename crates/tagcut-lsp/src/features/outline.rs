//! The definitions of a file, and their members.

use serde_json::{Value, json};
use tagcut::Span;
use tagcut::syntax::Document;
use tagcut::syntax::ast::{Definition, Name, TypeDefinition, TypeKind};

use super::Question;

/// The protocol's `SymbolKind`.
#[derive(Clone, Copy)]
enum Kind {
    Module = 2,
    Class = 5,
    Method = 6,
    Field = 8,
    Enum = 10,
    Interface = 11,
    Function = 12,
    EnumMember = 22,
    Struct = 23,
    TypeParameter = 26,
}

pub(super) fn answer(question: &Question<'_>) -> Option<Value> {
    let mut symbols = Vec::new();
    let mut add = |document: &Document| {
        let outline = Outline { question, document };
        symbols.extend(document.definitions().filter_map(|it| outline.of(it)));
    };
    let mut documents = question.schema_documents();
    // Two subgraphs may share a file.
    documents.dedup_by_key(|(_, document)| document.source().text());
    for (_, document) in &documents {
        add(document);
    }
    if documents.is_empty() {
        for text in question.client_texts(&question.file, &question.source) {
            add(&Document::parse_operations(text.source));
        }
    }
    Some(symbols.into())
}

struct Outline<'a> {
    question: &'a Question<'a>,
    document: &'a Document,
}

impl Outline<'_> {
    fn of(&self, definition: Definition<'_>) -> Option<Value> {
        let span = definition.span();
        Some(match definition {
            Definition::Schema(it) => self.symbol(it.keyword(), "", Kind::Module, span),
            Definition::Type(it) => self.of_type(it),
            Definition::Directive(it) => self.symbol(it.name(), "directive", Kind::Function, span),
            Definition::Operation(it) => {
                self.symbol(it.name()?, it.kind().keyword(), Kind::Method, span)
            }
            Definition::Fragment(it) => {
                let detail = format!("fragment on {}", it.type_condition());
                self.symbol(it.name(), &detail, Kind::Struct, span)
            }
            _ => return None,
        })
    }

    fn of_type(&self, ty: TypeDefinition<'_>) -> Value {
        let mut members = Vec::new();
        for it in ty.fields() {
            members.push(self.symbol(it.name(), &it.ty().to_string(), Kind::Field, it.span()));
        }
        for it in ty.input_fields() {
            members.push(self.symbol(it.name(), &it.ty().to_string(), Kind::Field, it.span()));
        }
        for it in ty.enum_values() {
            members.push(self.symbol(it.name(), "", Kind::EnumMember, it.span()));
        }
        let kind = match ty.kind() {
            TypeKind::Object => Kind::Class,
            TypeKind::Interface | TypeKind::Union => Kind::Interface,
            TypeKind::Enum => Kind::Enum,
            TypeKind::Scalar => Kind::TypeParameter,
            _ => Kind::Struct,
        };
        let extend = if ty.is_extension() { "extend " } else { "" };
        let detail = format!("{extend}{}", ty.kind().keyword());
        let mut symbol = self.symbol(ty.name(), &detail, kind, ty.span());
        symbol["children"] = members.into();
        symbol
    }

    fn symbol(&self, name: Name<'_>, detail: &str, kind: Kind, whole: Span) -> Value {
        let range = |span| {
            let written = self.document.location(span).original();
            self.question.lines.range(written.span())
        };
        json!({
            "name": name.text(),
            "detail": detail,
            "kind": kind as u8,
            "range": range(whole),
            "selectionRange": range(name.span()),
        })
    }
}
