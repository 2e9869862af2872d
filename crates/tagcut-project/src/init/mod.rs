//! Writes a first config. Every guess is tried before it is written, and errs toward hiding.

mod files;
mod guesses;
mod head;
mod survey;
mod tools;

use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use tagcut::schema::OperationKind;
use tagcut::{Diagnostic, TaggedSchema};
use tagcut_diagnostics::internal::a_few;
use tagcut_render::Findings;

use crate::codes;
use crate::config::FILE_NAME;
use crate::failure::{Failure, Outcome};
use crate::files::{FileSource, Overlay, with_slashes};
use crate::input::Inputs;
use crate::output::{Output, create_new};
use crate::settings::Settings;
use crate::workspace::Workspace;
use files::SchemaFile;
pub(crate) use files::lost_marks;
use guesses::guesses;
use head::Head;
use survey::{Layout, Survey};
use tools::{ToolProject, documents_for, tool_projects};

/// What may make a schema load that does not by itself.
const FIXES: [&str; 4] = [
    "",
    "merge = true\n",
    "prelude = [\"appsync\"]\n",
    "prelude = [\"cosmo\"]\n",
];
const ALLOW_UNKNOWN_DIRECTIVES: &str =
    "# The server defines some directives by itself.\nallow = [\"UNKNOWN_DIRECTIVE\"]\n";

/// What was found and written.
pub struct Started {
    pub path: PathBuf,
    /// What the config reads, in words.
    pub found: String,
    pub tags: Vec<String>,
    /// Every file with a schema that the config does not read, and every config of another tool
    /// that could not be used, in words.
    pub left_out: Vec<String>,
    /// A sentence about the clients' documents, if another tool's config names any.
    pub documents: Option<String>,
    /// A sentence about the first contract.
    pub guess: String,
}

/// A config without contracts, whose schema loads.
struct Loaded {
    head: Head,
    schema: TaggedSchema,
    left_out: Vec<String>,
    /// The patterns of the clients' documents.
    documents: Vec<String>,
}

/// Tries configs that are not written yet.
struct Trials {
    settings: Settings,
    files: Arc<dyn FileSource>,
}

pub fn start_project(
    settings: &Settings,
    files: Arc<dyn FileSource>,
    findings: &mut Findings,
) -> Outcome<Started> {
    let path = settings
        .own_config()
        .unwrap_or(Path::new(FILE_NAME))
        .to_owned();
    check_place(&path, &*files)?;
    let settings = Settings {
        config: Some(path.clone()),
        skips_cleanup: false,
        ..settings.clone()
    };
    let trials = Trials { settings, files };
    let Loaded {
        head,
        schema,
        left_out,
        documents,
    } = trials.find_schema(findings)?;

    let tags: Vec<_> = tagcut::internal::written_tags(&schema)
        .into_iter()
        .collect();
    let mut first_faults = None;
    for guess in guesses(&schema, head.output_folder, &documents) {
        let mut text = format!(
            "{}\n# {}\n{}",
            head.text(Some(&tags)),
            guess.sentence,
            guess.table
        );
        let mut workspace = trials.open(&text)?;
        if builds(&mut workspace, &schema)? {
            let documents = trials.add_operations(&mut text, &schema, &documents)?;
            create_new(trials.files.folder(), &Output::new(&path, text))?;
            findings.add(unknown_directives(&schema, &head));
            return Ok(Started {
                path,
                found: head.found,
                tags,
                left_out,
                documents,
                guess: guess.sentence,
            });
        }
        first_faults.get_or_insert(workspace.findings);
    }
    findings.add(first_faults.iter().flat_map(Findings::diagnostics).cloned());
    let message = format!(
        "no contract that could be guessed for {} is valid",
        head.found
    );
    let help = "try patterns with `tagcut filter SCHEMA --show PATTERN`, and put those that work in \
                a tagcut.toml";
    Err(Failure::usage(message, help))
}

