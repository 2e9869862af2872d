//! Takes the schema and the documents from the config of graphql-config, Relay or Code Generator.

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::fetch::is_url;
use crate::input::{Inputs, RELAY_CONFIGS, has_extension, strings_of};

const GRAPHQL_CONFIGS: [&str; 3] = [".graphqlrc", "graphql.config", ".graphqlconfig"];
const CODEGEN_CONFIGS: [&str; 2] = ["codegen", ".codegenrc"];
const ENDINGS: [&str; 8] = ["", ".json", ".yml", ".yaml", ".js", ".cjs", ".mjs", ".ts"];

/// What one project of another tool names, as patterns of a tagcut.toml.
pub(super) struct ToolProject {
    /// The name of the file that says so.
    pub config: String,
    /// Empty if it is a URL or code, which the survey of the folder may make up for.
    pub schema: Vec<String>,
    pub documents: Vec<String>,
}

/// The projects of the configs in the current folder, the likeliest first. Each config that cannot
/// be read is described in `unread`.
pub(super) fn tool_projects(inputs: &mut Inputs, unread: &mut Vec<String>) -> Vec<ToolProject> {
    let with_endings = |stems: &[&str]| -> Vec<String> {
        let spellings = |stem| ENDINGS.map(|ending| format!("{stem}{ending}"));
        stems.iter().flat_map(spellings).collect()
    };
    let mut projects = Vec::new();
    if let Some((name, config)) = find(inputs, &with_endings(&GRAPHQL_CONFIGS), "graphql", unread) {
        projects.extend(of_graphql_config(&name, &config));
    }
    if let Some((name, config)) = find(inputs, &RELAY_CONFIGS.map(str::to_owned), "relay", unread) {
        projects.extend(of_relay(&name, &config));
    }
    if let Some((name, config)) = find(inputs, &with_endings(&CODEGEN_CONFIGS), "codegen", unread) {
        projects.extend(of_codegen(&name, &config));
    }
    for project in &mut projects {
        project.keep_what_is_there(inputs);
    }
    projects
}

/// The documents of all projects that have this schema, or else of the first that has any.
pub(super) fn documents_for(projects: &[ToolProject], schema: Option<&[String]>) -> Vec<String> {
    let first = projects.iter().find(|it| !it.documents.is_empty());
    let schema = schema.or(first.map(|it| it.schema.as_slice()));
    let mut documents = Vec::new();
    for project in projects {
        // Projects without a schema in files may be for different servers.
        let is_more = !project.schema.is_empty() || documents.is_empty();
        if Some(project.schema.as_slice()) != schema || !is_more {
            continue;
        }
        for pattern in &project.documents {
            if !documents.contains(pattern) {
                documents.push(pattern.clone());
            }
        }
    }
    documents
}

fn find(
    inputs: &mut Inputs,
    names: &[String],
    key: &str,
    unread: &mut Vec<String>,
) -> Option<(String, Value)> {
    for name in names {
        if let Some(config) = inputs.read_tool_config(Path::new(name)) {
            return Some((name.clone(), config));
        }
        // A script that runs the generator often has a name such as `codegen`.
        if inputs.files.is_file(Path::new(name)) && name != "codegen" {
            unread.push(format!("`{name}`, which cannot be read as a plain table"));
        }
    }
    let config = inputs.read_package_key(Path::new(""), key)?;
    Some(("package.json".to_owned(), config))
}

fn of_graphql_config(name: &str, config: &Value) -> Vec<ToolProject> {
    let mut tables = vec![config, &config["projects"]["default"]];
    tables.extend(
        config["projects"]
            .as_object()
            .into_iter()
            .flat_map(|it| it.values()),
    );
    let mut projects = Vec::new();
    for table in tables {
        // The second of each pair is the key of the first version.
        let under = |keys: [&str; 2]| {
            keys.into_iter()
                .flat_map(|key| patterns("", &table[key]))
                .collect()
        };
        let mut documents = patterns("", &table["documents"]);
        if documents.is_empty() {
            documents = under(["include", "includes"]);
        }
        let excluded: Vec<String> = under(["exclude", "excludes"]);
        documents.extend(excluded.iter().map(|it| format!("!{it}")));
        projects.push(ToolProject::new(
            name,
            under(["schema", "schemaPath"]),
            documents,
        ));
    }
    projects
}

