// Servers for the tests. Every one is on loopback, and nothing reports to a vendor.

import { once } from "node:events";
import { createServer } from "node:http";

import { ApolloGateway } from "@apollo/gateway";
import { ApolloServer } from "@apollo/server";
import {
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from "@apollo/server/plugin/disabled";
import { startStandaloneServer } from "@apollo/server/standalone";
import { createGatewayRuntime } from "@graphql-hive/gateway-runtime";
import * as graphql from "graphql";

/** @typedef {import("node:test").TestContext} TestContext */

process.env.APOLLO_TELEMETRY_DISABLED = "true";
delete process.env.APOLLO_KEY;

/**
 * @param {TestContext} t
 * @param {{schema: graphql.GraphQLSchema} | {gateway: ApolloGateway}} source
 */
export async function serve(t, source) {
  const plugins = [
    ApolloServerPluginUsageReportingDisabled(),
    ApolloServerPluginSchemaReportingDisabled(),
    ApolloServerPluginInlineTraceDisabled(),
    ApolloServerPluginLandingPageDisabled(),
  ];
  const server = new ApolloServer({ ...source, plugins, introspection: true });
  const { url } = await startStandaloneServer(server, { listen: { host: "127.0.0.1", port: 0 } });
  t.after(() => server.stop());
  return url;
}

/**
 * @param {TestContext} t
 * @param {import("node:http").RequestListener} handler
 */
export function listen(t, handler) {
  return start(t, createServer(handler));
}

/**
 * @param {TestContext} t
 * @param {import("node:http").Server} server
 */
export async function start(t, server) {
  server.listen(0, "127.0.0.1");
  await once(server, "listening");
  t.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}/graphql`;
}

/** @type {Record<"Apollo" | "Hive", (t: TestContext, supergraph: string) => Promise<string>>} */
export const GATEWAYS = {
  Apollo: (t, supergraphSdl) => serve(t, { gateway: new ApolloGateway({ supergraphSdl }) }),
  Hive(t, supergraph) {
    const runtime = createGatewayRuntime({ supergraph, logging: false, landingPage: false });
    t.after(() => runtime.dispose());
    return listen(t, runtime);
  },
};

/**
 * @param {string} url
 * @param {string} query
 * @param {Record<string, string>} [extraHeaders]
 * @returns {Promise<any>}
 */
export async function ask(url, query, extraHeaders) {
  const headers = { "content-type": "application/json", ...extraHeaders };
  return (await fetch(url, { method: "POST", headers, body: JSON.stringify({ query }) })).json();
}

/** @param {graphql.GraphQLSchema} schema */
export const sorted = (schema) => graphql.printSchema(graphql.lexicographicSortSchema(schema));

/** @param {string} url */
export const introspect = async (url) =>
  sorted(graphql.buildClientSchema((await ask(url, graphql.getIntrospectionQuery())).data));
