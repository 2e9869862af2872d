// The addon, and the checks on what is passed to it.

import { platformFile } from "./platform.js";
import {
  type Change,
  type Diagnostic,
  type Reason,
  type RequestError,
  type Source,
  TagcutError,
} from "./types.js";

interface Text {
  name: string;
  text: string;
}

export interface NativeSchema {
  supergraph(): string | null;
  warnings(): Diagnostic[];
  tags(): string[];
  contract(options: string, key?: string): NativeContract;
}

export interface NativeContract {
  warnings(): Diagnostic[];
  toSdl(): string;
  toSupergraph(): string;
  toIntrospection(): string;
  shows(coordinate: string): boolean;
  explain(coordinate: string): Reason[];
  changesSince(old: NativeContract): Change[];
  checkOperations(texts: Text[]): Diagnostic[];
  checkRequest(texts: Text[]): RequestError[];
}

export interface Cut {
  /** A byte for each coordinate of the outline: 1 if it is shown. */
  verdicts: Uint8Array;
  excludedTags: string[];
  warnings: Diagnostic[];
}

export interface NativeOutline {
  checkOptions(options: string): void;
  cut(options: string, key?: string): Cut;
  free(): void;
}

interface Addon {
  Schema: {
    load(texts: Text[], options: string): NativeSchema;
    compose(
      services: { name: string; url: string; sources: Text[] }[],
      options: string,
    ): NativeSchema;
  };
  Outline: {
    load(sdl: string, coordinates: string, written: Text[]): NativeOutline;
  };
}

let loaded: Addon | undefined;

export function addon(): Addon {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- an addon cannot be imported
  return (loaded ??= require(platformFile("tagcut.node")) as Addon);
}

/** Turns the addon's exceptions into those that the package documents. */
export function call<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    const { code, message } = error as { code?: string; message: string };
    if (code === "InvalidArg") throw new TypeError(message, { cause: error });
    if (code !== "Cancelled") throw error;
    const { text, diagnostics } = JSON.parse(message) as {
      text: string;
      diagnostics: Diagnostic[];
    };
    throw new TagcutError(text, diagnostics[0]?.code ?? "", diagnostics);
  }
}

/** `name` is for the sources that have none. */
export function texts(sources: Source | readonly Source[], name: string): Text[] {
  const all = [sources].flat();
  const named = [];
  for (const [index, source] of all.entries()) {
    if (typeof source === "string") {
      named.push({ name: all.length > 1 ? `${name} ${index + 1}` : name, text: source });
    } else {
      named.push(checkedText(source));
    }
  }
  return named;
}

function checkedText(source: (Partial<Text> & { kind?: unknown }) | undefined): Text {
  if (typeof source?.name === "string" && typeof source.text === "string") return source as Text;
  const expected = "tagcut takes GraphQL as a string, or as `{ name, text }`";
  const isParsed = source?.kind === "Document";
  throw new TypeError(
    isParsed ? `${expected}; for a parsed one, pass \`print(document)\`` : expected,
  );
}

/** What would be lost on the way to JSON is refused, since a lost list hides nothing. */
export function encode(options: unknown, handledHere: readonly string[] = []): string {
  const prototype: unknown =
    typeof options === "object" && options !== null && Object.getPrototypeOf(options);
  // The test is for a plain object of any realm, as test runners make them.
  if (prototype === false || (prototype !== null && Object.getPrototypeOf(prototype) !== null)) {
    throw new TypeError('options must be a plain object, such as { exclude: ["internal"] }');
  }
  const entries = Object.entries(options as object).filter(([name]) => !handledHere.includes(name));
  for (const [name, value] of entries) {
    const isFlag = /^(merge|dialect|cascade|hideUnreachable|includeReferenced)$/.test(name);
    if (!isFlag && !Array.isArray(value)) {
      throw new TypeError(`the option \`${name}\` is unknown, or is not an array`);
    }
  }
  return JSON.stringify(Object.fromEntries(entries));
}

export function checkedKey(key: unknown): string {
  if (typeof key === "string") return key;
  throw new TagcutError("a contract key must be a string of JSON", "INVALID_KEY", []);
}
