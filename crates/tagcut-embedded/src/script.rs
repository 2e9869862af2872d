//! Parses the scripts of one file.

use oxc_allocator::Allocator;
use oxc_ast_visit::Visit;
use oxc_parser::{ParseOptions, Parser};
use oxc_span::SourceType;
use tagcut_diagnostics::{Diagnostic, Source, Span};

use crate::codes;
use crate::mention::may_hold_graphql;
use crate::module::{Mark, Module, Part, Template};
use crate::plain::holds_an_operation;
use crate::scripts::{Script, graphql_blocks, scripts};
use crate::visitor::Finder;

/// The parser recurses, and its stack is sized for this many levels.
pub(crate) const DEEPEST: usize = 10_000;

const LONGEST_IMPORT: usize = 500;

pub(crate) fn extract(file: &Source, allocator: &mut Allocator) -> Module {
    let mut module = Module::new(file);
    for script in scripts(file.name(), file.text()) {
        let code = script.code(file.text());
        if let Err(fault) = parse(&code, &script, allocator, &mut module) {
            if may_hold_graphql(code.as_bytes()) || holds_an_operation(code.as_bytes()) {
                module.warnings.push(unparsed(file, &script, fault));
            }
            parse_templates_alone(&code, &script, allocator, &mut module);
        }
    }
    for range in graphql_blocks(file.name(), file.text()) {
        let template = Template {
            range: range.clone(),
            parts: vec![Part::Verbatim(range.clone())],
            mark: Mark::Declared,
            companions: Vec::new(),
        };
        module.templates.insert(range.start, template);
    }
    module
}

/// Why a script does not parse.
#[derive(Default)]
struct Fault {
    /// From the start of the script.
    offset: usize,
    message: String,
}

fn unparsed(file: &Source, script: &Script, fault: Fault) -> Diagnostic {
    let at = file
        .text()
        .floor_char_boundary(script.range.start + fault.offset) as u32;
    let message = format!(
        "`{}` does not parse, so only its tagged templates are checked",
        file.name()
    );
    Diagnostic::new(&codes::UNPARSED_CODE, message)
        .at(file.location(Span::new(at, at)), fault.message)
        .with_help("if it is in another dialect, such as Flow, allow this code")
}

/// The fault is in the parser's words for the likeliest language.
fn parse(
    code: &str,
    script: &Script,
    allocator: &mut Allocator,
    module: &mut Module,
) -> Result<(), Fault> {
    if let Some(offset) = too_deep_at(code) {
        return Err(Fault {
            offset,
            message: "it nests too deeply".to_owned(),
        });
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
            Finder::new(module, script.range.start).visit_program(&parsed.program);
            return Ok(());
        }
        if first_fault.is_none()
            && let Some(error) = parsed.diagnostics.first()
        {
            let offset = error
                .labels
                .first()
                .map_or(0, |label| label.offset() as usize);
            first_fault = Some(Fault {
                offset,
                message: error.message.to_string(),
            });
        }
    }
    Err(first_fault.unwrap_or_default())
}

/// Brackets in strings count too, which no real file has enough of to matter.
pub(crate) fn too_deep_at(code: &str) -> Option<usize> {
    // Each level takes a byte at least.
    if code.len() <= DEEPEST {
        return None;
    }
    let mut brackets = 0_usize;
    let mut operators = 0_usize;
    for (offset, byte) in code.bytes().enumerate() {
        match byte {
            b'(' | b'[' | b'{' => brackets += 1,
            b')' | b']' | b'}' => brackets = brackets.saturating_sub(1),
            b';' | b',' | b'"' => operators = 0,
            b'<' | b'>' | b'?' | b'!' | b'~' | b'=' | b'+' | b'-' | b'*' | b'.' | b'&' | b'|' => {
                operators += 1;
            }
            _ => {}
        }
        if brackets > DEEPEST || operators > 10 * DEEPEST {
            return Some(offset);
        }
    }
    None
}

/// Parses each import, and each template whose tag ends in `ql`, by itself.
fn parse_templates_alone(
    code: &str,
    script: &Script,
    allocator: &mut Allocator,
    module: &mut Module,
) {
    // Relay's apps are often in Flow, and what their tag is imported from still matters.
    for (start, _) in code.match_indices("import ") {
        let rest = &code[start..code.floor_char_boundary(start + LONGEST_IMPORT)];
        // The statement ends with the quotes around its module.
        if let Some((last_quote, _)) = rest.match_indices(['"', '\'']).nth(1) {
            let line = &rest[..=last_quote];
            allocator.reset();
            let parsed = Parser::new(allocator, line, SourceType::ts()).parse();
            Finder::new(module, script.range.start + start).visit_program(&parsed.program);
        }
    }
    let mut position = 0;
    while let Some(found) = code[position..].find("ql`") {
        let tick = position + found + "ql".len();
        let before_tag = code[..tick].trim_end_matches(|last: char| last.is_ascii_alphanumeric());
        let start = before_tag.len();
        let Some(length) = code[tick + 1..].find('`') else {
            return;
        };
        let end = tick + length + "``".len();
        position = end;
        allocator.reset();
        let template = &code[start..end];
        if too_deep_at(template).is_none()
            && let Ok(expression) =
                Parser::new(allocator, template, SourceType::ts()).parse_expression()
        {
            Finder::new(module, script.range.start + start).visit_expression(&expression);
        }
    }
}
