// Composes graphs with Apollo's composer for `cargo xtask differential`: one request a line in, one answer a line out.

import { createInterface } from "node:readline";

import { composeServices } from "@apollo/composition";
import * as graphql from "graphql";

/** @typedef {{subgraphs: [string, string][], supergraph?: string, reversed?: boolean}} Request */

/** The lists whose order means nothing in a supergraph. A list value's order does, but for scopes and imports. */
const UNORDERED = [
  "directives",
  "arguments",
  "fields",
  "interfaces",
  "types",
  "locations",
  "operationTypes",
];
const SETS = ["scopes", "policies", "import"];

/** @param {readonly graphql.ASTNode[]} nodes */
const sorted = (nodes) =>
  nodes.length < 2
    ? nodes
    : nodes
        .map((node) => ({ node, text: graphql.print(node) }))
        .sort((a, b) => Number(a.text > b.text) - Number(a.text < b.text))
        .map(({ node }) => node);

/**
 * @param {graphql.ValueNode} value
 * @returns {graphql.ValueNode}
 */
function asSet(value) {
  if (value.kind !== graphql.Kind.LIST) return value;
  return { ...value, values: /** @type {graphql.ValueNode[]} */ (sorted(value.values.map(asSet))) };
}

/**
 * One line for each definition and each of its members, with everything in one order and one layout.
 * @param {string} sdl
 */
function facts(sdl) {
  const tidied = graphql.visit(graphql.parse(sdl), {
    /** @param {any} node */
    leave(node) {
      if (node.kind === graphql.Kind.STRING)
        return { ...node, block: false, value: node.value.replace(/\s+/g, " ").trim() };
      if (node.kind === graphql.Kind.ARGUMENT && SETS.includes(node.name.value))
        return { ...node, value: asSet(node.value) };
      return {
        ...node,
        ...Object.fromEntries(
          UNORDERED.filter((list) => node[list]).map((list) => [list, sorted(node[list])]),
        ),
      };
    },
  });
  return tidied.definitions.flatMap((/** @type {any} */ definition) => {
    const members = [...(definition.fields ?? []), ...(definition.values ?? [])];
    const head = graphql.print({ ...definition, fields: [], values: [] });
    return [head, ...members.map((member) => `${definition.name.value}.${graphql.print(member)}`)];
  });
}

/** @param {Request} request */
function answer({ subgraphs, supergraph, reversed }) {
  const reverse = (/** @type {any} */ node) =>
    node.fields
      ? {
          ...node,
          fields: [...node.fields].reverse(),
          directives: [...(node.directives ?? [])].reverse(),
        }
      : node;
  const parse = (/** @type {string} */ sdl) =>
    graphql.visit(graphql.parse(sdl), reversed ? { leave: reverse } : {});
  const services = subgraphs.map(([name, sdl]) => ({
    name,
    url: `http://${name}`,
    typeDefs: parse(sdl),
  }));
  const result = composeServices(services);
  if (result.errors) {
    const codes = result.errors.map((error) => error.extensions?.code ?? "INVALID_GRAPHQL");
    return { codes, details: result.errors.map((error) => error.message) };
  }
  if (!supergraph) return { codes: [], details: [], supergraph: result.supergraphSdl };
  const [theirs, ours] = [facts(result.supergraphSdl), facts(supergraph)];
  const missing = theirs.filter((fact) => !ours.includes(fact)).map((fact) => `- ${fact}`);
  return {
    codes: [],
    details: [
      ...missing,
      ...ours.filter((fact) => !theirs.includes(fact)).map((fact) => `+ ${fact}`),
    ],
  };
}

for await (const line of createInterface({ input: process.stdin })) {
  try {
    console.log(JSON.stringify(answer(JSON.parse(line))));
  } catch (error) {
    console.log(JSON.stringify({ codes: ["CRASH"], details: [String(error)] }));
  }
}
