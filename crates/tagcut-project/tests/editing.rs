//! Properties of `tagcut edit`, on generated graphs in odd layouts.

#[path = "../../../tests/graphs/mod.rs"]
mod graphs;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;

use graphs::random::Random;
use tagcut::TaggedSchema;
use tagcut::schema::ElementKind;
use tagcut_project::internal::{Disk, EditSettings, Failure, Overlay, Settings, Workspace};

const SEEDS: u64 = 120;
const TAG: &str = "fresh";

/// Texts by the names of their files.
#[derive(Clone, Debug, PartialEq)]
struct Project(BTreeMap<String, String>);

impl Project {
    fn generate(seed: u64, random: &mut Random) -> Self {
        let mut files = BTreeMap::new();
        let mut yaml = "subgraphs:\n".to_owned();
        for (number, subgraph) in graphs::generate(seed).into_iter().enumerate() {
            let name = subgraph.name;
            yaml += &format!("  {name:?}: {{ schema: {{ file: s{number}.graphql }} }}\n");
            let line_break = ["\n", "\r\n", " # é😀\n", ",\t\n\n"][random.below(4)];
            let text = subgraph.sdl.replace('\n', line_break);
            let end = [text.len(), text.trim_end().len()][random.below(2)];
            files.insert(format!("s{number}.graphql"), text[..end].to_owned());
        }
        files.insert("supergraph.yaml".to_owned(), yaml);
        Self(files)
    }

    fn open(&self, empty_folder: &Path) -> Workspace {
        let mut files = Overlay::new(Arc::new(Disk::at(empty_folder.to_owned())));
        for (name, text) in &self.0 {
            files.insert(Path::new(name), text.as_str().into());
        }
        Workspace::open(Settings::default(), Arc::new(files)).unwrap()
    }

    /// The error is the code of the refusal.
    fn edited(&self, folder: &Path, edit: &EditSettings) -> Result<Self, String> {
        let mut workspace = self.open(folder);
        let plan = workspace.plan_edit(edit).map_err(|failure| match failure {
            Failure::CannotRun(fault) => fault.message().to_owned(),
            Failure::Rejected => workspace.findings.render(tagcut_render::Format::Human),
        })?;
        let mut edited = self.clone();
        for file in plan.files {
            let text = String::from_utf8(file.output.bytes.clone()).unwrap();
            assert_eq!(patched(&self.0[&file.name], &file.diff()), text);
            edited.0.insert(file.name, text);
        }
        Ok(edited)
    }

    /// Without what an edit may add besides tags.
    fn without_imports(&self) -> Self {
        let mut bare = self.clone();
        for text in bare.0.values_mut() {
            for item in ["{ name: \"@tag\", as: \"@my_tag\" }", "\"@tag\""] {
                *text = text.replace(&format!(", {item}"), "").replace(item, "");
            }
            *text = text.replace(", import: []", "");
        }
        bare
    }
}

/// Applies a unified diff, and checks its context and its line numbers.
fn patched(old: &str, diff: &str) -> String {
    let old: Vec<_> = old.split_inclusive('\n').collect();
    let mut new = Vec::new();
    let mut taken = 0;
    let mut lines = diff.split_inclusive('\n').skip(2).peekable();
    while let Some(mut line) = lines.next() {
        if lines.next_if(|next| next.starts_with('\\')).is_some() {
            line = line.strip_suffix('\n').unwrap();
        }
        let (sign, text) = line.split_at(1);
        if sign == "@" {
            let numbers = text
                .split([' ', ',', '-', '+'])
                .filter_map(|it| it.parse().ok());
            let numbers: Vec<usize> = numbers.collect();
            new.extend(&old[taken..numbers[0] - 1]);
            taken = numbers[0] - 1;
            assert_eq!(new.len() + 1, numbers[2]);
            continue;
        }
        if sign != "+" {
            assert_eq!(old[taken], text);
            taken += 1;
        }
        if sign != "-" {
            new.push(text);
        }
    }
    new.concat() + &old[taken..].concat()
}

