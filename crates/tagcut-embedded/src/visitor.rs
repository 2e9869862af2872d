//! Collects the literals of a script that may be GraphQL, or part of it.

use std::collections::HashSet;
use std::ops::Range;

use oxc_ast::ast::{
    ArrowFunctionExpression, AssignmentExpression, BinaryExpression, BinaryOperator,
    BlockStatement, CallExpression, Class, Expression, FormalParameter, Function, NumericLiteral,
    Program, StringLiteral, TaggedTemplateExpression, TemplateLiteral, VariableDeclaration,
};
use oxc_ast_visit::{Visit, walk};
use oxc_span::{GetSpan, Span};
use oxc_syntax::scope::ScopeFlags;

use crate::module::{Mark, Module, Part, Reference, Template, WHOLE_FILE};
use crate::plain::holds_an_operation;
use crate::tags::TAGS;

pub(crate) struct Finder<'m> {
    pub module: &'m mut Module,
    /// Where the script starts in the file.
    offset: usize,
    /// The function or block that is being read.
    pub scope: Range<usize>,
    /// The starts of the literals that a name stands for.
    pub bound_literals: HashSet<usize>,
    marked: Option<Marked>,
}

/// The next literal, if it has a tag or is passed to a function.
struct Marked {
    start: usize,
    mark: Mark,
    companions: Vec<Reference>,
}

impl<'m> Finder<'m> {
    pub(crate) fn new(module: &'m mut Module, offset: usize) -> Self {
        Self {
            module,
            offset,
            scope: WHOLE_FILE,
            bound_literals: HashSet::new(),
            marked: None,
        }
    }

    pub(crate) fn start_of(&self, node: &impl GetSpan) -> usize {
        self.offset + node.span().start as usize
    }

    fn in_file(&self, span: Span) -> Range<usize> {
        self.offset + span.start as usize..self.offset + span.end as usize
    }

    /// Where an expression starts, if it is text or a number.
    pub(crate) fn literal_start(&self, expression: &Expression<'_>) -> Option<usize> {
        let is_literal = match expression {
            Expression::BinaryExpression(sum) => operands(sum).iter().any(|it| is_text(it)),
            Expression::NumericLiteral(_) => true,
            other => is_text(other),
        };
        is_literal.then(|| self.start_of(expression))
    }

    /// Where the first argument of a call starts, if it may be a document.
    pub(crate) fn marked_argument(&self, call: &CallExpression<'_>) -> Option<usize> {
        let first = call.arguments.first()?.as_expression()?;
        let first = first.get_inner_expression();
        let is_a_name_for_a_tag = first.is_identifier_reference()
            && call.callee_name().is_some_and(|name| TAGS.contains(&name));
        if is_a_name_for_a_tag {
            return Some(self.start_of(first));
        }
        self.literal_start(first)
    }

    /// Keeps a literal, unless nothing could make it a document or part of one.
    fn consider(
        &mut self,
        start: usize,
        range: Range<usize>,
        parts: impl FnOnce(&Self) -> Vec<Part>,
    ) {
        let (mut mark, companions) = match self.marked.take_if(|marked| marked.start == start) {
            Some(marked) => (marked.mark, marked.companions),
            None => (Mark::None, Vec::new()),
        };
        if self.has_comment(range.start) {
            mark = Mark::Declared;
        }
        let text = self
            .module
            .file
            .text()
            .get(range.clone())
            .unwrap_or_default();
        let is_wanted = match &mark {
            Mark::Declared | Mark::Tag(_) => true,
            Mark::Call(callee) => {
                text.contains('{') || callee.path.iter().any(|it| TAGS.contains(&it.as_str()))
            }
            Mark::None => {
                self.bound_literals.contains(&start) || holds_an_operation(text.as_bytes())
            }
        };
        if is_wanted {
            let template = Template {
                range,
                parts: parts(self),
                mark,
                companions,
            };
            self.module.templates.entry(start).or_insert(template);
        }
    }

    fn parts_of_template(&self, template: &TemplateLiteral<'_>) -> Vec<Part> {
        let mut parts = Vec::new();
        for (position, quasi) in template.quasis.iter().enumerate() {
            parts.push(Part::Text(self.in_file(quasi.span)));
            if let Some(next) = template.quasis.get(position + 1)
                && let Some(expression) = template.expressions.get(position)
            {
                parts.push(Part::Interpolation {
                    range: self.in_file(Span::new(quasi.span.end, next.span.start)),
                    reference: self.reference(expression),
                });
            }
        }
        parts
    }

