//! Merges the `schema` definition with its extensions, and finds the root types.

use tagcut_diagnostics::Diagnostic;
use tagcut_syntax::ast::{self, Definition};

use super::repeats::{Earlier, In, Listed};
use super::state::{Builder, duplicate, try_merging};
use crate::records::{MentionRecord, Node, Run, UNDEFINED};
use crate::{OperationKind, TypeKind, codes};

impl<'a> Builder<'a> {
    pub(super) fn find_roots(&mut self, is_subgraph: bool) {
        let parts = self.schema_parts();
        let definition = match parts.first() {
            Some(first) if !first.item.is_extension() => Some(first.item),
            _ => None,
        };
        if self.schema.merges_modules {
            self.find_repeated_roots(&parts);
        }
        let first_applied = self.schema.applied.len();
        for (
            position,
            &In {
                document,
                item: part,
            },
        ) in parts.iter().enumerate()
        {
            let is_one_too_many =
                position > 0 && !part.is_extension() && !self.schema.merges_modules;
            if is_one_too_many && let Some(first) = definition {
                self.report(defined_twice(first, part));
                continue;
            }
            self.schema.schema_nodes.push(Node {
                document,
                id: part.id(),
            });
            self.add_applied(document, part.directives());
            for root in part.roots() {
                self.add_root(document, root);
            }
        }
        self.schema.schema_applied = Run::since(first_applied, &self.schema.applied);

        // As in graphql-tools, a module's `Mutation` is a root though another module's `schema`
        // does not list it.
        if definition.is_none() || self.schema.merges_modules || is_subgraph {
            for &kind in OperationKind::ALL {
                if self.schema.roots[kind as usize].is_none() {
                    self.schema.roots[kind as usize] = self.default_root(kind, is_subgraph);
                }
            }
        }
    }

    /// The `schema` definitions, then the extensions.
    fn schema_parts(&self) -> Vec<In<ast::SchemaDefinition<'a>>> {
        let mut parts = Vec::new();
        for (number, document) in self.numbered_documents() {
            for definition in document.definitions() {
                if let Definition::Schema(item) = definition {
                    parts.push(In {
                        document: number,
                        item,
                    });
                }
            }
        }
        parts.sort_by_key(|part| part.item.is_extension());
        parts
    }

    fn find_repeated_roots(&mut self, parts: &[In<ast::SchemaDefinition<'a>>]) {
        let mut roots = Earlier::default();
        let mut directives = Earlier::default();
        for part in parts {
            let listed = part.item.roots().map(|root| Listed {
                text: format!("{} {}", root.kind(), root.type_name()),
                span: root.span(),
            });
            self.repeats
                .skip_repeated(&mut roots, part.document, listed);
            self.repeats.skip_repeated_directives(
                &mut directives,
                part.document,
                part.item.directives(),
            );
        }
    }

    fn add_root(&mut self, document: u32, root: ast::RootOperationType<'a>) {
        let name = root.type_name();
        if self.repeats.skips(document, || root.span()) || self.placeholders.contains(name.text()) {
            return;
        }
        let Some(first) = self.schema.roots[root.kind() as usize] else {
            let ty = self.schema.names.meaning(name.text()).ty;
            self.schema.roots[root.kind() as usize] = Some(MentionRecord {
                ty,
                document,
                span: name.span(),
            });
            return;
        };
        let message = format!("the {} root is given twice", root.kind());
        let first = self.document(first.document).location(first.span);
        self.report(duplicate(
            &codes::DUPLICATE_ROOT_OPERATION,
            message,
            name.location(),
            first,
        ));
    }

    fn default_root(&self, kind: OperationKind, is_subgraph: bool) -> Option<MentionRecord> {
        let ty = self.schema.names.meaning(kind.default_root_name()).ty;
        if ty == UNDEFINED {
            return None;
        }
        let node = self.schema.elements[ty as usize].node;
        let definition: ast::TypeDefinition<'a> = self.syntax(node)?;
        let mut roots = self.schema.roots.iter().flatten();
        let can_be_root = definition.kind() == TypeKind::Object && roots.all(|root| root.ty != ty);
        if is_subgraph && !can_be_root {
            return None;
        }
        Some(MentionRecord {
            ty,
            document: node.document,
            span: definition.name().span(),
        })
    }
}

#[cold]
fn defined_twice(first: ast::SchemaDefinition<'_>, again: ast::SchemaDefinition<'_>) -> Diagnostic {
    let message = "`schema` is defined twice".to_owned();
    duplicate(
        &codes::DUPLICATE_SCHEMA_DEFINITION,
        message,
        again.keyword().location(),
        first.keyword().location(),
    )
    .with_help("write `extend schema` to add to it")
    .with_advice(try_merging())
}
