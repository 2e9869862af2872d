//! Finds the file that an import means, as a bundler would.

use std::collections::HashMap;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use oxc_resolver::{
    FileMetadata, FileSystem, ResolveError, ResolveOptions, ResolverGeneric, TsconfigDiscovery,
};
use tagcut::Source;

use super::search::{Found, GRAPHQL_EXTENSIONS};
use crate::files::{Contents, FileKind, FileSource};

/// In the order in which they are tried.
const EXTENSIONS: [&str; 12] = [
    "ts", "tsx", "mts", "cts", "js", "jsx", "mjs", "cjs", "gts", "gjs", "vue", "svelte",
];

/// All paths here are identities.
pub(super) struct Modules {
    files: Arc<dyn FileSource>,
    with_tsconfig: ResolverGeneric<Files>,
    /// A `tsconfig.json` cannot be read if it extends a package that is not installed.
    plain: ResolverGeneric<Files>,
    /// The files that the user named, by their names up to the first dot.
    by_stem: HashMap<OsString, Vec<PathBuf>>,
}

impl Modules {
    pub(super) fn new<'f>(
        files: &Arc<dyn FileSource>,
        named: impl Iterator<Item = &'f Found>,
    ) -> Self {
        let mut by_stem = HashMap::<_, Vec<_>>::new();
        for file in named {
            let identity = file.identity_in(&**files);
            let stem = identity.file_prefix().unwrap_or_default().to_owned();
            by_stem.entry(stem).or_default().push(identity);
        }
        let with_tsconfig = ResolverGeneric::new_with_file_system(
            Files(Some(files.clone())),
            options(Some(TsconfigDiscovery::Auto)),
        );
        Self {
            files: files.clone(),
            plain: ResolverGeneric::new_with_file_system(Files(Some(files.clone())), options(None)),
            with_tsconfig,
            by_stem,
        }
    }

    pub(super) fn resolve(&self, importer: &Path, specifier: &str) -> Option<PathBuf> {
        let resolution = self.with_tsconfig.resolve_file(importer, specifier);
        match resolution.or_else(|_| self.plain.resolve_file(importer, specifier)) {
            Ok(resolution) => Some(self.files.identity(resolution.path())),
            Err(_) if specifier.starts_with('.') => None,
            Err(_) => self.only_fit(importer, specifier),
        }
    }

    /// An alias such as `~/` is often defined where only the bundler can read it.
    fn only_fit(&self, importer: &Path, specifier: &str) -> Option<PathBuf> {
        let without_sign = specifier.trim_start_matches(['~', '@', '#', '$', '/']);
        let after_alias = specifier.split_once('/').map(|(_, rest)| rest);
        for end in [Some(without_sign), after_alias].into_iter().flatten() {
            let mut fits = self.ending_in(importer, end);
            fits.sort();
            fits.dedup();
            if !fits.is_empty() {
                return fits.pop().filter(|_| fits.is_empty());
            }
        }
        None
    }

    /// The named files whose paths end so, or else those that are there from a folder above.
    fn ending_in(&self, importer: &Path, end: &str) -> Vec<PathBuf> {
        let mut spellings = vec![PathBuf::from(end)];
        for extension in EXTENSIONS.iter().chain(&GRAPHQL_EXTENSIONS) {
            spellings.push(format!("{end}.{extension}").into());
            spellings.push(format!("{end}/index.{extension}").into());
        }
        let mut fits = Vec::new();
        for spelling in &spellings {
            let named = self.by_stem.get(spelling.file_prefix().unwrap_or_default());
            fits.extend(
                named
                    .into_iter()
                    .flatten()
                    .filter(|it| it.ends_with(spelling))
                    .cloned(),
            );
        }
        if !fits.is_empty() {
            return fits;
        }
        for folder in folders_of_project(&*self.files, importer) {
            let resolution = self.plain.resolve(folder, &format!("./{end}"));
            fits.extend(resolution.map(|it| self.files.identity(it.path())));
        }
        fits
    }
}

/// The folders above a file, up to the root of its repository.
fn folders_of_project<'p>(files: &dyn FileSource, file: &'p Path) -> Vec<&'p Path> {
    let mut folders = Vec::new();
    for folder in file.ancestors().skip(1) {
        folders.push(folder);
        if files.kind(&folder.join(".git")).is_some() {
            break;
        }
    }
    folders
}

fn options(tsconfig: Option<TsconfigDiscovery>) -> ResolveOptions {
    let strings = |items: &[&str]| items.iter().map(|it| (*it).to_owned()).collect();
    let extensions = EXTENSIONS.iter().chain(&GRAPHQL_EXTENSIONS);
    ResolveOptions {
        tsconfig,
        extensions: extensions.map(|it| format!(".{it}")).collect(),
        // TypeScript has its files imported by the names that they will be compiled to.
        extension_alias: vec![
            (".js".to_owned(), strings(&[".ts", ".tsx", ".js", ".jsx"])),
            (".jsx".to_owned(), strings(&[".tsx", ".jsx"])),
            (".mjs".to_owned(), strings(&[".mts", ".mjs"])),
            (".cjs".to_owned(), strings(&[".cts", ".cjs"])),
        ],
        condition_names: strings(&["source", "import", "module", "require"]),
        main_fields: strings(&["source", "module", "main"]),
        // The source of files follows links, and the result must not depend on `NODE_PATH`.
        symlinks: false,
        node_path: false,
        ..ResolveOptions::default()
    }
}

/// Lets the resolver see a git revision or an editor's buffers. It can also make one that is empty.
struct Files(Option<Arc<dyn FileSource>>);

impl Files {
    fn source(&self) -> io::Result<&dyn FileSource> {
        self.0.as_deref().ok_or(io::ErrorKind::NotFound.into())
    }
}

impl FileSystem for Files {
    fn new() -> Self {
        Self(None)
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let files = self.source()?;
        // A pipe may never end.
        if !files.is_file(path) {
            return Err(io::ErrorKind::NotFound.into());
        }
        match files.read(path, Source::MAX_BYTES)? {
            Contents::Bytes(bytes) => Ok(bytes),
            Contents::Text(source) => Ok(source.text().into()),
            Contents::TooLarge => Err(io::ErrorKind::FileTooLarge.into()),
        }
    }

    fn read_to_string(&self, path: &Path) -> io::Result<String> {
        String::from_utf8(self.read(path)?).map_err(io::Error::other)
    }

    fn metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        let kind = self.source()?.kind(path).ok_or(io::ErrorKind::NotFound)?;
        Ok(FileMetadata::new(
            kind == FileKind::File,
            kind == FileKind::Folder,
            false,
        ))
    }

    fn symlink_metadata(&self, path: &Path) -> io::Result<FileMetadata> {
        self.metadata(path)
    }

    fn read_link(&self, _: &Path) -> Result<PathBuf, ResolveError> {
        Err(io::Error::from(io::ErrorKind::InvalidInput).into())
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        Ok(self.source()?.identity(path))
    }
}
