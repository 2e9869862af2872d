//! Tells which of a subgraph's directives are carried, and under which names.

use tagcut_diagnostics::Diagnostic;
use tagcut_federation::Role;
use tagcut_federation::codes::INVALID_LINK_DIRECTIVE_USAGE;
use tagcut_federation::codes::subgraph::DIRECTIVE_COMPOSITION_ERROR;
use tagcut_schema::{AppliedDirective, Directive, Element, Origin};
use tagcut_syntax::Quoted;
use tagcut_syntax::ast::Value;

use super::carried::Carried;
use super::composed::{self, Composed};
use super::kind::{BUILT_IN, FEDERATION, Kind};
use crate::codes;
use crate::phase_diagnostics::PhaseDiagnostics;
use crate::service::{GraphId, Service};
use crate::values::arguments_text;

/// What each subgraph's directives are, and what the supergraph calls them.
pub(crate) struct Names<'a> {
    /// Per subgraph and per definition there.
    kinds: Vec<Vec<Option<Kind>>>,
    /// One for each of federation's directives that is used.
    used: Vec<FirstUse<'a>>,
    pub composed: Vec<Composed<'a>>,
    /// Per subgraph, the names of its own directives that count as federation's.
    pub adopted: Vec<Vec<String>>,
}

struct FirstUse<'a> {
    kind: Kind,
    /// What the supergraph calls the directive.
    name: &'a str,
    graph: GraphId,
    applied: AppliedDirective<'a>,
}

impl<'a> Names<'a> {
    pub(crate) fn read(services: &'a [Service<'a>], findings: &mut PhaseDiagnostics<'_>) -> Self {
        let composed = composed::read(services, findings);
        let mut names = Self {
            kinds: Vec::new(),
            used: Vec::new(),
            composed,
            adopted: Vec::new(),
        };
        for (graph, service) in services.iter().enumerate() {
            let mut kinds = vec![None; service.schema.definitions().len() + 1];
            for definition in service.schema.directives() {
                kinds[definition.id().index()] = names.classify(service, definition);
            }
            names.kinds.push(kinds);
            names.note_uses(services, graph, findings);
        }
        names.check_composed_names(services, findings);
        for (graph, service) in services.iter().enumerate() {
            names.adopt(service, graph, findings);
        }
        names
    }

    fn classify(&self, service: &Service<'a>, definition: Directive<'a>) -> Option<Kind> {
        if let Some(name) = service.federation_name(definition) {
            return Kind::named(&FEDERATION, name);
        }
        let name = definition.name();
        if definition.origin() != Origin::BuiltIn
            && let Some(index) = self.composed.iter().position(|other| other.name == name)
        {
            return Some(Kind::Composed(index));
        }
        // A subgraph may have its own definition of a built-in directive.
        Kind::named(&BUILT_IN, name)
    }

    /// Apollo merges directives by their names. So a subgraph's own `@authenticated` counts as
    /// federation's once another subgraph has brought that name into the supergraph.
    fn adopt(
        &mut self,
        service: &Service<'a>,
        graph: GraphId,
        findings: &mut PhaseDiagnostics<'_>,
    ) {
        let mut adopted = Vec::new();
        for used in &self.used {
            if let Some(own) = service.schema.directive_named(used.name)
                && let kind @ None = &mut self.kinds[graph][own.id().index()]
            {
                *kind = Some(used.kind);
                adopted.push(used.name.to_owned());
                if own.locations().any(|location| location.is_executable()) {
                    findings.add(needed_for_clients(own, used));
                }
            }
        }
        self.adopted.push(adopted);
    }

    /// Every subgraph that uses one of federation's directives must have the same name for it.
    fn note_uses(
        &mut self,
        services: &'a [Service<'a>],
        graph: GraphId,
        findings: &mut PhaseDiagnostics<'_>,
    ) {
        let service = &services[graph];
        // Upgrading drops a field together with its directives.
        let is_upgraded = service.minor_version().is_none();
        let elements = service.schema.elements();
        let on_elements = elements
            .filter(|&element| {
                !is_upgraded || element.as_type().is_some() || !service.is_left_out(element)
            })
            .flat_map(Element::applied_directives);
        let mut noted = Vec::new();
        for applied in service.schema.applied_directives().chain(on_elements) {
            let Some(kind) = self.kind(graph, applied) else {
                continue;
            };
            if !kind.is_federations() || noted.contains(&kind) {
                continue;
            }
            noted.push(kind);
            // The composite schemas' `@internal` has the meaning of `@inaccessible`, but not its
            // specification.
            let name = match service.federation.linked_name(applied.name()) {
                Some(linked) if linked.name == "internal" => "inaccessible",
                _ => applied.name(),
            };
            let own = FirstUse {
                kind,
                name,
                graph,
                applied,
            };
            match self.used(kind) {
                None => self.used.push(own),
                Some(first) if first.name != name => {
                    findings.add(name_mismatch(services, &own, first));
                }
                Some(_) => {}
            }
        }
    }

    /// A composed directive cannot have a name that the supergraph may need for something else.
    fn check_composed_names(&self, services: &[Service<'a>], findings: &mut PhaseDiagnostics<'_>) {
        for composed in &self.composed {
            let name = composed.name;
            let refusal = |code, reason: String| {
                Diagnostic::new(code, format!("cannot compose `@{name}`, since {reason}"))
                    .at(composed.request.location(), "")
                    .with_help("rename it with `as`")
                    .binding()
            };
            if let Some(owner) = services.iter().find(|it| has_mark_named(it, name)) {
                let reason = format!("{} has that name for federation's", owner.quoted());
                findings.add(refusal(&DIRECTIVE_COMPOSITION_ERROR, reason));
            } else if let Some(taken) = self.used.iter().find(|used| used.name == name) {
                let owner = services[taken.graph].quoted();
                let reason = format!("{owner} has that name for federation's");
                let diagnostic = refusal(&INVALID_LINK_DIRECTIVE_USAGE, reason);
                findings.add(diagnostic.with_related(taken.applied.location(), "federation's"));
            } else if name.starts_with("join__") {
                let reason = "a supergraph reserves the names that start with `join__`".to_owned();
                findings.add(refusal(&INVALID_LINK_DIRECTIVE_USAGE, reason));
            }
        }
    }

    fn used(&self, kind: Kind) -> Option<&FirstUse<'a>> {
        self.used.iter().find(|used| used.kind == kind)
    }

    /// Whether some subgraph uses `@authenticated`, `@requiresScopes` or `@policy`.
    pub(crate) fn has_access(&self) -> bool {
        self.used.iter().any(|used| used.kind.is_access())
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

    /// The name in the supergraph, without the `@`. `None` for one of federation's that no subgraph
    /// uses.
    pub(crate) fn of(&self, kind: Kind) -> Option<&'a str> {
        match kind {
            Kind::Composed(index) => Some(self.composed[index].name),
            Kind::Deprecated | Kind::SpecifiedBy | Kind::OneOf => kind.name_in(&BUILT_IN),
            _ => Some(self.used(kind)?.name),
        }
    }

    pub(crate) fn first_use(&self, kind: Kind) -> Option<AppliedDirective<'a>> {
        Some(self.used(kind)?.applied)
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
                    .is_some_and(Value::is_null) =>
            {
                // Under a subgraph's own, older definition, this means "not deprecated".
                if applied.definition()?.origin() != Origin::BuiltIn {
                    return None;
                }
                String::new()
            }
            // The supergraph's definition may have an enum where this subgraph's has a string.
            Kind::Composed(index) => arguments_text(applied, Some(self.composed[index].definition)),
            _ => arguments_text(applied, applied.definition()),
        };
        Some(Carried {
            kind,
            arguments,
            graph,
            is_adopted: self.adopted[graph]
                .iter()
                .any(|name| name == applied.name()),
            applied,
            requirement: None,
        })
    }
}

