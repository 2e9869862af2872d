//! What a client's compiler adds to a document. It is sent like the rest, so it counts like the
//! rest.

mod keys;
mod relay;

use tagcut_diagnostics::Span;
use tagcut_schema::{Element, Type};
use tagcut_syntax::ast;
use tagcut_validator::uses::Scope;

use crate::checker::Checker;
use crate::client::{Client, Compiler};

pub(super) use relay::to_client_edge;

/// Adds elements for one cause.
struct Adder<'c, 'a> {
    checker: &'c mut Checker<'a>,
    client: &'a Client,
    /// What is written that makes the compiler add them.
    span: Span,
    /// Who adds them, and why: "Relay adds it here".
    label: &'static str,
}

/// What is added to a selected field, whose definition is `definition`.
pub(super) fn to_field<'a>(
    checker: &mut Checker<'a>,
    field: ast::Field<'a>,
    definition: Element<'a>,
    directives: ast::Directives<'a>,
) {
    let Some(ty) = definition
        .named_type()
        .filter(|_| !field.selections().is_empty())
    else {
        return;
    };
    match checker.compiler() {
        Compiler::Relay => relay::to_field(checker, field, definition, directives),
        Compiler::Houdini => keys::to_houdini_field(checker, field, definition, directives),
        Compiler::ApolloMobile => keys::to_mobile_field(checker, ty, field.name().span()),
        Compiler::None => {}
    }
}

/// What is added to an inline fragment on `ty`.
pub(super) fn to_inline_fragment<'a>(checker: &mut Checker<'a>, ty: Type<'a>, at: Span) {
    if matches!(
        checker.compiler(),
        Compiler::Houdini | Compiler::ApolloMobile
    ) {
        keys::to_selection(checker, ty, at);
    }
}

/// What is added to a fragment on `ty`, and the query that is made from it.
pub(super) fn to_fragment<'a>(
    checker: &mut Checker<'a>,
    fragment: ast::FragmentDefinition<'a>,
    ty: Type<'a>,
) {
    to_inline_fragment(checker, ty, fragment.type_condition().span());
    if checker.compiler() == Compiler::Relay {
        relay::to_fragment(checker, fragment, ty);
    }
}

/// What is added to the spread of a fragment on `ty`.
pub(super) fn to_spread<'a>(
    checker: &mut Checker<'a>,
    directives: ast::Directives<'a>,
    ty: Type<'a>,
) {
    if checker.compiler() == Compiler::Relay {
        relay::to_spread(checker, directives, ty);
    }
}

/// What is added to a directive that the schema defines.
pub(super) fn to_directive<'a>(
    checker: &mut Checker<'a>,
    name: ast::Name<'a>,
    definition: Element<'a>,
) {
    if checker.compiler() == Compiler::Relay && matches!(name.text(), "defer" | "stream") {
        Adder::new(checker, name.span(), "Relay adds it here").member(definition, "label");
    }
}

fn find<'a>(mut directives: ast::Directives<'a>, names: &[&str]) -> Option<ast::Directive<'a>> {
    directives.find(|it| names.contains(&it.name().text()))
}

impl<'c, 'a> Adder<'c, 'a> {
    fn new(checker: &'c mut Checker<'a>, span: Span, label: &'static str) -> Self {
        Self {
            client: checker.client(),
            checker,
            span,
            label,
        }
    }

    /// Whether the compiler knows of an element that it can do without.
    fn sees(&self, element: Element<'a>) -> bool {
        self.checker.view.shows(element)
            || (self.checker.is_hidden(element) && self.client.sees_hidden(element))
    }

    /// Returns whether the contract shows it. What the schema lacks is for the compiler to report.
    fn add(&mut self, element: Element<'a>) -> bool {
        let checker = &mut *self.checker;
        let is_shown = checker.view.shows(element);
        if checker.added.insert((checker.current, element.id())) {
            if is_shown {
                checker.note_use(element, self.span);
            } else if checker.is_hidden(element) {
                let at = checker
                    .document_of(checker.current)
                    .syntax
                    .location(self.span);
                checker.report(checker.hidden_fault(element, at, self.label));
            }
        }
        is_shown
    }

    /// Adds a field or an argument by its usual name, and returns it if the contract shows it.
    fn member(&mut self, parent: Element<'a>, usual_name: &str) -> Option<Element<'a>> {
        let member = parent.member(self.client.name_of(usual_name))?;
        self.add(member).then_some(member)
    }

    /// Adds a field with all its arguments, and returns its type.
    fn whole_field(&mut self, parent: Type<'a>, name: &str) -> Option<Type<'a>> {
        let field = self.member(*parent, name)?;
        for argument in field.members() {
            self.add(argument);
        }
        field.named_type()
    }

    /// Adds `... on Inner` to a selection on `outer`, and returns whether the contract shows that.
    fn spread(&mut self, inner: Type<'a>, outer: Type<'a>) -> bool {
        if !self.add(*inner) {
            return false;
        }
        let at = self
            .checker
            .document_of(self.checker.current)
            .syntax
            .location(self.span);
        if let Some(fault) = super::fragments::impossibility(self.checker, outer, inner, &at) {
            self.checker.report(fault.with_help(self.label));
        }
        true
    }

    /// Adds `edges { cursor node }` and some fields of `pageInfo`. Returns the types that get a
    /// selection from that.
    fn connection(&mut self, connection: Type<'a>, of_page_info: &[&str]) -> Vec<Type<'a>> {
        let mut selected = Vec::new();
        if let Some(edge) = self
            .member(*connection, "edges")
            .and_then(Element::named_type)
        {
            self.member(*edge, "cursor");
            selected.push(edge);
            selected.extend(self.member(*edge, "node").and_then(Element::named_type));
        }
        if let Some(info) = self
            .member(*connection, "pageInfo")
            .and_then(Element::named_type)
        {
            for name in of_page_info {
                self.member(*info, name);
            }
            selected.push(info);
        }
        selected
    }

    /// Adds `node(id: $id) { id ... on Type }`.
    fn fetch_by_node(&mut self, ty: Type<'a>) {
        if let Some(root) = self.query_root()
            && let Some(node) = self.node_field(root)
        {
            self.member(*node, "id");
            self.spread(ty, node);
        }
    }

    /// In a connection, Relay's settings may give `node` another name. On the root they do not.
    fn node_field(&mut self, root: Type<'a>) -> Option<Type<'a>> {
        let field = root.member("node").filter(|&it| self.add(it))?;
        for argument in field
            .members()
            .filter(|it| it.is_required() || it.name() == "id")
        {
            self.add(argument);
        }
        field.named_type()
    }

    fn query_root(&self) -> Option<Type<'a>> {
        self.checker
            .view
            .schema()
            .root(tagcut_schema::OperationKind::Query)
    }
}
