//! Annotations for GitHub Actions: `::error file=…,line=…::message`.

use tagcut_diagnostics::Severity;

use crate::Finding;
use crate::text::line;

pub(crate) fn annotation(finding: &Finding) -> String {
    let diagnostic = &finding.diagnostic;
    let command = match diagnostic.severity() {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "notice",
    };
    let mut properties = String::new();
    if let Some(location) = diagnostic.primary().map(|label| label.location()) {
        let (start, end) = (location.start(), location.end());
        let file = data(location.source().name()).replace(':', "%3A").replace(',', "%2C");
        properties = format!("file={file},line={},endLine={},", start.line(), end.line());
        // GitHub takes columns only for an annotation on one line.
        if start.line() == end.line() {
            properties += &format!("col={},endColumn={},", start.column(), end.column());
        }
    }
    let related = diagnostic.related().iter().map(|label| format!("{}: {}", label.location(), label.message()));
    let help = diagnostic.help().map(|help| format!("help: {help}"));
    let lines: Vec<_> = std::iter::once(finding.message()).chain(related).chain(help).map(|text| data(&text)).collect();
    format!("::{command} {properties}title={}::{}\n", diagnostic.code(), lines.join("%0A"))
}

/// Line breaks have become pictures by then, so only the escape character itself is left to escape.
fn data(text: &str) -> String {
    line(text).replace('%', "%25")
}
