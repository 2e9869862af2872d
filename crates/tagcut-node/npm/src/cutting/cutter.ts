// Asks the engine which parts of an executable schema a contract shows, and builds that schema.

import { assertSchema, type GraphQLSchema } from "graphql";

import { addon, call, type Cut, type NativeOutline } from "../native.js";
import { rebuild } from "../serving/rebuild.js";
import type { Diagnostic } from "../types.js";
import { Outline } from "./outline.js";

function emitWarning(warning: Diagnostic) {
  process.emitWarning(warning.message, { type: "TagcutWarning", code: warning.code });
}

export class Cutter {
  readonly #schema: GraphQLSchema;
  readonly #positions: Map<object, number>;
  readonly #native: NativeOutline;
  readonly #onWarning: (warning: Diagnostic) => void;

  constructor(schema: GraphQLSchema, onWarning = emitWarning) {
    const { sdl, coordinates, positions, markedSources } = new Outline(assertSchema(schema));
    this.#schema = schema;
    this.#positions = positions;
    this.#onWarning = onWarning;
    this.#native = call(() => addon().Outline.load(sdl, coordinates.join("\n"), markedSources));
  }

  /** Throws for a mistake that no key could make up for. */
  checkOptions(options: string) {
    call(() => this.#native.checkOptions(options));
  }

  cut(options: string, key?: string): Cut {
    return call(() => this.#native.cut(options, key));
  }

  build({ verdicts, excludedTags, warnings }: Cut): GraphQLSchema {
    for (const warning of warnings) {
      if (warning.severity === "warning") this.#onWarning(warning);
    }
    // The new schema lives long, so it must not keep `this` and the addon's memory alive.
    const schema = this.#schema;
    const positions = this.#positions;
    return rebuild(schema, {
      published(element) {
        const isShown = element === schema || verdicts[positions.get(element) ?? -1] === 1;
        return isShown ? element : undefined;
      },
      mayExclude: (tag) => excludedTags.includes(tag),
    });
  }

  free() {
    this.#native.free();
  }
}
