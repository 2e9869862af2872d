//! `diff --base` in real repositories, and what GitHub is given.

use std::process::Command;

use serde_json::Value;

use crate::{Folder, Ran, SCHEMA, run, tagcut_in};

pub(crate) const CONFIG: &str =
    "schema = [\"schema.graphql\"]\n[contracts.public]\nexclude = [\"internal\"]\n";

impl Folder {
    /// Runs a script that finds `tagcut`, and a git with no settings of the user's.
    pub(crate) fn shell(&self, script: &str) -> Ran {
        let binaries = std::path::Path::new(env!("CARGO_BIN_EXE_tagcut"))
            .parent()
            .unwrap();
        let mut command = Command::new("sh");
        command.args(["-ec", script]).current_dir(self.path(""));
        command.env(
            "PATH",
            format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap()),
        );
        command.envs([
            ("GIT_CONFIG_GLOBAL", "/dev/null"),
            ("GIT_CONFIG_NOSYSTEM", "1"),
        ]);
        for role in ["AUTHOR", "COMMITTER"] {
            command
                .env(format!("GIT_{role}_NAME"), "test")
                .env(format!("GIT_{role}_EMAIL"), "test@example.com");
        }
        run(&mut command)
    }

    pub(crate) fn commit(&self) {
        self.shell("git init -q -b main; git add -A; git commit -qm change")
            .expect(0, "");
    }
}

pub(crate) fn repository() -> Folder {
    let folder = Folder::with_schema(SCHEMA);
    folder.write("tagcut.toml", CONFIG);
    folder.commit();
    folder
}

#[test]
fn an_edited_filter_is_an_exposure_and_the_checkout_is_untouched() {
    let folder = repository();
    folder.write("tagcut.toml", CONFIG.replace("\"internal\"", ""));
    let state = || folder.shell("cksum .git/index; ls -A . .git").output;
    let before = state();
    folder
        .run("diff --base main --deny NEWLY_EXPOSED")
        .expect(1, "`Query.margin`");
    assert_eq!(state(), before);
}

#[test]
fn a_renamed_tag_in_a_moved_file_is_no_change() {
    let folder = repository();
    folder
        .shell("git mv schema.graphql api.graphql")
        .expect(0, "");
    folder.write("api.graphql", SCHEMA.replace("internal", "staff"));
    folder.write(
        "tagcut.toml",
        CONFIG
            .replace("internal", "staff")
            .replace("schema.graphql", "api.graphql"),
    );
    folder
        .run("diff --base main")
        .expect(0, "public: no changes");
}

#[test]
fn a_new_contract_is_exposed_and_a_removed_one_breaks() {
    let folder = repository();
    folder.write("tagcut.toml", CONFIG.replace("public", "partner"));
    folder
        .run("diff --base main")
        .expect(1, "CONTRACT_REMOVED")
        .expect(1, "partner: new; 1 newly exposed");
    folder
        .run("diff --base main --allow CONTRACT_REMOVED")
        .expect(0, "public: removed");
}

#[test]
fn a_base_from_before_tagcut_is_fine_and_a_broken_one_is_not() {
    let folder = Folder::new();
    folder.write("README.md", "");
    folder.commit();
    folder.write("tagcut.toml", CONFIG);
    folder.write("schema.graphql", "type Query {");
    folder.commit();
    folder.write("schema.graphql", SCHEMA);
    folder.run("diff --base main~1").expect(0, "public: new");
    folder.run("diff --base main").expect(1, "INVALID_BASE");
    folder
        .run("diff --base main --allow INVALID_BASE")
        .expect(0, "public: new");
}

#[test]
fn a_revision_that_cannot_be_read_names_the_fix() {
    let folder = repository();
    folder.run("diff --base mian").expect(2, "UNKNOWN_REVISION");
    folder
        .run("diff --base=--output=written")
        .expect(2, "UNKNOWN_REVISION");
    assert!(!folder.path("written").exists());
    folder.write("README.md", "");
    folder.commit();
    let script =
        "git clone -q --depth 1 \"file://$PWD\" clone; cd clone; tagcut diff --base HEAD~1";
    folder.shell(script).expect(2, "shallow");
}

#[test]
fn places_for_github_start_at_the_root_and_errors_come_first() {
    let folder = Folder::new();
    folder.write("api/tagcut.toml", CONFIG);
    folder.write(
        "api/schema.graphql",
        "type Query {\n  open: Int\n  old: Int\n}",
    );
    folder.commit();
    folder.write(
        "api/schema.graphql",
        "type Query {\n  new: Int\n  open: Int\n}",
    );
    let diff = |format| {
        run(&mut tagcut_in(
            &folder.path("api"),
            ["diff", "--base", "main", "--format", format],
        ))
    };
    assert!(
        diff("github")
            .output
            .starts_with("::error file=api/schema.graphql,line=1,")
    );

    let log: Value = serde_json::from_str(&diff("sarif").output).unwrap();
    let (results, rules) = (
        &log["runs"][0]["results"],
        &log["runs"][0]["tool"]["driver"]["rules"],
    );
    assert!(
        results
            .as_array()
            .unwrap()
            .iter()
            .any(|result| result["ruleId"] == "UNKNOWN_TAG")
    );
    for result in results.as_array().unwrap() {
        let uri = result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"]
            .as_str()
            .unwrap();
        assert!(folder.path(uri).is_file(), "{uri}");
    }
    assert!(
        rules
            .as_array()
            .unwrap()
            .iter()
            .all(|rule| rule["fullDescription"]["text"].is_string())
    );
}

