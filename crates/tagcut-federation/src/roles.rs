//! Which directives decide visibility.

use tagcut_schema::{AppliedDirective, Directive};
use tagcut_syntax::ast::StringValue;

use crate::link::Spec;
use crate::{Dialect, Federation};

/// What a directive means for a contract.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// It is `@tag`, under whatever name.
    Tag,
    /// It is `@inaccessible`, under whatever name.
    Inaccessible,
    /// It passes for one of those two and is neither, so trusting the schema would publish what it marks.
    LookAlike,
    /// Nothing.
    Other,
}

impl Federation {
    /// The role that the links give to a directive's name, which is without its `@`.
    pub fn role_of(&self, name: &str) -> Role {
        let source = self.links.source_of_directive(name);
        let linked_name = source.map(|(_, original)| original);
        let (role, original) = match (linked_name, name.trim_start_matches("federation__")) {
            (Some("tag"), _) => (Role::Tag, "@tag"),
            (Some("inaccessible"), _) => (Role::Inaccessible, "@inaccessible"),
            (_, "tag") => (Role::Tag, "@tag"),
            (_, "inaccessible") => (Role::Inaccessible, "@inaccessible"),
            _ => return Role::Other,
        };
        let provides_it = |spec| match role {
            Role::Tag => matches!(spec, Spec::Federation | Spec::Tag | Spec::GrafbaseTag),
            _ => matches!(spec, Spec::Federation | Spec::Inaccessible),
        };
        let needs_no_link =
            self.dialect == Dialect::Plain || (self.dialect == Dialect::Subgraph && self.is_version_1());
        match source {
            Some((link, linked)) if provides_it(link.spec) && linked == &original[1..] => role,
            _ if self.links.iter().any(|link| provides_it(link.spec) && link.renames(original)) => Role::Other,
            None if needs_no_link && name == &original[1..] => role,
            _ => Role::LookAlike,
        }
    }

    /// Like [`role_of`](Self::role_of), but a definition that does not fit its role makes a look-alike.
    pub fn role_of_definition(&self, definition: Directive<'_>) -> Role {
        let mut arguments = definition.arguments();
        match self.role_of(definition.name()) {
            Role::Inaccessible if arguments.len() > 0 => Role::LookAlike,
            Role::Tag => {
                let is_name = arguments.next().is_some_and(|argument| {
                    argument.name() == "name" && !argument.ty().is_list() && argument.ty().named().name() == "String"
                });
                if is_name && arguments.len() == 0 { Role::Tag } else { Role::LookAlike }
            }
            role => role,
        }
    }

    /// The name in a use of a directive whose role is [`Role::Tag`].
    pub fn tag_name(applied: AppliedDirective<'_>) -> Option<StringValue<'_>> {
        applied.argument("name")?.as_string()
    }
}
