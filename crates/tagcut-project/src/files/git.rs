//! Runs `git`. Nothing here changes the work tree or the index.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::Mutex;

use super::{Contents, with_slashes};

/// What a hook inherits. They are relative to the hook's folder, and of its repository alone.
const HOOK_VARIABLES: [&str; 4] = ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_PREFIX"];

/// The attributes under which a checked-out file differs from what git stores.
const CONVERSIONS: [&str; 2] = ["filter", "working-tree-encoding"];

pub(super) struct Repository {
    /// Of the work tree, without links.
    pub root: PathBuf,
    /// Only for a work tree that git cannot find by itself.
    git_folder: Option<PathBuf>,
    objects: Mutex<Option<Dialogue>>,
    attributes: Mutex<Option<Dialogue>>,
}

/// A `git` that keeps running, and answers question after question.
struct Dialogue {
    process: Child,
    answers: BufReader<ChildStdout>,
}

impl Repository {
    /// The repository around a folder.
    pub(super) fn around(folder: &Path) -> io::Result<Self> {
        // With `GIT_DIR` alone, as in a hook, git would take any folder for the root.
        if std::env::var_os("GIT_WORK_TREE").is_none() {
            let found = Self::at(folder).line(&["rev-parse", "--show-toplevel"]);
            if found.is_ok() || std::env::var_os("GIT_DIR").is_none() {
                return Ok(Self::at(Path::new(&found?)));
            }
        }
        let ask = |question| {
            let mut command = Command::new("git");
            output_of(command.current_dir(folder).args(["rev-parse", question])).map(first_line)
        };
        let mut repository = Self::at(Path::new(&ask("--show-toplevel")?));
        repository.git_folder = Some(ask("--absolute-git-dir")?.into());
        Ok(repository)
    }

    pub(super) fn at(root: &Path) -> Self {
        Self {
            root: root.canonicalize().unwrap_or_else(|_| root.to_owned()),
            git_folder: None,
            objects: Mutex::default(),
            attributes: Mutex::default(),
        }
    }

    /// The output of a command. The error has git's own words.
    pub(super) fn output(&self, arguments: &[&str]) -> io::Result<Vec<u8>> {
        output_of(&mut self.command(arguments))
    }

    pub(super) fn line(&self, arguments: &[&str]) -> io::Result<String> {
        self.output(arguments).map(first_line)
    }

    /// A file as a checkout would write it, after any filter such as Git LFS.
    pub(super) fn file(&self, object: &str, path: &Path, limit: usize) -> io::Result<Contents> {
        let path = with_slashes(path);
        if !self.is_converted(&path)? {
            return self.object(object, limit);
        }
        let bytes = self.output(&["cat-file", "--filters", &format!("--path={path}"), object])?;
        Ok(if bytes.len() > limit {
            Contents::TooLarge
        } else {
            Contents::Bytes(bytes)
        })
    }

    pub(super) fn object(&self, object: &str, limit: usize) -> io::Result<Contents> {
        let question = format!("{object}\n");
        self.ask(
            &self.objects,
            &["cat-file", "--batch"],
            &question,
            |answers| {
                let mut header = String::new();
                answers.read_line(&mut header)?;
                let size = header
                    .split_whitespace()
                    .nth(2)
                    .and_then(|size| size.parse::<usize>().ok());
                let size =
                    size.ok_or_else(|| io::Error::other("git does not have its contents"))?;
                // A line break follows the contents.
                if size > limit {
                    io::copy(&mut answers.take(size as u64 + 1), &mut io::sink())?;
                    return Ok(Contents::TooLarge);
                }
                let mut bytes = vec![0; size + 1];
                answers.read_exact(&mut bytes)?;
                bytes.pop();
                Ok(Contents::Bytes(bytes))
            },
        )
    }

    fn is_converted(&self, path: &str) -> io::Result<bool> {
        let command = [
            "check-attr",
            "-z",
            "--stdin",
            CONVERSIONS[0],
            CONVERSIONS[1],
        ];
        self.ask(
            &self.attributes,
            &command,
            &format!("{path}\0"),
            |answers| {
                let mut is_converted = false;
                for _ in CONVERSIONS {
                    // Each answer is the path, the attribute and its value.
                    answers.skip_until(0)?;
                    answers.skip_until(0)?;
                    let mut value = Vec::new();
                    answers.read_until(0, &mut value)?;
                    is_converted |= value != b"unspecified\0";
                }
                Ok(is_converted)
            },
        )
    }

    fn ask<T>(
        &self,
        slot: &Mutex<Option<Dialogue>>,
        arguments: &[&str],
        question: &str,
        read_answer: impl FnOnce(&mut BufReader<ChildStdout>) -> io::Result<T>,
    ) -> io::Result<T> {
        let mut slot = slot.lock().map_err(|_| io::ErrorKind::BrokenPipe)?;
        let dialogue = match &mut *slot {
            Some(dialogue) => dialogue,
            None => slot.insert(Dialogue::start(self.command(arguments))?),
        };
        let mut questions = dialogue
            .process
            .stdin
            .as_ref()
            .ok_or(io::ErrorKind::BrokenPipe)?;
        questions.write_all(question.as_bytes())?;
        read_answer(&mut dialogue.answers)
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new("git");
        command
            .current_dir(&self.root)
            .args(arguments)
            .env("GIT_FLUSH", "1");
        for variable in HOOK_VARIABLES {
            command.env_remove(variable);
        }
        if let Some(folder) = &self.git_folder {
            command
                .env("GIT_DIR", folder)
                .env("GIT_WORK_TREE", &self.root);
        }
        command
    }
}

impl Dialogue {
    fn start(mut command: Command) -> io::Result<Self> {
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut process = command.spawn()?;
        let answers = BufReader::new(process.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?);
        Ok(Self { process, answers })
    }
}

impl Drop for Dialogue {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        let _ = self.process.wait();
    }
}

fn output_of(command: &mut Command) -> io::Result<Vec<u8>> {
    let output = command.stdin(Stdio::null()).output()?;
    if output.status.success() {
        return Ok(output.stdout);
    }
    let complaint = String::from_utf8_lossy(&output.stderr);
    let words: Vec<_> = complaint
        .trim_start_matches("fatal: ")
        .split_whitespace()
        .collect();
    Err(io::Error::other(words.join(" ")))
}

fn first_line(output: Vec<u8>) -> String {
    String::from_utf8_lossy(&output)
        .lines()
        .next()
        .unwrap_or_default()
        .to_owned()
}