fn of_relay(name: &str, config: &Value) -> Vec<ToolProject> {
    let root = config["root"].as_str().unwrap_or("");
    let project_of = |table: &Value, mut documents: Vec<String>| {
        for key in ["excludes", "exclude"] {
            documents.extend(
                patterns(root, &config[key])
                    .iter()
                    .map(|it| format!("!{it}")),
            );
        }
        let schema = [
            patterns(root, &table["schema"]),
            patterns(root, &table["schemaDir"]),
        ];
        ToolProject::new(name, schema.concat(), documents)
    };
    let Some(sources) = config["sources"].as_object() else {
        let src = config["src"].as_str().unwrap_or(".");
        return vec![project_of(config, vec![pattern(root, src)])];
    };
    let mut projects = Vec::new();
    for (path, names) in sources {
        for name in strings_of(names) {
            projects.push(project_of(
                &config["projects"][name],
                vec![pattern(root, path)],
            ));
        }
    }
    projects
}

/// Each output may add to the schema and the documents of the whole config.
fn of_codegen(name: &str, config: &Value) -> Vec<ToolProject> {
    let mut tables = vec![config];
    tables.extend(
        config["generates"]
            .as_object()
            .into_iter()
            .flat_map(|it| it.values()),
    );
    let mut projects = Vec::new();
    for table in tables {
        // What an output adds to a common schema is the client's own.
        let owner = if config["schema"].is_null() {
            table
        } else {
            config
        };
        let documents = [
            patterns("", &config["documents"]),
            patterns("", &table["documents"]),
        ];
        projects.push(ToolProject::new(
            name,
            patterns("", &owner["schema"]),
            documents.concat(),
        ));
    }
    projects
}

fn patterns(root: &str, value: &Value) -> Vec<String> {
    let mut patterns = Vec::new();
    for written in strings_of(value).into_iter().filter(|it| !it.is_empty()) {
        // `src/!(*.test).ts` is all of `src/*.ts`, without `src/*.test.ts`.
        if let Some((before, rest)) = written.split_once("!(")
            && let Some((inside, after)) = rest.split_once(')')
        {
            patterns.push(pattern(root, &format!("{before}*{after}")));
            for choice in inside.split('|') {
                patterns.push(pattern(root, &format!("!{before}{choice}{after}")));
            }
        } else {
            patterns.push(pattern(root, written));
        }
    }
    patterns
}

/// Without `./`, and with `@(a|b)` as `{a,b}`.
fn pattern(root: &str, written: &str) -> String {
    if let Some(rest) = written.strip_prefix('!') {
        return format!("!{}", pattern(root, rest.trim_start_matches('!')));
    }
    if is_url(written) || Path::new(written).is_absolute() {
        return written.to_owned();
    }
    let mut parts: Vec<_> = root
        .split('/')
        .chain(written.split('/'))
        .map(with_braces)
        .collect();
    parts.retain(|part| !part.is_empty() && part != ".");
    if parts.is_empty() {
        return ".".to_owned();
    }
    parts.join("/")
}

/// A name in brackets alone may be a folder, as in Next.js.
fn with_braces(name: &str) -> String {
    let Some((before, inside, after)) = name.split_once('(').and_then(|(before, rest)| {
        let (inside, after) = rest.split_once(')')?;
        Some((before, inside, after))
    }) else {
        return name.to_owned();
    };
    let choices = inside.replace('|', ",");
    if let Some(before) = before.strip_suffix('?') {
        format!("{before}{{,{choices}}}{after}")
    } else if before.ends_with(['@', '+']) || inside.contains('|') {
        format!(
            "{}{{{choices}}}{after}",
            before.trim_end_matches(['@', '+'])
        )
    } else {
        name.to_owned()
    }
}

impl ToolProject {
    fn new(config: &str, schema: Vec<String>, documents: Vec<String>) -> Self {
        Self {
            config: config.to_owned(),
            schema,
            documents,
        }
    }

    /// Other tools let a glob match nothing, and read a schema from a URL or from code.
    fn keep_what_is_there(&mut self, inputs: &mut Inputs) {
        let is_elsewhere = |it: &String| {
            is_url(it) || has_extension(Path::new(it), &tagcut_embedded::CODE_EXTENSIONS)
        };
        if self.schema.iter().any(is_elsewhere) {
            self.schema.clear();
        }
        for patterns in [&mut self.schema, &mut self.documents] {
            patterns.retain(|pattern| {
                if pattern.starts_with('!') {
                    return !pattern.contains("node_modules");
                }
                let found = inputs.list_operations(Path::new(""), &[PathBuf::from(pattern)]);
                found.is_ok_and(|paths| !paths.is_empty())
            });
            if patterns.iter().all(|pattern| pattern.starts_with('!')) {
                patterns.clear();
            }
        }
    }
}
