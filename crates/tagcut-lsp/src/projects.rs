//! Decides which projects the editor's folders and open files belong to.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use tagcut_project::internal::{FILE_NAME, FileSource, Overlay, Settings};

use crate::analysis::Analysis;
use crate::desk::{Desk, is_graphql};
use crate::project::{Overtaken, Project};

/// Rover's, and Cosmo's.
const LISTS_OF_SUBGRAPHS: [&str; 3] = ["supergraph.yaml", "supergraph.yml", "graph.yaml"];

pub(crate) struct Projects {
    /// From the command line.
    settings: Settings,
    /// The folders that the editor has open.
    pub folders: Vec<PathBuf>,
    /// By their configs.
    configured: BTreeMap<PathBuf, Project>,
    lone: BTreeMap<Lone, Project>,
}

/// An open file of GraphQL that no config reads.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Lone {
    file: PathBuf,
    /// Its options apply, as they do in `tagcut check FILE`.
    config: Option<PathBuf>,
}

impl Projects {
    pub(crate) fn new(settings: Settings, folders: Vec<PathBuf>) -> Self {
        Self {
            settings,
            folders,
            configured: BTreeMap::new(),
            lone: BTreeMap::new(),
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Project> {
        self.configured.values().chain(self.lone.values())
    }

    pub(crate) fn iter_mut(&mut self) -> impl Iterator<Item = &mut Project> {
        self.configured.values_mut().chain(self.lone.values_mut())
    }

    /// Of several that read a file, the one whose config is nearest to it.
    pub(crate) fn owner(&self, file: &Path) -> Option<&Project> {
        let nearness = |project: &&Project| {
            let folder = project.main_file.parent().unwrap_or(Path::new(""));
            file.starts_with(folder).then(|| folder.iter().count())
        };
        self.iter().filter(|it| it.has(file)).max_by_key(nearness)
    }

    /// Forgets all work, after a fault that may have left some half done.
    pub(crate) fn clear(&mut self) {
        self.configured.clear();
        self.lone.clear();
    }

    /// Returns the analyses that are replaced.
    pub(crate) fn refresh(
        &mut self,
        desk: &Desk,
        is_overtaken: &dyn Fn() -> bool,
    ) -> Result<Vec<Analysis>, Overtaken> {
        let files = desk.files();
        let mut replaced = Vec::new();
        self.follow_configs(desk, &files);
        for project in self.configured.values_mut() {
            replaced.extend(project.refresh(desk, is_overtaken)?);
        }
        // Only now is it known which files the configs read.
        self.follow_lone_files(desk, &files);
        for project in self.lone.values_mut() {
            replaced.extend(project.refresh(desk, is_overtaken)?);
        }
        Ok(replaced)
    }

    fn follow_configs(&mut self, desk: &Desk, files: &Overlay) {
        let mut wanted = BTreeSet::new();
        if let Some(config) = &self.settings.config {
            wanted.insert(files.identity(config));
        } else {
            let folders = self.folders.iter().map(PathBuf::as_path);
            for folder in folders.chain(desk.buffers().filter_map(|it| it.file.parent())) {
                let own = nearest(files, folder, &[FILE_NAME]);
                wanted.extend(own.or_else(|| nearest(files, folder, &LISTS_OF_SUBGRAPHS)));
            }
        }
        // A config may read files that are not below it.
        self.configured.retain(|config, project| {
            let is_in_use = desk.buffers().any(|buffer| project.has(&buffer.file));
            wanted.contains(config) || (is_in_use && files.is_file(config))
        });
        for config in wanted {
            let settings = Settings {
                config: Some(desk.short_path(&config).to_owned()),
                ..self.settings.clone()
            };
            let entry = self.configured.entry(config);
            entry.or_insert_with_key(|config| Project::new(config.clone(), settings));
        }
    }

    fn follow_lone_files(&mut self, desk: &Desk, files: &Overlay) {
        let mut wanted = BTreeSet::new();
        for buffer in desk.buffers() {
            let file = &buffer.file;
            if is_graphql(file) && !self.configured.values().any(|it| it.has(file)) {
                let folder = file.parent().unwrap_or(file);
                wanted.insert(Lone {
                    file: file.clone(),
                    config: nearest(files, folder, &[FILE_NAME]),
                });
            }
        }
        self.lone.retain(|lone, _| wanted.contains(lone));
        for lone in wanted {
            let short = |file: &PathBuf| desk.short_path(file).to_owned();
            let settings = Settings {
                config: lone.config.as_ref().map(short),
                schema: vec![short(&lone.file)],
                subgraphs: Vec::new(),
                ..self.settings.clone()
            };
            let entry = self.lone.entry(lone);
            entry.or_insert_with_key(|lone| Project::new(lone.file.clone(), settings));
        }
    }
}

/// The first file with one of these names in a folder or above it.
fn nearest(files: &Overlay, folder: &Path, names: &[&str]) -> Option<PathBuf> {
    for folder in files.identity(folder).ancestors() {
        for name in names {
            let path = folder.join(name);
            if files.is_file(&path) {
                return Some(path);
            }
        }
    }
    None
}
