// Runs the `shell-session` blocks of the manual, one page at a time and in order, in a copy of
// `docs/example/walk`. `TAGCUT_BLESS=1` rewrites the output that they show.

import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

import { freePort } from "./load.js";
import { eventually, folderWith } from "./proxy.js";

const BLOCK = /(?<=```shell-session\n)[^]*?(?=```\n)/g;

const beside = (/** @type {string} */ path) => fileURLToPath(new URL(path, import.meta.url));

/**
 * Gives a function that runs a line as a reader's shell would, but on ports that are free.
 * @param {import("node:test").TestContext} t
 */
async function openShell(t) {
  const { folder } = folderWith(t, {});
  cpSync(beside("../../docs/example/walk"), folder, { recursive: true });
  symlinkSync(beside("node_modules"), join(folder, "node_modules"));
  const [server, proxy] = [await freePort(), await freePort()];
  const env = {
    PATH: `${dirname(process.env.TAGCUT ?? "")}:${process.env.PATH}`,
    PORT: String(server),
    HOME: folder,
    GIT_AUTHOR_NAME: "test",
    GIT_COMMITTER_NAME: "test",
    EMAIL: "test@example.com",
  };
  return async (/** @type {string} */ line) => {
    const command = line.replace(":4000", `:${server}`).replace(":8080", `:${proxy}`);
    if (!command.endsWith(" &")) {
      const script = `exec 2>&1; ${command}`;
      const { stdout } = spawnSync("sh", ["-c", script], { cwd: folder, env, encoding: "utf8" });
      return stdout.trimEnd().replace(/ +$/gm, "");
    }
    const [program, ...args] = command.slice(0, -2).split(" ");
    const isProxy = program === "tagcut";
    if (isProxy) args.push("--listen", `127.0.0.1:${proxy}`);
    const child = spawn(program, args, { cwd: folder, env, stdio: "ignore" });
    t.after(() => child.kill("SIGKILL"));
    const url = `http://127.0.0.1:${isProxy ? proxy : server}/`;
    await eventually(() => fetch(url).then(Boolean, () => false), line);
    return "";
  };
}

for (const { page, before } of [
  { page: "getting-started.md", before: [] },
  { page: "serving.md", before: ["node server.mjs &"] },
]) {
  test(`the commands of ${page} print what it shows`, async (t) => {
    const run = await openShell(t);
    for (const line of before) await run(line);
    const path = beside(`../../docs/${page}`);
    const text = readFileSync(path, "utf8");
    /** @type {string[]} */
    const replayed = [];
    for (const [block] of text.matchAll(BLOCK)) {
      const lines = [];
      for (const [line, command] of block.matchAll(/^\$ (.+)$/gm)) {
        lines.push(line, await run(command));
      }
      replayed.push(`${lines.filter(Boolean).join("\n")}\n`);
    }
    assert.ok(replayed.length > 0);
    const now = text.replace(BLOCK, () => replayed.shift() ?? "");
    if (process.env.TAGCUT_BLESS) writeFileSync(path, now);
    else assert.equal(text, now);
  });
}
