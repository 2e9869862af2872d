//! A workspace over a source of files that counts what it is asked.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use tagcut_project::internal::{
    Contents, Disk, Entry, FileKind, FileSource, Overlay, Settings, Workspace,
};

struct Counting {
    disk: Disk,
    asked: Mutex<Vec<PathBuf>>,
}

impl FileSource for Counting {
    fn folder(&self) -> &Path {
        self.disk.folder()
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        self.disk.kind(path)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<Entry>> {
        self.asked.lock().unwrap().push(self.identity(folder));
        self.disk.list(folder)
    }

    fn read(&self, path: &Path, limit: usize) -> io::Result<Contents> {
        self.asked.lock().unwrap().push(self.identity(path));
        self.disk.read(path, limit)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.disk.identity(path)
    }
}

/// Ten files that each import all the others, and ten contracts that share a client.
fn project() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    };
    let mut config = String::from("schema = ['schema/root.graphql']\n");
    for number in 0..10 {
        let part = format!("#import *.graphql\nextend type Query {{ f{number}: Int }}");
        write(&format!("schema/{number}.graphql"), &part);
        config += &format!("[contracts.c{number}]\noperations = ['client']\n");
    }
    write(
        "schema/root.graphql",
        "#import *.graphql\ntype Query { name: String }",
    );
    write("client/a.ts", "gql`{ name }`");
    write("tagcut.toml", &config);
    folder
}

#[test]
fn a_build_finds_and_reads_each_file_once() {
    let folder = project();
    let files = Arc::new(Counting {
        disk: Disk::at(folder.path().into()),
        asked: Mutex::default(),
    });
    let mut workspace = Workspace::open(Settings::default(), files.clone()).unwrap();
    assert_eq!(workspace.plan_build(&[]).unwrap().contracts.len(), 10);

    let mut asked = files.asked.lock().unwrap().clone();
    let count = asked.len();
    asked.sort();
    asked.dedup();
    // The config, twelve files and two folders.
    assert_eq!((count, asked.len()), (15, 15));
}

#[test]
fn buffers_replace_files_and_add_to_folders() {
    let folder = project();
    let mut overlay = Overlay::new(Arc::new(Disk::at(folder.path().into())));
    overlay.insert(
        Path::new("schema/0.graphql"),
        "extend type Query { changed: Int }".into(),
    );
    overlay.insert(
        Path::new("schema/new.graphql"),
        "extend type Query { added: Int }".into(),
    );
    let schema = Workspace::open(Settings::default(), Arc::new(overlay))
        .unwrap()
        .load()
        .unwrap();
    let has = |field: &str| schema.element_at(&format!("Query.{field}")).is_some();
    assert_eq!(
        ["f0", "f1", "changed", "added"].map(has),
        [false, true, true, true]
    );
}
