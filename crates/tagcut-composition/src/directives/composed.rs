//! `@composeDirective`: which of the subgraphs' own directives the supergraph keeps, and with which
//! definition.

use tagcut_diagnostics::Diagnostic;
use tagcut_federation::codes::subgraph::DIRECTIVE_COMPOSITION_ERROR;
use tagcut_federation::internal::LinkedName;
use tagcut_schema::{AppliedDirective, Directive};

use crate::phase_diagnostics::PhaseDiagnostics;
use crate::service::{GraphId, Service};

pub(crate) struct Composed<'a> {
    /// In the subgraphs and the supergraph, without the `@`.
    pub name: &'a str,
    /// Its name in its specification.
    pub original: &'a str,
    /// The latest version of that which a subgraph composes something from.
    pub link: LinkedName<'a>,
    pub graph: GraphId,
    pub definition: Directive<'a>,
    /// The subgraphs that have a `@composeDirective` for it.
    pub requesters: Vec<GraphId>,
    /// The first of those, and where that has the link. It decides which link keeps its name.
    pub rank: (GraphId, u32),
    /// The first such `@composeDirective`.
    pub(super) request: AppliedDirective<'a>,
}

/// One `@composeDirective`. Those that are wrong in themselves have been reported, and are passed
/// over.
struct Request<'a> {
    graph: GraphId,
    applied: AppliedDirective<'a>,
    definition: Directive<'a>,
    link: LinkedName<'a>,
}

impl Request<'_> {
    /// Whether a link names the same directive of the same specification, in whatever version.
    fn is_for(&self, link: &LinkedName<'_>) -> bool {
        link.identity == self.link.identity && link.name == self.link.name
    }

    fn has_the_name_of(&self, other: &Self) -> bool {
        self.definition.name() == other.definition.name()
    }
}

pub(super) fn read<'a>(
    services: &'a [Service<'a>],
    findings: &mut PhaseDiagnostics<'_>,
) -> Vec<Composed<'a>> {
    let mut requests = Vec::new();
    for (graph, service) in services.iter().enumerate() {
        for applied in service.schema.applied_directives() {
            requests.extend(read_request(graph, service, applied));
        }
    }
    let mut composed = Vec::new();
    let mut firsts = Vec::<&Request<'a>>::new();
    for request in &requests {
        let related = firsts
            .iter()
            .find(|first| request.is_for(&first.link) || request.has_the_name_of(first));
        match related {
            Some(first) if !request.is_for(&first.link) => {
                let fault = "is a different directive in each of two subgraphs";
                findings.add(disagreement(request, first, fault, "rename one with `as`"));
            }
            Some(first) if !request.has_the_name_of(first) => {
                let fault = "has another name in another subgraph";
                let help = "import it under one name everywhere";
                findings.add(disagreement(request, first, fault, help));
            }
            Some(_) => {}
            None => {
                firsts.push(request);
                match resolve(request, &requests, services) {
                    Ok(directive) => composed.push(directive),
                    Err(fault) => findings.add(*fault),
                }
            }
        }
    }
    composed
}

fn read_request<'a>(
    graph: GraphId,
    service: &'a Service<'a>,
    applied: AppliedDirective<'a>,
) -> Option<Request<'a>> {
    if service.federation_name(applied.definition()?) != Some("@composeDirective") {
        return None;
    }
    let name = applied.argument("name")?.as_string()?.value();
    let definition = service.schema.directive_named(name.strip_prefix('@')?)?;
    let link = service.federation.linked_name(definition.name())?;
    let is_own = service.federation_name(definition).is_none()
        && !link.identity.starts_with("https://specs.apollo.dev/");
    is_own.then_some(Request {
        graph,
        applied,
        definition,
        link,
    })
}

/// Finds the definition in the subgraph that has the latest version of the specification.
fn resolve<'a>(
    request: &Request<'a>,
    all: &[Request<'a>],
    services: &'a [Service<'a>],
) -> Result<Composed<'a>, Box<Diagnostic>> {
    let of_specification = all
        .iter()
        .filter(|other| other.link.identity == request.link.identity);
    let mut latest = request;
    for other in of_specification {
        if other.link.version.0 != request.link.version.0 {
            let fault = "is of a specification that is composed in two major versions";
            let help = "link the same major version in every subgraph";
            return Err(disagreement(request, other, fault, help).into());
        }
        if other.link.version >= latest.link.version {
            latest = other;
        }
    }
    // The last subgraph that links this version decides, even if it composes nothing.
    for (graph, service) in services.iter().enumerate().rev() {
        if let Some(definition) = definition_in(service, request, latest.link.version) {
            let namesakes = all.iter().filter(|other| request.has_the_name_of(other));
            return Ok(Composed {
                name: request.definition.name(),
                original: request.link.name,
                link: latest.link.clone(),
                graph,
                definition,
                requesters: namesakes.map(|namesake| namesake.graph).collect(),
                rank: (request.graph, request.link.location.span().start()),
                request: request.applied,
            });
        }
    }
    let fault = "is missing from the latest version of its specification";
    let help = format!(
        "define it in {} too, since the supergraph takes the latest version",
        services[latest.graph].quoted()
    );
    Err(disagreement(request, latest, fault, &help).into())
}

/// A subgraph's definition of what is requested, under whatever name, if it links this version.
fn definition_in<'a>(
    service: &Service<'a>,
    request: &Request<'_>,
    version: (u32, u32),
) -> Option<Directive<'a>> {
    for candidate in service.schema.directives() {
        if let Some(link) = service.federation.linked_name(candidate.name())
            && request.is_for(&link)
            && link.version == version
        {
            return Some(candidate);
        }
    }
    None
}

fn disagreement(request: &Request<'_>, other: &Request<'_>, fault: &str, help: &str) -> Diagnostic {
    Diagnostic::new(
        &DIRECTIVE_COMPOSITION_ERROR,
        format!("`{}` {fault}", request.definition),
    )
    .at(request.applied.location(), "")
    .with_related(request.link.location.clone(), "linked here")
    .with_related(other.link.location.clone(), "and here")
    .with_help(help)
}
