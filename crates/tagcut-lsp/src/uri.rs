//! `file:` URIs.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b':')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

/// `None` for any other scheme.
pub(crate) fn to_path(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file:")?;
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/')?),
        None => ("", rest),
    };
    let path = percent_decode_str(path).decode_utf8_lossy();
    let is_local = matches!(host, "" | "localhost");
    let path = match (cfg!(windows), is_local) {
        (false, true) => PathBuf::from(&*path),
        (false, false) => return None,
        // The path starts with a drive, as in `/C:/`.
        (true, true) => PathBuf::from(path.trim_start_matches('/')),
        (true, false) => PathBuf::from(format!("//{host}{path}")),
    };
    path.is_absolute().then_some(path)
}

pub(crate) fn from_path(path: &Path) -> String {
    let path = path.to_string_lossy().replace(MAIN_SEPARATOR, "/");
    // Windows puts `\\?\` before a path whose links are resolved.
    let path = path.replacen("//?/UNC/", "//", 1).replacen("//?/", "", 1);
    let escaped = utf8_percent_encode(&path, ESCAPED);
    if cfg!(windows) && path.starts_with("//") {
        return format!("file:{escaped}");
    }
    let slash = if path.starts_with('/') { "" } else { "/" };
    format!("file://{slash}{escaped}")
}

/// A text that can be the name of a file.
pub(crate) fn as_file_name(uri: &str) -> String {
    utf8_percent_encode(uri, NON_ALPHANUMERIC).to_string()
}
