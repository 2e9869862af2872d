// Contracts of an executable schema, for one filter or for a key per request.

import type { GraphQLSchema } from "graphql";

import { checkedKey, encode } from "../native.js";
import {
  type CacheOptions,
  type Diagnostic,
  type Filter,
  type Reporting,
  TagcutError,
} from "../types.js";
import { Cutter } from "./cutter.js";

export function contractSchema(schema: GraphQLSchema, filter: Filter & Reporting): GraphQLSchema {
  const options = encode(filter, ["onWarning"]);
  const cutter = new Cutter(schema, filter.onWarning);
  try {
    return cutter.build(cutter.cut(options));
  } finally {
    cutter.free();
  }
}

export function contractSchemas(schema: GraphQLSchema, options: CacheOptions) {
  const encoded = encode(options, ["onWarning", "max", "allowEmptyKey"]);
  const { max = 32, allowEmptyKey } = options;
  if (!Number.isInteger(max) || max < 1) throw new TypeError("`max` must be a positive integer");
  const cutter = new Cutter(schema, options.onWarning);
  // Mistakes in the options show now, and not at the first request.
  cutter.checkOptions(encoded);

  function cut(key: string): GraphQLSchema {
    try {
      const verdicts = cutter.cut(encoded, key);
      if (allowEmptyKey === true || namesATag(key)) return cutter.build(verdicts);
    } catch (error) {
      throw error instanceof TagcutError ? keyRefusal(error.code, error.diagnostics) : error;
    }
    throw keyRefusal("INVALID_KEY", []);
  }

  // A map keeps the order of insertion, so its first key is the one that was used least recently.
  const cache = new Map<string, GraphQLSchema>();
  return (given: string | null | undefined) => {
    const key = checkedKey(given);
    const built = cache.get(key) ?? cut(key);
    cache.delete(key);
    cache.set(key, built);
    for (const oldest of cache.keys()) {
      if (cache.size <= max) break;
      cache.delete(oldest);
    }
    return built;
  };
}

/** The engine has accepted the key, so it is an object of lists. */
function namesATag(key: string): boolean {
  const lists = Object.values(JSON.parse(key.trim()) as Record<string, string[]>);
  return lists.some((tags) => tags.length > 0);
}

/** A server may pass the message on to whoever sent the key, so it names nothing. */
function keyRefusal(code: string, diagnostics: readonly Diagnostic[]) {
  return new TagcutError("the contract key was refused", code, diagnostics);
}
