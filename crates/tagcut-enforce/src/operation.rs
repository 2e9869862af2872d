//! All that follows from a document and the name of an operation, whatever the variables are.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use tagcut_diagnostics::{Level, Severity, Source};
use tagcut_lexer::{Lexer, TokenKind};
use tagcut_operations::Operations;
use tagcut_schema::OperationKind;
use tagcut_syntax::Document;
use tagcut_syntax::ast::{Definition, FragmentDefinition, NodeId, OperationDefinition};

use crate::json::quoted;
use crate::plan::Plan;
use crate::print::{self, Purpose};
use crate::refusal::{Refusal, RefusalKind};
use crate::served::Served;

pub(crate) struct Operation {
    pub document: Document,
    id: NodeId,
    pub kind: OperationKind,
    pub name: Option<String>,
    pub plan: Plan,
    /// The document for the server, and the same as a JSON string.
    pub forwarded: String,
    pub forwarded_json: String,
    /// For each declared variable, whether the server's document still uses it.
    pub sends_variable: Vec<bool>,
}

/// An operation of a valid document, with the fragments that it may spread.
pub(crate) struct Syntax<'a> {
    pub definition: OperationDefinition<'a>,
    pub fragments: HashMap<&'a str, FragmentDefinition<'a>>,
}

impl Operation {
    /// `name` is empty if the request has none.
    pub(crate) fn prepare(served: &Arc<Served>, text: &str, name: &str) -> Result<Self, Refusal> {
        check_tokens(text, served.limits.tokens)?;
        let document = validate(served, text)?;
        let syntax = Syntax::new(&document, choose(&document, name)?);
        let plan = Plan::new(served, &syntax, free_prefix(text))?;
        let printed = print::operation(&syntax, Purpose::Forwarding(&plan));

        let definition = syntax.definition;
        let variables = definition.variables();
        let sends_variable = variables
            .map(|it| printed.variables.contains(it.name().text()))
            .collect();
        Ok(Self {
            id: definition.id(),
            kind: definition.kind(),
            name: definition.name().map(|name| name.text().to_owned()),
            forwarded_json: quoted(&printed.text),
            forwarded: printed.text,
            sends_variable,
            plan,
            document,
        })
    }

    pub(crate) fn definition(&self) -> Option<OperationDefinition<'_>> {
        self.document.node(self.id)
    }

    pub(crate) fn syntax(&self) -> Option<Syntax<'_>> {
        Some(Syntax::new(&self.document, self.definition()?))
    }

    /// The tree takes up to a dozen times the bytes of a dense text.
    pub(crate) fn estimated_bytes(&self) -> usize {
        const FIXED: usize = 1024;
        let text = self.document.source().text().len();
        FIXED + 12 * text + 2 * self.forwarded.len() + self.plan.estimated_bytes()
    }
}

impl<'a> Syntax<'a> {
    fn new(document: &'a Document, definition: OperationDefinition<'a>) -> Self {
        let mut fragments = HashMap::new();
        for definition in document.definitions() {
            if let Definition::Fragment(fragment) = definition {
                fragments.insert(fragment.name().text(), fragment);
            }
        }
        Self {
            definition,
            fragments,
        }
    }
}

fn check_tokens(text: &str, limit: usize) -> Result<(), Refusal> {
    // A token has at least one byte, so most documents need no count.
    if text.len() <= limit {
        return Ok(());
    }
    let mut tokens =
        Lexer::new(text).filter(|it| !it.kind().is_trivia() && it.kind() != TokenKind::End);
    if tokens.nth(limit).is_some() {
        let message = format!("the document has more than {limit} tokens");
        return Err(Refusal::new(
            RefusalKind::TooComplex,
            "TOO_MANY_TOKENS",
            &message,
        ));
    }
    Ok(())
}

fn validate(served: &Arc<Served>, text: &str) -> Result<Document, Refusal> {
    let operations = Operations::parse([Source::new("request", text)]);
    let mut faults = operations.check_untrusted(&served.alone);
    // What is tolerated in a project's files is still against the specification.
    faults.retain(|it| it.severity() == Severity::Error || it.code().level() == Level::Tolerated);
    if !faults.is_empty() {
        return Err(Refusal::of_document(served, operations, &faults));
    }
    operations
        .into_first_document()
        .ok_or_else(|| no_such_operation("the document is empty"))
}

fn choose<'a>(document: &'a Document, name: &str) -> Result<OperationDefinition<'a>, Refusal> {
    let mut operations = Vec::new();
    for definition in document.definitions() {
        if let Definition::Operation(operation) = definition
            && (name.is_empty() || operation.name().is_some_and(|own| own.text() == name))
        {
            operations.push(operation);
        }
    }
    match operations[..] {
        [only] => Ok(only),
        [] if name.is_empty() => Err(no_such_operation("the document has no operation")),
        [] => Err(no_such_operation(&format!(
            "the document has no operation `{name}`"
        ))),
        _ => Err(no_such_operation(
            "the document has several operations, so `operationName` must name one",
        )),
    }
}

fn no_such_operation(message: &str) -> Refusal {
    Refusal::new(RefusalKind::Invalid, "UNKNOWN_OPERATION", message)
}

/// A start for aliases that no name of the client's has, in any letter case: `_t0_`, `_t1_` and so on.
fn free_prefix(text: &str) -> String {
    let mut taken = HashSet::new();
    for part in text.split('_') {
        if let Some(number) = part.strip_prefix(['t', 'T']) {
            taken.extend(number.parse::<usize>().ok());
        }
    }
    let free = (0..=taken.len()).find(|number| !taken.contains(number));
    format!("_t{}_", free.unwrap_or_default())
}
