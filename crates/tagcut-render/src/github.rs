//! Annotations for GitHub Actions: `::error file=…,line=…::message`.

use tagcut_diagnostics::Severity;

use crate::finding::Finding;
use crate::places::{Place, Places};
use crate::text::line;

pub(crate) fn annotation(finding: &Finding, places: &Places) -> String {
    let diagnostic = &finding.diagnostic;
    let command = match diagnostic.severity() {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "notice",
    };
    let properties = places.main(diagnostic).map(properties).unwrap_or_default();
    let mut lines = vec![data(&finding.message())];
    for label in diagnostic.related() {
        lines.push(data(&format!("{}: {}", label.location(), label.message())));
    }
    for help in diagnostic.help() {
        lines.push(data(&format!("help: {help}")));
    }
    format!(
        "::{command} {properties}title={}::{}\n",
        diagnostic.code(),
        lines.join("%0A")
    )
}

fn properties(Place { path, location }: Place<'_>) -> String {
    let file = data(&path).replace(':', "%3A").replace(',', "%2C");
    let Some(location) = location else {
        return format!("file={file},");
    };
    let start = location.start();
    let end = location.end();
    let lines = format!("file={file},line={},endLine={},", start.line(), end.line());
    // GitHub takes columns only for an annotation on one line.
    if start.line() == end.line() {
        format!("{lines}col={},endColumn={},", start.column(), end.column())
    } else {
        lines
    }
}

/// Line breaks have become pictures by then, so only the escape character itself is left to escape.
fn data(text: &str) -> String {
    line(text).replace('%', "%25")
}
