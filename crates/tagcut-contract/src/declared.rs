//! The tags that a project has declared. Any other is a mistake, however it is spelt.

use std::collections::BTreeSet;
use std::sync::Arc;

use tagcut_diagnostics::internal::a_few;
use tagcut_diagnostics::{Diagnostic, Suggester};
use tagcut_syntax::Quoted;

use crate::{Filter, TaggedSchema, codes};

impl TaggedSchema {
    /// Says which tags a filter may name.
    #[doc(hidden)]
    #[must_use]
    pub fn with_declared_tags(self, tags: Arc<BTreeSet<String>>) -> Self {
        Self {
            declared: Some(tags),
            ..self
        }
    }

    pub(crate) fn declares(&self, tag: &str) -> bool {
        self.declared
            .as_ref()
            .is_some_and(|declared| declared.contains(tag))
    }

    pub(crate) fn check_declared(&self, filter: &Filter, diagnostics: &mut Vec<Diagnostic>) {
        let Some(declared) = &self.declared else {
            return;
        };
        for tag in filter.included_tags().chain(filter.excluded_tags()) {
            if !declared.contains(tag) {
                diagnostics.push(undeclared(tag, declared).at_known(filter.written.tag(tag), ""));
            }
        }
    }
}

pub(crate) fn undeclared(tag: &str, declared: &BTreeSet<String>) -> Diagnostic {
    let names = declared.iter().map(String::as_str);
    let help = match Suggester::new().nearest(tag, names.clone()) {
        Some(near) => format!("did you mean {}?", Quoted(near)),
        None if declared.is_empty() => "no tag is declared yet".to_owned(),
        None => format!(
            "the declared tags are {}",
            a_few(&names.collect::<Vec<_>>())
        ),
    };
    Diagnostic::new(
        &codes::UNDECLARED_TAG,
        format!("the tag {} is not declared", Quoted(tag)),
    )
    .with_help(help)
    .with_help("if it is a new one, add it to `tags`, and to each filter that must exclude it")
}
