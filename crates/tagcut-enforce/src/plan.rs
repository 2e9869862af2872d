//! The shape of an operation's response: where something hidden could stand, and where it cannot.
//!
//! Validation makes all fields with one response key agree in shape, whatever types they are selected
//! on. So one tree of keys fits every response, and it is no larger than the expanded operation.

use std::collections::{HashMap, HashSet};

use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use tagcut_diagnostics::Span;
use tagcut_schema::{ElementId, Type, TypeKind, View};
use tagcut_syntax::ast::{Field, NodeId, Selection, Selections, Wrapping};

use crate::operation::Syntax;
use crate::refusal::{Refusal, RefusalKind};
use crate::served::Served;

pub(crate) const ROOT: usize = 0;

/// graphql-js refuses a third of these inside each other: that walks the types in circles.
const INTROSPECTION_LISTS: [&str; 4] = ["fields", "interfaces", "possibleTypes", "inputFields"];
const MOST_INTROSPECTION_LISTS: usize = 2;
/// Of fields and fragments together, which bounds the recursion here and in what follows the plan.
const MOST_NESTING: usize = 256;

pub(crate) struct Plan {
    pub nodes: Vec<Node>,
    /// The alias under which the type of an object is asked for. The other aliases start with it.
    pub type_key: String,
    pub written_type_key: String,
    /// The fields whose selections get that alias, by where they start.
    typed_fields: FxHashSet<u32>,
    /// Whether it selects introspection, and no data beside it.
    pub is_local: bool,
}

/// A key of the response.
pub(crate) struct Node {
    pub key: Box<str>,
    /// The key as JSON has it, with quotes and a colon.
    pub written_key: Box<str>,
    /// In the order of the operation, which is also that of their positions.
    pub children: Vec<usize>,
    children_by_key: Vec<usize>,
    pub shape: Shape,
    pub wrapping: Wrapping,
    /// The named types of its fields.
    pub types: SmallVec<[ElementId; 2]>,
    pub uses: SmallVec<[Use; 1]>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shape {
    /// Nothing in it can be hidden, and nothing was added to it.
    Plain,
    Enum,
    /// Of one object type.
    Object,
    /// Its type must be asked for.
    Typed,
    /// `__schema` or `__type`. The server is asked only whether the field applies.
    Introspection(NodeId),
}

/// One of the fields that have a node's key.
pub(crate) struct Use {
    pub parent: ElementId,
    pub definition: ElementId,
    pub span: Span,
}

impl Plan {
    pub(crate) fn new(
        served: &Served,
        syntax: &Syntax<'_>,
        type_key: String,
    ) -> Result<Self, Refusal> {
        let view = served.view();
        let Some(root) = view.root(syntax.definition.kind()) else {
            return Err(unknown_name());
        };
        let mut root_node = Node::new("".into(), Shape::Object, Wrapping::NONE);
        root_node.types.push(root.id().into());
        let plan = Self {
            nodes: vec![root_node],
            written_type_key: format!("\"{type_key}\":"),
            type_key,
            typed_fields: FxHashSet::default(),
            is_local: false,
        };
        let mut planner = Planner {
            served,
            view,
            syntax,
            plan,
            by_key: HashMap::new(),
            expanded: HashSet::new(),
            count: 0,
            selects_data: false,
        };
        let start = Position {
            node: ROOT,
            ty: root,
            depth: 0,
            nesting: 0,
            introspection_lists: 0,
        };
        planner.add_all(syntax.definition.selections(), start)?;
        let mut plan = planner.plan;
        // Clients probe the server's health and their own login with `{ __typename }` alone.
        let introspects = |node: &Node| matches!(node.shape, Shape::Introspection(_));
        plan.is_local = !planner.selects_data && plan.nodes.iter().any(introspects);
        plan.finish();
        Ok(plan)
    }

    #[inline]
    pub(crate) fn child(&self, parent: &Node, key: &str) -> Option<usize> {
        let found = parent
            .children_by_key
            .binary_search_by(|&child| order(&self.nodes[child].key, key));
        Some(parent.children_by_key[found.ok()?])
    }

