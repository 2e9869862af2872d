//! Large and deep inputs give the right answer. `cargo xtask bench` and `docs/performance.md` cover
//! their speed, but anything that recursed on these shapes would overflow here, and anything
//! quadratic would not end.

use std::io::Write;
use std::process::Stdio;

use crate::{Folder, Ran};

const MANY: usize = 50_000;

fn lines(count: usize, line: impl Fn(usize, usize) -> String) -> String {
    (0..count)
        .map(|number| line(number, number + 1) + "\n")
        .collect()
}

#[test]
fn endless_input_is_refused() {
    let folder = Folder::new();
    let mut child = folder
        .tagcut("check -")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut input, chunk) = (child.stdin.take().unwrap(), vec![b' '; 1 << 20]);
    let accepted = (0..1024)
        .take_while(|_| input.write_all(&chunk).is_ok())
        .count();
    drop(input);
    Ran::from(child.wait_with_output().unwrap()).expect(2, "INPUT_TOO_LARGE");
    assert!((256..=258).contains(&accepted), "read {accepted} MiB");
}

#[test]
fn a_file_past_the_limit_is_refused() {
    let folder = Folder::new();
    std::fs::File::create(folder.path("huge.graphql"))
        .unwrap()
        .set_len((256 << 20) + 1)
        .unwrap();
    folder.run("check huge.graphql").expect(2, "256 MiB");
}

#[test]
fn deep_nesting_is_one_error() {
    let folder = Folder::with_schema(format!(
        "scalar Any type Query {{ a(x: Any = {}): Query }}",
        "[".repeat(1_000_000)
    ));
    assert_eq!(
        folder
            .run("check schema.graphql")
            .expect(1, "NESTING_TOO_DEEP")
            .output
            .matches("error[")
            .count(),
        1
    );
    folder.write("schema.graphql", "type Query { a: Query }");
    folder.write(
        "query.graphql",
        format!(
            "{}{{ __typename {}",
            "{ a ".repeat(MANY),
            "}".repeat(MANY + 1)
        ),
    );
    let output = folder
        .run("operations query.graphql --schema schema.graphql")
        .expect(1, "NESTING_TOO_DEEP")
        .output;
    assert_eq!(output.matches("error[").count(), 1);
}

#[test]
fn a_cascade_runs_up_a_chain_of_types() {
    let chain = lines(MANY, |this, next| {
        format!("type T{this} {{ next: T{next} }}")
    });
    let folder = Folder::with_schema(format!(
        "type Query {{ a: Int first: T0 }} {chain} type T{MANY} @inaccessible {{ a: Int }}"
    ));
    let ran = folder
        .run("filter schema.graphql --cascade --hide-unreachable")
        .expect(0, "50000 types");
    assert_eq!(ran.output, "type Query {\n  a: Int\n}\n");
    folder
        .run("explain Query.first schema.graphql --cascade")
        .expect(0, "`T50000` is `@inaccessible`");
}

#[test]
fn a_cascade_runs_up_a_chain_of_interface_conflicts() {
    let count = MANY / 5;
    // Each interface loses its one field to an implementer whose own type has gone with the next
    // interface.
    let chain = lines(count, |this, next| {
        format!(
            "interface I{this} {{ f: U{this} }} union U{this} = C{this} | Query \
             type C{this} {{ next: I{next} }} \
             type A{this} implements I{this} {{ a: Int f: C{this} }} \
             type B{this} implements I{this} {{ f: U{this} }}"
        )
    });
    let last = format!("interface I{count} @inaccessible {{ f: Int }}");
    let folder = Folder::with_schema(format!("type Query {{ a: Int i: I0 }} {chain} {last}"));
    folder
        .run("filter schema.graphql --cascade --hide-unreachable=strict")
        .expect(0, "type Query {\n  a: Int\n}");
}

