// `tagcut serve` before unchanged servers of other makers, and behind a real client.

import assert from "node:assert/strict";
import { execFile, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

import { composeServices } from "@apollo/composition";
import { buildSubgraphSchema } from "@apollo/subgraph";
import * as graphql from "graphql";

import { HIDDEN_WORDS, SDL, startGuardedNewsroom } from "./newsroom.js";
import { folderWith, post, startProxy, subscribe } from "./proxy.js";
import { GATEWAYS, ask, introspect, serve, sorted } from "./servers.js";
import { tagcut } from "./tagcut.js";

const FILTER = ["--exclude", "internal"];
const NOT_AVAILABLE = "This value is not available.";

const beside = (/** @type {string} */ path) => fileURLToPath(new URL(path, import.meta.url));

/**
 * @param {import("node:test").TestContext} t
 * @param {string} sdl
 * @param {string} upstream
 */
async function guard(t, sdl, upstream) {
  const args = ["schema.graphql", ...FILTER, "--upstream", upstream];
  const { url } = await startProxy(t, { "schema.graphql": sdl }, args);
  const printed = tagcut(["filter", "-", ...FILTER], { input: sdl });
  assert.equal(await introspect(url), sorted(graphql.buildSchema(printed)));
  return url;
}

test("Strawberry", async (t) => {
  const [python, script] = [process.env.PYTHON ?? "python3", beside("python/server.py")];
  const sdl = execFileSync(python, [script, "--print"], { encoding: "utf8" });
  const child = spawn(python, [script], { stdio: ["pipe", "pipe", "inherit"] });
  t.after(() => child.stdin.end());
  const direct = `http://127.0.0.1:${Number(await once(child.stdout, "data"))}/graphql`;
  const url = await guard(t, sdl, direct);

  const query = "query ($where: Where!) { search(where: $where) { ... on Post { title state } } }";
  const found = await post(url, { query, variables: { where: { text: "news" } } });
  assert.deepEqual(found.json.data, { search: [{ title: "news", state: null }, null] });
  assert.doesNotMatch(found.text, HIDDEN_WORDS);

  const drafts = { query, variables: { where: { text: "news", live: false } } };
  assert.match((await post(direct, drafts)).text, /a draft/);
  assert.equal((await post(url, drafts)).json.data, undefined);

  const misspelt = { query: '{ search(where: { text: "" }) { ... on Post { margim } } }' };
  assert.match((await post(direct, misspelt)).text, HIDDEN_WORDS);
  assert.doesNotMatch((await post(url, misspelt)).text, HIDDEN_WORDS);

  const body = new FormData();
  const measure = "mutation ($file: Upload!) { measure(file: $file) }";
  body.set("operations", JSON.stringify({ query: measure, variables: { file: null } }));
  body.set("map", '{"0": ["variables.file"]}');
  body.set("0", new Blob(["x".repeat(300_000)]), "x.txt");
  const uploaded = await fetch(url, { method: "POST", body });
  assert.deepEqual(await uploaded.json(), { data: { measure: 300_000 } });

  const events = [];
  for await (const event of subscribe(t, url, "subscription { found { __typename } }")) {
    events.push(event.data);
  }
  assert.deepEqual(events, [{ found: { __typename: "Post" } }, { found: null }]);

  const accept = 'multipart/mixed;subscriptionSpec="1.0", application/json';
  const parts = await post(url, { query: "subscription { found { __typename } }" }, { accept });
  assert.match(parts.text, /"found":\{"__typename":"Post"\}.*"found":null.*--graphql--/s);
});

test("Apollo's gateway, with the whole supergraph", async (t) => {
  const link = `extend schema @link(url: "https://specs.apollo.dev/federation/v2.3",
    import: ["@key", "@external", "@requires", "@tag"])`;
  const lamp = { __typename: "Product", id: "1", cost: 20 };
  const subgraphs = [
    {
      name: "products",
      sdl: `type Query { items: [Item] }
        union Item = Product | Secret
        type Product @key(fields: "id") { id: ID! cost: Int @tag(name: "internal") }
        type Secret @tag(name: "internal") { id: ID! }`,
      resolvers: { Query: { items: () => [lamp, { __typename: "Secret", id: "2" }] } },
    },
    {
      name: "prices",
      sdl: `type Product @key(fields: "id") {
        id: ID! cost: Int @external price: Int @requires(fields: "cost") }`,
      resolvers: { Product: { price: (/** @type {typeof lamp} */ it) => it.cost * 2 } },
    },
  ];
  const services = [];
  for (const { name, sdl, resolvers } of subgraphs) {
    const typeDefs = graphql.parse(link + sdl);
    const schema = buildSubgraphSchema({ typeDefs, resolvers: /** @type {any} */ (resolvers) });
    services.push({ name, typeDefs, url: await serve(t, { schema }) });
  }
  const supergraph = composeServices(services).supergraphSdl ?? "";
  const url = await guard(t, supergraph, await GATEWAYS.Apollo(t, supergraph));

  const { data, errors } = await ask(url, "{ items { ... on Product { price } } }");
  assert.deepEqual(data, { items: [{ price: 40 }, null] });
  assert.deepEqual([errors[0].message, errors[0].path], [NOT_AVAILABLE, ["items", 1]]);
  assert.equal((await ask(url, "{ items { ... on Product { cost } } }")).data, undefined);
});

test("GraphQL Code Generator gets from the proxy what it gets from the printed contract", async (t) => {
  const { url } = await startGuardedNewsroom(t);
  const generates = {
    "served.ts": { schema: url, plugins: ["typescript"] },
    "printed.ts": { schema: "contract.graphql", plugins: ["typescript"] },
  };
  const { folder } = folderWith(t, {
    "contract.graphql": tagcut(["filter", "-", ...FILTER], { input: SDL }),
    "codegen.json": JSON.stringify({ generates }),
  });
  symlinkSync(beside("node_modules"), join(folder, "node_modules"));
  await promisify(execFile)(beside("node_modules/.bin/graphql-codegen"), ["-c", "codegen.json"], {
    cwd: folder,
  });
  const [served, printed] = Object.keys(generates).map((name) =>
    readFileSync(join(folder, name), "utf8"),
  );
  assert.match(served, /export type Post = Story/);
  assert.doesNotMatch(served, HIDDEN_WORDS);
  assert.equal(served, printed);
});
