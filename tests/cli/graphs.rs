//! Large and hostile federated graphs give the right answer, or a quick refusal.

use crate::Folder;

const LINK: &str = "extend schema @link(url: \"https://specs.apollo.dev/federation/v2.9\", \
    import: [\"@key\", \"@shareable\", \"@external\", \"@requires\", \"@context\", \
    \"@fromContext\"])\n";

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
fn a_long_chain_of_requires_composes_from_either_end() {
    for needed in [|own| own + 1, |own| own - 1] {
        chain_of_requires(needed)
            .run("compose")
            .expect(0, "f1000: Int");
    }
}

#[test]
fn a_long_circle_of_requires_is_a_refusal() {
    let folder = chain_of_requires(|own| own % 1000 + 1);
    folder.run("compose").expect(1, "COMPOSITION_TOO_COMPLEX");
}

/// Two subgraphs take turns to resolve `f0` to `f1001`. All but those two need another.
fn chain_of_requires(needed: fn(usize) -> usize) -> Folder {
    graph(2, |this| {
        let mut fields = String::new();
        for own in (0..=1001).filter(|own| own % 2 == this) {
            fields += &format!("f{own}: Int ");
            if (1..=1000).contains(&own) {
                let other = needed(own);
                fields += &format!("@requires(fields: \"f{other}\") f{other}: Int @external ");
            }
        }
        format!(
            "type Query {{ q{this}: Item }} type Item @key(fields: \"id\") {{ id: ID! {fields} }}"
        )
    })
}

/// A path through the hub can set any subset of the contexts.
fn contexts_around_a_hub(more: &str) -> Folder {
    let mut sdl = format!("type Query {{ {more} me: Hub }} type Hub {{ id: ID }}");
    for number in 0..40 {
        sdl += &format!(
            "extend type Hub {{ p{number}: P{number} }} \
             type P{number} @context(name: \"c{number}\") {{ v: Int hub: Hub c: C{number} }} \
             type C{number} @key(fields: \"id\") {{ id: ID! \
             f(a: Int @fromContext(field: \"$c{number} {{ v }}\")): Int }} "
        );
    }
    graph(1, |_| sdl.clone())
}

#[test]
fn forty_contexts_around_one_hub() {
    contexts_around_a_hub("")
        .run("compose")
        .expect(0, "type P39");
    let faulty = contexts_around_a_hub("loose: C7");
    faulty
        .run("compose")
        .expect(1, "nothing on this path gives `$c7`");
}

#[test]
fn a_fault_on_each_type_of_a_long_chain_shows_the_end_of_its_query() {
    let folder = graph(2, |this| {
        let mut sdl = ["type Query { first: T0 } type T300 { id: ID }", ""][this].to_owned();
        for number in 0..300 {
            let field = [format!("next: T{}", number + 1), "lost: Int".to_owned()];
            sdl += &format!(" type T{number} {{ {} }}", field[this]);
        }
        sdl
    });
    let end = format!("`T299.lost` in `… {}{{ lost }}", "{ next ".repeat(40));
    folder.run("compose --format json").expect(1, &end);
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
