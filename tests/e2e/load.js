// What the proxy's benchmark and its soak share: nginx as a server with fixed answers, and wrk.

import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { promisify } from "node:util";

import { eventually, folderWith } from "./proxy.js";

/** @typedef {import("./proxy.js").Owner} Owner */

export const SDL = `
enum State { OPEN SHUT CLASSIFIED @tag(name: "internal") }
interface Story { id: ID! title: String }
type Author { name: String avatar: String }
type Post implements Story {
  id: ID! title: String state: State votes: Int author: Author margin: Int @tag(name: "internal")
}
type Secret implements Story @tag(name: "internal") { id: ID! title: String }
type Query { stories(first: Int): [Story] }
type Subscription { published: Story }
`;

export const QUERY = `query Front($first: Int) {
  stories(first: $first) { id title ... on Post { state votes author { name avatar } } }
}`;

/**
 * Each story is behind an interface and has an enum value, so all must be screened.
 * @param {number} count
 * @param {boolean} endsWithASecret
 */
export function answerOf(count, endsWithASecret) {
  /** @type {object[]} */
  const stories = Array.from({ length: count }, (_, number) => ({
    // This is the alias under which the proxy asks for the type.
    _t0_: "Post",
    id: `post-${number}`,
    title: `The ${number} things that nobody tells you about schemas`,
    state: "OPEN",
    votes: 1000 + number,
    author: { name: "Ada Example", avatar: `https://images.example/${number}.png` },
  }));
  if (endsWithASecret) stories.push({ _t0_: "Secret", id: "secret", title: "cipher" });
  return JSON.stringify({ data: { stories } });
}

/**
 * Runs `work`, and then the cleanups that it has left.
 * @template T
 * @param {(owner: Owner) => Promise<T>} work
 */
export async function owning(work) {
  /** @type {(() => unknown)[]} */
  const cleanups = [];
  try {
    return await work({ after: (cleanup) => void cleanups.push(cleanup) });
  } finally {
    for (const cleanup of cleanups.reverse()) await cleanup();
  }
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  await once(server.close(), "close");
  return port;
}

/**
 * @param {Owner} owner
 * @param {number} port
 * @param {{files?: Record<string, string>, upstream?: string}} role It serves the files, to a POST
 *   too, or is a blind proxy with pooled connections.
 */
export async function startNginx(owner, port, { files, upstream }) {
  const pool = `upstream origin { server ${upstream}; keepalive 64; keepalive_requests 1000000; }`;
  const proxying =
    'proxy_pass http://origin; proxy_http_version 1.1; proxy_set_header Connection "";';
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
  const config = `daemon off; master_process off; pid nginx.pid;
    events { worker_connections 4096; }
    http {
      ${temporary.map((kind) => `${kind}_temp_path ${kind};`).join(" ")}
      access_log off; keepalive_requests 1000000; open_file_cache max=10; sendfile on; tcp_nopush on;
      default_type application/json; proxy_buffering off; proxy_buffer_size 64k;
      proxy_buffers 4 64k; proxy_busy_buffers_size 64k;
      ${upstream ? pool : ""}
      server {
        listen 127.0.0.1:${port};
        location / { ${upstream ? proxying : "root .; error_page 405 =200 $uri;"} }
      }
    }`;
  const { folder } = folderWith(owner, { ...files, "nginx.conf": config });
  chmodSync(folder, 0o755);
  const child = spawn("nginx", ["-p", folder, "-c", "nginx.conf", "-e", "stderr"], {
    stdio: ["ignore", "ignore", "inherit"],
  });
  owner.after(() => child.kill("SIGKILL"));
  const origin = `http://127.0.0.1:${port}`;
  await eventually(() => fetch(`${origin}/nginx.conf`).then(Boolean, () => false), "nginx");
  return { child, origin };
}

/**
 * @param {Owner} owner
 * @param {string} url
 * @param {{seconds: number, connections: number, lua?: string}} load In `lua`, `tally` is a table of
 *   counts to hand back.
 * @returns {Promise<Record<string, number>>} With `requests`, `failures`, and `median` and `p99` in µs.
 */
export async function wrk(owner, url, { seconds, connections, lua = "" }) {
  const script = `
    wrk.method = "POST"
    wrk.headers["content-type"] = "application/json"
    wrk.body = [==[${JSON.stringify({ query: QUERY, variables: { first: 15 } })}]==]
    tally = {}
    ${lua}
    function setup(thread) only = thread end
    function done(summary, latency)
      local errors = summary.errors
      local all = only:get("tally")
      all.requests = summary.requests
      all.failures = errors.connect + errors.read + errors.write + errors.status + errors.timeout
      all.median, all.p99 = latency:percentile(50), latency:percentile(99)
      for name, value in pairs(all) do print("=" .. name .. " " .. value) end
    end`;
  const { folder } = folderWith(owner, { "load.lua": script });
  const options = `-t 1 -c ${connections} -d ${seconds}s --timeout 30s -s load.lua ${url}`;
  const { stdout } = await promisify(execFile)("wrk", options.split(" "), { cwd: folder });
  const lines = [...stdout.matchAll(/^=(\w+) (.+)$/gm)];
  return Object.fromEntries(lines.map(([, name, value]) => [name, Number(value)]));
}

/** Of all threads, in the program and in the kernel. @param {number | undefined} pid */
export function processorMicroseconds(pid) {
  const MICROSECONDS_PER_TICK = 10_000;
  const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1].split(" ");
  return (Number(fields[11]) + Number(fields[12])) * MICROSECONDS_PER_TICK;
}

/** @param {number | undefined} pid */
export function residentMebibytes(pid) {
  return Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]) / 1024;
}
