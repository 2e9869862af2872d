//! Which directives decide visibility.

use tagcut_schema::{AppliedDirective, Directive};
use tagcut_syntax::Document;
use tagcut_syntax::ast::{self, Definition, StringValue};

use crate::link::Spec;
use crate::{Dialect, Federation, grafbase};

/// What a directive means for a contract.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(doc, deprecated = "for the other tagcut crates")]
pub enum Role {
    /// It is `@tag`, under whatever name.
    Tag,
    /// It is `@inaccessible`, under whatever name.
    Inaccessible,
    /// It passes for one of those two and is neither, so trusting the schema would publish what it
    /// marks.
    LookAlike,
    /// Nothing.
    Other,
}

impl Federation {
    /// The role that the links give to a directive's name, which is without its `@`.
    #[doc(hidden)]
    #[cfg_attr(doc, deprecated = "for the other tagcut crates")]
    pub fn role_of(&self, name: &str) -> Role {
        let source = self.links.source_of_directive(name);
        if let Some(composite) = self.links.to(Spec::CompositeSchemas) {
            match source {
                Some((link, "internal" | "inaccessible"))
                    if link.spec == Spec::CompositeSchemas =>
                {
                    return Role::Inaccessible;
                }
                None if name == "internal" && !composite.renames("@internal") => {
                    return Role::LookAlike;
                }
                _ => {}
            }
        }
        let linked_name = source.map(|(_, original)| original);
        let (role, original) = match (linked_name, without_federation_prefix(name)) {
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
        let needs_no_link = match self.dialect {
            Dialect::Plain => true,
            Dialect::Subgraph => self.is_version_1(),
            // Grafbase's composer writes the two without a link or a definition.
            Dialect::Supergraph => {
                !self.own_marks.contains(&name) && (role == Role::Tag || self.is_from_grafbase)
            }
        };
        if let Some((link, linked)) = source
            && provides_it(link.spec)
            && linked == &original[1..]
        {
            return role;
        }
        // A schema that renames the directive is free to use its old name for something else.
        let is_renamed = self
            .links
            .iter()
            .any(|link| provides_it(link.spec) && link.renames(original));
        if is_renamed {
            return Role::Other;
        }
        let is_unlinked_mark = source.is_none() && needs_no_link && name == &original[1..];
        if is_unlinked_mark {
            role
        } else {
            Role::LookAlike
        }
    }

    /// Like [`role_of`](Self::role_of), but a definition that does not fit its role makes a
    /// look-alike.
    #[doc(hidden)]
    #[cfg_attr(doc, deprecated = "for the other tagcut crates")]
    pub fn role_of_definition(&self, definition: Directive<'_>) -> Role {
        let mut arguments = definition.arguments();
        match self.role_of(definition.name()) {
            Role::Inaccessible if arguments.len() > 0 => Role::LookAlike,
            Role::Tag => {
                let is_name = arguments.next().is_some_and(|argument| {
                    argument.name() == "name"
                        && !argument.ty().is_list()
                        && argument.ty().named().name() == "String"
                });
                if is_name && arguments.len() == 0 {
                    Role::Tag
                } else {
                    Role::LookAlike
                }
            }
            role => role,
        }
    }

    /// The name in a use of a directive whose role is [`Role::Tag`].
    #[doc(hidden)]
    #[cfg_attr(doc, deprecated = "for the other tagcut crates")]
    pub fn tag_name(applied: AppliedDirective<'_>) -> Option<StringValue<'_>> {
        if Self::is_wrapper(applied.name()) {
            return grafbase::wrapped_tag_name(applied.syntax());
        }
        applied.argument("name")?.as_string()
    }

    /// The same, from the tree alone.
    #[doc(hidden)]
    pub fn written_tag_name(directive: ast::Directive<'_>) -> Option<StringValue<'_>> {
        if Self::is_wrapper(directive.name().text()) {
            return grafbase::wrapped_tag_name(directive);
        }
        directive.argument("name")?.as_string()
    }
}

/// Which of `tag` and `inaccessible` the documents define.
pub(crate) fn defined_marks(documents: &[&Document]) -> Vec<&'static str> {
    let mark = |definition| match definition {
        Definition::Directive(own) => ["tag", "inaccessible"]
            .into_iter()
            .find(|&name| name == own.name().text()),
        _ => None,
    };
    documents
        .iter()
        .flat_map(|document| document.definitions())
        .filter_map(mark)
        .collect()
}

/// `trim_start_matches` sets up a substring search, which costs more than most names are long.
fn without_federation_prefix(mut name: &str) -> &str {
    while let Some(rest) = name.strip_prefix("federation__") {
        name = rest;
    }
    name
}
