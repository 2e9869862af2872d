//! What composition needs to know of a valid subgraph, the same for every version of federation.

mod field_sets;
mod flags;

use rustc_hash::FxHashMap;
use tagcut_diagnostics::{Diagnostic, Suggester};
use tagcut_schema::{AppliedDirective, Directive, Element, ElementId, Schema, Type};
use tagcut_threads::Threads;

pub use field_sets::FieldSetFacts;
use flags::{ANNOTATED, EXTERNAL, LEFT_OUT, NEEDED, PROVIDED, SHAREABLE, flags};

use super::model::{ContextSelection, FieldSet, Key, Resolution, Selected, Subgraph, Uses};
use super::upgrade::{Peers, upgrade};
use super::{codes, rules};
use crate::link::Spec;
use crate::{Federation, Role};

/// Reads subgraphs that are each valid, and upgrades those of Federation 1. The faults of that go
/// to `diagnostics`.
pub fn read_subgraphs<'a>(
    subgraphs: Vec<(&'a Federation, &'a Schema)>,
    threads: Threads,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Facts<'a>> {
    let models = threads.map(subgraphs, |(federation, schema)| {
        Subgraph::read(federation, schema)
    });
    let has_version_1 = models.iter().any(|model| model.federation.is_version_1());
    let peers = has_version_1.then(|| Peers::new(&models));
    let read = |mut model: Subgraph<'a>| {
        let mut dropped = Vec::new();
        let mut faults = Vec::new();
        if let Some(peers) = &peers
            && model.federation.is_version_1()
        {
            dropped = upgrade(&mut model, peers, &mut faults);
            rules::check_upgraded(&model, &mut faults);
        }
        (Facts::new(model, &dropped), faults)
    };
    let (facts, faults): (_, Vec<_>) = threads.map(models, read).into_iter().unzip();
    diagnostics.extend(faults.into_iter().flatten());
    facts
}

/// One subgraph, in the terms of Federation 2.
pub struct Facts<'a> {
    /// Its links.
    pub federation: &'a Federation,
    /// Its definitions.
    pub schema: &'a Schema,
    uses: Uses<'a>,
    flags: Vec<u8>,
    /// Sorted by type.
    keys: Vec<KeyFacts<'a>>,
    requires: FxHashMap<ElementId, FieldSetFacts<'a>>,
    provides: FxHashMap<ElementId, FieldSetFacts<'a>>,
}

/// A `@key`.
pub struct KeyFacts<'a> {
    ty: Type<'a>,
    /// Its fields.
    pub fields: FieldSetFacts<'a>,
    /// Its `resolvable` argument, if that is written.
    pub resolvable: Option<bool>,
    /// Whether it is on an extension.
    pub is_on_extension: bool,
}

impl<'a> KeyFacts<'a> {
    /// Federation 1 may give one key's fields in several parts.
    fn new(parts: &[Key<'a>]) -> Self {
        let first = &parts[0];
        let written = first.fields.owner.applied.syntax().argument("resolvable");
        Self {
            ty: first.ty,
            fields: FieldSetFacts::new(parts.iter().map(|key| &key.fields)),
            resolvable: written.is_some().then_some(first.is_resolvable),
            is_on_extension: first.is_on_extension,
        }
    }
}

/// A `@fromContext`.
pub struct FromContext<'a> {
    /// The name of the context in the subgraph.
    pub context: String,
    /// The selection, on each type that sets the context. The text is the same for all.
    pub selections: Vec<FieldSetFacts<'a>>,
}

