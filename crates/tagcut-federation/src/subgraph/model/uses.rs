//! Where federation's directives are applied. They are asked for by the specification's names, such
//! as `"@key"`.

use rustc_hash::FxHashMap;
use tagcut_schema::{AppliedDirective, Directive, Element, ElementId, Field, Schema, Type};
use tagcut_syntax::ast::{self, StringValue, Value};

use crate::Federation;
use crate::link::Spec;

/// One of federation's directives on an element.
#[derive(Clone, Copy)]
pub(crate) struct Use<'a> {
    pub element: Element<'a>,
    pub applied: AppliedDirective<'a>,
    /// For a type, the definition or extension that has the directive.
    pub declaration: Option<ast::TypeDefinition<'a>>,
}

impl<'a> Use<'a> {
    pub(crate) fn string(self, argument: &str) -> Option<StringValue<'a>> {
        self.applied.argument(argument).and_then(Value::as_string)
    }
}

#[derive(Default)]
pub(crate) struct Uses<'a> {
    names: FxHashMap<Directive<'a>, &'static str>,
    all: FxHashMap<&'static str, Vec<Use<'a>>>,
    first: FxHashMap<(ElementId, &'static str), AppliedDirective<'a>>,
}

impl<'a> Uses<'a> {
    pub(super) fn find(federation: &Federation, schema: &'a Schema) -> Self {
        let mut uses = Self::default();
        for entry in federation.entries() {
            let local = federation.local_name(entry.name);
            let Some(local) = local.strip_prefix('@') else {
                continue;
            };
            // Another link may have taken the name.
            let source = federation.links.source_of_directive(local);
            let is_federations = source.is_none_or(|(link, _)| link.spec == Spec::Federation);
            if is_federations && let Some(definition) = schema.directive_named(local) {
                uses.names.insert(definition, entry.name);
            }
        }
        for element in schema.elements() {
            if element.applied_directives().len() > 0 {
                uses.add_those_on(element);
            }
        }
        uses
    }

    fn add_those_on(&mut self, element: Element<'a>) {
        // A type's directives come in the order of its declarations.
        let parts = element
            .as_type()
            .into_iter()
            .flat_map(|ty| [ty.syntax()].into_iter().chain(ty.extensions()));
        let mut declarations =
            parts.flat_map(|part| std::iter::repeat_n(part, part.directives().len()));
        for applied in element.applied_directives() {
            let declaration = declarations.next();
            let Some(name) = applied.definition().and_then(|it| self.name_of(it)) else {
                continue;
            };
            self.all.entry(name).or_default().push(Use {
                element,
                applied,
                declaration,
            });
            self.first.entry((element.id(), name)).or_insert(applied);
        }
    }

    /// Takes a directive that the schema defines itself for federation's of that name.
    pub(crate) fn adopt(&mut self, schema: &'a Schema, name: &'static str) {
        let Some(definition) = schema.directive_named(&name[1..]) else {
            return;
        };
        self.names.insert(definition, name);
        for element in schema.elements() {
            let Some(applied) = element.applied_directive(&name[1..]) else {
                continue;
            };
            self.all.entry(name).or_default().push(Use {
                element,
                applied,
                declaration: None,
            });
            self.first.insert((element.id(), name), applied);
        }
    }

    /// The specification's name for a directive, if it is federation's.
    pub(crate) fn name_of(&self, definition: Directive<'a>) -> Option<&'static str> {
        self.names.get(&definition).copied()
    }

    /// The uses of a directive. Those on one element are next to each other, in source order.
    pub(crate) fn of(&self, name: &'static str) -> &[Use<'a>] {
        self.all.get(name).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn on_types(&self, name: &'static str) -> impl Iterator<Item = (Type<'a>, Use<'a>)> {
        self.of(name)
            .iter()
            .filter_map(|&it| Some((it.element.as_type()?, it)))
    }

    pub(crate) fn on_fields(
        &self,
        name: &'static str,
    ) -> impl Iterator<Item = (Field<'a>, Use<'a>)> {
        self.of(name)
            .iter()
            .filter_map(|&it| Some((it.element.as_field()?, it)))
    }

    /// The first use of a directive on an element.
    pub(crate) fn on(
        &self,
        element: impl Into<ElementId>,
        name: &'static str,
    ) -> Option<AppliedDirective<'a>> {
        self.first.get(&(element.into(), name)).copied()
    }
}
