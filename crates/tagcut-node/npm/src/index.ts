// eslint-disable-next-line @typescript-eslint/ban-ts-comment -- it is an error only where the package is missing
/** @ts-ignore `graphql` is optional. */
import type { GraphQLSchema } from "graphql";

import type * as serving from "./serving/index.js";
import type { CacheOptions, Filter, Reporting } from "./types.js";

export { compose, type Contract, loadSchema, type Schema } from "./contracts.js";

export * from "./types.js";

// eslint-disable-next-line @typescript-eslint/no-require-imports -- only these functions need the optional `graphql`
const loadServing = () => require("./serving/index.js") as typeof serving;

/** An executable schema that has only the contract. The original is unchanged, and a filter that fails throws. */
export function contractSchema(schema: GraphQLSchema, filter: Filter & Reporting): GraphQLSchema {
  return loadServing().contractSchema(schema, filter);
}

/** Makes a function from a contract key to its schema, with a bounded cache. A bad or missing key throws. */
export function contractSchemas(
  schema: GraphQLSchema,
  options: CacheOptions = {},
): (key: string | null | undefined) => GraphQLSchema {
  return loadServing().contractSchemas(schema, options);
}
