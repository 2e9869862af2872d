// Gives resolvers the defaults of hidden arguments and input fields, as the full schema would.

import * as graphql from "graphql";
import type {
  GraphQLArgument,
  GraphQLInputField,
  GraphQLInputObjectType,
  GraphQLInputType,
  GraphQLSchema,
} from "graphql";

import { hasDefault } from "./outline.js";

export type Shows = (element: object) => boolean;
type InputValue = GraphQLArgument | GraphQLInputField;
type Values = Record<string, unknown>;

const NO_ARGUMENTS = {
  kind: graphql.Kind.FIELD,
  name: { kind: graphql.Kind.NAME, value: "" },
  arguments: [],
} as const;

/** Execution coerces a default itself, in a way that differs between versions. */
function defaultOf(input: InputValue): unknown {
  const field = { args: [input] } as unknown as graphql.GraphQLField<unknown, unknown>;
  return graphql.getArgumentValues(field, NO_ARGUMENTS)[input.name];
}

export class HiddenDefaults {
  readonly #shows: Shows;
  /** The input types that have a hidden default at some depth. */
  readonly #affected = new Set<graphql.GraphQLNamedType>();

  constructor(schema: GraphQLSchema, shows: Shows) {
    this.#shows = shows;
    const users = new Map<graphql.GraphQLNamedType, GraphQLInputObjectType[]>();
    for (const type of Object.values(schema.getTypeMap())
      .filter(shows)
      .filter(graphql.isInputObjectType)) {
      for (const field of Object.values(type.getFields())) {
        const inner = graphql.getNamedType(field.type);
        if (shows(field)) users.set(inner, [type, ...(users.get(inner) ?? [])]);
        else if (hasDefault(field)) this.#affected.add(type);
      }
    }
    // A set's iterator also visits what is added meanwhile.
    for (const type of this.#affected) users.get(type)?.forEach((user) => this.#affected.add(user));
  }

  areAmong(inputs: readonly InputValue[]): boolean {
    return inputs.some((it) =>
      this.#shows(it) ? this.#affected.has(graphql.getNamedType(it.type)) : hasDefault(it),
    );
  }

  /** Makes a copy, since the value of a variable is shared between fields. */
  restore(inputs: readonly InputValue[], given: Values): Values {
    const restored = Object.create(Object.getPrototypeOf(given) as object | null) as Values;
    for (const input of inputs) {
      if (Object.hasOwn(given, input.name)) {
        const value = given[input.name];
        restored[input.name] =
          value === input.defaultValue ? value : this.#restoreIn(input.type, value);
      } else if (!this.#shows(input) && hasDefault(input)) {
        restored[input.name] = defaultOf(input);
      }
    }
    // Middleware may have added arguments of its own.
    for (const name of Object.keys(given))
      if (!Object.hasOwn(restored, name)) restored[name] = given[name];
    return restored;
  }

  #restoreIn(type: GraphQLInputType, value: unknown): unknown {
    const named = graphql.getNamedType(type);
    if (value === null || typeof value !== "object" || !this.#affected.has(named)) return value;
    if (Array.isArray(value)) return value.map((item) => this.#restoreIn(type, item));
    return this.restore(
      Object.values((named as GraphQLInputObjectType).getFields()),
      value as Values,
    );
  }
}
