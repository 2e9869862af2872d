use std::path::PathBuf;

use tagcut_project::internal::{Built, Counts, Outcome, Plan, Workspace};
use tagcut_render::internal::json;
use tagcut_render::internal::text::{counted, line};

use crate::args::{self, Format};
use crate::output;

/// What is printed of a contract, or of the whole supergraph.
pub(super) struct Summary {
    /// With its line break.
    pub line: String,
    pub paths: Vec<PathBuf>,
}

pub(super) fn run(workspace: &mut Workspace, args: &args::Build, format: Format) -> Outcome {
    let plan = workspace.plan_build(&args.contracts)?;
    finish(workspace, args, &plan)?;
    let summaries = summaries(&plan, format).into_iter();
    output::print(&summaries.map(|summary| summary.line).collect::<String>())
}

/// Writes the outputs, or checks them.
pub(super) fn finish(workspace: &mut Workspace, args: &args::Build, plan: &Plan) -> Outcome {
    if args.check {
        workspace.check_outputs(plan);
        return Ok(());
    }
    output::write_files(workspace, &plan.outputs)
}

pub(super) fn summaries(plan: &Plan, format: Format) -> Vec<Summary> {
    let mut summaries = Vec::new();
    // Each line of JSON is a contract, so the supergraph gets none.
    if let Some(path) = &plan.supergraph
        && format != Format::Json
    {
        summaries.push(Summary {
            line: line(&format!("supergraph -> {}", path.display())) + "\n",
            paths: vec![path.clone()],
        });
    }
    for built in &plan.contracts {
        summaries.push(Summary {
            line: match format {
                Format::Json => as_json(built),
                _ => line(&as_text(built)) + "\n",
            },
            paths: built.paths.clone(),
        });
    }
    summaries
}

fn paths(built: &Built) -> Vec<String> {
    built
        .paths
        .iter()
        .map(|path| path.display().to_string())
        .collect()
}

fn as_json(built: &Built) -> String {
    let [shows, hides] = built.counts();
    json::line(&serde_json::json!({
        "contract": built.name,
        "shows": shows,
        "hides": hides,
        "outputs": paths(built),
    }))
}

fn as_text(built: &Built) -> String {
    let [shows, hides] = built.counts().map(in_words);
    let arrow = if built.paths.is_empty() { "" } else { " -> " };
    format!(
        "{}: shows {shows}, hides {hides}{arrow}{}",
        built.name,
        paths(built).join(", ")
    )
}

fn in_words(counts: Counts) -> String {
    let elements = counted(counts.elements, "element");
    let types = counted(counts.types, "type");
    let fields = counted(counts.fields, "field");
    format!("{elements} ({types}, {fields})")
}
