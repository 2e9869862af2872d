// Times the language server from an edit of a subgraph to its diagnostics, and follows its memory.
//
//     TAGCUT=target/release/tagcut node tests/e2e/edits.bench.js FOLDER [EDITS]
//
// The folder has a supergraph.yaml, and each of its .graphql files is a subgraph. Nothing is
// written there. Every edit leaves the subgraph valid, so that the whole graph is composed again.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";

import { startLanguageServer } from "./language-server.js";
import { tagcut } from "./tagcut.js";

const WARM_UP = 20;

const folder = path.resolve(process.argv[2]);
const edits = Number(process.argv[3] ?? 200);
const names = fs.readdirSync(folder).filter((name) => name.endsWith(".graphql"));
const files = names.map((name) => path.join(folder, name));
const [largest] = files.sort((a, b) => fs.statSync(b).size - fs.statSync(a).size);
const uri = pathToFileURL(largest).href;
const text = fs.readFileSync(largest, "utf8");

// A graph with errors is done with sooner, which would flatter the time.
tagcut(["check", `${folder}/supergraph.yaml`], {});

const server = await startLanguageServer(folder, ["--config", `${folder}/supergraph.yaml`]);
let version = 0;
server.send({ method: "textDocument/didOpen", params: { textDocument: { uri, version, text } } });

/**
 * Resolves to the codes of the errors in the subgraph, once it has this added.
 * @param {string} addition
 * @returns {Promise<string[]>}
 */
async function edit(addition) {
  const textDocument = { uri, version: ++version };
  const contentChanges = [{ text: `${text}\n${addition}` }];
  server.send({ method: "textDocument/didChange", params: { textDocument, contentChanges } });
  const { params } = await server.next((message) => message.params?.version === version);
  /** @type {{severity: number, code: string}[]} */
  const diagnostics = params.diagnostics;
  return diagnostics.filter((found) => found.severity === 1).map((found) => found.code);
}

// The server answers a request once it has freed the work on the text before.
async function idle() {
  server.send({ id: "idle", method: "textDocument/hover", params: { textDocument: { uri } } });
  await server.next((message) => message.id === "idle");
}

const mebibytes = () => Number(execFileSync("ps", ["-o", "rss=", "-p", `${server.pid}`])) / 1024;

/** @type {number[]} */
const times = [];
const memory = [];
for (let round = -WARM_UP; round < edits; round++) {
  const start = performance.now();
  const errors = await edit(`type Added${version} { field: Int }`);
  if (round >= 0) times.push(performance.now() - start);
  assert.deepEqual(errors, []);
  await idle();
  if (round >= 0 && (round + 1) % Math.ceil(edits / 10) === 0) memory.push(mebibytes());
}

// Only composing finds this fault, which shows that the edits were composed.
const ofOthers = files.flatMap(
  (file) => fs.readFileSync(file, "utf8").match(/(?<=^type )\w+/gm) ?? [],
);
const taken = ofOthers.find((name) => !text.includes(name));
await Promise.all([
  server.next((message) => JSON.stringify(message).includes("TYPE_KIND_MISMATCH")),
  edit(`scalar ${taken}`).then(server.stop),
]);

times.sort((a, b) => a - b);
const [median, slow] = [0.5, 0.95].map((share) => times[Math.floor(times.length * share)]);
console.log(JSON.stringify({ subgraphs: files.length, edits, median, p95: slow, memory }));
