//! What the page's script reads. `page/script/data.d.ts` has the same shapes as types.

use serde::Serialize;
use tagcut_contract::{Contract, Filter};
use tagcut_diagnostics::{Diagnostic, Severity};
use tagcut_diff::internal::Reach;
use tagcut_schema::{OperationKind, TypeKind};

use crate::cells::{Cell, Texts};
use crate::changes::{Base, BaseData, place};
use crate::demands::{Demand, demands};
use crate::rows::{Row, Rows, Tag, tags};

#[derive(Serialize)]
pub(crate) struct Report<'a> {
    sources: Vec<&'a str>,
    base: Option<BaseData<'a>>,
    roots: Vec<Root>,
    rows: Vec<Row<'a>>,
    tags: Vec<Tag>,
    demands: Vec<Demand>,
    contracts: Vec<Column<'a>>,
    texts: Vec<String>,
}

#[derive(Serialize)]
struct Root {
    operation: &'static str,
    row: usize,
}

#[derive(Serialize)]
struct Column<'a> {
    name: &'a str,
    /// What its filter does, in words.
    filter: Vec<String>,
    warnings: Vec<Warning<'a>>,
    cells: Vec<Cell>,
    /// The rows of the types that it lists, but that no operation can get to.
    unreached: Vec<usize>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Warning<'a> {
    code: &'a str,
    is_note: bool,
    message: &'a str,
    coordinate: Option<&'a str>,
    place: String,
}

impl<'a> Report<'a> {
    pub(crate) fn new(
        contracts: &[(&'a str, &'a Contract)],
        base: Option<&'a Base<'a>>,
    ) -> Option<Self> {
        let (_, first) = contracts.first()?;
        let schema = first.schema();
        for (_, contract) in contracts {
            if !std::ptr::eq(&**contract.schema(), &**schema) {
                return None;
            }
        }
        let rows = Rows::new(schema, contracts);

        let mut roots = Vec::new();
        for &kind in OperationKind::ALL {
            if let Some(row) = schema.root(kind).and_then(|root| rows.number(*root)) {
                let operation = kind.keyword();
                roots.push(Root { operation, row });
            }
        }
        let mut texts = Texts::default();
        let mut columns = Vec::with_capacity(contracts.len());
        for &(name, contract) in contracts {
            let mut cells = Vec::with_capacity(rows.elements.len());
            for &element in &rows.elements {
                cells.push(Cell::new(element, contract, &rows, &mut texts));
            }
            columns.push(Column {
                name,
                filter: describe(contract.filter()),
                warnings: warnings(contract),
                cells,
                unreached: unreached(contract, &rows),
            });
        }

        Some(Self {
            sources: schema.source_names(),
            base: base.map(BaseData::new),
            roots,
            rows: rows.elements.iter().map(|&it| rows.describe(it)).collect(),
            tags: tags(schema, &rows),
            demands: demands(schema, &rows),
            contracts: columns,
            texts: texts.into_list(),
        })
    }
}

fn unreached(contract: &Contract, rows: &Rows<'_>) -> Vec<usize> {
    let reach = Reach::of(contract, |_| true);
    let mut unreached = Vec::new();
    for ty in contract.schema().types() {
        // A fragment can name an interface that no field returns.
        if contract.shows(ty) && !reach.has(ty) && ty.kind() != TypeKind::Interface {
            unreached.extend(rows.number(*ty));
        }
    }
    unreached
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
    Warning {
        code: diagnostic.code().name(),
        is_note: diagnostic.severity() == Severity::Note,
        message: diagnostic.message(),
        coordinate: diagnostic.coordinate(),
        place: diagnostic.primary().map(place).unwrap_or_default(),
    }
}
