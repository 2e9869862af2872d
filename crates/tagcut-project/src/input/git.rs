//! The files of a git revision. It runs `git`, and touches neither the work tree nor the index.

use std::collections::BTreeMap;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::ops::Bound;
use std::path::{Component, Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::Mutex;

use tagcut::Diagnostic;

use crate::codes;
use crate::fault::{Fallible, cause};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// One commit of the repository around the current folder. Paths are taken as they would be in its work tree.
pub struct Revision {
    name: String,
    root: PathBuf,
    /// By their paths from the root.
    entries: BTreeMap<PathBuf, Entry>,
    reader: Mutex<(Child, BufReader<ChildStdout>)>,
}

enum Entry {
    File(String),
    Link(String),
    Submodule,
}

/// The nearest folder at or above the current one that is the root of a work tree.
pub fn repository_root() -> Option<PathBuf> {
    let here = std::env::current_dir().ok()?;
    here.ancestors()
        .find(|folder| folder.join(".git").exists())
        .map(Path::to_owned)
}

/// The path of a file from the root of its repository, or as it is given if it is in none. `None` if it is no file there.
pub fn path_in_repository(root: Option<&Path>, name: &str) -> Option<String> {
    let path = Some(Path::new(name)).filter(|path| path.is_file())?;
    let Some(root) = root else {
        return Some(with_slashes(path));
    };
    Some(with_slashes(
        path.canonicalize()
            .ok()?
            .strip_prefix(root.canonicalize().ok()?)
            .ok()?,
    ))
}

/// A path as git and a config spell it on every system.
pub fn with_slashes(path: impl AsRef<Path>) -> String {
    path.as_ref()
        .to_string_lossy()
        .replace(std::path::MAIN_SEPARATOR, "/")
}

impl Revision {
    /// Finds a commit by any name that git knows.
    pub fn open(name: &str) -> Fallible<Self> {
        let root = git(&["rev-parse", "--show-toplevel"])?.ok_or_else(|| {
            unknown(
                name,
                "this folder is in no git work tree",
                "run it in a checkout, or compare two schemas: `tagcut diff OLD NEW`",
            )
        })?;
        let root = PathBuf::from(String::from_utf8_lossy(&root).trim_end_matches(['\n', '\r']));
        let commit = find_commit(name)?;
        let listing = git(&["ls-tree", "-r", "-z", "--full-tree", &commit])?;
        let listing =
            listing.ok_or_else(|| unknown(name, "git cannot list its files", "fetch it whole"))?;
        let mut reader = command(&["cat-file", "--batch"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .map_err(no_git)?;
        let answers = BufReader::new(
            reader
                .stdout
                .take()
                .ok_or_else(|| no_git(io::ErrorKind::BrokenPipe.into()))?,
        );
        Ok(Self {
            name: name.to_owned(),
            root: root.canonicalize().unwrap_or(root),
            entries: listing.split(|&byte| byte == 0).filter_map(entry).collect(),
            reader: Mutex::new((reader, answers)),
        })
    }

    /// What it was asked for as.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its files with this extension that the work tree no longer has, by their paths from the current folder.
    pub fn vanished_files(&self, extension: &str) -> Vec<PathBuf> {
        let up: PathBuf = self
            .resolve(Path::new(""))
            .unwrap_or_default()
            .iter()
            .map(|_| "..")
            .collect();
        let of_the_kind = self
            .entries
            .keys()
            .filter(|path| path.extension().is_some_and(|own| own == extension));
        of_the_kind
            .filter(|path| !self.root.join(path).exists())
            .map(|path| up.join(path))
            .collect()
    }

    /// The path from the root, with links followed. `None` for one outside the repository.
    pub(crate) fn resolve(&self, path: &Path) -> Option<PathBuf> {
        let absolute = std::env::current_dir()
            .ok()?
            .canonicalize()
            .ok()?
            .join(path);
        let mut pending: Vec<_> = absolute
            .components()
            .rev()
            .map(|part| PathBuf::from(part.as_os_str()))
            .collect();
        let (mut resolved, mut links) = (PathBuf::new(), 0);
        while let Some(part) = pending.pop() {
            match part.components().next() {
                Some(Component::ParentDir) => _ = resolved.pop(),
                Some(Component::CurDir) => {}
                _ => resolved.push(part),
            }
            if let Some(Entry::Link(object)) = resolved
                .strip_prefix(&self.root)
                .ok()
                .and_then(|it| self.entries.get(it))
            {
                links += 1;
                let target = self
                    .object(object, usize::MAX)
                    .ok()
                    .filter(|_| links <= MOST_LINKS)??;
                let target = PathBuf::from(String::from_utf8_lossy(&target).into_owned());
                pending.extend(
                    target
                        .components()
                        .rev()
                        .map(|part| PathBuf::from(part.as_os_str())),
                );
                resolved.pop();
            }
        }
        resolved.strip_prefix(&self.root).ok().map(Path::to_owned)
    }

    pub(crate) fn is_file(&self, path: &Path) -> bool {
        self.resolve(path)
            .is_some_and(|inside| matches!(self.entries.get(&inside), Some(Entry::File(_))))
    }

    pub(crate) fn is_folder(&self, path: &Path) -> bool {
        self.resolve(path)
            .is_some_and(|inside| self.entries_in(&inside).next().is_some())
    }

    /// Every file under a folder, by its path from there. A submodule is listed as a file, which cannot be read.
    pub(crate) fn files_in(&self, folder: &Path) -> Vec<(PathBuf, bool)> {
        let (mut files, mut pending, mut seen) = (Vec::new(), vec![PathBuf::new()], Vec::new());
        while let Some(prefix) = pending.pop() {
            let Some(inside) = self
                .resolve(&folder.join(&prefix))
                .filter(|inside| !seen.contains(inside))
            else {
                continue;
            };
            for (path, entry) in self.entries_in(&inside) {
                let path = prefix.join(path);
                match entry {
                    Entry::Link(_) if self.is_folder(&folder.join(&path)) => pending.push(path),
                    _ => files.push((path, matches!(entry, Entry::Submodule))),
                }
            }
            seen.push(inside);
        }
        files
    }

    fn entries_in<'r>(&'r self, folder: &'r Path) -> impl Iterator<Item = (&'r Path, &'r Entry)> {
        let after = self
            .entries
            .range::<Path, _>((Bound::Excluded(folder), Bound::Unbounded));
        after.map_while(move |(path, entry)| Some((path.strip_prefix(folder).ok()?, entry)))
    }

    /// `None` if it has more than `limit` bytes.
    pub(crate) fn read(&self, path: &Path, limit: usize) -> io::Result<Option<Vec<u8>>> {
        let inside = self
            .resolve(path)
            .ok_or_else(|| io::Error::other("it is outside the repository"))?;
        match inside.ancestors().find_map(|it| self.entries.get(it)) {
            Some(Entry::Submodule) => Err(io::Error::other(
                "it is in a submodule; check that out, and use `tagcut diff old new`",
            )),
            Some(Entry::File(object)) if self.entries.contains_key(&inside) => {
                self.object(object, limit)
            }
            _ => Err(io::Error::other("the revision has no such file")),
        }
    }

    fn object(&self, id: &str, limit: usize) -> io::Result<Option<Vec<u8>>> {
        let (process, answers) = &mut *self.reader.lock().map_err(|_| io::ErrorKind::BrokenPipe)?;
        writeln!(
            process.stdin.as_ref().ok_or(io::ErrorKind::BrokenPipe)?,
            "{id}"
        )?;
        let mut header = String::new();
        answers.read_line(&mut header)?;
        let size = header
            .split_whitespace()
            .nth(2)
            .and_then(|size| size.parse::<usize>().ok());
        let size = size.ok_or_else(|| io::Error::other("git does not have its contents"))?;
        if size > limit {
            return io::copy(&mut answers.take(size as u64 + 1), &mut io::sink()).map(|_| None);
        }
        // A line break follows the contents.
        let mut bytes = vec![0; size + 1];
        answers.read_exact(&mut bytes)?;
        bytes.pop();
        Ok(Some(bytes))
    }
}

impl Drop for Revision {
    fn drop(&mut self) {
        if let Ok((process, _)) = self.reader.get_mut() {
            // Waiting closes its input, which ends it.
            let _ = process.wait();
        }
    }
}

/// A line of `git ls-tree`: the mode, the kind, the object, a tab and the path.
fn entry(line: &[u8]) -> Option<(PathBuf, Entry)> {
    let line = String::from_utf8_lossy(line);
    let (about, path) = line.split_once('\t')?;
    let entry = match about.split(' ').collect::<Vec<_>>()[..] {
        ["120000", _, object] => Entry::Link(object.to_owned()),
        [_, "blob", object] => Entry::File(object.to_owned()),
        _ => Entry::Submodule,
    };
    Some((path.into(), entry))
}

fn find_commit(name: &str) -> Fallible<String> {
    if name.is_empty() || name.starts_with('-') {
        return Err(unknown(
            name,
            "it is empty, or starts with `-`",
            "name a branch, a tag or a commit",
        ));
    }
    let found = git(&[
        "rev-parse",
        "--verify",
        "--quiet",
        "--end-of-options",
        &format!("{name}^{{commit}}"),
    ])?;
    let commit = found.map(|output| String::from_utf8_lossy(&output).trim().to_owned());
    if let Some(commit) =
        commit.filter(|commit| commit.bytes().all(|byte| byte.is_ascii_hexdigit()))
    {
        return Ok(commit);
    }
    let is_shallow = git(&["rev-parse", "--is-shallow-repository"])?
        .is_some_and(|output| output.starts_with(b"true"));
    Err(match is_shallow {
        true => unknown(
            name,
            "this shallow clone does not have it",
            "fetch it with `git fetch --unshallow`, or check out with `fetch-depth: 0`",
        ),
        false => unknown(
            name,
            "git does not know it",
            "check the name, or `git fetch` it first; a remote's branch is like `origin/main`",
        ),
    })
}

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new("git");
    command.args(arguments).stderr(Stdio::null());
    command
}

/// Its output, or `None` if it fails.
fn git(arguments: &[&str]) -> Fallible<Option<Vec<u8>>> {
    let output = command(arguments)
        .stdin(Stdio::null())
        .output()
        .map_err(no_git)?;
    Ok(output.status.success().then_some(output.stdout))
}

fn no_git(error: io::Error) -> Box<Diagnostic> {
    let diagnostic = Diagnostic::new(
        &codes::UNKNOWN_REVISION,
        format!("cannot run `git`: {}", cause(&error)),
    );
    diagnostic
        .with_help("`--base` needs git on the `PATH`")
        .into()
}

fn unknown(name: &str, fault: &str, help: &str) -> Box<Diagnostic> {
    Diagnostic::new(
        &codes::UNKNOWN_REVISION,
        format!("cannot read the revision `{name}`: {fault}"),
    )
    .with_help(help)
    .into()
}
