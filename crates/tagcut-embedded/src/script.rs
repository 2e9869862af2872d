//! Parses the scripts of one file.

use oxc_allocator::Allocator;
use oxc_ast_visit::Visit;
use oxc_parser::{ParseOptions, Parser};
use oxc_span::SourceType;
use tagcut_diagnostics::{Diagnostic, Source, Span};

use crate::scripts::{Script, scripts};
use crate::visitor::Finder;
use crate::{Extraction, codes, may_hold_graphql};

/// The parser recurses, and its stack is sized for this many levels.
pub(crate) const DEEPEST: usize = 10_000;

pub(crate) fn extract(file: &Source, allocator: &mut Allocator) -> Extraction {
    let mut extraction = Extraction::default();
    for script in scripts(file.name(), file.text()) {
        let code = &file.text()[script.range.clone()];
        if !may_hold_graphql(code.as_bytes()) {
            continue;
        }
        if let Err((offset, fault)) = parse(file, &script, allocator, &mut extraction) {
            let at = file.text().floor_char_boundary(script.range.start + offset) as u32;
            let message = format!(
                "`{}` does not parse, so only its tagged templates are checked",
                file.name()
            );
            let diagnostic = Diagnostic::new(&codes::UNPARSED_CODE, message)
                .at(file.location(Span::new(at, at)), fault);
            extraction.warnings.push(
                diagnostic.with_help("if it is in another dialect, such as Flow, allow this code"),
            );
            parse_templates_alone(file, &script, allocator, &mut extraction);
        }
    }
    extraction
}

/// The error has the offset and the parser's words for the likeliest language.
fn parse(
    file: &Source,
    script: &Script,
    allocator: &mut Allocator,
    extraction: &mut Extraction,
) -> Result<(), (usize, String)> {
    let code = &file.text()[script.range.clone()];
    if let Some(offset) = too_deep_at(code) {
        return Err((offset, "it nests too deeply".to_owned()));
    }
    let mut first_fault = None;
    for language in script.languages {
        allocator.reset();
        let options = ParseOptions {
            allow_return_outside_function: true,
            preserve_parens: false,
            ..ParseOptions::default()
        };
        let parsed = Parser::new(allocator, code, language)
            .with_options(options)
            .parse();
        if !parsed.panicked {
            Finder::new(file, script.range.start, &mut extraction.documents)
                .visit_program(&parsed.program);
            return Ok(());
        }
        first_fault = first_fault.or(parsed.diagnostics.first().map(|fault| {
            (
                fault
                    .labels
                    .first()
                    .map_or(0, |label| label.offset() as usize),
                fault.message.to_string(),
            )
        }));
    }
    Err(first_fault.unwrap_or_default())
}

/// Brackets in strings count too, which no real file has enough of to matter.
fn too_deep_at(code: &str) -> Option<usize> {
    // Each level takes a byte at least.
    if code.len() <= DEEPEST {
        return None;
    }
    let (mut brackets, mut operators) = (0_usize, 0_usize);
    code.bytes().position(|byte| {
        match byte {
            b'(' | b'[' | b'{' => brackets += 1,
            b')' | b']' | b'}' => brackets = brackets.saturating_sub(1),
            b';' | b',' | b'"' => operators = 0,
            b'<' | b'>' | b'?' | b'!' | b'~' | b'=' | b'+' | b'-' | b'*' | b'.' | b'&' | b'|' => {
                operators += 1
            }
            _ => {}
        }
        brackets > DEEPEST || operators > 10 * DEEPEST
    })
}

fn parse_templates_alone(
    file: &Source,
    script: &Script,
    allocator: &mut Allocator,
    extraction: &mut Extraction,
) {
    let (code, mut position) = (&file.text()[script.range.clone()], 0);
    while let Some(tick) = code[position..]
        .find("ql`")
        .map(|found| position + found + 2)
    {
        let start = code[..tick]
            .trim_end_matches(|it: char| it.is_ascii_alphanumeric())
            .len();
        let Some(end) = code[tick + 1..].find('`').map(|found| tick + found + 2) else {
            return;
        };
        position = end;
        allocator.reset();
        let template = &code[start..end];
        if too_deep_at(template).is_none()
            && let Ok(expression) =
                Parser::new(allocator, template, SourceType::ts()).parse_expression()
        {
            Finder::new(file, script.range.start + start, &mut extraction.documents)
                .visit_expression(&expression);
        }
    }
}