    /// `"…" + more` is read as a template whose other operands are interpolated.
    fn parts_of_sum(&self, operands: &[&Expression<'_>]) -> Vec<Part> {
        let mut parts = Vec::new();
        for operand in operands {
            match operand {
                Expression::TemplateLiteral(template) => {
                    parts.extend(self.parts_of_template(template));
                }
                Expression::StringLiteral(string) => {
                    parts.push(Part::Text(self.in_file(inside_quotes(string.span))));
                }
                other => parts.push(Part::Interpolation {
                    range: self.in_file(other.span()),
                    reference: self.reference(other),
                }),
            }
        }
        parts
    }

    /// The names in `graphql("…", [CARD, PRICE])`.
    fn companions(&self, call: &CallExpression<'_>) -> Vec<Reference> {
        let second = call.arguments.get(1).and_then(|it| it.as_expression());
        let Some(Expression::ArrayExpression(list)) = second else {
            return Vec::new();
        };
        let items = list.elements.iter().filter_map(|it| it.as_expression());
        items.filter_map(|item| self.reference(item)).collect()
    }

    /// `/* GraphQL */` before the opening quote, or `#graphql` after it.
    fn has_comment(&self, after_quote: usize) -> bool {
        let Some((before, inside)) = self.module.file.text().split_at_checked(after_quote) else {
            return false;
        };
        comment_at_the_end(before).is_some_and(names_graphql)
            || comment_at_the_start(inside).is_some_and(names_graphql)
    }

    fn within(&mut self, scope: Span, visit: impl FnOnce(&mut Self)) {
        let inner = self.in_file(scope);
        let outer = std::mem::replace(&mut self.scope, inner);
        visit(self);
        self.scope = outer;
    }
}

fn is_text(expression: &Expression<'_>) -> bool {
    matches!(
        expression,
        Expression::StringLiteral(_) | Expression::TemplateLiteral(_)
    )
}

/// The operands of `a + b + c`, which nests to the left. Another operator has none.
fn operands<'e, 'a>(mut sum: &'e BinaryExpression<'a>) -> Vec<&'e Expression<'a>> {
    let mut operands = Vec::new();
    while sum.operator == BinaryOperator::Addition {
        operands.push(&sum.right);
        match &sum.left {
            Expression::BinaryExpression(left) if left.operator == BinaryOperator::Addition => {
                sum = left;
            }
            first => {
                operands.push(first);
                break;
            }
        }
    }
    operands.reverse();
    operands
}

fn inside_quotes(literal: Span) -> Span {
    let start = literal.start + 1;
    Span::new(start, literal.end.saturating_sub(1).max(start))
}

/// The text of the `/* … */` before the quote that `code` ends with.
fn comment_at_the_end(code: &str) -> Option<&str> {
    let before = code
        .trim_end_matches(['`', '"', '\''])
        .trim_end()
        .trim_end_matches('(');
    let (_, comment) = before.strip_suffix("*/")?.rsplit_once("/*")?;
    Some(comment)
}

/// The text of a `#` comment. In a plain string, the backslash of `\n` ends it.
fn comment_at_the_start(literal: &str) -> Option<&str> {
    let rest = literal.trim_start().strip_prefix('#')?;
    let (comment, _) = rest
        .trim_start_matches(' ')
        .split_once(['\n', '\r', '\\'])?;
    Some(comment)
}

fn names_graphql(comment: &str) -> bool {
    let word = comment.trim_matches(|edge: char| edge == '*' || edge.is_whitespace());
    TAGS.iter().any(|tag| word.eq_ignore_ascii_case(tag))
}

impl<'a> Visit<'a> for Finder<'_> {
    fn visit_program(&mut self, program: &Program<'a>) {
        for statement in &program.body {
            self.bind_statement(statement);
        }
        walk::walk_program(self, program);
    }

    fn visit_function(&mut self, function: &Function<'a>, flags: ScopeFlags) {
        self.within(function.span, |it| walk::walk_function(it, function, flags));
    }

    fn visit_arrow_function_expression(&mut self, arrow: &ArrowFunctionExpression<'a>) {
        self.within(arrow.span, |it| {
            walk::walk_arrow_function_expression(it, arrow);
        });
    }

