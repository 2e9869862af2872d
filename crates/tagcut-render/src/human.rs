//! Diagnostics for people, drawn by `codespan-reporting`.

use std::io::{self, Write};

use codespan_reporting::diagnostic::{self as drawn, LabelStyle};
use codespan_reporting::term::{self, WriteStyle};
use tagcut_diagnostics::Severity;
use tagcut_diagnostics::internal::counted;

use crate::excerpt::Excerpts;
use crate::finding::Finding;
use crate::folding::Folded;
use crate::text::line;

const MOST_SHOWN: usize = 100;

/// `findings` must have its errors first.
pub(crate) fn render(
    findings: &[Folded<'_>],
    summary: Option<String>,
    is_colored: bool,
    for_the_rest: &str,
) -> String {
    let mut canvas = Canvas {
        bytes: Vec::new(),
        is_colored,
    };
    let config = term::Config::default();
    for finding in findings.iter().take(MOST_SHOWN) {
        draw(finding, &config, &mut canvas);
    }
    if findings.len() > MOST_SHOWN {
        let more = findings.len() - MOST_SHOWN;
        canvas.add_line(&format!("… and {more} more; {for_the_rest}"));
    }
    if let Some(summary) = summary {
        canvas.add_line(&summary);
    }
    String::from_utf8_lossy(&canvas.bytes).into_owned()
}

fn draw(Folded { finding, notes }: &Folded<'_>, config: &term::Config, canvas: &mut Canvas) {
    let diagnostic = &finding.diagnostic;
    let severity = match diagnostic.severity() {
        Severity::Error => drawn::Severity::Error,
        Severity::Warning => drawn::Severity::Warning,
        Severity::Note => drawn::Severity::Note,
    };
    let mut excerpts = Excerpts::new(diagnostic);
    let mut footnotes = Vec::new();
    for help in diagnostic.help() {
        footnotes.push(format!("help: {}", line(help)));
    }
    for note in notes {
        footnotes.push(format!("note: {}", line(note)));
    }
    let drawing = drawn::Diagnostic::new(severity)
        .with_code(diagnostic.code())
        .with_message(line(&finding.message()))
        .with_labels(std::mem::take(&mut excerpts.labels))
        .with_notes(footnotes);
    // A diagnostic that cannot be drawn is still shown, on one line.
    if term::emit_to_write_style(canvas, config, &excerpts, &drawing).is_err() {
        canvas.add_line(&line(&diagnostic.to_string()));
    }
}

/// One diagnostic needs no count.
pub(crate) fn totals(findings: &[&Finding]) -> Option<String> {
    let mut errors = 0;
    let mut warnings = 0;
    for finding in findings {
        match finding.diagnostic.severity() {
            Severity::Error => errors += 1,
            Severity::Warning => warnings += 1,
            Severity::Note => {}
        }
    }
    match (errors, warnings) {
        (0, 0) | (1, 0) | (0, 1) => None,
        (errors, 0) => Some(counted(errors, "error")),
        (0, warnings) => Some(counted(warnings, "warning")),
        (errors, warnings) => Some(format!(
            "{}, {}",
            counted(errors, "error"),
            counted(warnings, "warning")
        )),
    }
}

struct Canvas {
    bytes: Vec<u8>,
    is_colored: bool,
}

impl Canvas {
    fn add_line(&mut self, text: &str) {
        self.bytes.extend_from_slice(text.as_bytes());
        self.bytes.push(b'\n');
    }

    fn style(&mut self, parameters: &str) -> io::Result<()> {
        if self.is_colored {
            write!(self.bytes, "\x1b[0m\x1b[{parameters}m")
        } else {
            Ok(())
        }
    }
}

impl Write for Canvas {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

const BOLD: &str = "1";
const BLUE: &str = "34";

fn color_of(severity: drawn::Severity) -> &'static str {
    match severity {
        drawn::Severity::Error => "1;31",
        drawn::Severity::Warning => "1;33",
        _ => "1;32",
    }
}

impl WriteStyle for Canvas {
    fn set_header(&mut self, severity: drawn::Severity) -> io::Result<()> {
        self.style(color_of(severity))
    }

    fn set_header_message(&mut self) -> io::Result<()> {
        self.style(BOLD)
    }

    fn set_line_number(&mut self) -> io::Result<()> {
        self.style(BLUE)
    }

    fn set_note_bullet(&mut self) -> io::Result<()> {
        self.style(BLUE)
    }

    fn set_source_border(&mut self) -> io::Result<()> {
        self.style(BLUE)
    }

    fn set_label(&mut self, severity: drawn::Severity, style: LabelStyle) -> io::Result<()> {
        self.style(if style == LabelStyle::Primary {
            color_of(severity)
        } else {
            BLUE
        })
    }

    fn reset(&mut self) -> io::Result<()> {
        if self.is_colored {
            self.bytes.write_all(b"\x1b[0m")
        } else {
            Ok(())
        }
    }
}
