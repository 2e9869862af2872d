//! The old side of a review is read whole, or it is `INVALID_BASE`.

use crate::reviews::{CONFIG, repository};
use crate::{Folder, PUBLIC, SCHEMA};

const GLOB_CONFIG: &str = "schema = [\"**/*.graphql\"]\n[contracts.public]\n";

#[test]
fn an_import_that_git_does_not_have() {
    for (import, path) in [
        ("#import ./private/tags.graphql", "private/tags.graphql"),
        ("#import private/*.graphql", "private/tags.graphql"),
        ("# import private/tags.graphql", "private/tags.graphql"),
        ("#import \"kit/a.graphql\"", "node_modules/kit/a.graphql"),
    ] {
        let folder = Folder::with_schema(format!("{import}\n{SCHEMA}"));
        folder.write("tagcut.toml", CONFIG);
        folder.write(".gitignore", "private\nnode_modules");
        folder.write(path, "extend type Query { more: Int }");
        folder.commit();
        folder
            .run("diff --base main")
            .expect(1, "INVALID_BASE")
            .expect(1, "--published");
    }
}

#[test]
fn operations_that_git_does_not_have() {
    let folder = Folder::with_schema("type Query { a: Int b: Int }");
    folder.write("tagcut.toml", format!("{CONFIG}show-used = [\"clients\"]"));
    folder.write(".gitignore", "made.graphql");
    folder.write("clients/a.graphql", "query A { a }");
    folder.write("clients/made.graphql", "query B { b }");
    folder.commit();
    folder
        .run("diff --base main")
        .expect(1, "made.graphql` is ignored by git");
}

#[test]
fn a_path_that_was_moved_is_ignored_or_is_outside() {
    let folder = Folder::with_schema(SCHEMA);
    folder.write("tagcut.toml", CONFIG);
    folder.write("repo/old.graphql", SCHEMA);
    folder.write("repo/.gitignore", "made.graphql");
    let commit = "cd repo; git init -q -b main; git add -A; git commit -qm first";
    folder.shell(commit).expect(0, "");
    folder.write("repo/made.graphql", SCHEMA);
    folder.write("repo/new.graphql", SCHEMA);
    let diff = |rest| folder.shell(&format!("cd repo; tagcut diff --base main {rest}"));
    diff("").expect(1, "tagcut.toml` is outside the repository");
    folder.shell("rm tagcut.toml");
    diff("made.graphql").expect(1, "is ignored by git");
    diff("../schema.graphql").expect(1, "is outside the repository");
    diff("- < new.graphql").expect(1, "INVALID_BASE");
    diff("new.graphql").expect(0, "new; 1 newly exposed");
    folder.shell("rm repo/old.graphql");
    diff("new.graphql").expect(1, "may have been `old.graphql`");
}

