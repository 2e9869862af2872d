//! The files of a git revision, under the paths that they would have in the work tree.

use std::collections::{BTreeMap, HashSet};
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use tagcut::Diagnostic;

use super::git::Repository;
use super::{Contents, Entry, FileKind, FileSource, MOST_LINKS, step, with_slashes, without_dot};
use crate::codes;
use crate::failure::{Fallible, cause};

const MISSING_SUBMODULE: &str =
    "it is in a submodule whose commit is not here; run `git submodule update --init`, and fetch";

pub(crate) struct Revision {
    /// What it was asked for as.
    name: String,
    commit: String,
    folder: PathBuf,
    /// The work tree's own, and then those of submodules.
    repositories: Vec<Repository>,
    /// By their absolute paths.
    nodes: BTreeMap<PathBuf, Node>,
}

enum Node {
    Folder(Vec<OsString>),
    File(Blob),
    Link(Blob),
    /// A submodule whose files cannot be listed.
    Missing,
}

struct Blob {
    repository: usize,
    object: String,
}

impl Revision {
    /// Finds a commit by any name that git knows. `A...B` is where the two have parted.
    pub(crate) fn open(folder: &Path, name: &str) -> Fallible<Self> {
        let repository = Repository::around(folder).map_err(|error| no_repository(name, &error))?;
        let commit = match name.split_once("...") {
            Some((left, right)) => merge_base(&repository, name, left, right)?,
            None => find_commit(&repository, name)?,
        };
        let mut revision = Self {
            name: name.to_owned(),
            commit: commit.clone(),
            folder: folder.canonicalize().unwrap_or_else(|_| folder.to_owned()),
            repositories: Vec::new(),
            nodes: BTreeMap::new(),
        };
        let listed = revision.add_tree(repository, &commit);
        listed.map_err(|error| unknown(name, &cause(&error), "fetch it whole"))?;
        Ok(revision)
    }

    /// Whether the checkout has all of its history. If not, its later changes look undone.
    pub(crate) fn is_ancestor(&self) -> bool {
        let question = ["merge-base", "--is-ancestor", &self.commit, "HEAD"];
        self.repository().output(&question).is_ok()
    }

    /// Its files that `today` no longer has, by their paths from the current folder.
    pub(crate) fn vanished(
        &self,
        today: &dyn FileSource,
        wanted: fn(&Path) -> bool,
    ) -> Vec<PathBuf> {
        let mut vanished = Vec::new();
        for (path, node) in &self.nodes {
            if matches!(node, Node::File(_)) && wanted(path) && today.kind(path).is_none() {
                vanished.push(self.relative(path));
            }
        }
        vanished
    }

