//! Prints tagged types as standard GraphQL: a `@oneOf` input for input, and an object of nullable fields for output.

use std::fmt;

use rustc_hash::FxHashSet;
use tagcut_diagnostics::{Diagnostic, Diagnostics};
use tagcut_syntax::ast;

use super::{Form, Printer};
use crate::tagged::ruled_out;
use crate::{Element, ElementKind, Type, TypeId, TypeKind, View, codes};

const INPUT_SUFFIX: &str = "Input";

impl View<'_> {
    /// Like [`to_sdl`](Self::to_sdl), with each tagged type lowered to standard GraphQL.
    ///
    /// # Errors
    ///
    /// A type that is used both ways becomes `Name` and `NameInput`, and the second name may be taken.
    pub fn to_lowered_sdl(self) -> Result<String, Diagnostics> {
        let lowering = Lowering::new(self);
        let split = self.types().filter(|&ty| lowering.is_split(ty));
        let clashes: Vec<_> = split.filter_map(|ty| name_clash(self, ty)).collect();
        if clashes.is_empty() { Ok(Printer::new(self, Some(lowering)).document()) } else { Err(clashes.into()) }
    }
}

fn name_clash(view: View<'_>, ty: Type<'_>) -> Option<Diagnostic> {
    let other = view.type_named(&format!("{ty}{INPUT_SUFFIX}"))?;
    let diagnostic = Diagnostic::new(&codes::LOWERED_NAME_TAKEN, format!("lowering `{ty}` needs the name `{other}`"))
        .at(ty.location(), "used for both input and output")
        .with_related(other.location(), "the name is taken here")
        .with_help("rename one of the two types");
    Some(diagnostic)
}

/// The uses of each tagged type.
pub(super) struct Lowering {
    inputs: FxHashSet<TypeId>,
    outputs: FxHashSet<TypeId>,
}

impl Lowering {
    fn new(view: View<'_>) -> Self {
        let (mut inputs, mut outputs) = (FxHashSet::default(), FxHashSet::default());
        let mut members = Vec::new();
        for element in view.schema().elements().filter(|&element| view.shows(element)) {
            match element.kind() {
                ElementKind::TaggedMember => members.push(element),
                ElementKind::Field => spread(view, element.named_type(), &mut outputs),
                _ => spread(view, element.named_type(), &mut inputs),
            }
        }
        // An unused type becomes an object if it can. Those that cannot go first, since they use others for input.
        let input_only = ruled_out(&members, |ty| ty.kind() == TypeKind::InputObject);
        let tagged = view.types().filter(|ty| ty.kind() == TypeKind::Tagged);
        tagged
            .clone()
            .filter(|ty| input_only.contains_key(&ty.index))
            .for_each(|ty| spread(view, Some(ty), &mut inputs));
        tagged.filter(|ty| !inputs.contains(&ty.id())).for_each(|ty| spread(view, Some(ty), &mut outputs));
        Self { inputs, outputs }
    }

    fn is_split(&self, ty: Type<'_>) -> bool {
        self.inputs.contains(&ty.id()) && self.outputs.contains(&ty.id())
    }
}

/// Adds a tagged type to `used`, with the tagged types that its members lead to.
fn spread<'a>(view: View<'a>, start: Option<Type<'a>>, used: &mut FxHashSet<TypeId>) {
    let mut stack = Vec::from_iter(start.filter(|ty| ty.kind() == TypeKind::Tagged));
    while let Some(ty) = stack.pop() {
        if ty.kind() == TypeKind::Tagged && used.insert(ty.id()) {
            stack.extend(view.members(ty).filter_map(Element::named_type));
        }
    }
}

impl<'a> Printer<'a> {
    pub(super) fn forms_of(&self, ty: Type<'a>) -> &'static [Form] {
        let uses = self.lowering.as_ref().map(|it| (it.outputs.contains(&ty.id()), it.inputs.contains(&ty.id())));
        match uses {
            Some((true, true)) => &[Form::LoweredOutput, Form::LoweredInput],
            Some((true, false)) => &[Form::LoweredOutput],
            Some((false, true)) => &[Form::LoweredInput],
            _ => &[Form::AsDefined],
        }
    }

    pub(super) fn name_suffix(&self, ty: Type<'a>, is_input: bool) -> &'static str {
        if is_input && self.lowering.as_ref().is_some_and(|lowering| lowering.is_split(ty)) { INPUT_SUFFIX } else { "" }
    }

    pub(super) fn lowered_type(&mut self, member: Element<'a>, ty: ast::Type<'a>, form: Form) -> fmt::Result {
        let is_input = member.kind() != ElementKind::Field && form != Form::LoweredOutput;
        let suffix = member.named_type().map_or("", |named| self.name_suffix(named, is_input));
        let wrapping = if form == Form::AsDefined { ty.wrapping() } else { ty.wrapping().nullable() };
        wrapping.write_around(&format!("{}{suffix}", ty.name()), &mut self.out)
    }
}
