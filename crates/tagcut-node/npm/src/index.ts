// eslint-disable-next-line @typescript-eslint/ban-ts-comment
/** @ts-ignore `graphql` is optional, so this is an error only where it is missing. */
import type { GraphQLSchema } from "graphql";

import type * as cutting from "./cutting/index.js";
import type { CacheOptions, Filter, Reporting } from "./types.js";

export { compose, type Contract, loadSchema, type Schema } from "./contracts.js";

export * from "./types.js";

// Only these functions need the optional `graphql`.
// eslint-disable-next-line @typescript-eslint/no-require-imports
const loadCutting = () => require("./cutting/index.js") as typeof cutting;

/**
 * An executable schema that has only the contract. The original is unchanged, and a filter that
 * fails throws.
 */
export function contractSchema(schema: GraphQLSchema, filter: Filter & Reporting): GraphQLSchema {
  return loadCutting().contractSchema(schema, filter);
}

/**
 * Makes a function from a contract key to its schema, with a bounded cache. A mistake in the
 * options throws now, and a bad or missing key when it is used.
 */
export function contractSchemas(
  schema: GraphQLSchema,
  options: CacheOptions = {},
): (key: string | null | undefined) => GraphQLSchema {
  return loadCutting().contractSchemas(schema, options);
}
