//! Adding and removing directives changes no other byte.

use tagcut_syntax::ast::{Definition, Directives};
use tagcut_syntax::{Document, Edits, Source};

/// Removes every `@old`, and adds `@new` to every node if `adds` is set.
fn edited(text: &str, adds: bool) -> String {
    let document = Document::parse_schema(Source::new("a.graphql", text));
    let mut edits = Edits::new();
    macro_rules! visit {
        ($nodes:expr) => {
            for node in $nodes {
                remove_old(node.directives(), &mut edits);
                if adds {
                    edits.add_directive(node, "@new");
                }
            }
        };
    }
    for definition in document.definitions() {
        match definition {
            Definition::Schema(schema) => visit!([schema]),
            Definition::Type(ty) => {
                visit!([ty]);
                visit!(ty.fields());
                visit!(
                    ty.fields()
                        .flat_map(|field| field.arguments())
                        .chain(ty.input_fields())
                );
                visit!(ty.enum_values());
            }
            _ => {}
        }
    }
    let result = edits.apply(document.source()).unwrap();
    assert_eq!(
        Document::parse_schema(Source::new("a.graphql", result.as_str())).diagnostics(),
        []
    );
    result
}

fn remove_old(directives: Directives<'_>, edits: &mut Edits<'_>) {
    for directive in directives {
        if directive.name().text() == "old" {
            edits.remove_directive(directive);
        }
    }
}

#[test]
fn a_directive_goes_where_the_grammar_has_it() {
    let cases = [
        ("schema { query: Q }", "schema @new { query: Q }"),
        (
            "type A implements B & C{a(x: Int = 1): Int # c\n}",
            "type A implements B & C @new{a(x: Int = 1 @new): Int @new # c\n}",
        ),
        (
            "union U = A | B extend union U @a",
            "union U @new = A | B extend union U @a @new",
        ),
        ("enum E { A, B @b, }", "enum E @new { A @new, B @b @new, }"),
        ("scalar S @old", "scalar S @new"),
        ("scalar S\n  @old\n", "scalar S\n  @new\n"),
    ];
    for (text, expected) in cases {
        assert_eq!(edited(text, true), expected);
    }
}

#[test]
fn a_removed_directive_takes_its_spacing_along() {
    let cases = [
        ("scalar S @a @old @b", "scalar S @a @b"),
        ("scalar S @old @old # kept", "scalar S # kept"),
        (
            "scalar S # kept\r\n  @old @old\r\n  @a\r\n",
            "scalar S # kept\r\n  @a\r\n",
        ),
        ("enum E # kept\n  @old { A }", "enum E # kept\n  { A }"),
        ("enum E { A @old(a: 1)B }", "enum E { A B }"),
    ];
    for (text, expected) in cases {
        assert_eq!(edited(text, false), expected);
    }
}