    pub(crate) fn asks_for_type(&self, field: Field<'_>) -> bool {
        self.typed_fields.contains(&field.span().start())
    }

    /// Each has its own, so that the server's answer tells which of them apply to an object.
    pub(crate) fn introspection_key(&self, field: Field<'_>) -> String {
        format!("{}{}", self.type_key, field.span().start())
    }

    pub(crate) fn estimated_bytes(&self) -> usize {
        let uses: usize = self.nodes.iter().map(|node| node.uses.capacity()).sum();
        self.nodes.capacity() * (size_of::<Node>() + 96) + uses * size_of::<Use>()
    }

    fn finish(&mut self) {
        for node in &mut self.nodes {
            // Fields of different parents may share a key, and return different object types.
            if node.shape == Shape::Object && node.types.len() > 1 {
                node.shape = Shape::Typed;
            }
            if node.shape == Shape::Typed {
                self.typed_fields
                    .extend(node.uses.iter().map(|it| it.span.start()));
            }
        }
        // Children come after their parents.
        for position in (0..self.nodes.len()).rev() {
            let mut children = self.nodes[position].children.clone();
            children.sort_by(|&a, &b| order(&self.nodes[a].key, &self.nodes[b].key));
            let are_all_plain = children
                .iter()
                .all(|&it| self.nodes[it].shape == Shape::Plain);
            let node = &mut self.nodes[position];
            // A field of a fragment has the alias wherever the fragment is spread.
            let has_alias = node
                .uses
                .iter()
                .any(|it| self.typed_fields.contains(&it.span.start()));
            if node.shape == Shape::Object && are_all_plain && !has_alias {
                node.shape = Shape::Plain;
            }
            node.children_by_key = children;
        }
    }
}

/// Most keys differ in length, which is quicker to compare than their letters.
#[inline]
fn order(left: &str, right: &str) -> std::cmp::Ordering {
    left.len().cmp(&right.len()).then_with(|| left.cmp(right))
}

impl Node {
    fn new(key: Box<str>, shape: Shape, wrapping: Wrapping) -> Self {
        Self {
            written_key: format!("\"{key}\":").into(),
            key,
            children: Vec::new(),
            children_by_key: Vec::new(),
            shape,
            wrapping,
            types: SmallVec::new(),
            uses: SmallVec::new(),
        }
    }
}

pub(crate) fn is_introspection(field: Field<'_>) -> bool {
    matches!(field.name().text(), "__schema" | "__type")
}

struct Planner<'a> {
    served: &'a Served,
    view: View<'a>,
    syntax: &'a Syntax<'a>,
    plan: Plan,
    by_key: HashMap<(usize, Box<str>), usize>,
    /// The fragments that are spread in each node. As in execution, once is enough.
    expanded: HashSet<(usize, &'a str)>,
    count: usize,
    selects_data: bool,
}

/// Where a selection stands.
#[derive(Clone, Copy)]
struct Position<'a> {
    node: usize,
    ty: Type<'a>,
    depth: usize,
    nesting: usize,
    introspection_lists: usize,
}

impl<'a> Planner<'a> {
    fn add_all(&mut self, selections: Selections<'a>, outer: Position<'a>) -> Result<(), Refusal> {
        let position = Position {
            nesting: outer.nesting + 1,
            ..outer
        };
        if position.nesting > MOST_NESTING {
            let message = format!("fields and fragments are nested more than {MOST_NESTING} deep");
            return Err(Refusal::new(RefusalKind::TooComplex, "TOO_DEEP", &message));
        }
        for selection in selections {
            self.count_selection()?;
            let (condition, inner) = match selection {
                Selection::Field(field) => {
                    self.add_field(field, position)?;
                    continue;
                }
                Selection::InlineFragment(fragment) => {
                    (fragment.type_condition(), fragment.selections())
                }
                Selection::FragmentSpread(spread) => {
                    let name = spread.name().text();
                    if !self.expanded.insert((position.node, name)) {
                        continue;
                    }
                    let fragment = self.syntax.fragments.get(name).ok_or_else(unknown_name)?;
                    (Some(fragment.type_condition()), fragment.selections())
                }
            };
            let ty = match condition {
                Some(name) => self.view.type_named(name.text()).ok_or_else(unknown_name)?,
                None => position.ty,
            };
            self.add_all(inner, Position { ty, ..position })?;
        }
        Ok(())
    }

