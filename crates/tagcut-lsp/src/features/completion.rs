//! Offers tags, types and directives, and in a client the fields that its contracts show.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};
use tagcut::schema::{Element, Origin, Type, TypeKind};
use tagcut::syntax::Quoted;
use tagcut::{Dialect, Span};
use tagcut_federation::{Federation, Role};

use super::Question;
use super::cursor::{Cursor, Expected, Types};
use super::question::holds;
use crate::analysis::Unit;
use crate::audiences::effect_of;
use crate::desk::is_graphql;
use crate::mentions::Scope;

/// The protocol's `CompletionItemKind`.
#[derive(Clone, Copy)]
enum Kind {
    Function = 3,
    Field = 5,
    Class = 7,
    Constant = 21,
}

struct Offers {
    kind: Kind,
    /// Each name, with a few words about it.
    details: BTreeMap<String, String>,
}

pub(super) fn answer(question: &Question<'_>) -> Option<Value> {
    let offset = question.offset()?;
    let text = question.source.text();
    let (cursor, offers) = match question.schema_documents().first() {
        Some(&(unit, _)) if is_graphql(&question.file) => {
            let cursor = Cursor::at_end_of(text, Span::new(0, offset))?;
            let offers = in_schema(question, unit, cursor.expected_in_schema()?)?;
            (cursor, offers)
        }
        _ => {
            let mut texts = question
                .client_texts(&question.file, &question.source)
                .into_iter();
            let start = texts.find(|it| holds(it.span, offset))?.span.start();
            let cursor = Cursor::at_end_of(text, Span::new(start, offset))?;
            let scope = Scope::whole(&question.analysis.loaded);
            let offers = in_client(question, &scope, cursor.expected_in_client(&scope)?)?;
            (cursor, offers)
        }
    };
    let range = question.lines.range(cursor.typed);
    let mut items = Vec::new();
    for (name, detail) in offers.details {
        let quoted = Quoted(&name).to_string();
        let written = match offers.kind {
            Kind::Constant if cursor.is_in_a_string => &quoted[1..quoted.len() - 1],
            Kind::Constant => &quoted,
            _ => &name,
        };
        items.push(json!({
            "label": name,
            "kind": offers.kind as u8,
            "detail": detail,
            "textEdit": { "range": range, "newText": written },
        }));
    }
    Some(items.into())
}

fn in_schema(question: &Question<'_>, unit: Unit<'_>, expected: Expected<'_>) -> Option<Offers> {
    match expected {
        Expected::NameOf(directive) => {
            (unit.federation.role_of(directive) == Role::Tag).then(|| tags(question))
        }
        Expected::Directive => {
            let mut offers = directives(&Scope::of_unit(unit), false);
            // These need no definition here, and so have none until they are used.
            if unit.federation.dialect() != Dialect::Supergraph {
                for name in ["tag", "inaccessible"] {
                    if matches!(
                        unit.federation.role_of(name),
                        Role::Tag | Role::Inaccessible
                    ) {
                        offers.details.entry(name.to_owned()).or_default();
                    }
                }
            }
            Some(offers)
        }
        Expected::Type(wanted @ Types::DefinedWith(_)) => {
            let scope = Scope::whole(&question.analysis.loaded);
            Some(types(&scope, wanted, &|ty| ty.origin() == Origin::Schema))
        }
        Expected::Type(wanted) => {
            let is_offered = |ty: Element<'_>| !unit.federation.owns(ty);
            Some(types(&Scope::of_unit(unit), wanted, &is_offered))
        }
        Expected::Field(_) => None,
    }
}

