//! Large and hostile federated graphs give the right answer, or a quick refusal.

use crate::Folder;

const LINK: &str = "extend schema @link(url: \"https://specs.apollo.dev/federation/v2.9\", \
    import: [\"@key\", \"@shareable\", \"@external\", \"@requires\"])\n";

fn graph(count: usize, sdl: impl Fn(usize) -> String) -> Folder {
    let (folder, mut yaml) = (Folder::new(), "subgraphs:\n".to_owned());
    for number in 0..count {
        folder.write(
            &format!("s{number}.graphql"),
            LINK.to_owned() + &sdl(number),
        );
        yaml += &format!("  s{number}: {{ schema: {{ file: s{number}.graphql }} }}\n");
    }
    folder.write("supergraph.yaml", yaml);
    folder
}

#[test]
fn a_ring_of_a_thousand_subgraphs() {
    let folder = graph(1000, |this| {
        let next = (this + 1) % 1000;
        format!(
            "type Query {{ q{this}: T{this} }} \
             type User @key(fields: \"id\") {{ id: ID! t{this}: T{this} }} \
             type T{this} @key(fields: \"id\") {{ id: ID! owner: User next: T{next} }} \
             type T{next} @key(fields: \"id\") {{ id: ID! }}"
        )
    });
    folder
        .run("compose")
        .expect(0, "t999: T999 @join__field(graph: S999)");
}

#[test]
fn a_proof_past_its_budget_is_a_refusal() {
    // Each subgraph lacks one field, so a path can lead to any set of them, and no set has all of
    // an earlier one.
    let folder = graph(40, |this| {
        let fields: String = (0..40)
            .filter(|&other| other != this)
            .map(|other| format!("f{other}: Step "))
            .collect();
        format!("type Query {{ step: Step @shareable }} type Step @shareable {{ {fields} }}")
    });
    let ran = folder.run("compose").expect(1, "COMPOSITION_TOO_COMPLEX");
    assert_eq!(ran.output, "");
}

#[test]
fn a_long_chain_of_requires_is_a_refusal() {
    let folder = graph(500, |this| match this {
        0 => "type Query { item: Item } type Item @key(fields: \"id\") { id: ID! f499: Int }"
            .to_owned(),
        _ => {
            let (own, needed) = (this - 1, this);
            format!(
                "type Item @key(fields: \"id\") {{ id: ID! f{needed}: Int @external f{own}: Int \
                 @requires(fields: \"f{needed}\") }}"
            )
        }
    });
    folder.run("compose").expect(1, "shorten the chain");
}

#[test]
fn aliases_cannot_multiply_the_input() {
    let folder = Folder::with_schema("type Query { a: Int }");
    let levels: String = (1..60)
        .map(|level| format!("x-{level}: &a{level} [*a{0}, *a{0}]\n", level - 1))
        .collect();
    folder.write(
        "supergraph.yaml",
        format!(
            "x-0: &a0 text\n{levels}subgraphs: {{ a: {{ schema: {{ file: schema.graphql }} }} }}"
        ),
    );
    folder.run("compose").expect(0, "type Query");

    let uses: String = (0..300)
        .map(|number| format!("  s{number}: {{ schema: {{ sdl: *large }} }}\n"))
        .collect();
    folder.write(
        "supergraph.yaml",
        format!(
            "x-sdl: &large \"{}\"\nsubgraphs:\n{uses}",
            " ".repeat(1 << 20)
        ),
    );
    folder.run("compose").expect(2, "INPUT_TOO_LARGE");
}

#[test]
fn variables_come_from_the_environment() {
    let folder = Folder::with_schema("type Query { a: Int }");
    folder.write(
        "supergraph.yaml",
        "subgraphs:\n  a:\n    routing_url: ${env.A_URL:-none}\n    schema: { file: \
         schema.graphql }",
    );
    crate::run(folder.tagcut("compose").env("A_URL", "http://set"))
        .expect(0, "url: \"http://set\"");
}
