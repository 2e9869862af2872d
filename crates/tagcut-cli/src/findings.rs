//! Collects the diagnostics of a run, and prints them at its end.

use std::collections::HashMap;
use std::io::{self, IsTerminal};
use std::ops::{Deref, DerefMut};
use std::path::Path;
use std::sync::Mutex;

use tagcut::Diagnostics;
use tagcut_project::internal::{path_in_repository, repository_root, write_stream};
use tagcut_render::internal::Places;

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
        Self {
            format,
            color,
            collected: tagcut_render::Findings::new(),
        }
    }

    /// Passes on a success, and keeps the diagnostics of a failure.
    pub(crate) fn accept<T>(&mut self, result: Result<T, Diagnostics>) -> Outcome<T> {
        result.map_err(|diagnostics| {
            self.add(diagnostics);
            Failure::Rejected
        })
    }

    /// GitHub wants paths from the root of the repository. A finding without one goes to `fallback`.
    pub(crate) fn place_in_the_repository(&mut self, fallback: Option<&Path>) {
        if !matches!(self.format, Format::Human | Format::Json) {
            let (root, paths) = (repository_root(), Mutex::new(HashMap::new()));
            let path_of = move |name: &str| {
                let mut known = paths.lock().ok()?;
                known
                    .entry(name.to_owned())
                    .or_insert_with(|| path_in_repository(root.as_deref(), name))
                    .clone()
            };
            let fallback = fallback.map_or("<stdin>".into(), Path::to_string_lossy);
            let places = Places::new(
                path_of,
                Some(fallback.as_ref())
                    .filter(|_| self.format == Format::Sarif || fallback != "<stdin>"),
            );
            self.set_places(places);
        }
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
            Format::Markdown => tagcut_render::Format::Markdown,
        });
        // `anstream` makes the colours work on an old Windows console too.
        let choice = if is_colored {
            anstream::ColorChoice::Always
        } else {
            anstream::ColorChoice::AlwaysAnsi
        };
        Ok(match stream {
            Stream::Output => write_stream(
                anstream::AutoStream::new(io::stdout().lock(), choice),
                &text,
                "standard output",
            ),
            Stream::Error => write_stream(
                anstream::AutoStream::new(io::stderr().lock(), choice),
                &text,
                "standard error",
            ),
        }?)
    }

    fn uses_color(&self, stream: Stream) -> bool {
        let is_terminal = || {
            if stream == Stream::Output {
                io::stdout().is_terminal()
            } else {
                io::stderr().is_terminal()
            }
        };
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
