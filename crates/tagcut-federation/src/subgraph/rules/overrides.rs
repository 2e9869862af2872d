//! Where `@override` may stand, and the form of its label.

use tagcut_diagnostics::Diagnostic;
use tagcut_schema::AppliedDirective;
use tagcut_syntax::Quoted;

use crate::subgraph::codes;
use crate::subgraph::model::{Subgraph, is_on_interface, parent_of};

pub(super) fn check(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    for (field, it) in subgraph.uses.on_fields("@override") {
        let external = subgraph.externals.effective_mark_of(field);
        if is_on_interface(field) {
            let message =
                format!("the interface field `{field}` cannot override another subgraph's");
            let diagnostic = Diagnostic::new(&codes::OVERRIDE_ON_INTERFACE, message)
                .at(it.applied.location(), "");
            diagnostics
                .push(diagnostic.with_help("move it to the object types that implement the field"));
        } else if let Some(other) =
            external.or_else(|| subgraph.uses.on(parent_of(field), "@interfaceObject"))
        {
            let message = format!("`{field}` cannot override another subgraph's field");
            let diagnostic =
                Diagnostic::new(&codes::OVERRIDE_COLLISION_WITH_ANOTHER_DIRECTIVE, message)
                    .at(it.applied.location(), "")
                    .with_related(other.location(), "because of this");
            diagnostics.push(diagnostic.with_help("remove one of the two directives"));
        }

        diagnostics.extend(invalid_label(it.applied));
    }
}

/// The fault of an `@override` whose label is not valid.
pub fn invalid_label(applied: AppliedDirective<'_>) -> Option<Diagnostic> {
    // Before v2.7, the argument itself is the error.
    applied.definition()?.member("label")?;
    let label = applied.argument("label")?.as_string()?;
    let help = label_fault(&label.value())?;
    let message = format!("{} is not a valid label", Quoted(&label.value()));
    let diagnostic = Diagnostic::new(&codes::OVERRIDE_LABEL_INVALID, message);
    Some(diagnostic.at(label.location(), "").with_help(help))
}

/// An empty label counts as none.
fn label_fault(label: &str) -> Option<&'static str> {
    if let Some(rest) = label.strip_prefix("percent(") {
        if rest.strip_suffix(')').is_some_and(is_percentage) {
            return None;
        }
        return Some("write a number from 0 to 100 with up to 8 decimals, such as \"percent(25)\"");
    }
    let starts_well = label
        .bytes()
        .next()
        .is_none_or(|first| first.is_ascii_alphabetic());
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"_-:./".contains(&byte);
    if starts_well && label.bytes().all(is_allowed) {
        return None;
    }
    Some("write \"percent(25)\", or a letter followed by letters, digits and any of `_-:./`")
}

fn is_percentage(number: &str) -> bool {
    let is_digits = |text: &str, most| {
        (1..=most).contains(&text.len()) && text.bytes().all(|it| it.is_ascii_digit())
    };
    let (whole, fraction) = number.split_once('.').unwrap_or((number, "0"));
    number == "100" || (is_digits(whole, 2) && is_digits(fraction, 8))
}