    /// Why git would not have a path at any revision, if it would not.
    pub(crate) fn reason_to_lack(&self, path: &Path) -> Option<&'static str> {
        let absolute = self.identity(path);
        let Ok(inside) = absolute.strip_prefix(&self.repository().root) else {
            return Some("is outside the repository");
        };
        if inside.iter().any(|part| part == "node_modules") {
            return Some("is an installed package");
        }
        let question = ["check-ignore", "--quiet", "--", &with_slashes(inside)];
        let is_ignored = self.repository().output(&question).is_ok();
        is_ignored.then_some("is ignored by git")
    }

    /// The identities of the files that a sparse checkout leaves out of the work tree.
    pub(crate) fn left_out_of_checkout(&self) -> HashSet<PathBuf> {
        let repository = self.repository();
        let mut left_out = HashSet::new();
        let setting = repository.line(&["config", "--type=bool", "core.sparseCheckout"]);
        if setting.is_ok_and(|value| value == "true") {
            let listing = repository
                .output(&["ls-files", "-t", "-z"])
                .unwrap_or_default();
            for line in String::from_utf8_lossy(&listing).split('\0') {
                if let Some(path) = line.strip_prefix("S ") {
                    left_out.insert(repository.root.join(path));
                }
            }
        }
        left_out
    }

    fn repository(&self) -> &Repository {
        &self.repositories[0]
    }

    fn relative(&self, absolute: &Path) -> PathBuf {
        let mut up = PathBuf::new();
        for above in self.folder.ancestors() {
            if let Ok(inside) = absolute.strip_prefix(above) {
                return up.join(inside);
            }
            up.push("..");
        }
        absolute.to_owned()
    }

    fn add_tree(&mut self, repository: Repository, commit: &str) -> io::Result<()> {
        let listing = repository.output(&["ls-tree", "-r", "-t", "-z", "--full-tree", commit])?;
        let root = repository.root.clone();
        let index = self.repositories.len();
        self.repositories.push(repository);
        self.nodes.insert(root.clone(), Node::Folder(Vec::new()));

        // A line has the mode, the kind, the object, a tab and the path. Folders come first.
        for line in String::from_utf8_lossy(&listing).split('\0') {
            let Some((about, inside)) = line.split_once('\t') else {
                continue;
            };
            let path = root.join(inside);
            if let (Some(parent), Some(name)) = (path.parent(), path.file_name())
                && let Some(Node::Folder(names)) = self.nodes.get_mut(parent)
            {
                names.push(name.to_owned());
            }
            let object = about.rsplit(' ').next().unwrap_or_default();
            let blob = || Blob {
                repository: index,
                object: object.to_owned(),
            };
            let node = match about.split(' ').next() {
                Some("040000") => Node::Folder(Vec::new()),
                Some("120000") => Node::Link(blob()),
                Some("160000") => {
                    self.add_submodule(index, inside, object);
                    continue;
                }
                _ => Node::File(blob()),
            };
            self.nodes.insert(path, node);
        }
        Ok(())
    }

    fn add_submodule(&mut self, parent: usize, inside: &str, commit: &str) {
        let parent = &self.repositories[parent];
        let path = parent.root.join(inside);
        if path.join(".git").exists() {
            if self.add_tree(Repository::at(&path), commit).is_err() {
                self.nodes.insert(path, Node::Missing);
            }
            return;
        }
        // One that is neither checked out nor changed is empty on both sides.
        let today = parent.line(&["rev-parse", &format!(":{inside}")]);
        let is_unchanged = today.is_ok_and(|today| today == commit);
        let is_empty = path
            .read_dir()
            .is_ok_and(|mut entries| entries.next().is_none());
        let node = if is_unchanged && is_empty {
            Node::Folder(Vec::new())
        } else {
            Node::Missing
        };
        self.nodes.insert(path, node);
    }

    /// What is at a path without links. All that is inside a missing submodule is missing too.
    fn node(&self, resolved: &Path) -> Option<&Node> {
        if let Some(node) = self.nodes.get(resolved) {
            return Some(node);
        }
        let nearest = resolved.ancestors().find_map(|above| self.nodes.get(above));
        nearest.filter(|node| matches!(node, Node::Missing))
    }

    fn target_of(&self, link: &Blob) -> Option<PathBuf> {
        const LONGEST_PATH: usize = 1 << 16;
        match self.repositories[link.repository].object(&link.object, LONGEST_PATH) {
            Ok(Contents::Bytes(bytes)) => Some(String::from_utf8_lossy(&bytes).as_ref().into()),
            _ => None,
        }
    }
}

