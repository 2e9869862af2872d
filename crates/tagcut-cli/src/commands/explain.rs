use serde_json::json;
use tagcut::schema::Element;
use tagcut::{Diagnostic, Evaluation, Reason, TaggedSchema};
use tagcut_project::codes;
use tagcut_project::internal::{Outcome, Workspace};
use tagcut_render::internal::json::{self, Place};
use tagcut_render::internal::text::counted;

use crate::args::{self, Format};
use crate::output;

pub(super) fn run(workspace: &mut Workspace, args: &args::Explain, format: Format) -> Outcome {
    let request = workspace.request(&args.filter.selection())?;
    let schema = workspace.load()?;
    let element = find(&schema, &args.coordinate)?;
    let evaluation = schema.evaluate(&workspace.filter(&schema, &request)?);
    workspace.warn(&request.policy, evaluation.filter_diagnostics())?;

    let mut path = Vec::new();
    if let Some(ty) = element.definition().as_type()
        && evaluation.shows(element)
    {
        path = evaluation.path_to(ty);
    }
    match format {
        Format::Json => output::print(&as_json(&evaluation, element, &path)),
        _ => output::print_lines(&as_lines(&evaluation, element, &path)),
    }
}

fn find<'s>(schema: &'s TaggedSchema, coordinate: &str) -> Outcome<Element<'s>> {
    if let Some(element) = schema.element_at(coordinate) {
        return Ok(element);
    }
    let help =
        "a coordinate looks like `User`, `User.email`, `Query.user(id:)` or `@render(style:)`";
    let fault = Diagnostic::new(
        &codes::UNKNOWN_COORDINATE,
        format!("the schema has no `{coordinate}`"),
    );
    Err(fault
        .with_suggestion(schema.element_near(coordinate))
        .with_help(help)
        .into())
}

fn as_lines(evaluation: &Evaluation, element: Element<'_>, path: &[Element<'_>]) -> Vec<String> {
    let state = if evaluation.shows(element) {
        "visible"
    } else {
        "hidden"
    };
    let mut lines = vec![format!("{element} is {state}")];
    for reason in evaluation.reasons(element) {
        lines.push(format!("  {}: {reason}", reason.location()));
    }
    match path {
        [] => {}
        [start] => lines.push(format!(
            "{start} is a starting point of the walk, so it is always reachable"
        )),
        [.., ty] => {
            lines.push(format!("{ty} is reached through"));
            for step in path {
                lines.push(format!("  {}: {step}", step.location().original()));
            }
        }
    }
    if evaluation.conflict_count() > 0 {
        let conflicts = counted(evaluation.conflict_count(), "conflict");
        lines.push(format!(
            "the contract has {conflicts}; `tagcut filter` shows why"
        ));
    }
    lines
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
