//! Reads `data` once, and copies all of it but what is hidden.

use std::borrow::Cow;
use std::collections::HashMap;

use tagcut_schema::{Schema, Type, TypeKind};
use tagcut_syntax::ast::{Field, NodeId, Wrapping};

use super::trail::{Spot, Step, Visit};
use super::{BadResponse, Withheld, note};
use crate::checked::Checked;
use crate::introspection::Introspector;
use crate::json::{self, Reader, push_comma, push_key};
use crate::plan::{Node, Plan, ROOT, Shape, Use};

/// Whether a value could be written. If not, it becomes null.
type Kept = Result<bool, BadResponse>;

pub(super) struct DataScreen<'a> {
    checked: &'a Checked,
    plan: &'a Plan,
    schema: &'a Schema,
    introspector: Option<Introspector<'a>>,
    last_typed: Option<(&'a Node, Type<'a>)>,
    pub out: String,
    pub trail: Vec<Visit>,
    /// Where a hidden value stood.
    pub nulled: Vec<Spot>,
    pub withheld: Vec<Withheld>,
}

/// The introspection fields of one object that have one response key.
struct Introspected<'a> {
    /// Where their value goes in the output.
    offset: usize,
    fields: Vec<Field<'a>>,
}

impl<'a> DataScreen<'a> {
    pub(super) fn new(checked: &'a Checked, bytes: usize) -> Self {
        const ROOM_FOR_ERRORS: usize = 256;
        Self {
            checked,
            plan: &checked.operation.plan,
            schema: checked.served.schema(),
            introspector: None,
            last_typed: None,
            out: String::with_capacity(bytes + ROOM_FOR_ERRORS),
            trail: Vec::new(),
            nulled: Vec::new(),
            withheld: Vec::new(),
        }
    }

    pub(super) fn data(&mut self, reader: &mut Reader<'_>) -> Result<(), BadResponse> {
        let root = &self.plan.nodes[ROOT];
        match reader.peek() {
            b'{' if root.shape != Shape::Plain => {}
            b'{' | b'n' => {
                self.out.push_str(reader.value()?);
                return Ok(());
            }
            _ => return Err(BadResponse::NotGraphql),
        }
        let start = self.out.len();
        let ty = self.declared_type(root).ok_or(BadResponse::NotGraphql)?;
        reader.open(b'{')?;
        if !self.members(reader, root, ty, None)? {
            self.replace_with_null(start);
        }
        Ok(())
    }

    /// Returns false if the value has become null and must not be, so that the null rises.
    fn value(
        &mut self,
        reader: &mut Reader<'_>,
        node: &'a Node,
        wrapping: Wrapping,
        spot: Spot,
    ) -> Kept {
        let start = self.out.len();
        let is_kept = match (reader.peek(), wrapping.item(), node.shape) {
            (b'n', ..) => {
                self.out.push_str(reader.value()?);
                true
            }
            (b'[', Some(item), _) => self.list(reader, node, item, spot)?,
            (b'"', None, Shape::Enum) => self.enum_value(reader, node, spot)?,
            (b'{', None, Shape::Object | Shape::Typed) => self.object(reader, node, spot)?,
            _ => {
                reader.value()?;
                self.withhold(node, spot, None)
            }
        };
        if !is_kept {
            self.replace_with_null(start);
        }
        Ok(is_kept || !wrapping.is_non_null())
    }

    fn list(
        &mut self,
        reader: &mut Reader<'_>,
        node: &'a Node,
        item: Wrapping,
        spot: Spot,
    ) -> Kept {
        let holder = self.visit(Some(spot), None);
        let mut is_kept = true;
        let mut index = 0;
        reader.open(b'[')?;
        self.out.push('[');
        while reader.next_item()? {
            push_comma(&mut self.out);
            is_kept &= self.value(
                reader,
                node,
                item,
                Spot {
                    holder,
                    step: Step::Index(index),
                },
            )?;
            index += 1;
        }
        self.out.push(']');
        Ok(is_kept)
    }