fn in_client(question: &Question<'_>, scope: &Scope<'_>, expected: Expected<'_>) -> Option<Offers> {
    // A client must work against every contract that lists it.
    let contracts = question.analysis.clients.get(&question.file)?;
    let is_shown = |element: Element<'_>| match &question.analysis.audiences {
        Some(audiences) => {
            let mut own = contracts.iter().filter_map(|name| audiences.named(name));
            own.all(|it| it.evaluation().is_none() || it.shows(element))
        }
        None => true,
    };
    match expected {
        Expected::Directive => Some(directives(scope, true)),
        Expected::Type(wanted) => {
            let is_offered = |ty: Element<'_>| ty.origin() == Origin::BuiltIn || is_shown(ty);
            Some(types(scope, wanted, &is_offered))
        }
        Expected::Field(parent) => {
            let mut details = BTreeMap::from([("__typename".to_owned(), "String!".to_owned())]);
            for field in scope.versions(&parent).flat_map(Element::members) {
                if let Some(ty) = field.type_syntax().filter(|_| is_shown(field)) {
                    details.insert(field.name().to_owned(), ty.to_string());
                }
            }
            let kind = Kind::Field;
            Some(Offers { kind, details })
        }
        Expected::NameOf(_) => None,
    }
}

/// The declared tags, or else those of the filters and of the schema.
fn tags(question: &Question<'_>) -> Offers {
    let config = &question.analysis.config;
    let mut names: BTreeSet<String> = config.tags.iter().flatten().cloned().collect();
    if config.tags.is_none() {
        for named in &config.contracts {
            let filter = &named.filter;
            names.extend(
                filter
                    .included_tags()
                    .chain(filter.excluded_tags())
                    .map(String::from),
            );
        }
        names.extend(written_tags(question));
    }
    let mut details = BTreeMap::new();
    for name in names {
        let detail = effect_of(config, &name);
        details.insert(name, detail);
    }
    let kind = Kind::Constant;
    Offers { kind, details }
}

/// All but the one that is being typed.
fn written_tags(question: &Question<'_>) -> Vec<String> {
    let offset = question.offset().unwrap_or_default();
    let mut names = Vec::new();
    for unit in question.analysis.loaded.units() {
        let documents = unit.schema.documents();
        for directive in documents.flat_map(|(document, _)| document.all_directives()) {
            if unit.federation.role_of(directive.name().text()) == Role::Tag
                && let Some(tag) = Federation::written_tag_name(directive)
            {
                let is_being_typed = holds(tag.span(), offset) && question.is_here(&tag.location());
                if !is_being_typed {
                    names.push(tag.value().into_owned());
                }
            }
        }
    }
    names
}

fn directives(scope: &Scope<'_>, is_for_a_client: bool) -> Offers {
    let mut details = BTreeMap::new();
    for directive in scope.schemas.iter().flat_map(|schema| schema.directives()) {
        if directive
            .locations()
            .any(|it| it.is_executable() == is_for_a_client)
        {
            let arguments = directive.arguments();
            let arguments: Vec<_> = arguments
                .map(|it| format!("{}: {}", it.name(), it.ty()))
                .collect();
            details.insert(directive.name().to_owned(), arguments.join(", "));
        }
    }
    let kind = Kind::Function;
    Offers { kind, details }
}

fn types(scope: &Scope<'_>, wanted: Types, is_offered: &dyn Fn(Element<'_>) -> bool) -> Offers {
    let mut details = BTreeMap::new();
    for ty in scope.schemas.iter().flat_map(|schema| schema.types()) {
        // Such names are those of introspection and of linked specifications.
        if fits(ty, wanted) && !ty.name().contains("__") && is_offered(*ty) {
            details.insert(ty.name().to_owned(), ty.kind().keyword().to_owned());
        }
    }
    let kind = Kind::Class;
    Offers { kind, details }
}

fn fits(ty: Type<'_>, wanted: Types) -> bool {
    match wanted {
        Types::Input => ty.is_input(),
        Types::Output => ty.is_output(),
        Types::Interface => ty.kind() == TypeKind::Interface,
        Types::Object => ty.kind() == TypeKind::Object,
        Types::Composite => {
            ty.is_output() && !matches!(ty.kind(), TypeKind::Scalar | TypeKind::Enum)
        }
        Types::DefinedWith(keyword) => ty.kind().keyword() == keyword,
    }
}
