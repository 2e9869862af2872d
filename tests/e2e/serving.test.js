// What a contract promises at run time, however it was cut, on each version of graphql-js.

import assert from "node:assert/strict";
import { describe, test } from "node:test";

import { blog, HIDDEN_WORDS } from "./blog.js";
import { cutters, plain, PUBLIC } from "./cutters.js";
import { installWith } from "./installed.js";
import { randomQuery } from "./random-queries.js";

const setUps = [];
for (const installed of [await installWith("graphql"), await installWith("graphql17")]) {
  for (const cutter of cutters(installed)) setUps.push({ ...installed, ...cutter });
}

for (const { graphql, enforce, name, cut } of setUps) {
  const full = blog(graphql);
  const before = graphql.printSchema(full);
  const schema = cut(full, PUBLIC);
  /** @param {string} source */
  const ask = async (source, on = schema) => plain(await graphql.graphql({ schema: on, source }));

  describe(`${name} on graphql ${graphql.version}`, () => {
    test("the contract is valid, keeps extensions, and leaves the original alone", () => {
      assert.deepEqual(graphql.validateSchema(schema), []);
      assert.equal(schema.getType("Post")?.extensions.owner, "blog");
      assert.equal(graphql.printSchema(full), before);
    });

    test("a hidden argument keeps its default, in a subscription too", async () => {
      assert.deepEqual(await ask("{ posts { id day } }"), {
        data: { posts: [{ id: "1", day: "day 3" }] },
      });
      const events = await graphql.subscribe({
        schema,
        document: graphql.parse("subscription { published { id } }"),
      });
      assert.ok(Symbol.asyncIterator in events);
      assert.deepEqual(plain((await events.next()).value), { data: { published: { id: "1" } } });
    });

    test("a function of the root value gets hidden defaults too", async () => {
      const bare = graphql.buildSchema("type Query { echo(a: Int = 1): Int }");
      const contract = cut(bare, { hide: ["Query.echo(a:)"] });
      const rootValue = { echo: (/** @type {{a: number}} */ { a }) => a };
      assert.equal(
        (await graphql.graphql({ schema: contract, source: "{ echo }", rootValue })).data?.echo,
        1,
      );
    });

    test("a hidden result names nothing, and spares its siblings", async () => {
      const { data, errors } = await ask("{ found { ... on Post { id } } nodes { id } states }");
      assert.deepEqual(data, {
        found: [{ id: "1" }, null],
        nodes: [null, { id: "1" }],
        states: ["OPEN", null, "SHUT"],
      });
      assert.deepEqual(
        errors.map((/** @type {Error} */ it) => it.message),
        Array(3).fill("This value is not available."),
      );
    });

    test("a copy of the contract hides results too", async () => {
      const copy = graphql.lexicographicSortSchema(schema);
      assert.doesNotMatch(
        JSON.stringify(await ask("{ states found { __typename } }", copy)),
        HIDDEN_WORDS,
      );
    });

    test("a hidden object in the place of a visible one is not printed", async () => {
      const confused = blog(graphql);
      /** @type {any} */ (confused.getQueryType()).getFields().posts.resolve = () => [
        { cipher: "cipher text" },
      ];
      const { errors } = await ask("{ posts { id } }", cut(confused, PUBLIC));
      assert.equal(errors[0].message, "This value is not available.");
    });

    test("arguments that middleware sets reach the resolver", () => {
      const resolve = /** @type {any} */ (schema.getQueryType()).getFields().echo.resolve;
      const args = { live: "OPEN", tenant: 7 };
      assert.deepEqual(JSON.parse(Buffer.from(resolve(null, args), "hex").toString()), args);
    });

    test("no suggestion or introspection names anything hidden", async () => {
      const nested =
        '{ posts { root { __schema { types { name } } __type(name: "Secret") { name } } } }';
      const slips = [
        "{ posts(liv: false) { margn } }",
        "{ found { ... on Secre { id } } }",
        "{ echo(state: CLASSIFIE) }",
        "{ echo(range: {shalow: 1}) }",
      ];
      for (const source of [graphql.getIntrospectionQuery(), nested, ...slips]) {
        assert.match(JSON.stringify(await ask(source, full)), HIDDEN_WORDS, source);

        assert.doesNotMatch(JSON.stringify(await ask(source)), HIDDEN_WORDS, source);
      }
      assert.equal((await ask("{ posts(live: false) { margin } }")).errors.length, 2);
    });

    test("a random query has the full schema's data, but for hidden results", async () => {
      let compared = 0;
      for (let seed = 1; seed <= 500; seed++) {
        const request = randomQuery(graphql, schema, seed);
        const [partial, whole] = plain(
          await Promise.all(
            [schema, full].map((it) => graphql.graphql({ schema: it, ...request })),
          ),
        );
        assert.equal(whole.errors, undefined, request.source);
        for (const { path } of partial.errors ?? []) {
          const owner = path
            .slice(0, -1)
            .reduce(
              (/** @type {any} */ value, /** @type {string} */ step) => value[step],
              whole.data,
            );
          assert.match(JSON.stringify(owner[path.at(-1)]), HIDDEN_WORDS, request.source);
          owner[path.at(-1)] = null;
        }
        assert.deepEqual(partial.data, whole.data, request.source);
        compared += Number(request.source.includes("echo("));
      }
      assert.ok(compared > 100);
    });

    test("a copy of the contract hides an enum value in a stream", async (t) => {
      if (graphql.versionInfo.major < 17) return t.skip("graphql 16 has no streams as lists");
      const streaming = blog(graphql);
      /** @type {any} */ (streaming.getQueryType()).getFields().states.resolve =
        async function* () {
          yield* ["OPEN", "CLASSIFIED"];
        };
      const copy = graphql.lexicographicSortSchema(cut(streaming, PUBLIC));
      const { data, errors } = await ask("{ states }", copy);
      assert.deepEqual(data, { states: ["OPEN", null] });
      assert.equal(errors[0].message, "This value is not available.");
    });

    test("no data is shared with the original or another contract", () => {
      const original = blog(graphql);
      const frozen = Object.freeze({ role: "admin" });
      original.extensions = { cache: { plans: new Map(), seen: [] }, frozen };
      /** @type {any[]} */
      const [first, second] = [cut(original, PUBLIC), cut(original, PUBLIC)];
      first.extensions.cache.plans.set("query", "plan");
      first.extensions.cache.seen.push("query");
      first.getType("Post").extensions.owner = "changed";
      for (const other of [original, second]) {
        assert.deepEqual(other.extensions.cache, { plans: new Map(), seen: [] });
        assert.equal(other.getType("Post").extensions.owner, "blog");
      }
      assert.equal(first.extensions.frozen, frozen);
    });

    test("a cost that needs a hidden default is refused", () => {
      const original = graphql.buildSchema("type Query { list(first: Int = 500): [Int] }");
      const filter = { hide: ["Query.list(first:)"] };
      const contract = graphql.printSchema(cut(original, filter));
      const complexity = (/** @type {{first: number}} */ { first }) => first;
      /** @type {any} */ (original.getQueryType()).getFields().list.extensions = { complexity };
      const expected = { code: "COST_NEEDS_HIDDEN_DEFAULT" };
      if (name === "enforce") assert.throws(() => enforce(original, contract), expected);
      else assert.throws(() => cut(original, filter), expected);
    });

    test("a schema that is assumed valid stays so", () => {
      const sdl = "type Query { a: Int b: Int }";
      for (const assumeValid of [true, false]) {
        const original = graphql.buildSchema(sdl, { assumeValid });
        assert.equal(cut(original, { hide: ["Query.b"] }).toConfig().assumeValid, assumeValid);
      }
    });
  });
}
