// The entry point `tagcut/enforce`. Nothing that it imports may use the addon or any part of
// Node.js, so that it can be bundled for any runtime.

import { assertSchema, type GraphQLSchema } from "graphql";

import { matchElements } from "./approved/match.js";
import { readContract } from "./approved/read.js";
import { rebuild } from "./serving/rebuild.js";

export { TagcutError } from "./types.js";

/**
 * An executable schema that shows only what is in `sdl`, a contract that `tagcut build` wrote. The
 * original is unchanged. If the server lacks a part of the contract, this throws a `TagcutError`.
 */
export function enforce(schema: GraphQLSchema, sdl: string): GraphQLSchema {
  const matches = matchElements(assertSchema(schema), readContract(sdl));
  return rebuild(schema, {
    published: (element) => matches.get(element),
    // The text does not say which filter made it.
    mayExclude: () => true,
  });
}
