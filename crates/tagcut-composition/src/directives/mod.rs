//! The directives that composition carries from the subgraphs to the supergraph.

pub(crate) mod access;
mod composed;
mod settle;

use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{AppliedDirective, Directive, Element, Origin};
use tagcut_syntax::Quoted;

use crate::codes;
use crate::findings::Findings;
use crate::model::GraphId;
use crate::service::Service;
use crate::values::arguments_text;
pub(crate) use composed::Composed;
pub(crate) use settle::settle_all;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Kind {
    Tag,
    Inaccessible,
    Authenticated,
    RequiresScopes,
    Policy,
    Cost,
    ListSize,
    Context,
    CacheTag,
    Deprecated,
    SpecifiedBy,
    OneOf,
    /// An index of [`Names::composed`].
    Composed(usize),
}

/// Federation's directives that are carried.
pub(crate) const FEDERATION: [(Kind, &str); 9] = [
    (Kind::Tag, "@tag"),
    (Kind::Inaccessible, "@inaccessible"),
    (Kind::Authenticated, "@authenticated"),
    (Kind::RequiresScopes, "@requiresScopes"),
    (Kind::Policy, "@policy"),
    (Kind::Cost, "@cost"),
    (Kind::ListSize, "@listSize"),
    (Kind::Context, "@context"),
    (Kind::CacheTag, "@cacheTag"),
];
const BUILT_IN: [(Kind, &str); 3] = [
    (Kind::Deprecated, "deprecated"),
    (Kind::SpecifiedBy, "specifiedBy"),
    (Kind::OneOf, "oneOf"),
];

/// One use of such a directive.
#[derive(Clone)]
pub(crate) struct Carried<'a> {
    pub kind: Kind,
    /// As the supergraph has them, without parentheses.
    pub arguments: String,
    pub graph: GraphId,
    /// Where it is written. For a use that combines several, the first of them.
    pub applied: AppliedDirective<'a>,
    /// What an access directive that combines several requires.
    pub requirement: Option<access::Requirement>,
}

/// What each subgraph's directives are, and what the supergraph calls them.
pub(crate) struct Names<'a> {
    /// Per subgraph and per definition there.
    kinds: Vec<Vec<Option<Kind>>>,
    /// Those of federation's that are used, each with its name and its first use.
    used: Vec<(Kind, &'a str, GraphId, AppliedDirective<'a>)>,
    pub composed: Vec<Composed<'a>>,
}

