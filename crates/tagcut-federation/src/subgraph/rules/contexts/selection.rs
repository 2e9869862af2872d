//! The selection of a `@fromContext` gives one value of the argument's type, on every type that sets the context.

use rustc_hash::FxHashSet;
use tagcut_diagnostics::{Diagnostic, Span};
use tagcut_schema::{Field, InputValue, Type, TypeKind};
use tagcut_syntax::Document;
use tagcut_syntax::ast::{Selection, Wrapping};

use super::Context;
use crate::subgraph::codes::CONTEXT_INVALID_SELECTION;
use crate::subgraph::model::{
    ContextSelection, Resolution, Selected, Step, Subgraph, is_composite,
};

/// Returns the faults on the first type that has any, and adds the selected fields to `read`.
pub(super) fn check<'a>(
    subgraph: &Subgraph<'a>,
    argument: InputValue<'a>,
    selection: &ContextSelection,
    context: &Context<'a>,
    read: &mut FxHashSet<Field<'a>>,
) -> Vec<Diagnostic> {
    let checker = Checker {
        subgraph,
        argument,
        document: &selection.document,
    };
    // Under type conditions, a selection means the same on every type.
    let has_conditions = selection
        .document
        .field_set()
        .all(|it| matches!(it, Selection::InlineFragment(_)));
    for &ty in context
        .in_order
        .iter()
        .take(if has_conditions { 1 } else { usize::MAX })
    {
        let resolution = Resolution::new(
            &selection.document,
            ty,
            &CONTEXT_INVALID_SELECTION,
            &subgraph.suggester,
        );
        read.extend(resolution.fields());
        if !resolution.faults.is_empty() || resolution.broken_after.is_some() {
            return resolution.faults;
        }
        let fault = (checker.check_form(&resolution))
            .or_else(|| has_conditions.then(|| checker.check_conditions(&resolution, context))?)
            .or_else(|| checker.check_values(&resolution));
        if let Some(fault) = fault {
            return vec![fault];
        }
    }
    Vec::new()
}

struct Checker<'s, 'a> {
    subgraph: &'s Subgraph<'a>,
    argument: InputValue<'a>,
    document: &'s Document,
}

impl<'a> Checker<'_, 'a> {
    /// One field, or else only type conditions.
    fn check_form(&self, resolution: &Resolution<'a>) -> Option<Diagnostic> {
        if let Some(&span) = resolution.directives.first() {
            return Some(
                self.fault(span, "a context's selection cannot have directives")
                    .with_help("remove it"),
            );
        }
        let is_fragment = |selected: &Selected<'_>| matches!(selected.step, Step::Fragment(_));
        if let Some(nested) = resolution
            .selected
            .iter()
            .find(|it| it.depth > 0 && is_fragment(it))
        {
            return Some(self.fault(
                nested.span,
                "a type condition must be at the top of a context's selection",
            ));
        }
        let top = resolution
            .selected
            .iter()
            .filter(|selected| selected.depth == 0);
        let second = top
            .clone()
            .nth(1)
            .filter(|_| !top.clone().all(is_fragment))?;
        let diagnostic = self.fault(
            second.span,
            format!("`{}` can take only one field", self.argument),
        );
        Some(diagnostic.with_help("give each field an argument of its own"))
    }

    fn check_conditions(
        &self,
        resolution: &Resolution<'a>,
        context: &Context<'a>,
    ) -> Option<Diagnostic> {
        let (mut conditions, mut covered) = (FxHashSet::default(), FxHashSet::default());
        for selected in resolution
            .selected
            .iter()
            .filter(|selected| selected.depth == 0)
        {
            let object = match selected.step {
                Step::Fragment(Some(ty)) if ty.kind() == TypeKind::Object => ty,
                _ => {
                    return Some(self.fault(
                        selected.span,
                        "this needs a type condition that is an object type",
                    ));
                }
            };
            if !conditions.insert(object) {
                return Some(
                    self.fault(selected.span, format!("`{object}` has two selections"))
                        .with_help("remove one"),
                );
            }
            let supertypes = [object]
                .into_iter()
                .chain(object.interfaces())
                .chain(object.mentioned_by());
            let mut setters = supertypes
                .filter(|ty| context.types.contains(ty))
                .peekable();
            if setters.peek().is_none() {
                let diagnostic = self.fault(
                    selected.span,
                    format!("`{object}` does not set this context"),
                );
                return Some(diagnostic.with_help("remove this type condition"));
            }
            covered.extend(setters);
        }
        let missed = context.in_order.iter().find(|ty| !covered.contains(*ty))?;
        let diagnostic = self.fault(
            resolution.selected.first()?.span,
            format!("no type condition matches `{missed}`"),
        );
        Some(
            diagnostic
                .with_related(missed.location(), "it sets the context too")
                .with_help("add a selection for it"),
        )
    }

    /// Each list on the way to a leaf makes the value a list, and anything on the way can be null.
    fn check_values(&self, resolution: &Resolution<'a>) -> Option<Diagnostic> {
        let mut lists_around: Vec<usize> = Vec::new();
        for selected in &resolution.selected {
            if let Some(mark) = self.subgraph.uses.on(selected.parent, "@interfaceObject") {
                let message = format!(
                    "a context cannot select from the interface object `{}`",
                    selected.parent
                );
                return Some(
                    self.fault(selected.span, message)
                        .with_related(mark.location(), ""),
                );
            }
            let ty = selected.field().map(Field::ty);
            lists_around.truncate(selected.depth);
            let lists = lists_around.last().unwrap_or(&0)
                + ty.map_or(0, |ty| levels(ty.wrapping()).count() - 1);
            lists_around.push(lists);
            let leaf = match selected.step {
                Step::Field(field) => Some(field.ty().named()).filter(|&ty| !is_composite(ty)),
                Step::Typename => self.subgraph.schema.type_named("String"),
                Step::Fragment(_) => None,
            };
            if let Some(fault) = leaf.and_then(|leaf| self.check_leaf(selected.span, leaf, lists)) {
                return Some(fault);
            }
        }
        None
    }

    fn check_leaf(&self, span: Span, leaf: Type<'a>, lists: usize) -> Option<Diagnostic> {
        let (argument, wanted) = (self.argument, self.argument.ty());
        let has_same_form =
            wanted.named() == leaf && levels(wanted.wrapping()).count() == lists + 1;
        let is_nullable = !levels(wanted.wrapping()).any(Wrapping::is_non_null);
        if (has_same_form && is_nullable) || !leaf.is_defined() || !wanted.named().is_defined() {
            return None;
        }
        let given = format!("{}{leaf}{}", "[".repeat(lists), "]".repeat(lists));
        let reason = if has_same_form {
            ", since a value from a context can be null"
        } else {
            ""
        };
        let diagnostic = self.fault(
            span,
            format!("this gives `{given}`, but `{argument}` takes `{wanted}`"),
        );
        let diagnostic = diagnostic.with_related(argument.syntax().ty().location(), "");
        Some(diagnostic.with_help(format!("give the argument the type `{given}`{reason}")))
    }

    fn fault(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(&CONTEXT_INVALID_SELECTION, message).at(self.document.location(span), "")
    }
}

/// The wrappers of a type, then of its items, and so on.
fn levels(wrapping: Wrapping) -> impl Iterator<Item = Wrapping> {
    std::iter::successors(Some(wrapping), |outer| outer.item())
}