#[test]
fn a_key_file_that_was_renamed() {
    let folder = Folder::with_schema(SCHEMA);
    folder.write("key.json", r#"{"excludedTags": ["internal"]}"#);
    folder.commit();
    folder
        .shell("rm key.json; echo {} > public.json")
        .expect(0, "");
    folder
        .run("diff schema.graphql --base main --key-file public.json")
        .expect(1, "may have been `key.json`");
}

#[test]
fn a_url_has_no_past() {
    // Nothing is sent: the old side is never fetched, and the new one is a file.
    let folder = Folder::with_schema(SCHEMA);
    let url = "http://127.0.0.1/graphql";
    folder.write("tagcut.toml", CONFIG.replace("schema.graphql", url));
    folder.commit();
    folder.write("tagcut.toml", CONFIG);
    folder
        .run("diff --base main --offline")
        .expect(1, "a schema at a URL has no past")
        .expect(1, "--published");
}

#[test]
fn a_submodule_is_read_at_the_commit_that_the_base_has() {
    let folder = Folder::new();
    folder.write("kit/more.graphql", "extend type Query { a: Int b: Int }");
    folder.write("repo/schema.graphql", PUBLIC);
    folder.write("repo/tagcut.toml", GLOB_CONFIG);
    let script = "cd kit; git init -q -b main; git add -A; git commit -qm first
        cd ../repo; git init -q -b main
        git -c protocol.file.allow=always submodule -q add ../kit; git add -A; git commit -qm first
        tagcut diff --base main";
    folder.shell(script).expect(0, "no changes");
    folder.write("repo/kit/more.graphql", "extend type Query { a: Int }");
    let script = "cd repo; git -C kit commit -qam second; tagcut diff --base main";
    folder.shell(script).expect(1, "`Query.b` was removed");
    let script = "cd repo; git rm -qf kit; tagcut diff --base main";
    folder.shell(script).expect(1, "commit is not here");
}

#[test]
fn a_hook_in_a_linked_worktree() {
    let folder = Folder::new();
    folder.write("api/tagcut.toml", CONFIG);
    folder.write("api/schema.graphql", SCHEMA);
    folder.commit();
    let hook = "#!/bin/sh\ncd api && tagcut diff --base HEAD\n";
    folder.write(".git/hooks/pre-commit", hook);
    let script = "chmod +x .git/hooks/pre-commit; git worktree add -q linked";
    folder.shell(script).expect(0, "");
    folder.write("linked/api/schema.graphql", SCHEMA.replace("open", "shut"));
    folder
        .shell("cd linked; git commit -qam change")
        .expect(1, "FIELD_REMOVED");
}

#[test]
fn a_file_is_read_through_its_filter() {
    let folder = Folder::with_schema(SCHEMA);
    folder.write("tagcut.toml", CONFIG);
    folder.write(".gitattributes", "*.graphql filter=rot");
    let script = "git init -q -b main
        git config filter.rot.clean 'tr a-z n-za-m'; git config filter.rot.smudge 'tr a-z n-za-m'";
    folder.shell(script).expect(0, "");
    folder.commit();
    let stored = folder.shell("git cat-file blob main:schema.graphql").output;
    assert!(!stored.contains("open"));
    folder.run("diff --base main").expect(0, "no changes");
}

#[test]
fn a_sparse_checkout_is_noticed() {
    let folder = Folder::with_schema(PUBLIC);
    folder.write("tagcut.toml", GLOB_CONFIG);
    folder.write("team/more.graphql", "extend type Query { a: Int }");
    folder.commit();
    folder
        .shell("git sparse-checkout set --cone other; tagcut diff --base main")
        .expect(1, "left out of this sparse checkout");
}

#[test]
fn gits_own_words_are_passed_on() {
    let folder = repository();
    folder.write(".git/config", "[broken");
    folder
        .run("diff --base main")
        .expect(2, "git says: bad config line");
}

#[test]
fn three_dots_compare_with_the_merge_base() {
    let folder = repository();
    folder.write("schema.graphql", SCHEMA.replace("open:", "more: Int open:"));
    folder.commit();
    folder.shell("git checkout -qb change main~1").expect(0, "");
    folder
        .run("diff --base main")
        .expect(1, "compare with `main...HEAD`");
    folder
        .run("diff --base main...HEAD")
        .expect(0, "no changes");
}

#[test]
fn committed_outputs_stand_for_a_schema_that_git_does_not_have() {
    let guarded = "extend schema @link(url: \"https://specs.apollo.dev/federation/v2.9\", \
                   import: [\"@authenticated\"])\ntype Query { a: Int @authenticated b: Int }";
    let folder = Folder::with_schema(guarded);
    let config = "supergraph = \"all.graphql\"\n\
                  [subgraphs.a]\nurl = \"http://a\"\nschema = [\"schema.graphql\"]\n\
                  [contracts.public]\nhide = [\"Query.b\"]\napi = \"public.graphql\"\n";
    folder.write("tagcut.toml", config);
    folder.write(".gitignore", "schema.graphql");
    folder.commit();
    folder.run("build").expect(0, "");
    let diff = || folder.run("diff --published --base main");
    diff().expect(1, "`public.graphql` is missing");
    folder.commit();
    diff().expect(0, "public: no changes");

    folder.write(
        "schema.graphql",
        guarded.replace("Int @authenticated", "Int"),
    );
    folder.write("tagcut.toml", config.replace("\"Query.b\"", ""));
    folder.run("build").expect(0, "");
    folder.run("diff --published").expect(0, "no changes");
    diff().expect(0, "1 newly exposed; access: 1 loosened");
    folder
        .run("diff public.graphql --published --base main")
        .expect(0, "`Query.b` is now visible");
}