impl<'a> Names<'a> {
    pub(crate) fn read(services: &'a [Service<'a>], findings: &mut Findings<'_>) -> Self {
        let composed = composed::read(services, findings);
        let mut names = Self {
            kinds: Vec::new(),
            used: Vec::new(),
            composed,
        };
        for (graph, service) in services.iter().enumerate() {
            let mut kinds = vec![None; service.schema.definitions().len() + 1];
            service
                .schema
                .directives()
                .for_each(|it| kinds[it.id().index()] = names.classify(service, it));
            names.kinds.push(kinds);
            names.note_uses(services, graph, findings);
        }
        composed::check_names(&names, services, findings);
        names
    }

    fn classify(&self, service: &Service<'a>, definition: Directive<'a>) -> Option<Kind> {
        let find = |table: &[(Kind, &str)], name: &str| {
            table
                .iter()
                .find(|(_, known)| *known == name)
                .map(|&(kind, _)| kind)
        };
        match service.federation_name(definition) {
            Some(name) => find(&FEDERATION, name),
            None if definition.origin() == Origin::BuiltIn => find(&BUILT_IN, definition.name()),
            None => {
                let composed = self
                    .composed
                    .iter()
                    .position(|composed| composed.name == definition.name());
                composed
                    .map(Kind::Composed)
                    .or_else(|| find(&BUILT_IN, definition.name()))
            }
        }
    }

    /// Every subgraph that uses one of federation's directives must have the same name for it.
    fn note_uses(
        &mut self,
        services: &'a [Service<'a>],
        graph: GraphId,
        findings: &mut Findings<'_>,
    ) {
        let schema = services[graph].schema;
        let mut noted = Vec::new();
        for applied in schema
            .applied_directives()
            .chain(schema.elements().flat_map(Element::applied_directives))
        {
            let Some(kind) = self
                .kind(graph, applied)
                .filter(|&kind| kind < Kind::Deprecated && !noted.contains(&kind))
            else {
                continue;
            };
            noted.push(kind);
            // The composite schemas' `@internal` has the meaning of `@inaccessible`, but not its specification.
            let is_internal = services[graph]
                .federation
                .linked_name(applied.name())
                .is_some_and(|it| it.name == "internal");
            let name = if is_internal {
                "inaccessible"
            } else {
                applied.name()
            };
            match self.used.iter().find(|(other, ..)| *other == kind) {
                None => self.used.push((kind, name, graph, applied)),
                Some(&(_, other, first_graph, first)) if other != name => {
                    findings.add(name_mismatch([
                        (&services[graph], applied),
                        (&services[first_graph], first),
                    ]));
                }
                Some(_) => {}
            }
        }
    }

    pub(crate) fn kind(&self, graph: GraphId, applied: AppliedDirective<'_>) -> Option<Kind> {
        self.kind_of_definition(graph, applied.definition()?)
    }

    pub(crate) fn kind_of_definition(
        &self,
        graph: GraphId,
        definition: Directive<'_>,
    ) -> Option<Kind> {
        self.kinds[graph][definition.id().index()]
    }

    /// The name in the supergraph, without the `@`. `None` for one of federation's that no subgraph uses.
    pub(crate) fn of(&self, kind: Kind) -> Option<&'a str> {
        match kind {
            Kind::Composed(index) => Some(self.composed[index].name),
            Kind::Deprecated | Kind::SpecifiedBy | Kind::OneOf => {
                BUILT_IN.iter().find(|it| it.0 == kind).map(|it| it.1)
            }
            _ => self
                .used
                .iter()
                .find(|(used, ..)| *used == kind)
                .map(|&(_, name, ..)| name),
        }
    }

    pub(crate) fn first_use(&self, kind: Kind) -> Option<AppliedDirective<'a>> {
        self.used
            .iter()
            .find(|(used, ..)| *used == kind)
            .map(|&(.., applied)| applied)
    }

    /// A use as the supergraph would have it, if it is carried.
    pub(crate) fn carry(
        &self,
        service: &Service<'a>,
        graph: GraphId,
        applied: AppliedDirective<'a>,
    ) -> Option<Carried<'a>> {
        let kind = self.kind(graph, applied)?;
        let arguments = match kind {
            Kind::Context => {
                let name = applied.argument("name")?.as_string()?.value();
                format!("name: {}", Quoted(&context_name(service, &name)))
            }
            Kind::Deprecated
                if applied
                    .syntax()
                    .argument("reason")
                    .is_some_and(|reason| reason.is_null()) =>
            {
                // Under a subgraph's own, older definition, this means "not deprecated".
                applied
                    .definition()
                    .filter(|it| it.origin() == Origin::BuiltIn)
                    .map(|_| String::new())?
            }
            _ => arguments_text(applied),
        };
        Some(Carried {
            kind,
            arguments,
            graph,
            applied,
            requirement: None,
        })
    }
}

/// A context belongs to its subgraph.
pub(crate) fn context_name(service: &Service<'_>, name: &str) -> String {
    format!("{}__{name}", service.name)
}

fn name_mismatch(
    [(service, applied), (first_service, first)]: [(&Service<'_>, AppliedDirective<'_>); 2],
) -> Diagnostic {
    let message = format!(
        "one directive is `@{}` in {} and `@{}` in {}",
        applied.name(),
        service.quoted(),
        first.name(),
        first_service.quoted()
    );
    Diagnostic::new(&codes::LINK_IMPORT_NAME_MISMATCH, message)
        .at(applied.location(), "")
        .with_related(first.location(), "the same directive")
        .with_help("import it under one name in every subgraph that uses it, since the supergraph keeps it")
}
