/** SDL, an introspection result or operations. The name is what places refer to. */
export type Source = string | { name: string; text: string };

/** Names of codes, or `"leaks"`. That group is denied unless it is allowed. */
export interface Policy {
  allow?: readonly string[];
  deny?: readonly string[];
}

export interface LoadOptions extends Policy {
  /** Joins the sources as modules, which may repeat a type. */
  merge?: boolean;
  dialect?: "plain" | "subgraph" | "supergraph";
  prelude?: readonly ("appsync" | "cosmo")[];
}

export interface Subgraph {
  name: string;
  url: string;
  schema: Source | readonly Source[];
}

/** The part of a filter that can go with a contract key. */
export interface KeyOptions extends Policy {
  /** Hides what has one of these tags. */
  exclude?: readonly string[];
  /** Hides what a pattern such as `*.*Email` matches. */
  hide?: readonly string[];
  hideUnreachable?: boolean | "strict";
  /** Resolves conflicts by hiding more. */
  cascade?: boolean;
  /** Shows the untagged scalars, enums and input types that visible elements refer to. */
  includeReferenced?: boolean;
  keepDirectives?: readonly string[];
}

export interface Filter extends KeyOptions {
  /** Shows only what has one of these tags. */
  include?: readonly string[];
  /** Shows only what a pattern such as `Product.{name,price}` matches. */
  show?: readonly string[];
}

export interface Reporting {
  /** Gets each warning of the guards. The default is `process.emitWarning`. */
  onWarning?: (warning: Diagnostic) => void;
}

export interface CacheOptions extends KeyOptions, Reporting {
  /** How many schemas are kept: those that were used last. The default is 32. */
  max?: number;
  /** Accepts a key that names no tag, such as `{}`, and so gets everything. */
  allowEmptyKey?: boolean;
}

/** Lines and columns count from 1, and the end is exclusive. */
export interface Location {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  label?: string;
}

/** What a client may be told of its request. */
export interface RequestError {
  code: string;
  message: string;
  location: Location | null;
}

export interface Diagnostic extends RequestError {
  severity: "error" | "warning" | "note";
  coordinate?: string;
  related: Location[];
  help: string[];
  /** Edits that would resolve it. Apply only one fix. */
  fixes?: Fix[];
  /** All of it, as the command line prints it. */
  text: string;
}

export interface Fix {
  title: string;
  /** Whether some audience may then see more. Only a person should choose such a fix. */
  showsMore: boolean;
  edits: { location: Location; text: string }[];
}

export interface Change extends Diagnostic {
  class: "breaking" | "dangerous" | "exposed" | "safe";
  coordinate: string;
}

/** One step of why an element is visible or hidden. */
export interface Reason {
  coordinate: string;
  /** Such as `EXCLUDED` or `UNREACHABLE`. */
  reason: string;
  message: string;
  location: Location;
}

/** A schema, filter or key has errors. They can name what is hidden, so keep them from clients. */
export class TagcutError extends Error {
  override readonly name = "TagcutError";
  /** The code of the first error. */
  readonly code: string;
  readonly #diagnostics: readonly Diagnostic[];

  constructor(message: string, code: string, diagnostics: readonly Diagnostic[]) {
    super(message);
    this.code = code;
    this.#diagnostics = diagnostics;
  }

  /** Errors first. A server that serializes the error does not send these. */
  get diagnostics(): readonly Diagnostic[] {
    return this.#diagnostics;
  }
}
