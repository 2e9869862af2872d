// Contracts under executors and schema builders that do not work as graphql-js does.

import assert from "node:assert/strict";
import { describe, test } from "node:test";

import { makeExecutableSchema } from "@graphql-tools/schema";
import { stitchSchemas } from "@graphql-tools/stitch";
import { useDeferStream } from "@graphql-yoga/plugin-defer-stream";
import Fastify from "fastify";
import { constant, grafast, makeGrafastSchema } from "grafast";
import * as graphql from "graphql";
import { compileQuery, isCompiledQuery } from "graphql-jit";
import { createYoga } from "graphql-yoga";
import mercurius from "mercurius";
import * as tagcut from "tagcut";
import { enforce } from "tagcut/enforce";

import { blog, HIDDEN_WORDS } from "./blog.js";
import { cutters, plain, PUBLIC } from "./cutters.js";
import { listen } from "./servers.js";

const TAG = `directive @tag(name: String!) repeatable
  on OBJECT | FIELD_DEFINITION | ENUM_VALUE | ARGUMENT_DEFINITION`;

function planned() {
  return makeGrafastSchema({
    typeDefs: `${TAG}
      enum State { OPEN CLASSIFIED @tag(name: "internal") }
      type Query {
        states: [State]
        margin: Int @tag(name: "internal")
        count(live: Boolean = true): Int
      }`,
    objects: {
      Query: {
        plans: {
          states: () => constant(["OPEN", "CLASSIFIED"]),
          margin: () => constant(7),
          count: () => constant(1),
        },
      },
    },
  });
}

for (const { name, cut } of cutters({ graphql, tagcut, enforce })) {
  describe(name, () => {
    test("Grafast does not serve a query that it cached for the full schema", async () => {
      const full = planned();
      const source = "{ margin }";
      const cutBefore = cut(full, PUBLIC);
      assert.deepEqual(plain(await grafast({ schema: full, source })), { data: { margin: 7 } });
      for (const schema of [cutBefore, cut(full, PUBLIC)]) {
        const { data, errors } = plain(await grafast({ schema, source }));
        assert.equal(data, undefined);
        assert.match(errors[0].message, /^Cannot query field "margin"/);
      }
    });

    test("Grafast plans a field whose enum has a hidden value", async () => {
      const result = plain(await grafast({ schema: cut(planned(), PUBLIC), source: "{ states }" }));
      assert.deepEqual(result.data, { states: ["OPEN", null] });
      assert.doesNotMatch(JSON.stringify(result), HIDDEN_WORDS);
    });

    test("graphql-jit loses only the hidden object", async () => {
      const query = graphql.parse("{ posts { id } nodes { id } states }");
      const compiled = compileQuery(cut(blog(graphql), PUBLIC), query);
      assert.ok(isCompiledQuery(compiled));
      const result = plain(await compiled.query({}, {}, {}));
      const post = { id: "1" };
      const states = ["OPEN", null, "SHUT"];
      assert.deepEqual(result.data, { posts: [post], nodes: [null, post], states });
      assert.doesNotMatch(JSON.stringify(result), HIDDEN_WORDS);
    });

    test("a Mercurius loader that is added after the cut gets hidden defaults", async (t) => {
      const full = makeExecutableSchema({
        typeDefs: `${TAG} type Query { user: User }
          type User { onlyLive(live: Boolean = true @tag(name: "internal")): Boolean }`,
        resolvers: { Query: { user: () => ({}) } },
      });
      const onlyLive = async (/** @type {any[]} */ queries) => queries.map((it) => it.params.live);
      const app = Fastify();
      t.after(() => app.close());
      await app.register(mercurius, { schema: cut(full, PUBLIC), loaders: { User: { onlyLive } } });
      const payload = { query: "{ user { onlyLive } }" };
      const response = await app.inject({ method: "POST", url: "/graphql", payload });
      assert.deepEqual(response.json(), { data: { user: { onlyLive: true } } });
    });

    test("Yoga streams a contract's list, with no hidden value", async (t) => {
      const schema = cut(blog(graphql), PUBLIC);
      const yoga = createYoga({ schema, plugins: [useDeferStream()], logging: false });
      const response = await fetch(await listen(t, yoga), {
        method: "POST",
        headers: { "content-type": "application/json", accept: "multipart/mixed" },
        body: JSON.stringify({ query: "{ states @stream(initialCount: 1) }" }),
      });
      const text = await response.text();
      assert.match(text, /"incremental".*not available[^]*SHUT/);
      assert.doesNotMatch(text, HIDDEN_WORDS);
    });

    test("a stitched schema is cut by the tags of all its parts", async () => {
      const part = (/** @type {string} */ sdl) => ({
        schema: makeExecutableSchema({ typeDefs: TAG + sdl }),
      });
      const full = stitchSchemas({
        subschemas: [
          part(` type Query { a: Int } type Secret { id: ID }
            extend type Secret @tag(name: "internal")
            extend type Query { margin: Int @tag(name: "internal") }`),
          part(" type Query { b: Int } type Secret { id: ID } extend type Query { c: Int }"),
        ],
      });
      const schema = cut(full, PUBLIC);
      assert.deepEqual(Object.keys(schema.getQueryType()?.getFields() ?? {}), ["a", "b", "c"]);
      assert.equal(schema.getType("Secret"), undefined);
    });
  });
}

test("Grafast is refused a planned field that has a hidden argument", () => {
  const expected = { code: "PLAN_NEEDS_HIDDEN_INPUT", message: /`Query\.count`/ };
  assert.throws(() => tagcut.contractSchema(planned(), { hide: ["*.count(live:)"] }), expected);
  assert.throws(() => enforce(planned(), "type Query { count: Int }"), expected);
});
