//! What composition needs to know of a valid subgraph, the same for every version of federation.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::{Diagnostic, Location, Span, Suggester};
use tagcut_schema::{
    AppliedDirective, Directive, Element, ElementId, Field, OperationKind, Origin, Schema, Type, TypeKind,
};
use tagcut_syntax::ast::{self, Value};

use super::model::{
    ContextSelection, FieldSet, Resolution, Selected, Step, Subgraph, Uses, implemented_fields, parent_of,
};
use super::upgrade::{Peers, upgrade};
use super::{codes, rules};
use crate::link::Spec;
use crate::{Federation, Role};

const LEFT_OUT: u8 = 1;
const EXTERNAL: u8 = 1 << 1;
const SHAREABLE: u8 = 1 << 2;
const PROVIDED: u8 = 1 << 3;
const NEEDED: u8 = 1 << 4;
/// It has a `@requires` or `@provides`, so that most elements need no look in the tables.
const ANNOTATED: u8 = 1 << 5;

/// Reads subgraphs that are each valid, and upgrades those of Federation 1. The faults of that go to `diagnostics`.
pub fn read_subgraphs<'a>(
    subgraphs: impl Iterator<Item = (&'a Federation, &'a Schema)>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Facts<'a>> {
    let models: Vec<_> = subgraphs.map(|(federation, schema)| Subgraph::read(federation, schema)).collect();
    let peers = models.iter().any(|model| model.federation.is_version_1()).then(|| Peers::new(&models));
    let read = |mut model: Subgraph<'a>| {
        let mut dropped = Vec::new();
        if let Some(peers) = peers.as_ref().filter(|_| model.federation.is_version_1()) {
            dropped = upgrade(&mut model, peers, diagnostics);
            rules::check_upgraded(&model, diagnostics);
        }
        Facts::new(model, &dropped)
    };
    models.into_iter().map(read).collect()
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

