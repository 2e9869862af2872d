//! Changes to the fields, arguments, input fields and enum values that both contracts show.

use tagcut_schema::{Element, ElementKind, TypeRef};

use crate::comparison::Comparison;
use crate::{blind_spots, codes, defaults};

impl<'a> Comparison<'a> {
    pub(crate) fn compare_members(&mut self, old: Element<'a>, new: Element<'a>) {
        let is_safe = match (old.type_ref(), new.type_ref()) {
            (Some(old_type), Some(new_type)) => {
                self.compare_member_types(old, old_type, new, new_type)
            }
            _ => true,
        };
        // The default of a type that broke is not worth a second finding.
        if is_safe {
            self.compare_defaults(old, new);
        }
        self.compare_descriptions(old, new);
        self.compare_deprecations(old, new);
        self.compare_kept_uses(old, new);
        self.compare_lists(self.old_view.members(old), self.new_view.members(new));
    }

    /// Returns whether clients are unaffected.
    fn compare_member_types(
        &mut self,
        old: Element<'a>,
        old_type: TypeRef<'a>,
        new: Element<'a>,
        new_type: TypeRef<'a>,
    ) -> bool {
        let before = old_type.wrapping();
        let after = new_type.wrapping();
        let is_same_name = old_type.named().name() == new_type.named().name();
        if is_same_name && before == after {
            return true;
        }
        let (is_input, is_output) = match (old.kind(), old.definition().as_type()) {
            (ElementKind::TaggedMember, Some(ty)) => (
                self.old_tagged_uses.is_input(ty),
                self.old_tagged_uses.is_output(ty),
            ),
            (kind, _) => (kind != ElementKind::Field, kind == ElementKind::Field),
        };
        // Every old input must still fit, and every new result must fit what clients expect.
        let is_safe = is_same_name
            && (!is_input || before.fits_in(after))
            && (!is_output || after.fits_in(before));
        let code = match new.kind() {
            ElementKind::Argument if is_safe => &codes::ARG_CHANGED_KIND_SAFE,
            ElementKind::Argument => &codes::ARG_CHANGED_KIND,
            _ if is_safe => &codes::FIELD_CHANGED_KIND_SAFE,
            _ => &codes::FIELD_CHANGED_KIND,
        };
        self.changed(
            code,
            old,
            new,
            format!("the type of `{new}` changed from `{old_type}` to `{new_type}`"),
        );
        is_safe
    }

    fn compare_defaults(&mut self, old: Element<'a>, new: Element<'a>) {
        let (changed, added) = match new.kind() {
            ElementKind::Argument => (
                &codes::ARG_DEFAULT_VALUE_CHANGE,
                &codes::ARG_DEFAULT_VALUE_ADDED,
            ),
            _ => (
                &codes::INPUT_FIELD_DEFAULT_VALUE_CHANGE,
                &codes::INPUT_FIELD_DEFAULT_VALUE_ADDED,
            ),
        };
        let (code, message) = match (old.default_value(), new.default_value()) {
            (None, Some(after)) => (added, format!("`{new}` now has the default `{after}`")),
            (Some(_), None) if new.is_required() => {
                let code = match (new.kind(), new.definition().kind()) {
                    (ElementKind::Argument, ElementKind::Directive) => {
                        &codes::REQUIRED_DIRECTIVE_ARG_ADDED
                    }
                    (ElementKind::Argument, _) => &codes::REQUIRED_ARG_ADDED,
                    _ => &codes::REQUIRED_INPUT_FIELD_ADDED,
                };
                (
                    code,
                    format!("`{new}` lost its default, so clients must now give it"),
                )
            }
            (Some(before), None) => (changed, format!("`{new}` lost its default `{before}`")),
            (Some(before), Some(after)) if defaults::canonical(old) != defaults::canonical(new) => {
                (
                    changed,
                    format!("the default of `{new}` changed from `{before}` to `{after}`"),
                )
            }
            _ => return,
        };
        self.changed(code, old, new, message);
    }

    pub(crate) fn compare_descriptions(&mut self, old: Element<'a>, new: Element<'a>) {
        let text = |element: Element<'a>| element.description().map(|text| text.value());
        if !self.unasked.descriptions && text(old) != text(new) {
            let message = format!("the description of `{new}` changed");
            self.changed(&codes::DESCRIPTION_CHANGED, old, new, message);
        }
    }

    fn compare_deprecations(&mut self, old: Element<'a>, new: Element<'a>) {
        if self.unasked.deprecated_inputs && blind_spots::is_input(new) {
            return;
        }
        // The default reason is the same as none.
        let reason = |element: Element<'a>| {
            element
                .deprecation_reason()
                .map(|it| it.value())
                .filter(|it| it != "No longer supported")
        };
        let message = match (old.is_deprecated(), new.is_deprecated()) {
            (false, true) => format!("`{new}` is now deprecated"),
            (true, false) => format!("`{new}` is no longer deprecated"),
            _ if reason(old) != reason(new) => format!("the deprecation reason of `{new}` changed"),
            _ => return,
        };
        self.changed(&codes::DEPRECATION_CHANGED, old, new, message);
    }
}
