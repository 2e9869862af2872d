//! Graphs to compose, as rover's config for tagcut and as a list for its peers.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use crate::Outcome;

const LINK: &str =
    "extend schema @link(url: \"https://specs.apollo.dev/federation/v2.3\", import: [\"@key\"])\n";

pub(crate) struct Graph {
    pub yaml: PathBuf,
    pub list: PathBuf,
    pub size: usize,
}

impl Graph {
    /// Each file of a folder is a subgraph.
    pub(crate) fn read(from: &Path, folder: &Path) -> Outcome<Self> {
        let mut subgraphs = Vec::new();
        for entry in fs::read_dir(from)? {
            let path = entry?.path();
            if let Some(name) = path
                .file_name()
                .and_then(|name| name.to_str()?.strip_suffix(".graphql"))
            {
                subgraphs.push((name.to_owned(), fs::read_to_string(&path)?));
            }
        }
        subgraphs.sort();
        Self::write(folder, subgraphs)
    }

    /// All extend one entity, and each has an entity of its own that leads to the next one's.
    pub(crate) fn ring(size: usize, folder: &Path) -> Outcome<Self> {
        Self::write(
            folder,
            (0..size)
                .map(|own| (format!("s{own}"), in_a_ring(own, size)))
                .collect(),
        )
    }

    /// Subgraphs that share a few entities and have many types of their own, for about this many
    /// bytes in all.
    pub(crate) fn generated(size: usize, bytes: usize, folder: &Path) -> Outcome<Self> {
        const BYTES_PER_TYPE: usize = 260;
        let subgraph = |own: usize| {
            let (mut sdl, count) = (with_shared_entities(own), bytes / size / BYTES_PER_TYPE);
            for number in 0..count {
                let (name, next) = (
                    format!("S{own}T{number}"),
                    format!("S{own}T{}", (number + 1) % count),
                );
                let fields = format!(
                    "id: ID! title: String count: Int! next(where: {name}Where): [{next}!]"
                );
                writeln!(sdl, "type {name} {{ {fields} state: {name}State }}").unwrap();
                let input = format!("input {name}Where {{ title: String first: Int = 10 }}");
                writeln!(sdl, "{input} enum {name}State {{ ON OFF }}").unwrap();
            }
            (
                format!("s{own}"),
                sdl + &format!("extend type Query {{ start{own}: S{own}T0 }}\n"),
            )
        };
        Self::write(folder, (0..size).map(subgraph).collect())
    }

    fn write(folder: &Path, subgraphs: Vec<(String, String)>) -> Outcome<Self> {
        fs::create_dir_all(folder)?;
        let (mut yaml, mut list) = (String::from("subgraphs:\n"), String::new());
        for (name, sdl) in &subgraphs {
            let file = folder.join(format!("{name}.graphql"));
            fs::write(&file, sdl)?;
            writeln!(
                yaml,
                "  {name}:\n    routing_url: http://{name}\n    schema:\n      file: {name}.graphql"
            )?;
            writeln!(list, "{name}\thttp://{name}\t{}", file.display())?;
        }
        let graph = Self {
            yaml: folder.join("supergraph.yaml"),
            list: folder.join("list"),
            size: subgraphs.len(),
        };
        fs::write(&graph.yaml, yaml)?;
        fs::write(&graph.list, list)?;
        Ok(graph)
    }
}

/// Most entities of a real graph span two or three subgraphs, and the widest about a ninth of them.
/// Sharing more, as a ring does, slows the peers far more than tagcut, and would flatter the ratio.
fn with_shared_entities(own: usize) -> String {
    let entity = |name: &str| {
        format!("type {name} @key(fields: \"id\") {{ id: ID! part{own}: S{own}T0 }}\n")
    };
    let item = format!("Item{}", own / 3);
    let user = if own.is_multiple_of(9) {
        entity("User")
    } else {
        String::new()
    };
    let viewer = if own == 0 { " viewer: User" } else { "" };
    format!(
        "{LINK}type Query {{ item{own}: {item}{viewer} }}\n{}{user}",
        entity(&item)
    )
}

fn in_a_ring(own: usize, size: usize) -> String {
    let next = (own + 1) % size;
    format!(
        "{LINK}type Query {{ item{own}: Item{own} }}\n\
         type User @key(fields: \"id\") {{ id: ID! item{own}: Item{own} }}\n\
         type Item{own} @key(fields: \"id\") {{ id: ID! owner: User next: Item{next} }}\n\
         type Item{next} @key(fields: \"id\") {{ id: ID! }}\n"
    )
}
