//! The forms in which a type can be printed.

use crate::{AppliedDirective, DirectiveLocation, Element, ElementKind};

/// What a type is printed as, which differs from its definition only when it is lowered.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    AsDefined,
    LoweredOutput,
    LoweredInput,
}

impl Form {
    /// Whether a kept directive may stand on the element in this form.
    pub(super) fn suits(self, applied: AppliedDirective<'_>, element: Element<'_>) -> bool {
        let location = match self {
            Self::AsDefined => return true,
            Self::LoweredOutput => element.directive_location(),
            Self::LoweredInput if element.kind() == ElementKind::Type => {
                DirectiveLocation::InputObject
            }
            Self::LoweredInput => DirectiveLocation::InputFieldDefinition,
        };
        applied
            .definition()
            .is_some_and(|definition| definition.allows(location))
    }
}
