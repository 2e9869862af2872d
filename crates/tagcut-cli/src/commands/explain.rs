use serde_json::{Value, json};
use tagcut::schema::Element;
use tagcut::{Diagnostic, Evaluation, Reason, TaggedSchema};
use tagcut_project::codes;
use tagcut_project::internal::{Outcome, Request, Workspace};
use tagcut_render::internal::json::{self, Place};
use tagcut_render::internal::text::counted;

use crate::args::{self, Format};
use crate::output;

/// What one of the config's contracts makes of the schema.
struct Answer {
    contract: String,
    /// `None` if its filter has errors, so that no answer could be trusted.
    evaluation: Option<Evaluation>,
}

pub(super) fn run(workspace: &mut Workspace, args: &args::Explain, format: Format) -> Outcome {
    let selection = args.filter.selection();
    let request = workspace.request(&selection)?;
    let schema = workspace.load()?;
    let element = find(&schema, &args.coordinate)?;
    let evaluation = evaluate(workspace, &schema, &request)?;

    let mut answers = Vec::new();
    if !selection.chooses_elements() {
        for request in workspace.requests(&selection)? {
            let Some(name) = request.name() else { continue };
            // Nobody has asked for this contract, so its faults do not fail the run.
            let findings = std::mem::take(&mut workspace.findings);
            answers.push(Answer {
                contract: name.to_owned(),
                evaluation: evaluate(workspace, &schema, &request).ok(),
            });
            workspace.findings = findings;
        }
    }
    if format == Format::Json {
        let mut object = as_json(&evaluation, element);
        if !answers.is_empty() {
            object["contracts"] = answers.iter().map(|it| it.as_json(element)).collect();
        }
        return output::print(&json::line(&object));
    }
    let mut lines = as_lines(&evaluation, element, "");
    for answer in &answers {
        lines.extend(answer.as_lines(element));
    }
    output::print_lines(&lines)
}

fn evaluate(
    workspace: &mut Workspace,
    schema: &TaggedSchema,
    request: &Request,
) -> Outcome<Evaluation> {
    let evaluation = schema.evaluate(&workspace.filter(schema, request)?);
    workspace.warn(&request.policy, evaluation.filter_diagnostics())?;
    Ok(evaluation)
}

impl Answer {
    fn as_lines(&self, element: Element<'_>) -> Vec<String> {
        let name = &self.contract;
        match &self.evaluation {
            Some(evaluation) => as_lines(evaluation, element, &format!(" in the contract {name}")),
            None => vec![format!(
                "the filter of the contract {name} has errors; `--contract {name}` shows them"
            )],
        }
    }

    fn as_json(&self, element: Element<'_>) -> Value {
        let mut object = match &self.evaluation {
            Some(evaluation) => as_json(evaluation, element),
            None => json!({ "visible": null }),
        };
        object["contract"] = self.contract.as_str().into();
        object
    }
}

/// How a visible type is reached.
fn path_to<'a>(evaluation: &'a Evaluation, element: Element<'a>) -> Vec<Element<'a>> {
    match element.definition().as_type() {
        Some(ty) if evaluation.shows(element) => evaluation.path_to(ty),
        _ => Vec::new(),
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

/// `scope` names one contract among several, whose paths would only repeat each other.
fn as_lines(evaluation: &Evaluation, element: Element<'_>, scope: &str) -> Vec<String> {
    let state = if evaluation.shows(element) {
        "visible"
    } else {
        "hidden"
    };
    let mut lines = vec![format!("{element} is {state}{scope}")];
    for reason in evaluation.reasons(element) {
        lines.push(format!("  {}: {reason}", reason.location()));
    }
    let path = match scope {
        "" => path_to(evaluation, element),
        _ => Vec::new(),
    };
    match &path[..] {
        [] => {}
        [start] => lines.push(format!(
            "{start} is a starting point of the walk, so it is always reachable"
        )),
        [.., ty] => {
            lines.push(format!("{ty} is reached through"));
            for step in &path {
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

fn as_json(evaluation: &Evaluation, element: Element<'_>) -> Value {
    let path = path_to(evaluation, element);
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
    json!({
        "coordinate": element.to_string(),
        "kind": element.kind().noun(),
        "visible": evaluation.shows(element),
        "reasons": evaluation.reasons(element).map(step).collect::<Vec<_>>(),
        "path": path.iter().map(Element::to_string).collect::<Vec<_>>(),
        "conflicts": evaluation.conflict_count(),
    })
}
