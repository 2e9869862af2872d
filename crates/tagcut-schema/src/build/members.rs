//! Lays out the elements: each definition, then its members from all its parts, then their
//! arguments.

use tagcut_syntax::ast::{self, NodeId};

use super::parts::Gathered;
use super::repeats::In;
use super::shapes::location_bits;
use super::state::{Builder, RECENT_DIRECTIVES, duplicate};
use crate::records::{
    AppliedRecord, DefinitionRecord, ElementRecord, MentionRecord, Node, Run, UNDEFINED, flag,
};
use crate::{ElementKind, NameId, TypeKind, codes};

/// The member that is being added, and the document that it is in.
#[derive(Clone, Copy)]
struct Slot {
    parent: u32,
    first_sibling: u32,
    document: u32,
    kind: ElementKind,
}

impl<'a> Builder<'a> {
    pub(super) fn lay_out(&mut self, gathered: &[Gathered<'a>]) {
        // The usual proportions, which spare most of the copying as the vectors grow.
        self.schema.elements.reserve(gathered.len() * 9);
        self.schema.applied.reserve(gathered.len() * 4);
        self.last_use.resize(gathered.len() * 4, UNDEFINED);
        self.schema.definitions.reserve_exact(gathered.len());
        for definition in gathered {
            let kind = if definition.base.kind.is_some() {
                ElementKind::Type
            } else {
                ElementKind::Directive
            };
            let flags = flag_if(definition.lost_a_part, flag::INCOMPLETE);
            self.schema.elements.push(ElementRecord {
                flags,
                ..element(definition.base.name_id, definition.base.node, kind)
            });
        }
        let mut last_mention = vec![0; gathered.len()];
        for (index, definition) in (0..).zip(gathered) {
            let parts = definition.parts();
            let first_extension = self.schema.extensions.len();
            self.schema.extensions.extend(&definition.extensions);
            let kind = match definition.base.kind {
                Some(kind) if index != UNDEFINED => kind,
                // The stand-in for undefined types passes for a scalar, and a directive needs no
                // kind.
                _ => TypeKind::Scalar,
            };
            let mut record = DefinitionRecord {
                kind,
                extensions: Run::since(first_extension, &self.schema.extensions),
                mentions: Run::default(),
                mentioned_by: Run::default(),
                locations: 0,
            };
            match definition.base.kind {
                Some(_) => record.mentions = self.add_type(index, parts, &mut last_mention),
                None => record.locations = self.add_directive(index, parts),
            }
            self.schema.definitions.push(record);
        }
    }

    /// Returns the type's mentions.
    fn add_type(
        &mut self,
        parent: u32,
        parts: impl Iterator<Item = Node> + Clone,
        last_mention: &mut [u32],
    ) -> Run {
        let parts = self.read::<ast::TypeDefinition<'a>, _>(parts);
        let first_applied = self.schema.applied.len();
        let first_mention = self.schema.mentions.len();
        let mut flags = 0;
        for In {
            document,
            item: part,
        } in parts.clone()
        {
            // A type cannot be deprecated, even if it has the directive.
            flags |= self.add_applied(document, part.directives()) & !flag::DEPRECATED;
            flags |= flag_if(!part.is_complete(), flag::INCOMPLETE);
            for name in part.interfaces().chain(part.union_members()) {
                self.add_mention(document, part, name, first_mention, last_mention);
            }
        }
        let applied = Run::since(first_applied, &self.schema.applied);

        let first = self.schema.elements.len();
        for part in parts {
            self.add_members_of(part, parent, first as u32);
        }
        let members = Run::since(first, &self.schema.elements);
        let record = &mut self.schema.elements[parent as usize];
        record.members = members;
        record.applied = applied;
        record.flags |= flags;

        // The arguments come after all the fields, since siblings must be adjacent.
        for index in members.indices() {
            let ElementRecord { kind, node, .. } = self.schema.elements[index as usize];
            if kind != ElementKind::Field {
                break;
            }
            if let Some(field) = self.syntax::<ast::FieldDefinition<'a>>(node) {
                self.add_arguments(index, node.document, field.arguments());
            }
        }
        Run::since(first_mention, &self.schema.mentions)
    }