    fn enum_value(&mut self, reader: &mut Reader<'_>, node: &'a Node, spot: Spot) -> Kept {
        let name = reader.decoded_string()?;
        let ty = self.declared_type(node).ok_or(BadResponse::NotGraphql)?;
        if ty.member(&name).is_none() {
            return Ok(self.withhold(node, spot, Some(format!("{ty}.{name}"))));
        }
        self.out.push('"');
        self.out.push_str(&name);
        self.out.push('"');
        Ok(true)
    }

    fn object(&mut self, reader: &mut Reader<'_>, node: &'a Node, spot: Spot) -> Kept {
        let mut whole = reader.clone();
        reader.open(b'{')?;
        if node.shape == Shape::Object {
            let ty = self.declared_type(node).ok_or(BadResponse::NotGraphql)?;
            return self.members(reader, node, ty, Some(spot));
        }
        let name = type_name(reader, self.plan)?;
        if let Some(ty) = name.as_ref().and_then(|name| self.shown_type(node, name)) {
            return self.members(reader, node, ty, Some(spot));
        }
        whole.value()?;
        *reader = whole;
        Ok(self.withhold(node, spot, name.map(String::from)))
    }

    /// The object type of this name, if the contract has it at this node.
    fn shown_type(&mut self, node: &'a Node, name: &str) -> Option<Type<'a>> {
        // The items of a list are mostly of one type.
        if let Some((last_node, ty)) = self.last_typed
            && std::ptr::eq(last_node, node)
            && ty.name() == name
        {
            return Some(ty);
        }
        let ty = self
            .schema
            .type_named(name)
            .filter(|&ty| self.may_be(node, ty))?;
        self.last_typed = Some((node, ty));
        Some(ty)
    }

    /// Reads a key. A server keeps the order of the operation, so the next of `expected` is tried
    /// first.
    #[inline]
    fn child(
        &self,
        reader: &mut Reader<'_>,
        node: &'a Node,
        expected: &mut &'a [usize],
    ) -> json::Read<Option<usize>> {
        if let [next, rest @ ..] = *expected
            && reader.skip_key(&self.plan.nodes[*next].written_key)
        {
            *expected = rest;
            return Ok(Some(*next));
        }
        let found = self.plan.child(node, &reader.key()?);
        if let Some(found) = found {
            *expected = &node.children[node.children.partition_point(|&it| it <= found)..];
        }
        Ok(found)
    }

    /// The reader is inside the object.
    fn members(
        &mut self,
        reader: &mut Reader<'_>,
        node: &'a Node,
        ty: Type<'a>,
        spot: Option<Spot>,
    ) -> Kept {
        let holder = self.visit(spot, Some(ty));
        let mut is_kept = true;
        let mut introspected = None;
        let mut expected = &node.children[..];
        self.out.push('{');
        while reader.next_member()? {
            // What was not asked for goes, and so does the name of the type.
            let Some(position) = self.child(reader, node, &mut expected)? else {
                reader.value()?;
                continue;
            };
            let child = &self.plan.nodes[position];
            if let Shape::Introspection(id) = child.shape {
                reader.value()?;
                self.make_room_for(id, introspected.get_or_insert_default());
                continue;
            }
            push_comma(&mut self.out);
            self.out.push_str(&child.written_key);
            if child.shape == Shape::Plain {
                self.out.push_str(reader.value()?);
            } else {
                let spot = Spot {
                    holder,
                    step: Step::Key(position),
                };
                is_kept &= self.value(reader, child, self.wrapping_on(ty, child), spot)?;
            }
        }
        self.out.push('}');
        if let Some(introspected) = introspected {
            self.introspect(introspected)?;
        }
        Ok(is_kept)
    }

    /// The value is written once the object has ended, since a later field may have the same key.
    fn make_room_for(&mut self, id: NodeId, introspected: &mut HashMap<&'a str, Introspected<'a>>) {
        let Some(field) = self.checked.operation.document.node::<Field<'a>>(id) else {
            return;
        };
        let key = field.response_name().text();
        if !introspected.contains_key(key) {
            push_key(&mut self.out, key);
        }
        let entry = Introspected {
            offset: self.out.len(),
            fields: Vec::new(),
        };
        introspected.entry(key).or_insert(entry).fields.push(field);
    }

