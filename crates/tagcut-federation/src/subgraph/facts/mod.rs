//! What composition needs to know of a valid subgraph, the same for every version of federation.

mod field_sets;
mod flags;

use rustc_hash::FxHashMap;
use tagcut_diagnostics::{Diagnostic, Suggester};
use tagcut_schema::{AppliedDirective, Directive, Element, ElementId, Schema, Type};
use tagcut_syntax::ast;
use tagcut_threads::Threads;

pub use field_sets::FieldSetFacts;
pub(super) use flags::selected_fields;
use flags::{ANNOTATED, EXTERNAL, LEFT_OUT, NEEDED, PROVIDED, SHAREABLE, flags};

use super::model::{ContextSelection, FieldSet, Resolution, Selected, Subgraph, Uses};
use super::upgrade::{Peers, upgrade};
use super::{codes, rules};
use crate::link::Spec;
use crate::{Federation, Role};

/// Reads subgraphs that are each valid, and upgrades those of Federation 1. The faults of that go to `diagnostics`.
pub fn read_subgraphs<'a>(
    subgraphs: Vec<(&'a Federation, &'a Schema)>,
    threads: Threads,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Facts<'a>> {
    let models = threads.map(subgraphs, |(federation, schema)| {
        Subgraph::read(federation, schema)
    });
    let peers = models
        .iter()
        .any(|model| model.federation.is_version_1())
        .then(|| Peers::new(&models));
    let read = |mut model: Subgraph<'a>| {
        let (mut dropped, mut faults) = (Vec::new(), Vec::new());
        if let Some(peers) = peers.as_ref().filter(|_| model.federation.is_version_1()) {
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
        let by_field = |sets: &[FieldSet<'a>]| {
            let per_directive = sets.chunk_by(|a, b| a.owner.element == b.owner.element);
            per_directive
                .map(|sets| (sets[0].owner.element.id(), FieldSetFacts::new(sets.iter())))
                .collect()
        };
        let keys = model.keys.all().chunk_by(|a, b| {
            std::ptr::eq(
                a.fields.owner.applied.syntax().text(),
                b.fields.owner.applied.syntax().text(),
            )
        });
        let keys = keys.map(|parts| KeyFacts {
            ty: parts[0].ty,
            fields: FieldSetFacts::new(parts.iter().map(|key| &key.fields)),
            resolvable: parts[0]
                .fields
                .owner
                .applied
                .syntax()
                .argument("resolvable")
                .map(|_| parts[0].is_resolvable),
            is_on_extension: parts[0].is_on_extension,
        });
        let (keys, requires, provides) = (
            keys.collect(),
            by_field(&model.requires),
            by_field(&model.provides),
        );
        let mut facts = Self {
            federation: model.federation,
            schema: model.schema,
            uses: model.uses,
            flags,
            keys,
            requires,
            provides,
        };
        let receivers: Vec<_> = facts
            .uses
            .of("@fromContext")
            .iter()
            .map(|it| it.element)
            .collect();
        for selection in receivers
            .into_iter()
            .filter_map(|it| facts.context_of(it))
            .flat_map(|it| it.selections)
            .collect::<Vec<_>>()
        {
            selection
                .selected
                .iter()
                .filter_map(Selected::field)
                .for_each(|field| facts.flags[field.id().index()] |= NEEDED);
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

    /// Whether a field set or an interface needs a field, so that it must stay even if it is overridden.
    pub fn is_needed(&self, field: impl Into<ElementId>) -> bool {
        self.has(field, NEEDED)
    }

    /// The keys of a type.
    pub fn keys(&self, ty: Type<'a>) -> &[KeyFacts<'a>] {
        let rest = &self.keys[self.keys.partition_point(|key| key.ty.id() < ty.id())..];
        &rest[..rest.partition_point(|key| key.ty == ty)]
    }

    /// Whether a key on an extension selects a field. The subgraph then has its value, whoever else resolves it.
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
        self.has(field, ANNOTATED)
            .then(|| self.requires.get(&field.id()))?
    }

    /// The `@provides` of a field.
    pub fn provides(&self, field: Element<'a>) -> Option<&FieldSetFacts<'a>> {
        self.has(field, ANNOTATED)
            .then(|| self.provides.get(&field.id()))?
    }

    /// The first use of one of federation's directives, which is named as in `"@override"`.
    pub fn directive_on(
        &self,
        element: Element<'a>,
        name: &'static str,
    ) -> Option<AppliedDirective<'a>> {
        (element.applied_directives().len() > 0).then(|| self.uses.on(element, name))?
    }

    /// What federation calls a directive, with its `@`, if it is federation's or has the same meaning.
    pub fn federation_name(&self, definition: Directive<'a>) -> Option<&'static str> {
        let linked = || {
            let (link, name) = self
                .federation
                .links
                .source_of_directive(definition.name())?;
            let names = ["@authenticated", "@requiresScopes", "@policy"].into_iter();
            names
                .into_iter()
                .find(|known| link.spec == Spec::AccessControl && known[1..] == *name)
        };
        match self.federation.role_of_definition(definition) {
            Role::Tag => Some("@tag"),
            Role::Inaccessible => Some("@inaccessible"),
            _ => self.uses.name_of(definition).or_else(linked),
        }
    }

    /// The `@fromContext` of an argument.
    pub fn context_of(&self, argument: Element<'a>) -> Option<FromContext<'a>> {
        let applied = self.directive_on(argument, "@fromContext")?;
        let selection = ContextSelection::parse(applied.argument("field")?.as_string()?)?;
        let sets_it = |name: Option<ast::StringValue<'_>>| {
            name.is_some_and(|name| name.value() == selection.name())
        };
        let setters = self
            .uses
            .on_types("@context")
            .filter(|(_, it)| sets_it(it.string("name")));
        let on_type = |ty| FieldSetFacts {
            applied,
            text: selection.text().to_owned(),
            selected: Resolution::new(
                &selection.document,
                ty,
                &codes::CONTEXT_INVALID_SELECTION,
                &Suggester::new(),
            )
            .selected,
            arguments: Vec::new(),
        };
        Some(FromContext {
            context: selection.name().to_owned(),
            selections: setters.map(|(ty, _)| on_type(ty)).collect(),
        })
    }

    fn has(&self, element: impl Into<ElementId>, flag: u8) -> bool {
        self.flags[element.into().index()] & flag != 0
    }
}
