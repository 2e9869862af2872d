// Running `tagcut serve`: routes, tokens, reloads, TLS, the log, and adopting it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { generateKeyPairSync, sign } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { get } from "node:https";
import { join } from "node:path";
import { test } from "node:test";

import { HIDDEN, POST, SDL, startGuardedNewsroom } from "./newsroom.js";
import { eventually, folderWith, post, startProxy, subscribe } from "./proxy.js";
import { listen } from "./servers.js";
import { tagcut } from "./tagcut.js";

const MARGIN = { query: "{ post { margin } }" };
const STATE = { query: "{ post { state } }" };

/** @param {string} id */
function newIssuerKey(id) {
  const { publicKey, privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const encoded = (/** @type {object} */ part) =>
    Buffer.from(JSON.stringify(part)).toString("base64url");
  const usual = {
    iss: "https://issuer.example",
    aud: "api",
    exp: Math.floor(Date.now() / 1e3) + 600,
  };
  return {
    keys: JSON.stringify({ keys: [{ ...publicKey.export({ format: "jwk" }), kid: id }] }),
    bearer(/** @type {object} */ claims, alg = "RS256") {
      const signed = `${encoded({ alg, kid: id })}.${encoded({ ...usual, ...claims })}`;
      const signature = sign("sha256", Buffer.from(signed), privateKey).toString("base64url");
      return { authorization: `Bearer ${signed}.${signature}` };
    },
  };
}

test("a verified claim chooses the contract, and keys are fetched again", async (t) => {
  const [first, second] = [newIssuerKey("first"), newIssuerKey("second")];
  let published = first.keys;
  const jwks = await listen(t, (_, response) => response.end(published));
  const config = `
    [serve.jwt]
    jwks = "${jwks}"
    issuer = "https://issuer.example"
    audience = "api"
    refresh-seconds = 1
    [[serve.routes]]
    contract-claim = "tier"
    fallback = "public"`;
  const { url, logged } = await startGuardedNewsroom(t, { config });
  const staff = first.bearer({ tier: "staff" });

  const answer = await post(url, MARGIN, staff);
  assert.deepEqual(answer.json.data, { post: { margin: 7 } });
  assert.match(answer.headers.get("cache-control") ?? "", /private/);
  assert.deepEqual((await subscribe(t, url, MARGIN.query, staff).next()).value, answer.json);
  assert.equal((await post(url, MARGIN)).json.data, undefined);
  assert.equal((await post(url, MARGIN, first.bearer({ tier: "nobody" }))).status, 403);
  for (const bad of [
    first.bearer({ tier: "staff", exp: 1 }),
    first.bearer({ tier: "staff", exp: undefined }),
    first.bearer({ tier: "staff", aud: "other" }),
    first.bearer({ tier: "staff", iss: "https://other.example" }),
    first.bearer({ tier: "staff" }, "none"),
    first.bearer({ tier: "staff" }, "HS256"),
    newIssuerKey("first").bearer({ tier: "staff" }),
  ]) {
    assert.equal((await post(url, MARGIN, bad)).status, 401);
  }

  published = "the issuer is down";
  await logged("keys-failed");
  assert.equal((await post(url, MARGIN, staff)).status, 200);
  published = second.keys;
  await eventually(async () => (await post(url, MARGIN, staff)).status === 401, "the withdrawal");
  assert.equal((await post(url, MARGIN, second.bearer({ tier: "staff" }))).status, 200);
});

test("a header names a contract or holds a key, and no cache crosses between them", async (t) => {
  const config = `
    [[serve.routes]]
    path = "/named"
    contract-header = "x-contract"
    [[serve.routes]]
    path = "/keyed"
    key-header = "x-key"`;
  const { origin } = await startGuardedNewsroom(t, { config });
  const named = (/** @type {string} */ name) =>
    post(`${origin}/named`, MARGIN, { "x-contract": name });
  assert.ok((await named("staff")).json.data);
  assert.equal((await named("public")).json.data, undefined);
  assert.equal((await named("Staff")).status, 403);
  assert.equal((await post(`${origin}/named`, MARGIN)).status, 403);

  const keyed = (/** @type {object} */ request, /** @type {string[]} */ excludedTags) =>
    post(`${origin}/keyed`, request, { "x-key": JSON.stringify({ excludedTags }) });
  assert.ok((await keyed(STATE, ["internal"])).json.data);
  assert.equal((await keyed(MARGIN, ["internal"])).json.data, undefined);
  for (const tags of [[], ["interal"], ["private"]]) {
    assert.equal((await keyed(MARGIN, tags)).status, 403);
  }
});

test("a saved schema is reloaded, unless it fails its guards", async (t) => {
  const { url, write, logged, server } = await startGuardedNewsroom(t);
  const titles = subscribe(t, url, "subscription { published { title } }");
  const states = subscribe(t, url, "subscription { published { ... on Post { state } } }");
  const [title, state] = [titles.next(), states.next().catch((errors) => errors[0])];
  await eventually(() => server.state.subscribers === 2, "the subscriptions");

  write("schema.graphql", SDL.replace(`Int ${HIDDEN}`, 'Int @tag(name: "interal")'));
  await logged("reload-failed");
  assert.equal((await post(url, MARGIN)).json.data, undefined);
  assert.ok((await post(url, STATE)).json.data);

  write("schema.graphql", SDL.replace("state: State", `state: State ${HIDDEN}`));
  await logged("reloaded");
  assert.equal((await post(url, STATE)).json.data, undefined);
  assert.equal((await state).extensions.code, "SCHEMA_CHANGED");
  server.publish(POST);
  assert.deepEqual((await title).value.data, { published: { title: "news" } });
});

test("a reload that shows what was hidden says so", async (t) => {
  const { write, logged } = await startGuardedNewsroom(t);
  write("schema.graphql", SDL.replace(`Int ${HIDDEN}`, "Int"));
  assert.match((await logged("WARNING")).message, /`public` now shows .*`Post\.margin`$/);

  const staff = await startGuardedNewsroom(t, { config: '[[serve.routes]]\ncontract = "staff"' });
  assert.match((await staff.logged("WARNING")).message, /NO TAG HIDES ANYTHING/);
});

test("the server gets the client's host only if the config says so", async (t) => {
  for (const keeps of [false, true]) {
    const config = `keep-host = ${keeps}\n[[serve.routes]]\ncontract = "public"`;
    const { url, server } = await startGuardedNewsroom(t, { config });
    await post(url, STATE);
    assert.equal(server.state.host, new URL(keeps ? url : server.url).host);
  }
});

test("serving every tag is never silent, and never the result of a reload", async (t) => {
  const args = ["schema.graphql", "--upstream", "http://127.0.0.1:0/"];
  const unfiltered = await startProxy(t, { "schema.graphql": SDL }, args);
  assert.match((await unfiltered.logged("WARNING")).message, /NO TAG HIDES ANYTHING/);

  const { url, write, logged, server } = await startGuardedNewsroom(t);
  write("tagcut.toml", `schema = ["schema.graphql"]\n[serve]\nupstream = "${server.url}"`);
  await logged("reload-failed");
  assert.equal((await post(url, MARGIN)).json.data, undefined);
});

test("the server's login can guard introspection, and always hears a probe", async (t) => {
  const upstream = await listen(t, (request, response) => {
    response.statusCode = request.headers.authorization ? 200 : 401;
    response.end(request.headers.authorization ? '{"data": {"_t0_2": "Query"}}' : "Log in");
  });
  const args = ["schema.graphql", "--exclude", "internal", "--upstream", upstream];
  const introspection = { query: '{ __type(name: "Post") { name } }' };
  const open = await startProxy(t, { "schema.graphql": SDL }, args);
  assert.equal((await post(open.url, introspection)).status, 200);
  assert.equal((await post(open.url, { query: "{ __typename }" })).status, 401);

  const config = "[serve]\nintrospection-needs-login = true";
  const { url } = await startProxy(t, { "schema.graphql": SDL, "tagcut.toml": config }, args);
  assert.equal((await post(url, introspection)).status, 401);
  const { json } = await post(url, introspection, { authorization: "yes" });
  assert.deepEqual(json, { data: { __type: { name: "Post" } } });
});

test("a request in flight outlasts SIGHUP and SIGTERM", async (t) => {
  const config = 'watch = false\n[[serve.routes]]\ncontract = "public"';
  const { url, child, logged, stop, server } = await startGuardedNewsroom(t, { config });
  const idle = server.state.release;
  const held = post(url, { query: "{ held }" });
  await eventually(() => server.state.release !== idle, "the request");
  child.kill("SIGHUP");
  await logged("reloaded");
  const status = stop();
  await logged("stopping");
  server.state.release();
  assert.deepEqual([(await held).json, await status], [{ data: { held: 1 } }, 0]);
});

test("it does not start with a filter that may leak", async (t) => {
  const args = ["schema.graphql", "--exclude", "private", "--upstream", "http://127.0.0.1:0/"];
  await assert.rejects(startProxy(t, { "schema.graphql": SDL }, args), /UNKNOWN_TAG/);
  await startProxy(t, { "schema.graphql": SDL }, [...args, "--allow", "UNKNOWN_TAG"]);
});

test("the log and the metrics have the true reasons, and nothing of a client's", async (t) => {
  const config = 'admin = "127.0.0.1:0"\n[[serve.routes]]\ncontract = "public"';
  const { url, log, logged } = await startGuardedNewsroom(t, { config });
  const query =
    'query ($s: String) { a: post(search: $s) { margin } post(search: "PRIVATE\\n") { PRIVATE } }';
  await post(url, { query, variables: { s: "PRIVATE" } }, { authorization: "PRIVATE" });
  await post(url, { query: "{ stories { title } }" });
  assert.match((await logged("refused")).message, /Post\.margin.*internal/);
  assert.equal((await logged("screened")).reasons[0].coordinate, "Secret");
  assert.doesNotMatch(JSON.stringify(log), /PRIVATE|cipher|news/);

  const admin = new URL((await logged("admin")).message.split(" ")[0]).origin;
  assert.equal((await fetch(`${admin}/health`)).status, 200);
  const metrics = await (await fetch(`${admin}/metrics`)).text();
  assert.match(metrics, /^tagcut_operations_total\{contract="public",verdict="refused"\} 1$/m);
  assert.match(metrics, /^tagcut_screened_responses_total\{contract="public"\} 1$/m);
  assert.equal((await fetch(new URL("/metrics", url))).status, 404);
});

test("it speaks TLS to clients and to the server", async (t) => {
  const { folder } = folderWith(t, {});
  const making = `req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out certificate.pem -days 1
    -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE`;
  execFileSync("openssl", making.split(/\s+/), { cwd: folder, stdio: "pipe" });
  const [key, ca] = ["key.pem", "certificate.pem"].map((name) =>
    readFileSync(join(folder, name), "utf8"),
  );
  const config = `[serve.tls]\ncertificate = "certificate.pem"\nkey = "key.pem"
    [[serve.routes]]\ncontract = "staff"`;
  const files = { "key.pem": key, "certificate.pem": ca };
  const { url } = await startGuardedNewsroom(t, { config, files });
  const [response] = await once(get(`${url}?query={post{state}}`, { ca }), "response");
  assert.equal(String(await response.toArray()), '{"data":{"post":{"state":"OPEN"}}}');

  const statusWith = async (/** @type {string} */ settings) => {
    const own = { "schema.graphql": SDL, "ca.pem": ca, "tagcut.toml": `[serve]\n${settings}` };
    const second = await startProxy(t, own, ["schema.graphql", "--upstream", url]);
    return (await post(second.url, STATE)).status;
  };
  assert.equal(await statusWith('upstream-ca = "ca.pem"'), 200);
  assert.equal(await statusWith(""), 502);
});

test("observing refuses nothing, and its record says what clients use", async (t) => {
  const args = ["--observe", "--record", "seen.json"];
  const { url, folder, logged, stop } = await startGuardedNewsroom(t, { args });
  assert.match((await logged("WARNING")).message, /PROTECTS NOTHING/);
  assert.deepEqual((await post(url, MARGIN)).json.data, { post: { margin: 7 } });
  assert.match((await logged("would-refuse")).message, /Post\.margin/);
  for (const search of ["PRIVATE", "OTHER"]) {
    await post(url, { query: `{ post(search: "${search}") { title } }` });
  }
  await post(url, { query: "mutation { measure(file: { PRIVATE: OTHER }) }" });
  assert.equal(await stop(), 0);

  const record = readFileSync(join(folder, "seen.json"), "utf8");
  assert.equal(JSON.parse(record).operations.length, 3);
  assert.doesNotMatch(record, /PRIVATE|OTHER/);
  const used = tagcut(["filter", "--show-used", "seen.json"], { cwd: folder });
  assert.match(used, /margin/);
  assert.doesNotMatch(used, /stories/);
  assert.throws(
    () => tagcut(["operations", "seen.json", "--contract", "public"], { cwd: folder }),
    (/** @type {any} */ error) => /margin/.test(error.stdout + error.stderr),
  );
});
