//! Makes a mutant: an existing graph after one to three of the edits that its teams might make.
//!
//! Generated graphs have only the shapes that the generator knows. Mutants start from shapes that
//! people wrote, and combine them with features that those never met.

mod editor;
mod members;
mod relations;
mod subgraphs;

use crate::graphs::Graph;
use crate::graphs::random::Random;
use editor::Editor;

/// Returns `None` if the graph has no place for the edit.
type Edit = fn(&mut Editor<'_>) -> Option<()>;

const EDITS: [(&str, Edit); 27] = [
    ("nullability", members::change_nullability),
    ("type", members::change_type),
    ("deletion", members::delete_member),
    ("no directive", members::remove_directive),
    ("argument", members::add_argument),
    ("enum value", members::add_enum_value),
    ("mark on a member", members::mark_member),
    ("mark on a type", members::mark_type),
    ("extension", members::make_extension),
    ("interface", members::add_interface),
    ("membership", members::add_membership),
    ("key", relations::add_key),
    ("unresolvable key", relations::make_unresolvable),
    ("shared field", relations::share_field),
    ("override", relations::override_field),
    ("requires", relations::require_field),
    ("provides", relations::provide_field),
    ("context", relations::add_context),
    ("interface object", relations::add_interface_object),
    ("version", subgraphs::change_version),
    ("federation 1", subgraphs::unlink),
    ("new subgraph", subgraphs::add_subgraph),
    ("renamed root", subgraphs::rename_root),
    ("root field", subgraphs::add_root_field),
    ("returned root", subgraphs::return_root),
    ("own directive", subgraphs::add_directive),
    ("renamed import", subgraphs::rename_import),
];

pub(crate) struct Mutant {
    pub graph: Graph,
    pub edits: Vec<&'static str>,
}

pub(crate) fn mutate(originals: &[Graph], seed: u64) -> Mutant {
    /// A graph that does not parse has a place for hardly any edit.
    const MOST_TRIES: usize = 50;
    let mut random = Random::new(seed);
    let mut mutant = Mutant {
        graph: random.pick(originals),
        edits: Vec::new(),
    };
    let wanted = 1 + random.below(3);
    for _ in 0..MOST_TRIES {
        let (name, edit) = random.pick(&EDITS);
        let documents = editor::parse(&mutant.graph);
        let mut editor = Editor::new(&mutant.graph, &documents, &mut random);
        if edit(&mut editor).is_some() {
            mutant.graph = editor.finish();
            mutant.edits.push(name);
        }
        if mutant.edits.len() == wanted {
            break;
        }
    }
    mutant
}