/// Whether a subgraph calls `@tag` or `@inaccessible` so, even if it never uses them.
fn has_mark_named(service: &Service<'_>, name: &str) -> bool {
    matches!(
        service.federation.role_of(name),
        Role::Tag | Role::Inaccessible
    )
}

fn needed_for_clients(own: Directive<'_>, used: &FirstUse<'_>) -> Diagnostic {
    let message = format!("`{own}` is for clients here, but federation's in another subgraph");
    Diagnostic::new(&DIRECTIVE_COMPOSITION_ERROR, message)
        .at(
            own.location(),
            "a supergraph has one directive of each name",
        )
        .with_related(used.applied.location(), "federation's")
        .with_help("import federation's under another name with `as`, wherever it is used")
}

/// A context belongs to its subgraph.
pub(crate) fn context_name(service: &Service<'_>, name: &str) -> String {
    format!("{}__{name}", service.name)
}

fn name_mismatch(services: &[Service<'_>], own: &FirstUse<'_>, first: &FirstUse<'_>) -> Diagnostic {
    let message = format!(
        "one directive is `@{}` in {} and `@{}` in {}",
        own.applied.name(),
        services[own.graph].quoted(),
        first.applied.name(),
        services[first.graph].quoted()
    );
    let help =
        "import it under one name in every subgraph that uses it, since the supergraph keeps it";
    Diagnostic::new(&codes::LINK_IMPORT_NAME_MISMATCH, message)
        .at(own.applied.location(), "")
        .with_related(first.applied.location(), "the same directive")
        .with_help(help)
}
