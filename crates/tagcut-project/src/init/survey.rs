//! Looks for the schema of a project that has no config yet.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use super::files::{Kind, SchemaFile, with_other_marks};
use crate::failure::Fallible;
use crate::files::without_dot;
use crate::input::{Inputs, Wanted};

/// A way to read the files of the current folder as a schema.
pub(super) enum Layout {
    /// A supergraph, or rover's config.
    WholeGraph(PathBuf),
    Files(Vec<PathBuf>),
    Subgraphs(Vec<Service>),
    /// What the config of another tool names.
    Configured {
        config: String,
        patterns: Vec<String>,
    },
}

pub(super) struct Service {
    pub name: String,
    pub files: Vec<PathBuf>,
}

impl Layout {
    pub(super) fn is_whole_graph(&self) -> bool {
        matches!(self, Self::WholeGraph(_))
    }
}

/// Every file under the current folder that holds a schema, the nearest first.
pub(super) struct Survey {
    pub files: Vec<SchemaFile>,
}

impl Survey {
    pub(super) fn take(inputs: &mut Inputs) -> Fallible<Self> {
        let mut files = Vec::new();
        for path in list(inputs, "**/supergraph*.{yaml,yml}")? {
            files.push(SchemaFile::new(path, Kind::RoverConfig));
        }
        for path in list(inputs, ".")? {
            match inputs.read_file(&path) {
                Ok(source) => files.extend(SchemaFile::of_sdl(path, &source)),
                Err(_) => files.push(SchemaFile::new(path, Kind::Unreadable)),
            }
        }
        for path in list(inputs, "**/*{schema,introspection}*.json")? {
            if inputs
                .read_file(&path)
                .is_ok_and(|json| json.text().contains("\"__schema\""))
            {
                files.push(SchemaFile::new(path, Kind::Introspection));
            }
        }
        files.sort_by_key(|file| file.path.iter().count());
        Ok(Self { files })
    }

    /// The likeliest first.
    pub(super) fn layouts(&self) -> Vec<Layout> {
        let sdl = self.likely(&[Kind::Plain, Kind::Subgraph, Kind::Supergraph]);
        let (supergraphs, mut files): (Vec<_>, Vec<_>) = sdl
            .into_iter()
            .partition(|file| file.kind == Kind::Supergraph);

        let mut layouts = Vec::new();
        for yaml in self.likely(&[Kind::RoverConfig]) {
            layouts.push(Layout::WholeGraph(yaml.path.clone()));
        }
        layouts.extend(
            services(&[&files[..], &self.likely(&[Kind::Empty])].concat()).map(Layout::Subgraphs),
        );
        for supergraph in supergraphs {
            layouts.push(Layout::WholeGraph(supergraph.path.clone()));
        }
        layouts.extend(sets_of_files(&files).into_iter().map(Layout::Files));
        files.sort_by_key(|file| (!file.has_root, Reverse(file.size)));
        for file in files
            .into_iter()
            .take(3)
            .chain(self.likely(&[Kind::Introspection]))
        {
            layouts.push(Layout::Files(vec![file.path.clone()]));
        }
        layouts
    }

    /// Those in an unlikely folder count only if there are no others, or if it has marks of its
    /// own.
    fn likely(&self, kinds: &[Kind]) -> Vec<&SchemaFile> {
        let mut files: Vec<_> = self
            .files
            .iter()
            .filter(|it| kinds.contains(&it.kind))
            .collect();
        let (mut taken, mut unlikely): (Vec<&SchemaFile>, Vec<&SchemaFile>) = files
            .iter()
            .partition(|file| file.unlikely_folder().is_none());
        if taken.is_empty() {
            return files;
        }
        // A built copy of the whole schema comes last, when its marks are known from their sources.
        unlikely.sort_by_key(|file| file.has_root);
        let mut kept = Vec::new();
        for folder in unlikely.chunk_by(|a, b| a.unlikely_folder() == b.unlikely_folder()) {
            if !with_other_marks(folder, &taken).is_empty() {
                kept.extend(folder[0].unlikely_folder());
                taken.extend(folder);
            }
        }
        files.retain(|file| {
            file.unlikely_folder()
                .is_none_or(|folder| kept.contains(&folder))
        });
        files
    }
}

/// The files that a glob or folder finds, without any pipe.
pub(super) fn list(inputs: &mut Inputs, pattern: impl AsRef<Path>) -> Fallible<Vec<PathBuf>> {
    let search = inputs.search(Path::new(""), pattern.as_ref(), Wanted::Schema)?;
    let files = search.found.iter().filter(|file| !file.is_special);
    Ok(files
        .map(|file| without_dot(&file.path).to_owned())
        .collect())
}

/// The longest start that all of some paths have. There must be two.
pub(super) fn common_folder<'p>(mut paths: impl Iterator<Item = &'p PathBuf>) -> Option<PathBuf> {
    let first = paths.next()?;
    let shared_parts = |path: &PathBuf| first.iter().zip(path).take_while(|(a, b)| a == b).count();
    let shared = paths.map(shared_parts).min()?;
    Some(first.iter().take(shared).collect())
}

/// All the files, then ever fewer folders around the query root, since a client's extensions may
/// lie beside the server.
fn sets_of_files(files: &[&SchemaFile]) -> Vec<Vec<PathBuf>> {
    let root = files
        .iter()
        .find(|file| file.has_root)
        .map_or(Path::new(""), |file| &file.path);
    let mut sets = Vec::new();
    for folder in root.ancestors() {
        let inside = files.iter().filter(|file| file.path.starts_with(folder));
        let paths: Vec<_> = inside.map(|file| file.path.clone()).collect();
        if paths.len() > 1 && sets.last() != Some(&paths) {
            sets.push(paths);
        }
    }
    sets.reverse();
    sets
}

/// Files in different folders are different subgraphs, and so are those of one folder if there is
/// no other.
fn services(files: &[&SchemaFile]) -> Option<Vec<Service>> {
    let federated = files.iter().filter(|file| file.kind == Kind::Subgraph);
    let around = common_folder(federated.map(|file| &file.path))?;
    let mut services = Vec::<Service>::new();
    for file in files {
        let Ok(inside) = file.path.strip_prefix(&around) else {
            continue;
        };
        let is_stray = file.kind == Kind::Empty && file.path.iter().count() == 1;
        if is_stray {
            continue;
        }
        let part = Path::new(inside.iter().next().unwrap_or_default());
        let name = part
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        match services.iter_mut().find(|service| service.name == name) {
            Some(service) => service.files.push(file.path.clone()),
            None => services.push(Service {
                name,
                files: vec![file.path.clone()],
            }),
        }
    }
    Some(services)
}
