// Turns a hidden result into an error that names nothing. Those of graphql-js name the type, or print the value.

import * as graphql from "graphql";
import type { GraphQLAbstractType, GraphQLEnumType, GraphQLSchema, GraphQLTypeResolver } from "graphql";

import type { Shows } from "./defaults.js";

const unavailable = () => new graphql.GraphQLError("This value is not available.");

function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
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
    if (resolved && shows(resolved) && graphql.isObjectType(resolved) && schema.isSubType(type, resolved))
      return resolved.name;
    throw unavailable();
  };
  return (value, context, info) => {
    const name = resolve(value, context, { ...info, schema }, type);
    return isPromise(name) ? Promise.resolve(name).then(admit) : admit(name);
  };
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