/// The fields of a `@key`, `@requires`, `@provides` or `@fromContext`.
pub struct FieldSetFacts<'a> {
    /// The directive.
    pub applied: AppliedDirective<'a>,
    /// What the supergraph says of them.
    pub text: String,
    /// Each selection, before those inside it.
    pub selected: Vec<Selected<'a>>,
    /// The arguments that are given: the index of the selection, and the argument's name.
    pub arguments: Vec<(usize, String)>,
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
            per_directive.map(|sets| (sets[0].owner.element.id(), FieldSetFacts::new(sets.iter()))).collect()
        };
        let keys = model.keys.all().chunk_by(|a, b| {
            std::ptr::eq(a.fields.owner.applied.syntax().text(), b.fields.owner.applied.syntax().text())
        });
        let keys = keys.map(|parts| KeyFacts {
            ty: parts[0].ty,
            fields: FieldSetFacts::new(parts.iter().map(|key| &key.fields)),
            resolvable: parts[0].fields.owner.applied.syntax().argument("resolvable").map(|_| parts[0].is_resolvable),
            is_on_extension: parts[0].is_on_extension,
        });
        let (keys, requires, provides) = (keys.collect(), by_field(&model.requires), by_field(&model.provides));
        let mut facts = Self {
            federation: model.federation,
            schema: model.schema,
            uses: model.uses,
            flags,
            keys,
            requires,
            provides,
        };
        let receivers: Vec<_> = facts.uses.of("@fromContext").iter().map(|it| it.element).collect();
        for selection in
            receivers.into_iter().filter_map(|it| facts.context_of(it)).flat_map(|it| it.selections).collect::<Vec<_>>()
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

    /// Whether other subgraphs may resolve a field too.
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

    /// The `@requires` of a field.
    pub fn requires(&self, field: Element<'a>) -> Option<&FieldSetFacts<'a>> {
        self.has(field, ANNOTATED).then(|| self.requires.get(&field.id()))?
    }

    /// The `@provides` of a field.
    pub fn provides(&self, field: Element<'a>) -> Option<&FieldSetFacts<'a>> {
        self.has(field, ANNOTATED).then(|| self.provides.get(&field.id()))?
    }

    /// The first use of one of federation's directives, which is named as in `"@override"`.
    pub fn directive_on(&self, element: Element<'a>, name: &'static str) -> Option<AppliedDirective<'a>> {
        (element.applied_directives().len() > 0).then(|| self.uses.on(element, name))?
    }

    /// What federation calls a directive, with its `@`, if it is federation's or has the same meaning.
    pub fn federation_name(&self, definition: Directive<'a>) -> Option<&'static str> {
        let linked = || {
            let (link, name) = self.federation.links.source_of_directive(definition.name())?;
            let names = ["@authenticated", "@requiresScopes", "@policy"].into_iter();
            names.into_iter().find(|known| link.spec == Spec::AccessControl && known[1..] == *name)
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
        let sets_it = |name: Option<ast::StringValue<'_>>| name.is_some_and(|name| name.value() == selection.name());
        let setters = self.uses.on_types("@context").filter(|(_, it)| sets_it(it.string("name")));
        let on_type = |ty| FieldSetFacts {
            applied,
            text: selection.text().to_owned(),
            selected: Resolution::new(&selection.document, ty, &codes::CONTEXT_INVALID_SELECTION, &Suggester::new())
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

impl<'a> FieldSetFacts<'a> {
    /// Federation 1 may give one directive's fields in several parts.
    fn new<'s>(parts: impl Iterator<Item = &'s FieldSet<'a>> + Clone) -> Self
    where
        'a: 's,
    {
        let texts: Vec<_> = parts.clone().map(text_of).collect();
        let (mut selected, mut arguments, mut applied) = (Vec::new(), Vec::new(), None);
        for part in parts {
            applied = Some(part.owner.applied);
            for selection in &part.resolution.selected {
                arguments
                    .extend(argument_names(part, selection.arguments).into_iter().map(|name| (selected.len(), name)));
                selected.push(*selection);
            }
        }
        Self { applied: applied.expect("a chunk is never empty"), text: texts.join(" "), selected, arguments }
    }

    /// Where the fields are written.
    pub fn location(&self) -> Location {
        let value = self.applied.syntax().arguments().next().map(ast::Argument::value);
        self.applied.argument("fields").or(value).map_or_else(|| self.applied.location(), Value::location)
    }
}

fn text_of(set: &FieldSet<'_>) -> String {
    if !set.is_pruned {
        return set.value.as_string().map_or_else(|| set.value.text().to_owned(), |string| string.value().into_owned());
    }
    let (mut text, mut open) = (String::new(), 0);
    for selection in &set.resolution.selected {
        text += &if selection.depth > open { " {".to_owned() } else { " }".repeat(open - selection.depth) };
        open = selection.depth;
        let arguments = set.document.as_ref().map_or("", |document| document.source().slice(selection.arguments));
        // Writing to a `String` cannot fail.
        let _ = match selection.step {
            Step::Field(field) if arguments.is_empty() => write!(text, " {}", field.name()),
            Step::Field(field) => write!(text, " {}({arguments})", field.name()),
            Step::Typename => write!(text, " __typename"),
            Step::Fragment(Some(ty)) => write!(text, " ... on {ty}"),
            Step::Fragment(None) => write!(text, " ..."),
        };
    }
    (text + &" }".repeat(open)).trim_start().to_owned()
}

fn argument_names(set: &FieldSet<'_>, arguments: Span) -> Vec<String> {
    let Some(document) = set.document.as_ref().filter(|_| !arguments.is_empty()) else { return Vec::new() };
    let mut pending = vec![document.field_set()];
    while let Some(selections) = pending.pop() {
        for selection in selections.filter(|it| it.span().range().contains(&arguments.range().start)) {
            match selection {
                ast::Selection::Field(field) if field.arguments().any(|it| it.span().start() == arguments.start()) => {
                    return field.arguments().map(|it| it.name().text().to_owned()).collect();
                }
                ast::Selection::Field(field) => pending.push(field.selections()),
                ast::Selection::InlineFragment(fragment) => pending.push(fragment.selections()),
                ast::Selection::FragmentSpread(_) => {}
            }
        }
    }
    Vec::new()
}

/// The fields that keys, `@requires` and `@provides` select.
pub(super) fn selected_fields<'a>(model: &Subgraph<'a>) -> FxHashSet<Field<'a>> {
    let sets = model.keys.all().iter().map(|key| &key.fields).chain(&model.requires).chain(&model.provides);
    sets.flat_map(|set| set.resolution.fields()).collect()
}

/// An interface's field, and each object's version of it.
fn with_implementations(field: Field<'_>) -> impl Iterator<Item = Element<'_>> {
    let objects = parent_of(field).possible_types();
    objects.filter_map(move |object| object.member_by_id(field.name_id())).chain([*field])
}

fn flags<'a>(model: &Subgraph<'a>, dropped: &[Element<'a>]) -> Vec<u8> {
    let (schema, uses) = (model.schema, &model.uses);
    let mut flags = vec![0; schema.elements().len()];
    let mut set = |element: Element<'a>, flag: u8| flags[element.id().index()] |= flag;

    dropped.iter().for_each(|&element| set(element, LEFT_OUT));
    schema.types().filter(|&ty| is_federations(model.federation, ty)).for_each(|ty| set(*ty, LEFT_OUT));
    let query = schema.root(OperationKind::Query).into_iter();
    query
        .flat_map(|root| ["_entities", "_service"].map(|name| root.member(name)))
        .flatten()
        .for_each(|it| set(it, LEFT_OUT));

    model.externals.iter().for_each(|(field, _)| set(*field, EXTERNAL));
    let provided = model.provides.iter().flat_map(|it| it.resolution.fields());
    provided.flat_map(with_implementations).for_each(|field| set(field, PROVIDED));
    model.requires.iter().chain(&model.provides).for_each(|it| set(it.owner.element, ANNOTATED));
    selected_fields(model).into_iter().flat_map(with_implementations).for_each(|field| set(field, NEEDED));
    let objects = schema.types().filter(|ty| ty.kind() == TypeKind::Object);
    objects.flat_map(implemented_fields).for_each(|(field, _)| set(*field, NEEDED));

    let in_keys = model.keys.all().iter().flat_map(|key| key.fields.resolution.fields());
    in_keys.flat_map(with_implementations).for_each(|field| set(field, SHAREABLE));
    for it in uses.of("@shareable") {
        // On a type, it covers only the fields of the definition or extension that has it.
        let declared = it.declaration.into_iter().flat_map(|part| part.fields());
        declared
            .filter_map(|field| it.element.member(field.name().text()))
            .chain([it.element])
            .for_each(|it| set(it, SHAREABLE));
    }
    if model.federation.is_version_1() {
        let subscription = schema.root(OperationKind::Subscription);
        schema.types().filter(|&ty| Some(ty) != subscription).flat_map(Type::fields).for_each(|it| set(*it, SHAREABLE));
    }
    flags
}

/// The types of other linked specifications are composed like the subgraph's own.
fn is_federations(federation: &Federation, ty: Type<'_>) -> bool {
    match federation.links.source_of_type(ty.name()) {
        Some((link, _)) => !matches!(link.spec, Spec::Other | Spec::CompositeSchemas),
        None => {
            ty.origin() != Origin::BuiltIn
                && (federation.owns(*ty) || matches!(ty.name(), "link__Import" | "link__Purpose"))
        }
    }
}
