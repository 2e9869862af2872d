//! Guards on the directives that a filter reads or keeps.

use std::collections::BTreeSet;

use tagcut_diagnostics::{Diagnostic, Suggester};
use tagcut_federation::{Dialect, Role};

use crate::index::Class;
use crate::{Evaluation, Filter, TaggedSchema, codes};

pub(super) fn check_look_alikes(schema: &TaggedSchema, filter: &Filter, diagnostics: &mut Vec<Diagnostic>) {
    for look_alike in &schema.index().tags.look_alikes {
        let name = look_alike.name.as_str();
        // Without tags in the filter, a false `@tag` changes nothing.
        if name.ends_with("tag") && !filter.has_tags() {
            continue;
        }
        let (label, help) = match (schema.federation().role_of(name), schema.dialect()) {
            (Role::Tag, _) => ("it does not fit `@tag(name: String!)`", "give it just that one argument, as a string"),
            (Role::Inaccessible, _) => ("it does not fit `@inaccessible`", "define it without arguments"),
            (_, Dialect::Supergraph) => {
                ("no link covers it", "link its specification, or compose the supergraph again")
            }
            _ => (
                "no link to Apollo's or Grafbase's specification covers it",
                "import it with such a link, or correct the link's URL",
            ),
        };
        let mut diagnostic =
            Diagnostic::new(&codes::UNRECOGNIZED_TAG_DIRECTIVE, format!("this `@{name}` would hide nothing"))
                .at(look_alike.location.clone(), label)
                .with_help(help)
                .with_help("if it is your own directive, link the real one under another name with `as`");
        if let Some(definition) = schema.directive_named(name) {
            diagnostic = diagnostic.with_related(definition.location(), "defined here");
        }
        diagnostics.push(diagnostic);
    }
}

/// No tag hides what belongs to a linked specification, which should not come as a surprise once it is printed.
pub(super) fn check_ignored_marks(evaluation: &Evaluation, diagnostics: &mut Vec<Diagnostic>) {
    let (schema, tags) = (evaluation.schema(), &evaluation.schema().index().tags);
    let excluded = evaluation.filter().excluded_tags().flat_map(|tag| tags.carriers(tag));
    let marked: BTreeSet<_> = excluded.chain(&tags.inaccessible).filter(|&&id| evaluation.shows(id)).collect();
    for element in
        marked.into_iter().map(|&id| schema.element(id)).filter(|&it| schema.index().class(it) == Class::Linked)
    {
        let diagnostic =
            Diagnostic::new(&codes::IGNORED_TAG, format!("`{element}` is marked to be hidden, but is printed"))
                .at(element.location(), "it belongs to a linked specification")
                .with_help(format!(
                    "if `{}` is your own type, take it out of the link's imports or namespace",
                    element.definition()
                ));
        diagnostics.push(diagnostic);
    }
}

pub(super) fn check_kept(schema: &TaggedSchema, filter: &Filter, diagnostics: &mut Vec<Diagnostic>) {
    let suggester = Suggester::new();
    for name in filter.kept_directives.iter().filter(|name| schema.directive_named(name).is_none()) {
        let near = suggester.nearest(name, schema.directives().map(|directive| directive.name()));
        let message = format!("cannot keep `@{name}`, which the schema does not define");
        diagnostics.push(Diagnostic::new(&codes::UNKNOWN_KEPT_DIRECTIVE, message).with_suggestion(near));
    }
}
