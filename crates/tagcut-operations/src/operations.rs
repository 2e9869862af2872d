use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_contract::{Contract, Evaluation};
use tagcut_diagnostics::{Diagnostic, Source};
use tagcut_schema::View;
use tagcut_syntax::Document;

use crate::checker::{Audience, Checker};
use crate::client_syntax;
use crate::document::{ClientDocument, Habitat, drop_copies};
use crate::rules;

/// Documents that are parsed once, to be checked against any number of contracts.
///
/// ```
/// use tagcut::operations::Operations;
/// use tagcut::{Filter, Loader, Source};
///
/// let text = r#"type Query { name: String salary: Int @tag(name: "internal") }"#;
/// let schema = Loader::new().source(Source::new("staff.graphql", text)).load()?;
/// let operations = Operations::parse([Source::new("pay.graphql", "{ name salary }")]);
///
/// assert!(operations.check(&schema.contract(&Filter::new())?).is_empty());
/// assert_eq!(operations.check(&schema.contract(&Filter::new().exclude(["internal"]))?).len(), 1);
/// # Ok::<(), tagcut::Diagnostics>(())
/// ```
#[derive(Debug)]
pub struct Operations {
    documents: Vec<ClientDocument>,
    /// The types that fragments' arguments name in strings, each parsed as that of a variable.
    quoted_types: FxHashMap<String, Document>,
}

impl Operations {
    /// Each source is a document of its own, except that it may spread the fragments of the others.
    ///
    /// A syntax error is among the findings of each check.
    pub fn parse(sources: impl IntoIterator<Item = Source>) -> Self {
        Self::from_documents(
            sources
                .into_iter()
                .map(|it| ClientDocument::file(it, Habitat::File))
                .collect(),
        )
    }

    pub(crate) fn from_documents(mut documents: Vec<ClientDocument>) -> Self {
        drop_copies(&mut documents);
        Self {
            quoted_types: client_syntax::parse_quoted_types(&documents),
            documents,
        }
    }

    /// The tree of the first source.
    #[doc(hidden)]
    pub fn first_document(&self) -> Option<&Document> {
        self.documents.first().map(|document| &document.syntax)
    }

    /// The tree of the first source.
    #[doc(hidden)]
    pub fn into_first_document(self) -> Option<Document> {
        self.documents
            .into_iter()
            .next()
            .map(|document| document.syntax)
    }

    /// How many different operations there are.
    pub fn count(&self) -> usize {
        let signatures = self.documents.iter().flat_map(ClientDocument::signatures);
        signatures
            .filter(|signature| signature.is_operation)
            .collect::<FxHashSet<_>>()
            .len()
    }

    /// Every fault of the documents, in their order, before any policy is applied.
    ///
    /// This takes them as their authors write them: what clients remove before sending, such as
    /// `@client`, needs no definition. The findings say what is hidden and why, so they are for the
    /// schema's owners.
    pub fn check(&self, contract: &Contract) -> Vec<Diagnostic> {
        self.run(contract, contract.api().into(), Audience::Owner)
            .finish()
    }

    /// Like [`check`](Self::check), for a request as it was sent. The findings are the same as if
    /// nothing hidden existed.
    pub fn check_untrusted(&self, contract: &Contract) -> Vec<Diagnostic> {
        self.run(contract, contract.api().into(), Audience::Client)
            .finish()
    }

    pub(crate) fn run<'a>(
        &'a self,
        evaluation: &'a Evaluation,
        view: View<'a>,
        audience: Audience,
    ) -> Checker<'a> {
        let mut checker = Checker::new(
            evaluation,
            view,
            &self.documents,
            &self.quoted_types,
            audience,
        );
        rules::check_all(&mut checker);
        checker
    }
}