    fn introspect(
        &mut self,
        introspected: HashMap<&'a str, Introspected<'a>>,
    ) -> Result<(), BadResponse> {
        if self.introspector.is_none() {
            self.introspector = Introspector::new(self.checked);
        }
        let introspector = self.introspector.as_ref().ok_or(BadResponse::NotGraphql)?;
        let mut gaps: Vec<_> = introspected.into_values().collect();
        gaps.sort_by_key(|gap| gap.offset);
        let Some(first) = gaps.first().map(|gap| gap.offset) else {
            return Ok(());
        };
        let rest = self.out.split_off(first);
        let mut copied = 0;
        for gap in gaps {
            self.out.push_str(&rest[copied..gap.offset - first]);
            copied = gap.offset - first;
            introspector
                .field(&gap.fields, &mut self.out)
                .map_err(|_| BadResponse::TooLarge)?;
        }
        self.out.push_str(&rest[copied..]);
        Ok(())
    }

    /// An object's field may be non-null where its interface's is not, and the object's counts.
    fn wrapping_on(&self, ty: Type<'a>, node: &Node) -> Wrapping {
        let Some(field) = node.uses.iter().find(|it| applies_to(self.schema, it, ty)) else {
            return node.wrapping;
        };
        if field.parent == ty.id().into() {
            return node.wrapping;
        }
        let own = ty.member_by_id(self.schema.element(field.definition).name_id());
        own.and_then(|own| own.type_ref())
            .map_or(node.wrapping, |own| own.wrapping())
    }

    fn may_be(&self, node: &Node, object: Type<'a>) -> bool {
        let mut declared = node
            .types
            .iter()
            .filter_map(|&id| self.schema.element(id).as_type());
        object.kind() == TypeKind::Object
            && declared.any(|ty| ty == object || object.is_subtype_of(ty))
    }

    fn declared_type(&self, node: &Node) -> Option<Type<'a>> {
        self.schema.element(*node.types.first()?).as_type()
    }

    fn visit(&mut self, spot: Option<Spot>, ty: Option<Type<'a>>) -> usize {
        self.trail.push(Visit {
            spot,
            ty: ty.map(|ty| ty.id().into()),
        });
        self.trail.len() - 1
    }

    /// Returns false, since the value is not kept.
    fn withhold(&mut self, node: &Node, spot: Spot, coordinate: Option<String>) -> bool {
        self.nulled.push(spot);
        if let Some(field) = node.uses.first() {
            note(
                &mut self.withheld,
                Withheld::Value(field.definition, coordinate),
            );
        }
        false
    }

    fn replace_with_null(&mut self, start: usize) {
        self.out.truncate(start);
        self.out.push_str("null");
    }
}

/// Whether a field is selected on an object type, or on an interface or union that it belongs to.
pub(super) fn applies_to(schema: &Schema, field: &Use, object: Type<'_>) -> bool {
    field.parent == object.id().into()
        || schema
            .element(field.parent)
            .as_type()
            .is_some_and(|parent| object.is_subtype_of(parent))
}

/// For an object that has just been entered. A server that keeps the order of the fields has the name
/// first, and then the reader moves past it.
fn type_name<'j>(reader: &mut Reader<'j>, plan: &Plan) -> json::Read<Option<Cow<'j, str>>> {
    let mut ahead = reader.clone();
    if ahead.next_member()? && ahead.skip_key(&plan.written_type_key) && ahead.peek() == b'"' {
        let name = ahead.decoded_string()?;
        *reader = ahead;
        return Ok(Some(name));
    }
    let mut ahead = reader.clone();
    while let Some(key) = ahead.next_key()? {
        if key == plan.type_key && ahead.peek() == b'"' {
            return ahead.decoded_string().map(Some);
        }
        ahead.value()?;
    }
    Ok(None)
}
