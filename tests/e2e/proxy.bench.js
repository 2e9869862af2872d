// The cost of `tagcut serve` beside its peers, for `cargo xtask bench`. It needs Linux, nginx and wrk.

import assert from "node:assert/strict";
import { fork } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";

import { buildSchema } from "graphql";
import { useServer } from "graphql-ws/use/ws";
import { WebSocketServer } from "ws";

import * as load from "./load.js";
import { eventually, post, startProxy, subscribe } from "./proxy.js";
import { tagcut } from "./tagcut.js";

/** @typedef {import("./proxy.js").Owner} Owner */
/** @typedef {{url: string, child: {pid?: number}, lua?: string, connections?: number}} Target */

const ROUNDS = 5;
const FILTER = ["--exclude", "internal"];
const ANSWERS = {
  usual: load.answerOf(15, false),
  secret: load.answerOf(15, true),
  large: load.answerOf(24_000, false),
};

/** Renames the operation each time, so that no cache knows it. */
const UNCACHED = `
  local count = os.time() * 1000
  function request()
    count = count + 1
    return wrk.format(nil, nil, nil, (wrk.body:gsub("Front", string.format("Front%d", count))))
  end`;

const median = (/** @type {number[]} */ all) => all.sort((a, b) => a - b)[all.length >> 1];
const row = (/** @type {string[]} */ ...cells) => console.log(`| ${cells.join(" | ")} |`);

/**
 * @param {Owner} owner
 * @param {string} upstream
 */
function startTagcut(owner, upstream) {
  // The peers have one thread each too.
  const files = { "schema.graphql": load.SDL, "tagcut.toml": "[serve]\nthreads = 1" };
  return startProxy(owner, files, ["schema.graphql", ...FILTER, "--upstream", upstream]);
}

/**
 * @param {Owner} owner
 * @param {string} upstream
 */
async function startHive(owner, upstream) {
  const port = await load.freePort();
  const contract = tagcut(["filter", "-", ...FILTER], { input: load.SDL });
  const env = { ...process.env, NODE_ENV: "production" };
  const script = new URL("hive-proxy.js", import.meta.url);
  const child = fork(script, [String(port), upstream, contract], {
    env,
    execArgv: ["--no-warnings"],
  });
  owner.after(() => child.kill("SIGKILL"));
  await once(child, "message");
  return { child, url: `http://127.0.0.1:${port}/graphql` };
}

/**
 * The targets take turns, and each figure is the median of the rounds.
 * @template {string} Name
 * @param {Owner} owner
 * @param {Record<Name, Target>} targets
 */
async function measure(owner, targets) {
  const names = /** @type {Name[]} */ (Object.keys(targets));
  /** @type {{name: Name, time: number, median: number, p99: number}[]} */
  const samples = [];
  // The first round only warms up.
  for (let round = 0; round <= ROUNDS; round++) {
    for (const name of names) {
      const { url, child, lua, connections = 32 } = targets[name];
      const before = load.processorMicroseconds(child.pid);
      const run = await load.wrk(owner, url, { seconds: 2, connections, lua });
      const time = (load.processorMicroseconds(child.pid) - before) / run.requests;
      assert.equal(run.failures, 0, name);
      if (round > 0) samples.push({ name, time, median: run.median, p99: run.p99 });
    }
  }
  return (/** @type {Name} */ name, /** @type {"time" | "median" | "p99"} */ figure) =>
    median(samples.filter((it) => it.name === name).map((it) => it[figure]));
}

/** @param {Owner} owner */
async function compareRequests(owner) {
  const server = await load.startNginx(owner, await load.freePort(), { files: ANSWERS });
  const upstream = new URL(server.origin).host;
  const nginx = await load.startNginx(owner, await load.freePort(), { upstream });
  const blind = (/** @type {string} */ name) => ({ ...nginx, url: `${nginx.origin}/${name}` });
  const usual = await startTagcut(owner, `${server.origin}/usual`);
  const secret = await startTagcut(owner, `${server.origin}/secret`);
  const large = await startTagcut(owner, `${server.origin}/large`);
  const hive = await startHive(owner, `${server.origin}/usual`);

  const request = { query: load.QUERY };
  const expected = JSON.parse(ANSWERS.usual.replaceAll('"_t0_":"Post",', ""));
  assert.deepEqual((await post(usual.url, request)).json, expected);
  assert.equal((await post(hive.url, request)).json.data.stories[14].id, "post-14");
  assert.deepEqual((await post(secret.url, request)).json.data.stories.slice(15), [null]);

  const busy = await measure(owner, {
    usual,
    nginx: blind("usual"),
    hive,
    secret,
    uncached: { ...usual, lua: UNCACHED },
    large: { ...large, connections: 4 },
    nginxLarge: { ...blind("large"), connections: 4 },
  });
  /** @type {(work: string, peer: string, ours: number, theirs: number) => void} */
  const compare = (work, peer, ours, theirs) => {
    const [ourTime, theirTime] = [ours, theirs].map((it) => `${it.toFixed(0)} µs`);
    row(work, peer, ourTime, theirTime, `${(ours / theirs).toPrecision(2)}×`);
  };
  const floor = busy("nginx", "time");
  compare(`An answer of ${ANSWERS.usual.length} bytes`, "nginx", busy("usual", "time"), floor);
  compare("The same", "Hive Gateway", busy("usual", "time"), busy("hive", "time"));
  compare("With a hidden object, which is logged", "nginx", busy("secret", "time"), floor);
  compare("An operation that is not cached", "nginx", busy("uncached", "time"), floor);
  const megabytes = (ANSWERS.large.length / 1e6).toFixed(1);
  compare(
    `An answer of ${megabytes} MB`,
    "nginx",
    busy("large", "time"),
    busy("nginxLarge", "time"),
  );

  const alone = await measure(owner, {
    direct: { ...server, url: `${server.origin}/usual`, connections: 1 },
    usual: { ...usual, connections: 1 },
    nginx: { ...blind("usual"), connections: 1 },
  });
  for (const figure of /** @type {const} */ (["median", "p99"])) {
    const added = (/** @type {"usual" | "nginx"} */ name) =>
      alone(name, figure) - alone("direct", figure);
    const work = `Added latency, ${figure === "median" ? "median" : "99th percentile"}`;
    compare(work, "nginx", added("usual"), added("nginx"));
  }
}

/** @param {Owner} owner */
async function weighSubscriptions(owner) {
  const COUNT = 1000;
  let open = 0;
  const published = async function* () {
    open++;
    yield await new Promise(() => {});
  };
  const server = createServer().listen(await load.freePort(), "127.0.0.1");
  await once(server, "listening");
  owner.after(() => server.close());
  const schema = buildSchema(load.SDL, { assumeValidSDL: true });
  useServer({ schema, roots: { subscription: { published } } }, new WebSocketServer({ server }));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  const { url, child } = await startTagcut(owner, `http://127.0.0.1:${port}/graphql`);

  const idle = load.residentMebibytes(child.pid);
  for (let number = 1; number <= COUNT; number++) {
    subscribe(owner, url, "subscription { published { title } }").next().catch(Boolean);
    if (number % 100 === 0) await eventually(() => open === number, "the subscriptions");
  }
  const [full, empty] = [load.residentMebibytes(child.pid), idle].map(
    (it) => `${it.toFixed(0)} MiB`,
  );
  row("Memory with 1,000 WebSocket subscriptions", "None open", full, empty, "");
}

row("Work", "Against", "tagcut", "Other", "Ratio");
console.log("|---|---|--:|--:|--:|");
await load.owning(compareRequests);
await load.owning(weighSubscriptions);
