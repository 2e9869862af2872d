//! Prints tagged types as standard GraphQL: a `@oneOf` input for input, and an object of nullable
//! fields for output.

use std::fmt;

use tagcut_diagnostics::{Diagnostic, Diagnostics};
use tagcut_syntax::ast;

use super::Printer;
use super::form::Form;
use crate::{Element, ElementKind, TaggedUses, Type, View, codes};

const INPUT_SUFFIX: &str = "Input";

impl View<'_> {
    /// Like [`to_sdl`](Self::to_sdl), with each tagged type lowered to standard GraphQL.
    ///
    /// # Errors
    ///
    /// A type that is used both ways becomes `Name` and `NameInput`, and the second name may be
    /// taken.
    pub fn to_lowered_sdl(self) -> Result<String, Diagnostics> {
        let lowering = self.tagged_uses();
        let mut clashes = Vec::new();
        for ty in self.types() {
            if is_split(&lowering, ty) {
                clashes.extend(name_clash(self, ty));
            }
        }
        if clashes.is_empty() {
            Ok(Printer::new(self, Some(lowering)).into_string())
        } else {
            Err(clashes.into())
        }
    }
}

fn is_split(uses: &TaggedUses, ty: Type<'_>) -> bool {
    uses.is_input(ty) && uses.is_output(ty)
}

fn name_clash(view: View<'_>, ty: Type<'_>) -> Option<Diagnostic> {
    let other = view.type_named(&format!("{ty}{INPUT_SUFFIX}"))?;
    let diagnostic = Diagnostic::new(
        &codes::LOWERED_NAME_TAKEN,
        format!("lowering `{ty}` needs the name `{other}`"),
    )
    .at(ty.location(), "used for both input and output")
    .with_related(other.location(), "the name is taken here")
    .with_help("rename one of the two types");
    Some(diagnostic)
}

impl<'a> Printer<'a> {
    pub(super) fn forms_of(&self, ty: Type<'a>) -> &'static [Form] {
        let Some(uses) = &self.lowering else {
            return &[Form::AsDefined];
        };
        match (uses.is_output(ty), uses.is_input(ty)) {
            (true, true) => &[Form::LoweredOutput, Form::LoweredInput],
            (true, false) => &[Form::LoweredOutput],
            (false, true) => &[Form::LoweredInput],
            (false, false) => &[Form::AsDefined],
        }
    }

    pub(super) fn name_suffix(&self, ty: Type<'a>, is_input: bool) -> &'static str {
        match &self.lowering {
            Some(uses) if is_input && is_split(uses, ty) => INPUT_SUFFIX,
            _ => "",
        }
    }

    pub(super) fn lowered_type(
        &mut self,
        member: Element<'a>,
        ty: ast::Type<'a>,
        form: Form,
    ) -> fmt::Result {
        let is_input = member.kind() != ElementKind::Field && form != Form::LoweredOutput;
        let suffix = member
            .named_type()
            .map_or("", |named| self.name_suffix(named, is_input));
        // A value has only one of a tagged type's members, so each becomes nullable.
        let wrapping = if form == Form::AsDefined {
            ty.wrapping()
        } else {
            ty.wrapping().nullable()
        };
        wrapping.write_around(&format!("{}{suffix}", ty.name()), &mut self.out)
    }
}
