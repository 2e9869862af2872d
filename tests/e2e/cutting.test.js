// How `contractSchema` and `contractSchemas` find tags and check filters, on each graphql-js.

import assert from "node:assert/strict";
import { describe, test } from "node:test";

import { blog, HIDDEN_WORDS } from "./blog.js";
import { PUBLIC } from "./cutters.js";
import { installWith } from "./installed.js";

for (const { graphql, tagcut } of [await installWith("graphql"), await installWith("graphql17")]) {
  const full = blog(graphql);
  /** @param {string} text */
  const build = (text) => graphql.buildSchema(text, { assumeValidSDL: true });
  /** @param {import("graphql").GraphQLSchema} cut */
  const rootFields = (cut) => Object.keys(cut.getQueryType()?.getFields() ?? {});

  describe(`graphql ${graphql.version}`, () => {
    test("a tag on the line above its member is refused", () => {
      const sdl =
        'type Query {\n  name: String\n  @tag(name: "internal")\n  margin: Int\n  a: Int\n}';
      const expected = { code: "DETACHED_TAG" };
      assert.throws(() => tagcut.contractSchema(build(sdl), PUBLIC), expected);
      assert.throws(() => tagcut.contractSchemas(build(sdl)), expected);
    });

    test("an excluded tag on a directive's definition is refused", () => {
      const schema = build(`directive @debug on FIELD
        type Query { a: Int b: Int @tag(name: "internal") }`);
      const debug = /** @type {any} */ (schema.getDirective("debug"));
      debug.extensions = { directives: { tag: { name: "internal" } } };
      assert.throws(() => tagcut.contractSchema(schema, PUBLIC), /@debug/);
    });

    test("an include list leaves the arguments of @defer and @stream", () => {
      const schema = build(`
        directive @defer(if: Boolean! = true, label: String) on FRAGMENT_SPREAD | INLINE_FRAGMENT
        directive @stream(if: Boolean! = true, label: String, initialCount: Int = 0) on FIELD
        type Query { a: [Int] @tag(name: "public") b: Int }`);
      const contract = tagcut.contractSchema(schema, { include: ["public"] });
      const query = '{ ... @defer(label: "rest") { a @stream(initialCount: 1, if: true) } }';
      assert.deepEqual(graphql.validate(contract, graphql.parse(query)), []);
    });

    test("a mistake in the options for every key throws at start-up", () => {
      assert.throws(() => tagcut.contractSchemas(full, { exclude: ["interal"] }), {
        code: "MISSPELLED_TAG",
      });
      assert.throws(() => tagcut.contractSchemas(full, { hide: ["Post.renamed"] }), /renamed/);
    });

    test("a parsed document is told what to be instead", () => {
      const contract = tagcut.loadSchema("type Query { a: Int }").contract({});
      const parsed = /** @type {any} */ (graphql.parse("{ a }"));
      assert.throws(() => contract.checkOperations(parsed), {
        name: "TypeError",
        message: /print/,
      });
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
