import type { GraphQLSchema } from "graphql";

import type * as serving from "./serving/index.js";
import type { Filter } from "./types.js";

export { compose, type Contract, loadSchema, type Schema } from "./contracts.js";
export type { CacheOptions, Reporting } from "./serving/index.js";
export { TagcutError } from "./types.js";
export type {
  Change,
  Diagnostic,
  Filter,
  KeyOptions,
  LoadOptions,
  Location,
  Policy,
  Reason,
  RequestError,
  Source,
  Subgraph,
} from "./types.js";

// eslint-disable-next-line @typescript-eslint/no-require-imports -- only these functions need the optional `graphql`
const loadServing = () => require("./serving/index.js") as typeof serving;

/** An executable schema that has only the contract. The original is unchanged, and a filter that fails throws. */
export function contractSchema(schema: GraphQLSchema, filter: Filter & serving.Reporting): GraphQLSchema {
  return loadServing().contractSchema(schema, filter);
}

/** Makes a function from a contract key to its schema, with a bounded cache. A bad or missing key throws. */
export function contractSchemas(
  schema: GraphQLSchema,
  options: serving.CacheOptions = {},
): (key: string | null | undefined) => GraphQLSchema {
  return loadServing().contractSchemas(schema, options);
}
