//! What the page's script reads. `page/page.js` has the same shapes as types.

use rustc_hash::FxHashMap;
use serde::Serialize;
use tagcut_contract::{Contract, Filter, Reason};
use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{Element, ElementId, OperationKind, Origin};

/// Stand for the two coordinates in a sentence, so that thousands of cells share a few sentences. Tags are escaped in
/// sentences, so they cannot hold these.
const THIS: &str = "\u{1}";
const NEXT: &str = "\u{2}";

#[derive(Serialize)]
pub(crate) struct Report<'a> {
    sources: Vec<&'a str>,
    /// The revision that exposure is measured from.
    base: Option<&'a str>,
    /// The rows of the root types.
    roots: Vec<i64>,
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
    /// What its filter does, in words.
    filter: Vec<String>,
    /// Each with its code and its place.
    warnings: Vec<(&'a str, &'a str, String)>,
    cells: Vec<Cell>,
}

/// 0 if it is hidden, 1 if visible or 2 if newly so, then the text of the sentence, the row of the next step or -1, the text of the file, and the line.
#[derive(Serialize)]
struct Cell(u8, usize, i64, usize, u32);

impl<'a> Report<'a> {
    pub(crate) fn new(
        contracts: &[(&'a str, &'a Contract)],
        base: Option<(&'a str, &[Option<&Contract>])>,
    ) -> Option<Self> {
        let schema = contracts.first()?.1.schema();
        if !contracts
            .iter()
            .all(|(_, contract)| std::ptr::eq(&**contract.schema(), &**schema))
        {
            return None;
        }
        // What one contract keeps on request is listed too, though it is no part of the API by default.
        let mut is_listed = vec![false; schema.elements().len()];
        let kept = schema.elements().filter(|&it| {
            it.origin() != Origin::BuiltIn && contracts.iter().any(|(_, c)| c.shows(it))
        });
        schema
            .api_elements()
            .chain(kept)
            .for_each(|element| is_listed[element.id().index()] = true);
        let tree = schema.definitions().flat_map(|definition| {
            let members = definition
                .members()
                .flat_map(|member| [member].into_iter().chain(member.members()));
            [definition].into_iter().chain(members)
        });
        let elements: Vec<_> = tree
            .filter(|element| is_listed[element.id().index()])
            .collect();

        let mut cells = Cells {
            rows: elements.iter().map(|it| it.id()).zip(0..).collect(),
            texts: FxHashMap::default(),
        };
        let roots = OperationKind::ALL
            .iter()
            .filter_map(|&kind| cells.rows.get(&schema.root(kind)?.into()).copied())
            .collect();
        let column = |(position, &(name, contract)): (usize, &(&'a str, &'a Contract))| {
            let old = base.map(|(_, old)| old.get(position).copied().flatten());
            let cell = |&element: &Element<'_>| {
                cells.cell(state(element, contract, old), &contract.reason(element))
            };
            Column {
                name,
                filter: describe(contract.filter()),
                warnings: warnings(contract),
                cells: elements.iter().map(cell).collect(),
            }
        };
        let contracts = contracts.iter().enumerate().map(column).collect();
        let mut texts: Vec<_> = cells.texts.into_iter().collect();
        texts.sort_by_key(|&(_, number)| number);

        Some(Self {
            sources: schema.source_names(),
            base: base.map(|(revision, _)| revision),
            roots,
            rows: elements.into_iter().map(row).collect(),
            contracts,
            texts: texts.into_iter().map(|(text, _)| text).collect(),
        })
    }
}

/// `old` is `None` without a base, and holds `None` for a contract that is new.
fn state(element: Element<'_>, contract: &Contract, old: Option<Option<&Contract>>) -> u8 {
    let was_visible = |old: Option<&Contract>| {
        old.is_some_and(|old| old.api().element_at(&element.to_string()).is_some())
    };
    match contract.shows(element) {
        false => 0,
        true if old.is_none_or(was_visible) => 1,
        true => 2,
    }
}

fn describe(filter: &Filter) -> Vec<String> {
    let lists: [(&str, Vec<&str>); 4] = [
        ("includes", filter.included_tags().collect()),
        ("excludes", filter.excluded_tags().collect()),
        ("shows", filter.shown_patterns().collect()),
        ("hides", filter.hidden_patterns().collect()),
    ];
    let given = lists.into_iter().filter(|(_, list)| !list.is_empty());
    let used = filter
        .has_uses()
        .then(|| "shows what its operations use".to_owned());
    given
        .map(|(verb, list)| format!("{verb} {}", list.join(", ")))
        .chain(used)
        .collect()
}

fn warnings(contract: &Contract) -> Vec<(&str, &str, String)> {
    let of_the_schema = contract
        .schema()
        .warnings()
        .iter()
        .filter(|warning| warning.code().group().is_some());
    let place = |warning: &Diagnostic| {
        warning
            .primary()
            .map(|label| label.location().to_string())
            .unwrap_or_default()
    };
    of_the_schema
        .chain(contract.warnings())
        .map(|it| (it.code().name(), it.message(), place(it)))
        .collect()
}

fn row(element: Element<'_>) -> Row<'_> {
    let kind = element
        .as_type()
        .map_or(element.kind().noun(), |ty| ty.kind().keyword());
    let depth = std::iter::successors(element.parent(), |parent| parent.parent()).count();
    let ty = element
        .type_ref()
        .map(|ty| ty.to_string())
        .unwrap_or_default();
    Row(
        element.to_string(),
        kind,
        depth,
        ty,
        element
            .description()
            .map(|text| text.value())
            .unwrap_or_default(),
    )
}

struct Cells {
    rows: FxHashMap<ElementId, i64>,
    texts: FxHashMap<String, usize>,
}

impl Cells {
    fn cell(&mut self, state: u8, reason: &Reason<'_>) -> Cell {
        let mut sentence = reason
            .to_string()
            .replacen(&format!("`{}`", reason.element()), THIS, 1);
        let next = reason
            .next()
            .and_then(|next| Some((next, *self.rows.get(&next.id())?)));
        if let Some((next, _)) = next {
            sentence = sentence.replacen(&format!("`{next}`"), NEXT, 1);
        }
        let location = reason.location();
        let (sentence, file) = (
            self.text(sentence),
            self.text(location.source().name().to_owned()),
        );
        Cell(
            state,
            sentence,
            next.map_or(-1, |(_, row)| row),
            file,
            location.start().line(),
        )
    }

    fn text(&mut self, text: String) -> usize {
        let count = self.texts.len();
        *self.texts.entry(text).or_insert(count)
    }
}
