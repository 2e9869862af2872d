//! Notices what a revision lacks because git never had it, or had it under another name. With a
//! file missing, a break or an exposure would pass.

use std::collections::HashSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use tagcut::internal::imports;
use tagcut::{Diagnostic, Location, TaggedSchema};

use super::base::Past;
use crate::codes;
use crate::failure::{Failure, Outcome};
use crate::files::FileSource;
use crate::input::{GRAPHQL_EXTENSIONS, Wanted, has_extension};
use crate::rover::is_yaml;
use crate::workspace::Request;

pub(super) const COMPARE_OUTPUTS: &str =
    "commit the built contracts, and compare those: `tagcut diff --published --base REVISION`";

impl Past<'_> {
    /// If not, the key is new, and today's stands for it.
    pub(super) fn had_key_file(&mut self, path: &Path) -> Outcome<bool> {
        if self.revision.is_file(path) {
            return Ok(true);
        }
        let help = "to cut both sides with today's key, pass its text with `--key`";
        if let Some(reason) = self.revision.reason_to_lack(path) {
            return Err(incomplete(path, reason, help));
        }
        for old in self.vanished(|path| has_extension(path, &["json"])) {
            let text = self.then.inputs.read_file(&old);
            if text.is_ok_and(|text| text.text().contains("cludedTags\"")) {
                return Err(incomplete(path, &may_have_been(&old), help));
            }
        }
        Ok(false)
    }

    /// A schema is new only when nothing suggests an earlier one.
    pub(super) fn check_that_schema_is_new(&mut self, was_configured: bool) -> Outcome {
        if was_configured {
            let message = "its config names a schema that git does not have there";
            let fault = Diagnostic::new(&codes::UNREADABLE_INPUT, message);
            return Err(fault.with_help(COMPARE_OUTPUTS).into());
        }
        if let Some(fetched) = self.today.fetched().first() {
            return Err(has_no_past(fetched.written.clone()).into());
        }
        if self.today.inputs.has_read_standard_input() {
            return Err(incomplete(Path::new("-"), "has no past", COMPARE_OUTPUTS));
        }
        let todays_files = self.today.inputs.paths().iter();
        let todays_files: Vec<_> = todays_files
            .filter(|path| !has_extension(path, &["toml"]))
            .collect();
        for path in &todays_files {
            if let Some(reason) = self.revision.reason_to_lack(path) {
                return Err(incomplete(path, reason, COMPARE_OUTPUTS));
            }
        }
        if let (Some(path), Some(old)) =
            (todays_files.first(), self.vanished(may_be_a_schema).first())
        {
            let help = "compare the two by their names: `tagcut diff OLD NEW`";
            return Err(incomplete(path, &may_have_been(old), help));
        }
        Ok(())
    }

    /// A config that git never has would make every contract a new one, in every change.
    pub(super) fn check_that_git_has_the_config(&self) -> Outcome {
        if let Some(path) = &self.today.config.path
            && let Some(reason) = self.revision.reason_to_lack(path)
        {
            let help = "commit it, or compare with its built contracts: `tagcut diff --published`";
            return Err(incomplete(path, reason, help));
        }
        Ok(())
    }

    /// Operations that are missing would make the old contract smaller than it was.
    pub(super) fn check_that_operations_are_whole(&mut self, request: &Request) -> Outcome {
        let folder = self.then.config.folder.clone();
        let of_config = request.named.iter().flat_map(|named| &named.show_used);
        let mut patterns: Vec<_> = of_config.map(|it| (folder.as_path(), it)).collect();
        patterns.extend(request.show_used.iter().map(|it| (Path::new(""), it)));
        for (folder, pattern) in patterns {
            let Ok(search) = self
                .today
                .inputs
                .search(folder, pattern, Wanted::Operations)
            else {
                continue;
            };
            for path in search.found.iter().map(|file| &file.path) {
                if has_extension(path, &GRAPHQL_EXTENSIONS)
                    && self.revision.kind(path).is_none()
                    && let Some(reason) = self.revision.reason_to_lack(path)
                {
                    return Err(incomplete(path, reason, COMPARE_OUTPUTS));
                }
            }
        }
        Ok(())
    }

    pub(super) fn check_that_base_is_whole(&mut self, old: &TaggedSchema) -> Outcome {
        // A file that git never has would have been found by a folder, a glob or an import, had it
        // been there.
        let imported = imported_names(old);
        for path in self.today.inputs.paths() {
            if self.revision.kind(path).is_some() {
                continue;
            }
            let search = self
                .then
                .inputs
                .search_that_would_find(&self.revision.identity(path));
            let is_imported = path.file_name().is_some_and(|name| imported.contains(name));
            if (search.is_some() || is_imported)
                && let Some(reason) = self.revision.reason_to_lack(path)
            {
                return Err(incomplete(path, reason, COMPARE_OUTPUTS));
            }
        }
        // An import that finds nothing today either is missing from both sides alike.
        for fault in &self.then.missing_imports {
            let mut todays = self.today.missing_imports.iter();
            if !todays.any(|it| it.message() == fault.message()) {
                return Err(fault.clone().into());
            }
        }
        let left_out = self.revision.left_out_of_checkout();
        for path in self.then.inputs.paths() {
            if !left_out.is_empty() && left_out.contains(&self.revision.identity(path)) {
                let help = "add its folder with `git sparse-checkout add`";
                return Err(incomplete(
                    path,
                    "is left out of this sparse checkout",
                    help,
                ));
            }
        }
        Ok(())
    }

    pub(super) fn vanished(&self, wanted: fn(&Path) -> bool) -> Vec<PathBuf> {
        self.revision.vanished(&*self.today.inputs.files, wanted)
    }
}

/// A comment that may be prose imports a file only if it is there, and is otherwise passed over.
fn imported_names(schema: &TaggedSchema) -> HashSet<OsString> {
    let mut names = HashSet::new();
    for written in schema.written_schemas() {
        for (document, _) in written.documents() {
            for import in imports(document.source()) {
                names.extend(Path::new(&import.path).file_name().map(OsString::from));
            }
        }
    }
    names
}

/// What a server answers today would be compared with itself.
pub(super) fn has_no_past(written: Option<Location>) -> Diagnostic {
    Diagnostic::new(&codes::UNREADABLE_INPUT, "a schema at a URL has no past")
        .at_known(written, "")
        .with_help(COMPARE_OUTPUTS)
}

fn may_be_a_schema(path: &Path) -> bool {
    let name = path
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    let is_named_so = ["schema", "graph", "introspection"]
        .iter()
        .any(|word| name.contains(word));
    has_extension(path, &GRAPHQL_EXTENSIONS)
        || (is_named_so && (is_yaml(path) || has_extension(path, &["json"])))
}

fn may_have_been(old: &Path) -> String {
    format!("is not there, but may have been `{}`", old.display())
}

pub(super) fn incomplete(path: &Path, reason: &str, help: &str) -> Failure {
    let message = format!("`{}` {reason}", path.display());
    Diagnostic::new(&codes::UNREADABLE_INPUT, message)
        .with_help(help)
        .into()
}
