// `contractSchema` and `contractSchemas`, on each version of graphql-js.

import assert from "node:assert/strict";
import { describe, test } from "node:test";

import { blog, HIDDEN_WORDS } from "./blog.js";
import { installWith } from "./installed.js";
import { randomQuery } from "./random-queries.js";

const PUBLIC = { exclude: ["internal"] };
/** @param {unknown} value */
const plain = (value) => JSON.parse(JSON.stringify(value));

for (const { graphql, tagcut } of [await installWith("graphql"), await installWith("graphql17")]) {
  const full = blog(graphql);
  const before = graphql.printSchema(full);
  const schema = tagcut.contractSchema(full, PUBLIC);
  /** @param {string} source */
  const ask = async (source, on = schema) => plain(await graphql.graphql({ schema: on, source }));
  /** @param {import("graphql").GraphQLSchema} cut */
  const rootFields = (cut) => Object.keys(cut.getQueryType()?.getFields() ?? {});

  describe(`graphql ${graphql.version}`, () => {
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
      const cut = tagcut.contractSchema(bare, { hide: ["Query.echo(a:)"] });
      const rootValue = { echo: (/** @type {{a: number}} */ { a }) => a };
      assert.equal(
        (await graphql.graphql({ schema: cut, source: "{ echo }", rootValue })).data?.echo,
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
      const { errors } = await ask("{ posts { id } }", tagcut.contractSchema(confused, PUBLIC));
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
        const [cut, whole] = plain(
          await Promise.all(
            [schema, full].map((it) => graphql.graphql({ schema: it, ...request })),
          ),
        );
        assert.equal(whole.errors, undefined, request.source);
        for (const { path } of cut.errors ?? []) {
          const owner = path
            .slice(0, -1)
            .reduce(
              (/** @type {any} */ value, /** @type {string} */ step) => value[step],
              whole.data,
            );
          assert.match(JSON.stringify(owner[path.at(-1)]), HIDDEN_WORDS, request.source);
          owner[path.at(-1)] = null;
        }
        assert.deepEqual(cut.data, whole.data, request.source);
        compared += Number(request.source.includes("echo("));
      }
      assert.ok(compared > 100);
    });

    test("tags are found in extensions, under links, and as code-first libraries write them", () => {
      const sdl = `extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: [{name: "@tag", as: "@label"}])
        type Query { open: Int a: A b: Int @label(name: "internal") c: Int @federation__inaccessible }
        type A { id: ID } extend type A @label(name: "internal")`;
      const linked = graphql.buildSchema(sdl, { assumeValidSDL: true });
      assert.deepEqual(rootFields(tagcut.contractSchema(linked, { ...PUBLIC, cascade: true })), [
        "open",
      ]);

      const tag = { name: "internal" };
      const forms = {
        open: {},
        a: { tag },
        b: { tag: [{ name: "beta" }, tag] },
        c: [{ name: "tag", args: tag }],
        d: { inaccessible: {} },
      };
      const fields = Object.entries(forms).map(([name, directives]) => [
        name,
        { type: graphql.GraphQLInt, extensions: { directives } },
      ]);
      const query = new graphql.GraphQLObjectType({
        name: "Query",
        fields: Object.fromEntries(fields),
      });
      assert.deepEqual(
        rootFields(tagcut.contractSchema(new graphql.GraphQLSchema({ query }), PUBLIC)),
        ["open"],
      );
    });

    test("the guards run", () => {
      assert.throws(() => tagcut.contractSchema(full, { exclude: ["interal"] }), {
        code: "MISSPELLED_TAG",
      });
      assert.throws(() => tagcut.contractSchema(full, { hide: ["Post"] }), {
        code: "REFERENCED_INACCESSIBLE",
      });
      const sdl = 'type Query { "Like `margin`." a: Int margin: Int @tag(name: "internal") }';
      const build = (/** @type {string} */ text) =>
        graphql.buildSchema(text, { assumeValidSDL: true });
      assert.throws(() => tagcut.contractSchema(build(sdl.replace("@tag", "@tags")), PUBLIC), {
        code: "MISSPELLED_DIRECTIVE",
      });
      /** @type {string[]} */
      const warnings = [];
      tagcut.contractSchema(build(sdl), {
        ...PUBLIC,
        onWarning: ({ code }) => warnings.push(code),
      });
      assert.deepEqual(warnings, ["DESCRIPTION_MENTIONS_HIDDEN"]);
    });

    test("keys are cached within a bound, and a bad one is refused", () => {
      const schemaFor = tagcut.contractSchemas(full, { max: 2 });
      const [a, b, c] = ["", " ", "  "].map((space) => `{"excludedTags":${space}["internal"]}`);
      const [first, second] = [schemaFor(a), schemaFor(b)];
      assert.equal(schemaFor(a), first);
      schemaFor(c);
      assert.equal(schemaFor(a), first);
      assert.notEqual(schemaFor(b), second);

      const bad = [
        undefined,
        null,
        "",
        "{}",
        "[]",
        '{"excludedTags":[]}',
        '{"excludeTags":["internal"]}',
        '{"excludedTags":["interal"]}',
      ];
      for (const key of bad) {
        assert.throws(
          () => schemaFor(key),
          (error) =>
            error instanceof tagcut.TagcutError &&
            !HIDDEN_WORDS.test(error.stack?.split("\n")[0] + JSON.stringify(error)),
        );
      }
      assert.ok(tagcut.contractSchemas(full, { allowEmptyKey: true })("{}").getType("Secret"));
      assert.throws(
        () => tagcut.contractSchemas(full, /** @type {any} */ ({ hides: ["Post"] })),
        TypeError,
      );
    });
  });
}
