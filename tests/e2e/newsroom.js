// A Yoga server with every transport and something hidden in every place, to put the proxy before.

import { createServer } from "node:http";

import { useDeferStream } from "@graphql-yoga/plugin-defer-stream";
import { useServer } from "graphql-ws/use/ws";
import { createPubSub, createSchema, createYoga } from "graphql-yoga";
import { WebSocketServer } from "ws";

import { startProxy } from "./proxy.js";
import { start } from "./servers.js";

export const HIDDEN = '@tag(name: "internal")';
export const HIDDEN_WORDS = /Secret|CLASSIFIED|margin|ledger/;
export const POST = { __typename: "Post", title: "news", state: "OPEN", margin: 7 };
export const SECRET = { __typename: "Secret", title: "cipher" };

export const SDL = `
directive @tag(name: String!) repeatable on FIELD_DEFINITION | OBJECT | ENUM_VALUE | ARGUMENT_DEFINITION
directive @defer(if: Boolean! = true, label: String) on FRAGMENT_SPREAD | INLINE_FRAGMENT
scalar File
enum State { OPEN CLASSIFIED ${HIDDEN} }
interface Story { title: String }
type Post implements Story { title: String state: State margin: Int ${HIDDEN} }
type Secret implements Story ${HIDDEN} { title: String }
type Query { post(search: String): Post stories: [Story] held: Int }
type Mutation { measure(file: File, name: String, ledger: File ${HIDDEN}): Int }
type Subscription { published: Story }
`;

/** @param {import("node:test").TestContext} t */
export async function startNewsroom(t) {
  const events = createPubSub();
  const state = { requests: 0, host: "", subscribers: 0, release: () => {} };
  const resolvers = {
    Query: {
      post: () => POST,
      stories: () => [POST, SECRET],
      held: () => new Promise((resolve) => (state.release = () => resolve(1))),
    },
    Mutation: { measure: (/** @type {unknown} */ _, /** @type {any} */ { file }) => file.size },
    Subscription: {
      published: {
        subscribe: () => {
          state.subscribers++;
          return events.subscribe("story");
        },
        resolve: (/** @type {unknown} */ story) => story,
      },
    },
  };
  const schema = createSchema({ typeDefs: SDL, resolvers });
  const yoga = createYoga({ schema, logging: false, plugins: [useDeferStream()] });
  const server = createServer(yoga).on("request", (request) => {
    state.requests++;
    state.host = request.headers.host ?? "";
  });
  useServer({ schema }, new WebSocketServer({ server }));
  const url = await start(t, server);
  return { url, state, publish: (/** @type {object} */ story) => events.publish("story", story) };
}

/**
 * The server, with the proxy before it. `config` follows the line that names the upstream.
 * @param {import("node:test").TestContext} t
 * @param {{config?: string, files?: Record<string, string>, args?: string[]}} [options]
 */
export async function startGuardedNewsroom(t, options = {}) {
  const { config = '[[serve.routes]]\ncontract = "public"', files, args } = options;
  const server = await startNewsroom(t);
  const stored = files?.["stored.json"] ? 'operations = ["stored.json"]' : "";
  const toml = `
    schema = ["schema.graphql"]
    [contracts.public]
    exclude = ["internal"]
    ${stored}
    [contracts.staff]
    [serve]
    upstream = "${server.url}"
    ${config}`;
  const all = { "schema.graphql": SDL, "tagcut.toml": toml, ...files };
  return { ...(await startProxy(t, all, args)), server };
}
