// Contracts on real Node.js servers, from the packed package.

import assert from "node:assert/strict";
import { test } from "node:test";

import { printSchemaWithDirectives } from "@graphql-tools/utils";
import SchemaBuilder from "@pothos/core";
import DirectivePlugin from "@pothos/plugin-directives";
import * as graphql from "graphql";
import { createYoga } from "graphql-yoga";
import { contractSchema, contractSchemas, loadSchema } from "tagcut";

import { blog, HIDDEN_WORDS } from "./blog.js";
import { ask, introspect, listen, serve } from "./servers.js";

test("GraphQL Yoga chooses the contract by a header", async (t) => {
  const schemaFor = contractSchemas(blog(graphql), { allowEmptyKey: true });
  const yoga = createYoga({
    logging: false,
    schema: ({ request }) => schemaFor(request.headers.get("x-contract")),
  });
  const url = await listen(t, yoga);
  const query = "{ posts { margin } }";
  assert.deepEqual(await ask(url, query, { "x-contract": "{}" }), {
    data: { posts: [{ margin: 1 }] },
  });
  const key = { "x-contract": '{"excludedTags": ["internal"]}' };
  assert.match((await ask(url, query, key)).errors[0].message, /^Cannot query field "margin"/);
  const results = await ask(url, "{ posts { id } states nodes { id } }", key);
  assert.deepEqual(results.data, {
    posts: [{ id: "1" }],
    states: ["OPEN", null, "SHUT"],
    nodes: [null, { id: "1" }],
  });
  assert.deepEqual(
    results.errors.map((/** @type {Error} */ it) => it.message),
    Array(2).fill("This value is not available."),
  );
  assert.equal((await ask(url, query)).data, undefined);
});

test("Apollo Server serves a contract", async (t) => {
  const url = await serve(t, { schema: contractSchema(blog(graphql), { exclude: ["internal"] }) });
  assert.doesNotMatch(await introspect(url), HIDDEN_WORDS);
  const { data, errors } = await ask(url, "{ posts { id } found { __typename } }");
  assert.deepEqual(data, { posts: [{ id: "1" }], found: [{ __typename: "Post" }, null] });
  assert.equal(errors[0].message, "This value is not available.");
});

test("a Pothos schema is cut by its directives, in memory and when it is exported", async (t) => {
  /** @type {InstanceType<typeof SchemaBuilder<{Directives: {tag: {locations: "FIELD_DEFINITION" | "ARGUMENT_DEFINITION", args: {name: string}}}}>>} */
  const builder = new SchemaBuilder({
    plugins: [DirectivePlugin],
    directives: { useGraphQLToolsUnorderedDirectives: true },
  });
  const directives = { tag: { name: "internal" } };
  builder.queryType({
    fields: (field) => ({
      isLive: field.boolean({
        args: { live: field.arg.boolean({ defaultValue: true, directives }) },
        resolve: (_, { live }) => live,
      }),
      margin: field.int({ directives, resolve: () => 1 }),
    }),
  });
  const [schema, filter] = [builder.toSchema(), { exclude: ["internal"] }];
  const url = await serve(t, { schema: contractSchema(schema, filter) });
  assert.deepEqual(await ask(url, "{ isLive }"), { data: { isLive: true } });
  assert.equal(await introspect(url), "type Query {\n  isLive: Boolean\n}");
  assert.equal(
    loadSchema(printSchemaWithDirectives(schema)).contract(filter).toSdl(),
    `${await introspect(url)}\n`,
  );
});
