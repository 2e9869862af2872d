//! Reads the sources of a schema, from files and from servers.

use std::path::{Path, PathBuf};

use tagcut::{Diagnostic, Location, Source};

use super::Workspace;
use crate::codes;
use crate::config::Header;
use crate::failure::{Fallible, unreadable, usage};
use crate::fetch::url_of;
use crate::input::Reading;
use crate::remote::{Server, without_secrets};
use crate::variables::Variables;

/// What one schema, subgraph or prelude is read from.
pub(super) struct Places {
    folder: PathBuf,
    /// Files, folders and globs.
    patterns: Vec<PathBuf>,
    servers: Vec<Server>,
    /// Where a config names them.
    written: Option<Location>,
}

/// Where a schema is said to be.
pub(super) struct Named<'a> {
    pub folder: &'a Path,
    /// Files, folders, globs and URLs.
    pub paths: &'a [PathBuf],
    pub headers: &'a [Header],
    pub written: Option<&'a Location>,
    /// Whether the settings' headers can be meant for its URLs.
    pub takes_headers: bool,
}

/// A schema that was read from a server.
#[derive(Clone)]
pub struct Fetched {
    /// Without a password or a query. It is also the name of the source.
    pub url: String,
    /// Where a config names it.
    pub written: Option<Location>,
}

impl Workspace {
    /// The servers that the schemas loaded so far were read from. They have no history, and cannot
    /// be edited.
    pub fn fetched(&self) -> &[Fetched] {
        &self.fetched
    }

    /// Tells URLs from files, and fills in the headers. Nothing is sent yet.
    pub(super) fn places(&mut self, named: &Named<'_>) -> Fallible<Places> {
        let mut places = Places {
            folder: named.folder.to_owned(),
            patterns: Vec::new(),
            servers: Vec::new(),
            written: named.written.cloned(),
        };
        for path in named.paths {
            let Some(url) = url_of(path) else {
                places.patterns.push(path.clone());
                continue;
            };
            let headers = match self.headers_for(named, path) {
                Ok(headers) => headers,
                // To ask for a secret that would not be sent would mislead.
                Err(_) if !self.settings.may_fetch => return Err(places.placed(not_fetched(url))),
                Err(fault) => return Err(fault),
            };
            let url = url.to_owned();
            places.servers.push(Server { url, headers });
        }
        Ok(places)
    }

    fn headers_for(&mut self, named: &Named<'_>, url: &PathBuf) -> Fallible<Vec<(String, String)>> {
        let names_a_url = self.named_schemas.iter().any(|it| url_of(it).is_some());
        let is_meant = !names_a_url || self.named_schemas.contains(url);
        let mut headers = Vec::new();
        if named.takes_headers && is_meant {
            let mut variables = Variables {
                inputs: &mut self.inputs,
                folder: Path::new(""),
            };
            for header in &self.settings.headers {
                let (name, value) = split_header(header)?;
                headers.push((name.to_owned(), variables.expand_in_sdl(value)?));
            }
        }
        let of_settings = headers.len();
        let mut variables = Variables {
            inputs: &mut self.inputs,
            folder: named.folder,
        };
        for header in named.headers {
            let mut overriding = headers[..of_settings].iter();
            if overriding.any(|(name, _)| name.eq_ignore_ascii_case(&header.name)) {
                continue;
            }
            let value = variables.expand_secret(&header.value);
            let value = value.map_err(|fault| fault.at(header.location.clone(), ""))?;
            headers.push((header.name.clone(), value));
        }
        Ok(headers)
    }

    /// Asks all their servers side by side, and fails if one of them does.
    pub(super) fn fetch<'p>(&mut self, all: impl Iterator<Item = &'p Places> + Clone) -> Fallible {
        let servers: Vec<_> = all.clone().flat_map(|places| &places.servers).collect();
        if self.settings.may_fetch {
            self.answers.fetch(&servers);
        }
        let mut first_fault: Option<Diagnostic> = None;
        for places in all {
            for server in &places.servers {
                let Some(Err(cause)) = self.answers.get(server) else {
                    continue;
                };
                let fault = unreadable(&server.name(), &cause);
                first_fault = Some(match first_fault {
                    Some(first) => first.with_help(format!("also, {}", fault.message())),
                    None => *places.placed(fault.into()),
                });
            }
        }
        match first_fault {
            Some(fault) => Err(fault.into()),
            None => Ok(()),
        }
    }

    /// The files, and then what the servers have answered to [`fetch`](Self::fetch).
    pub(super) fn read(&mut self, places: &Places, reading: &mut Reading) -> Fallible<Vec<Source>> {
        self.read_unplaced(places, reading)
            .map_err(|fault| places.placed(fault))
    }

    fn read_unplaced(&mut self, places: &Places, reading: &mut Reading) -> Fallible<Vec<Source>> {
        let mut sources = Vec::new();
        let inputs = &mut self.inputs;
        for source in inputs.read_schema(&places.folder, &places.patterns, reading)? {
            sources.push(unwrap_service_answer(source)?);
        }
        for server in &places.servers {
            let url = server.name();
            let Some(Ok(text)) = self.answers.get(server) else {
                return Err(not_fetched(&server.url));
            };
            reading.take(text.len(), &url)?;
            sources.push(Source::new(&url, &*text));
            let written = places.written.clone();
            self.fetched.push(Fetched { url, written });
        }
        Ok(sources)
    }
}

impl Places {
    pub(super) fn placed(&self, fault: Box<Diagnostic>) -> Box<Diagnostic> {
        match fault.primary() {
            Some(_) => fault,
            None => fault.at_known(self.written.clone(), "").into(),
        }
    }
}

pub(super) fn split_header(header: &str) -> Fallible<(&str, &str)> {
    match header.split_once(':') {
        Some((name, value)) if !name.is_empty() && !name.contains(' ') => Ok((name, value.trim())),
        _ => Err(usage(
            "a `--header` is not a name, a colon and a value",
            "write one such as `--header 'Authorization: Bearer …'`",
        )),
    }
}

fn not_fetched(url: &str) -> Box<Diagnostic> {
    let message = format!(
        "`{}` is not read, since fetching is off",
        without_secrets(url)
    );
    Diagnostic::new(&codes::FETCHING_IS_OFF, message)
        .with_help("if you trust this URL, turn fetching on; or save the schema, and name the file")
        .into()
}

/// A file may be the whole answer to `{ _service { sdl } }`.
fn unwrap_service_answer(source: Source) -> Fallible<Source> {
    // Inside a string, the closing quote would be escaped.
    let json = source.text().trim_start_matches('\u{feff}');
    let is_answer = tagcut::internal::is_json(&source)
        && !json.contains("\"__schema\"")
        && json.contains("\"_service\"");
    if !is_answer {
        return Ok(source);
    }
    let answer: serde_json::Value = serde_json::from_str(json)
        .map_err(|error| unreadable(source.name(), &format!("it is not JSON: {error}")))?;
    match answer.get("data").unwrap_or(&answer)["_service"]["sdl"].as_str() {
        Some(sdl) => Ok(Source::new(format!("{} (as SDL)", source.name()), sdl)),
        None => Err(unreadable(source.name(), "it has no `_service.sdl`")
            .with_help("save the answer to `{ _service { sdl } }` again")
            .into()),
    }
}
