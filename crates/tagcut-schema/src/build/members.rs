//! Lays out the elements: each definition, then its members from all its parts, then their arguments.

use tagcut_syntax::ast::{self, NodeId};

use super::gather::Gathered;
use super::{Builder, RECENT_DIRECTIVES, duplicate};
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
            let flags = if definition.lost_a_part {
                flag::INCOMPLETE
            } else {
                0
            };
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
            let mut record = DefinitionRecord {
                kind: definition
                    .base
                    .kind
                    .filter(|_| index != UNDEFINED)
                    .unwrap_or(TypeKind::Scalar),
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
        let (first_applied, first_mention) =
            (self.schema.applied.len(), self.schema.mentions.len());
        let mut flags = 0;
        for (document, part) in parts.clone() {
            flags |= self.add_applied(document, part.directives()) & !flag::DEPRECATED;
            flags |= if part.is_complete() {
                0
            } else {
                flag::INCOMPLETE
            };
            for name in part.interfaces().chain(part.union_members()) {
                self.add_mention(document, part, name, first_mention, last_mention);
            }
        }
        let applied = Run::since(first_applied, &self.schema.applied);

        let first = self.schema.elements.len();
        for (document, part) in parts {
            let slot = |kind| Slot {
                parent,
                first_sibling: first as u32,
                document,
                kind,
            };
            let input = if part.kind() == TypeKind::Tagged {
                ElementKind::TaggedMember
            } else {
                ElementKind::InputField
            };
            part.fields()
                .for_each(|field| self.add_field(slot(ElementKind::Field), field));
            part.input_fields()
                .for_each(|field| self.add_input_value(slot(input), field));
            for value in part.enum_values() {
                self.add_member(
                    slot(ElementKind::EnumValue),
                    value.id(),
                    value.name(),
                    value.directives(),
                );
            }
        }
        let members = Run::since(first, &self.schema.elements);
        let record = &mut self.schema.elements[parent as usize];
        (record.members, record.applied, record.flags) = (members, applied, record.flags | flags);

        for index in members.indices() {
            let ElementRecord {
                kind: ElementKind::Field,
                node,
                ..
            } = self.schema.elements[index as usize]
            else {
                break;
            };
            if let Some(field) = self
                .document(node.document)
                .node::<ast::FieldDefinition<'a>>(node.id)
            {
                self.add_arguments(index, node.document, field.arguments());
            }
        }
        Run::since(first_mention, &self.schema.mentions)
    }

    /// Returns the directive's locations.
    fn add_directive(&mut self, index: u32, parts: impl Iterator<Item = Node> + Clone) -> u32 {
        let mut parts = self
            .read::<ast::DirectiveDefinition<'a>, _>(parts)
            .peekable();
        let Some(&(document, base)) = parts.peek() else {
            return 0;
        };
        let first_applied = self.schema.applied.len();
        let mut flags = if base.is_complete() {
            0
        } else {
            flag::INCOMPLETE
        };
        parts.for_each(|(document, part)| flags |= self.add_applied(document, part.directives()));
        let applied = Run::since(first_applied, &self.schema.applied);
        let record = &mut self.schema.elements[index as usize];
        (record.applied, record.flags) = (applied, record.flags | flags);
        self.add_arguments(index, document, base.arguments());
        base.locations()
            .fold(0, |bits, (location, _)| bits | 1 << location as u32)
    }

    pub(super) fn read<N: ast::Node<'a>, I: Iterator<Item = Node> + Clone>(
        &self,
        nodes: I,
    ) -> impl Iterator<Item = (u32, N)> + Clone + use<'a, N, I> {
        let documents = self.documents;
        nodes.filter_map(move |node| {
            Some((
                node.document,
                documents[node.document as usize].0.node(node.id)?,
            ))
        })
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
        arguments.for_each(|argument| self.add_input_value(slot, argument));
        self.schema.elements[parent as usize].members = Run::since(first, &self.schema.elements);
    }

    #[inline]
    fn add_field(&mut self, slot: Slot, field: ast::FieldDefinition<'a>) {
        let target = self.schema.names.meaning(field.ty().name().text()).ty;
        if let Some(record) = self.add_member(slot, field.id(), field.name(), field.directives()) {
            record.target = target;
            record.flags |= type_flags(field.ty())
                | if field.is_complete() {
                    0
                } else {
                    flag::INCOMPLETE
                };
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
        // Siblings are added one after another, so an earlier one with this name was the last to use it.
        let earlier = self.last_use[name.index()];
        if earlier >= slot.first_sibling {
            self.report_duplicate_member(self.schema.elements[earlier as usize], written);
            return None;
        }
        self.last_use[name.index()] = self.schema.elements.len() as u32;
        let first_applied = self.schema.applied.len();
        let mut flags = self.add_applied(slot.document, directives);
        for (document, directives) in self
            .repeats
            .take_copies(slot.document, written)
            .into_iter()
            .flatten()
        {
            flags |= self.add_applied(document, directives);
        }
        self.schema.elements.push(ElementRecord {
            parent: slot.parent,
            applied: Run::since(first_applied, &self.schema.applied),
            flags,
            ..element(
                name,
                Node {
                    document: slot.document,
                    id,
                },
                slot.kind,
            )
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
            if recent.0 != name {
                *recent = (name, self.schema.names.meaning(name).directive);
            }
            let definition = recent.1;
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
        let (document, id) = (self.document(earlier.node.document), earlier.node.id);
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
    (if is_list { 0 } else { flag::NO_LIST }) | if ty.is_non_null() { flag::NON_NULL } else { 0 }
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