    fn count_selection(&mut self) -> Result<(), Refusal> {
        self.count += 1;
        let limit = self.served.limits.fields;
        if self.count > limit {
            let message = format!(
                "with its fragments expanded, the operation has more than {limit} selections"
            );
            return Err(Refusal::new(
                RefusalKind::TooComplex,
                "TOO_MANY_FIELDS",
                &message,
            ));
        }
        Ok(())
    }

    fn add_field(&mut self, field: Field<'a>, outer: Position<'a>) -> Result<(), Refusal> {
        let name = field.name().text();
        let is_meta = name.starts_with("__");
        let definition = if is_meta {
            self.view.schema().meta_field(name)
        } else {
            self.view
                .member(outer.ty, name)
                .and_then(|member| member.as_field())
        };
        let definition = definition.ok_or_else(unknown_name)?;
        if outer.node == ROOT && !is_meta {
            self.selects_data = true;
        }
        let ty = definition.ty().named();
        let is_a_list_of_types = outer.ty.name() == "__Type" && INTROSPECTION_LISTS.contains(&name);
        let introspection_lists = outer.introspection_lists + usize::from(is_a_list_of_types);
        self.check_field(field, outer.depth + 1, introspection_lists)?;

        let node = self.node_for(field, outer.node, definition.ty().wrapping());
        let own = &mut self.plan.nodes[node];
        own.uses.push(Use {
            parent: outer.ty.id().into(),
            definition: definition.id().into(),
            span: field.span(),
        });
        if !own.types.contains(&ty.id().into()) {
            own.types.push(ty.id().into());
        }
        own.shape = match ty.kind() {
            _ if is_introspection(field) => Shape::Introspection(field.id()),
            TypeKind::Scalar => Shape::Plain,
            TypeKind::Enum => Shape::Enum,
            // `finish` asks for the type after all, if another field of this key has another.
            TypeKind::Object => Shape::Object,
            _ => Shape::Typed,
        };
        let inner = Position {
            node,
            ty,
            depth: outer.depth + 1,
            introspection_lists,
            ..outer
        };
        self.add_all(field.selections(), inner)
    }

    fn check_field(
        &self,
        field: Field<'_>,
        depth: usize,
        introspection_lists: usize,
    ) -> Result<(), Refusal> {
        let limit = self.served.limits.depth;
        if depth > limit {
            let message = format!("the operation is more than {limit} fields deep");
            return Err(Refusal::new(RefusalKind::TooComplex, "TOO_DEEP", &message));
        }
        if introspection_lists > MOST_INTROSPECTION_LISTS {
            let message = "the introspection query walks the types in circles";
            return Err(Refusal::new(
                RefusalKind::Invalid,
                "INTROSPECTION_TOO_DEEP",
                message,
            ));
        }
        if is_introspection(field) && !self.served.disclosure.introspection {
            let message = "introspection is turned off";
            return Err(Refusal::new(
                RefusalKind::Invalid,
                "INTROSPECTION_IS_OFF",
                message,
            ));
        }
        Ok(())
    }

    fn node_for(&mut self, field: Field<'_>, parent: usize, wrapping: Wrapping) -> usize {
        let key: Box<str> = if is_introspection(field) {
            self.plan.introspection_key(field).into()
        } else {
            field.response_name().text().into()
        };
        let nodes = &mut self.plan.nodes;
        let next = nodes.len();
        let node = *self.by_key.entry((parent, key.clone())).or_insert(next);
        if node == next {
            nodes.push(Node::new(key, Shape::Plain, wrapping));
            nodes[parent].children.push(node);
        }
        node
    }
}

/// Validation has refused all such documents. Should it ever miss one, so does this.
fn unknown_name() -> Refusal {
    Refusal::new(
        RefusalKind::Invalid,
        "UNKNOWN_NAME",
        "the document names something unknown",
    )
}