fn check_place(path: &Path, files: &dyn FileSource) -> Outcome {
    if files.kind(path).is_some() {
        let message = format!("`{}` exists already", path.display());
        return Err(Failure::usage(
            message,
            "edit it, or remove it to start again",
        ));
    }
    let folder = path.parent().unwrap_or(Path::new(""));
    if folder.components().any(|part| part != Component::CurDir) {
        let message = "`tagcut init` writes into the current folder";
        return Err(Failure::usage(message, "run it where the config is to be"));
    }
    Ok(())
}

impl Trials {
    fn open(&self, config: &str) -> Outcome<Workspace> {
        let mut overlay = Overlay::new(self.files.clone());
        overlay.insert(
            self.settings.own_config().unwrap_or(Path::new(FILE_NAME)),
            config.into(),
        );
        Workspace::open(self.settings.clone(), Arc::new(overlay))
    }

    /// Has the contract at the end of a config check the documents, and says so. If they fail, the
    /// line is a comment, so that the first build passes.
    fn add_operations(
        &self,
        config: &mut String,
        schema: &TaggedSchema,
        documents: &[String],
    ) -> Outcome<Option<String>> {
        if documents.is_empty() {
            return Ok(None);
        }
        let line = format!("operations = {}", head::toml_list(documents));
        let listed = a_few(documents);
        if passes(&mut self.open(&format!("{config}{line}\n"))?, schema) {
            *config += &format!("{line}\n");
            return Ok(Some(format!(
                "each build checks the operations in {listed}"
            )));
        }
        *config += &format!("# They do not pass against this contract yet.\n# {line}\n");
        Ok(Some(format!(
            "the operations in {listed} do not pass yet, so `operations` is commented out"
        )))
    }

    /// The first reading of the folder that loads. If none does, the likeliest one's faults are
    /// reported.
    fn find_schema(&self, findings: &mut Findings) -> Outcome<Loaded> {
        let mut inputs = Inputs::new(self.files.clone());
        let survey = Survey::take(&mut inputs)?;
        let mut first_failure = None;
        let mut unread = Vec::new();
        let projects = tool_projects(&mut inputs, &mut unread);
        for layout in layouts(&survey, &projects) {
            let documents = match &layout {
                Layout::Configured { patterns, .. } => documents_for(&projects, Some(patterns)),
                _ => documents_for(&projects, None),
            };
            for allowance in ["", ALLOW_UNKNOWN_DIRECTIVES] {
                for fix in FIXES {
                    let head = Head::new(&layout, format!("{fix}{allowance}"), &mut inputs);
                    let mut workspace = self.open(&head.text(None))?;
                    let loaded = workspace.load().and_then(|schema| {
                        let left_out = left_out(&survey, &workspace, layout.is_whole_graph())?;
                        Ok(Loaded {
                            head,
                            schema,
                            left_out: [left_out, unread.clone()].concat(),
                            documents: documents.clone(),
                        })
                    });
                    match loaded {
                        Ok(loaded) => return Ok(loaded),
                        Err(failure) => {
                            _ = first_failure.get_or_insert((failure, workspace.findings))
                        }
                    }
                }
            }
        }
        let Some((failure, faults)) = first_failure else {
            let help = "run it above your `.graphql` files or `supergraph.yaml`; a code-first server \
                        must export its SDL first";
            return Err(Failure::usage("no schema was found in this folder", help));
        };
        findings.add(faults.diagnostics().cloned());
        Err(failure)
    }
}

/// The likeliest first. A client's config names a copy of the API, and so comes after a
/// federation's.
fn layouts(survey: &Survey, projects: &[ToolProject]) -> Vec<Layout> {
    let mut layouts = survey.layouts();
    let is_federated = |it: &&Layout| it.is_whole_graph() || matches!(it, Layout::Subgraphs(_));
    let mut position = layouts.iter().take_while(is_federated).count();
    let mut seen = BTreeSet::new();
    for project in projects {
        if !project.schema.is_empty() && seen.insert(&project.schema) {
            let (config, patterns) = (project.config.clone(), project.schema.clone());
            layouts.insert(position, Layout::Configured { config, patterns });
            position += 1;
        }
    }
    layouts
}

