//! Edits to a subgraph as a whole: its link, its roots and its own directives.

use tagcut::syntax::ast::{Definition, TypeKind};

use super::editor::Editor;
use crate::graphs::SubgraphText;

pub(super) fn change_version(editor: &mut Editor<'_>) -> Option<()> {
    let subgraph = editor.pick_subgraph();
    let minor = editor.random.below(13) as u32;
    editor.set_version(subgraph, minor)
}

/// Takes a subgraph back to Federation 1, which has no `@shareable`.
pub(super) fn unlink(editor: &mut Editor<'_>) -> Option<()> {
    let subgraph = editor.pick_subgraph();
    let link = editor.link(subgraph)?;
    let document = &editor.documents[subgraph];
    let extension = document.definitions().find_map(|found| match found {
        Definition::Schema(schema) if schema.span().end() == link.span().end() => Some(schema),
        _ => None,
    })?;
    editor.replace(subgraph, extension.span(), "");
    for directive in document.all_directives() {
        if directive.name().text() == "shareable" {
            editor.replace(subgraph, directive.span(), "");
        }
    }
    Some(())
}

/// The new subgraph returns an existing type, of which it has one field.
pub(super) fn add_subgraph(editor: &mut Editor<'_>) -> Option<()> {
    let name = editor.random.pick(&["Extra", "extra-2", "zz_9", "0"]);
    let site = editor.pick_object()?;
    let field = site.ty.fields().next()?;
    let is_taken = editor.graph.iter().any(|other| other.name == name);
    let has_own_type = editor.type_in(site.subgraph, field.ty().name().text());
    if is_taken || has_own_type.is_some() || site.name() == "Query" {
        return None;
    }
    let key = format!("@key(fields: \"{}\"", field.name());
    let directive = match editor.random.below(4) {
        0 => "@shareable".to_owned(),
        1 => format!("{key}, resolvable: false)"),
        _ => format!("{key})"),
    };
    let sdl = format!(
        "extend schema @link(url: \"https://specs.apollo.dev/federation/v2.3\", \
         import: [\"@key\", \"@shareable\"])\n\
         type Query {{ fresh: {ty} }}\ntype {ty} {directive} {{ {}: {} }}\n",
        field.name(),
        field.ty(),
        ty = site.name(),
    );
    let name = name.to_owned();
    editor.added.push(SubgraphText { name, sdl });
    Some(())
}

/// Names the query root in a `schema` definition, which leaves the other roots out.
pub(super) fn rename_root(editor: &mut Editor<'_>) -> Option<()> {
    let subgraph = editor.pick_type(|site| site.name() == "Query")?.subgraph;
    if editor.graph[subgraph].sdl.contains("query:") {
        return None;
    }
    let name = editor.random.pick(&["Query", "RootQuery"]);
    for site in editor.types() {
        if site.subgraph == subgraph && site.name() == "Query" {
            editor.replace(subgraph, site.ty.name().span(), name);
        }
    }
    editor.append(subgraph, &format!("schema {{ query: {name} }}"));
    Some(())
}

/// Most subgraphs that have a type get a root field that returns it.
pub(super) fn add_root_field(editor: &mut Editor<'_>) -> Option<()> {
    let returned = editor.pick_type(|site| site.ty.kind() != TypeKind::InputObject)?;
    let root = editor.random.pick(&["Query", "Mutation", "Subscription"]);
    for subgraph in 0..editor.graph.len() {
        let shares_it = root != "Subscription"
            && editor.type_in(subgraph, returned.name()).is_some()
            && !editor.random.one_in(3);
        if subgraph != returned.subgraph && !shares_it {
            continue;
        }
        let mut field = format!("added{0}: {0}", returned.name());
        if root != "Subscription" && editor.import(subgraph, "shareable").is_some() {
            field += " @shareable";
        }
        match editor.type_in(subgraph, root) {
            Some(site) => editor.add_field(site, &field)?,
            None => editor.append(subgraph, &format!("type {root} {{ {field} }}")),
        }
    }
    Some(())
}

pub(super) fn return_root(editor: &mut Editor<'_>) -> Option<()> {
    let site = editor.pick_object()?;
    let root = editor.random.pick(&["Query", "Query", "Mutation"]);
    editor.type_in(site.subgraph, root)?;
    editor.add_field(site, &format!("root: {root}"))
}

/// Most subgraphs get the directive, and not always alike. Some compose it.
pub(super) fn add_directive(editor: &mut Editor<'_>) -> Option<()> {
    const ARGUMENTS: [&str; 4] = ["", "(level: Int)", "(level: Int = 1)", "(level: Int!)"];
    const LOCATIONS: [&str; 4] = [
        "on FIELD | FIELD_DEFINITION",
        "on FIELD | QUERY | FIELD_DEFINITION",
        "repeatable on FIELD_DEFINITION | OBJECT",
        "on FIELD_DEFINITION",
    ];
    let name = editor.random.pick(&["audit", "audit", "cost", "policy"]);
    let is_composed = editor.random.one_in(2);
    for subgraph in 0..editor.graph.len() {
        if editor.graph[subgraph].sdl.contains(name) || editor.random.one_in(5) {
            continue;
        }
        let arguments = editor.random.pick(&ARGUMENTS);
        let locations = editor.random.pick(&LOCATIONS);
        let definition = format!("directive @{name}{arguments} {locations}");
        editor.append(subgraph, &definition);
        if is_composed && editor.import(subgraph, "composeDirective").is_some() {
            let minor = editor.random.below(2);
            let url = format!("https://example.com/own/v1.{minor}");
            let link = format!("@link(url: \"{url}\", import: [\"@{name}\"])");
            let request = format!("@composeDirective(name: \"@{name}\")");
            editor.append(subgraph, &format!("extend schema {link} {request}"));
        }
        let mut fields = editor.fields();
        fields.retain(|site| site.parent.subgraph == subgraph);
        let field = editor.random.pick_any(fields)?.field;
        let given = if arguments.is_empty() {
            ""
        } else {
            "(level: 2)"
        };
        editor.insert(subgraph, field.span().end(), &format!("@{name}{given}"));
    }
    Some(())
}

pub(super) fn rename_import(editor: &mut Editor<'_>) -> Option<()> {
    let subgraph = editor.pick_subgraph();
    let document = &editor.documents[subgraph];
    let name = editor.random.pick_any(document.all_directives())?.name();
    let imports = editor.link(subgraph)?.argument("import")?;
    let item = format!("\"@{name}\"");
    let is_plainly_imported = imports.text().contains(&item) && !imports.text().contains('{');
    if !is_plainly_imported {
        return None;
    }
    let renamed = format!("{{ name: {item}, as: \"@own_{name}\" }}");
    let list = imports.text().replace(&item, &renamed);
    editor.replace(subgraph, imports.span(), list);
    for directive in document.all_directives() {
        if directive.name().text() == name.text() {
            editor.replace(subgraph, directive.name().span(), format!("own_{name}"));
        }
    }
    Some(())
}
