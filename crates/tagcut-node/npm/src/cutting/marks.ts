// Writes the marks of elements as SDL for the engine, under their usual names.

import type { ConstDirectiveNode, GraphQLSchema, Source } from "graphql";

import { type Annotated, directiveNodesOf } from "../serving/elements.js";
import {
  type Applied,
  appliedIn,
  appliedInExtensions,
  markNames,
  MARKS,
} from "../serving/marks.js";

/** The outline has resolved links already, and writes the others from the schema's own fields. */
const SKIPPED = new Set(["link", "core", "deprecated", "specifiedBy", "oneOf"]);
const NAME = /^[_A-Za-z]\w*$/;

export class MarkWriter {
  /** The SDL in which the marks so far were written, where the parser kept it. */
  readonly sources = new Set<Source>();
  readonly #schema: GraphQLSchema;
  readonly #names: Map<string, string>;

  constructor(schema: GraphQLSchema) {
    this.#schema = schema;
    this.#names = markNames(schema);
  }

  /** Whether the engine has its own idea of a directive of this name. */
  isReserved(name: string): boolean {
    return this.#names.has(name) || MARKS.includes(name) || SKIPPED.has(name);
  }

  /** Those of an element's definition, without its extensions. */
  ofDefinition(element: Annotated): string {
    return this.#write(element.astNode?.directives ?? [], inExtensions(element));
  }

  withExtensions(element: Annotated): string {
    return this.#write(directiveNodesOf(element), inExtensions(element));
  }

  among(nodes: readonly ConstDirectiveNode[] = []): string {
    return this.#write(nodes, []);
  }

  #write(nodes: readonly ConstDirectiveNode[], others: readonly Applied[]): string {
    if (nodes.length === 0 && others.length === 0) return "";
    for (const { name, loc } of nodes) {
      if (loc?.source && this.#names.has(name.value)) this.sources.add(loc.source);
    }
    // Pothos writes each directive in both places.
    const written = new Set<string>();
    for (const { name, args } of [...appliedIn(nodes), ...others]) {
      const usual = this.#names.get(name);
      // An undefined directive is written too, so that the guards see a misspelt mark.
      if (usual || this.#isUndefined(name)) written.add(` @${usual ?? name}${argumentList(args)}`);
    }
    return [...written].join("");
  }

  #isUndefined(name: string): boolean {
    return !this.isReserved(name) && !this.#schema.getDirective(name) && NAME.test(name);
  }
}

function inExtensions(element: Annotated): Applied[] {
  const applied = appliedInExtensions(element);
  if (applied) return applied;
  const given = JSON.stringify(element.extensions?.directives);
  throw new TypeError(`\`extensions.directives\` may hold a tag, and cannot be read: ${given}`);
}

function argumentList(args: unknown): string {
  const written = [];
  for (const [name, value] of Object.entries(typeof args === "object" ? (args ?? {}) : {})) {
    if (NAME.test(name)) written.push(`${name}: ${literal(value)}`);
  }
  return written.length > 0 ? `(${written.join(", ")})` : "";
}

/** Only a string can name a tag. */
function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(" ")}]`;
  return typeof value === "string" ? JSON.stringify(value) : "null";
}
