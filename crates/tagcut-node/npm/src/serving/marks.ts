// Finds the directives of an element, in its SDL nodes and where code-first libraries keep them.

import { type ConstDirectiveNode, type GraphQLSchema, valueFromASTUntyped } from "graphql";

import { type Annotated, directiveNodesOf, type Values } from "./elements.js";

export interface Applied {
  name: string;
  args: unknown;
}

interface Link {
  url?: string;
  as?: string;
  import?: unknown;
}

export const MARKS = ["tag", "inaccessible"];

export function appliedIn(nodes: readonly ConstDirectiveNode[] = []): Applied[] {
  const applied = [];
  for (const node of nodes) {
    const args: Values = {};
    for (const argument of node.arguments ?? []) {
      args[argument.name.value] = valueFromASTUntyped(argument.value);
    }
    applied.push({ name: node.name.value, args });
  }
  return applied;
}

/**
 * `extensions.directives` is a list of `{name, args}`, or maps each name to its arguments or to a
 * list of them. Returns `undefined` if it is anything else.
 */
export function appliedInExtensions(element: Annotated): Applied[] | undefined {
  const given = element.extensions?.directives ?? [];
  if (typeof given !== "object") return undefined;
  const applied = [];
  if (Array.isArray(given)) {
    for (const entry of given as (Partial<Applied> | null)[]) {
      if (typeof entry?.name !== "string") return undefined;
      applied.push({ name: entry.name.replace(/^@/, ""), args: entry.args });
    }
  } else {
    for (const [name, uses] of Object.entries(given as Values)) {
      for (const args of [uses].flat()) applied.push({ name: name.replace(/^@/, ""), args });
    }
  }
  return applied;
}

export function appliedTo(element: Annotated): Applied[] {
  return [...appliedIn(directiveNodesOf(element)), ...(appliedInExtensions(element) ?? [])];
}

/** From each name that `@tag` or `@inaccessible` has in this schema, to its usual one. */
export function markNames(schema: GraphQLSchema): Map<string, string> {
  const links: Link[] = [];
  for (const { name, args } of appliedTo(schema)) {
    if (name === "link") links.push(args ?? {});
  }

  const names = new Map<string, string>();
  for (const mark of MARKS) {
    names.set(`federation__${mark}`, mark);
    const renamings = [];
    for (const { url = "", as, import: imports } of links) {
      if (as && url.includes(`/${mark}/`)) renamings.push(as);
      if (as && url.includes("/federation/")) names.set(`${as}__${mark}`, mark);
      for (const entry of [imports ?? []].flat() as { name?: string; as?: string }[]) {
        if (entry.name === `@${mark}` && entry.as) renamings.push(entry.as.replace(/^@/, ""));
      }
    }
    // Once the real one has another name, a directive of the usual name is the team's own.
    if (renamings.length === 0) renamings.push(mark);
    for (const name of renamings) names.set(name, mark);
  }
  return names;
}
