//! The selection of a `@fromContext` gives one value of the argument's type, on every type that
//! sets the context.

use rustc_hash::FxHashSet;
use tagcut_diagnostics::{Diagnostic, Span};
use tagcut_schema::{Field, InputValue, Type, TypeKind};
use tagcut_syntax::Document;
use tagcut_syntax::ast::{Selection, Wrapping};

use crate::subgraph::codes::CONTEXT_INVALID_SELECTION;
use crate::subgraph::model::{
    ContextSelection, Resolution, Selected, Step, Subgraph, is_composite,
};

/// The types that set one context.
#[derive(Default)]
pub(super) struct Context<'a> {
    in_order: Vec<Type<'a>>,
    types: FxHashSet<Type<'a>>,
}

impl<'a> Context<'a> {
    pub(super) fn add(&mut self, ty: Type<'a>) {
        if self.types.insert(ty) {
            self.in_order.push(ty);
        }
    }
}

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
    let most_types = if has_conditions { 1 } else { usize::MAX };
    for &ty in context.in_order.iter().take(most_types) {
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
        if let Some(fault) = checker.check_form(&resolution) {
            return vec![fault];
        }
        if has_conditions && let Some(fault) = checker.check_conditions(&resolution, context) {
            return vec![fault];
        }
        if let Some(fault) = checker.check_values(&resolution) {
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
            let diagnostic = self.fault(span, "a context's selection cannot have directives");
            return Some(diagnostic.with_help("remove it"));
        }
        let is_fragment = |selected: &Selected<'_>| matches!(selected.step, Step::Fragment(_));
        let mut inner = resolution.selected.iter().filter(|it| it.depth > 0);
        if let Some(nested) = inner.find(|it| is_fragment(it)) {
            let message = "a type condition must be at the top of a context's selection";
            return Some(self.fault(nested.span, message));
        }
        let mut top = resolution.selected.iter().filter(|it| it.depth == 0);
        if top.clone().all(is_fragment) {
            return None;
        }
        let second = top.nth(1)?;
        let message = format!("`{}` can take only one field", self.argument);
        let diagnostic = self.fault(second.span, message);
        Some(diagnostic.with_help("give each field an argument of its own"))
    }

    fn check_conditions(
        &self,
        resolution: &Resolution<'a>,
        context: &Context<'a>,
    ) -> Option<Diagnostic> {
        let mut conditions = FxHashSet::default();
        let mut covered = FxHashSet::default();
        for selected in resolution.selected.iter().filter(|it| it.depth == 0) {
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
            let own_lists = ty.map_or(0, |ty| levels(ty.wrapping()).count() - 1);
            let lists = lists_around.last().unwrap_or(&0) + own_lists;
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
        let argument = self.argument;
        let wanted = argument.ty();
        let has_same_form =
            wanted.named() == leaf && levels(wanted.wrapping()).count() == lists + 1;
        let is_nullable = !levels(wanted.wrapping()).any(Wrapping::is_non_null);
        // An undefined type has its own error.
        let is_undefined = !leaf.is_defined() || !wanted.named().is_defined();
        if (has_same_form && is_nullable) || is_undefined {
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
