// Whatever guards the full schema guards a contract in the same way. Each test runs a real plugin
// on both, and first checks that it guards the full schema at all.

import assert from "node:assert/strict";
import { describe, test } from "node:test";

import { useGenericAuth } from "@envelop/generic-auth";
import { makeExecutableSchema } from "@graphql-tools/schema";
import { getDirective } from "@graphql-tools/utils";
import { useResponseCache } from "@graphql-yoga/plugin-response-cache";
import Fastify from "fastify";
import * as graphql from "graphql";
import { applyMiddleware } from "graphql-middleware";
import { rule, shield } from "graphql-shield";
import { createYoga } from "graphql-yoga";
import mercurius from "mercurius";
import validation from "mercurius-validation";
import * as tagcut from "tagcut";
import { enforce } from "tagcut/enforce";

import { cutters, plain, PUBLIC } from "./cutters.js";
import { ask, listen } from "./servers.js";

/** @typedef {graphql.GraphQLSchema} GraphQLSchema */
/** @typedef {import("node:test").TestContext} TestContext */

// Its types describe another form of export than it has.
const mercuriusValidation = /** @type {any} */ (validation);

const TAGS = `
  directive @tag(name: String!) repeatable on FIELD_DEFINITION | ENUM | ENUM_VALUE | ARGUMENT_DEFINITION
  extend type Query { margin: Int @tag(name: "internal") }`;

/**
 * @param {string} typeDefs
 * @param {Record<string, graphql.GraphQLFieldResolver<any, any>>} Query
 */
const build = (typeDefs, Query = {}) =>
  makeExecutableSchema({ typeDefs: [typeDefs, TAGS], resolvers: { Query } });

/** @param {GraphQLSchema} schema */
const introspection = (schema) => JSON.stringify(graphql.introspectionFromSchema(schema));

