//! What the field sets of `@key`, `@requires` and `@provides` may select, and where the last two
//! may stand.

use tagcut_diagnostics::{Code, Diagnostic};
use tagcut_schema::{Field, TypeKind};
use tagcut_syntax::ast::ValueKind;

use crate::subgraph::codes;
use crate::subgraph::model::{
    FieldSet, MOST_FAULTS, Selected, Step, Subgraph, Use, is_composite, is_on_interface, recoded,
};

/// The codes under which one directive reports each fault. `None` for what is no fault there.
struct Rules {
    not_a_string: &'static Code,
    has_directive: &'static Code,
    has_arguments: Option<&'static Code>,
    is_abstract: Option<&'static Code>,
    not_external: Option<&'static Code>,
}

static KEY: Rules = Rules {
    not_a_string: &codes::KEY_INVALID_FIELDS_TYPE,
    has_directive: &codes::KEY_DIRECTIVE_IN_FIELDS_ARG,
    has_arguments: Some(&codes::KEY_FIELDS_HAS_ARGS),
    is_abstract: Some(&codes::KEY_FIELDS_SELECT_INVALID_TYPE),
    not_external: None,
};

static REQUIRES: Rules = Rules {
    not_a_string: &codes::REQUIRES_INVALID_FIELDS_TYPE,
    has_directive: &codes::REQUIRES_DIRECTIVE_IN_FIELDS_ARG,
    has_arguments: None,
    is_abstract: None,
    not_external: Some(&codes::REQUIRES_FIELDS_MISSING_EXTERNAL),
};

static PROVIDES: Rules = Rules {
    not_a_string: &codes::PROVIDES_INVALID_FIELDS_TYPE,
    has_directive: &codes::PROVIDES_DIRECTIVE_IN_FIELDS_ARG,
    has_arguments: Some(&codes::PROVIDES_FIELDS_HAS_ARGS),
    is_abstract: None,
    not_external: Some(&codes::PROVIDES_FIELDS_MISSING_EXTERNAL),
};

pub(super) fn check(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    check_placement(subgraph, diagnostics);
    check_selections(subgraph, diagnostics);
    for (field, it) in subgraph.uses.on_fields("@provides") {
        diagnostics.extend(provides_while_external(subgraph, field, it));
    }
}

pub(super) fn check_selections(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    for (set, rules) in field_sets(subgraph) {
        diagnostics.extend(faults(set, rules));
        if let Some(code) = rules.not_external {
            diagnostics.extend(resolved_here(subgraph, set, code));
        }
    }
}

/// Apollo loads a Federation 1 subgraph without reading its field sets. These faults stop it only
/// when composing.
pub(super) fn check_version_1(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    for fault in field_sets(subgraph).flat_map(|(set, rules)| faults(set, rules)) {
        let note = format!("composing with Federation 2 fails with {}", fault.code());
        diagnostics.push(recoded(&fault, &codes::FEDERATION_1_INVALID_FIELDS).with_help(note));
    }
}

fn field_sets<'s, 'a>(
    subgraph: &'s Subgraph<'a>,
) -> impl Iterator<Item = (&'s FieldSet<'a>, &'static Rules)> {
    let keys = subgraph.keys.all().iter().map(|key| (&key.fields, &KEY));
    let requires = subgraph.requires.iter().map(|set| (set, &REQUIRES));
    let provides = subgraph.provides.iter().map(|set| (set, &PROVIDES));
    keys.chain(requires).chain(provides)
}

fn check_placement(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    for (name, code) in [
        ("@requires", &codes::REQUIRES_UNSUPPORTED_ON_INTERFACE),
        ("@provides", &codes::PROVIDES_UNSUPPORTED_ON_INTERFACE),
    ] {
        for (field, it) in subgraph.uses.on_fields(name) {
            if !is_on_interface(field) {
                continue;
            }
            let message = format!(
                "`@{}` cannot be used on the interface field `{field}`",
                it.applied.name()
            );
            let diagnostic = Diagnostic::new(code, message).at(it.applied.location(), "");
            diagnostics
                .push(diagnostic.with_help("move it to the object types that implement the field"));
        }
    }
    for (field, it) in subgraph.uses.on_fields("@provides") {
        let ty = field.ty().named();
        if !subgraph.externals.contains(field) && ty.is_defined() && !is_composite(ty) {
            let message = format!("`{field}` returns `{ty}`, which has no fields to provide");
            let diagnostic = Diagnostic::new(&codes::PROVIDES_ON_NON_OBJECT_FIELD, message)
                .at(it.applied.location(), "")
                .with_related(
                    field.syntax().ty().location(),
                    format!("this is {}", ty.kind().describe()),
                );
            diagnostics.push(
                diagnostic
                    .with_help("put it on a field that returns an object, interface or union"),
            );
        }
    }
}

pub(crate) fn provides_while_external<'a>(
    subgraph: &Subgraph<'a>,
    field: Field<'a>,
    provides: Use<'a>,
) -> Option<Diagnostic> {
    let external = subgraph.externals.effective_mark_of(field)?;
    let message = format!("`{field}` is external, so it cannot provide anything");
    let diagnostic = Diagnostic::new(&codes::EXTERNAL_COLLISION_WITH_ANOTHER_DIRECTIVE, message)
        .at(provides.applied.location(), "")
        .with_related(external.location(), "another subgraph resolves it");
    Some(diagnostic.with_help("remove one of the two directives"))
}

