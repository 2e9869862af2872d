// Copies the data that libraries keep on a schema, so that two schemas never write to one object.

import type { Values } from "./elements.js";

/**
 * Plain objects, arrays, maps and sets are copied at any depth. Functions and instances of other
 * classes are the server's own code, like its resolvers, and stay the same. So does what is frozen,
 * which lets a constant keep its identity.
 */
export class DataCopier {
  /** What was reached twice is copied once, which also ends a circle. */
  readonly #copies = new Map<object, object>();
  readonly #unfilled: object[] = [];

  copy<T>(value: T): T {
    const copy = this.#start(value);
    for (let next = this.#unfilled.pop(); next; next = this.#unfilled.pop()) this.#fill(next);
    return copy as T;
  }

  /** The container itself is always new, since libraries write to it. */
  extensions(extensions: object | null | undefined): Values {
    const copy = Object.create(null) as Values;
    for (const key of Reflect.ownKeys(extensions ?? {})) {
      Reflect.set(copy, key, this.copy(Reflect.get(extensions ?? {}, key)));
    }
    return copy;
  }

  /** Libraries also set properties of their own on elements, which a constructor would drop. */
  copyOtherProperties(original: object, copy: object) {
    for (const key of Reflect.ownKeys(original)) {
      if (key in copy || !Object.prototype.propertyIsEnumerable.call(original, key)) continue;
      Reflect.set(copy, key, this.copy(Reflect.get(original, key)));
    }
  }

  #start(value: unknown): unknown {
    if (typeof value !== "object" || value === null) return value;
    const known = this.#copies.get(value);
    if (known) return known;
    const copy = emptyLike(value);
    if (!copy) return value;
    this.#copies.set(value, copy);
    this.#unfilled.push(value);
    return copy;
  }

  #fill(original: object) {
    const copy = this.#copies.get(original);
    // Keys and the items of a set are found by their identity, so they stay.
    if (original instanceof Map) {
      for (const [key, item] of original) (copy as typeof original).set(key, this.#start(item));
    } else if (original instanceof Set) {
      for (const item of original) (copy as typeof original).add(item);
    }
    for (const key of Reflect.ownKeys(original)) {
      // A getter is carried over without being run.
      const property = Object.getOwnPropertyDescriptor(original, key) ?? {};
      if ("value" in property) property.value = this.#start(property.value);
      Object.defineProperty(copy, key, property);
    }
  }
}

/** `undefined` for what is not to be copied. */
function emptyLike(value: object): object | undefined {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === Map.prototype) return new Map();
  if (prototype === Set.prototype) return new Set();
  if (Object.isFrozen(value)) return undefined;
  if (Array.isArray(value)) return Object.setPrototypeOf([], prototype) as object;
  // This holds for a plain object of any realm, as test runners make them.
  const isPlain = prototype === null || Object.getPrototypeOf(prototype) === null;
  return isPlain ? (Object.create(prototype) as object) : undefined;
}
