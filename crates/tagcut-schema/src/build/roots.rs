//! Merges the `schema` definition with its extensions, and finds the root types.

use tagcut_syntax::ast::{self, Definition};

use super::{Builder, duplicate};
use crate::records::{MentionRecord, Node, Run, UNDEFINED};
use crate::{OperationKind, codes};

impl<'a> Builder<'a> {
    pub(super) fn find_roots(&mut self) {
        let mut parts = Vec::new();
        for (number, document, _) in self.numbered_documents() {
            parts.extend(
                document
                    .definitions()
                    .filter_map(|definition| match definition {
                        Definition::Schema(part) => Some((number, part)),
                        _ => None,
                    }),
            );
        }
        parts.sort_by_key(|(_, part)| part.is_extension());
        let definition = parts
            .first()
            .map(|&(_, part)| part)
            .filter(|part| !part.is_extension());

        if self.schema.merges_modules {
            let roots = |part: ast::SchemaDefinition<'a>| {
                part.roots()
                    .map(|it| (format!("{} {}", it.kind(), it.type_name()), it.span()))
                    .collect()
            };
            self.repeats.skip_repeated(
                parts
                    .iter()
                    .map(|&(document, part)| (document, roots(part))),
            );
            self.repeats.skip_repeated_directives(
                parts
                    .iter()
                    .map(|&(document, part)| (document, part.directives())),
            );
        }
        let first_applied = self.schema.applied.len();
        for (position, &(document, part)) in parts.iter().enumerate() {
            if let Some(first) = definition
                .filter(|_| position > 0 && !part.is_extension() && !self.schema.merges_modules)
            {
                let (again, first) = (part.keyword().location(), first.keyword().location());
                let message = "`schema` is defined twice".to_owned();
                let diagnostic =
                    duplicate(&codes::DUPLICATE_SCHEMA_DEFINITION, message, again, first);
                self.report(
                    diagnostic
                        .with_help("write `extend schema` to add to it")
                        .with_help(super::TRY_MERGING),
                );
                continue;
            }
            self.schema.schema_nodes.push(Node {
                document,
                id: part.id(),
            });
            self.add_applied(document, part.directives());
            part.roots().for_each(|root| self.add_root(document, root));
        }
        self.schema.schema_applied = Run::since(first_applied, &self.schema.applied);

        // As in graphql-tools, a module's `Mutation` is a root though another module's `schema` does not list it.
        if definition.is_none() || self.schema.merges_modules {
            for &kind in OperationKind::ALL {
                self.schema.roots[kind as usize] =
                    self.schema.roots[kind as usize].or(self.default_root(kind));
            }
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

    fn default_root(&self, kind: OperationKind) -> Option<MentionRecord> {
        let ty = Some(self.schema.names.meaning(kind.default_root_name()).ty)
            .filter(|&ty| ty != UNDEFINED)?;
        let Node { document, id } = self.schema.elements[ty as usize].node;
        let span = self
            .document(document)
            .node::<ast::TypeDefinition<'a>>(id)?
            .name()
            .span();
        Some(MentionRecord { ty, document, span })
    }
}
