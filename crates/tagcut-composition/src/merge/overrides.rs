//! `@override`: which subgraph stops resolving a field.

use std::borrow::Cow;

use tagcut_diagnostics::{Code, Diagnostic, Suggester};
use tagcut_federation::codes::subgraph::OVERRIDE_COLLISION_WITH_ANOTHER_DIRECTIVE;
use tagcut_federation::internal::invalid_label;
use tagcut_schema::{AppliedDirective, Element, TypeKind};
use tagcut_syntax::Quoted;

use super::context::Context;
use crate::codes;
use crate::directives::Kind;
use crate::model::{Member, Merged, Override, Version, version_in};

pub(super) fn read<'a>(
    context: &mut Context<'_, '_, 'a>,
    field: &Member<'a>,
    stand_ins: &[Version<'a>],
) -> Vec<Override> {
    let merged = context.merged;
    let mut overrides = Vec::new();
    for &version in &field.versions {
        let Some(applied) = override_on(merged, version) else {
            continue;
        };
        if !can_override(merged, version) {
            continue;
        }
        let claim = Claim {
            winner: version,
            applied,
            from: string_argument(applied, "from").unwrap_or_default(),
        };
        match resolve(merged, field, stand_ins, &claim) {
            Ok(found) => {
                // The label of an `@override` that finds no field never reaches a router.
                let fault = invalid_label(applied).map(Diagnostic::into_error);
                context.findings.extend(fault);
                if !found.takes_over {
                    context
                        .findings
                        .add(claim.takes_nothing("only repeats it as external"));
                } else if found.label.is_none()
                    && let Some(loser) = version_in(&field.versions, found.loser)
                    && !merged.service(loser).is_needed(loser.element)
                {
                    context.findings.add(claim.leaves_unused(merged, loser));
                }
                overrides.push(found);
            }
            Err(finding) => context.findings.add(*finding),
        }
    }
    overrides
}

pub(crate) fn override_on<'a>(
    merged: &Merged<'a>,
    field: Version<'a>,
) -> Option<AppliedDirective<'a>> {
    merged
        .service(field)
        .directive_on(field.element, "@override")
}

/// The subgraph's own check has reported the others.
fn can_override<'a>(merged: &Merged<'a>, field: Version<'a>) -> bool {
    let parent = field.element.definition();
    parent
        .as_type()
        .is_some_and(|ty| ty.kind() == TypeKind::Object)
        && !merged.is_stand_in(field)
        && !merged.is_external(field)
}

fn string_argument<'a>(applied: AppliedDirective<'a>, name: &str) -> Option<Cow<'a, str>> {
    Some(applied.argument(name)?.as_string()?.value())
}

/// Finds the version that loses the field, or why there is none.
fn resolve<'a>(
    merged: &Merged<'a>,
    field: &Member<'a>,
    stand_ins: &[Version<'a>],
    claim: &Claim<'a>,
) -> Result<Override, Box<Diagnostic>> {
    let found = merged
        .services
        .binary_search_by_key(&&*claim.from, |service| service.name);
    let Ok(graph) = found else {
        return Err(claim.unknown_subgraph(merged).into());
    };
    if graph == claim.winner.graph {
        let diagnostic = claim.refused(&codes::OVERRIDE_FROM_SELF_ERROR, "is its own subgraph");
        let help = "name the subgraph that resolved it before";
        return Err(diagnostic.with_help(help).into());
    }
    let Some(loser) = version_in(&field.versions, graph) else {
        let diagnostic = match stand_ins.iter().find(|version| version.graph == graph) {
            Some(&stand_in) => claim.of_a_stand_in(stand_in),
            None => claim.takes_nothing("does not have it"),
        };
        return Err(diagnostic.into());
    };
    if let Some(collision) = claim.collision_with(merged, loser) {
        return Err(collision.into());
    }
    let label = string_argument(claim.applied, "label").filter(|label| !label.is_empty());
    Ok(Override {
        winner: claim.winner.graph,
        loser: graph,
        takes_over: !merged.is_external(loser),
        label: label.map(Cow::into_owned),
    })
}

