use tagcut_project::internal::{Built, Counts, Outcome, Workspace};
use tagcut_render::internal::json;
use tagcut_render::internal::text::counted;

use crate::args::{self, Format};
use crate::output;

pub(super) fn run(workspace: &mut Workspace, args: &args::Build, format: Format) -> Outcome {
    let plan = workspace.plan_build(&args.contracts)?;
    if args.check {
        workspace.check_outputs(&plan);
    } else {
        output::write_files(workspace, &plan.outputs)?;
    }
    // Each line of JSON is a contract, so the supergraph gets none.
    if format == Format::Json {
        return output::print(&plan.contracts.iter().map(as_json).collect::<String>());
    }
    let mut lines = Vec::new();
    if let Some(path) = &plan.supergraph {
        lines.push(format!("supergraph -> {}", path.display()));
    }
    lines.extend(plan.contracts.iter().map(as_text));
    output::print_lines(&lines)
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
