// `enforce`, on a server that has moved on since its contract was approved, and in a bundle.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { describe, test } from "node:test";
import vm from "node:vm";

import * as esbuild from "esbuild";

import { plain } from "./cutters.js";
import { installWith } from "./installed.js";
import { tagcut } from "./tagcut.js";

const FIRST = `
interface Node { id: ID }
union Found = Post
enum State { OPEN }
input Where { text: String = "any" }
"An article."
type Post implements Node { id: ID state: State margin: Int @tag(name: "internal") }
type Page { id: ID }
type Query { posts(where: Where, first: Int): [Post] found: [Found] node: Node page: Page }
`;
const APPROVED = tagcut(["filter", "-", "--exclude", "internal"], { input: FIRST });

for (const { graphql, enforce } of [await installWith("graphql"), await installWith("graphql17")]) {
  /** @param {string} sdl */
  const build = (sdl) => graphql.buildSchema(sdl, { assumeValidSDL: true });

  describe(`graphql ${graphql.version}`, () => {
    test("what the server has gained is hidden", async () => {
      const later = FIRST.replace("An article.", "See `secret`.").replace(
        "first: Int",
        "first: Int = 5, drafts: Boolean! = false",
      ).concat(`extend union Found = Page
          extend type Page implements Node { secret: Int }
          extend enum State { CLASSIFIED }
          extend input Where { owner: ID }
          directive @debug on FIELD
          type Mutation { purge: Int }`);
      const schema = enforce(build(later), APPROVED);
      assert.equal(`${graphql.printSchema(schema)}\n`, APPROVED);

      const rootValue = {
        posts: (/** @type {object} */ args) => [{ id: JSON.stringify(args) }],
        found: [{ __typename: "Page" }],
        node: { __typename: "Page" },
      };
      const source = "{ posts { id } found { __typename } node { id } }";
      const { data } = plain(await graphql.graphql({ schema, source, rootValue }));
      const posts = [{ id: '{"first":5,"drafts":false}' }];
      assert.deepEqual(data, { posts, found: [null], node: null });
    });

    test("what the server cannot answer is named", () => {
      /** @type {[string, string, string][]} */
      const edits = [
        ["state: State ", "", "Post.state"],
        ["state: State", "state: String", "Post.state"],
        ["first: Int", "first: Int!", "Query.posts(first:)"],
        ["first: Int", "first: Int, tenant: ID!", "Query.posts(tenant:)"],
        ['"any"', '"other"', "Where.text"],
        ["{ OPEN }", "{ SHUT }", "State.OPEN"],
        ["type Page", "interface Page", "Page"],
        ["Found = Post", "Found = Page", "Found"],
        ["Post implements Node", "Post", "Post"],
      ];
      for (const [from, to, coordinate] of edits) {
        assert.throws(
          () => enforce(build(FIRST.replace(from, to)), APPROVED),
          (/** @type {any} */ error) => {
            assert.equal(error.code, "CONTRACT_MISMATCH");
            assert.ok(error.message.includes(`\`${coordinate}\``), error.message);
            return true;
          },
        );
      }
    });

    test("a text that is no contract is refused", () => {
      const marked = "type Query { page: Page @inaccessible } type Page { id: ID }";
      const json = tagcut(["filter", "-", "--emit", "introspection"], { input: FIRST });
      const service = "type Query { _service: _Service } type _Service { sdl: String }";
      for (const text of [
        "",
        service,
        "contracts/public.graphql",
        APPROVED.slice(0, -4),
        json,
        marked,
      ]) {
        assert.throws(() => enforce(build(FIRST), text), { code: "INVALID_CONTRACT" }, text);
      }
      const bytes = /** @type {any} */ (Buffer.from(APPROVED));
      assert.throws(() => enforce(build(FIRST), bytes), TypeError);
    });
  });
}

const PROGRAM = `
import { buildSchema, graphqlSync } from "graphql";
import { enforce } from "tagcut/enforce";
const schema = enforce(buildSchema("type Query { a: Int b: Int }"), "type Query { a: Int }");
const ask = (source) => graphqlSync({ schema, source, rootValue: { a: 1, b: 2 } });
console.log(ask("{ a }").data.a, ask("{ b }").errors.length);
`;

/** @param {esbuild.BuildOptions} options */
async function bundle(options) {
  const stdin = { contents: PROGRAM, resolveDir: import.meta.dirname };
  const result = await esbuild.build({ ...options, stdin, bundle: true, write: false });
  assert.deepEqual(result.warnings, []);
  return result.outputFiles[0].text;
}

test("a bundle runs alone, as an ES module and as CommonJS", async (t) => {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "tagcut-bundle-"));
  t.after(() => fs.rmSync(cwd, { recursive: true }));
  const files = /** @type {const} */ ([
    ["esm", "bundle.mjs"],
    ["cjs", "bundle.cjs"],
  ]);
  for (const [format, name] of files) {
    fs.writeFileSync(path.join(cwd, name), await bundle({ format, platform: "node" }));
    assert.equal(execFileSync("node", [name], { cwd, encoding: "utf8" }), "1 1\n");
  }
});

test("a bundle runs where there is no Node.js and no `eval`", async () => {
  /** @type {unknown[]} */
  const printed = [];
  const console = { log: (/** @type {unknown[]} */ ...values) => printed.push(...values) };
  const context = vm.createContext({ console }, { codeGeneration: { strings: false } });
  vm.runInContext(await bundle({ format: "iife", platform: "browser" }), context);
  assert.deepEqual(printed, [1, 1]);
});
