// Every way to send an operation through `tagcut serve` meets the same check and the same screen.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { connect } from "node:net";
import { test } from "node:test";

import { WebSocket } from "ws";

import { HIDDEN_WORDS, POST, SDL, SECRET, startGuardedNewsroom } from "./newsroom.js";
import { eventually, post, startProxy, subscribe } from "./proxy.js";
import { listen } from "./servers.js";

const SCREENED = { query: "{ stories { title } }", data: { stories: [{ title: "news" }, null] } };
const REFUSED = "{ post { margin } }";
const PUBLISHED = "subscription { published { title } }";

/** @type {(text: string) => {persistedQuery: object}} */
const persisted = (text) => ({
  persistedQuery: { version: 1, sha256Hash: createHash("sha256").update(text).digest("hex") },
});

/** @type {Record<string, (t: import("./proxy.js").Owner, url: string, query: string) => Promise<any>>} */
const TRANSPORTS = {
  POST: async (_, url, query) => (await post(url, { query })).json,
  GET: async (_, url, query) => (await fetch(`${url}?${new URLSearchParams({ query })}`)).json(),
  "a batch": async (_, url, query) =>
    (await post(url, [{ query: "{ __schema { description } }" }, { query }])).json[1],
  "a persisted query": async (_, url, query) => {
    await post(url, { query, extensions: persisted(query) });
    return (await post(url, { extensions: persisted(query) })).json;
  },
  "@defer": async (_, url, query) => {
    const accept = "multipart/mixed;deferSpec=20220824, application/json";
    return (await post(url, { query: `{ ... @defer ${query} }` }, { accept })).json;
  },
  "server-sent events": async (_, url, query) => {
    const { text } = await post(url, { query }, { accept: "text/event-stream" });
    return JSON.parse(/^data: (.+)$/m.exec(text)?.[1] ?? "");
  },
  "a WebSocket": (t, url, query) =>
    subscribe(t, url, query)
      .next()
      .then(
        (event) => event.value,
        (errors) => ({ errors }),
      ),
};

for (const [name, send] of Object.entries(TRANSPORTS)) {
  test(`${name} is checked and screened`, async (t) => {
    const { url, server } = await startGuardedNewsroom(t);
    const refused = await send(t, url, REFUSED);
    assert.deepEqual([refused.data, refused.errors.length], [undefined, 1]);
    assert.equal(server.state.requests, 0);

    const screened = await send(t, url, SCREENED.query);
    assert.deepEqual(screened.data, SCREENED.data);
    assert.doesNotMatch(JSON.stringify(screened), HIDDEN_WORDS);
  });
}

for (const accept of ["text/event-stream", 'multipart/mixed;subscriptionSpec="1.0"']) {
  test(`each event of ${accept} is screened`, async (t) => {
    const { url, server } = await startGuardedNewsroom(t);
    const headers = { "content-type": "application/json", accept };
    const body = JSON.stringify({ query: PUBLISHED });
    const response = await fetch(url, { method: "POST", headers, body });
    server.publish(POST);
    server.publish(SECRET);
    let text = "";
    for await (const chunk of /** @type {any} */ (response.body)) {
      text += Buffer.from(chunk);
      if (text.includes("not available")) break;
    }
    assert.match(text, /"published":\{"title":"news"\}.*"published":null/s);
    assert.doesNotMatch(text, /Secret|cipher/);
  });
}

test("a stored document is found in its own contract's manifest only", async (t) => {
  const files = { "stored.json": JSON.stringify({ front: SCREENED.query }) };
  const config = `[[serve.routes]]\ncontract = "public"
    [[serve.routes]]\npath = "/staff"\ncontract = "staff"`;
  const { origin } = await startGuardedNewsroom(t, { files, config });
  const request = { documentId: "front" };
  assert.deepEqual((await post(`${origin}/graphql`, request)).json.data, SCREENED.data);
  assert.match((await post(`${origin}/staff`, request)).text, /PERSISTED_QUERY_NOT_IN_LIST/);

  await post(`${origin}/staff`, { query: REFUSED, extensions: persisted(REFUSED) });
  const borrowed = await post(`${origin}/graphql`, { extensions: persisted(REFUSED) });
  assert.match(borrowed.text, /PersistedQueryNotFound/);
});

