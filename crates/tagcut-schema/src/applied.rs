use std::fmt;

use tagcut_syntax::{Location, ast};

use crate::{AppliedDirective, Directive};

impl<'a> AppliedDirective<'a> {
    /// The name, without the `@`.
    #[inline]
    pub fn name(self) -> &'a str {
        self.syntax().name().text()
    }

    /// The definition, unless the directive is undefined.
    #[inline]
    pub fn definition(self) -> Option<Directive<'a>> {
        self.schema.defined(self.record.definition).map(Directive)
    }

    /// The use as it is written.
    #[inline]
    pub fn syntax(self) -> ast::Directive<'a> {
        self.schema.syntax(self.record.node)
    }

    /// Where it is written.
    pub fn location(self) -> Location {
        self.syntax().location()
    }

    /// The value given for an argument, or else its default.
    #[inline]
    pub fn argument(self, name: &str) -> Option<ast::Value<'a>> {
        match self.syntax().argument(name) {
            Some(given) => Some(given),
            None => self.definition()?.member(name)?.default_value(),
        }
    }
}

impl fmt::Debug for AppliedDirective<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.syntax().text())
    }
}
