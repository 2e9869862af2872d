//! Edits within one type of one subgraph.

use tagcut::syntax::Span;
use tagcut::syntax::ast::{Type, TypeKind};

use super::editor::Editor;

const MEMBER_MARKS: [&str; 4] = [
    "@inaccessible",
    "@tag(name: \"internal\")",
    "@deprecated",
    "@deprecated(reason: \"Old.\")",
];
const FIELD_MARKS: [&str; 9] = [
    "@shareable",
    "@external",
    "@inaccessible",
    "@authenticated",
    "@requiresScopes(scopes: [[\"read\"], [\"admin\"]])",
    "@policy(policies: [[\"staff\"]])",
    "@cost(weight: 3)",
    "@listSize(assumedSize: 5)",
    "@cacheTag(format: \"all\")",
];
const TYPE_MARKS: [&str; 10] = [
    "@shareable",
    "@external",
    "@extends",
    "@interfaceObject",
    "@inaccessible",
    "@tag(name: \"internal\")",
    "@authenticated",
    "@requiresScopes(scopes: [[\"write\"]])",
    "@policy(policies: [[\"owner\"]])",
    "@cost(weight: 7)",
];

/// A field, argument, input field or enum value.
struct Member<'a> {
    subgraph: usize,
    span: Span,
    ty: Option<Type<'a>>,
}

fn pick_member<'a>(editor: &mut Editor<'a>) -> Option<Member<'a>> {
    let mut members = Vec::new();
    for site in editor.types() {
        let subgraph = site.subgraph;
        let mut add = |span, ty| members.push(Member { subgraph, span, ty });
        for field in site.ty.fields() {
            add(field.span(), Some(field.ty()));
            for argument in field.arguments() {
                add(argument.span(), Some(argument.ty()));
            }
        }
        for field in site.ty.input_fields() {
            add(field.span(), Some(field.ty()));
        }
        for value in site.ty.enum_values() {
            add(value.span(), None);
        }
    }
    editor.random.pick_any(members)
}

pub(super) fn change_nullability(editor: &mut Editor<'_>) -> Option<()> {
    let member = pick_member(editor)?;
    let ty = member.ty?;
    let written = ty.to_string();
    let changed = match written.strip_suffix('!') {
        _ if editor.random.one_in(8) => format!("[{written}]"),
        Some(nullable) => nullable.to_owned(),
        None => format!("{written}!"),
    };
    editor.replace(member.subgraph, ty.span(), changed);
    Some(())
}

pub(super) fn change_type(editor: &mut Editor<'_>) -> Option<()> {
    let site = editor.pick_field()?;
    let subgraph = site.parent.subgraph;
    let other = editor.pick_type(|other| {
        other.subgraph == subgraph && other.ty.kind() != TypeKind::InputObject
    })?;
    editor.replace(subgraph, site.field.ty().name().span(), other.name());
    Some(())
}

pub(super) fn delete_member(editor: &mut Editor<'_>) -> Option<()> {
    let site = editor.pick_type(|_| true)?;
    let mut spans: Vec<_> = site.ty.fields().map(|field| field.span()).collect();
    spans.extend(site.ty.input_fields().map(|field| field.span()));
    spans.extend(site.ty.enum_values().map(|value| value.span()));
    if spans.len() < 2 {
        return None;
    }
    let span = editor.random.pick(&spans);
    editor.replace(site.subgraph, span, "");
    Some(())
}

pub(super) fn remove_directive(editor: &mut Editor<'_>) -> Option<()> {
    let subgraph = editor.pick_subgraph();
    let directives = editor.documents[subgraph].all_directives();
    let removable = directives.filter(|directive| directive.name().text() != "link");
    let directive = editor.random.pick_any(removable)?;
    editor.replace(subgraph, directive.span(), "");
    Some(())
}

