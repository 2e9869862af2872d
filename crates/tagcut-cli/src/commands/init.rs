use std::sync::Arc;

use tagcut_project::internal::{Disk, Outcome, start_project};
use tagcut_render::Findings;
use tagcut_render::internal::text::a_few;

use crate::args::CommonArgs;
use crate::output;

pub(super) fn run(common: &CommonArgs, findings: &mut Findings) -> Outcome {
    let started = start_project(&common.settings(&[]), Arc::new(Disk::here()), findings)?;
    let tags = if started.tags.is_empty() {
        "it has no tags".to_owned()
    } else {
        format!("its tags are {}", a_few(&started.tags))
    };
    let mut lines = vec![format!("found {}; {tags}", started.found)];
    for path in &started.left_out {
        lines.push(format!("left out {path}"));
    }
    lines.push(format!(
        "wrote {}. {}",
        started.path.display(),
        started.guess
    ));
    lines.extend(started.documents);
    lines.push("next: tagcut build".to_owned());
    output::print_lines(&lines)
}
