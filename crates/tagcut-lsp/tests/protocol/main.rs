//! Talks to the server as an editor does, over pipes, about files in a temporary folder.

mod actions;
mod diagnostics;
mod editor;
mod faults;
mod fetching;
mod reading;

use editor::Editor;

const CONFIG: &str = r#"schema = ["supergraph.yaml"]

[contracts.public]
exclude = ["internal"]
operations = ["web"]

[contracts.staff]
"#;

const YAML: &str = "subgraphs:
  catalog: { routing_url: http://catalog, schema: { file: catalog.graphql } }
  stock: { routing_url: http://stock, schema: { file: stock.graphql } }
";

const CATALOG: &str = r#"extend schema
  @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@key"])
schema { query: Root }
type Root { product(id: ID!, size: Size = SMALL): Product }
enum Size { SMALL LARGE }
type Product @key(fields: "id") {
  id: ID!
  "What it is called."
  name: String
}
"#;

const STOCK: &str = r#"extend schema @link(url: "https://specs.apollo.dev/federation/v2.9",
  import: ["@key", "@tag", "@external", "@requires"])
type Product @key(fields: "id") {
  id: ID!
  name: String @external
  label: String @requires(fields: "name")
  margin: Int @tag(name: "internal")
}
"#;

const CLIENT: &str = "const emoji = '😀'; const PAGE = gql`query Page { product(id: 1, \
    size: LARGE) { name ...Label } }`;\nconst LABEL = gql`fragment Label on Product { label }`;\n";

/// Two subgraphs, two contracts and a client, all valid. No file is open.
fn shop() -> Editor {
    Editor::start(&[
        ("tagcut.toml", CONFIG),
        ("supergraph.yaml", YAML),
        ("catalog.graphql", CATALOG),
        ("stock.graphql", STOCK),
        ("web/page.ts", CLIENT),
    ])
}