/// The field gets it in most of the subgraphs that have the field, and not always alike.
pub(super) fn add_argument(editor: &mut Editor<'_>) -> Option<()> {
    const FORMS: [&str; 6] = ["Int", "Int!", "Int = 1", "Int! = 2", "[Int]", "Filter"];
    let name = editor.pick_field()?.field.name().text();
    let usual = editor.random.pick(&FORMS);
    let mut has_filter = vec![false; editor.graph.len()];
    for site in editor.fields() {
        let has_it = site.field.text().contains("extra:");
        if site.field.name().text() != name || has_it || editor.random.one_in(5) {
            continue;
        }
        let form = if editor.random.one_in(4) {
            editor.random.pick(&FORMS)
        } else {
            usual
        };
        let subgraph = site.parent.subgraph;
        if form == "Filter" && !has_filter[subgraph] {
            has_filter[subgraph] = true;
            let fields = ["a: Int", "a: Int = 1 b: ID", "a: Int! b: ID @deprecated"];
            let fields = editor.random.pick(&fields);
            editor.append(subgraph, &format!("input Filter {{ {fields} }}"));
        }
        let (offset, text) = match site.field.arguments().last() {
            Some(last) => (last.span().end(), format!("extra: {form}")),
            None => (site.field.name().span().end(), format!("(extra: {form})")),
        };
        editor.insert(subgraph, offset, &text);
    }
    Some(())
}

pub(super) fn add_enum_value(editor: &mut Editor<'_>) -> Option<()> {
    let site = editor.pick_type(|site| site.ty.kind() == TypeKind::Enum)?;
    let last = site.ty.enum_values().last()?;
    if last.name().text() == "EXTRA" {
        return None;
    }
    editor.insert(site.subgraph, last.span().end(), "EXTRA");
    Some(())
}

pub(super) fn mark_member(editor: &mut Editor<'_>) -> Option<()> {
    if editor.random.one_in(3) {
        let member = pick_member(editor)?;
        let mark = editor.random.pick(&MEMBER_MARKS);
        return editor.apply(member.subgraph, member.span.end(), mark);
    }
    let site = editor.pick_field()?;
    let mark = editor.random.pick(&FIELD_MARKS);
    editor.apply(site.parent.subgraph, site.field.span().end(), mark)
}

pub(super) fn mark_type(editor: &mut Editor<'_>) -> Option<()> {
    let site = editor.pick_type(|_| true)?;
    let mark = editor.random.pick(&TYPE_MARKS);
    editor.apply(site.subgraph, site.end_of_head(), mark)
}

/// Turns a definition into an extension, or moves its last field to one.
pub(super) fn make_extension(editor: &mut Editor<'_>) -> Option<()> {
    let site = editor.pick_type(|site| !site.ty.is_extension())?;
    if site.ty.fields().len() > 1 && editor.random.one_in(2) {
        let last = site.ty.fields().last()?;
        let keyword = site.ty.kind().keyword();
        let extension = format!("extend {keyword} {} {{ {} }}", site.name(), last.text());
        editor.replace(site.subgraph, last.span(), "");
        editor.append(site.subgraph, &extension);
    } else if site.ty.description().is_none() {
        editor.insert(site.subgraph, site.ty.span().start(), "extend");
    } else {
        return None;
    }
    Some(())
}

pub(super) fn add_interface(editor: &mut Editor<'_>) -> Option<()> {
    let site = editor.pick_object()?;
    let field = editor.random.pick_any(site.ty.fields())?;
    if field.arguments().len() > 0 || editor.type_in(site.subgraph, "Extra").is_some() {
        return None;
    }
    let definition = format!("interface Extra {{ {}: {} }}", field.name(), field.ty());
    editor.append(site.subgraph, &definition);
    let joiner = match site.ty.interfaces().len() {
        0 => "implements",
        _ => "&",
    };
    let mention = format!("{joiner} Extra");
    editor.insert(site.subgraph, site.end_of_head(), &mention);
    Some(())
}

/// Adds an object type to a union, or takes a type out of a union or an interface.
pub(super) fn add_membership(editor: &mut Editor<'_>) -> Option<()> {
    let site = editor
        .pick_type(|site| site.ty.union_members().len() > 0 || site.ty.interfaces().len() == 1)?;
    let members: Vec<_> = site.ty.union_members().collect();
    match members[..] {
        [] => {
            let mention = Span::new(site.ty.name().span().end(), site.end_of_head());
            editor.replace(site.subgraph, mention, "");
        }
        [.., before, last] if editor.random.one_in(2) => {
            let mention = Span::new(before.span().end(), last.span().end());
            editor.replace(site.subgraph, mention, "");
        }
        [.., last] => {
            let object = editor.pick_type(|other| {
                other.subgraph == site.subgraph
                    && other.ty.kind() == TypeKind::Object
                    && members.iter().all(|member| member.text() != other.name())
            })?;
            let mention = format!("| {}", object.name());
            editor.insert(site.subgraph, last.span().end(), &mention);
        }
    }
    Some(())
}
