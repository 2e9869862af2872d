//! <https://spec.graphql.org/September2025/#sec-Validation.Variables>

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{DirectiveLocation, InputValue, TypeRef};
use tagcut_syntax::ast;
use tagcut_validator::codes::INPUT_TYPE_EXPECTED;
use tagcut_validator::uses::{Scope, check_default};

use crate::checker::Checker;
use crate::codes;

#[derive(Clone, Copy)]
pub(crate) struct VariableUse<'a> {
    pub name: &'a str,
    pub value: ast::Value<'a>,
    /// See [`Scope::variable`].
    pub expected: Option<TypeRef<'a>>,
    pub position: Option<InputValue<'a>>,
}

struct Declared<'a> {
    syntax: ast::VariableDefinition<'a>,
    /// `None` if the type is an error.
    ty: Option<TypeRef<'a>>,
    is_used: bool,
}

impl<'a> Checker<'a> {
    pub(crate) fn check_variable_definitions(&mut self, operation: ast::OperationDefinition<'a>) {
        let mut first_names = FxHashMap::default();
        for variable in operation.variables() {
            let (name, written) = (variable.name(), variable.ty());
            let first = *first_names.entry(name.text()).or_insert(name);
            if first.span() != name.span() {
                self.duplicate(&codes::DUPLICATE_VARIABLE, "variable", name, first.location());
            }
            self.check_directives(variable.directives(), DirectiveLocation::VariableDefinition);
            match (self.find_type(written.name()), variable.default_value(), self.input_type(written)) {
                (Some(named), _, None) => {
                    let diagnostic =
                        Diagnostic::new(&INPUT_TYPE_EXPECTED, format!("the variable `${name}` needs an input type"));
                    self.report(
                        diagnostic.at(written.name().location(), format!("this is {}", named.kind().describe())),
                    );
                }
                (_, Some(default), Some(ty)) => check_default(self, default, ty),
                _ => {}
            }
        }
    }

    fn input_type(&self, written: ast::Type<'a>) -> Option<TypeRef<'a>> {
        self.view.schema().resolve(written).filter(|ty| self.view.shows(ty.named()) && ty.named().is_input())
    }

    pub(crate) fn check_variable_uses(&mut self) {
        self.prune_spreads();
        // Per definition, the last operation that reached it.
        let mut reached_by = vec![usize::MAX; self.definitions.len()];
        for index in 0..self.definitions.len() {
            if let Some(operation) = self.definitions[index].operation() {
                self.check_operation(index, operation, &mut reached_by);
            }
        }
    }

    /// Each operation walks all that it spreads, so the fragments that lead to no variable are dropped first.
    fn prune_spreads(&mut self) {
        let mut spreaders = vec![Vec::new(); self.definitions.len()];
        for (index, definition) in self.definitions.iter().enumerate() {
            definition.spreads.iter().for_each(|&(target, _)| spreaders[target].push(index));
        }
        let mut matters: Vec<_> =
            self.definitions.iter().map(|it| !it.variable_uses.is_empty() || !it.is_complete).collect();
        let mut stack: Vec<_> = (0..matters.len()).filter(|&index| matters[index]).collect();
        while let Some(index) = stack.pop() {
            stack.extend(spreaders[index].iter().filter(|&&spreader| !std::mem::replace(&mut matters[spreader], true)));
        }
        for definition in &mut self.definitions {
            let mut seen = FxHashSet::default();
            definition.spreads.retain(|&(target, _)| matters[target] && seen.insert(target));
        }
    }

    fn check_operation(&mut self, index: usize, operation: ast::OperationDefinition<'a>, reached_by: &mut [usize]) {
        let mut declared = FxHashMap::default();
        for syntax in operation.variables() {
            declared.entry(syntax.name().text()).or_insert(Declared {
                syntax,
                ty: self.input_type(syntax.ty()),
                is_used: false,
            });
        }
        let (mut found, mut unknown, mut is_complete) = (Vec::new(), FxHashSet::default(), true);
        let mut stack = vec![index];
        while let Some(definition) = stack.pop().map(|next| &self.definitions[next]) {
            is_complete &= definition.is_complete;
            let targets = definition.spreads.iter().map(|&(target, _)| target);
            stack.extend(targets.filter(|&target| std::mem::replace(&mut reached_by[target], index) != index));
            for usage in &definition.variable_uses {
                match declared.get_mut(usage.name) {
                    Some(variable) => {
                        variable.is_used = true;
                        found.extend(mismatch(variable, usage));
                    }
                    None if operation.is_complete() && unknown.insert(usage.name) => {
                        found.push(self.unknown_variable(index, operation, usage));
                    }
                    None => {}
                }
            }
        }
        for variable in declared.values().filter(|variable| is_complete && !variable.is_used) {
            let name = variable.syntax.name();
            let diagnostic = Diagnostic::new(&codes::UNUSED_VARIABLE, format!("the variable `${name}` is never used"));
            found.push(diagnostic.at(name.location(), "").with_help("remove it"));
        }
        found.into_iter().for_each(|diagnostic| self.report(diagnostic));
    }

    fn unknown_variable(
        &self,
        index: usize,
        operation: ast::OperationDefinition<'a>,
        usage: &VariableUse<'a>,
    ) -> Diagnostic {
        let name = usage.name;
        let diagnostic = Diagnostic::new(&codes::UNKNOWN_VARIABLE, format!("the variable `${name}` is not declared"))
            .at(usage.value.location(), "")
            .with_related(self.definitions[index].location(), "in this operation");
        match (self.suggester().nearest(name, operation.variables().map(|it| it.name().text())), usage.expected) {
            (Some(near), _) => diagnostic.with_suggestion(Some(format!("${near}"))),
            (None, Some(ty)) => diagnostic.with_help(format!("declare it: `${name}: {ty}`")),
            (None, None) => diagnostic,
        }
    }
}

/// <https://spec.graphql.org/September2025/#IsVariableUsageAllowed()>
fn mismatch(variable: &Declared<'_>, usage: &VariableUse<'_>) -> Option<Diagnostic> {
    let (ty, expected) = (variable.ty?, usage.expected?);
    let is_one_of = usage.position.and_then(|position| position.parent()?.as_type()).is_some_and(|it| it.is_one_of());
    let has_default = variable.syntax.default_value().is_some_and(|default| !default.is_null())
        || usage.position.is_some_and(|position| position.default_value().is_some());
    let given = if has_default { ty.wrapping().non_null() } else { ty.wrapping() };
    let wanted = if is_one_of { expected.wrapping().non_null() } else { expected.wrapping() };
    if ty.named() == expected.named() && given.fits_in(wanted) {
        return None;
    }
    let (name, bang) = (usage.name, if is_one_of && !expected.is_non_null() { "!" } else { "" });
    let message = format!("the variable `${name}` has the type `{ty}`, but `{expected}{bang}` is expected");
    let diagnostic = Diagnostic::new(&codes::VARIABLE_TYPE_MISMATCH, message)
        .at(usage.value.location(), if is_one_of { "the field of a `@oneOf` input cannot be null" } else { "" })
        .with_related(variable.syntax.ty().location(), "declared here");
    Some(diagnostic.with_help(format!("declare it as `${name}: {expected}{bang}`")))
}
