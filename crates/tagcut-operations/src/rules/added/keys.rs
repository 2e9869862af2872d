//! What Houdini and Apollo's mobile clients add: the fields by which their caches know an object.

use tagcut_diagnostics::Span;
use tagcut_schema::{Element, Type, TypeKind};
use tagcut_syntax::ast;

use super::{Adder, find};
use crate::checker::Checker;
use crate::client::{Compiler, is_type_policy, key_fields};

const HOUDINIS_KEY: &str = "Houdini adds it to this selection, as a key of its cache";
const MOBILE_KEY: &str = "`@typePolicy` makes the client add it to this selection";
const FOR_A_LIST: &str = "Houdini adds it to this list";

const PAGE_INFO: [&str; 4] = ["startCursor", "endCursor", "hasNextPage", "hasPreviousPage"];
const PAGE_ARGUMENTS: [&str; 6] = ["first", "after", "last", "before", "limit", "offset"];

pub(super) fn to_selection<'a>(checker: &mut Checker<'a>, ty: Type<'a>, at: Span) {
    let label = match checker.compiler() {
        Compiler::Houdini => HOUDINIS_KEY,
        _ => MOBILE_KEY,
    };
    Adder::new(checker, at, label).keys(ty);
}

/// An interface or union gets a fragment for each object whose keys it does not have itself.
pub(super) fn to_mobile_field<'a>(checker: &mut Checker<'a>, ty: Type<'a>, at: Span) {
    let mut adder = Adder::new(checker, at, MOBILE_KEY);
    adder.keys(ty);
    let is_abstract = matches!(ty.kind(), TypeKind::Interface | TypeKind::Union);
    if !is_abstract || !adder.keys_of(ty).is_empty() {
        return;
    }
    for object in ty.possible_types() {
        if adder.checker.view.shows(object) {
            adder.keys(object);
        }
    }
}

pub(super) fn to_houdini_field<'a>(
    checker: &mut Checker<'a>,
    field: ast::Field<'a>,
    definition: Element<'a>,
    directives: ast::Directives<'a>,
) {
    let Some(ty) = definition.named_type() else {
        return;
    };
    to_selection(checker, ty, field.name().span());
    let Some(directive) = find(directives, &["paginate", "list"]) else {
        return;
    };
    let owner = &checker.definitions[checker.current];
    let fragments_type = owner.fragment().and(owner.ty);
    let mut adder = Adder::new(checker, directive.name().span(), FOR_A_LIST);
    if ty.member("pageInfo").is_some() {
        for selected in adder.connection(ty, &PAGE_INFO) {
            adder.keys(selected);
        }
    }
    if directive.name().text() != "paginate" {
        return;
    }
    for argument in PAGE_ARGUMENTS
        .iter()
        .filter_map(|name| definition.member(name))
    {
        if adder.sees(argument) {
            adder.add(argument);
        }
    }
    // The further pages of a fragment come from a query of their own.
    if let Some(ty) = fragments_type
        && ty.interfaces().any(|it| it.name() == "Node")
    {
        adder.fetch_by_node(ty);
    }
}

impl<'a> Adder<'_, 'a> {
    fn keys(&mut self, ty: Type<'a>) {
        for key in self.keys_of(ty) {
            self.add(key);
        }
    }

    /// None, unless the type has them all.
    fn keys_of(&self, ty: Type<'a>) -> Vec<Element<'a>> {
        let mut names = self.client.keys_of(ty).to_vec();
        if names.is_empty() && self.checker.compiler() == Compiler::ApolloMobile {
            names = keys_in_the_schema(ty);
        }
        let keys = names
            .iter()
            .map(|name| ty.member(name).filter(|&it| self.sees(it)));
        keys.collect::<Option<_>>().unwrap_or_default()
    }
}

/// The client's extensions may have been given as part of the schema.
fn keys_in_the_schema(ty: Type<'_>) -> Vec<String> {
    for owner in [ty].into_iter().chain(ty.interfaces()) {
        for directive in owner.applied_directives() {
            if is_type_policy(directive.name())
                && let Some(keys) = directive.syntax().argument("keyFields")
            {
                return key_fields(keys);
            }
        }
    }
    Vec::new()
}
