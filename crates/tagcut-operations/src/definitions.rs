//! Lists the operations and fragments, and checks their names:
//! <https://spec.graphql.org/September2025/#sec-Validation.Operations>

use rustc_hash::FxHashMap;
use tagcut_diagnostics::{Code, Diagnostic, Location};
use tagcut_schema::Type;
use tagcut_syntax::ast;
use tagcut_validator::uses::Scope;

use crate::checker::Checker;
use crate::codes;
use crate::variables::VariableUse;

#[derive(Clone, Copy)]
pub(crate) enum Syntax<'a> {
    Operation(ast::OperationDefinition<'a>),
    Fragment(ast::FragmentDefinition<'a>),
}

/// An operation or fragment, and what was found in it.
pub(crate) struct Definition<'a> {
    pub document: usize,
    pub syntax: Syntax<'a>,
    /// The type that it selects from, unless that is an error.
    pub ty: Option<Type<'a>>,
    /// Its outermost selection set, in [`Checker::blocks`].
    pub block: usize,
    /// The fragments that it spreads at any depth, by their place among the definitions.
    pub spreads: Vec<(usize, ast::Name<'a>)>,
    pub variable_uses: Vec<VariableUse<'a>>,
    /// Whether no use of a variable can have been lost to an error.
    pub is_complete: bool,
}

#[derive(Default)]
pub(crate) struct Fragments<'a> {
    pub by_file: FxHashMap<(usize, &'a str), usize>,
    /// The first fragment of each name, and another one if some file has it with other text.
    pub by_name: FxHashMap<&'a str, (usize, Option<usize>)>,
}

impl<'a> Definition<'a> {
    pub(crate) fn operation(&self) -> Option<ast::OperationDefinition<'a>> {
        if let Syntax::Operation(operation) = self.syntax { Some(operation) } else { None }
    }

    pub(crate) fn fragment(&self) -> Option<ast::FragmentDefinition<'a>> {
        if let Syntax::Fragment(fragment) = self.syntax { Some(fragment) } else { None }
    }

    /// Its name, or else all of it.
    pub(crate) fn location(&self) -> Location {
        match self.syntax {
            Syntax::Operation(operation) => operation.name().map_or_else(|| operation.location(), ast::Name::location),
            Syntax::Fragment(fragment) => fragment.name().location(),
        }
    }
}

impl<'a> Checker<'a> {
    pub(crate) fn gather_definitions(&mut self) {
        for (document, parsed) in self.documents.iter().enumerate() {
            let first = self.definitions.len();
            for definition in parsed.definitions() {
                let (syntax, is_complete) = match definition {
                    ast::Definition::Operation(operation) => (Syntax::Operation(operation), operation.is_complete()),
                    ast::Definition::Fragment(fragment) => (Syntax::Fragment(fragment), fragment.is_complete()),
                    _ => continue,
                };
                let (spreads, variable_uses) = (Vec::new(), Vec::new());
                self.definitions.push(Definition {
                    document,
                    syntax,
                    ty: None,
                    block: 0,
                    spreads,
                    variable_uses,
                    is_complete,
                });
                if let Syntax::Fragment(fragment) = syntax {
                    self.add_fragment(document, fragment);
                }
            }
            self.check_operation_names(first);
        }
    }

    fn add_fragment(&mut self, document: usize, fragment: ast::FragmentDefinition<'a>) {
        let (index, name) = (self.definitions.len() - 1, fragment.name());
        let first = *self.fragments.by_file.entry((document, name.text())).or_insert(index);
        if first != index {
            return self.duplicate(&codes::DUPLICATE_FRAGMENT, "fragment", name, self.definitions[first].location());
        }
        let (first, other) = self.fragments.by_name.entry(name.text()).or_insert((index, None));
        if self.definitions[*first].fragment().is_some_and(|it| it.text() != fragment.text()) {
            *other = Some(index);
        }
    }

    fn check_operation_names(&mut self, first: usize) {
        let operations: Vec<_> = self.definitions[first..].iter().filter_map(Definition::operation).collect();
        let mut first_names = FxHashMap::default();
        for operation in &operations {
            match operation.name().map(|name| (name, *first_names.entry(name.text()).or_insert(name))) {
                Some((name, first)) if first.span() != name.span() => {
                    self.duplicate(&codes::DUPLICATE_OPERATION, "operation", name, first.location());
                }
                None if operations.len() > 1 && operation.is_complete() => {
                    let message = "this operation has no name, and its file has other operations";
                    let diagnostic =
                        Diagnostic::new(&codes::ANONYMOUS_OPERATION_NOT_ALONE, message).at(operation.location(), "");
                    self.report(diagnostic.with_help(format!("name it: `{} Name {{ … }}`", operation.kind())));
                }
                _ => {}
            }
        }
    }

    pub(crate) fn duplicate(&mut self, code: &'static Code, noun: &str, again: ast::Name<'a>, first: Location) {
        let diagnostic = Diagnostic::new(code, format!("the {noun} `{again}` is defined twice"));
        self.report(diagnostic.at(again.location(), "again here").with_related(first, "first here"));
    }
}
