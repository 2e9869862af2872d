use tagcut_lexer::TokenKind;

use super::recovery::{Entries, ListEnd};
use super::value::Variables;
use super::{Parsed, Parser};
use crate::keyword::OperationKind;
use crate::records::{Children, DefinitionIndex, Head, RootRecord, SchemaRecord};

impl Parser<'_> {
    /// SchemaDefinition : Description? `schema` Directives? `{` RootOperationTypeDefinition+ `}`
    pub(super) fn schema_definition(
        &mut self,
        mut head: Head,
        is_extension: bool,
    ) -> DefinitionIndex {
        head.name = self.bump();
        let mut is_complete = self.header(|parser| {
            let directives = parser.directives(Variables::Refused)?;
            if !is_extension && !parser.at(TokenKind::LeftBrace) {
                return Err(parser.unexpected("`{`"));
            }
            head.directives = directives;
            Ok(())
        });
        let first_root = self.tree.roots.len();
        if self.at(TokenKind::LeftBrace) {
            let list_end = self.bracketed(
                TokenKind::RightBrace,
                Entries::Typed,
                Self::root_operation_type_definition,
            );
            is_complete &= list_end == ListEnd::Complete;
        } else if is_extension {
            self.refuse_empty_extension(head.name);
        }
        let roots = Children::since(first_root, &self.tree.roots);
        self.tree.schemas.push(SchemaRecord {
            head: self.close_head(head),
            roots,
            is_extension,
            is_complete,
        });
        DefinitionIndex::Schema(self.tree.schemas.len() as u32 - 1)
    }

    /// RootOperationTypeDefinition : OperationType `:` NamedType
    fn root_operation_type_definition(&mut self) -> Parsed<()> {
        let Some(kind) = OperationKind::from_keyword(self.word()) else {
            let keywords = OperationKind::ALL.iter().map(|kind| kind.keyword());
            return Err(
                self.unexpected_word("one of `query`, `mutation` and `subscription`", keywords)
            );
        };
        let start = self.bump().start();
        self.expect(TokenKind::Colon, "`:`")?;
        let name = self.expect(TokenKind::Name, "the name of a type")?;
        self.tree.roots.push(RootRecord { kind, start, name });
        Ok(())
    }
}
