use serde_json::json;
use tagcut::schema::Element;
use tagcut::{Diagnostic, Evaluation, Reason};

use crate::args::{self, Format};
use crate::failure::Outcome;
use crate::output;
use crate::project::Project;
use tagcut_project::codes;
use tagcut_render::internal::json::{self, Place};
use tagcut_render::internal::text::{counted, line};

pub(super) fn run(project: &mut Project<'_>, args: &args::Explain) -> Outcome {
    let request = project.request(&args.filter)?;
    let schema = project.load(&args.schema.paths)?;
    let element = schema.element_at(&args.coordinate).ok_or_else(|| {
        Diagnostic::new(
            &codes::UNKNOWN_COORDINATE,
            format!("the schema has no `{}`", args.coordinate),
        )
        .with_suggestion(schema.element_near(&args.coordinate))
        .with_help(
            "a coordinate looks like `User`, `User.email`, `Query.user(id:)` or `@render(style:)`",
        )
    })?;
    let evaluation = schema.evaluate(&project.filter_for(&schema, &request, true)?);
    project.warn(&request.policy, evaluation.filter_diagnostics())?;

    let ty = element
        .definition()
        .as_type()
        .filter(|_| evaluation.shows(element));
    let path = ty.map(|ty| evaluation.path_to(ty)).unwrap_or_default();
    output::print(&match project.common.format {
        Format::Json => as_json(&evaluation, element, &path),
        _ => as_text(&evaluation, element, &path),
    })
}

fn as_text(evaluation: &Evaluation, element: Element<'_>, path: &[Element<'_>]) -> String {
    let mut lines = vec![format!(
        "{element} is {}",
        if evaluation.shows(element) {
            "visible"
        } else {
            "hidden"
        }
    )];
    lines.extend(
        evaluation
            .reasons(element)
            .map(|reason| format!("  {}: {reason}", reason.location())),
    );
    match path {
        [] => {}
        [start] => lines.push(format!(
            "{start} is a starting point of the walk, so it is always reachable"
        )),
        [.., ty] => {
            lines.push(format!("{ty} is reached through"));
            lines.extend(
                path.iter()
                    .map(|step| format!("  {}: {step}", step.location().original())),
            );
        }
    }
    if evaluation.conflict_count() > 0 {
        lines.push(format!(
            "the contract has {}; `tagcut filter` shows why",
            counted(evaluation.conflict_count(), "conflict")
        ));
    }
    lines.iter().map(|text| line(text) + "\n").collect()
}

fn as_json(evaluation: &Evaluation, element: Element<'_>, path: &[Element<'_>]) -> String {
    let step = |reason: Reason<'_>| {
        json!({
            "coordinate": reason.element().to_string(),
            "reason": reason.kind().name(),
            "message": reason.to_string(),
            "tag": reason.tag(),
            "pattern": reason.pattern(),
            "subgraph": reason.subgraph(),
            "location": Place::new(&reason.location()),
        })
    };
    json::line(&json!({
        "coordinate": element.to_string(),
        "kind": element.kind().noun(),
        "visible": evaluation.shows(element),
        "reasons": evaluation.reasons(element).map(step).collect::<Vec<_>>(),
        "path": path.iter().map(Element::to_string).collect::<Vec<_>>(),
        "conflicts": evaluation.conflict_count(),
    }))
}