test("a file can stand only for a checked variable of a custom scalar", async (t) => {
  const { url } = await startGuardedNewsroom(t);
  const upload = async (/** @type {string} */ path) => {
    const query = "mutation ($file: File, $name: String) { measure(file: $file, name: $name) }";
    const body = new FormData();
    body.set("operations", JSON.stringify({ query, variables: { file: null, name: null } }));
    body.set("map", JSON.stringify({ 0: [path] }));
    body.set("0", new Blob(["x".repeat(3_000_000)]), "large.txt");
    return /** @type {any} */ (await (await fetch(url, { method: "POST", body })).json()).data;
  };
  assert.deepEqual(await upload("variables.file"), { measure: 3_000_000 });
  for (const path of ["variables.name", "variables.ledger", "variables.file.x", "query"]) {
    assert.equal(await upload(path), undefined, path);
  }
});

test("what is not built is refused, and never passed on", async (t) => {
  const { url, origin, server } = await startGuardedNewsroom(t);
  const request = { query: REFUSED };
  for (const type of ["application/graphql", "text/plain", "application/x-www-form-urlencoded"]) {
    assert.equal((await post(url, request, { "content-type": type })).status, 415);
  }
  assert.equal((await fetch(url, { method: "PUT" })).status, 405);
  assert.equal((await fetch(`${url}?query=mutation{measure}`)).status, 405);
  assert.equal((await post(`${origin}/other`, request)).status, 404);
  const [error] = await once(new WebSocket(url.replace("http", "ws"), "graphql-ws"), "error");
  assert.match(error.message, /400/);
  assert.equal(server.state.requests, 0);
});

test("a client's close of a WebSocket is answered", async (t) => {
  const { url } = await startGuardedNewsroom(t);
  const socket = new WebSocket(url.replace("http", "ws"), "graphql-transport-ws");
  await once(socket, "open");
  socket.send('{"type": "connection_init"}');
  await once(socket, "message");
  socket.close(1000);
  assert.equal((await once(socket, "close"))[0], 1000);
});

test("each limit refuses what is past it", async (t) => {
  const config = `
    [serve.limits]
    request-bytes = 2000
    response-bytes = 200
    tokens = 60
    depth = 3
    fields = 12
    variable-depth = 2
    batch = 2
    client-seconds = 1
    server-seconds = 1
    [[serve.routes]]
    contract = "public"`;
  const { url } = await startGuardedNewsroom(t, { config });
  const answer = async (/** @type {string} */ query, variables = {}) =>
    (await post(url, { query, variables })).text;

  assert.equal((await post(url, { query: " ".repeat(2000) })).status, 413);
  assert.match(await answer(`{ ${"held ".repeat(60)} }`), /more than 60 tokens/);
  assert.match(await answer(`{ ${"held ".repeat(13)} }`), /more than 12 selections/);
  assert.match(await answer("{ __schema { types { ofType { name } } } }"), /3 fields deep/);
  const deep = await answer("mutation ($file: File) { measure(file: $file) }", { file: [[[1]]] });
  assert.match(deep, /nested more than 2 deep/);
  assert.match((await post(url, Array(3).fill(SCREENED))).text, /^\{"errors"/);
  assert.equal((await post(url, { query: `{ ${"a".repeat(200)}: post { title } }` })).status, 502);
  assert.equal((await post(url, { query: "{ held }" })).status, 504);

  const slow = connect(Number(new URL(url).port), "127.0.0.1");
  slow.write("POST /graphql HTTP/1.1\r\nhost: a\r\ncontent-type: application/json\r\n");
  slow.write("content-length: 99\r\n\r\n{");
  assert.match(String(await once(slow, "data")), /^HTTP\/1.1 408/);
  slow.destroy();
});

test("the server's own words pass only where the settings say", async (t) => {
  const failure = {
    errors: [{ message: "Did you mean margin?", extensions: { code: "NO", stack: "ledger" } }],
    extensions: { cost: 3, plan: "Secret" },
  };
  const upstream = await listen(t, (_, response) => response.end(JSON.stringify(failure)));
  const answerWith = async (/** @type {string} */ settings) => {
    const files = { "schema.graphql": SDL, "tagcut.toml": `[serve]\n${settings}` };
    const args = ["schema.graphql", "--exclude", "internal", "--upstream", upstream];
    const { url, logged } = await startProxy(t, files, args);
    const { json } = await post(url, SCREENED);
    if (!settings) await eventually(() => logged("screened"), "a line about the message");
    return json;
  };
  assert.deepEqual(await answerWith(""), {
    errors: [{ message: "The request could not be completed.", extensions: { code: "NO" } }],
  });
  assert.deepEqual(
    await answerWith('messages = "all"\nextensions = ["cost"]\nerror-extensions = []'),
    {
      errors: [{ message: "Did you mean margin?" }],
      extensions: { cost: 3 },
    },
  );
});
