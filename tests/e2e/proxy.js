// Runs `tagcut serve` on loopback, in a folder of its own, until its owner ends.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";

import { createClient } from "graphql-ws";
import { WebSocket } from "ws";

/** @typedef {{after(cleanup: () => unknown): void}} Owner A test, or a benchmark. */

/** A busy proxy writes more lines than are worth keeping. */
const MOST_LINES = 10_000;

/**
 * @param {Owner} owner
 * @param {Record<string, string>} files
 */
export function folderWith(owner, files) {
  const folder = mkdtempSync(join(tmpdir(), "tagcut-"));
  owner.after(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  /** Saves by renaming, as editors do. @type {(name: string, text: string) => void} */
  const write = (name, text) => {
    writeFileSync(join(folder, ".saving"), text);
    renameSync(join(folder, ".saving"), join(folder, name));
  };
  for (const [name, text] of Object.entries(files)) write(name, text);
  return { folder, write };
}

/**
 * @param {Owner} owner
 * @param {Record<string, string>} files
 * @param {string[]} args
 */
export async function startProxy(owner, files, args = []) {
  const { folder, write } = folderWith(owner, files);
  const flags = ["--listen", "127.0.0.1:0", "--format", "json"];
  const child = spawn(process.env.TAGCUT ?? "tagcut", ["serve", ...args, ...flags], {
    cwd: folder,
  });
  const closed = once(child, "close");
  owner.after(() => child.kill("SIGKILL"));

  /** @type {any[]} */
  const log = [];
  /** @type {Record<string, number>} */
  const counts = {};
  let hasEnded = false;
  createInterface({ input: child.stderr })
    .on("line", (line) => {
      const entry = JSON.parse(line);
      counts[entry.event] = (counts[entry.event] ?? 0) + 1;
      if (log.length < MOST_LINES) log.push(entry);
    })
    .on("close", () => (hasEnded = true));

  /** Waits until the log has had an event so many times, and gives the last that was kept. */
  async function logged(/** @type {string} */ event, times = 1) {
    await eventually(() => {
      if ((counts[event] ?? 0) >= times) return true;
      if (hasEnded) throw new Error(`the proxy has ended: ${JSON.stringify(log)}`);
      return false;
    }, `the event ${event}`);
    return log.filter((entry) => entry.event === event).pop();
  }

  /** @type {string} */
  const url = (await logged("listening")).message;
  const stop = async () => child.kill("SIGTERM") && (await closed)[0];
  return { url, origin: new URL(url).origin, folder, write, child, log, logged, stop };
}

/**
 * @param {() => unknown} condition
 * @param {string} what
 */
export async function eventually(condition, what) {
  const deadline = Date.now() + 60_000;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`${what} did not come`);
    await sleep(10);
  }
}

/**
 * @param {string} url
 * @param {unknown} body
 * @param {Record<string, string>} [extraHeaders]
 */
export async function post(url, body, extraHeaders) {
  const headers = { "content-type": "application/json", ...extraHeaders };
  const response = await fetch(url, { method: "POST", headers, body: JSON.stringify(body) });
  const text = await response.text();
  const isJson = response.headers.get("content-type")?.includes("json");
  /** @type {any} */
  const json = isJson ? JSON.parse(text) : undefined;
  return { status: response.status, headers: response.headers, text, json };
}

/**
 * The events of a subscription over a WebSocket. One that fails throws its errors.
 * @param {Owner} owner
 * @param {string} url
 * @param {string} query
 * @param {Record<string, string>} [connectionParams]
 * @returns {AsyncIterableIterator<any>}
 */
export function subscribe(owner, url, query, connectionParams) {
  const client = createClient({
    url: url.replace("http", "ws"),
    webSocketImpl: WebSocket,
    retryAttempts: 0,
    connectionParams,
  });
  owner.after(() => client.terminate());
  return client.iterate({ query });
}
