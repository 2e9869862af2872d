// Runs the language server from the binary: in Neovim, set up as the manual says, and by itself.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import os from "node:os";
import path from "node:path";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";

import { startLanguageServer } from "./language-server.js";

const HERE = path.dirname(fileURLToPath(import.meta.url));
const DOCS = path.join(HERE, "../../docs");

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "tagcut-editors-"));
after(() => fs.rmSync(scratch, { recursive: true }));

test("Neovim shows audiences, applies an action, and reports the client that it breaks", () => {
  const project = path.join(scratch, "graph");
  fs.cpSync(path.join(DOCS, "example/graph"), project, { recursive: true });
  fs.appendFileSync(path.join(project, "tagcut.toml"), 'operations = ["page.ts"]\n');
  const client = "// Windows\r\n/* 😀 */ gql`query Page { product(id: 1) { available } }`;\r\n";
  fs.writeFileSync(path.join(project, "page.ts"), client);

  const manual = fs.readFileSync(path.join(DOCS, "editors.md"), "utf8");
  const setUp = path.join(scratch, "init.lua");
  fs.writeFileSync(setUp, manual.split("```lua\n")[1].split("```")[0]);

  /** @type {NodeJS.ProcessEnv} */
  const env = { ...process.env };
  env.PATH = path.dirname(env.TAGCUT ?? "") + path.delimiter + env.PATH;
  for (const kind of ["CONFIG", "DATA", "STATE", "CACHE"]) env[`XDG_${kind}_HOME`] = scratch;
  const args = ["--headless", "-n", "-u", setUp, "-l", path.join(HERE, "neovim.lua")];
  const output = execFileSync(env.NVIM_BINARY ?? "nvim", args, {
    cwd: project,
    env,
    stdio: "pipe",
  });
  assert.equal(output.toString(), "done");
});

test("only --fetch lets the server ask for a schema", async (context) => {
  let requests = 0;
  const mock = http.createServer((_request, response) => {
    requests++;
    response.end(JSON.stringify({ data: { _service: { sdl: "type Query { a: Int }" } } }));
  });
  await once(mock.listen(0, "127.0.0.1"), "listening");
  context.after(() => mock.close());
  const { port } = /** @type {import("node:net").AddressInfo} */ (mock.address());

  const project = fs.mkdtempSync(path.join(scratch, "remote-"));
  const config = path.join(project, "tagcut.toml");
  const text = `schema = ["http://127.0.0.1:${port}"]\n`;
  fs.writeFileSync(config, text);

  /** @param {string[]} flags */
  async function codesWith(flags) {
    const server = await startLanguageServer(project, flags);
    const textDocument = { uri: pathToFileURL(config).href, version: 1, text };
    server.send({ method: "textDocument/didOpen", params: { textDocument } });
    const { params } = await server.next((message) => message.params?.version === 1);
    assert.equal(await server.stop(), 0);
    return params.diagnostics.map((/** @type {{code: string}} */ found) => found.code);
  }
  assert.deepEqual([await codesWith([]), requests], [["FETCHING_IS_OFF"], 0]);
  assert.deepEqual([await codesWith(["--fetch"]), requests], [[], 1]);
});