#[test]
fn chains_of_required_inputs() {
    let chain = lines(MANY, |this, next| {
        format!("input In{this} {{ next: In{next}! other: Int }}")
    });
    let schema =
        |last: &str| format!("type Query {{ a(x: In0): Int }} {chain} input In{MANY} {{ {last} }}");
    let ran = Folder::with_schema(schema("a: Int! @inaccessible b: Int"))
        .run("filter schema.graphql --cascade");
    assert_eq!(ran.expect(0, "").output, "type Query {\n  a: Int\n}\n");
    Folder::with_schema(schema("first: In0!"))
        .run("check schema.graphql")
        .expect(1, "49995 more steps");
}

#[test]
fn wide_types() {
    let fields = lines(MANY, |this, _| {
        format!("extend type Query @tag(name: \"public\") {{ f{this}: Int }}")
    });
    let implementers = lines(MANY, |this, _| {
        format!("type T{this} implements Node {{ id: ID a: Int @inaccessible }}")
    });
    let folder = Folder::with_schema(format!(
        "type Query {{ node: Node }} interface Node {{ id: ID a: Int }} {fields} {implementers}"
    ));
    folder
        .run("filter schema.graphql --hide-unreachable")
        .expect(0, "interface Node {\n  id: ID\n}");
    folder
        .run("diff schema.graphql schema.graphql")
        .expect(0, "no changes");
}

#[test]
fn many_errors_on_one_line() {
    let known = lines(MANY, |this, _| format!("scalar Known{this}"));
    let uses = lines(MANY, |this, _| format!("f{this}: Knwon{this}")).replace('\n', " ");
    let folder = Folder::with_schema(format!("{known} type Query {{ {uses} }}"));
    let output = folder
        .run("check schema.graphql")
        .expect(1, "did you mean `Known0`")
        .expect(1, "49900 more")
        .output;
    assert!(output.len() < 100_000);
    assert_eq!(
        folder
            .run("check schema.graphql --format json")
            .output
            .lines()
            .count(),
        MANY
    );
}

#[test]
fn operations_that_repeat_and_nest() {
    let folder = Folder::with_schema("type Query { a(x: Int): Query b: Query id: ID }");
    let check = |document: String| {
        folder.write("query.graphql", document);
        folder.run("operations query.graphql --schema schema.graphql")
    };
    check(format!(
        "{{ {} }}",
        "a(x: 1) { id b { id } } ".repeat(MANY / 5)
    ))
    .expect(0, "valid");
    let chain = lines(MANY / 5, |this, next| {
        format!("fragment F{this} on Query {{ id ...F{next} ...F{next} }}")
    });
    check(format!(
        "{{ ...F0 }} {chain} fragment F{} on Query {{ id: b {{ id }} }}",
        MANY / 5
    ))
    .expect(1, "FIELDS_CONFLICT");

    // Only a key that means two things somewhere makes its fields worth comparing.
    let rival = "other: a { id: __typename }";

    // After n levels, any of 2^n sets of the `F` fragments can meet.
    let subsets = lines(30, |this, next| {
        format!(
            "fragment S{this} on Query {{ a {{ ...S{next} ...F0 }} b {{ ...S{next} }} }} \
             fragment F{this} on Query {{ a {{ ...F{next} }} b {{ ...F{next} }} }}"
        )
    });
    check(format!(
        "{{ ...S0 {rival} }} {subsets} \
         fragment S30 on Query {{ id }} fragment F30 on Query {{ id }}"
    ))
    .expect(0, "valid");

    let uses = lines(6000, |this, _| format!("a{this}: a {{ id ...F0 }}"));
    let spreads = lines(6000, |this, next| {
        format!("fragment F{this} on Query {{ ...F{next} }}")
    });
    let fragments = format!("{spreads} fragment F6000 on Query {{ id }}");
    check(format!("{{ {uses} }} {fragments}")).expect(0, "valid");
    check(format!("{{ {uses} {rival} }} {fragments}")).expect(1, "OPERATIONS_TOO_COMPLEX");
}
