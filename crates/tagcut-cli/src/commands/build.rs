use std::path::{Path, PathBuf};

use serde::Serialize;
use tagcut::schema::ElementKind;
use tagcut::{Contract, Diagnostic, TaggedSchema};

use super::filter::emit;
use super::operations;
use crate::args::{self, Format};
use crate::failure::{Failure, Outcome};
use crate::output;
use crate::project::{Project, each};
use tagcut_project::codes;
use tagcut_project::internal::{NamedContract, write_all};
use tagcut_render::internal::json;
use tagcut_render::internal::text::{counted, line};

struct Built<'a> {
    name: &'a str,
    shows: Counts,
    hides: Counts,
    files: Vec<(PathBuf, String)>,
}

#[derive(Clone, Copy, Serialize)]
struct Counts {
    types: usize,
    fields: usize,
    elements: usize,
}

pub(super) fn run(project: &mut Project<'_>, args: &args::Build) -> Outcome {
    let config = project.config;
    let path = config.require()?;
    if config.contracts.is_empty() && config.supergraph.is_none() {
        return Err(Failure::usage(
            format!("`{}` has no contracts", path.display()),
            "add one, such as `[contracts.public]`",
        ));
    }
    args.contracts
        .iter()
        .try_for_each(|name| config.contract(name).map(drop))?;
    let wanted = config
        .contracts
        .iter()
        .filter(|named| args.contracts.is_empty() || args.contracts.contains(&named.name));

    // Building one contract must not overwrite what another reads or writes.
    for named in &config.contracts {
        project.inputs.protect(&config.folder, &named.operations);
        project.inputs.protect(&config.folder, &named.show_used);
        project.outputs.extend(
            named
                .outputs
                .iter()
                .map(|(_, path)| config.folder.join(path)),
        );
    }
    project.outputs.extend(
        config
            .supergraph
            .iter()
            .map(|path| config.folder.join(path)),
    );
    let (schema, supergraph) = load(project)?;
    let supergraph = supergraph.filter(|_| args.contracts.is_empty());
    let built = each(wanted, |named| build(project, &schema, named))?;
    project.findings.set_contract(None);
    if project.findings.has_errors() {
        return Err(Failure::Rejected);
    }
    let files: Vec<_> = built
        .iter()
        .flat_map(|it| &it.files)
        .chain(&supergraph)
        .map(|(path, text)| (path.as_path(), text.as_str()))
        .collect();
    if args.check {
        project.findings.add(
            files
                .iter()
                .filter_map(|&(path, text)| staleness(path, text)),
        );
    } else {
        write_all(&files, &project.inputs)?;
    }
    let format = project.common.format;
    // Each line of JSON is a contract.
    let composed = supergraph
        .iter()
        .filter(|_| format != Format::Json)
        .map(|(path, _)| line(&format!("supergraph -> {}", path.display())) + "\n");
    output::print(
        &composed
            .chain(built.iter().map(|built| summary(built, format)))
            .collect::<String>(),
    )
}

/// The schema, and the whole supergraph with its path if the config asks for that.
fn load(project: &mut Project<'_>) -> Outcome<(TaggedSchema, Option<(PathBuf, String)>)> {
    let config = project.config;
    let Some(path) = &config.supergraph else {
        return Ok((project.load(&[])?, None));
    };
    let choice = project.choose(&[])?;
    if !choice.is_composed() {
        let help = "give `[subgraphs]` or a supergraph.yaml, or move `supergraph` into a contract";
        return Err(Failure::usage(
            "the config has a top-level `supergraph`, but no subgraphs to compose it from",
            help,
        ));
    }
    let composition = project.compose(&choice)?;
    Ok((
        composition.schema().clone(),
        Some((config.folder.join(path), composition.sdl().to_owned())),
    ))
}

fn build<'a>(
    project: &mut Project<'a>,
    schema: &TaggedSchema,
    named: &'a NamedContract,
) -> Outcome<Built<'a>> {
    let request = project.named_request(named)?;
    let contract = project.cut(schema, &request)?;
    if !named.operations.is_empty() {
        operations::check(
            project,
            &contract,
            &request,
            &project.config.folder,
            &named.operations,
        )?;
    }
    let files = each(&named.outputs, |(form, path)| {
        Ok((
            project.config.folder.join(path),
            emit(
                &contract,
                &request,
                *form,
                named.lower_tagged,
                project.findings,
            )?,
        ))
    })?;
    Ok(Built {
        name: &named.name,
        shows: count(&contract, true),
        hides: count(&contract, false),
        files,
    })
}

fn count(contract: &Contract, shown: bool) -> Counts {
    let elements = contract
        .schema()
        .api_elements()
        .filter(|&element| contract.shows(element) == shown);
    let of_kind = |kind| {
        elements
            .clone()
            .filter(|element| element.kind() == kind)
            .count()
    };
    Counts {
        types: of_kind(ElementKind::Type),
        fields: of_kind(ElementKind::Field),
        elements: elements.clone().count(),
    }
}

/// Git may have checked the file out with other line endings, which does not make it stale.
fn staleness(path: &Path, text: &str) -> Option<Diagnostic> {
    let state = match std::fs::read(path) {
        Ok(existing)
            if String::from_utf8_lossy(&existing).replace("\r\n", "\n")
                == text.replace("\r\n", "\n") =>
        {
            return None;
        }
        Ok(_) => "is out of date",
        Err(_) => "is missing",
    };
    let diagnostic = Diagnostic::new(
        &codes::STALE_OUTPUT,
        format!("`{}` {state}", path.display()),
    );
    Some(diagnostic.with_help("run `tagcut build`"))
}

fn summary(built: &Built<'_>, format: Format) -> String {
    let outputs: Vec<_> = built
        .files
        .iter()
        .map(|(path, _)| path.display().to_string())
        .collect();
    if format == Format::Json {
        let (shows, hides) = (built.shows, built.hides);
        return json::line(
            &serde_json::json!({ "contract": built.name, "shows": shows, "hides": hides, "outputs": outputs }),
        );
    }
    let [shows, hides] = [built.shows, built.hides].map(
        |Counts {
             types,
             fields,
             elements,
         }| {
            format!(
                "{} ({}, {})",
                counted(elements, "element"),
                counted(types, "type"),
                counted(fields, "field")
            )
        },
    );
    let arrow = if outputs.is_empty() { "" } else { " -> " };
    line(&format!(
        "{}: shows {shows}, hides {hides}{arrow}{}",
        built.name,
        outputs.join(", ")
    )) + "\n"
}
