//! Which sources are files that can be edited, and their bytes after an edit.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use tagcut::internal::{Obstacle, SourceEdits};
use tagcut::schema::Element;
use tagcut::syntax::Edits;
use tagcut::{Diagnostic, Edit, Source, TaggedSchema};

use super::patch;
use crate::codes;
use crate::failure::{Fallible, cause, unreadable};
use crate::fetch::{is_url, url_of};
use crate::files::{Contents, FileSource, Overlay};
use crate::input::{Inputs, Wanted};
use crate::output::Output;
use crate::workspace::Workspace;

pub struct EditedFile {
    /// In the encoding that the file has.
    pub output: Output,
    pub name: String,
    old: Source,
    /// In the order of the text.
    edits: Vec<Edit>,
    text: String,
}

impl EditedFile {
    /// A unified diff.
    pub fn diff(&self) -> String {
        patch::unified(&self.name, self.old.text(), &self.edits)
    }
}

/// The files of a schema, by the names of their sources.
pub(super) struct Editable(HashMap<String, File>);

struct File {
    path: PathBuf,
    /// Whether it replaces a subgraph, which makes it the user's own.
    is_replacement: bool,
}

impl Editable {
    /// Fails if there are none, so that an edit which could never work is not taken for done.
    pub(super) fn of(workspace: &mut Workspace, schema: &TaggedSchema) -> Fallible<Self> {
        let inputs = &mut workspace.inputs;
        if inputs.has_read_standard_input() && workspace.piped_config.is_none() {
            return Err(refusal("<stdin>", "it is not a file"));
        }
        let mut replacements = HashSet::new();
        for replacement in &workspace.settings.subgraphs {
            if url_of(&replacement.schema).is_none() {
                let search = inputs.search(Path::new(""), &replacement.schema, Wanted::Schema)?;
                replacements.extend(search.found.iter().map(|file| file.path.clone()));
            }
        }
        let mut files = HashMap::new();
        for path in inputs.paths() {
            let is_installed = path.iter().any(|part| part == "node_modules");
            if inputs.files.is_file(path) && !is_installed {
                let file = File {
                    path: path.clone(),
                    is_replacement: replacements.contains(path),
                };
                files.insert(inputs.files.name_of(path), file);
            }
        }
        let names = schema.source_names();
        match names.first() {
            Some(first) if !names.iter().any(|name| files.contains_key(*name)) => {
                Err(refusal_of_source(first))
            }
            _ => Ok(Self(files)),
        }
    }

    /// Which copy of an element gets a new tag: the lowest. `None` if it cannot be edited.
    pub(super) fn rank(&self, source: &Source) -> Option<u8> {
        let file = self.0.get(source.name())?;
        Some(u8::from(!file.is_replacement))
    }

    pub(super) fn apply(
        &self,
        workspace: &Workspace,
        by_source: Vec<SourceEdits>,
    ) -> Fallible<Vec<EditedFile>> {
        let files = &*workspace.inputs.files;
        let mut edited = Vec::new();
        let mut texts = HashMap::new();
        for SourceEdits {
            source: old,
            mut edits,
        } in by_source
        {
            let name = old.name().to_owned();
            let file = self.0.get(&name).ok_or_else(|| refusal_of_source(&name))?;
            edits.sort_by_key(|edit| edit.location().span());
            let mut changes = Edits::new();
            for edit in &edits {
                changes.replace(edit.location().span(), edit.text());
            }
            let text = changes.apply(&old);
            let text = text.ok_or_else(|| refusal(&name, "two of its edits overlap"))?;
            match texts.insert(files.identity(&file.path), text.clone()) {
                Some(other) if other == text => continue,
                Some(_) => return Err(refusal(&name, "it is read under two names")),
                None => {}
            }
            let bytes = encoding_of(files, &file.path, &old)?.encode(&text);
            edited.push(EditedFile {
                output: Output::new(&file.path, bytes),
                name,
                old,
                edits,
                text,
            });
        }
        Ok(edited)
    }
}

