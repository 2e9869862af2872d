//! What the page's script reads. `page/page.js` has the same shapes as types.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use serde::{Serialize, Serializer};
use tagcut_contract::{Contract, Filter, Reason, TaggedSchema};
use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{Element, ElementId, OperationKind, Origin};

/// Stand for the two coordinates in a sentence, so that thousands of cells share a few sentences.
/// Tags are escaped in sentences, so they cannot hold these.
const THIS: &str = "\u{1}";
const NEXT: &str = "\u{2}";

const NO_ROW: i64 = -1;

/// The revision that exposure is measured from.
#[derive(Clone, Copy)]
pub(crate) struct Base<'a> {
    pub revision: &'a str,
    /// Each contract as it was then, if it existed.
    pub contracts: &'a [Option<&'a Contract>],
}

#[derive(Serialize)]
pub(crate) struct Report<'a> {
    sources: Vec<&'a str>,
    /// The revision of the [`Base`].
    base: Option<&'a str>,
    /// The rows of the root types.
    roots: Vec<i64>,
    rows: Vec<Row<'a>>,
    contracts: Vec<Column<'a>>,
    texts: Vec<String>,
}

struct Row<'a> {
    coordinate: String,
    kind: &'a str,
    depth: usize,
    ty: String,
    description: Cow<'a, str>,
}

#[derive(Serialize)]
struct Column<'a> {
    name: &'a str,
    /// What its filter does, in words.
    filter: Vec<String>,
    warnings: Vec<Warning<'a>>,
    cells: Vec<Cell>,
}

struct Warning<'a> {
    code: &'a str,
    message: &'a str,
    place: String,
}

struct Cell {
    state: State,
    /// A position in [`Report::texts`], as is `file`.
    sentence: usize,
    /// The row of the reason's next step, or [`NO_ROW`].
    next_row: i64,
    file: usize,
    line: u32,
}

#[derive(Clone, Copy)]
enum State {
    Hidden = 0,
    Visible = 1,
    NewlyVisible = 2,
}

impl<'a> Report<'a> {
    pub(crate) fn new(
        contracts: &[(&'a str, &'a Contract)],
        base: Option<Base<'a>>,
    ) -> Option<Self> {
        let (_, first) = contracts.first()?;
        let schema = first.schema();
        for (_, contract) in contracts {
            if !std::ptr::eq(&**contract.schema(), &**schema) {
                return None;
            }
        }
        let elements = listed_elements(schema, contracts);
        let mut cells = Cells::new(&elements);

        let mut roots = Vec::new();
        for &kind in OperationKind::ALL {
            if let Some(root) = schema.root(kind) {
                roots.extend(cells.row_of(*root));
            }
        }
        let mut columns = Vec::with_capacity(contracts.len());
        for (position, &(name, contract)) in contracts.iter().enumerate() {
            let mut column = Vec::with_capacity(elements.len());
            for &element in &elements {
                let state = state(element, contract, base, position);
                column.push(cells.cell(state, &contract.reason(element)));
            }
            columns.push(Column {
                name,
                filter: describe(contract.filter()),
                warnings: warnings(contract),
                cells: column,
            });
        }

        Some(Self {
            sources: schema.source_names(),
            base: base.map(|base| base.revision),
            roots,
            rows: elements.into_iter().map(row).collect(),
            contracts: columns,
            texts: cells.into_texts(),
        })
    }
}

/// The elements that get a row, each followed by those inside it.
fn listed_elements<'a>(
    schema: &'a TaggedSchema,
    contracts: &[(&str, &Contract)],
) -> Vec<Element<'a>> {
    let mut is_listed = vec![false; schema.elements().len()];
    for element in schema.api_elements() {
        is_listed[element.id().index()] = true;
    }
    // What one contract keeps on request is listed too, though it is no part of the API by default.
    for element in schema.elements() {
        let is_kept = element.origin() != Origin::BuiltIn
            && contracts
                .iter()
                .any(|(_, contract)| contract.shows(element));
        is_listed[element.id().index()] |= is_kept;
    }

    let mut elements = Vec::new();
    for definition in schema.definitions() {
        add_listed(definition, &is_listed, &mut elements);
    }
    elements
}

/// Recursion ends at arguments, two levels down.
fn add_listed<'a>(element: Element<'a>, is_listed: &[bool], elements: &mut Vec<Element<'a>>) {
    if is_listed[element.id().index()] {
        elements.push(element);
    }
    for member in element.members() {
        add_listed(member, is_listed, elements);
    }
}

