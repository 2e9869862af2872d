//! Turns a supergraph into a contract's supergraph by adding `@inaccessible`. Every other byte
//! stays.

mod editor;
mod setup;

use tagcut_diagnostics::internal::{Help, Setting};
use tagcut_diagnostics::{Diagnostic, Diagnostics};
use tagcut_schema::{Element, Origin, Schema};

use editor::Editor;
use setup::VERSION_1_LOCATIONS;

use crate::link::Spec;
use crate::{Dialect, Federation, codes};

/// The marks that a contract adds.
#[derive(Clone, Copy)]
struct AddedMarks<'a> {
    /// The first element that gets one.
    first: Element<'a>,
    /// The directive's name, without the `@`.
    name: &'a str,
}

impl Federation {
    /// The text of a supergraph with `@inaccessible` on each of `hidden`, linked and defined if
    /// need be. Several documents are joined. A warning is added to `warnings` for what Federation
    /// 1 cannot mark.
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
        let is_supergraph = self.dialect == Dialect::Supergraph && !self.links.is_empty();
        let Some(link_directive) = link_directive.filter(|_| is_supergraph) else {
            let message = "only a supergraph can be written as a supergraph";
            let diagnostic = Diagnostic::new(&codes::NOT_A_SUPERGRAPH, message).with_advice(
                Help::from("compose the subgraphs first, or use ").name(Setting::ApiSchema),
            );
            return Err(diagnostic.into());
        };
        let can_mark = |element: &Element<'_>| {
            !self.is_version_1() || VERSION_1_LOCATIONS.contains(&element.directive_location())
        };
        let own = hidden
            .into_iter()
            .filter(|element| element.origin() == Origin::Schema);
        let (marked, unmarked): (Vec<_>, Vec<_>) = own.partition(can_mark);
        if let [first, others @ ..] = unmarked.as_slice() {
            warnings.push(cannot_mark(*first, others.len()));
        }

        let mut editor = Editor::default();
        let Some(&first) = marked.first() else {
            warnings.extend(self.renamed_mark(schema, None));
            return Ok(editor.apply(schema));
        };
        let name = self.set_up_inaccessible(link_directive, &marked, &mut editor);
        warnings.extend(self.renamed_mark(schema, Some(AddedMarks { first, name: &name })));
        let mark = format!(" @{name}");
        for element in marked {
            editor.insert(
                element.location().source(),
                end_of_directives(element),
                mark.as_str(),
            );
        }
        Ok(editor.apply(schema))
    }

    /// The warning for a mark that is in use under another name than `@inaccessible`.
    fn renamed_mark(&self, schema: &Schema, added: Option<AddedMarks<'_>>) -> Option<Diagnostic> {
        let link = self.links.to(Spec::Inaccessible);
        let (name, place) = match (link, added) {
            (Some(link), _) => (
                link.local_name("@inaccessible")[1..].to_owned(),
                link.location.clone(),
            ),
            (None, Some(AddedMarks { first, name })) => {
                let taken = schema
                    .directive_named("inaccessible")
                    .map_or(first, Element::from);
                (name.to_owned(), taken.location())
            }
            (None, None) => return None,
        };
        if name == "inaccessible" {
            return None;
        }
        let has_mark = |element: Element<'_>| element.applied_directive(&name).is_some();
        let is_used = added.is_some() || schema.elements().any(has_mark);
        if !is_used {
            return None;
        }
        let message = format!("Hive's gateway and router would serve what `@{name}` hides");
        let label = "because of this, the mark is not called `@inaccessible`";
        let help =
            "import \"@inaccessible\" under its own name in every subgraph, and compose again";
        let diagnostic = Diagnostic::new(&codes::RENAMED_INACCESSIBLE, message);
        Some(diagnostic.at(place, label).with_help(help))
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
    if let Some(last) = ty.directives().last() {
        return last.span().end();
    }
    ty.interfaces().last().unwrap_or(ty.name()).span().end()
}
