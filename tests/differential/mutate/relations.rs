//! Edits that change how subgraphs depend on each other.

use tagcut::syntax::ast::{FieldDefinition, TypeKind};

use super::editor::{Editor, FieldSite, TypeSite};

/// A field, and another subgraph's version of its type that lacks it.
struct Gap<'a> {
    source: FieldSite<'a>,
    target: TypeSite<'a>,
}

fn pick_gap<'a>(editor: &mut Editor<'a>) -> Option<Gap<'a>> {
    let types = editor.types();
    let mut gaps = Vec::new();
    for source in editor.fields() {
        for &target in &types {
            let is_counterpart = target.name() == source.parent.name()
                && target.subgraph != source.parent.subgraph
                && target.ty.kind() == TypeKind::Object;
            if is_counterpart && !target.has_field(source.field.name().text()) {
                gaps.push(Gap { source, target });
            }
        }
    }
    editor.random.pick_any(gaps)
}

/// A field without its directives.
fn signature(field: FieldDefinition<'_>) -> String {
    let mut arguments = Vec::new();
    for argument in field.arguments() {
        arguments.push(format!("{}: {}", argument.name(), argument.ty()));
    }
    if arguments.is_empty() {
        return format!("{}: {}", field.name(), field.ty());
    }
    format!("{}({}): {}", field.name(), arguments.join(", "), field.ty())
}

/// A field set that selects a field, with one leaf inside it if it needs one.
fn selection(editor: &mut Editor<'_>, site: FieldSite<'_>) -> String {
    let name = site.field.name();
    let returned = editor.type_in(site.parent.subgraph, site.field.ty().name().text());
    let Some(returned) = returned else {
        return name.to_string();
    };
    let inner = editor.random.pick_any(returned.ty.fields());
    match (returned.ty.kind(), inner) {
        (_, Some(inner)) => format!("{name} {{ {} }}", inner.name()),
        (TypeKind::Union, _) => format!("{name} {{ __typename }}"),
        _ => name.to_string(),
    }
}

/// Copies the field into the gap, with the types that it needs there.
fn fill<'a>(editor: &mut Editor<'a>, gap: &Gap<'a>, directive: &str) -> Option<()> {
    let subgraph = gap.target.subgraph;
    let field = gap.source.field;
    editor.add_field(gap.target, &format!("{} {directive}", signature(field)))?;
    let mut pending = vec![field.ty().name().text()];
    pending.extend(field.arguments().map(|it| it.ty().name().text()));
    let mut copied = Vec::new();
    while let Some(name) = pending.pop() {
        let is_missing = editor.type_in(subgraph, name).is_none() && !copied.contains(&name);
        let Some(original) = editor.type_in(gap.source.parent.subgraph, name) else {
            continue;
        };
        if !is_missing {
            continue;
        }
        copied.push(name);
        let ty = original.ty;
        pending.extend(ty.fields().map(|field| field.ty().name().text()));
        pending.extend(
            ty.interfaces()
                .chain(ty.union_members())
                .map(|it| it.text()),
        );
        let on_fields = ty.fields().flat_map(|field| field.directives());
        let mut imported = Vec::new();
        for applied in ty.directives().chain(on_fields) {
            if !imported.contains(&applied.name().text()) {
                imported.push(applied.name().text());
                editor.import(subgraph, applied.name().text())?;
            }
        }
        editor.append(subgraph, ty.text());
    }
    Some(())
}

pub(super) fn add_key(editor: &mut Editor<'_>) -> Option<()> {
    let site = editor.pick_field()?;
    let parent = site.parent;
    let mut fields = selection(editor, site);
    if editor.random.one_in(3) {
        let field = editor.random.pick_any(parent.ty.fields())?;
        fields += &format!(" {}", selection(editor, FieldSite { parent, field }));
    }
    let key = format!("@key(fields: \"{fields}\")");
    editor.apply(parent.subgraph, parent.end_of_head(), &key)
}

