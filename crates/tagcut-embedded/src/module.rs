//! What one file of code holds: the literals that may be GraphQL, and what its names stand for.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use tagcut_diagnostics::{Diagnostic, Location, Source};

/// The name under which a module binds what it exports, as CommonJS does.
pub(crate) const EXPORTS: &str = "exports";

pub(crate) const WHOLE_FILE: Range<usize> = 0..usize::MAX;

/// An offset that is in no function or block.
pub(crate) const TOP_LEVEL: usize = usize::MAX - 1;

/// A parsed file. Which of its literals are documents depends on other files too.
pub struct Module {
    pub(crate) file: Source,
    /// By where they start, at their quotes.
    pub(crate) templates: BTreeMap<usize, Template>,
    /// By names such as `Card` and `Card.fragments.book`.
    pub(crate) bindings: HashMap<String, Vec<Binding>>,
    /// The modules of `export * from`.
    pub(crate) passed_on: Vec<String>,
    pub(crate) imports: Vec<String>,
    /// The modules of every `export … from`.
    pub(crate) reexports: Vec<String>,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// A string, a template, or a sum of such.
pub(crate) struct Template {
    /// Without its quotes.
    pub range: Range<usize>,
    pub parts: Vec<Part>,
    pub mark: Mark,
    /// The fragments that gql.tada takes in a list after the text.
    pub companions: Vec<Reference>,
}

pub(crate) enum Part {
    /// With the escapes of JavaScript.
    Text(Range<usize>),
    Verbatim(Range<usize>),
    Interpolation {
        range: Range<usize>,
        reference: Option<Reference>,
    },
}

/// What stands before a literal.
pub(crate) enum Mark {
    None,
    /// A comment or an element says that it is GraphQL.
    Declared,
    Tag(Reference),
    Call(Reference),
}

/// A use of a name, such as `Card.fragments.book`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Reference {
    pub path: Vec<String>,
    pub offset: usize,
}

pub(crate) struct Binding {
    pub scope: Range<usize>,
    pub value: Value,
}

pub(crate) enum Value {
    /// The template that starts there.
    Literal(usize),
    Alias(Reference),
    /// A member of what another module exports.
    Import {
        specifier: String,
        path: Vec<String>,
    },
    Unknown,
}

impl Module {
    pub(crate) fn new(file: &Source) -> Self {
        Self {
            file: file.clone(),
            templates: BTreeMap::new(),
            bindings: HashMap::new(),
            passed_on: Vec::new(),
            imports: Vec::new(),
            reexports: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// The file that it was read from.
    pub fn file(&self) -> &Source {
        &self.file
    }

    /// The specifiers of the modules that it imports.
    pub fn imports(&self) -> &[String] {
        &self.imports
    }

    /// The specifiers of the modules from which it exports something.
    pub fn reexports(&self) -> &[String] {
        &self.reexports
    }

    /// What may have kept a document from being found.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The value of the longest start of a path that has one, and the rest of the path.
    pub(crate) fn look_up<'r>(&self, reference: &'r Reference) -> Option<(&Value, &'r [String])> {
        for length in (1..=reference.path.len()).rev() {
            let (start, rest) = reference.path.split_at(length);
            let bindings = self.bindings.get(&start.join(".")).into_iter().flatten();
            let in_scope = bindings.filter(|it| it.scope.contains(&reference.offset));
            if let Some(innermost) = in_scope.min_by_key(|it| it.scope.len()) {
                return Some((&innermost.value, rest));
            }
        }
        None
    }

    pub(crate) fn location(&self, range: &Range<usize>) -> Location {
        crate::literal::location(&self.file, range.clone())
    }
}