impl FileSource for Revision {
    fn folder(&self) -> &Path {
        &self.folder
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        match self.node(&self.identity(path))? {
            Node::File(_) => Some(FileKind::File),
            // Listing a missing submodule then fails, where a walk would otherwise pass it by.
            Node::Folder(_) | Node::Missing => Some(FileKind::Folder),
            Node::Link(_) => None,
        }
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<Entry>> {
        let folder = self.identity(folder);
        let Some(Node::Folder(names)) = self.node(&folder) else {
            return Err(io::Error::other(MISSING_SUBMODULE));
        };
        let mut entries = Vec::new();
        for name in names {
            let path = folder.join(name);
            let is_link = matches!(self.nodes.get(&path), Some(Node::Link(_)));
            entries.push(Entry {
                name: name.clone(),
                kind: self.kind(&path),
                is_link,
            });
        }
        Ok(entries)
    }

    fn read(&self, path: &Path, limit: usize) -> io::Result<Contents> {
        let resolved = self.identity(path);
        let fault = match self.node(&resolved) {
            Some(Node::File(blob)) => {
                let repository = &self.repositories[blob.repository];
                let inside = resolved.strip_prefix(&repository.root).unwrap_or(&resolved);
                return repository.file(&blob.object, inside, limit);
            }
            Some(Node::Missing) => MISSING_SUBMODULE,
            _ if resolved.starts_with(&self.repository().root) => "the revision has no such file",
            _ => "it is outside the repository",
        };
        Err(io::Error::other(fault))
    }

    fn identity(&self, path: &Path) -> PathBuf {
        let mut pending = self.folder.join(path);
        let mut resolved = PathBuf::new();
        let mut links_followed = 0;
        loop {
            let mut parts = pending.components();
            let Some(part) = parts.next() else {
                return resolved;
            };
            step(&mut resolved, part);
            let mut rest = parts.as_path().to_owned();
            if let Some(Node::Link(link)) = self.nodes.get(&resolved)
                && links_followed < MOST_LINKS
                && let Some(target) = self.target_of(link)
            {
                links_followed += 1;
                resolved.pop();
                rest = target.join(rest);
            }
            pending = rest;
        }
    }

    fn name_of(&self, path: &Path) -> String {
        format!("{}:{}", self.name, without_dot(path).display())
    }
}

fn merge_base(repository: &Repository, name: &str, left: &str, right: &str) -> Fallible<String> {
    let commit = |side: &str| find_commit(repository, if side.is_empty() { "HEAD" } else { side });
    let found = repository.line(&["merge-base", &commit(left)?, &commit(right)?]);
    found.map_err(|_| {
        let unrelated = unknown(name, "the two have no commit in common", "check the names");
        if_shallow(repository, name).unwrap_or(unrelated)
    })
}

fn find_commit(repository: &Repository, name: &str) -> Fallible<String> {
    if name.is_empty() || name.starts_with('-') {
        let help = "name a branch, a tag or a commit";
        return Err(unknown(name, "it is empty, or starts with `-`", help));
    }
    let wanted = format!("{name}^{{commit}}");
    let found = repository.line(&[
        "rev-parse",
        "--verify",
        "--quiet",
        "--end-of-options",
        &wanted,
    ]);
    if let Ok(commit) = found
        && commit.bytes().all(|byte| byte.is_ascii_hexdigit())
    {
        return Ok(commit);
    }
    let help = "check the name, or `git fetch` it first; a remote's branch is like `origin/main`";
    Err(if_shallow(repository, name).unwrap_or_else(|| unknown(name, "git does not know it", help)))
}

fn if_shallow(repository: &Repository, name: &str) -> Option<Box<Diagnostic>> {
    let answer = repository
        .line(&["rev-parse", "--is-shallow-repository"])
        .ok()?;
    let help = "fetch it with `git fetch --unshallow`, or check out with `fetch-depth: 0`";
    (answer == "true").then(|| unknown(name, "this shallow clone does not have it", help))
}

fn no_repository(name: &str, error: &io::Error) -> Box<Diagnostic> {
    let words = cause(error);
    if error.kind() == io::ErrorKind::NotFound {
        let diagnostic = Diagnostic::new(
            &codes::UNKNOWN_REVISION,
            format!("cannot run `git`: {words}"),
        );
        return diagnostic
            .with_help("`--base` needs git on the `PATH`")
            .into();
    }
    let help = "run it in a checkout, or compare two schemas: `tagcut diff OLD NEW`";
    if words.starts_with("not a git repository") {
        return unknown(name, "this folder is in no git work tree", help);
    }
    unknown(name, &format!("git says: {words}"), help)
}

fn unknown(name: &str, fault: &str, help: &str) -> Box<Diagnostic> {
    let message = format!("cannot read the revision `{name}`: {fault}");
    Diagnostic::new(&codes::UNKNOWN_REVISION, message)
        .with_help(help)
        .into()
}
