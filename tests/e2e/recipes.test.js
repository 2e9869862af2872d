// Runs the manual's recipes as they are written, on contracts that `tagcut build` wrote.

import "reflect-metadata";

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import { startStandaloneServer } from "@apollo/server/standalone";
import { NestFactory } from "@nestjs/core";
import typescript from "typescript";

import { ask, start } from "./servers.js";
import { tagcut } from "./tagcut.js";

const SDL = `
directive @tag(name: String!) repeatable on FIELD_DEFINITION | ARGUMENT_DEFINITION
type Query { product(live: Boolean = true @tag(name: "internal")): Product }
type Product { isLive: Boolean stock: Int @tag(name: "partner") }
`;
const CONFIG = `
schema = ["schema.graphql"]
[contracts.public]
exclude = ["internal", "partner"]
api = "contracts/public.graphql"
[contracts.partner]
exclude = ["internal"]
api = "contracts/partner.graphql"
`;
const APP = `
import { makeExecutableSchema } from "@graphql-tools/schema";
export const typeDefs = ${JSON.stringify(SDL)};
export const resolvers = { Query: { product: (_, { live }) => ({ isLive: live, stock: 3 }) } };
export const loaders = { Product: { stock: async (queries) => queries.map(() => 3) } };
export const schema = makeExecutableSchema({ typeDefs, resolvers });
export const isPartner = (request) => request.headers.authorization === "partner";
export const userOf = () => null;
`;

// Here the recipes find the installed packages.
const cwd = fs.mkdtempSync(path.join(import.meta.dirname, "node_modules/.recipes-"));
after(() => fs.rmSync(cwd, { recursive: true }));
const files = { "schema.graphql": SDL, "tagcut.toml": CONFIG, "app.js": APP };
for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(cwd, name), text);
fs.writeFileSync(path.join(cwd, "package.json"), '{"type": "module"}');
tagcut(["build"], { cwd });

/** The code of each block that starts with a file name, by that name. */
const recipes = new Map();
for (const page of ["serving.md", "node.md"]) {
  const text = fs.readFileSync(new URL(`../../docs/${page}`, import.meta.url), "utf8");
  for (const [, name, code] of text.matchAll(/```[jt]s\n\/\/ (\S+)\n([^]*?)```/g)) {
    recipes.set(name, code);
  }
}

/** @param {string} name */
function load(name) {
  const compilerOptions = {
    experimentalDecorators: true,
    module: typescript.ModuleKind.ES2022,
    target: typescript.ScriptTarget.ES2022,
  };
  const file = path.join(cwd, `${name}.mjs`);
  fs.writeFileSync(file, typescript.transpile(recipes.get(name), compilerOptions));
  recipes.delete(name);
  return import(pathToFileURL(file).href);
}

/**
 * @param {string} url
 * @param {Record<string, string>} [headers]
 */
async function assertPublic(url, headers) {
  // The second time, a query may come from a cache or be compiled.
  for (let time = 0; time < 3; time++) {
    const { data } = await ask(url, "{ product { isLive } }", headers);
    assert.deepEqual(data, { product: { isLive: true } });
    const { errors } = await ask(url, "{ product { stock } }", headers);
    assert.match(errors[0].message, /^Cannot query field "stock"/);
  }
  const types = await ask(url, '{ __type(name: "Product") { fields { name } } }', headers);
  assert.deepEqual(types.data.__type.fields, [{ name: "isLive" }]);
}

/**
 * @param {string} url
 * @param {Record<string, string>} headers
 */
async function fillCachesAsPartner(url, headers) {
  const { data } = await ask(url, "{ product { stock } }", headers);
  assert.deepEqual(data, { product: { stock: 3 } });
  await ask(url, '{ __type(name: "Product") { fields { name } } }', headers);
}

test("named contracts share no cache", async (t) => {
  const url = await start(t, (await load("audiences.js")).server);
  await fillCachesAsPartner(url, { authorization: "partner" });
  await assertPublic(url);
});

test("keys share no cache, and a request needs one", async (t) => {
  const url = await start(t, (await load("keys.js")).server);
  await fillCachesAsPartner(url, { "x-contract": '{"excludedTags": ["internal"]}' });
  await assertPublic(url, { "x-contract": '{"excludedTags": ["internal", "partner"]}' });
  assert.equal((await fetch(`${url}?query={__typename}`)).status, 403);
});

test("Yoga", async (t) => {
  await assertPublic(await start(t, (await load("yoga.js")).server));
});

test("Apollo Server", async (t) => {
  const { server } = await load("apollo.js");
  const { url } = await startStandaloneServer(server, { listen: { host: "127.0.0.1", port: 0 } });
  t.after(() => server.stop());
  await assertPublic(url);
});

test("Mercurius", async (t) => {
  const { app } = await load("mercurius.js");
  t.after(() => app.close());
  await assertPublic(`${await app.listen({ host: "127.0.0.1", port: 0 })}/graphql`);
});

test("NestJS", async (t) => {
  const { AppModule } = await load("nest.ts");
  const app = await NestFactory.create(AppModule, { logger: false, abortOnError: false });
  t.after(() => app.close());
  await app.listen(0, "127.0.0.1");
  await assertPublic(`${await app.getUrl()}/graphql`);
});

test("every recipe was run", () => {
  assert.deepEqual([...recipes.keys()], []);
});
