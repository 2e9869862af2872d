//! What `relay-compiler` adds. `tests/e2e/relay.test.js` holds this to its output.

use tagcut_diagnostics::Span;
use tagcut_schema::{Element, Type, TypeKind};
use tagcut_syntax::ast;

use super::{Adder, find};
use crate::checker::Checker;

const FOR_IDENTITY: &str = "Relay adds it to this selection, to identify each object";
const FOR_A_CONNECTION: &str = "Relay adds it to this connection";
const FOR_REFETCHING: &str = "the query that Relay generates for this needs it";
const FOR_A_MODULE: &str = "Relay adds it to load a module";

pub(super) fn to_field<'a>(
    checker: &mut Checker<'a>,
    field: ast::Field<'a>,
    definition: Element<'a>,
    directives: ast::Directives<'a>,
) {
    let Some(ty) = definition.named_type() else {
        return;
    };
    Adder::new(checker, field.name().span(), FOR_IDENTITY).identify(ty);
    if let Some(directive) = find(directives.clone(), &["connection", "stream_connection"]) {
        let mut of_page_info = Vec::new();
        if field.arguments().value_of("first").is_some() {
            of_page_info.extend(["endCursor", "hasNextPage"]);
        }
        if field.arguments().value_of("last").is_some() {
            of_page_info.extend(["startCursor", "hasPreviousPage"]);
        }
        let mut adder = Adder::new(checker, directive.name().span(), FOR_A_CONNECTION);
        for selected in adder.connection(ty, &of_page_info) {
            adder.identify(selected);
        }
        if directive.name().text() == "stream_connection" {
            adder.stream(directive);
        }
    }
    let loads_a_module = |it: ast::Selection<'a>| find(it.directives(), &["module"]).is_some();
    if field.selections().any(loads_a_module) {
        Adder::new(checker, field.name().span(), FOR_A_MODULE).member(definition, "supported");
    }
}

pub(super) fn to_spread<'a>(
    checker: &mut Checker<'a>,
    directives: ast::Directives<'a>,
    ty: Type<'a>,
) {
    if let Some(directive) = find(directives, &["module"]) {
        Adder::new(checker, directive.name().span(), FOR_A_MODULE).whole_field(ty, "js");
    }
}

pub(super) fn to_fragment<'a>(
    checker: &mut Checker<'a>,
    fragment: ast::FragmentDefinition<'a>,
    ty: Type<'a>,
) {
    if let Some(directive) = find(fragment.directives(), &["refetchable"]) {
        let prefers_fetchable = directive
            .argument("preferFetchable")
            .is_some_and(|it| it.text() == "true");
        Adder::new(checker, directive.name().span(), FOR_REFETCHING).refetch(ty, prefers_fetchable);
    }
}

/// A resolver that leads to one of the server's types gets a query of its own.
pub(in crate::rules) fn to_client_edge<'a>(checker: &mut Checker<'a>, ty: Type<'a>, at: Span) {
    let mut adder = Adder::new(checker, at, FOR_REFETCHING);
    if adder.add(*ty) {
        adder.refetch(ty, false);
    }
}

impl<'a> Adder<'_, 'a> {
    /// Adds `id`. An interface or union without one gets it in a fragment on `Node`, or on each
    /// object that has one.
    fn identify(&mut self, ty: Type<'a>) {
        if let Some(id) = self.id_of(ty) {
            self.add(id);
            return;
        }
        let is_abstract = matches!(ty.kind(), TypeKind::Interface | TypeKind::Union);
        if !is_abstract || !self.checker.identified.insert((self.checker.current, ty)) {
            return;
        }
        let mut node = None;
        for object in ty.possible_types() {
            if !self.sees(*object) {
                continue;
            }
            if let Some(interface) = self.node_interface_of(object) {
                node = Some(interface);
            } else {
                self.identify_as(object, ty);
            }
        }
        if let Some(node) = node {
            self.identify_as(node, ty);
        }
    }

    fn identify_as(&mut self, inner: Type<'a>, outer: Type<'a>) {
        if let Some(id) = self.id_of(inner)
            && self.spread(inner, outer)
        {
            self.add(id);
        }
    }

    fn id_of(&self, ty: Type<'a>) -> Option<Element<'a>> {
        let id = ty.member(self.client.name_of("id"))?;
        (id.named_type()?.name() == "ID" && self.sees(id)).then_some(id)
    }

    fn node_interface_of(&self, ty: Type<'a>) -> Option<Type<'a>> {
        ty.interfaces()
            .find(|it| it.name() == "Node" && self.sees(**it))
    }

    fn refetch(&mut self, ty: Type<'a>, prefers_fetchable: bool) {
        let Some(root) = self.query_root().filter(|&root| root != ty) else {
            return;
        };
        let is_a_node = |object: Type<'a>| object.interfaces().any(|it| it.name() == "Node");
        let fetcher = format!("fetch__{}", ty.name());
        let is_fetchable = root.member(&fetcher).is_some();
        if ty.name() == "Viewer" {
            self.member(*root, "viewer");
        } else if is_fetchable && (prefers_fetchable || !ty.possible_types().all(is_a_node)) {
            self.whole_field(root, &fetcher);
            let fetchable = ty.applied_directive("fetchable");
            if let Some(key) =
                fetchable.and_then(|it| it.syntax().argument("field_name")?.as_string())
            {
                self.member(*ty, &key.value());
            }
        } else {
            self.fetch_by_node(ty);
        }
        self.identify(ty);
    }

    /// `@stream_connection` becomes `@stream` on the edges, and `@defer` around the page info.
    fn stream(&mut self, written: ast::Directive<'a>) {
        let schema = self.checker.view.schema();
        for name in ["stream", "defer"] {
            let Some(directive) = schema.directive_named(name).filter(|it| self.add(**it)) else {
                continue;
            };
            for argument in ["label", "initialCount", "initial_count"] {
                self.member(*directive, argument);
            }
            for (given, argument) in [("if", "if"), ("use_customized_batch", "useCustomizedBatch")]
            {
                if written.argument(given).is_some() {
                    self.member(*directive, argument);
                }
            }
        }
    }
}