impl<'a> Facts<'a> {
    fn new(model: Subgraph<'a>, dropped: &[Element<'a>]) -> Self {
        let flags = flags(&model, dropped);
        let keys = model.keys.all().chunk_by(is_same_directive);
        let mut facts = Self {
            federation: model.federation,
            schema: model.schema,
            uses: model.uses,
            flags,
            keys: keys.map(KeyFacts::new).collect(),
            requires: by_field(&model.requires),
            provides: by_field(&model.provides),
        };
        // What a context reads must stay, like what a field set selects.
        for receiver in facts.uses.of("@fromContext") {
            let Some(context) = facts.context_of(receiver.element) else {
                continue;
            };
            let selected = context.selections.iter().flat_map(|it| &it.selected);
            for field in selected.filter_map(Selected::field) {
                facts.flags[field.id().index()] |= NEEDED;
            }
        }
        facts
    }

    /// The minor version of Federation 2, or `None` for Federation 1.
    pub fn minor_version(&self) -> Option<u32> {
        self.federation.minor_version()
    }

    /// Whether a type or field is federation's own, or is dropped by the upgrade.
    pub fn is_left_out(&self, element: impl Into<ElementId>) -> bool {
        self.has(element, LEFT_OUT)
    }

    /// Whether another subgraph resolves a field.
    pub fn is_external(&self, field: impl Into<ElementId>) -> bool {
        self.has(field, EXTERNAL)
    }

    /// Whether a key or `@shareable` lets other subgraphs resolve a field too.
    pub fn is_shareable(&self, field: impl Into<ElementId>) -> bool {
        self.has(field, SHAREABLE)
    }

    /// Whether some `@provides` selects a field.
    pub fn is_provided(&self, field: impl Into<ElementId>) -> bool {
        self.has(field, PROVIDED)
    }

    /// Whether a field set or an interface needs a field, so that it must stay even if it is
    /// overridden.
    pub fn is_needed(&self, field: impl Into<ElementId>) -> bool {
        self.has(field, NEEDED)
    }

    /// The keys of a type.
    pub fn keys(&self, ty: Type<'a>) -> &[KeyFacts<'a>] {
        let rest = &self.keys[self.keys.partition_point(|key| key.ty.id() < ty.id())..];
        &rest[..rest.partition_point(|key| key.ty == ty)]
    }

    /// Whether a key on an extension selects a field. The subgraph then has its value, whoever else
    /// resolves it.
    pub fn is_in_a_key_of_an_extension(&self, field: Element<'a>) -> bool {
        let selected = self
            .keys
            .iter()
            .filter(|key| key.is_on_extension)
            .flat_map(|key| &key.fields.selected);
        self.is_needed(field)
            && selected
                .filter_map(Selected::field)
                .any(|other| *other == field)
    }

    /// The `@requires` of a field.
    pub fn requires(&self, field: Element<'a>) -> Option<&FieldSetFacts<'a>> {
        if !self.has(field, ANNOTATED) {
            return None;
        }
        self.requires.get(&field.id())
    }

    /// The `@provides` of a field.
    pub fn provides(&self, field: Element<'a>) -> Option<&FieldSetFacts<'a>> {
        if !self.has(field, ANNOTATED) {
            return None;
        }
        self.provides.get(&field.id())
    }

    /// The first use of one of federation's directives, which is named as in `"@override"`.
    pub fn directive_on(
        &self,
        element: Element<'a>,
        name: &'static str,
    ) -> Option<AppliedDirective<'a>> {
        // Most elements have no directives, and need no look in the table.
        if element.applied_directives().len() == 0 {
            return None;
        }
        self.uses.on(element, name)
    }

    /// What federation calls a directive, with its `@`, if it is federation's or has the same
    /// meaning.
    pub fn federation_name(&self, definition: Directive<'a>) -> Option<&'static str> {
        match self.federation.role_of_definition(definition) {
            Role::Tag => Some("@tag"),
            Role::Inaccessible => Some("@inaccessible"),
            _ => self
                .uses
                .name_of(definition)
                .or_else(|| self.access_directive_name(definition)),
        }
    }

    /// An access or cost directive may be linked from a specification of its own.
    fn access_directive_name(&self, definition: Directive<'a>) -> Option<&'static str> {
        let links = &self.federation.links;
        let (link, name) = links.source_of_directive(definition.name())?;
        if link.spec != Spec::AccessControl {
            return None;
        }
        [
            "@authenticated",
            "@requiresScopes",
            "@policy",
            "@cost",
            "@listSize",
        ]
        .into_iter()
        .find(|known| known[1..] == *name)
    }

    /// The `@fromContext` of an argument.
    pub fn context_of(&self, argument: Element<'a>) -> Option<FromContext<'a>> {
        let applied = self.directive_on(argument, "@fromContext")?;
        let selection = ContextSelection::parse(applied.argument("field")?.as_string()?)?;
        let mut selections = Vec::new();
        for (ty, setter) in self.uses.on_types("@context") {
            let sets_it = setter
                .string("name")
                .is_some_and(|name| name.value() == selection.name());
            if !sets_it {
                continue;
            }
            let code = &codes::CONTEXT_INVALID_SELECTION;
            let resolution = Resolution::new(&selection.document, ty, code, &Suggester::new());
            selections.push(FieldSetFacts {
                applied,
                text: selection.text().to_owned(),
                selected: resolution.selected,
                arguments: Vec::new(),
            });
        }
        Some(FromContext {
            context: selection.name().to_owned(),
            selections,
        })
    }

    fn has(&self, element: impl Into<ElementId>, flag: u8) -> bool {
        self.flags[element.into().index()] & flag != 0
    }
}

fn is_same_directive(one: &Key<'_>, other: &Key<'_>) -> bool {
    let text = one.fields.owner.applied.syntax().text();
    std::ptr::eq(text, other.fields.owner.applied.syntax().text())
}

fn by_field<'a>(sets: &[FieldSet<'a>]) -> FxHashMap<ElementId, FieldSetFacts<'a>> {
    let per_field = sets.chunk_by(|a, b| a.owner.element == b.owner.element);
    per_field
        .map(|parts| {
            (
                parts[0].owner.element.id(),
                FieldSetFacts::new(parts.iter()),
            )
        })
        .collect()
}