/// A tag, `@inaccessible` or guard that would go with a field: its own, an argument's, or that of a
/// type which has no other field.
fn first_mark<'a>(merged: &Merged<'a>, field: Version<'a>) -> Option<AppliedDirective<'a>> {
    let parent = field.element.definition();
    let emptied = (parent.members().len() == 1).then_some(parent);
    let elements = [field.element].into_iter().chain(field.element.members());
    let mut directives = elements
        .chain(emptied)
        .flat_map(Element::applied_directives);
    directives.find(|&applied| match merged.names.kind(field.graph, applied) {
        Some(Kind::Tag | Kind::Inaccessible) => true,
        kind => kind.is_some_and(Kind::is_access),
    })
}

/// One `@override`, as it is written.
struct Claim<'a> {
    winner: Version<'a>,
    applied: AppliedDirective<'a>,
    from: Cow<'a, str>,
}

impl<'a> Claim<'a> {
    /// The field that is taken may have no `@override`, `@requires` or `@provides`.
    fn collision_with(&self, merged: &Merged<'a>, loser: Version<'a>) -> Option<Diagnostic> {
        if let Some(other) = override_on(merged, loser) {
            let diagnostic = self
                .refused(&codes::OVERRIDE_SOURCE_HAS_OVERRIDE, "overrides one itself")
                .with_related(other.location(), "")
                .with_help("finish one migration before the next, and remove its `@override`");
            return Some(diagnostic);
        }
        let service = merged.service(loser);
        let set = service
            .requires(loser.element)
            .or(service.provides(loser.element))?;
        let fault = format!("has `@{}`", set.applied.name());
        let diagnostic = self
            .refused(&OVERRIDE_COLLISION_WITH_ANOTHER_DIRECTIVE, &fault)
            .with_related(set.applied.location(), "");
        Some(diagnostic.with_help("remove that directive first"))
    }

    fn of_a_stand_in(&self, stand_in: Version<'a>) -> Diagnostic {
        let fault = "has it on an interface object";
        self.refused(&OVERRIDE_COLLISION_WITH_ANOTHER_DIRECTIVE, fault)
            .with_related(
                stand_in.element.location(),
                "this stands for every implementer's",
            )
            .with_help("mark both `@shareable` instead")
    }

    fn unknown_subgraph(&self, merged: &Merged<'a>) -> Diagnostic {
        let names = merged.services.iter().map(|service| service.name);
        let message = format!(
            "`{}` overrides the subgraph {}, which does not exist",
            self.winner.element,
            Quoted(&self.from)
        );
        Diagnostic::new(&codes::FROM_SUBGRAPH_DOES_NOT_EXIST, message)
            .at(self.applied.location(), "")
            .with_suggestion(Suggester::new().nearest(&self.from, names))
            .with_help("if the subgraph is gone, remove the directive")
    }

    fn refused(&self, code: &'static Code, fault: &str) -> Diagnostic {
        let message = format!(
            "`{}` cannot override the field of {}, which {fault}",
            self.winner.element,
            Quoted(&self.from)
        );
        Diagnostic::new(code, message)
            .at(self.applied.location(), "")
            .into_error()
    }

    fn leaves_unused(&self, merged: &Merged<'a>, loser: Version<'a>) -> Diagnostic {
        let winner = merged.service(self.winner).quoted();
        let message = format!(
            "{} no longer needs `{}`, since {winner} overrides it",
            Quoted(&self.from),
            loser.element
        );
        let diagnostic = Diagnostic::new(&codes::OVERRIDDEN_FIELD_CAN_BE_REMOVED, message)
            .at(loser.element.location(), "no router asks for this")
            .with_related(self.applied.location(), "");
        let step = "once this is deployed, remove the field, and then the `@override`";
        match first_mark(merged, loser) {
            None => diagnostic.with_help(step),
            Some(mark) => diagnostic
                .with_related(mark.location(), "the supergraph still takes this from here")
                .with_help(format!(
                    "first make sure that {winner} has each such mark too; {step}"
                )),
        }
    }

    fn takes_nothing(&self, reason: &str) -> Diagnostic {
        let from = match self.applied.argument("from") {
            Some(written) => written.to_string(),
            None => String::new(),
        };
        let message = format!(
            "`{}` overrides nothing, since {from} {reason}",
            self.winner.element
        );
        Diagnostic::new(&codes::OVERRIDE_DIRECTIVE_CAN_BE_REMOVED, message)
            .at(self.applied.location(), "")
            .with_help("remove the directive, or name the subgraph that resolves the field")
    }
}