for (const { name, cut } of cutters({ graphql, tagcut, enforce })) {
  /**
   * Runs one scenario on the full schema and on its contract, and returns what both gave.
   * @template T
   * @param {() => GraphQLSchema} make
   * @param {(schema: GraphQLSchema) => T | Promise<T>} scenario
   */
  async function onBoth(make, scenario) {
    const onFull = plain(await scenario(make()));
    assert.deepEqual(plain(await scenario(cut(make(), PUBLIC))), onFull);
    return onFull;
  }

  describe(name, () => {
    test("Yoga's response cache keeps a private answer from other users", async (t) => {
      const make = () =>
        build(
          `enum CacheControlScope { PUBLIC PRIVATE }
           directive @cacheControl(maxAge: Int, scope: CacheControlScope) on FIELD_DEFINITION
           type Query { me: String @cacheControl(maxAge: 60, scope: PRIVATE) }`,
          { me: (_, __, { request }) => request.headers.get("user") },
        );
      const answers = await onBoth(make, async (schema) => {
        const plugins = [useResponseCache({ session: () => null })];
        const url = await listen(t, createYoga({ schema, plugins, logging: false }));
        return [await ask(url, "{ me }", { user: "a" }), await ask(url, "{ me }", { user: "b" })];
      });
      assert.deepEqual(answers, [{ data: { me: "a" } }, { data: { me: "b" } }]);
    });

    test("generic-auth demands the scopes of a directive's default", async (t) => {
      const make = () =>
        build(
          `directive @authenticated on FIELD_DEFINITION
           directive @requiresScopes(scopes: [[String!]!]! = [["admin"]]) on FIELD_DEFINITION
           type Query { salary: Int @authenticated @requiresScopes }`,
          { salary: () => 1 },
        );
      const [guest, admin] = await onBoth(make, async (schema) => {
        const auth = useGenericAuth({
          mode: "protect-granular",
          resolveUserFn: (/** @type {any} */ { request }) => ({
            scope: request.headers.get("scope"),
          }),
        });
        const url = await listen(t, createYoga({ schema, plugins: [auth], logging: false }));
        const askWith = (/** @type {string} */ scope) => ask(url, "{ salary }", { scope });
        return [await askWith("guest"), await askWith("admin")];
      });
      assert.match(guest.errors[0].message, /Unauthorized/);
      assert.deepEqual(admin, { data: { salary: 1 } });
    });

    test("mercurius-validation validates", async (t) => {
      const make = () =>
        build(
          `${mercuriusValidation.graphQLTypeDefs}
           type Query { echo(text: String @constraint(maxLength: 2)): String }`,
          { echo: (_, { text }) => text },
        );
      const [short, long] = await onBoth(make, async (schema) => {
        const app = Fastify();
        t.after(() => app.close());
        await app.register(mercurius, { schema });
        await app.register(mercuriusValidation);
        const post = async (/** @type {string} */ query) =>
          (await app.inject({ method: "POST", url: "/graphql", payload: { query } })).json();
        return [await post('{ echo(text: "a") }'), await post('{ echo(text: "abc") }')];
      });
      assert.deepEqual(short, { data: { echo: "a" } });
      assert.match(long.errors[0].message, /Failed Validation/);
    });

    test("graphql-shield refuses, and sees a hidden default", async () => {
      const mayRead = rule()((_, { drafts }, { isStaff }) => drafts === false || isStaff);
      const make = () =>
        applyMiddleware(
          build(
            `type Query {
               posts(drafts: Boolean = false @tag(name: "internal")): Int
               all(drafts: Boolean = true @tag(name: "internal")): Int
             }`,
            { posts: () => 1, all: () => 2 },
          ),
          shield({ Query: { posts: mayRead, all: mayRead } }),
        );
      const { data } = await onBoth(make, (schema) =>
        graphql.graphql({ schema, source: "{ posts all }", contextValue: { isStaff: false } }),
      );
      assert.deepEqual(data, { posts: 1, all: null });
    });

    test("getDirective reads values whose names are hidden from clients", async () => {
      const make = () =>
        build(`
          enum Role { USER AUDITOR @tag(name: "internal") }
          enum Level @tag(name: "internal") { LOW SEVERE }
          "Ask the AUDITOR."
          directive @auth(role: Role = AUDITOR, levels: [Level!]) on FIELD_DEFINITION
          directive @shadowBan on FIELD_DEFINITION
          type Query { a: Role @auth b: Int @auth(role: USER, levels: SEVERE) }
          extend type Query { c: Int @shadowBan @tag(name: "internal") }`);
      const read = await onBoth(make, (schema) => {
        const { a, b } = schema.getQueryType()?.getFields() ?? {};
        return [getDirective(schema, a, "auth"), getDirective(schema, b, "auth")];
      });
      assert.deepEqual(read, [[{ role: "AUDITOR" }], [{ role: "USER", levels: ["SEVERE"] }]]);

      const contract = cut(make(), PUBLIC);
      assert.deepEqual(graphql.validateSchema(contract), []);
      assert.doesNotMatch(introspection(contract), /AUDITOR|Level|SEVERE|shadowBan|"tag"/);
      const guess = (/** @type {string} */ role) =>
        graphql.validate(contract, graphql.parse(`{ a @auth(role: ${role}) }`)).map(String);
      assert.deepEqual(
        guess("AUDITOR"),
        guess("NOBODYS").map((it) => it.replace("NOBODYS", "AUDITOR")),
      );
    });

    test("a guard that would lose a hidden value throws instead", () => {
      const schema = build(`
        enum Role { USER AUDITOR @tag(name: "internal") }
        directive @auth(role: Role) on FIELD | FIELD_DEFINITION
        type Query { a: Role @auth(role: AUDITOR) }`);
      const approved = `enum Role { USER } type Query { a: Role }
        directive @auth(role: Role) on FIELD | FIELD_DEFINITION`;
      const expected = { code: "DIRECTIVE_NEEDS_HIDDEN", message: /`Query\.a`[^]*help: hide/ };
      if (name === "enforce") assert.throws(() => enforce(schema, approved), expected);
      else assert.throws(() => cut(schema, PUBLIC), expected);
    });
  });
}
