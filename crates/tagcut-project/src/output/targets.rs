//! Where a write to a path ends up, and whether it may.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use same_file::Handle;
use tagcut::Diagnostic;

use super::{quoted, unwritable};
use crate::codes;
use crate::failure::Fallible;
use crate::files::{Disk, FileSource, MOST_LINKS};
use crate::input::Inputs;

const IS_AN_INPUT: &str = "it is also an input; write it somewhere that the inputs do not cover";

pub(super) enum Target {
    /// An absolute path without links, whether or not it exists yet.
    File(PathBuf),
    /// A device or a pipe, which is written to and not replaced.
    Stream {
        /// Of this process, for a path such as `/dev/stdout` or `/dev/fd/3`.
        descriptor: Option<u32>,
    },
}

impl Target {
    pub(super) fn of(folder: &Path, path: &Path) -> Fallible<Self> {
        let mut current = folder.join(path);
        for _ in 0..=MOST_LINKS {
            if let Some(descriptor) = descriptor_of(&current) {
                return Ok(Self::Stream {
                    descriptor: Some(descriptor),
                });
            }
            let (Ok(target), Some(parent)) = (fs::read_link(&current), current.parent()) else {
                return Ok(match fs::metadata(&current) {
                    Ok(found) if !found.is_file() && !found.is_dir() => {
                        Self::Stream { descriptor: None }
                    }
                    _ => Self::File(Disk::at(folder.to_owned()).identity(&current)),
                });
            };
            current = parent.join(target);
        }
        Err(unwritable(&quoted(path), "its links go round in a circle"))
    }
}

fn descriptor_of(path: &Path) -> Option<u32> {
    let number = match path.to_str()? {
        "/dev/stdout" => "1",
        "/dev/stderr" => "2",
        other => other
            .strip_prefix("/dev/fd/")
            .or(other.strip_prefix("/proc/self/fd/"))?,
    };
    number.parse().ok()
}

/// Refuses outputs that are inputs or each other, and warns of those that will be inputs once they
/// exist.
pub(crate) fn check_targets<'a>(
    paths: impl IntoIterator<Item = &'a Path>,
    inputs: &Inputs,
) -> Fallible<Vec<Diagnostic>> {
    let folder = inputs.files.folder();
    let mut protected = None;
    let mut seen = HashSet::new();
    let mut warnings = Vec::new();
    for path in paths {
        let refusal = |reason| Err(unwritable(&quoted(path), reason));
        let absolute = folder.join(path);
        let target = Target::of(folder, path)?;
        let real = match &target {
            Target::File(destination) => destination,
            Target::Stream { .. } => &absolute,
        };
        if real.is_file()
            && protected
                .get_or_insert_with(|| Protected::of(inputs))
                .contains(real)
        {
            return refusal(IS_AN_INPUT);
        }
        let Target::File(destination) = target else {
            continue;
        };
        if destination.is_dir() {
            return refusal("it is a folder");
        }
        if let Some(search) = inputs.search_that_would_find(&destination) {
            warnings.push(among_inputs(path, search));
        }
        if !seen.insert(destination) {
            return refusal("two outputs would go to it");
        }
    }
    Ok(warnings)
}

/// The files that were read or found. Only those of one size can be the same file.
struct Protected {
    by_size: HashMap<u64, Vec<PathBuf>>,
    standard_input: Option<Handle>,
}

impl Protected {
    fn of(inputs: &Inputs) -> Self {
        let mut paths: HashSet<_> = inputs.paths().iter().collect();
        for search in inputs.searches() {
            paths.extend(search.found.iter().map(|file| &file.path));
        }
        let mut by_size = HashMap::<_, Vec<_>>::new();
        for path in paths {
            let path = inputs.files.folder().join(path);
            // Opening a named pipe would block.
            if let Ok(metadata) = fs::metadata(&path)
                && metadata.is_file()
            {
                by_size.entry(metadata.len()).or_default().push(path);
            }
        }
        let standard_input = Handle::stdin()
            .ok()
            .filter(|_| inputs.has_read_standard_input());
        Self {
            by_size,
            standard_input,
        }
    }

    fn contains(&self, path: &Path) -> bool {
        let (Ok(metadata), Ok(target)) = (fs::metadata(path), Handle::from_path(path)) else {
            return false;
        };
        let is_target = |input: &PathBuf| Handle::from_path(input).is_ok_and(|it| it == target);
        let mut alike = self.by_size.get(&metadata.len()).into_iter().flatten();
        self.standard_input.as_ref() == Some(&target) || alike.any(is_target)
    }
}

fn among_inputs(output: &Path, search: &Path) -> Diagnostic {
    let (output, search) = (quoted(output), quoted(search));
    let message = format!("the next run will read {output} as an input, since {search} finds it");
    Diagnostic::new(&codes::OUTPUT_AMONG_INPUTS, message)
        .with_help("write it somewhere that the inputs do not cover")
}
