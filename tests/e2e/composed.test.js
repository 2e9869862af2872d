// Serves a contract that tagcut composed and cut, on Apollo's gateway and on Hive's, in front of real subgraphs.

import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";

import { buildSubgraphSchema } from "@apollo/subgraph";
import * as graphql from "graphql";

import { GATEWAYS, ask, introspect, serve, sorted } from "./servers.js";
import { tagcut } from "./tagcut.js";

const LINK = `extend schema @link(
  url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "@external", "@requires", "@tag", "@interfaceObject"]
)`;

const BOOK = { __typename: "Book", id: "1", title: "Dune", cost: 20 };

const SUBGRAPHS = {
  catalog: {
    sdl: `type Query { book: Book }
      interface Media @key(fields: "id") { id: ID! title: String }
      type Book implements Media @key(fields: "id") { id: ID! title: String cost: Int @tag(name: "internal") }`,
    resolvers: {
      Query: { book: () => BOOK },
      Media: { __resolveReference: () => BOOK },
      Book: { __resolveReference: () => BOOK },
    },
  },
  prices: {
    sdl: `type Book @key(fields: "id") { id: ID! cost: Int @external price: Int @requires(fields: "cost") }`,
    resolvers: { Book: { price: (/** @type {{cost: number}} */ book) => book.cost * 2 } },
  },
  reviews: {
    sdl: `type Query { best: Media }
      type Media @key(fields: "id") @interfaceObject { id: ID! stars: Int complaints: Int @tag(name: "internal") }`,
    resolvers: {
      Query: { best: () => ({ id: "1" }) },
      Media: { stars: () => 5, complaints: () => 3 },
    },
  },
};

/**
 * Starts the subgraphs, and returns a folder with their schemas and a `supergraph.yaml`.
 * @param {import("node:test").TestContext} t
 */
async function startProject(t) {
  const cwd = mkdtempSync(join(tmpdir(), "tagcut-"));
  t.after(() => rmSync(cwd, { recursive: true }));
  let yaml = "subgraphs:\n";
  for (const [name, { sdl, resolvers }] of Object.entries(SUBGRAPHS)) {
    const schema = buildSubgraphSchema({
      typeDefs: graphql.parse(LINK + sdl),
      resolvers: /** @type {any} */ (resolvers),
    });
    writeFileSync(join(cwd, `${name}.graphql`), LINK + sdl);
    yaml += `  ${name}: { routing_url: "${await serve(t, { schema })}", schema: { file: ${name}.graphql } }\n`;
  }
  writeFileSync(join(cwd, "supergraph.yaml"), yaml);
  return cwd;
}

for (const [vendor, startGateway] of Object.entries(GATEWAYS)) {
  test(`${vendor}'s gateway serves a contract of subgraphs`, async (t) => {
    const cwd = await startProject(t);
    const whole = await startGateway(t, tagcut(["compose"], { cwd }));
    assert.deepEqual(await ask(whole, "{ book { cost } best { complaints } }"), {
      data: { book: { cost: 20 }, best: { complaints: 3 } },
    });

    const filter = ["filter", "supergraph.yaml", "--exclude", "internal"];
    const contract = await startGateway(t, tagcut([...filter, "--emit", "supergraph"], { cwd }));
    // The price is joined by key and needs the hidden cost. The stars come from an interface object.
    assert.deepEqual(
      await ask(contract, "{ book { price } best { stars ... on Book { title } } }"),
      {
        data: { book: { price: 40 }, best: { stars: 5, title: "Dune" } },
      },
    );
    for (const query of [
      "{ book { cost } }",
      "{ book { complaints } }",
      "{ best { complaints } }",
    ]) {
      const refused = await ask(contract, query);
      assert.equal(refused.data, undefined);
      assert.equal(refused.errors[0].extensions.code, "GRAPHQL_VALIDATION_FAILED");
    }

    const served = await introspect(contract);
    assert.doesNotMatch(served, /cost|complaints/);
    const types = (/** @type {string} */ sdl) => sdl.match(/^(type|interface) [^]*?^}/gm);
    assert.deepEqual(types(served), types(sorted(graphql.buildSchema(tagcut(filter, { cwd })))));
  });
}