/// Each tag with each element that carries it.
fn tags_of(schema: &TaggedSchema) -> BTreeSet<(String, String)> {
    let mut tags = BTreeSet::new();
    for tag in schema.tags() {
        tags.extend(
            tag.elements()
                .map(|it| (tag.name().to_owned(), it.to_string())),
        );
    }
    tags
}

fn adding(patterns: &[String], tag: &str) -> EditSettings {
    EditSettings {
        patterns: patterns.to_vec(),
        add_tags: vec![tag.to_owned()],
        ..EditSettings::default()
    }
}

fn removing(patterns: &[String], tag: &str) -> EditSettings {
    EditSettings {
        patterns: patterns.to_vec(),
        remove_tags: vec![tag.to_owned()],
        ..EditSettings::default()
    }
}

/// An interface object's tags spread to other types, so it may be refused. Nothing else may.
fn is_fair(refusal: &str, project: &Project) -> bool {
    let has_interface_object = project.0.values().any(|it| it.contains("interfaceObject"));
    has_interface_object && refusal.contains("@interfaceObject")
}

#[test]
fn a_tag_is_added_once_and_removing_it_gives_back_every_byte() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let mut edited_count = 0;
    for seed in 0..SEEDS {
        let mut random = Random::new(seed);
        let project = Project::generate(seed, &mut random);
        let Ok(schema) = project.open(folder).load() else {
            continue;
        };
        let mut chosen = Vec::new();
        for element in schema.api_elements() {
            if element.kind() != ElementKind::Directive && random.below(3) == 0 {
                chosen.push(element.to_string());
            }
        }
        let tagged = match project.edited(folder, &adding(&chosen, TAG)) {
            Ok(tagged) => tagged,
            Err(refusal) if is_fair(&refusal, &project) => continue,
            Err(refusal) => panic!("seed {seed}: {refusal}"),
        };
        edited_count += 1;

        let (old, new) = (
            tags_of(&schema),
            tags_of(&tagged.open(folder).load().unwrap()),
        );
        let mut carriers = Vec::new();
        for (tag, coordinate) in old.symmetric_difference(&new) {
            assert_eq!(tag, TAG, "seed {seed}");
            carriers.push(coordinate.clone());
        }
        assert!(chosen.iter().all(|it| carriers.contains(it)), "seed {seed}");
        assert_eq!(
            tagged.edited(folder, &adding(&chosen, TAG)).unwrap(),
            tagged
        );

        let restored = tagged.edited(folder, &removing(&chosen, TAG)).unwrap();
        assert_eq!(
            restored.without_imports(),
            project.without_imports(),
            "seed {seed}"
        );
    }
    assert!(edited_count > SEEDS / 4, "only {edited_count} were edited");
}

#[test]
fn a_tag_is_removed_from_every_copy_and_no_other_is() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let mut edited_count = 0;
    for seed in 0..SEEDS {
        let project = Project::generate(seed, &mut Random::new(seed));
        let Ok(schema) = project.open(folder).load() else {
            continue;
        };
        let Some(tag) = schema.tags().next() else {
            continue;
        };
        let carriers: Vec<_> = tag.elements().map(|it| it.to_string()).collect();
        let edit = removing(&carriers, tag.name());
        let edited = project.edited(folder, &edit);
        let edited = edited.unwrap_or_else(|refusal| panic!("seed {seed}: {refusal}"));
        edited_count += 1;

        let mut expected = tags_of(&schema);
        expected.retain(|(name, _)| name != tag.name());
        assert_eq!(
            tags_of(&edited.open(folder).load().unwrap()),
            expected,
            "seed {seed}"
        );
        assert_eq!(edited.edited(folder, &edit).unwrap(), edited);
    }
    assert!(edited_count > SEEDS / 20, "only {edited_count} were edited");
}
