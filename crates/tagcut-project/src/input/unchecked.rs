//! Warns of the operations that are plainly there, and that are not checked.

use std::collections::HashSet;
use std::path::Path;

use tagcut::Diagnostic;
use tagcut::operations::internal::ClientDocument;
use tagcut_embedded::internal::{Unchecked, operations_in_text};
use tagcut_embedded::{CODE_EXTENSIONS, codes};

use super::client_files::{ClientFiles, Content, is_generated};
use super::search::{Found, has_extension};

/// Prose, styles, the records of tools, and what is not text.
const NEVER_SENT: &str = "adoc markdown md rst css less sass scss svg diff flow har lock log map \
    patch snap ts a aar apk avif bin class dex dll dylib eot exe gif gz ico jar jpeg jpg mov mp3 \
    mp4 o otf pdf png pyc so ttf wasm wav webm webp woff woff2 zip";

/// Whether a file that is not read as documents could still have some for another program to send.
pub(super) fn may_be_of_a_client(name: &Path) -> bool {
    let extension = name.extension().unwrap_or_default();
    !NEVER_SENT
        .split(' ')
        .any(|it| extension.eq_ignore_ascii_case(it))
}

/// `in_strings` are those in code that was parsed, and `others` the files that were passed over.
pub(super) fn warnings<'d>(
    files: &ClientFiles<'_>,
    in_strings: Vec<Unchecked>,
    others: &[Found],
    checked: impl Iterator<Item = &'d ClientDocument>,
) -> Vec<Diagnostic> {
    let mut found = in_strings;
    for file in files.files.iter().filter(|file| file.is_named) {
        if let Content::Generated(source) = &file.content {
            found.extend(operations_in_text(source));
        }
    }
    for file in others {
        if files
            .position_of(&files.inputs.files.name_of(&file.path))
            .is_none()
            && let Some(source) = files.inputs.glance_at(&file.path)
        {
            found.extend(operations_in_text(&source));
        }
    }
    if found.is_empty() {
        return Vec::new();
    }
    let checked: HashSet<_> = checked.flat_map(ClientDocument::names).collect();
    found.retain(|it| !is_compiled_from(&checked, it));
    found.into_iter().map(warning).collect()
}

/// Whether a tool has made it from a document that is checked.
fn is_compiled_from(checked: &HashSet<String>, found: &Unchecked) -> bool {
    // Relay adds a hash to the name of a fragment with arguments, and names some queries itself.
    let without_hash = found.name.rsplit_once('_').map_or("", |(name, _)| name);
    let is_known = checked.contains(&found.name)
        || checked.contains(without_hash)
        || found.name.contains("ClientEdgeQuery_");
    is_known && is_generated(found.location.source())
}

fn warning(found: Unchecked) -> Diagnostic {
    let file = Path::new(found.location.source().name());
    let help = if has_extension(file, &CODE_EXTENSIONS) {
        "put `/* GraphQL */` before it, or name its tag under `document-tags` in tagcut.toml"
    } else if has_extension(file, &["json"]) {
        "if its file is a manifest, name that file itself"
    } else {
        "move it to a `.graphql` file, or name a manifest that has it"
    };
    Diagnostic::new(
        &codes::UNCHECKED_OPERATION,
        "this looks like GraphQL, but is not checked",
    )
    .at(found.location, "")
    .with_help(help)
    .with_help("if it is for another server, leave its file out with `!PATTERN`")
    .in_series("")
}
