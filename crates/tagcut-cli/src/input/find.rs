//! Turns a file, folder or glob into files, in an order that is the same on every system.

use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};

use globset::GlobBuilder;
use ignore::WalkBuilder;
use tagcut::Diagnostic;

use super::unreadable;
use crate::codes;
use crate::failure::{Failure, Outcome};

const EXTENSIONS: [&str; 3] = ["graphql", "graphqls", "gql"];

/// `pattern` is relative to `folder`, whose own name is never read as a glob.
pub(super) fn files(folder: &Path, pattern: &Path) -> Outcome<Vec<PathBuf>> {
    if pattern.as_os_str().is_empty() {
        return Err(Failure::usage("a path is empty", "an unset variable gives this"));
    }
    let path = folder.join(pattern);
    let (found, if_none) = if path.is_dir() {
        let has_extension = |file: &PathBuf| {
            EXTENSIONS.iter().any(|it| file.extension().is_some_and(|own| own.eq_ignore_ascii_case(it)))
        };
        (walk(&path, None, "", has_extension)?, "holds no `.graphql`, `.graphqls` or `.gql` file")
    } else if !path.exists() && is_glob(pattern.as_os_str()) {
        (glob(folder, pattern)?, "matches no file")
    } else {
        return Ok(vec![path]);
    };
    if found.is_empty() {
        return Err(Diagnostic::new(&codes::UNREADABLE_INPUT, format!("`{}` {if_none}", path.display())).into());
    }
    Ok(found)
}

fn is_glob(text: &OsStr) -> bool {
    text.to_string_lossy().contains(['*', '?', '[', '{'])
}

fn glob(folder: &Path, pattern: &Path) -> Outcome<Vec<PathBuf>> {
    let literal: PathBuf = pattern.components().take_while(|part| !is_glob(part.as_os_str())).collect();
    let parts: Vec<_> = pattern.components().skip(literal.components().count()).map(Component::as_os_str).collect();
    let rest = parts.join(OsStr::new("/")).to_string_lossy().into_owned();
    let matcher = GlobBuilder::new(&rest).literal_separator(true).build().map_err(|error| {
        Failure::usage(
            format!("`{}` is not a glob: {}", pattern.display(), error.kind()),
            "a glob looks like `schema/**/*.graphql`",
        )
    })?;
    let matcher = matcher.compile_matcher();
    let root = Some(folder.join(literal)).filter(|root| !root.as_os_str().is_empty()).unwrap_or_else(|| ".".into());
    if !root.is_dir() {
        return Ok(Vec::new());
    }
    let depth = (!rest.contains("**")).then_some(parts.len());
    walk(&root, depth, &rest, |file| file.strip_prefix(&root).is_ok_and(|inside| matcher.is_match(inside)))
}

/// Ignore files are not honoured, since a file that is left out may hold a tag. Only `node_modules` and names that
/// start with a dot are skipped, unless `glob` spells them out.
fn walk(root: &Path, depth: Option<usize>, glob: &str, is_wanted: impl Fn(&PathBuf) -> bool) -> Outcome<Vec<PathBuf>> {
    let wants_packages = glob.contains("node_modules");
    let mut builder = WalkBuilder::new(root);
    builder.standard_filters(false).hidden(!glob.split('/').any(|part| part.starts_with('.')));
    builder.follow_links(true).max_depth(depth).sort_by_file_name(OsStr::cmp);
    builder.filter_entry(move |entry| wants_packages || entry.file_name() != "node_modules");
    let mut files = Vec::new();
    for entry in builder.build() {
        match entry {
            Ok(entry) if entry.file_type().is_some_and(|kind| kind.is_dir()) => {}
            Ok(entry) => files.extend(Some(entry.into_path()).filter(&is_wanted)),
            Err(error) if is_harmless(&error, &is_wanted) => {}
            Err(error) => return Err(unreadable(&root.display().to_string(), &error.to_string()).into()),
        }
    }
    Ok(files)
}

/// A link to a folder that is being walked already, or a broken link to something that is not wanted.
fn is_harmless(error: &ignore::Error, is_wanted: &impl Fn(&PathBuf) -> bool) -> bool {
    match error {
        ignore::Error::Loop { .. } => true,
        ignore::Error::WithDepth { err, .. } => is_harmless(err, is_wanted),
        ignore::Error::WithPath { path, .. } => {
            let is_lock_file = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
            path.is_symlink() && !path.exists() && (is_lock_file || !is_wanted(path))
        }
        _ => false,
    }
}