#[test]
fn huge_results_fit_githubs_limits() {
    let fields: String = (0..30_000)
        .map(|number| format!("field{number}: Int\n"))
        .collect();
    let folder = Folder::with_schema(format!("type Query {{ open: Int {fields} }}"));
    folder.write("new.graphql", "type Query { open: Int }");
    let comment = folder
        .run("diff schema.graphql new.graphql --format markdown")
        .expect(1, "Left out")
        .output;
    assert!(comment.chars().count() <= 65_536);
    let log = folder
        .run("diff schema.graphql new.graphql --format sarif")
        .output;
    let count = serde_json::from_str::<Value>(&log).unwrap()["runs"][0]["results"]
        .as_array()
        .unwrap()
        .len();
    assert!((1000..=25_000).contains(&count), "{count}");
}

/// The commands of one of the recipes in `docs/ci.md`.
fn steps_of_recipe(position: usize) -> String {
    let page =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/ci.md")).unwrap();
    let recipe = page
        .split("```yaml")
        .nth(position + 1)
        .unwrap()
        .split("```")
        .next()
        .unwrap();
    let mut steps = Vec::new();
    for line in recipe.lines() {
        let step = line.trim_start_matches([' ', '-']);
        let step = step
            .trim_start_matches("run: ")
            .replace("DENY: ", "export DENY=");
        if step.starts_with("tagcut ") || step.starts_with("export ") {
            steps.push(step);
        }
    }
    steps.join("\n")
}

#[test]
fn the_documented_recipes_pass_a_safe_change_and_stop_a_break() {
    let github = "git merge -q --no-ff -m merge origin/change; \
                  git clone -q --depth 2 \"file://$PWD\" job; cd job\n\
                  export GITHUB_STEP_SUMMARY=../summary.md";
    let gitlab = "export CI_MERGE_REQUEST_DIFF_BASE_SHA=$(git rev-parse main)\n\
                  git checkout -q change; git clone -q \"file://$PWD\" job; cd job";
    // The target has moved on, and what it has gained must not count against the change.
    let merged_results = "export CI_MERGE_REQUEST_DIFF_BASE_SHA=$(git rev-parse main)\n\
                          echo '[contracts.staff]' >> tagcut.toml; git commit -qam more\n\
                          export CI_MERGE_REQUEST_TARGET_BRANCH_SHA=$(git rev-parse main)\n\
                          git merge -q -m merge change";
    for (position, checkout) in [(0, github), (1, gitlab), (1, merged_results)] {
        for (old, new, exit, text) in [
            ("open: Int", "open: Int more: Int", 0, "more"),
            ("open", "shut", 1, "open"),
            ("open: Int", "open: Int @authenticated", 1, "TIGHTENED"),
        ] {
            let folder = repository();
            folder.shell("git checkout -q -b change").expect(0, "");
            let guard = "directive @authenticated on FIELD_DEFINITION";
            folder.write("schema.graphql", SCHEMA.replace(old, new) + guard);
            folder.commit();
            let start =
                "git clone -q -b main . runner; cd runner; git branch -q change origin/change";
            let ran = folder.shell(&[start, checkout, &steps_of_recipe(position)].join("\n"));
            assert!(!ran.expect(exit, text).output.contains("staff: new"));
        }
    }
}

#[test]
fn the_recipe_for_one_subgraph_annotates_that_teams_file() {
    let folder = Folder::new();
    let config = "[subgraphs.catalog]\nschema = [\"catalog.graphql\"]\n\
                  [subgraphs.stock]\nschema = [\"stock.graphql\"]\n[contracts.public]\n";
    folder.write("platform/tagcut.toml", config);
    folder.write("platform/catalog.graphql", "type Query { item: Int }");
    folder.write("platform/stock.graphql", "type Query { a: Int b: Int }");
    folder.write("schema.graphql", "type Query { a: Int b: Int c: Int }");
    folder.commit();
    folder
        .shell(&steps_of_recipe(2))
        .expect(0, "::warning file=schema.graphql,");
    folder.write("schema.graphql", "type Query { a: Int }");
    folder
        .shell(&steps_of_recipe(2))
        .expect(1, "::error file=schema.graphql,");
}

#[test]
fn a_config_that_has_moved_is_still_compared() {
    let folder = Folder::new();
    folder.write("api/tagcut.toml", CONFIG);
    folder.write("api/schema.graphql", SCHEMA);
    folder.commit();
    folder.shell("git mv api service").expect(0, "");
    folder.write("service/schema.graphql", SCHEMA.replace("open", "shut"));
    folder
        .shell("cd service; tagcut diff --base main")
        .expect(1, "FIELD_REMOVED");
}

#[test]
fn a_schema_that_git_ignores_is_not_taken_for_a_new_one() {
    let folder = Folder::with_schema(SCHEMA);
    folder.write("tagcut.toml", CONFIG);
    folder.write(".gitignore", "schema.graphql");
    folder.commit();
    folder
        .run("diff --base main")
        .expect(1, "git does not have there");
}

#[test]
fn a_key_file_is_read_from_the_base_too() {
    let folder = Folder::with_schema(SCHEMA);
    folder.write("key.json", r#"{"excludedTags": ["internal"]}"#);
    folder.commit();
    folder.write("key.json", "{}");
    folder
        .run("diff schema.graphql --base main --key-file key.json --deny NEWLY_EXPOSED")
        .expect(1, "`Query.margin`");
}

#[test]
fn the_base_looks_for_its_own_supergraph_yaml() {
    let folder = Folder::new();
    let yaml = "subgraphs:\n  a:\n    routing_url: http://a\n    schema: { file: a.graphql }\n";
    folder.write("supergraph.yaml", yaml);
    folder.write("a.graphql", "type Query { a: Int b: Int }");
    folder.commit();
    folder.shell("mv supergraph.yaml supergraph.yml");
    folder.write("a.graphql", "type Query { a: Int }");
    folder.run("diff --base main").expect(1, "FIELD_REMOVED");
}
