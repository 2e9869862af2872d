// Turns a hidden result into an error that names nothing. Those of graphql-js name the type, or
// print the value.

import * as graphql from "graphql";
import type {
  GraphQLAbstractType,
  GraphQLEnumType,
  GraphQLIsTypeOfFn,
  GraphQLOutputType,
  GraphQLTypeResolver,
} from "graphql";

import type { Selection } from "./selection.js";

export type TypeResolver = GraphQLTypeResolver<unknown, unknown>;
export type TypeTest = GraphQLIsTypeOfFn<unknown, unknown>;

function unavailable() {
  return new graphql.GraphQLError("This value is not available.");
}

function whenSettled<T>(value: unknown, next: (settled: unknown) => T): T | Promise<T> {
  const isPromise = typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
  return isPromise ? Promise.resolve(value).then(next) : next(value);
}

/** It resolves among all types of the full schema, so a hidden object never passes for another. */
export function guardedTypeResolver(
  selection: Selection,
  type: GraphQLAbstractType,
  resolve: TypeResolver = graphql.defaultTypeResolver,
): TypeResolver {
  const { schema } = selection;
  const shown = new Set<unknown>(selection.possibleTypes(type).map((object) => object.name));
  return (value, context, info, abstractType?: GraphQLAbstractType) => {
    const resolved = resolve(value, context, { ...info, schema }, type);
    return whenSettled(resolved, (name) => {
      if (shown.has(name)) return name as string;
      // graphql-jit passes no type, and drops the whole response if this throws. Given no name, it
      // reports an error of its own for just this value.
      if (abstractType === undefined) return undefined;
      throw unavailable();
    });
  };
}

/** Execution prints a value that fails this test, which may be of a hidden type. */
export function guardedTypeTest(isTypeOf: TypeTest): TypeTest {
  return (...args) =>
    whenSettled(isTypeOf(...args), (passes) => {
      if (passes) return true;
      throw unavailable();
    });
}

/** The values, as resolvers return them, that would be written under a hidden name. */
export function hiddenValues(selection: Selection, type: GraphQLEnumType): Set<unknown> {
  const hidden = new Set<unknown>();
  // Of values that are equal inside the server, graphql-js gives the last.
  for (const member of type.getValues()) {
    if (selection.shows(member)) hidden.delete(member.value);
    else hidden.add(member.value);
  }
  return hidden;
}

/**
 * Puts an error in place of each hidden enum value. Unlike the guard on the enum itself, this
 * survives a copy of the schema.
 */
export function screenValues(
  result: unknown,
  type: GraphQLOutputType,
  hidden: ReadonlySet<unknown>,
): unknown {
  return whenSettled(result, (value) => {
    if (value === null || value === undefined || value instanceof Error) return value;
    const nullable = graphql.getNullableType(type);
    if (!graphql.isListType(nullable)) return hidden.has(value) ? unavailable() : value;

    const screenItem = (item: unknown) => screenValues(item, nullable.ofType, hidden);
    if (typeof value !== "object") return value;
    if (Symbol.iterator in value) return Array.from(value as Iterable<unknown>, screenItem);
    if (Symbol.asyncIterator in value)
      return mapStream(value as AsyncIterable<unknown>, screenItem);
    return value;
  });
}

/** It is no generator, because that would delay `return` until the next item has come. */
function mapStream(
  stream: AsyncIterable<unknown>,
  convert: (item: unknown) => unknown,
): AsyncIterableIterator<unknown> {
  const iterator = stream[Symbol.asyncIterator]();
  return {
    async next() {
      const step = await iterator.next();
      return step.done ? step : { done: false, value: convert(step.value) };
    },
    async return(value?: unknown) {
      return (await iterator.return?.(value)) ?? { done: true, value };
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

/** Makes an enum that has lost values fail without printing the one that it was given. */
export function guardValues(type: GraphQLEnumType) {
  // The second is the name in graphql 17.
  for (const method of ["serialize", "coerceOutputValue"]) {
    if (!(method in type)) continue;
    const serialize = (Reflect.get(type, method) as (value: unknown) => unknown).bind(type);
    Reflect.set(type, method, (value: unknown) => {
      try {
        return serialize(value);
      } catch {
        throw unavailable();
      }
    });
  }
}
