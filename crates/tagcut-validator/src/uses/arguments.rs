//! The arguments of a field or directive.

use tagcut_schema::Element;
use tagcut_syntax::ast;

use super::scope::Scope;
use super::values::{Codes, check_named_values};
use crate::codes;

/// Checks the arguments given to a field or directive, `owner`, which is named at `name`.
#[inline]
pub fn check_arguments<'a>(
    scope: &mut impl Scope<'a>,
    owner: Element<'a>,
    name: ast::Name<'a>,
    given: ast::Arguments<'a>,
) {
    let codes = Codes {
        unknown: &codes::UNKNOWN_ARGUMENT,
        repeated: &codes::DUPLICATE_ARGUMENT,
        missing: &codes::MISSING_ARGUMENT,
        value: &codes::INVALID_VALUE,
    };
    check_named_values(scope, owner, || name.location(), given, codes);
}
