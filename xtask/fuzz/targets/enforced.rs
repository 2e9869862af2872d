//! The schema that the targets `request` and `response` hold clients to.

use tagcut::{Contract, Filter, Loader, Source};

const SCHEMA: &str = r#"
    interface Node { id: ID next: Node }
    type Post implements Node { id: ID! next: Node tier: Tier root: Query
      hiddenField: Int @tag(name: "internal") }
    type HiddenNote implements Node @tag(name: "internal") { id: ID next: Node }
    union Found = Post | HiddenNote
    enum Tier { FREE HIDDEN @tag(name: "internal") }
    input Where { text: String tiers: [Tier!] any: [Where!] by: By
      hiddenFlag: Boolean = false @tag(name: "internal") }
    input By @oneOf { id: ID rank: Int }
    scalar Any
    type Query {
      node(where: Where, extra: Any, hiddenLimit: Int = 7 @tag(name: "internal")): Node
      found: [[Found!]]
      tiers: [Tier]!
    }
    type Subscription { published: Node }
"#;

pub fn contract() -> Contract {
    cut(SCHEMA, &Filter::new().exclude(["internal"]))
}

pub fn cut(sdl: &str, filter: &Filter) -> Contract {
    let schema = Loader::new()
        .source(Source::new("schema.graphql", sdl))
        .load();
    schema.unwrap().contract(filter).unwrap()
}
