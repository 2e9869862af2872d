// Relay's own compiler is the oracle: what it writes must be valid against the contract that is cut
// from its source, and that contract must have nothing more than the one cut from what it writes.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { buildSchema, parse, validate } from "graphql";
import { tagcut } from "./tagcut.js";

/** @type {string} The path of the binary. The package has no types. */
const compiler = createRequire(import.meta.url)("relay-compiler");

const SCHEMA = /* GraphQL */ `
  directive @fetchable(field_name: String) on OBJECT
  directive @defer(label: String, if: Boolean = true) on FRAGMENT_SPREAD | INLINE_FRAGMENT
  directive @stream(label: String, initialCount: Int!, if: Boolean = true) on FIELD
  scalar JSDependency

  type Query {
    node(id: ID!): Node
    viewer: Viewer
    shelf: Shelf
    titled: Titled
    found: Found
    code: Code
    banner(supported: [String!]): Banner
    fetch__Edition(isbn: ID!): Edition
  }
  interface Node {
    id: ID!
  }
  interface Titled {
    title: String
  }
  union Found = Book | Leaflet | Poster
  union Banner = Poster
  type Viewer {
    id: ID!
    name: String
  }
  type Code {
    id: String!
    text: String
  }
  type Shelf implements Node {
    id: ID!
    label(short: Boolean): String
    books(first: Int, after: String, last: Int, before: String): Books
  }
  type Book implements Node & Titled {
    id: ID!
    title: String
  }
  type Leaflet implements Titled {
    id: ID!
    title: String
  }
  type Poster {
    text: String
    js(module: String!, id: String): JSDependency
  }
  type Edition @fetchable(field_name: "isbn") {
    id: ID!
    isbn: ID!
    year: Int
  }
  type Books {
    edges: [Edge]
    pageInfo: PageInfo!
  }
  type Edge {
    id: ID!
    cursor: String!
    rank: Int
    node: Book
  }
  type PageInfo {
    startCursor: String
    endCursor: String
    hasNextPage: Boolean!
    hasPreviousPage: Boolean!
  }
`;

/** @param {string} field */
const onShelf = (field) => `query AppQuery { shelf { ${field} } }`;

/** @type {Record<string, {documents: string[], code?: string, extensions?: string}>} */
const APPS = {
  "an object with an id": { documents: [onShelf("label")] },
  "an id that is no ID": { documents: ["query AppQuery { code { text } }"] },
  "an interface without an id": { documents: ["query AppQuery { titled { title } }"] },
  "a union": { documents: ["query AppQuery { found { ... on Poster { text } } }"] },
  "a forward connection": {
    documents: [onShelf(`books(first: 1) @connection(key: "App_books") { edges { rank } }`)],
  },
  "a backward connection": {
    documents: [onShelf(`books(last: 1) @connection(key: "App_books") { edges { rank } }`)],
  },
  "a streamed connection": {
    documents: [
      onShelf(
        `books(first: 1) @stream_connection(key: "App_books", initial_count: 1) { edges { rank } }`,
      ),
    ],
  },
  "a deferred fragment": {
    documents: [onShelf("...App_shelf @defer"), "fragment App_shelf on Shelf { label }"],
  },
  "a refetchable node": {
    documents: [`fragment App_shelf on Shelf @refetchable(queryName: "Again") { label }`],
  },
  "a refetchable viewer": {
    documents: [`fragment App_viewer on Viewer @refetchable(queryName: "Again") { name }`],
  },
  "a fetchable type": {
    documents: [`fragment App_edition on Edition @refetchable(queryName: "Again") { year }`],
  },
  "a module": {
    documents: [
      `query AppQuery { banner @match { ...App_poster @module(name: "Poster.js") } }`,
      "fragment App_poster on Poster { text }",
    ],
  },
  "fragment variables": {
    documents: [
      onShelf("...App_shelf(short: true)"),
      "fragment App_shelf($short: Boolean = false) on Shelf { label(short: $short) }",
    ],
  },
  "a client schema extension": {
    documents: [onShelf("draft { text }")],
    extensions: "extend type Shelf { draft: Draft } type Draft { text: String }",
  },
  resolvers: {
    documents: [
      onShelf("heading favourite @waterfall { title }"),
      "fragment App_heading on Shelf { label }",
    ],
    code: `
      /**
       * @relayField Shelf.heading: String
       * @rootFragment App_heading
       */
      export function heading() {}
      /**
       * @relayField Shelf.favourite: Book
       */
      export function favourite() {}`,
  },
  "a resolver on a client's type": {
    documents: [
      onShelf("note { ...App_note }"),
      "fragment App_note on Note { book @waterfall { title } }",
    ],
    extensions: "extend type Shelf { note: Note } type Note { text: String }",
    code: `
      /**
       * @relayField Note.book: Book
       * @rootFragment App_text
       */
      export function book() {
        graphql\`fragment App_text on Note { text }\`;
      }`,
  },
};

/**
 * @param {string} folder
 * @param {Record<string, string>} files
 */
function write(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

for (const [name, { documents, code = "", extensions = "" }] of Object.entries(APPS)) {
  test(`a contract has just what Relay sends for ${name}`, (context) => {
    const cwd = mkdtempSync(join(tmpdir(), "tagcut-relay-"));
    context.after(() => rmSync(cwd, { recursive: true }));
    write(cwd, {
      "schema.graphql": SCHEMA,
      "local/extensions.graphql": extensions,
      "src/App.js": documents.map((text) => `graphql\`${text}\`;\n`).join("") + code,
      "sent.json": "{}",
      "relay.config.json": JSON.stringify({
        src: "src",
        schema: "schema.graphql",
        schemaExtensions: ["local"],
        language: "javascript",
        persistConfig: { file: "sent.json" },
        featureFlags: { enable_fragment_argument_transform: true },
      }),
    });
    execFileSync(compiler, [], { cwd, stdio: "pipe" });
    const sent = Object.values(JSON.parse(readFileSync(join(cwd, "sent.json"), "utf8")));
    assert.notEqual(sent.length, 0);

    /** @param {string} path */
    const cutFrom = (path) => tagcut(["filter", "schema.graphql", "--show-used", path], { cwd });
    const contract = cutFrom("src");
    for (const query of sent) {
      assert.deepEqual(validate(buildSchema(contract), parse(query)), [], query);
    }
    assert.equal(contract, cutFrom("sent.json"));
  });
}