    #[inline]
    fn add_members_of(
        &mut self,
        part: In<ast::TypeDefinition<'a>>,
        parent: u32,
        first_sibling: u32,
    ) {
        let In {
            document,
            item: part,
        } = part;
        let slot = |kind| Slot {
            parent,
            first_sibling,
            document,
            kind,
        };
        for field in part.fields() {
            self.add_field(slot(ElementKind::Field), field);
        }
        let input_kind = match part.kind() {
            TypeKind::Tagged => ElementKind::TaggedMember,
            _ => ElementKind::InputField,
        };
        for field in part.input_fields() {
            self.add_input_value(slot(input_kind), field);
        }
        for value in part.enum_values() {
            let slot = slot(ElementKind::EnumValue);
            self.add_member(slot, value.id(), value.name(), value.directives());
        }
    }

    /// Returns the directive's locations.
    fn add_directive(&mut self, index: u32, parts: impl Iterator<Item = Node> + Clone) -> u32 {
        let parts = self.read::<ast::DirectiveDefinition<'a>, _>(parts);
        let Some(base) = parts.clone().next() else {
            return 0;
        };
        let first_applied = self.schema.applied.len();
        let mut flags = flag_if(!base.item.is_complete(), flag::INCOMPLETE);
        for part in parts {
            flags |= self.add_applied(part.document, part.item.directives());
        }
        let record = &mut self.schema.elements[index as usize];
        record.applied = Run::since(first_applied, &self.schema.applied);
        record.flags |= flags;
        self.add_arguments(index, base.document, base.item.arguments());
        location_bits(base.item)
    }

    #[inline]
    fn add_arguments(
        &mut self,
        parent: u32,
        document: u32,
        arguments: impl Iterator<Item = ast::InputValueDefinition<'a>>,
    ) {
        let first = self.schema.elements.len();
        let slot = Slot {
            parent,
            first_sibling: first as u32,
            document,
            kind: ElementKind::Argument,
        };
        for argument in arguments {
            self.add_input_value(slot, argument);
        }
        self.schema.elements[parent as usize].members = Run::since(first, &self.schema.elements);
    }

    #[inline]
    fn add_field(&mut self, slot: Slot, field: ast::FieldDefinition<'a>) {
        let target = self.schema.names.meaning(field.ty().name().text()).ty;
        if let Some(record) = self.add_member(slot, field.id(), field.name(), field.directives()) {
            record.target = target;
            record.flags |= type_flags(field.ty());
            record.flags |= flag_if(!field.is_complete(), flag::INCOMPLETE);
        }
    }

    #[inline]
    fn add_input_value(&mut self, slot: Slot, input: ast::InputValueDefinition<'a>) {
        let target = self.schema.names.meaning(input.ty().name().text()).ty;
        if let Some(record) = self.add_member(slot, input.id(), input.name(), input.directives()) {
            record.target = target;
            record.flags |= type_flags(input.ty());
            if input.default_value().is_some() {
                record.flags |= flag::HAS_DEFAULT;
            } else if input.ty().is_non_null() && slot.kind != ElementKind::TaggedMember {
                record.flags |= flag::REQUIRED;
            }
        }
    }

    /// `None` if the parent already has a member of this name.
    #[inline]
    fn add_member(
        &mut self,
        slot: Slot,
        id: NodeId,
        written: ast::Name<'a>,
        directives: ast::Directives<'a>,
    ) -> Option<&mut ElementRecord> {
        if self.repeats.skips(slot.document, || written.span()) {
            return None;
        }
        let name = self.schema.names.intern(written.text());
        if self.last_use.len() <= name.index() {
            self.last_use.resize(name.index() * 2 + 1, UNDEFINED);
        }
        // Siblings are added one after another, so an earlier one with this name was the last to
        // use it.
        let earlier = self.last_use[name.index()];
        if earlier >= slot.first_sibling {
            self.report_duplicate_member(self.schema.elements[earlier as usize], written);
            return None;
        }
        self.last_use[name.index()] = self.schema.elements.len() as u32;
        let first_applied = self.schema.applied.len();
        let mut flags = self.add_applied(slot.document, directives);
        if let Some(copies) = self.repeats.take_copies(slot.document, written) {
            for copy in copies {
                flags |= self.add_applied(copy.document, copy.item);
            }
        }
        let node = Node {
            document: slot.document,
            id,
        };
        self.schema.elements.push(ElementRecord {
            parent: slot.parent,
            applied: Run::since(first_applied, &self.schema.applied),
            flags,
            ..element(name, node, slot.kind)
        });
        self.schema.elements.last_mut()
    }

