//! Turns a config's list of subgraphs, and the settings' replacements, into subgraphs to compose.

use std::path::{Path, PathBuf};

use tagcut::internal::{is_json, read_introspection};
use tagcut::syntax::Quoted;
use tagcut::{Diagnostic, Dialect, Policy, Source, Subgraph, TaggedSchema};
use tagcut_diagnostics::Suggester;

use super::sources::{Named, Places};
use super::{Choice, Workspace};
use crate::codes;
use crate::config::{RoutingUrl, Schema, SubgraphEntry};
use crate::failure::{Failure, Fallible, Outcome, usage};
use crate::fetch::url_of;
use crate::input::{Reading, Wanted};
use crate::rover::{self, Listing};
use crate::settings::Replacement;
use crate::variables::Variables;

/// Subgraphs that have been read.
pub(super) struct Graph {
    pub subgraphs: Vec<Subgraph>,
    pub is_cosmos: bool,
    /// Warnings that belong to the schema, so that a contract can deny them.
    pub warnings: Vec<Diagnostic>,
}

impl Workspace {
    pub(super) fn read_graph(
        &mut self,
        choice: &Choice,
        replacements: &[Replacement],
        policy: &Policy,
        reading: &mut Reading,
    ) -> Outcome<Graph> {
        let mut ignored = Vec::new();
        let listed = self.list_subgraphs(choice, reading, &mut ignored);
        // A key that was ignored may be why the rest makes no sense.
        self.warn(policy, ignored)?;
        let (folder, listing) = listed?;
        check_names(replacements, &listing.entries)?;

        let mut places = Vec::new();
        for entry in &listing.entries {
            places.push(self.places_of(&folder, entry, replacements)?);
        }
        self.fetch(places.iter())?;

        let mut graph = Graph {
            subgraphs: Vec::new(),
            is_cosmos: listing.is_cosmos,
            warnings: Vec::new(),
        };
        for (entry, places) in listing.entries.iter().zip(&places) {
            let url = self.routing_url(&folder, entry);
            let mut subgraph = Subgraph::new(&entry.name, url).named_at(entry.location.clone());
            let is_replaced = replacements.iter().any(|it| it.name == entry.name);
            if let Schema::Inline(source) = &entry.schema
                && !is_replaced
            {
                subgraph = subgraph.source(source.clone());
            }
            for mut source in self.read(places, reading)? {
                if is_json(&source) {
                    source = self.introspected(entry, places, &source, &mut graph.warnings)?;
                }
                subgraph = subgraph.source(source);
            }
            graph.subgraphs.push(subgraph);
        }
        Ok(graph)
    }

    /// With the folder that their paths are relative to.
    fn list_subgraphs(
        &mut self,
        choice: &Choice,
        reading: &mut Reading,
        warnings: &mut Vec<Diagnostic>,
    ) -> Fallible<(PathBuf, Listing)> {
        let Choice::Yaml(path) = choice else {
            let listing = Listing {
                entries: self.config.subgraphs.clone(),
                is_cosmos: false,
            };
            return Ok((self.config.folder.clone(), listing));
        };
        let source = match &self.piped_config {
            Some(source) if self.settings.rovers_config() == Some(path) => source.clone(),
            _ => self.inputs.read_file(path)?,
        };
        // What a shell makes of `<(…)` has no folder of its own.
        let is_piped = !self.inputs.files.is_file(path);
        let folder = path.parent().filter(|_| !is_piped);
        let folder = folder.unwrap_or(Path::new(""));
        let variables = Variables {
            inputs: &mut self.inputs,
            folder,
        };
        let listing = rover::parse(&source, reading, variables, warnings)?;
        Ok((folder.to_owned(), listing))
    }

    fn places_of(
        &mut self,
        folder: &Path,
        entry: &SubgraphEntry,
        replacements: &[Replacement],
    ) -> Fallible<Places> {
        let own = replacements.iter().filter(|it| it.name == entry.name);
        let own: Vec<_> = own.map(|it| it.schema.clone()).collect();
        // The config's headers are for the config's server, and for no other.
        if !own.is_empty() {
            return self.places(&Named {
                folder: Path::new(""),
                paths: &own,
                headers: &[],
                written: None,
                takes_headers: true,
            });
        }
        let (paths, written) = match &entry.schema {
            Schema::Files(paths, written) => (paths.as_slice(), Some(written)),
            Schema::Inline(_) => (&[][..], None),
            Schema::Unusable(fault) => return Err(fault.clone()),
        };
        self.places(&Named {
            folder,
            paths,
            headers: &entry.headers,
            written,
            takes_headers: true,
        })
    }

