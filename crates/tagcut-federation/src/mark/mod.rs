//! Turns a supergraph into a contract's supergraph by adding `@inaccessible`. Every other byte stays.

mod setup;

use std::borrow::Cow;

use tagcut_diagnostics::{Diagnostic, Diagnostics, Location, Source};
use tagcut_schema::{DirectiveLocation, Element, Origin, Schema};
use tagcut_syntax::{Edits, Span};

use crate::link::Spec;
use crate::{Dialect, Federation, codes};

/// All that Federation 1 can mark.
const VERSION_1_LOCATIONS: [DirectiveLocation; 4] = {
    use DirectiveLocation::{FieldDefinition, Interface, Object, Union};
    [FieldDefinition, Object, Interface, Union]
};

impl Federation {
    /// The text of a supergraph with `@inaccessible` on each of `hidden`, linked and defined if need be. Several
    /// documents are joined. A warning is added to `warnings` for what Federation 1 cannot mark.
    ///
    /// # Errors
    ///
    /// The schema must be a supergraph.
    #[doc(hidden)]
    #[cfg_attr(doc, deprecated = "for the other tagcut crates")]
    pub fn mark<'a>(
        &self,
        schema: &'a Schema,
        hidden: impl IntoIterator<Item = Element<'a>>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<String, Diagnostics> {
        let link_directive = schema.directive_named(&self.links.directive);
        let Some(link_directive) = link_directive
            .filter(|_| self.dialect == Dialect::Supergraph && !self.links.is_empty())
        else {
            let diagnostic = Diagnostic::new(
                &codes::NOT_A_SUPERGRAPH,
                "only a supergraph can be written as a supergraph",
            );
            return Err(diagnostic
                .with_help("compose the subgraphs first, or use `--emit api`")
                .into());
        };
        let can_mark = |element: &Element<'_>| {
            !self.is_version_1() || VERSION_1_LOCATIONS.contains(&element.directive_location())
        };
        let own = hidden
            .into_iter()
            .filter(|element| element.origin() == Origin::Schema);
        let (marked, unmarked): (Vec<_>, Vec<_>) = own.partition(can_mark);
        warnings.extend(
            unmarked
                .first()
                .map(|&first| cannot_mark(first, unmarked.len() - 1)),
        );

        let mut editor = Editor::default();
        let mut mark = String::new();
        if !marked.is_empty() {
            mark = format!(
                " @{}",
                self.set_up_inaccessible(link_directive, &marked, &mut editor)
            );
        }
        warnings
            .extend(self.renamed_mark(schema, marked.first().map(|&first| (first, &mark[2..]))));
        for element in marked {
            editor.insert(
                element.location().source(),
                end_of_directives(element),
                mark.as_str(),
            );
        }
        Ok(editor.apply(schema))
    }

    /// `added` is the first element that gets a mark, and the name of that mark.
    fn renamed_mark(
        &self,
        schema: &Schema,
        added: Option<(Element<'_>, &str)>,
    ) -> Option<Diagnostic> {
        let link = self.links.to(Spec::Inaccessible);
        let (name, place) = match (link, added) {
            (Some(link), _) => (
                link.local_name("@inaccessible")[1..].to_owned(),
                link.location.clone(),
            ),
            (None, Some((first, name))) => {
                let taken = schema
                    .directive_named("inaccessible")
                    .map_or(first, Element::from);
                (name.to_owned(), taken.location())
            }
            (None, None) => return None,
        };
        let is_used = || {
            added.is_some()
                || schema
                    .elements()
                    .any(|element| element.applied_directive(&name).is_some())
        };
        (name != "inaccessible" && is_used()).then(|| {
            let message = format!("Hive's gateway and router would serve what `@{name}` hides");
            Diagnostic::new(&codes::RENAMED_INACCESSIBLE, message)
                .at(place, "because of this, the mark is not called `@inaccessible`")
                .with_help("import \"@inaccessible\" under its own name in every subgraph, and compose again")
        })
    }
}

fn cannot_mark(first: Element<'_>, others: usize) -> Diagnostic {
    let more = if others == 0 {
        String::new()
    } else {
        format!(" and {others} more")
    };
    Diagnostic::new(
        &codes::UNMARKED_IN_FEDERATION_1,
        format!("a Federation 1 gateway will still show `{first}`{more}"),
    )
    .at(
        first.location(),
        "hidden in the API schema, but it cannot be marked",
    )
    .with_help("compose with Federation 2, which can mark every kind of element")
}

/// Where one more directive goes.
fn end_of_directives(element: Element<'_>) -> u32 {
    let Some(ty) = element.as_type().map(|ty| ty.syntax()) else {
        return element.span().end();
    };
    let last = ty.directives().last().map(|directive| directive.span());
    last.unwrap_or_else(|| ty.interfaces().last().unwrap_or(ty.name()).span())
        .end()
}

/// Edits to several sources.
#[derive(Default)]
struct Editor<'a> {
    edits: Vec<(Source, Edits<'a>)>,
}

impl<'a> Editor<'a> {
    fn insert(&mut self, source: &Source, offset: u32, text: impl Into<Cow<'a, str>>) {
        self.replace(&source.location(Span::new(offset, offset)), text);
    }

    fn insert_after(&mut self, location: &Location, text: String) {
        self.insert(location.source(), location.span().end(), text);
    }

    fn replace(&mut self, location: &Location, text: impl Into<Cow<'a, str>>) {
        let position = self
            .edits
            .iter()
            .rposition(|(source, _)| source == location.source())
            .unwrap_or_else(|| {
                self.edits.push((location.source().clone(), Edits::new()));
                self.edits.len() - 1
            });
        self.edits[position].1.replace(location.span(), text);
    }

    fn apply(mut self, schema: &Schema) -> String {
        let own = schema
            .documents()
            .filter(|(_, origin)| *origin == Origin::Schema);
        let texts = own.map(|(document, _)| {
            let source = document.source();
            let edits = self
                .edits
                .iter_mut()
                .find(|(edited, _)| edited == source)
                .map(|(_, edits)| std::mem::take(edits));
            edits
                .unwrap_or_default()
                .apply(source)
                .expect("marks go between tokens, and only whole URLs are replaced")
        });
        texts
            .reduce(|joined, next| joined + "\n" + &next)
            .unwrap_or_default()
    }
}
