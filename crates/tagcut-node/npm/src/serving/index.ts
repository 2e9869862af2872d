// Asks the engine which parts of an executable schema a contract shows, and builds a schema of those.

import { assertSchema, type GraphQLSchema } from "graphql";

import { addon, call, checkedKey, encode, type NativeContract } from "../native.js";
import {
  type CacheOptions,
  type Diagnostic,
  type Filter,
  type Reporting,
  TagcutError,
} from "../types.js";
import { Outline } from "./outline.js";
import { rebuild } from "./rebuild.js";

/** The outline has no definitions for other directives, nor values for custom scalars. */
const LOADING = encode({ dialect: "plain", allow: ["UNKNOWN_DIRECTIVE", "INVALID_DEFAULT_VALUE"] });

function emitWarning(warning: Diagnostic) {
  process.emitWarning(warning.message, { type: "TagcutWarning", code: warning.code });
}

function prepare(schema: GraphQLSchema, onWarning = emitWarning) {
  const outline = new Outline(assertSchema(schema));
  const native = call(() =>
    addon().Schema.load([{ name: "<schema>", text: outline.sdl }], LOADING),
  );
  native.list(outline.coordinates.join("\n"));
  const build = (contract: NativeContract) => {
    for (const warning of contract.warnings()) {
      // The new schema turns a hidden result into a plain error.
      if (warning.severity === "warning" && warning.code !== "MAY_RETURN_HIDDEN")
        onWarning(warning);
    }
    const verdicts = contract.showsListed(native);
    return rebuild(schema, (element) => verdicts[outline.positions.get(element) ?? -1] === 1);
  };
  return { native, build };
}

export function contractSchema(schema: GraphQLSchema, filter: Filter & Reporting): GraphQLSchema {
  const options = encode(filter, ["onWarning"]);
  const { native, build } = prepare(schema, filter.onWarning);
  return build(call(() => native.contract(options)));
}

export function contractSchemas(schema: GraphQLSchema, options: CacheOptions) {
  const encoded = encode(options, ["onWarning", "max", "allowEmptyKey"]);
  const { max = 32, allowEmptyKey } = options;
  if (!Number.isInteger(max) || max < 1) throw new TypeError("`max` must be a positive integer");
  const { native, build } = prepare(schema, options.onWarning);

  const cut = (key: string) => {
    try {
      return call(() => native.contract(encoded, key));
    } catch (error) {
      // A server may pass the message on to whoever sent the key.
      throw error instanceof TagcutError ? refusal(error.code, error.diagnostics) : error;
    }
  };
  // Mistakes in the options show now, and not at the first request.
  try {
    cut("{}");
  } catch (error) {
    if (!(error instanceof TagcutError)) throw error;
  }

  const cache = new Map<string, GraphQLSchema>();
  return (given: string | null | undefined) => {
    const key = checkedKey(given);
    let built = cache.get(key);
    if (!built) {
      const contract = cut(key);
      if (allowEmptyKey !== true && !namesATag(key)) throw refusal("INVALID_KEY", []);
      built = build(contract);
    }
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
  return Object.values(JSON.parse(key.trim()) as Record<string, string[]>).some(
    (tags) => tags.length > 0,
  );
}

function refusal(code: string, diagnostics: readonly Diagnostic[]) {
  return new TagcutError("the contract key was refused", code, diagnostics);
}
