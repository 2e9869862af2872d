//! When writing goes wrong, the old outputs stay whole.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::{Command, Stdio};

use pretty_assertions::assert_eq;

use crate::{Folder, PUBLIC, Ran, SCHEMA, run};

const FILTER: &str = "filter schema.graphql --exclude internal";

fn large_schema() -> String {
    format!(
        "type Query {{ {} }}",
        (0..30_000)
            .map(|number| format!("field{number}: Int\n"))
            .collect::<String>()
    )
}

/// Runs tagcut from a shell that first does `setup`.
fn run_after(folder: &Folder, setup: &str, arguments: &str) -> Ran {
    let script = format!("{setup}; exec \"$0\" {arguments}");
    run(Command::new("sh")
        .args(["-c", &script, env!("CARGO_BIN_EXE_tagcut")])
        .current_dir(folder.path("")))
}

fn names_in(folder: &Folder) -> Vec<String> {
    let mut names: Vec<_> = fs::read_dir(folder.path(""))
        .unwrap()
        .map(|it| it.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::with_schema(large_schema());
    let mut child = folder
        .tagcut("filter schema.graphql")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    assert_eq!(
        Ran::from(child.wait_with_output().unwrap())
            .expect(0, "")
            .errors,
        ""
    );
}

#[test]
fn a_full_standard_output_is_an_error() {
    let folder = Folder::with_schema(SCHEMA);
    for arguments in [FILTER, "check schema.graphql"] {
        run(folder
            .tagcut(arguments)
            .stdout(File::create("/dev/full").unwrap()))
        .expect(2, "no space left");
    }
}

/// A limit on file size stands in for a full disk.
#[test]
fn a_write_that_fails_midway_changes_nothing() {
    let folder = Folder::with_schema(
        large_schema() + "extend type Query { open: Int @tag(name: \"public\") }",
    );
    let contracts = "a = { include = ['public'], api = 'a' }\n\
                     b = { include = ['public'], api = 'new/b' }\n\
                     c = { api = 'c' }";
    folder.write(
        "tagcut.toml",
        format!("schema = ['schema.graphql']\n[contracts]\n{contracts}"),
    );
    folder.write("a", "old");
    folder.write("c", "old");
    run_after(&folder, "trap '' XFSZ; ulimit -f 16", "build").expect(2, "cannot write `c`");
    assert_eq!([folder.read("a"), folder.read("c")], ["old", "old"]);
    assert_eq!(
        names_in(&folder),
        ["a", "c", "schema.graphql", "tagcut.toml"]
    );
}

/// Without the trap, the same limit kills the process in the middle of its write.
#[test]
fn a_process_that_is_killed_midway_changes_nothing() {
    let folder = Folder::with_schema(large_schema());
    folder.write("out", "old");
    assert_eq!(
        run_after(
            &folder,
            "ulimit -c 0; ulimit -f 16",
            "filter schema.graphql -o out"
        )
        .exit,
        None
    );
    assert_eq!(folder.read("out"), "old");
}

#[test]
fn a_folder_that_cannot_be_written_changes_nothing() {
    let folder = Folder::with_schema(SCHEMA);
    folder.write("a", "old");
    // Permissions do not stop root, but nobody can create a file here.
    folder.write(
        "tagcut.toml",
        "schema = ['schema.graphql']\n[contracts]\na = { api = 'a' }\nb = { api = '/proc/self/b' }",
    );
    folder.run("build").expect(2, "UNWRITABLE_OUTPUT");
    assert_eq!(folder.read("a"), "old");
}

#[test]
fn replacing_keeps_permissions_and_follows_links() {
    let folder = Folder::with_schema(SCHEMA);
    folder.write("real/api.graphql", "old");
    fs::set_permissions(
        folder.path("real/api.graphql"),
        Permissions::from_mode(0o640),
    )
    .unwrap();
    symlink("real/api.graphql", folder.path("link")).unwrap();
    symlink("real/later.graphql", folder.path("dangling")).unwrap();
    for link in ["link", "dangling"] {
        run_after(&folder, "umask 022", &format!("{FILTER} -o {link}")).expect(0, "");
        assert!(folder.path(link).is_symlink());
    }
    for (name, mode) in [("real/api.graphql", 0o640), ("real/later.graphql", 0o644)] {
        assert_eq!(folder.read(name), PUBLIC);
        assert_eq!(
            fs::metadata(folder.path(name))
                .unwrap()
                .permissions()
                .mode()
                & 0o777,
            mode
        );
    }
}

#[test]
fn an_input_is_not_replaced_under_any_name() {
    let folder = Folder::with_schema(SCHEMA);
    symlink("schema.graphql", folder.path("soft")).unwrap();
    fs::hard_link(folder.path("schema.graphql"), folder.path("hard")).unwrap();
    for name in ["soft", "hard", "missing/../schema.graphql"] {
        folder
            .run(&format!("{FILTER} -o {name}"))
            .expect(2, "also an input");
    }
    run_after(
        &folder,
        "true",
        "filter - -o schema.graphql < schema.graphql",
    )
    .expect(2, "also an input");
    assert_eq!(folder.read("schema.graphql"), SCHEMA);
}

#[test]
fn a_device_is_written_to_and_not_replaced() {
    assert_eq!(
        Folder::with_schema(SCHEMA)
            .run(&format!("{FILTER} -o /dev/stdout"))
            .output,
        PUBLIC
    );
}

#[test]
fn a_redirected_stream_is_appended_to() {
    let folder = Folder::with_schema(SCHEMA);
    symlink("/dev/stdout", folder.path("link")).unwrap();
    for target in [
        "/dev/stdout >> log",
        "/dev/stderr 2>> log",
        "/dev/fd/3 3>> log",
        "link >> log",
    ] {
        folder.write("log", "earlier\n");
        run_after(&folder, "true", &format!("{FILTER} -o {target}")).expect(0, "");
        assert_eq!(folder.read("log"), format!("earlier\n{PUBLIC}"), "{target}");
    }
}

#[test]
fn a_read_only_output_and_a_circle_of_links_are_not_replaced() {
    let folder = Folder::with_schema(SCHEMA);
    folder.write("fixed", "old");
    fs::set_permissions(folder.path("fixed"), Permissions::from_mode(0o444)).unwrap();
    folder
        .run("filter schema.graphql -o fixed")
        .expect(2, "it is read-only");
    assert_eq!(folder.read("fixed"), "old");

    symlink("circle", folder.path("circle")).unwrap();
    folder
        .run("filter schema.graphql -o circle")
        .expect(2, "circle");
    assert!(folder.path("circle").is_symlink());
}

#[test]
fn a_pipe_in_a_schema_folder_is_named_and_not_waited_for() {
    let folder = Folder::with_schema(SCHEMA);
    assert!(
        Command::new("mkfifo")
            .arg(folder.path("pipe.graphql"))
            .status()
            .unwrap()
            .success()
    );
    folder
        .run("check .")
        .expect(2, "cannot read `pipe.graphql`: it is a pipe");
}

#[test]
fn doubled_links_between_folders_are_walked_once() {
    const LEVELS: usize = 35;
    let folder = Folder::new();
    folder.write(&format!("{LEVELS}/schema.graphql"), SCHEMA);
    for level in 0..LEVELS {
        fs::create_dir(folder.path(&level.to_string())).unwrap();
        for name in ["a", "b"] {
            symlink(
                format!("../{}", level + 1),
                folder.path(&format!("{level}/{name}")),
            )
            .unwrap();
        }
    }
    folder.run("filter 0 --exclude internal").expect(0, PUBLIC);
    // A glob must find the file under the one name that it matches.
    folder
        .run("filter **/b/*.graphql --exclude internal")
        .expect(0, PUBLIC);
}

fn with_many_outputs(count: usize) -> Folder {
    let folder = Folder::with_schema(SCHEMA);
    let mut config = String::from("schema = [\"schema.graphql\"]\n");
    for number in 0..count {
        config += &format!("[contracts.c{number}]\napi = \"dist/deep/er/{number}.graphql\"\n");
    }
    folder.write("tagcut.toml", config);
    folder
}

#[test]
fn parallel_builds_into_one_new_folder_all_succeed() {
    let folder = with_many_outputs(16);
    let mut builds = Vec::new();
    for number in 0..16 {
        let mut build = folder.tagcut(&format!("build --contract c{number}"));
        builds.push(build.stdout(Stdio::null()).spawn().unwrap());
    }
    for mut build in builds {
        assert!(build.wait().unwrap().success());
    }
    folder.run("build --check").expect(0, "");
}

#[test]
fn a_terminated_build_leaves_no_temporary_file() {
    let folder = with_many_outputs(500);
    let mut build = folder
        .tagcut("build")
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    let outputs = folder.path("dist/deep/er");
    while !outputs.exists() && build.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    run(Command::new("kill").arg(build.id().to_string()));
    build.wait().unwrap();
    let names: Vec<_> = fs::read_dir(outputs)
        .unwrap()
        .map(|it| it.unwrap().file_name())
        .collect();
    assert_eq!(names.len(), 500);
    assert!(
        names
            .iter()
            .all(|name| !name.to_string_lossy().starts_with('.'))
    );
}
