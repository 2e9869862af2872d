//! `@composeDirective` names a directive that the subgraph defines, and imports from a
//! specification of its own.

use tagcut_diagnostics::Diagnostic;
use tagcut_syntax::ast::StringValue;

use crate::link::Spec;
use crate::subgraph::codes;
use crate::subgraph::model::Subgraph;

/// Federation's directives that are composed anyway, so that asking for them does no harm.
const ALWAYS_COMPOSED: [&str; 6] = [
    "tag",
    "inaccessible",
    "authenticated",
    "requiresScopes",
    "policy",
    "context",
];

pub(super) fn check(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    for applied in subgraph.schema.applied_directives() {
        let name = applied
            .definition()
            .and_then(|it| subgraph.uses.name_of(it));
        if name != Some("@composeDirective") {
            continue;
        }
        let Some(value) = applied.argument("name").filter(|value| !value.is_null()) else {
            let message = format!("`@{}` needs the name of a directive", applied.name());
            let diagnostic = Diagnostic::new(&codes::DIRECTIVE_COMPOSITION_ERROR, message)
                .at(applied.location(), "");
            // A misspelt argument has its own error.
            let is_misspelt = applied
                .syntax()
                .arguments()
                .any(|argument| argument.name().text() != "name");
            if !is_misspelt {
                diagnostics.push(diagnostic.with_help("give it as `name: \"@custom\"`"));
            }
            continue;
        };
        if let Some(written) = value.as_string() {
            diagnostics.extend(check_name(subgraph, written));
        }
    }
}

fn check_name(subgraph: &Subgraph<'_>, written: StringValue<'_>) -> Option<Diagnostic> {
    let schema = subgraph.schema;
    let text = written.value();
    let fault = |message| {
        Diagnostic::new(&codes::DIRECTIVE_COMPOSITION_ERROR, message).at(written.location(), "")
    };
    let Some(name) = text.strip_prefix('@') else {
        let example = if text.is_empty() { "custom" } else { &text };
        return Some(
            fault("the name of a directive starts with `@`".to_owned())
                .with_help(format!("write \"@{example}\"")),
        );
    };
    let source = subgraph.federation.links.source_of_directive(name);
    let Some(definition) = schema.directive_named(name) else {
        let near = subgraph
            .suggester
            .nearest(name, schema.directives().map(|directive| directive.name()));
        let diagnostic = fault(format!("cannot compose `{text}`, which is not defined"));
        // A syntax error may have taken the definition.
        if schema.may_have_lost(name) {
            return None;
        }
        return Some(match near {
            Some(near) if source.is_none() => diagnostic.with_suggestion(Some(format!("@{near}"))),
            _ => diagnostic.with_help("define it here: the supergraph needs its definition"),
        });
    };
    match source {
        None => Some(
            fault(format!("cannot compose `{text}`, which no `@link` imports"))
                .with_related(definition.location(), "defined here")
                .with_help(format!(
                    "add `@link(url: \"https://example.com/{name}/v1.0\", import: [\"{text}\"])`"
                )),
        ),
        Some((link, _)) if link.spec.is_foreign() || link.spec == Spec::GrafbaseTag => None,
        Some((_, original)) if ALWAYS_COMPOSED.contains(&original) => None,
        Some(_) => Some(
            fault(format!(
                "cannot compose `{text}`, which is federation's own"
            ))
            .with_help("remove this: composition decides what becomes of it"),
        ),
    }
}