fn faults(set: &FieldSet<'_>, rules: &Rules) -> Vec<Diagnostic> {
    let directive = set.owner.applied.name();
    if !set.is_readable {
        let help = match set.value.kind() {
            ValueKind::Enum(name) => format!("write it in quotes: `\"{name}\"`"),
            _ => "write the fields in one string, such as `\"id owner { id }\"`".to_owned(),
        };
        let diagnostic = Diagnostic::new(
            rules.not_a_string,
            format!("the fields of `@{directive}` must be a string"),
        );
        return vec![diagnostic.at(set.value.location(), "").with_help(help)];
    }
    let mut faults = set.resolution.faults.clone();
    for &span in set.resolution.directives.iter().take(MOST_FAULTS) {
        let message = format!("the fields of `@{directive}` cannot have directives");
        let diagnostic = Diagnostic::new(rules.has_directive, message).at(set.location(span), "");
        faults.push(diagnostic.with_help("remove it"));
    }
    let selected = &set.resolution.selected;
    if let Some(code) = rules.has_arguments {
        let found = selected
            .iter()
            .filter_map(|it| has_arguments(set, it, code));
        faults.extend(found.take(MOST_FAULTS));
    }
    if let Some(code) = rules.is_abstract {
        let found = selected
            .iter()
            .filter_map(|it| returns_abstract_type(set, it, code));
        faults.extend(found.take(MOST_FAULTS));
    }
    faults
}

fn has_arguments(
    set: &FieldSet<'_>,
    selected: &Selected<'_>,
    code: &'static Code,
) -> Option<Diagnostic> {
    let field = selected.field()?;
    let argument = field.arguments().next()?;
    let directive = set.owner.applied.name();
    let message = format!("`@{directive}` cannot select `{field}`, which has arguments");
    let diagnostic = Diagnostic::new(code, message)
        .at(set.location(selected.span), "")
        .with_related(argument.location(), "an argument");
    Some(diagnostic.with_help("select a field that has none"))
}

fn returns_abstract_type(
    set: &FieldSet<'_>,
    selected: &Selected<'_>,
    code: &'static Code,
) -> Option<Diagnostic> {
    let field = selected.field()?;
    let kind = field.ty().named().kind();
    if !matches!(kind, TypeKind::Interface | TypeKind::Union) {
        return None;
    }
    let directive = set.owner.applied.name();
    let message = format!(
        "`@{directive}` cannot select `{field}`, which returns {}",
        kind.describe()
    );
    let diagnostic = Diagnostic::new(code, message)
        .at(set.location(selected.span), "")
        .with_related(field.syntax().ty().location(), "");
    Some(diagnostic.with_help("select a field that returns a scalar, an enum or an object type"))
}

/// Every leaf must be external, or be inside a field that is.
fn resolved_here<'a>(
    subgraph: &Subgraph<'a>,
    set: &FieldSet<'a>,
    code: &'static Code,
) -> Vec<Diagnostic> {
    let externals = &subgraph.externals;
    let mut faults = Vec::new();
    // The depth of the external field whose inside is being passed over.
    let mut external_at = None;
    for selected in &set.resolution.selected {
        if external_at.is_some_and(|depth| selected.depth > depth) {
            continue;
        }
        external_at = None;
        let is_local_leaf = match selected.step {
            Step::Field(field) if is_composite(field.ty().named()) => {
                if externals.covers(field) {
                    external_at = Some(selected.depth);
                }
                false
            }
            Step::Field(field) => !externals.contains(field) && field.ty().named().is_defined(),
            Step::Typename => true,
            Step::Fragment(_) => false,
        };
        if is_local_leaf && faults.len() < MOST_FAULTS {
            faults.push(not_external(subgraph, set, selected, code));
        }
    }
    faults
}

fn not_external<'a>(
    subgraph: &Subgraph<'a>,
    set: &FieldSet<'a>,
    leaf: &Selected<'a>,
    code: &'static Code,
) -> Diagnostic {
    let name = leaf.field().map_or("__typename", |field| field.name());
    let directive = set.owner.applied.name();
    let message = format!(
        "`@{directive}` selects `{}.{name}`, which this subgraph resolves itself",
        leaf.parent
    );
    let diagnostic = Diagnostic::new(code, message).at(set.location(leaf.span), "");
    let Some(field) = leaf.field() else {
        return diagnostic.with_help("remove it from the field set");
    };
    if let Some(mark) = subgraph.externals.mark_of(field) {
        let label = "this has no effect on a key field of an extended type";
        return diagnostic
            .with_related(mark.location(), label)
            .with_help("remove it from the field set");
    }
    if is_on_interface(field) {
        let help = "select it on the object types where it is external, in `... on Type { … }`";
        return diagnostic
            .with_related(field.location(), "an interface field cannot be `@external`")
            .with_help(help);
    }
    let help =
        "mark it `@external` if another subgraph resolves it, or else remove it from the field set";
    diagnostic
        .with_related(field.location(), "not `@external`")
        .with_help(help)
}
