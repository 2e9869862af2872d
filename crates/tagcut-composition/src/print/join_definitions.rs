//! The definitions of the join specification, in each of its versions.

use super::preamble::write_definition;

pub(super) fn write_join_definitions(out: &mut String, version: u32) {
    let label = if version >= 4 {
        ", overrideLabel: String"
    } else {
        ""
    };
    let contexts = if version >= 5 {
        ", contextArguments: [join__ContextArgument!]"
    } else {
        ""
    };
    let field = format!(
        "directive @join__field(graph: join__Graph, requires: join__FieldSet, provides: \
         join__FieldSet, type: String, external: Boolean, override: String, usedOverridden: \
         Boolean{label}{contexts}) repeatable on FIELD_DEFINITION | INPUT_FIELD_DEFINITION"
    );
    // Each with the minor version that brought it.
    let definitions = [
        (
            3,
            "directive @join__graph(name: String!, url: String!) on ENUM_VALUE",
        ),
        (
            3,
            "directive @join__type(graph: join__Graph!, key: join__FieldSet, extension: Boolean! \
             = false, resolvable: Boolean! = true, isInterfaceObject: Boolean! = false) \
             repeatable on OBJECT | INTERFACE | UNION | ENUM | INPUT_OBJECT | SCALAR",
        ),
        (3, &field),
        (
            3,
            "directive @join__implements(graph: join__Graph!, interface: String!) repeatable on \
             OBJECT | INTERFACE",
        ),
        (
            3,
            "directive @join__unionMember(graph: join__Graph!, member: String!) repeatable on \
             UNION",
        ),
        (
            3,
            "directive @join__enumValue(graph: join__Graph!) repeatable on ENUM_VALUE",
        ),
        (
            4,
            "directive @join__directive(graphs: [join__Graph!], name: String!, args: \
             join__DirectiveArguments) repeatable on SCHEMA | OBJECT | INTERFACE | \
             FIELD_DEFINITION",
        ),
        (3, "scalar join__FieldSet"),
        (4, "scalar join__DirectiveArguments"),
        (5, "scalar join__FieldValue"),
        (
            5,
            "input join__ContextArgument {\n  name: String!\n  type: String!\n  context: \
             String!\n  selection: join__FieldValue!\n}",
        ),
    ];
    for (since, definition) in definitions {
        if since <= version {
            write_definition(out, definition);
        }
    }
}
