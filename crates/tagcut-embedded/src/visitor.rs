//! Which literals of a script are documents.

use std::ops::Range;

use oxc_ast::ast::{
    Argument, CallExpression, Expression, ImportDeclaration, ImportDeclarationSpecifier,
    StringLiteral, TaggedTemplateExpression, TemplateLiteral,
};
use oxc_ast_visit::{Visit, walk};
use oxc_span::{GetSpan, Span};
use tagcut_diagnostics::Source;

use crate::Embedded;
use crate::literal::{Literal, looks_like_graphql};

const TAGS: [&str; 2] = ["gql", "graphql"];

pub(crate) struct Finder<'f> {
    file: &'f Source,
    /// Where the script starts in the file.
    offset: usize,
    documents: &'f mut Vec<Embedded>,
    /// What the script has imported a tag as.
    aliases: Vec<String>,
    /// Where the next literal starts that a tag or a call has marked, and how.
    marked: Option<(u32, Mark)>,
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
            Expression::Identifier(it) => {
                TAGS.contains(&it.name.as_str())
                    || self.aliases.iter().any(|alias| alias == it.name.as_str())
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

    fn in_file(&self, start: u32, end: u32) -> Range<usize> {
        self.offset + start as usize..self.offset + end as usize
    }

    /// `parts` are the stretches of text, between which are interpolations.
    fn consider(&mut self, whole: Span, parts: impl ExactSizeIterator<Item = Span>) {
        let mark = self
            .marked
            .take_if(|(start, _)| *start == whole.start)
            .map(|(_, mark)| mark);
        let range = self.in_file(
            whole.start + 1,
            whole.end.saturating_sub(1).max(whole.start + 1),
        );
        let has_comment = self.has_comment(range.start);
        if mark.is_none() && !has_comment {
            return;
        }
        let parts: Vec<_> = parts
            .map(|part| self.in_file(part.start, part.end))
            .collect();
        let is_blank = parts.iter().all(|part| {
            self.file
                .text()
                .get(part.clone())
                .is_none_or(|text| text.trim().is_empty())
        });
        let mut literal = Literal::new(self.file);
        for (position, part) in parts.iter().enumerate() {
            literal.push(part.clone());
            parts
                .get(position + 1)
                .into_iter()
                .for_each(|next| literal.interpolate(part.end..next.start, is_blank));
        }
        let has_text = literal
            .text()
            .lines()
            .map(str::trim)
            .any(|line| !line.is_empty() && !line.starts_with('#'));
        if has_text
            && (has_comment || mark == Some(Mark::Tag) || looks_like_graphql(literal.text()))
        {
            self.documents.push(literal.finish(range, None));
        }
    }

    /// `gql("…" + more)` is read as a template whose other operands are interpolated.
    fn consider_sum(&mut self, sum: &Expression<'_>) {
        let (mut operands, mut rest) = (Vec::new(), sum);
        while let Expression::BinaryExpression(binary) = rest {
            operands.push(&binary.right);
            rest = &binary.left;
        }
        let mut literal = Literal::new(self.file);
        for operand in operands.into_iter().chain([rest]).rev() {
            let range = self.in_file(operand.span().start, operand.span().end);
            let is_text = match operand {
                Expression::TemplateLiteral(template) => template.expressions.is_empty(),
                other => matches!(other, Expression::StringLiteral(_)),
            };
            if is_text {
                literal.push(range.start + 1..range.end - 1)
            } else {
                literal.interpolate(range, false)
            }
        }
        if looks_like_graphql(literal.text()) {
            self.documents
                .push(literal.finish(self.in_file(sum.span().start, sum.span().end), None));
        } else {
            self.visit_expression(sum);
        }
    }

    /// `/* GraphQL */` before the opening quote, or `#graphql` after it.
    fn has_comment(&self, after_quote: usize) -> bool {
        let Some((before, inside)) = self.file.text().split_at_checked(after_quote) else {
            return false;
        };
        let is_the_word = |text: &str| {
            TAGS.iter().any(|tag| {
                text.trim_matches(|it: char| it == '*' || it.is_whitespace())
                    .eq_ignore_ascii_case(tag)
            })
        };
        let before = before
            .trim_end_matches(['`', '"', '\''])
            .trim_end()
            .trim_end_matches('(');
        let outer = before
            .strip_suffix("*/")
            .and_then(|it| it.rsplit_once("/*"))
            .map(|(_, comment)| comment);
        let inner = inside
            .trim_start()
            .strip_prefix('#')
            .map(|it| it.trim_start_matches(' '));
        outer.is_some_and(is_the_word)
            || inner
                .and_then(|it| it.split_once(['\n', '\r', '\\']))
                .is_some_and(|(line, _)| is_the_word(line))
    }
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
            self.aliases
                .extend(is_a_tag.then(|| specifier.local().name.to_string()));
        }
    }

    fn visit_tagged_template_expression(&mut self, tagged: &TaggedTemplateExpression<'a>) {
        self.visit_expression(&tagged.tag);
        self.marked = self
            .is_a_tag(&tagged.tag)
            .then_some((tagged.quasi.span.start, Mark::Tag));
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
        self.marked = start.map(|start| (start, Mark::Call));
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
        let inside = Span::new(
            string.span.start + 1,
            string.span.end.saturating_sub(1).max(string.span.start + 1),
        );
        self.consider(string.span, [inside].into_iter());
    }
}