    fn visit_block_statement(&mut self, block: &BlockStatement<'a>) {
        self.within(block.span, |it| walk::walk_block_statement(it, block));
    }

    fn visit_formal_parameter(&mut self, parameter: &FormalParameter<'a>) {
        self.bind_unknown(&parameter.pattern);
        walk::walk_formal_parameter(self, parameter);
    }

    fn visit_variable_declaration(&mut self, declaration: &VariableDeclaration<'a>) {
        for declarator in &declaration.declarations {
            // Text in a `let` is often added to later, but a document or a module is not.
            let is_constant = |value: &Expression<'_>| {
                declaration.kind.is_const() || self.literal_start(value).is_none()
            };
            match &declarator.init {
                Some(value) if is_constant(value) => self.bind_pattern(&declarator.id, value),
                _ => self.bind_unknown(&declarator.id),
            }
        }
        walk::walk_variable_declaration(self, declaration);
    }

    fn visit_assignment_expression(&mut self, assignment: &AssignmentExpression<'a>) {
        self.bind_assignment(assignment);
        walk::walk_assignment_expression(self, assignment);
    }

    fn visit_class(&mut self, class: &Class<'a>) {
        self.bind_statics(class);
        walk::walk_class(self, class);
    }

    fn visit_tagged_template_expression(&mut self, tagged: &TaggedTemplateExpression<'a>) {
        self.visit_expression(&tagged.tag);
        self.marked = self.reference(&tagged.tag).map(|tag| Marked {
            start: self.start_of(&tagged.quasi),
            mark: Mark::Tag(tag),
            companions: Vec::new(),
        });
        self.visit_template_literal(&tagged.quasi);
    }

    fn visit_call_expression(&mut self, call: &CallExpression<'a>) {
        self.visit_expression(&call.callee);
        if let Some(specifier) = call.common_js_require() {
            self.module.imports.push(specifier.value.to_string());
        }
        if let Some(start) = self.marked_argument(call)
            && let Some(callee) = self.reference(&call.callee)
        {
            self.marked = Some(Marked {
                start,
                mark: Mark::Call(callee),
                companions: self.companions(call),
            });
            // `gql(TEXT)` is read as if it were gql`${TEXT}`.
            let first = call.arguments.first().and_then(|it| it.as_expression());
            if let Some(name) = first.filter(|it| it.is_identifier_reference()) {
                let range = self.in_file(name.span());
                self.consider(start, range, |it| it.parts_of_sum(&[name]));
            }
        }
        self.visit_arguments(&call.arguments);
    }

    fn visit_binary_expression(&mut self, sum: &BinaryExpression<'a>) {
        let operands = operands(sum);
        if !operands.iter().any(|operand| is_text(operand)) {
            if operands.is_empty() {
                walk::walk_binary_expression(self, sum);
            }
            for operand in operands {
                self.visit_expression(operand);
            }
            return;
        }
        let mut range = self.in_file(sum.span);
        let start = range.start;
        // A comment that marks it is before the first quote.
        range.start += usize::from(is_text(operands[0]));
        self.consider(start, range, |it| it.parts_of_sum(&operands));
        let is_kept = self.module.templates.contains_key(&start);
        for operand in operands {
            match operand {
                Expression::StringLiteral(_) if is_kept => {}
                Expression::TemplateLiteral(it) if is_kept => walk::walk_template_literal(self, it),
                other => self.visit_expression(other),
            }
        }
    }

    fn visit_template_literal(&mut self, template: &TemplateLiteral<'a>) {
        let range = self.in_file(inside_quotes(template.span));
        self.consider(self.start_of(template), range, |it| {
            it.parts_of_template(template)
        });
        walk::walk_template_literal(self, template);
    }

    fn visit_string_literal(&mut self, string: &StringLiteral<'a>) {
        let range = self.in_file(inside_quotes(string.span));
        self.consider(self.start_of(string), range.clone(), |_| {
            vec![Part::Text(range)]
        });
    }

    fn visit_numeric_literal(&mut self, number: &NumericLiteral<'a>) {
        // GraphQL has no `1_000` or `0xff`.
        let is_plain = number
            .raw
            .is_some_and(|raw| raw.bytes().all(|it| it.is_ascii_digit()));
        if is_plain && self.bound_literals.contains(&self.start_of(number)) {
            let range = self.in_file(number.span);
            self.consider(range.start, range.clone(), |_| vec![Part::Text(range)]);
        }
    }
}
