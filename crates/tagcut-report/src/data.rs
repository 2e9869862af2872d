//! What the page's script reads. `page/page.js` has the same shapes as types.

use rustc_hash::FxHashMap;
use serde::Serialize;
use tagcut_contract::{Contract, Reason};
use tagcut_schema::{Element, ElementId, Origin};

/// Stand for the two coordinates in a sentence, so that thousands of cells share a few sentences. Tags are escaped in
/// sentences, so they cannot hold these.
const THIS: &str = "\u{1}";
const NEXT: &str = "\u{2}";

#[derive(Serialize)]
pub(crate) struct Report<'a> {
    sources: Vec<&'a str>,
    rows: Vec<Row<'a>>,
    contracts: Vec<Column<'a>>,
    texts: Vec<String>,
}

/// The coordinate, the kind, the depth, the type and the description.
#[derive(Serialize)]
struct Row<'a>(String, &'a str, usize, String, std::borrow::Cow<'a, str>);

#[derive(Serialize)]
struct Column<'a> {
    name: &'a str,
    include: Vec<&'a str>,
    exclude: Vec<&'a str>,
    cells: Vec<Cell>,
}

/// Whether it is visible, the text of the sentence, the row of the next step or -1, the text of the file, and the line.
#[derive(Serialize)]
struct Cell(u8, usize, i64, usize, u32);

impl<'a> Report<'a> {
    pub(crate) fn new(contracts: &[(&'a str, &'a Contract)]) -> Option<Self> {
        let schema = contracts.first()?.1.schema();
        if !contracts.iter().all(|(_, contract)| std::ptr::eq(&**contract.schema(), &**schema)) {
            return None;
        }
        // What one contract keeps on request is listed too, though it is no part of the API by default.
        let mut is_listed = vec![false; schema.elements().len()];
        let kept = schema
            .elements()
            .filter(|&it| it.origin() != Origin::BuiltIn && contracts.iter().any(|(_, c)| c.shows(it)));
        schema.api_elements().chain(kept).for_each(|element| is_listed[element.id().index()] = true);
        let tree = schema.definitions().flat_map(|definition| {
            let members = definition.members().flat_map(|member| [member].into_iter().chain(member.members()));
            [definition].into_iter().chain(members)
        });
        let elements: Vec<_> = tree.filter(|element| is_listed[element.id().index()]).collect();

        let mut cells =
            Cells { rows: elements.iter().map(|it| it.id()).zip(0..).collect(), texts: FxHashMap::default() };
        let columns = contracts.iter().map(|&(name, contract)| Column {
            name,
            include: contract.filter().included_tags().collect(),
            exclude: contract.filter().excluded_tags().collect(),
            cells: elements
                .iter()
                .map(|&element| cells.cell(contract.shows(element), &contract.reason(element)))
                .collect(),
        });
        let contracts = columns.collect();
        let mut texts: Vec<_> = cells.texts.into_iter().collect();
        texts.sort_by_key(|&(_, number)| number);

        Some(Self {
            sources: schema.source_names(),
            rows: elements.into_iter().map(row).collect(),
            contracts,
            texts: texts.into_iter().map(|(text, _)| text).collect(),
        })
    }
}

fn row(element: Element<'_>) -> Row<'_> {
    let kind = element.as_type().map_or(element.kind().noun(), |ty| ty.kind().keyword());
    let depth = std::iter::successors(element.parent(), |parent| parent.parent()).count();
    let ty = element.type_ref().map(|ty| ty.to_string()).unwrap_or_default();
    Row(element.to_string(), kind, depth, ty, element.description().map(|text| text.value()).unwrap_or_default())
}

struct Cells {
    rows: FxHashMap<ElementId, i64>,
    texts: FxHashMap<String, usize>,
}

impl Cells {
    fn cell(&mut self, is_visible: bool, reason: &Reason<'_>) -> Cell {
        let mut sentence = reason.to_string().replacen(&format!("`{}`", reason.element()), THIS, 1);
        let next = reason.next().and_then(|next| Some((next, *self.rows.get(&next.id())?)));
        if let Some((next, _)) = next {
            sentence = sentence.replacen(&format!("`{next}`"), NEXT, 1);
        }
        let location = reason.location();
        let (sentence, file) = (self.text(sentence), self.text(location.source().name().to_owned()));
        Cell(is_visible.into(), sentence, next.map_or(-1, |(_, row)| row), file, location.start().line())
    }

    fn text(&mut self, text: String) -> usize {
        let count = self.texts.len();
        *self.texts.entry(text).or_insert(count)
    }
}
