// The launcher and the addon, in a project that has no `graphql`.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { test } from "node:test";

import { install } from "./installed.js";
const cwd = install();
/** @type {typeof import("tagcut")} */
const tagcut = createRequire(path.join(cwd, "index.js"))("tagcut");

const SDL = 'type Query { name: String margin: Int @tag(name: "internal") }';
const PUBLIC = "type Query {\n  name: String\n}\n";

/**
 * @param {string} program
 * @param {string[]} args
 */
function run(program, args) {
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd,
    input: SDL,
    encoding: "utf8",
  });
  return { status, stdout, stderr };
}

test("npx has the binary's streams and exit codes", () => {
  const commands = [
    "filter - --exclude internal",
    "filter - --exclude interal",
    "check missing.graphql",
  ];
  commands.forEach((command, status) => {
    const launched = run("npx", ["--offline", "tagcut", ...command.split(" ")]);
    assert.deepEqual(launched, { ...run(process.env.TAGCUT ?? "", command.split(" ")), status });
  });
});

test("`npm ci` takes the lock file that the install wrote", () => {
  const { status, stderr } = run("npm", ["ci", "--offline", "--dry-run", "--no-audit"]);
  assert.equal(status, 0, stderr);
});

test("the launcher passes on a shell's further descriptors", () => {
  const script = `node_modules/.bin/tagcut filter <(echo '${SDL}') --exclude internal`;
  assert.equal(run("bash", ["-c", script]).stdout, PUBLIC);
});

test("the types need no graphql, for import or require", () => {
  const program =
    'import { loadSchema } from "tagcut"; export const sdl: string = loadSchema("").contract({}).toSdl();';
  const files = ["a.mts", "a.cts"];
  files.forEach((name) => fs.writeFileSync(path.join(cwd, name), program));
  const compiler = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const { status, stdout } = run("node", [
    compiler,
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    ...files,
  ]);
  assert.equal(status, 0, stdout);
});

test("the binaries need no newer glibc than the manual says", (t) => {
  const folder = path.join(cwd, `node_modules/@tagcut/linux-${process.arch}-glibc`);
  if (!fs.existsSync(folder)) return t.skip("this platform has no glibc");
  const manual = fs.readFileSync(new URL("../../docs/node.md", import.meta.url), "utf8");
  const stated = Number(/need glibc 2\.(\d+)/.exec(manual)?.[1]);
  for (const name of ["tagcut", "tagcut.node"]) {
    const versions = fs.readFileSync(path.join(folder, name), "latin1").matchAll(/GLIBC_2\.(\d+)/g);
    assert.ok(Math.max(...Array.from(versions, ([, minor]) => Number(minor))) <= stated, name);
  }
});

test("an unsupported platform is told so", () => {
  fs.writeFileSync(
    path.join(cwd, "pretend.cjs"),
    'Object.defineProperty(process, "platform", { value: "aix" });',
  );
  const { status, stderr } = run("node", [
    "--require",
    "./pretend.cjs",
    "node_modules/.bin/tagcut",
    "--version",
  ]);
  assert.equal(status, 2);
  assert.match(stderr, /^error: tagcut has no package for aix-\w+, only for linux-x64-glibc/);
});

test("a contract is cut, printed and explained", () => {
  const schema = tagcut.loadSchema({ name: "shop.graphql", text: SDL });
  const contract = schema.contract({ exclude: ["internal"] });
  assert.deepEqual(schema.tags, ["internal"]);
  assert.equal(contract.toSdl(), PUBLIC);
  assert.equal(schema.contractForKey('{"excludedTags": ["internal"]}').toSdl(), PUBLIC);
  assert.equal(tagcut.loadSchema(contract.toIntrospection()).contract({}).toSdl(), PUBLIC);
  assert.deepEqual(
    ["Query.name", "Query.margin", "Query.none"].map((it) => contract.shows(it)),
    [true, false, false],
  );
  const [{ reason, location }] = contract.explain("Query.margin");
  assert.deepEqual([reason, location.file, location.column], ["EXCLUDED", "shop.graphql", 39]);
});

test("contracts are compared, and operations checked", () => {
  const schema = tagcut.loadSchema(SDL);
  const contract = schema.contract({ hide: ["*.margin"] });
  assert.deepEqual(
    contract.diff(schema.contract({})).map((it) => [it.class, it.coordinate]),
    [["breaking", "Query.margin"]],
  );
  assert.deepEqual(
    contract.checkOperations("{ margin }").map((it) => it.code),
    ["HIDDEN_IN_CONTRACT"],
  );
  const without = tagcut.loadSchema(PUBLIC).contract({});
  assert.deepEqual(
    contract.checkRequest("{ margin margn }"),
    without.checkRequest("{ margin margn }"),
  );
  assert.equal(contract.checkRequest("{ margin margn }").length, 2);
});

test("subgraphs are composed", () => {
  const schema = tagcut.compose([
    {
      name: "a",
      url: "http://a",
      schema: 'type Query { item: Item } type Item @key(fields: "id") { id: ID! }',
    },
    {
      name: "b",
      url: "http://b",
      schema: 'type Item @key(fields: "id") { id: ID! cost: Int @tag(name: "internal") }',
    },
  ]);
  assert.match(schema.supergraph ?? "", /cost: Int .*@join__field\(graph: B\)/);
  assert.match(
    schema.contract({ exclude: ["internal"] }).toSupergraph(),
    /cost: Int .*@inaccessible/,
  );
});

test("a fault has its code, place and text", () => {
  assert.throws(
    () => tagcut.loadSchema({ name: "a.graphql", text: "type Query {\n  a: Itn\n}" }),
    (error) => {
      assert.ok(error instanceof tagcut.TagcutError);
      assert.deepEqual([error.code, error.diagnostics[0].location?.line], ["UNKNOWN_TYPE", 2]);
      assert.match(error.message, /a\.graphql:2:6[^]*did you mean `Int`/);
      return true;
    },
  );
});

test("options that might hide nothing are refused", () => {
  const schema = tagcut.loadSchema(SDL);
  const lists = ["internal", undefined, null, new Set(["internal"]), [undefined]].map(
    (exclude) => ({ exclude }),
  );
  const others = [
    { excludes: ["internal"] },
    Object.create({ exclude: ["internal"] }),
    new Map(),
    ["internal"],
    undefined,
    { allow: ["LEEKS"] },
  ];
  for (const filter of [...lists, ...others])
    assert.throws(() => schema.contract(filter), TypeError);
  assert.throws(() => schema.contract({ include: [] }), { code: "EMPTY_INCLUDE_LIST" });
  assert.throws(() => schema.contract({ exclude: ["staff"] }), { code: "UNKNOWN_TAG" });
  assert.ok(schema.contract({ exclude: ["staff"], allow: ["UNKNOWN_TAG"] }).shows("Query.margin"));
});
