//! Selections on Relay's client schema. They are not sent, but a resolver among them may have other
//! things sent.

use tagcut_syntax::ast::{self, Selection, Selections};

use super::added;
use super::local::note_local;
use super::selections::block;
use crate::checker::Checker;
use crate::client::LocalField;
use crate::model::{Spread, is_composite};

/// `parent` names the type that they select from, which the server need not have.
pub(super) fn note_selections<'a>(
    checker: &mut Checker<'a>,
    parent: &str,
    selections: Selections<'a>,
) {
    for selection in selections {
        note_selection(checker, parent, selection);
    }
}

pub(super) fn note_selection<'a>(
    checker: &mut Checker<'a>,
    parent: &str,
    selection: Selection<'a>,
) {
    match selection {
        Selection::Field(field) => {
            match checker.client().local_field(parent, field.name().text()) {
                Some(own) => own_field(checker, selection, field, own),
                None => note_local(checker, selection),
            }
        }
        Selection::InlineFragment(inline) => {
            note_directives(checker, selection);
            let parent = inline.type_condition().map_or(parent, |name| name.text());
            note_selections(checker, parent, inline.selections());
        }
        Selection::FragmentSpread(_) => note_local(checker, selection),
    }
}

pub(super) fn own_field<'a>(
    checker: &mut Checker<'a>,
    selection: Selection<'a>,
    field: ast::Field<'a>,
    own: &LocalField,
) {
    note_directives(checker, selection);
    checker.note_local_variables(field.arguments());
    let definition = checker.current;
    let document = checker.definitions[definition].document;
    let root_fragment = own.root_fragment.as_ref();
    if let Some(target) = root_fragment.and_then(|name| checker.fragment_named(document, name)) {
        let spreads = &mut checker.definitions[definition].spreads;
        spreads.push(Spread {
            target,
            name: field.name(),
        });
    }
    let servers_type = checker.view.schema().type_named(&own.result);
    let Some(ty) = servers_type.filter(|&ty| own.is_a_resolver && is_composite(ty)) else {
        return note_selections(checker, &own.result, field.selections());
    };
    let shown = Some(ty).filter(|&ty| checker.view.shows(ty));
    block(checker, shown, field.selections());
    added::to_client_edge(checker, ty, field.name().span());
}

fn note_directives<'a>(checker: &mut Checker<'a>, selection: Selection<'a>) {
    for directive in selection.directives() {
        checker.note_local_variables(directive.arguments());
    }
}
