//! Makes sure that a supergraph links and defines `@inaccessible` widely enough.

use std::collections::BTreeSet;

use smol_str::SmolStr;
use tagcut_diagnostics::Location;
use tagcut_schema::{Directive, DirectiveLocation, Element, Origin, Schema};

use super::editor::Editor;
use crate::link::{Link, Spec};
use crate::specification::INACCESSIBLE;
use crate::{Federation, Role};

const URL: &str = "https://specs.apollo.dev/inaccessible";
const CORE_WITH_PURPOSES: &str = "\"https://specs.apollo.dev/core/v0.2\"";

/// All that Federation 1 can mark.
pub(super) const VERSION_1_LOCATIONS: [DirectiveLocation; 4] = {
    use DirectiveLocation::{FieldDefinition, Interface, Object, Union};
    [FieldDefinition, Object, Interface, Union]
};

impl Federation {
    /// Returns the directive's name in the supergraph, without the `@`.
    pub(super) fn set_up_inaccessible(
        &self,
        link_directive: Directive<'_>,
        marked: &[Element<'_>],
        editor: &mut Editor<'_>,
    ) -> SmolStr {
        let schema = link_directive.schema();
        let link = self.links.to(Spec::Inaccessible);
        let supplied: SmolStr = match link {
            Some(link) => link.local_name("@inaccessible")[1..].into(),
            None => "inaccessible".into(),
        };
        // Grafbase's gateway goes by the name, and its supergraphs may have no `@link` to add to.
        let is_supplied = schema
            .directive_named(&supplied)
            .is_some_and(|it| it.origin() == Origin::Prelude);
        if self.is_from_grafbase && is_supplied {
            return supplied;
        }
        let name = match link {
            Some(_) => supplied,
            None => self.free_name(schema),
        };
        let locations: BTreeSet<_> = marked
            .iter()
            .map(|element| element.directive_location())
            .collect();
        let needs_version_2 = locations
            .iter()
            .any(|location| !VERSION_1_LOCATIONS.contains(location));
        let mut is_version_2 = !self.is_version_1();
        match link {
            Some(link) => {
                is_version_2 = needs_version_2 || !link.version.is(0, 1);
                widen_link(link, needs_version_2, editor);
            }
            None => self.add_link(&name, is_version_2, editor),
        }
        if link.is_none_or(|link| !link.has_purpose) {
            self.add_argument(link_directive, "for", editor);
        }
        if link.is_none() && name != "inaccessible" {
            self.add_argument(link_directive, "as", editor);
        }
        match schema.directive_named(&name) {
            Some(definition) => widen_definition(definition, locations, editor),
            None => add_definition(link_directive, &definition_of(&name, is_version_2), editor),
        }
        name
    }

    /// `inaccessible`, unless the schema has other uses for that name.
    fn free_name(&self, schema: &Schema) -> SmolStr {
        let is_free = |name: &SmolStr| {
            schema.directive_named(name).is_none()
                && (name == "inaccessible" || self.role_of(name) == Role::Other)
        };
        let others = (1_u64..).map(|number| smol_str::format_smolstr!("inaccessible{number}"));
        std::iter::once("inaccessible".into())
            .chain(others)
            .find(is_free)
            .unwrap_or_default()
    }

    fn add_link(&self, name: &str, is_version_2: bool, editor: &mut Editor<'_>) {
        let Some(last) = self
            .links
            .iter()
            .max_by_key(|link| link.location.span().end())
        else {
            return;
        };
        let argument = if self.links.to(Spec::Core).is_some() {
            "feature"
        } else {
            "url"
        };
        let version = if is_version_2 { "v0.2" } else { "v0.1" };
        let alias = if name == "inaccessible" {
            String::new()
        } else {
            format!(", as: \"{name}\"")
        };
        let link = format!(
            "@{}({argument}: \"{URL}/{version}\"{alias}, for: SECURITY)",
            self.links.directive
        );
        editor.insert_after(&last.location, separator_before(&last.location) + &link);
    }

    /// Gives the definition of `@link` or `@core` an argument that it lacks. Core v0.1 has no
    /// purposes.
    fn add_argument(&self, link_directive: Directive<'_>, name: &str, editor: &mut Editor<'_>) {
        let own_link = self.links.to(Spec::Core).or(self.links.to(Spec::Link));
        let (Some(own_link), Some(last)) = (own_link, link_directive.arguments().last()) else {
            return;
        };
        if link_directive.member(name).is_some() {
            return;
        }
        let ty = if name == "for" {
            own_link.local_name("Purpose")
        } else {
            "String".into()
        };
        editor.insert_after(&last.syntax().location(), format!(", {name}: {ty}"));
        if link_directive.schema().type_named(&ty).is_none() {
            add_definition(
                link_directive,
                &format!("enum {ty} {{ EXECUTION SECURITY }}"),
                editor,
            );
        }
        if name == "for" && own_link.spec == Spec::Core {
            editor.replace(&own_link.url_location, CORE_WITH_PURPOSES);
        }
    }
}

fn definition_of(name: &str, is_version_2: bool) -> String {
    if is_version_2 {
        return format!("directive @{name}{INACCESSIBLE}");
    }
    let locations = VERSION_1_LOCATIONS.map(DirectiveLocation::keyword);
    format!("directive @{name} on {}", locations.join(" | "))
}

fn widen_link(link: &Link, needs_version_2: bool, editor: &mut Editor<'_>) {
    if needs_version_2 && link.version.is(0, 1) {
        editor.replace(&link.url_location, format!("\"{URL}/v0.2\""));
    }
    if !link.has_purpose {
        editor.insert_after(&link.url_location, ", for: SECURITY".to_owned());
    }
}

fn widen_definition(
    definition: Directive<'_>,
    needed: BTreeSet<DirectiveLocation>,
    editor: &mut Editor<'_>,
) {
    let missing = needed
        .into_iter()
        .filter(|&location| !definition.allows(location));
    editor.insert_after(
        &definition.syntax().location(),
        missing.map(|location| format!(" | {location}")).collect(),
    );
}

fn add_definition(after: Directive<'_>, definition: &str, editor: &mut Editor<'_>) {
    let location = after.syntax().location();
    let line_break = line_break(&location);
    editor.insert_after(&location, format!("{line_break}{line_break}{definition}"));
}

/// A new line with the same indentation if `location` starts its line, and otherwise a space.
fn separator_before(location: &Location) -> String {
    let before = &location.source().text()[..location.span().range().start];
    let unindented = before.trim_end_matches([' ', '\t']);
    if unindented.ends_with(['\n', '\r']) {
        format!("{}{}", line_break(location), &before[unindented.len()..])
    } else {
        " ".into()
    }
}

/// The line ending that the source uses.
fn line_break(location: &Location) -> &'static str {
    let text = location.source().text();
    match text.find(['\n', '\r']).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}