    /// Returns the flags that the directives set.
    #[inline]
    pub(super) fn add_applied(&mut self, document: u32, directives: ast::Directives<'a>) -> u8 {
        let mut flags = 0;
        for directive in directives {
            if self.repeats.skips(document, || directive.span()) {
                continue;
            }
            let name = directive.name().text();
            // A schema uses few directives, many times over.
            let recent = &mut self.recent_directives[name.len() % RECENT_DIRECTIVES];
            if recent.name != name {
                recent.name = name;
                recent.definition = self.schema.names.meaning(name).directive;
            }
            let definition = recent.definition;
            flags |= match name {
                "deprecated" if !self.is_undeprecation(directive, definition) => flag::DEPRECATED,
                "oneOf" => flag::ONE_OF,
                _ => 0,
            };
            self.schema.applied.push(AppliedRecord {
                definition,
                node: Node {
                    document,
                    id: directive.id(),
                },
            });
        }
        flags
    }

    /// Under a schema's own, older definition, a null reason means "not deprecated".
    fn is_undeprecation(&self, deprecated: ast::Directive<'a>, definition: u32) -> bool {
        deprecated
            .argument("reason")
            .is_some_and(ast::Value::is_null)
            && self.schema.elements[definition as usize].node.document > 0
    }

    /// `last_mention` holds, per type, the position after its latest mention.
    fn add_mention(
        &mut self,
        document: u32,
        part: ast::TypeDefinition<'a>,
        name: ast::Name<'a>,
        first_mention: usize,
        last_mention: &mut [u32],
    ) {
        if self.repeats.skips(document, || name.span()) {
            return;
        }
        let ty = self.schema.names.meaning(name.text()).ty;
        let after_earlier = last_mention[ty as usize] as usize;
        if ty == UNDEFINED || after_earlier <= first_mention {
            self.schema.mentions.push(MentionRecord {
                ty,
                document,
                span: name.span(),
            });
            last_mention[ty as usize] = self.schema.mentions.len() as u32;
            return;
        }
        let earlier = self.schema.mentions[after_earlier - 1];
        let (code, verb) = match part.kind() {
            TypeKind::Union => (&codes::DUPLICATE_UNION_MEMBER, "lists"),
            _ => (&codes::DUPLICATE_INTERFACE, "implements"),
        };
        let message = format!("`{}` {verb} `{name}` twice", part.name());
        self.report(duplicate(
            code,
            message,
            name.location(),
            self.document(earlier.document).location(earlier.span),
        ));
    }

    #[cold]
    fn report_duplicate_member(&mut self, earlier: ElementRecord, again: ast::Name<'a>) {
        let document = self.document(earlier.node.document);
        let id = earlier.node.id;
        let input_name = || document.node(id).map(ast::InputValueDefinition::name);
        let (code, first) = match earlier.kind {
            ElementKind::Field => (
                &codes::DUPLICATE_FIELD,
                document.node(id).map(ast::FieldDefinition::name),
            ),
            ElementKind::EnumValue => (
                &codes::DUPLICATE_ENUM_VALUE,
                document.node(id).map(ast::EnumValueDefinition::name),
            ),
            ElementKind::Argument => (&codes::DUPLICATE_ARGUMENT_DEFINITION, input_name()),
            _ => (&codes::DUPLICATE_FIELD, input_name()),
        };
        let message = format!("the {} `{again}` is defined twice", earlier.kind.noun());
        let diagnostic = duplicate(
            code,
            message,
            again.location(),
            first.unwrap_or(again).location(),
        );
        self.report(diagnostic.with_help("rename or remove one of them"));
    }
}

#[inline]
fn type_flags(ty: ast::Type<'_>) -> u8 {
    let is_list = ty.span().start() < ty.name().span().start();
    flag_if(!is_list, flag::NO_LIST) | flag_if(ty.is_non_null(), flag::NON_NULL)
}

#[inline]
fn flag_if(condition: bool, flag: u8) -> u8 {
    if condition { flag } else { 0 }
}

#[inline]
fn element(name: NameId, node: Node, kind: ElementKind) -> ElementRecord {
    let none = Run::default();
    ElementRecord {
        name,
        parent: UNDEFINED,
        target: UNDEFINED,
        members: none,
        applied: none,
        node,
        kind,
        flags: 0,
    }
}
