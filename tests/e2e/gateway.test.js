// Serves contracts of the supergraphs that Apollo's composers write, with Apollo's gateway.

import assert from "node:assert/strict";
import { test } from "node:test";

import { composeServices } from "@apollo/composition";
import { composeAndValidate } from "@apollo/federation";
import { buildSubgraphSchema } from "@apollo/subgraph";
import * as graphql from "graphql";

import { GATEWAYS, ask, introspect, serve, sorted } from "./servers.js";
import { tagcut } from "./tagcut.js";

/** @typedef {import("node:test").TestContext} TestContext */
/** @typedef {{name: string, url: string, typeDefs: graphql.DocumentNode}} Service */

const LINK = `extend schema @link(
  url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "@external", "@requires", "@tag"]
)`;

const PRODUCTS = `
  type Query { product: Product ledger: Ledger @tag(name: "internal") }
  type Product @key(fields: "id") { id: ID! @tag(name: "internal") name: String cost: Int @tag(name: "internal") }
  type Ledger { total: Int }`;

const PRICES = `type Product @key(fields: "id") { id: ID! KEY cost: Int @external price: Int @requires(fields: "cost") }`;

const TAG = `directive @tag(name: String!) repeatable on FIELD_DEFINITION | INTERFACE | OBJECT | UNION`;

/**
 * @param {TestContext} t
 * @param {string} products
 * @param {string} prices
 * @returns {Promise<Service[]>}
 */
function serveSubgraphs(t, products, prices) {
  const product = { id: "1", name: "Lamp", cost: 20 };
  const subgraphs = [
    { name: "products", sdl: products, resolvers: { Query: { product: () => product } } },
    {
      name: "prices",
      sdl: prices,
      resolvers: { Product: { price: (/** @type {{cost: number}} */ it) => it.cost * 2 } },
    },
  ];
  return Promise.all(
    subgraphs.map(async ({ name, sdl, resolvers }) => {
      tagcut(["check", "-"], { input: sdl });
      const typeDefs = graphql.parse(sdl);
      const schema = buildSubgraphSchema({ typeDefs, resolvers: /** @type {any} */ (resolvers) });
      return { name, typeDefs, url: await serve(t, { schema }) };
    }),
  );
}

/**
 * @param {TestContext} t
 * @param {string | undefined} supergraph
 */
async function checkContract(t, supergraph) {
  assert.ok(supergraph, "the subgraphs compose");
  const filter = ["filter", "-", "--exclude", "internal", "--hide-unreachable"];
  const api = tagcut(filter, { input: supergraph });
  const supergraphSdl = tagcut([...filter, "--emit", "supergraph"], { input: supergraph });
  assert.equal(
    tagcut(["filter", "-"], { input: supergraphSdl }),
    api,
    "cutting the output again changes nothing",
  );

  const whole = await GATEWAYS.Apollo(t, supergraph);
  assert.deepEqual(await ask(whole, "{ product { cost } }"), { data: { product: { cost: 20 } } });

  const contract = await GATEWAYS.Apollo(t, supergraphSdl);
  const refused = await ask(contract, "{ product { cost } }");
  assert.equal(refused.data, undefined);
  assert.equal(refused.errors[0].extensions.code, "GRAPHQL_VALIDATION_FAILED");

  // The price needs the hidden cost, and the hidden key to get from one subgraph to the other.
  assert.deepEqual(await ask(contract, "{ product { name price } }"), {
    data: { product: { name: "Lamp", price: 40 } },
  });

  const served = await introspect(contract);
  assert.doesNotMatch(served, /cost|ledger/i);
  assert.equal(served, sorted(graphql.buildSchema(api)));
}

test("a Federation 2 contract", async (t) => {
  const services = await serveSubgraphs(t, LINK + PRODUCTS, LINK + PRICES.replace("KEY", ""));
  await checkContract(t, composeServices(services).supergraphSdl);
});

test("a Federation 1 contract", async (t) => {
  const services = await serveSubgraphs(
    t,
    TAG + PRODUCTS,
    `extend ${PRICES.replace("KEY", "@external")}`,
  );
  await checkContract(t, composeAndValidate(services).supergraphSdl);
});
