// `cargo xtask soak`: steady load on `tagcut serve` while things go wrong around it. Every answer is
// compared with the right one, and memory must stay flat. It needs Linux, nginx and wrk.

import assert from "node:assert/strict";
import { once } from "node:events";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

import * as load from "./load.js";
import { post, startProxy } from "./proxy.js";

/** @typedef {import("./proxy.js").Owner} Owner */

const DISTINCT = 1_000_000;
const RELOADS = 100;
const RESTARTS = 10;
/** Twenty tags give over a million keys. */
const TAGS = [..."abcdefghijklmnopqrst"].map((letter) => `t-${letter}`);
const TAGGED = TAGS.map((tag, number) => `f${number}: Int @tag(name: "${tag}")`);
const SDL = `${load.SDL} extend type Query { ${TAGGED.join(" ")} }`;
const FILES = { answer: load.answerOf(15, true) };

const FEEDS = {
  operations: `return wrk.format(nil, nil, nil, (wrk.body:gsub("Front", "Front" .. count)))`,
  keys: `
    local tags = '"internal"'
    for place, tag in ipairs({ ${TAGS.map((tag) => `"${tag}"`)} }) do
      if math.floor(count / 2 ^ (place - 1)) % 2 == 1 then tags = tags .. ',"' .. tag .. '"' end
    end
    wrk.headers["x-key"] = '{"excludedTags":[' .. tags .. ']}'
    return wrk.format()`,
};

/** @param {Owner} owner */
async function setUp(owner) {
  const port = await load.freePort();
  const server = await load.startNginx(owner, port, { files: FILES });
  const config = `
    schema = ["schema.graphql"]
    [contracts.public]
    exclude = ["internal"]
    [serve]
    upstream = "${server.origin}/answer"
    watch = false
    limits = { client-seconds = 2 }
    routes = [{ key-header = "x-key", fallback = "public" }]`;
  const proxy = await startProxy(owner, { "schema.graphql": SDL, "tagcut.toml": config });
  const right = (await post(proxy.url, { query: load.QUERY })).text;
  assert.match(right, /"post-14".*null\]\},"errors"/);
  assert.doesNotMatch(right, /secret|cipher|_t0_/i);
  const judging = `
    tally = { right = 0, unavailable = 0, wrong = 0 }
    function response(status, headers, body)
      local kind = "wrong"
      if status == 200 and body == [==[${right}]==] then kind = "right" end
      if status == 502 and not body:find("data") then kind = "unavailable" end
      tally[kind] = tally[kind] + 1
    end`;
  const run = async (lua = "") => {
    const tally = await load.wrk(owner, proxy.url, {
      seconds: 3,
      connections: 32,
      lua: judging + lua,
    });
    assert.deepEqual([tally.wrong, tally.failures], [0, tally.unavailable]);
    return tally;
  };
  return { port, server, proxy, run };
}

/**
 * A client that stops halfway through its request, never reads its answer, or vanishes.
 * @param {string} url
 * @param {number} number
 */
function misbehave(url, number) {
  const body = JSON.stringify({ query: load.QUERY });
  const head = `POST /graphql HTTP/1.1\r\nhost: a\r\ncontent-type: application/json\r\n`;
  const whole = `${head}content-length: ${body.length}\r\n\r\n${body}`;
  const socket = connect(Number(new URL(url).port), "127.0.0.1")
    .on("error", Boolean)
    .unref();
  const texts = [head, whole.slice(0, -9), whole.repeat(50), whole];
  socket.write(texts[number % texts.length], () => {
    setTimeout(() => socket.resetAndDestroy(), number % 4 === 3 ? 0 : 3000).unref();
  });
}

/** @param {Owner} owner */
async function weatherFaults(owner) {
  const { port, server, proxy, run } = await setUp(owner);
  let [current, badClients, isOver] = [server, 0, false];
  const clients = setInterval(() => misbehave(proxy.url, badClients++), 20);
  owner.after(() => clearInterval(clients));
  async function makeFaults() {
    for (let reload = 1; reload <= RELOADS; reload++) {
      proxy.write("schema.graphql", `${SDL} extend type Query { new${reload}: Int }`);
      proxy.child.kill("SIGHUP");
      await proxy.logged("reloaded", reload);
      await sleep(100);
      if (reload % (RELOADS / RESTARTS) === 0) {
        current.child.kill("SIGKILL");
        await once(current.child, "exit");
        await sleep(200);
        current = await load.startNginx(owner, port, { files: FILES });
      }
    }
    isOver = true;
  }
  let [right, unavailable] = [0, 0];
  async function keepLoading() {
    while (!isOver) {
      const tally = await run();
      [right, unavailable] = [right + tally.right, unavailable + tally.unavailable];
    }
  }
  await Promise.all([makeFaults(), keepLoading()]);
  clearInterval(clients);
  assert.equal((await run()).unavailable, 0);
  assert.equal(await proxy.stop(), 0);
  console.log(
    `${RELOADS} reloads, ${RESTARTS} restarts and ${badClients} bad clients:`,
    `${right} right answers, ${unavailable} with status 502, and none wrong`,
  );
}

/**
 * @param {Owner} owner
 * @param {keyof typeof FEEDS} feed
 */
async function feedDistinct(owner, feed) {
  const { proxy, run } = await setUp(owner);
  /** @type {{sent: number, memory: number}[]} */
  const samples = [];
  let [answered, sent] = [0, 0];
  while (answered < DISTINCT) {
    const tally = await run(`
      local count = ${sent}
      function request()
        count = count + 1
        tally.sent = count
        ${FEEDS[feed]}
      end`);
    assert.equal(tally.unavailable, 0);
    [answered, sent] = [answered + tally.right, tally.sent];
    samples.push({ sent, memory: load.residentMebibytes(proxy.child.pid) });
  }
  const early = samples.find((it) => it.sent > DISTINCT / 5)?.memory ?? 0;
  const last = samples[samples.length - 1].memory;
  console.log(
    `${answered} distinct ${feed}, all answered rightly:`,
    `${early.toFixed(0)} MiB after a fifth of them, and ${last.toFixed(0)} MiB at the end`,
  );
  assert.ok(last < 1.25 * early, "memory has grown");
}

await load.owning(weatherFaults);
await load.owning((owner) => feedDistinct(owner, "operations"));
await load.owning((owner) => feedDistinct(owner, "keys"));
