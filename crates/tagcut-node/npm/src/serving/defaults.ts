// Gives resolvers the defaults of hidden arguments and input fields, as the full schema would.

import * as graphql from "graphql";
import type { GraphQLInputObjectType, GraphQLInputType, GraphQLNamedType } from "graphql";

import { coerce, type InputValue, type Values } from "./elements.js";
import type { Selection } from "./selection.js";

export class HiddenDefaults {
  readonly #selection: Selection;
  /** The input types that have a hidden default at some depth. */
  readonly #affected: Set<GraphQLNamedType>;

  constructor(selection: Selection) {
    this.#selection = selection;
    this.#affected = selection.inputTypesWith(
      (member) => "type" in member && selection.hidesDefault(member as InputValue),
    );
  }

  areAmong(inputs: readonly InputValue[]): boolean {
    for (const input of inputs) {
      if (this.#selection.hidesDefault(input)) return true;
      const isAffected = this.#affected.has(graphql.getNamedType(input.type));
      if (isAffected && this.#selection.shows(input)) return true;
    }
    return false;
  }

  /** Makes a copy, since the value of a variable is shared between fields. */
  restore(inputs: readonly InputValue[], given: Values): Values {
    const restored = Object.create(Object.getPrototypeOf(given) as object | null) as Values;
    for (const input of inputs) {
      if (Object.hasOwn(given, input.name)) {
        const value = given[input.name];
        const isDefault = value === input.defaultValue;
        restored[input.name] = isDefault ? value : this.#restoreIn(input.type, value);
      } else if (this.#selection.hidesDefault(input)) {
        restored[input.name] = coerce(input);
      }
    }
    // Middleware may have added arguments of its own.
    for (const name of Object.keys(given)) {
      if (!Object.hasOwn(restored, name)) restored[name] = given[name];
    }
    return restored;
  }

  #restoreIn(type: GraphQLInputType, value: unknown): unknown {
    const named = graphql.getNamedType(type);
    if (value === null || typeof value !== "object" || !this.#affected.has(named)) return value;
    if (Array.isArray(value)) return value.map((item) => this.#restoreIn(type, item));
    const fields = Object.values((named as GraphQLInputObjectType).getFields());
    return this.restore(fields, value as Values);
  }
}
