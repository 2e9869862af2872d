//! Collects the diagnostics of a run, and writes them in the chosen format at its end.

mod excerpt;
mod github;
mod human;
pub(crate) mod json;
mod sarif;
pub(crate) mod text;

use std::io::{self, IsTerminal};
use std::rc::Rc;

use tagcut::{Diagnostic, Diagnostics};

use crate::args::{Color, Format};
use crate::failure::{Failure, Outcome};
use crate::output::write_stream;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stream {
    Output,
    Error,
}

/// A diagnostic, and the named contract that it is about.
struct Finding {
    diagnostic: Diagnostic,
    contract: Option<Rc<str>>,
}

impl Finding {
    fn message(&self) -> String {
        match &self.contract {
            Some(contract) => format!("in contract `{contract}`: {}", self.diagnostic.message()),
            None => self.diagnostic.message().to_owned(),
        }
    }
}

pub(crate) struct Findings {
    format: Format,
    color: Color,
    findings: Vec<Finding>,
    contract: Option<Rc<str>>,
    summary: Option<String>,
}

impl Findings {
    pub(crate) fn new(format: Format, color: Color) -> Self {
        Self { format, color, findings: Vec::new(), contract: None, summary: None }
    }

    /// Names the contract that the next diagnostics are about.
    pub(crate) fn set_contract(&mut self, name: Option<&str>) {
        self.contract = name.map(Rc::from);
    }

    /// Sets the last line of human output, in place of the count of errors and warnings.
    pub(crate) fn set_summary(&mut self, summary: String) {
        self.summary = Some(summary);
    }

    pub(crate) fn add(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        let contract = &self.contract;
        self.findings
            .extend(diagnostics.into_iter().map(|diagnostic| Finding { diagnostic, contract: contract.clone() }));
    }

    /// Passes on a success, and keeps the diagnostics of a failure.
    pub(crate) fn accept<T>(&mut self, result: Result<T, Diagnostics>) -> Outcome<T> {
        result.map_err(|diagnostics| {
            self.add(diagnostics);
            Failure::Rejected
        })
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.findings.is_empty()
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.findings.iter().any(|finding| finding.diagnostic.is_error())
    }

    pub(crate) fn print(mut self, stream: Stream) -> Outcome {
        // An empty SARIF log is a result that code scanning needs, but only noise beside another result.
        if self.findings.is_empty() && stream == Stream::Error {
            return Ok(());
        }
        self.findings.sort_by_key(|finding| finding.diagnostic.severity());
        let is_colored = self.format == Format::Human && self.uses_color(stream);
        let bytes = match self.format {
            Format::Human => human::render(&self.findings, self.summary.as_deref(), is_colored),
            Format::Json => self.findings.iter().map(json::finding).collect::<String>().into_bytes(),
            Format::Github => self.findings.iter().map(github::annotation).collect::<String>().into_bytes(),
            Format::Sarif => sarif::log(&self.findings).into_bytes(),
        };
        // `anstream` makes the colours work on an old Windows console too.
        let choice = if is_colored { anstream::ColorChoice::Always } else { anstream::ColorChoice::AlwaysAnsi };
        match stream {
            Stream::Output => {
                write_stream(anstream::AutoStream::new(io::stdout().lock(), choice), &bytes, "standard output")
            }
            Stream::Error => {
                write_stream(anstream::AutoStream::new(io::stderr().lock(), choice), &bytes, "standard error")
            }
        }
    }

    fn uses_color(&self, stream: Stream) -> bool {
        let is_terminal =
            || if stream == Stream::Output { io::stdout().is_terminal() } else { io::stderr().is_terminal() };
        match self.color {
            Color::Always => true,
            Color::Never => false,
            Color::Auto => {
                is_terminal()
                    && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
                    && std::env::var_os("TERM").is_none_or(|value| value != "dumb")
            }
        }
    }
}
