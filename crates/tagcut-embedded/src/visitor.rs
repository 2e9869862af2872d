//! Which literals of a script are documents.

use std::ops::Range;

use oxc_ast::ast::{
    Argument, CallExpression, Expression, ImportDeclaration, ImportDeclarationSpecifier,
    StringLiteral, TaggedTemplateExpression, TemplateLiteral,
};
use oxc_ast_visit::{Visit, walk};
use oxc_span::{GetSpan, Span};
use tagcut_diagnostics::Source;

use crate::extraction::Embedded;
use crate::literal::{Literal, first_significant_line, looks_like_graphql};

const TAGS: [&str; 2] = ["gql", "graphql"];

pub(crate) struct Finder<'f> {
    file: &'f Source,
    /// Where the script starts in the file.
    offset: usize,
    documents: &'f mut Vec<Embedded>,
    /// What the script has imported a tag as.
    aliases: Vec<String>,
    marked: Option<Marked>,
}

/// The next literal, if a tag or a call has marked it as a document.
struct Marked {
    start: u32,
    mark: Mark,
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Tag,
    /// Functions of these names take URLs and the like too.
    Call,
}

impl<'f> Finder<'f> {
    pub(crate) fn new(file: &'f Source, offset: usize, documents: &'f mut Vec<Embedded>) -> Self {
        Self {
            file,
            offset,
            documents,
            aliases: Vec::new(),
            marked: None,
        }
    }

    fn is_a_tag(&self, expression: &Expression<'_>) -> bool {
        match expression.get_inner_expression() {
            Expression::Identifier(identifier) => {
                let name = identifier.name.as_str();
                TAGS.contains(&name) || self.aliases.iter().any(|alias| alias == name)
            }
            Expression::StaticMemberExpression(member) => {
                let name = member.property.name.as_str();
                TAGS.contains(&name) || (name == "experimental" && self.is_a_tag(&member.object))
            }
            // Compilers write `(0, client.gql)`.
            Expression::SequenceExpression(sequence) => sequence
                .expressions
                .last()
                .is_some_and(|last| self.is_a_tag(last)),
            _ => false,
        }
    }

    fn in_file(&self, span: Span) -> Range<usize> {
        self.offset + span.start as usize..self.offset + span.end as usize
    }

    fn is_blank(&self, part: &Range<usize>) -> bool {
        let text = self.file.text().get(part.clone()).unwrap_or_default();
        text.trim().is_empty()
    }

    /// `parts` are the stretches of text, between which are interpolations.
    fn consider(&mut self, whole: Span, parts: impl ExactSizeIterator<Item = Span>) {
        let marked = self.marked.take_if(|marked| marked.start == whole.start);
        let range = self.in_file(inside_quotes(whole));
        let has_comment = self.has_comment(range.start);
        if marked.is_none() && !has_comment {
            return;
        }
        let parts: Vec<_> = parts.map(|part| self.in_file(part)).collect();
        let is_blank = parts.iter().all(|part| self.is_blank(part));
        let mut literal = Literal::new(self.file);
        for (position, part) in parts.iter().enumerate() {
            literal.push(part.clone());
            if let Some(next) = parts.get(position + 1) {
                literal.interpolate(part.end..next.start, is_blank);
            }
        }
        let has_text = first_significant_line(literal.text()).is_some();
        let is_certain = has_comment
            || matches!(
                marked,
                Some(Marked {
                    mark: Mark::Tag,
                    ..
                })
            );
        if has_text && (is_certain || looks_like_graphql(literal.text())) {
            self.documents.push(literal.finish(range, None));
        }
    }

    /// `gql("…" + more)` is read as a template whose other operands are interpolated.
    fn consider_sum(&mut self, sum: &Expression<'_>) {
        // `a + b + c` nests to the left, so the operands are met from the last to the first.
        let mut operands = Vec::new();
        let mut rest = sum;
        while let Expression::BinaryExpression(binary) = rest {
            operands.push(&binary.right);
            rest = &binary.left;
        }
        let mut literal = Literal::new(self.file);
        for operand in operands.into_iter().chain([rest]).rev() {
            let range = self.in_file(operand.span());
            let is_text = match operand {
                Expression::TemplateLiteral(template) => template.expressions.is_empty(),
                other => matches!(other, Expression::StringLiteral(_)),
            };
            if is_text {
                literal.push(range.start + 1..range.end - 1);
            } else {
                literal.interpolate(range, false);
            }
        }
        if looks_like_graphql(literal.text()) {
            self.documents
                .push(literal.finish(self.in_file(sum.span()), None));
        } else {
            self.visit_expression(sum);
        }
    }

    /// `/* GraphQL */` before the opening quote, or `#graphql` after it.
    fn has_comment(&self, after_quote: usize) -> bool {
        let Some((before, inside)) = self.file.text().split_at_checked(after_quote) else {
            return false;
        };
        comment_at_the_end(before).is_some_and(names_graphql)
            || comment_at_the_start(inside).is_some_and(names_graphql)
    }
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
    fn visit_import_declaration(&mut self, import: &ImportDeclaration<'a>) {
        for specifier in import.specifiers.iter().flatten() {
            let is_a_tag = match specifier {
                ImportDeclarationSpecifier::ImportSpecifier(named) => {
                    TAGS.contains(&named.imported.name().as_str())
                }
                ImportDeclarationSpecifier::ImportDefaultSpecifier(_) => {
                    import.source.value == "graphql-tag"
                }
                ImportDeclarationSpecifier::ImportNamespaceSpecifier(_) => false,
            };
            if is_a_tag {
                self.aliases.push(specifier.local().name.to_string());
            }
        }
    }

    fn visit_tagged_template_expression(&mut self, tagged: &TaggedTemplateExpression<'a>) {
        self.visit_expression(&tagged.tag);
        self.marked = self.is_a_tag(&tagged.tag).then_some(Marked {
            start: tagged.quasi.span.start,
            mark: Mark::Tag,
        });
        self.visit_template_literal(&tagged.quasi);
    }

    fn visit_call_expression(&mut self, call: &CallExpression<'a>) {
        self.visit_expression(&call.callee);
        let first = call
            .arguments
            .first()
            .and_then(Argument::as_expression)
            .map(Expression::get_inner_expression);
        let start = match first.filter(|_| self.is_a_tag(&call.callee)) {
            Some(sum @ Expression::BinaryExpression(_)) => return self.consider_sum(sum),
            Some(Expression::TemplateLiteral(template)) => Some(template.span.start),
            Some(Expression::StringLiteral(string)) => Some(string.span.start),
            _ => None,
        };
        self.marked = start.map(|start| Marked {
            start,
            mark: Mark::Call,
        });
        self.visit_arguments(&call.arguments);
    }

    fn visit_template_literal(&mut self, template: &TemplateLiteral<'a>) {
        self.consider(
            template.span,
            template.quasis.iter().map(|quasi| quasi.span),
        );
        walk::walk_template_literal(self, template);
    }

    fn visit_string_literal(&mut self, string: &StringLiteral<'a>) {
        self.consider(string.span, [inside_quotes(string.span)].into_iter());
    }
}