pub(super) fn make_unresolvable(editor: &mut Editor<'_>) -> Option<()> {
    let subgraph = editor.pick_subgraph();
    let directives = editor.documents[subgraph].all_directives();
    let keys = directives.filter(|it| it.name().text() == "key");
    let key = editor.random.pick_any(keys)?;
    match key.argument("resolvable") {
        Some(value) => editor.replace(subgraph, value.span(), "true"),
        None => editor.insert(subgraph, key.span().end() - 1, "resolvable: false"),
    }
    Some(())
}

pub(super) fn share_field(editor: &mut Editor<'_>) -> Option<()> {
    let gap = pick_gap(editor)?;
    let FieldSite { parent, field } = gap.source;
    // Federation 1 shares without being told.
    if editor.link(parent.subgraph).is_some() && !field.text().contains("@shareable") {
        editor.apply(parent.subgraph, field.span().end(), "@shareable")?;
    }
    match editor.import(gap.target.subgraph, "shareable") {
        Some(()) => fill(editor, &gap, "@shareable"),
        None => fill(editor, &gap, ""),
    }
}

pub(super) fn override_field(editor: &mut Editor<'_>) -> Option<()> {
    let gap = pick_gap(editor)?;
    let mut arguments = format!(
        "from: \"{}\"",
        editor.graph[gap.source.parent.subgraph].name
    );
    editor.import(gap.target.subgraph, "override")?;
    if editor.random.one_in(3) {
        editor.raise_version(gap.target.subgraph, 7)?;
        arguments += ", label: \"percent(50)\"";
    }
    fill(editor, &gap, &format!("@override({arguments})"))
}

pub(super) fn require_field(editor: &mut Editor<'_>) -> Option<()> {
    let gap = pick_gap(editor)?;
    editor.import(gap.target.subgraph, "external")?;
    editor.import(gap.target.subgraph, "requires")?;
    let fields = selection(editor, gap.source);
    let name = gap.source.field.name();
    let derived = format!("{name}Derived: Int @requires(fields: \"{fields}\")");
    editor.add_field(gap.target, &derived)?;
    fill(editor, &gap, "@external")
}

pub(super) fn provide_field(editor: &mut Editor<'_>) -> Option<()> {
    let gap = pick_gap(editor)?;
    let subgraph = gap.target.subgraph;
    let mut providers = editor.fields();
    providers.retain(|site| {
        site.parent.subgraph == subgraph && site.field.ty().name().text() == gap.target.name()
    });
    let provider = editor.random.pick_any(providers)?;
    let provides = format!("@provides(fields: \"{}\")", selection(editor, gap.source));
    editor.apply(subgraph, provider.field.span().end(), &provides)?;
    editor.import(subgraph, "external")?;
    let FieldSite { parent, field } = gap.source;
    if editor.link(parent.subgraph).is_some() && !field.text().contains("@shareable") {
        editor.apply(parent.subgraph, field.span().end(), "@shareable")?;
    }
    fill(editor, &gap, "@external")
}

pub(super) fn add_context(editor: &mut Editor<'_>) -> Option<()> {
    let source = editor.pick_field()?;
    let setter = source.parent;
    let receiver = editor.pick_type(|site| {
        site.subgraph == setter.subgraph && site.ty.directives().any(|it| it.name().text() == "key")
    })?;
    let context = "@context(name: \"outer\")";
    editor.apply(setter.subgraph, setter.end_of_head(), context)?;
    editor.import(setter.subgraph, "fromContext")?;
    let ty = source.field.ty().to_string().replace('!', "");
    let name = source.field.name();
    let field = format!("inContext(value: {ty} @fromContext(field: \"$outer {{ {name} }}\")): Int");
    editor.add_field(receiver, &field)
}

pub(super) fn add_interface_object(editor: &mut Editor<'_>) -> Option<()> {
    let interface = editor.pick_type(|site| site.ty.kind() == TypeKind::Interface)?;
    let field = interface.ty.fields().next()?;
    let subgraph = editor.pick_subgraph();
    if editor.type_in(subgraph, interface.name()).is_some() {
        return None;
    }
    editor.import(subgraph, "interfaceObject")?;
    editor.import(subgraph, "key")?;
    let definition = format!(
        "type {} @key(fields: \"{}\") @interfaceObject {{ {} added: Int }}",
        interface.name(),
        field.name(),
        signature(field)
    );
    editor.append(subgraph, &definition);
    Some(())
}
