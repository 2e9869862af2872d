//! The tables of a schema. `build` fills them, and `schema.rs` has the ways to look into them.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use tagcut_diagnostics::Diagnostic;
use tagcut_syntax::Document;

use crate::ids::Stamp;
use crate::names::Names;
use crate::records::{
    AppliedRecord, DefinitionRecord, ElementRecord, MentionRecord, Node, Obstacles, Run,
};
use crate::{NameId, Origin};

/// Documents merged into one immutable schema. It is `Send + Sync`, and read through
/// [`Element`](crate::Element) and its kin.
#[derive(Default)]
pub struct Schema {
    pub(crate) merges_modules: bool,
    pub(crate) stamp: Stamp,
    pub(crate) documents: Vec<(Arc<Document>, Origin)>,
    pub(crate) names: Names,
    pub(crate) elements: Vec<ElementRecord>,
    pub(crate) definitions: Vec<DefinitionRecord>,
    pub(crate) extensions: Vec<Node>,
    pub(crate) mentions: Vec<MentionRecord>,
    pub(crate) mentioned_by: Vec<u32>,
    pub(crate) applied: Vec<AppliedRecord>,
    /// The `schema` definition, if there is one, then its extensions.
    pub(crate) schema_nodes: Vec<Node>,
    pub(crate) schema_applied: Run,
    pub(crate) roots: [Option<MentionRecord>; 3],
    pub(crate) wide_members: FxHashMap<(u32, NameId), u32>,
    pub(crate) wide_required: FxHashMap<u32, Vec<u32>>,
    pub(crate) wide_mentions: FxHashSet<(u32, u32)>,
    pub(crate) tagged_obstacles: FxHashMap<u32, Obstacles>,
    pub(crate) merge_diagnostics: Vec<Diagnostic>,
    pub(crate) skipped_words: FxHashSet<SmolStr>,
}