/// Whether the operations of the config's contract are valid against it.
fn passes(workspace: &mut Workspace, schema: &TaggedSchema) -> bool {
    let mut check = || -> Outcome {
        let named = workspace.config.contract("public")?.clone();
        let request = workspace.named_request(&named)?;
        let contract = workspace.cut(schema, &request)?;
        let folder = workspace.config.folder.clone();
        workspace.check_operations(&contract, &request.policy, &folder, &named.operations)?;
        Ok(())
    };
    check().is_ok() && !workspace.findings.diagnostics().any(Diagnostic::is_error)
}

/// Whether the config's contract passes its guards, and has something to ask for.
fn builds(workspace: &mut Workspace, schema: &TaggedSchema) -> Outcome<bool> {
    let request = workspace.named_request(workspace.config.contract("public")?)?;
    let Ok(contract) = workspace.cut(schema, &request) else {
        return Ok(false);
    };
    // A subgraph may do without a query root, and then its contract can too.
    let mut root_fields = schema
        .root(OperationKind::Query)
        .into_iter()
        .flat_map(|it| it.members());
    let has_none = root_fields.clone().next().is_none();
    Ok(has_none || root_fields.any(|field| contract.shows(field)))
}

/// The files that a workspace did not read. It is an error if a mark would be lost with one, unless
/// a supergraph or its config has said what the graph is.
fn left_out(survey: &Survey, workspace: &Workspace, is_whole_graph: bool) -> Outcome<Vec<String>> {
    let files = &workspace.inputs.files;
    let read: BTreeSet<_> = workspace
        .inputs
        .paths()
        .iter()
        .map(|it| files.identity(it))
        .collect();
    let is_read = |file: &&SchemaFile| read.contains(&files.identity(&file.path));
    let (taken, others): (Vec<_>, Vec<_>) = survey.files.iter().partition(is_read);
    let marked = files::with_other_marks(&others, &taken);
    if !is_whole_graph && let Some(file) = marked.first() {
        let message = format!(
            "`{}` has tags, but does not load with the other files",
            file.path.display()
        );
        let help = "write a tagcut.toml by hand, whose `schema` lists the files of your server";
        return Err(Failure::usage(message, help));
    }
    let mut names = Vec::new();
    for file in others.iter().filter(|file| file.kind != files::Kind::Empty) {
        let has_marks = marked.iter().any(|it| it.path == file.path);
        let remark = if has_marks {
            ", whose tags or guards will not count"
        } else {
            ""
        };
        names.push(format!("`{}`{remark}", with_slashes(&file.path)));
    }
    Ok(names)
}

/// One warning for all that the config allows, since any of them may be a misspelt mark.
fn unknown_directives(schema: &TaggedSchema, head: &Head) -> Option<Diagnostic> {
    if !head.fixes.contains(ALLOW_UNKNOWN_DIRECTIVES) {
        return None;
    }
    let mut names = BTreeSet::new();
    for own in schema.written_schemas() {
        for (document, _) in own.documents() {
            let used = document
                .all_directives()
                .map(|directive| directive.name().text());
            for name in used.filter(|name| own.directive_named(name).is_none()) {
                names.insert(format!("@{name}"));
            }
        }
    }
    let names: Vec<_> = names.into_iter().collect();
    let message = format!(
        "the config allows directives that nothing defines: {}",
        a_few(&names)
    );
    let help = "check that none is meant to hide something, or define them in a `prelude` file";
    Some(Diagnostic::new(&codes::DIRECTIVES_ALLOWED, message).with_help(help))
}
