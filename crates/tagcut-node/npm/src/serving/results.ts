// Turns a hidden result into an error that names nothing. Those of graphql-js name the type, or print the value.

import * as graphql from "graphql";
import type {
  GraphQLAbstractType,
  GraphQLEnumType,
  GraphQLSchema,
  GraphQLTypeResolver,
} from "graphql";

import type { Shows } from "./defaults.js";

const unavailable = () => new graphql.GraphQLError("This value is not available.");

function whenSettled<T>(value: unknown, next: (settled: unknown) => T): T | Promise<T> {
  const isPromise = typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
  return isPromise ? Promise.resolve(value).then(next) : next(value);
}

/** The type is resolved among all of the full schema, so that a hidden object is never taken for a visible one. */
export function guardedTypeResolver(
  schema: GraphQLSchema,
  type: GraphQLAbstractType,
  shows: Shows,
): GraphQLTypeResolver<unknown, unknown> {
  const resolve = type.resolveType ?? graphql.defaultTypeResolver;
  const admit = (name: unknown) => {
    const resolved = typeof name === "string" ? schema.getType(name) : undefined;
    if (
      resolved &&
      shows(resolved) &&
      graphql.isObjectType(resolved) &&
      schema.isSubType(type, resolved)
    )
      return resolved.name;
    throw unavailable();
  };
  return (value, context, info) =>
    whenSettled(resolve(value, context, { ...info, schema }, type), admit);
}

/** Execution prints a value that fails this test, which may be of a hidden type. */
export function guardedTypeTest({
  isTypeOf,
}: graphql.GraphQLObjectType): graphql.GraphQLIsTypeOfFn<unknown, unknown> | undefined {
  const admit = (passes: unknown) => {
    if (passes) return true;
    throw unavailable();
  };
  return isTypeOf ? (...args) => whenSettled(isTypeOf(...args), admit) : undefined;
}

/** Puts an error in place of each hidden value. Unlike the guard on the enum itself, this survives a copy of the schema. */
export function screenValues(
  result: unknown,
  type: graphql.GraphQLOutputType,
  shows: Shows,
): unknown {
  return whenSettled(result, (value) => {
    const nullable = graphql.getNullableType(type);
    if (value === null || value === undefined || value instanceof Error) return value;
    if (graphql.isListType(nullable)) {
      const isIterable = typeof value === "object" && Symbol.iterator in value;
      return isIterable
        ? Array.from(value as Iterable<unknown>, (item) =>
            screenValues(item, nullable.ofType, shows),
          )
        : value;
    }
    // Of values that are equal inside the server, graphql-js gives the last.
    const match = (nullable as GraphQLEnumType).getValues().findLast((it) => it.value === value);
    return match && !shows(match) ? unavailable() : value;
  });
}

export function guardValues(type: GraphQLEnumType): GraphQLEnumType {
  // The second is the name in graphql 17.
  for (const method of ["serialize", "coerceOutputValue"].filter((name) => name in type)) {
    const serialize = (Reflect.get(type, method) as (value: unknown) => unknown).bind(type);
    Reflect.set(type, method, (value: unknown) => {
      try {
        return serialize(value);
      } catch {
        throw unavailable();
      }
    });
  }
  return type;
}
