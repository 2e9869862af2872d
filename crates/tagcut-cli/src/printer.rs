//! Prints findings in the format that was asked for.

use std::collections::HashMap;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::sync::Mutex;

use anstream::{AutoStream, ColorChoice};
use tagcut::internal::Wording;
use tagcut_project::internal::{Disk, Outcome, write_stream};
use tagcut_render::Findings;
use tagcut_render::internal::Places;

use crate::args::{Color, CommonArgs, Format};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stream {
    Output,
    Error,
}

#[derive(Clone, Copy)]
pub(crate) struct Printer {
    format: Format,
    color: Color,
}

impl Printer {
    pub(crate) fn new(common: &CommonArgs) -> Self {
        Self {
            format: common.format,
            color: common.color,
        }
    }

    /// GitHub wants paths from the root of the repository. A finding without one goes to `fallback`.
    pub(crate) fn place_in_the_repository(self, findings: &mut Findings, fallback: Option<&Path>) {
        if matches!(self.format, Format::Human | Format::Json) {
            return;
        }
        let disk = Disk::here();
        let root = disk.repository_root();
        let known = Mutex::new(HashMap::new());
        let path_of = move |name: &str| {
            let mut known = known.lock().ok()?;
            let path = known.entry(name.to_owned());
            path.or_insert_with(|| disk.path_from(root.as_deref(), name))
                .clone()
        };
        let mut fallback = fallback.map(Path::to_string_lossy);
        // Code scanning refuses a result that has no file.
        if fallback.is_none() && self.format == Format::Sarif {
            fallback = Some("<stdin>".into());
        }
        findings.set_places(Places::new(path_of, fallback.as_deref()));
    }

    pub(crate) fn print(self, mut findings: Findings, stream: Stream) -> Outcome {
        // Code scanning needs a log of a clean run too, or it keeps the last one's alerts.
        if findings.is_empty() && stream == Stream::Error && self.format != Format::Sarif {
            return Ok(());
        }
        findings.reword(Wording::CommandLine);
        let is_colored = self.format == Format::Human && self.uses_color(stream);
        let text = findings.render(match self.format {
            Format::Human if is_colored => tagcut_render::Format::Colored,
            Format::Human => tagcut_render::Format::Human,
            Format::Json => tagcut_render::Format::Json,
            Format::Github => tagcut_render::Format::Github,
            Format::Sarif => tagcut_render::Format::Sarif,
            Format::Markdown => tagcut_render::Format::Markdown,
        });
        // `anstream` makes the colours work on an old Windows console too.
        let choice = if is_colored {
            ColorChoice::Always
        } else {
            ColorChoice::AlwaysAnsi
        };
        let bytes = text.as_bytes();
        match stream {
            Stream::Output => write_stream(
                AutoStream::new(io::stdout().lock(), choice),
                bytes,
                "standard output",
            )?,
            Stream::Error => write_stream(
                AutoStream::new(io::stderr().lock(), choice),
                bytes,
                "standard error",
            )?,
        }
        Ok(())
    }

    fn uses_color(self, stream: Stream) -> bool {
        let is_terminal = match stream {
            Stream::Output => io::stdout().is_terminal(),
            Stream::Error => io::stderr().is_terminal(),
        };
        let is_unwanted = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        let is_dumb = std::env::var_os("TERM").is_some_and(|value| value == "dumb");
        match self.color {
            Color::Always => true,
            Color::Never => false,
            Color::Auto => is_terminal && !is_unwanted && !is_dumb,
        }
    }
}