    /// A fault of the URL matters only to a router, so it is kept for when a supergraph is written.
    fn routing_url(&mut self, folder: &Path, entry: &SubgraphEntry) -> String {
        let name = Quoted(&entry.name);
        let url = match &entry.url {
            RoutingUrl::Known(url) => url.clone(),
            RoutingUrl::Written(text, location) => {
                let inputs = &mut self.inputs;
                match (Variables { inputs, folder }).expand(text) {
                    Ok(url) => url,
                    Err(fault) => {
                        let cause = fault.message();
                        let message = format!("the URL of {name} is left as it is: {cause}");
                        let mut warning = Diagnostic::new(&codes::MISSING_ROUTING_URL, message);
                        for help in fault.help() {
                            warning = warning.with_help(help);
                        }
                        self.missing_urls.push(warning.at(location.clone(), ""));
                        return text.clone();
                    }
                }
            }
        };
        if url.trim().is_empty() {
            let is_toml = matches!(entry.url, RoutingUrl::Written(..));
            let key = if is_toml { "url" } else { "routing_url" };
            let message = format!("the subgraph {name} has no URL, so a router cannot reach it");
            let warning = Diagnostic::new(&codes::MISSING_ROUTING_URL, message)
                .at(entry.location.clone(), "")
                .with_help(format!("give it a `{key}`"))
                .in_series(&entry.name);
            self.missing_urls.push(warning);
        }
        url
    }

    /// For whatever writes a supergraph of the schema that was loaded last.
    pub(super) fn warn_of_missing_urls(&mut self, policy: &Policy) -> Outcome {
        let warnings = std::mem::take(&mut self.missing_urls);
        self.warn(policy, warnings)
    }

    /// The SDL of a subgraph that is an introspection result.
    fn introspected(
        &mut self,
        entry: &SubgraphEntry,
        places: &Places,
        json: &Source,
        warnings: &mut Vec<Diagnostic>,
    ) -> Outcome<Source> {
        let result = self.accept(read_introspection(json))?;
        if result.is_of_a_subgraph {
            let message = format!(
                "`{}` has no `_service.sdl`, and introspection does not show federation's \
                 directives",
                json.name()
            );
            let fault = Diagnostic::new(&codes::UNREADABLE_INPUT, message)
                .with_help("save the answer to `{ _service { sdl } }` instead");
            return Err(places.placed(fault.into()).into());
        }
        let name = Quoted(&entry.name);
        let message =
            format!("the subgraph {name} is known only by introspection, which shows no tags");
        let mut warning =
            Diagnostic::new(&codes::INTROSPECTED_SUBGRAPH, message).at(entry.location.clone(), "");
        if result.defines_marks {
            warning = warning
                .with_help(
                    "it defines `@tag` or `@inaccessible`, so it is likely to hide something",
                )
                .into_error();
        }
        warnings.push(warning.with_help("give its SDL instead"));
        warnings.extend(result.warning);
        Ok(result.sdl)
    }

    /// Notes that the files which were checked are a subgraph of a project that composes several.
    pub fn note_if_checked_alone(&mut self, schema: Option<&TaggedSchema>) -> Outcome {
        let named = self.settings.schema.clone();
        let Some(first) = named.first() else {
            return Ok(());
        };
        let is_whole = self.choose(&named).is_ok_and(|it| it.is_composed());
        let Some(project) = self.choose(&[]).ok().filter(Choice::is_composed) else {
            return Ok(());
        };
        if is_whole || url_of(first).is_some() {
            return Ok(());
        }
        let owner = self.subgraph_with(&project, first);
        let subject = match &owner {
            Some(name) => format!("the subgraph {}", Quoted(name)),
            None if schema.is_some_and(|it| it.dialect() == Dialect::Subgraph) => {
                "this subgraph".to_owned()
            }
            None => return Ok(()),
        };
        let message = format!("{subject} was checked alone, and not composed with the others");
        let help = match owner {
            Some(_) => "`tagcut check` with no schema checks them together".to_owned(),
            None => format!(
                "`tagcut check --subgraph NAME={}` checks it in the place of one of them",
                first.display()
            ),
        };
        let note = Diagnostic::new(&codes::CHECKED_ALONE, message).with_help(help);
        self.warn(&self.policy()?, vec![note])
    }

    /// The subgraph that has the first file which `pattern` finds. A fault is not this run's
    /// concern.
    fn subgraph_with(&mut self, project: &Choice, pattern: &Path) -> Option<String> {
        let files = self.inputs.files.clone();
        let named = self.inputs.search(Path::new(""), pattern, Wanted::Schema);
        let identity = files.identity(&named.ok()?.found.first()?.path);
        let listed = self.list_subgraphs(project, &mut Reading::default(), &mut Vec::new());
        let (folder, listing) = listed.ok()?;
        for entry in listing.entries {
            let Schema::Files(paths, _) = &entry.schema else {
                continue;
            };
            for path in paths.iter().filter(|path| url_of(path).is_none()) {
                let search = self.inputs.search(&folder, path, Wanted::Schema).ok()?;
                let mut found = search.found.iter();
                if found.any(|file| files.identity(&file.path) == identity) {
                    return Some(entry.name);
                }
            }
        }
        None
    }
}

fn check_names(replacements: &[Replacement], entries: &[SubgraphEntry]) -> Result<(), Failure> {
    const MOST_LISTED: usize = 12;
    let names: Vec<_> = entries.iter().map(|entry| entry.name.as_str()).collect();
    for Replacement { name, .. } in replacements {
        if names.contains(&name.as_str()) {
            continue;
        }
        let help = match Suggester::new().nearest(name, names.iter().copied()) {
            Some(near) => format!("did you mean `{near}`?"),
            None if names.len() > MOST_LISTED => "add it to the config first".to_owned(),
            None => format!("the subgraphs are `{}`", names.join("`, `")),
        };
        return Err(usage(format!("there is no subgraph `{name}` to replace"), help).into());
    }
    Ok(())
}
