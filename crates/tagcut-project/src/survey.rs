//! Looks for the schema of a project that has no config yet.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use tagcut::syntax::Document;
use tagcut::syntax::ast::Definition;
use tagcut::{Diagnostic, Source};

use crate::fault::Fallible;
use crate::input::Inputs;

/// Folders of what is built or tested, rather than served.
const UNLIKELY: [&str; 12] = [
    "dist",
    "build",
    "target",
    "out",
    "vendor",
    "test",
    "tests",
    "__tests__",
    "fixtures",
    "examples",
    "__generated__",
    "generated",
];

/// The ways to read the files of the current folder as a schema, the likeliest first.
pub enum Survey {
    /// The files of one schema or a `supergraph.yaml`, and the schema files beside them that it does without.
    Files {
        files: Vec<PathBuf>,
        left_out: Vec<PathBuf>,
    },
    /// Each subgraph's name and files.
    Subgraphs(Vec<(String, Vec<PathBuf>)>),
}

struct SchemaFile {
    path: PathBuf,
    size: usize,
    is_federated: bool,
    is_supergraph: bool,
    has_root: bool,
    /// Whether it may tag or hide something.
    has_marks: bool,
}

pub fn survey(inputs: &mut Inputs) -> Fallible<Vec<Survey>> {
    let yaml = likeliest(inputs.list("**/supergraph*.{yaml,yml}")?);
    let mut files = Vec::new();
    for path in likeliest(inputs.list(".")?) {
        // A file that cannot be read is reported once it is named.
        files.extend(
            inputs
                .read_file(&path)
                .ok()
                .and_then(|source| schema_file(path, source)),
        );
    }
    let (supergraphs, mut files): (Vec<_>, Vec<_>) =
        files.into_iter().partition(|file| file.is_supergraph);
    let whole_graph = |path| Survey::Files {
        files: vec![path],
        left_out: Vec::new(),
    };
    let mut found: Vec<_> = yaml.into_iter().map(whole_graph).collect();
    found.extend(subgraphs(&files).map(Survey::Subgraphs));
    found.extend(supergraphs.into_iter().map(|file| whole_graph(file.path)));
    found.extend(
        sets_of_files(&files)
            .into_iter()
            .filter_map(|set| among(set, &files)),
    );
    files.sort_by_key(|file| (!file.has_root, std::cmp::Reverse(file.size)));
    found.extend(
        files
            .iter()
            .take(3)
            .filter_map(|file| among(vec![file.path.clone()], &files)),
    );
    for path in likeliest(inputs.list("**/*{schema,introspection}*.json")?) {
        let is_introspection = inputs
            .read_file(&path)
            .is_ok_and(|source| source.text().contains("\"__schema\""));
        found.extend(among(vec![path], &files).filter(|_| is_introspection));
    }
    Ok(found)
}

/// `None` if another file has marks, since a contract of these alone could show what that one hides.
fn among(files: Vec<PathBuf>, all: &[SchemaFile]) -> Option<Survey> {
    let taken = BTreeSet::from_iter(&files);
    let others: Vec<_> = all
        .iter()
        .filter(|file| !taken.contains(&file.path))
        .collect();
    let left_out = others.iter().map(|file| file.path.clone()).collect();
    others
        .iter()
        .all(|file| !file.has_marks)
        .then_some(Survey::Files { files, left_out })
}

/// The nearest first. Those in unlikely folders count only if there are no others.
fn likeliest(mut paths: Vec<PathBuf>) -> Vec<PathBuf> {
    let is_likely = |path: &PathBuf| {
        !path
            .iter()
            .any(|part| UNLIKELY.iter().any(|unlikely| part == *unlikely))
    };
    if paths.iter().any(is_likely) {
        paths.retain(is_likely);
    }
    paths.sort_by_key(|path| path.iter().count());
    paths
}

/// All the files, then ever fewer folders around the query root, since a client's extensions may lie beside the server.
fn sets_of_files(files: &[SchemaFile]) -> Vec<Vec<PathBuf>> {
    let root = files
        .iter()
        .find(|file| file.has_root)
        .map_or(Path::new(""), |file| &file.path);
    let inside = |folder: &Path| {
        files
            .iter()
            .filter(|file| file.path.starts_with(folder))
            .map(|file| file.path.clone())
            .collect()
    };
    let mut sets: Vec<Vec<_>> = root.ancestors().map(inside).collect();
    sets.retain(|paths| paths.len() > 1);
    sets.dedup();
    sets.reverse();
    sets
}

/// `None` for a file of operations.
fn schema_file(path: PathBuf, source: Source) -> Option<SchemaFile> {
    // Read as a schema, a selected field named `type` would start a definition.
    if !Document::parse_operations(source.clone())
        .diagnostics()
        .iter()
        .any(Diagnostic::is_error)
    {
        return None;
    }
    let text = source.text();
    let (size, is_supergraph) = (text.len(), text.contains("join__Graph"));
    let is_federated = text.contains("specs.apollo.dev/federation") || text.contains("@key(");
    let has_marks = ["@tag", "__tag", "inaccessible", "@internal"]
        .iter()
        .any(|mark| text.contains(mark));
    let document = Document::parse_schema(source);
    let is_root = |definition| matches!(definition, Definition::Type(ty) if ty.name().text() == "Query" && !ty.is_extension());
    let has_root = document.definitions().any(is_root);
    document.definitions().next().map(|_| SchemaFile {
        path,
        size,
        is_federated,
        is_supergraph,
        has_root,
        has_marks,
    })
}

/// Files in different folders are different subgraphs, and so are those of one folder if there is no other.
fn subgraphs(files: &[SchemaFile]) -> Option<Vec<(String, Vec<PathBuf>)>> {
    let mut federated = files
        .iter()
        .filter(|file| file.is_federated)
        .map(|file| file.path.as_path());
    let first = federated.next()?;
    let shared = federated
        .map(|path| first.iter().zip(path).take_while(|(a, b)| a == b).count())
        .min()?;
    let around: PathBuf = first.iter().take(shared).collect();
    let mut subgraphs = Vec::<(String, Vec<PathBuf>)>::new();
    for file in files {
        let Some(part) = file
            .path
            .strip_prefix(&around)
            .ok()
            .and_then(|inside| inside.iter().next())
        else {
            continue;
        };
        let name = Path::new(part)
            .file_stem()
            .unwrap_or(part)
            .to_string_lossy()
            .into_owned();
        match subgraphs.iter_mut().find(|(other, _)| *other == name) {
            Some((_, paths)) => paths.push(file.path.clone()),
            None => subgraphs.push((name, vec![file.path.clone()])),
        }
    }
    Some(subgraphs)
}