/// All that was read, with the edits. A pipe cannot be read again, and a file may have changed.
pub(super) fn overlay(inputs: &mut Inputs, edited: &[EditedFile]) -> Fallible<Overlay> {
    let mut overlay = Overlay::new(inputs.files.clone());
    let paths = inputs.paths().to_vec();
    for path in &paths {
        overlay.insert(path, inputs.read_file(path)?.text().into());
    }
    for file in edited {
        overlay.insert(&file.output.path, file.text.as_str().into());
    }
    Ok(overlay)
}

#[derive(Clone, Copy)]
enum Encoding {
    /// A byte-order mark is part of the text.
    Utf8,
    Utf16 {
        is_big_endian: bool,
        has_mark: bool,
    },
}

impl Encoding {
    fn encode(self, text: &str) -> Vec<u8> {
        let Self::Utf16 {
            is_big_endian,
            has_mark,
        } = self
        else {
            return text.into();
        };
        let mut bytes = Vec::with_capacity(2 * text.len() + 2);
        let mark = has_mark.then_some(0xFEFF);
        for unit in mark.into_iter().chain(text.encode_utf16()) {
            bytes.extend(match is_big_endian {
                true => unit.to_be_bytes(),
                false => unit.to_le_bytes(),
            });
        }
        bytes
    }
}

/// The one that turns the text that was read into the file's very bytes.
fn encoding_of(files: &dyn FileSource, path: &Path, read: &Source) -> Fallible<Encoding> {
    let contents = files.read(path, Source::MAX_BYTES);
    let bytes = match contents.map_err(|error| unreadable(read.name(), &cause(&error)))? {
        Contents::Bytes(bytes) => bytes,
        Contents::Text(source) => source.text().into(),
        Contents::TooLarge => Vec::new(),
    };
    let is_big_endian = matches!(bytes.first(), Some(0 | 0xFE));
    let has_mark = matches!(bytes.first(), Some(0xFE | 0xFF));
    let utf_16 = Encoding::Utf16 {
        is_big_endian,
        has_mark,
    };
    let mut encodings = [Encoding::Utf8, utf_16].into_iter();
    let fitting = encodings.find(|encoding| encoding.encode(read.text()) == bytes);
    fitting.ok_or_else(|| {
        let message = format!(
            "cannot edit `{}`: it changed while it was read",
            read.name()
        );
        let fault = Diagnostic::new(&codes::CANNOT_EDIT, message);
        fault.with_help("run the edit again").into()
    })
}

pub(super) fn refusal_of(element: Option<Element<'_>>, why: Obstacle) -> Box<Diagnostic> {
    let name = element.map(|it| it.to_string()).unwrap_or_default();
    let cannot = |reason: &str, help: String| {
        let message = format!("cannot edit the tags of `{name}`: {reason}");
        Diagnostic::new(&codes::CANNOT_EDIT, message).with_help(help)
    };
    let fault = match why {
        Obstacle::In(source) => *refusal_of_source(source.name()),
        Obstacle::External => cannot(
            "it is `@external` here",
            "edit the subgraph that resolves it".to_owned(),
        ),
        Obstacle::OfAnInterface(field) => cannot(
            "an `@interfaceObject` gives it to every type of an interface",
            format!("its tags are those of `{field}`, which are the same for all those types"),
        ),
        Obstacle::TakesNoTag => cannot(
            "`@tag` cannot be written there",
            "it goes on types and their members, in a schema that does not define a `@tag` of \
                 another meaning"
                .to_owned(),
        ),
    };
    fault.at_known(element.map(Element::location), "").into()
}

/// A source that is not a file has a name that says what it is.
fn refusal_of_source(name: &str) -> Box<Diagnostic> {
    let written = name.strip_suffix(" (as SDL)");
    let reason = if is_url(name) {
        "it is a URL"
    } else if written.is_some() {
        "it is a server's answer in JSON, and not its source"
    } else if name.contains(" (sdl of ") {
        "it is SDL inside a config"
    } else if name.contains("node_modules") {
        "it belongs to an installed package"
    } else {
        "it is not a file"
    };
    refusal(written.unwrap_or(name), reason)
}

pub(super) fn refusal(name: &str, reason: &str) -> Box<Diagnostic> {
    Diagnostic::new(
        &codes::CANNOT_EDIT,
        format!("cannot edit `{name}`: {reason}"),
    )
    .with_help("only files of SDL are edited, and none was changed")
    .into()
}
