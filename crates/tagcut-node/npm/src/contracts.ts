// Schemas and contracts as text, as the command line has them.

import {
  addon,
  call,
  checkedKey,
  encode,
  type NativeContract,
  type NativeSchema,
  texts,
} from "./native.js";
import type {
  Change,
  Diagnostic,
  Filter,
  KeyOptions,
  LoadOptions,
  Reason,
  RequestError,
  Source,
  Subgraph,
} from "./types.js";

/** A contract keeps its schema's memory in use, and V8 counts that while the handle lives. */
const schemas = new WeakMap<Contract, NativeSchema>();

/** A valid schema, from which any number of contracts can be cut. */
export class Schema {
  readonly #native: NativeSchema;

  /** @internal */
  constructor(native: NativeSchema) {
    this.#native = native;
  }

  /** The whole supergraph, if the schema was composed. */
  get supergraph(): string | undefined {
    return this.#native.supergraph() ?? undefined;
  }

  get tags(): string[] {
    return this.#native.tags();
  }

  get warnings(): Diagnostic[] {
    return this.#native.warnings();
  }

  contract(filter: Filter): Contract {
    return new Contract(
      call(() => this.#native.contract(encode(filter))),
      this.#native,
    );
  }

  /** The key is JSON such as `{"includedTags": ["public"], "excludedTags": ["internal"]}`. */
  contractForKey(key: string, options: KeyOptions = {}): Contract {
    return new Contract(
      call(() => this.#native.contract(encode(options), checkedKey(key))),
      this.#native,
    );
  }
}

export class Contract {
  readonly #native: NativeContract;

  /** @internal */
  constructor(native: NativeContract, schema: NativeSchema) {
    this.#native = native;
    schemas.set(this, schema);
  }

  get warnings(): Diagnostic[] {
    return this.#native.warnings();
  }

  /** The API schema. To serve a contract, use `enforce` or `contractSchema`. */
  toSdl(): string {
    return this.#native.toSdl();
  }

  /** For a router, with what is hidden marked `@inaccessible`. */
  toSupergraph(): string {
    return call(() => this.#native.toSupergraph());
  }

  /** The JSON result of an introspection query. */
  toIntrospection(): string {
    return call(() => this.#native.toIntrospection());
  }

  /** False too for a coordinate that the schema does not have. */
  shows(coordinate: string): boolean {
    return this.#native.shows(coordinate);
  }

  /** Why an element is visible or hidden, from the element back to a tag or pattern. */
  explain(coordinate: string): Reason[] {
    return call(() => this.#native.explain(coordinate));
  }

  /** What changed between an older contract and this one, breaking changes first. */
  diff(old: Contract): Change[] {
    return this.#native.changesSince(old.#native);
  }

  /** The findings say what is hidden and why, so they are for the schema's owners. */
  checkOperations(documents: Source | readonly Source[]): Diagnostic[] {
    return this.#native.checkOperations(texts(documents, "operations"));
  }

  /** For an untrusted client. The errors are the same as if nothing hidden existed. */
  checkRequest(document: string): RequestError[] {
    return this.#native.checkRequest(texts(document, "request"));
  }
}

/** Loads SDL or an introspection result. Several sources make one schema. */
export function loadSchema(sources: Source | readonly Source[], options: LoadOptions = {}): Schema {
  return new Schema(call(() => addon().Schema.load(texts(sources, "schema"), encode(options))));
}

/** Composes subgraphs into the supergraph that Apollo would write. */
export function compose(subgraphs: readonly Subgraph[], options: LoadOptions = {}): Schema {
  const services = subgraphs.map(({ name, url, schema, ...others }) => {
    const [unknown] = Object.keys(others);
    if (unknown)
      throw new TypeError(`a subgraph has \`name\`, \`url\` and \`schema\`, but no \`${unknown}\``);
    return { name, url, sources: texts(schema, name) };
  });
  return new Schema(call(() => addon().Schema.compose(services, encode(options))));
}