/// `position` is that of the contract among all.
fn state(
    element: Element<'_>,
    contract: &Contract,
    base: Option<Base<'_>>,
    position: usize,
) -> State {
    if !contract.shows(element) {
        return State::Hidden;
    }
    let Some(base) = base else {
        return State::Visible;
    };
    match base.contracts.get(position) {
        Some(Some(old)) if old.api().element_at(&element.to_string()).is_some() => State::Visible,
        _ => State::NewlyVisible,
    }
}

fn describe(filter: &Filter) -> Vec<String> {
    let lists: [(&str, Vec<&str>); 4] = [
        ("includes", filter.included_tags().collect()),
        ("excludes", filter.excluded_tags().collect()),
        ("shows", filter.shown_patterns().collect()),
        ("hides", filter.hidden_patterns().collect()),
    ];
    let mut phrases = Vec::new();
    for (verb, list) in lists {
        if !list.is_empty() {
            phrases.push(format!("{verb} {}", list.join(", ")));
        }
    }
    if filter.has_uses() {
        phrases.push("shows what its operations use".to_owned());
    }
    phrases
}

fn warnings(contract: &Contract) -> Vec<Warning<'_>> {
    let mut warnings = Vec::new();
    for diagnostic in contract.schema().warnings() {
        // Of the schema's own warnings, only the signs of a leak are about a contract.
        if diagnostic.code().group().is_some() {
            warnings.push(warning(diagnostic));
        }
    }
    warnings.extend(contract.warnings().iter().map(warning));
    warnings
}

fn warning(diagnostic: &Diagnostic) -> Warning<'_> {
    let place = diagnostic
        .primary()
        .map(|label| label.location().to_string());
    Warning {
        code: diagnostic.code().name(),
        message: diagnostic.message(),
        place: place.unwrap_or_default(),
    }
}

fn row(element: Element<'_>) -> Row<'_> {
    let kind = match element.as_type() {
        Some(ty) => ty.kind().keyword(),
        None => element.kind().noun(),
    };
    let ancestors = std::iter::successors(element.parent(), |parent| parent.parent());
    let ty = element.type_ref().map(|ty| ty.to_string());
    let description = element.description().map(|text| text.value());
    Row {
        coordinate: element.to_string(),
        kind,
        depth: ancestors.count(),
        ty: ty.unwrap_or_default(),
        description: description.unwrap_or_default(),
    }
}

/// Makes cells, and numbers the texts that they share.
struct Cells {
    rows: FxHashMap<ElementId, i64>,
    texts: FxHashMap<String, usize>,
}

impl Cells {
    fn new(elements: &[Element<'_>]) -> Self {
        Self {
            rows: elements
                .iter()
                .map(|element| element.id())
                .zip(0..)
                .collect(),
            texts: FxHashMap::default(),
        }
    }

    fn row_of(&self, element: Element<'_>) -> Option<i64> {
        self.rows.get(&element.id()).copied()
    }

    fn cell(&mut self, state: State, reason: &Reason<'_>) -> Cell {
        let this = format!("`{}`", reason.element());
        let mut sentence = reason.to_string().replacen(&this, THIS, 1);
        let mut next_row = NO_ROW;
        if let Some(next) = reason.next()
            && let Some(row) = self.row_of(next)
        {
            sentence = sentence.replacen(&format!("`{next}`"), NEXT, 1);
            next_row = row;
        }
        let location = reason.location();
        Cell {
            state,
            sentence: self.text(sentence),
            next_row,
            file: self.text(location.source().name().to_owned()),
            line: location.start().line(),
        }
    }

    fn text(&mut self, text: String) -> usize {
        let count = self.texts.len();
        *self.texts.entry(text).or_insert(count)
    }

    fn into_texts(self) -> Vec<String> {
        let mut texts = vec![String::new(); self.texts.len()];
        for (text, number) in self.texts {
            texts[number] = text;
        }
        texts
    }
}

// A page has thousands of rows, warnings and cells, so each is an array, without names.

impl Serialize for Row<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let array = (
            &self.coordinate,
            self.kind,
            self.depth,
            &self.ty,
            &self.description,
        );
        array.serialize(serializer)
    }
}

impl Serialize for Warning<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.code, self.message, &self.place).serialize(serializer)
    }
}

impl Serialize for Cell {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let state = self.state as u8;
        (state, self.sentence, self.next_row, self.file, self.line).serialize(serializer)
    }
}
