//! Collects the diagnostics of a run, and prints them at its end.

use std::io::{self, IsTerminal};
use std::ops::{Deref, DerefMut};

use tagcut::Diagnostics;
use tagcut_project::internal::write_stream;

use crate::args::{Color, Format};
use crate::failure::{Failure, Outcome};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stream {
    Output,
    Error,
}

pub(crate) struct Findings {
    format: Format,
    color: Color,
    collected: tagcut_render::Findings,
}

impl Findings {
    pub(crate) fn new(format: Format, color: Color) -> Self {
        Self { format, color, collected: tagcut_render::Findings::new() }
    }

    /// Passes on a success, and keeps the diagnostics of a failure.
    pub(crate) fn accept<T>(&mut self, result: Result<T, Diagnostics>) -> Outcome<T> {
        result.map_err(|diagnostics| {
            self.add(diagnostics);
            Failure::Rejected
        })
    }

    pub(crate) fn print(self, stream: Stream) -> Outcome {
        // An empty SARIF log is a result that code scanning needs, but only noise beside another result.
        if self.is_empty() && stream == Stream::Error {
            return Ok(());
        }
        let is_colored = self.format == Format::Human && self.uses_color(stream);
        let text = self.render(match self.format {
            Format::Human if is_colored => tagcut_render::Format::Colored,
            Format::Human => tagcut_render::Format::Human,
            Format::Json => tagcut_render::Format::Json,
            Format::Github => tagcut_render::Format::Github,
            Format::Sarif => tagcut_render::Format::Sarif,
        });
        // `anstream` makes the colours work on an old Windows console too.
        let choice = if is_colored { anstream::ColorChoice::Always } else { anstream::ColorChoice::AlwaysAnsi };
        Ok(match stream {
            Stream::Output => {
                write_stream(anstream::AutoStream::new(io::stdout().lock(), choice), &text, "standard output")
            }
            Stream::Error => {
                write_stream(anstream::AutoStream::new(io::stderr().lock(), choice), &text, "standard error")
            }
        }?)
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

impl Deref for Findings {
    type Target = tagcut_render::Findings;

    fn deref(&self) -> &Self::Target {
        &self.collected
    }
}

impl DerefMut for Findings {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.collected
    }
}
