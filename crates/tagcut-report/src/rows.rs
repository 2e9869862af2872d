//! The elements that the page lists, and what it says of each whatever the contract.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use serde::{Serialize, Serializer};
use tagcut_contract::{Contract, TaggedSchema};
use tagcut_schema::{Element, ElementId, OperationKind, Origin};

/// The elements that get a row: the roots first, and each followed by those inside it.
pub(crate) struct Rows<'a> {
    pub elements: Vec<Element<'a>>,
    numbers: FxHashMap<ElementId, usize>,
}

impl<'a> Rows<'a> {
    pub(crate) fn new(schema: &'a TaggedSchema, contracts: &[(&str, &Contract)]) -> Self {
        let mut is_listed = vec![false; schema.elements().len()];
        for element in schema.api_elements() {
            is_listed[element.id().index()] = true;
        }
        // What one contract keeps on request is listed too, though it is no part of the API by
        // default.
        for element in schema.elements() {
            let is_kept = element.origin() != Origin::BuiltIn
                && contracts
                    .iter()
                    .any(|(_, contract)| contract.shows(element));
            is_listed[element.id().index()] |= is_kept;
        }

        let mut rows = Self {
            elements: Vec::new(),
            numbers: FxHashMap::default(),
        };
        for &kind in OperationKind::ALL {
            if let Some(root) = schema.root(kind) {
                rows.add(*root, &is_listed);
            }
        }
        for definition in schema.definitions() {
            rows.add(definition, &is_listed);
        }
        rows
    }

    /// Recursion ends at arguments, two levels down.
    fn add(&mut self, element: Element<'a>, is_listed: &[bool]) {
        if is_listed[element.id().index()] && self.number(element).is_none() {
            self.numbers.insert(element.id(), self.elements.len());
            self.elements.push(element);
        }
        for member in element.members() {
            self.add(member, is_listed);
        }
    }

    pub(crate) fn number(&self, element: Element<'_>) -> Option<usize> {
        self.numbers.get(&element.id()).copied()
    }

    pub(crate) fn describe(&self, element: Element<'a>) -> Row<'a> {
        let kind = match element.as_type() {
            Some(ty) => ty.kind().keyword(),
            None => element.kind().noun(),
        };
        let ty = element.type_ref().map(|ty| ty.to_string());
        let description = element.description().map(|text| text.value());
        Row {
            coordinate: element.to_string(),
            kind,
            parent: element.parent().and_then(|parent| self.number(parent)),
            ty: ty.unwrap_or_default(),
            description: description.unwrap_or_default(),
            is_deprecated: element.is_deprecated(),
        }
    }
}

pub(crate) struct Row<'a> {
    coordinate: String,
    kind: &'a str,
    parent: Option<usize>,
    ty: String,
    description: Cow<'a, str>,
    is_deprecated: bool,
}

/// A page has thousands of rows, so each is an array, without names.
impl Serialize for Row<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let array = (
            &self.coordinate,
            self.kind,
            self.parent,
            &self.ty,
            &self.description,
            u8::from(self.is_deprecated),
        );
        array.serialize(serializer)
    }
}

/// A tag, and the rows that it is written on.
#[derive(Serialize)]
pub(crate) struct Tag {
    name: String,
    rows: Vec<usize>,
}

pub(crate) fn tags(schema: &TaggedSchema, rows: &Rows<'_>) -> Vec<Tag> {
    let mut tags = Vec::new();
    for tag in schema.tags() {
        tags.push(Tag {
            name: tag.name().to_owned(),
            rows: tag.elements().filter_map(|it| rows.number(it)).collect(),
        });
    }
    tags
}
