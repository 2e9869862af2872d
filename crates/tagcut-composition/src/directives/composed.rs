//! `@composeDirective`: which of the subgraphs' own directives the supergraph keeps, and with which definition.

use tagcut_diagnostics::Diagnostic;
use tagcut_federation::codes::subgraph::DIRECTIVE_COMPOSITION_ERROR;
use tagcut_federation::internal::LinkedName;
use tagcut_schema::{AppliedDirective, Directive};

use super::{FEDERATION, Names};
use crate::findings::Findings;
use crate::model::GraphId;
use crate::service::Service;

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
    request: AppliedDirective<'a>,
}

/// One `@composeDirective`. Those that are wrong in themselves have been reported, and are passed over.
struct Request<'a> {
    graph: GraphId,
    applied: AppliedDirective<'a>,
    definition: Directive<'a>,
    link: LinkedName<'a>,
}

pub(super) fn read<'a>(
    services: &'a [Service<'a>],
    findings: &mut Findings<'_>,
) -> Vec<Composed<'a>> {
    let requests: Vec<_> = services
        .iter()
        .enumerate()
        .flat_map(|(graph, service)| requests(graph, service))
        .collect();
    let (mut composed, mut firsts) = (Vec::new(), Vec::<&Request<'a>>::new());
    for request in &requests {
        let is_same = |other: &Request<'_>| {
            (other.link.identity, other.link.name) == (request.link.identity, request.link.name)
        };
        let has_same_name =
            |other: &Request<'_>| other.definition.name() == request.definition.name();
        match firsts
            .iter()
            .find(|first| is_same(first) || has_same_name(first))
        {
            Some(first) if !is_same(first) => {
                findings.add(disagreement(
                    request,
                    first,
                    "is a different directive in each of two subgraphs",
                    "rename one with `as`",
                ));
            }
            Some(first) if !has_same_name(first) => {
                findings.add(disagreement(
                    request,
                    first,
                    "has another name in another subgraph",
                    "import it under one name everywhere",
                ));
            }
            Some(_) => {}
            None => {
                firsts.push(request);
                composed.extend(
                    resolve(request, &requests, services).map_err(|fault| findings.add(*fault)),
                );
            }
        }
    }
    composed
}

fn requests<'a>(graph: GraphId, service: &'a Service<'a>) -> impl Iterator<Item = Request<'a>> {
    let is_request = |applied: &AppliedDirective<'a>| {
        applied
            .definition()
            .and_then(|it| service.federation_name(it))
            == Some("@composeDirective")
    };
    service
        .schema
        .applied_directives()
        .filter(is_request)
        .filter_map(move |applied| {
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
    if let Some(other) = of_specification
        .clone()
        .find(|other| other.link.version.0 != request.link.version.0)
    {
        let help = "link the same major version in every subgraph";
        return Err(disagreement(
            request,
            other,
            "is of a specification that is composed in two major versions",
            help,
        )
        .into());
    }
    let latest = of_specification
        .clone()
        .max_by_key(|other| other.link.version)
        .unwrap_or(request);
    let is_the_directive = |service: &Service<'a>, candidate: &Directive<'a>| {
        let link = service.federation.linked_name(candidate.name());
        link.is_some_and(|link| {
            (link.identity, link.name) == (request.link.identity, request.link.name)
        })
    };
    let with_latest = of_specification
        .rev()
        .filter(|other| other.link.version == latest.link.version);
    let mut definitions = with_latest.filter_map(|other| {
        let service = &services[other.graph];
        Some((
            other.graph,
            service
                .schema
                .directives()
                .find(|candidate| is_the_directive(service, candidate))?,
        ))
    });
    let Some((graph, definition)) = definitions.next() else {
        let help = format!(
            "define it in {} too, since the supergraph takes the latest version",
            services[latest.graph].quoted()
        );
        return Err(disagreement(
            request,
            latest,
            "is missing from the latest version of its specification",
            &help,
        )
        .into());
    };
    let (name, original) = (request.definition.name(), request.link.name);
    let requesters = all
        .iter()
        .filter(|other| other.definition.name() == name)
        .map(|other| other.graph)
        .collect();
    Ok(Composed {
        name,
        original,
        link: latest.link.clone(),
        graph,
        definition,
        requesters,
        request: request.applied,
    })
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

/// A composed directive cannot have the name that the supergraph has for one of federation's.
pub(super) fn check_names(
    names: &Names<'_>,
    services: &[Service<'_>],
    findings: &mut Findings<'_>,
) {
    for composed in &names.composed {
        let taken = names
            .used
            .iter()
            .find(|(_, name, ..)| *name == composed.name);
        findings.extend(taken.map(|&(kind, name, graph, applied)| {
            let original = FEDERATION
                .iter()
                .find(|(known, _)| *known == kind)
                .map_or("", |(_, original)| original);
            let message = format!(
                "cannot compose `@{name}`, since {} has that name for `{original}`",
                services[graph].quoted()
            );
            Diagnostic::new(&DIRECTIVE_COMPOSITION_ERROR, message)
                .at(composed.request.location(), "")
                .with_related(applied.location(), "federation's")
                .with_help("rename one with `as`")
        }));
    }
}
