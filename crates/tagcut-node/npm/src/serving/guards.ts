// Wraps the functions that execution calls, so that they give and show what the contract promises.

import * as graphql from "graphql";
import type { GraphQLFieldResolver, GraphQLNamedType } from "graphql";

import { checkCosts } from "./complexity.js";
import { HiddenDefaults } from "./defaults.js";
import type { Field, Values } from "./elements.js";
import { checkPlannedInputs, usesPlans } from "./grafast.js";
import {
  guardedTypeResolver,
  guardedTypeTest,
  guardValues,
  hiddenValues,
  screenValues,
  type TypeResolver,
  type TypeTest,
} from "./results.js";
import type { Selection } from "./selection.js";

type Resolver = GraphQLFieldResolver<unknown, unknown, Values>;

export class Guards {
  readonly #selection: Selection;
  readonly #defaults: HiddenDefaults;
  readonly #usesPlans: boolean;
  /** For each enum that has lost values. */
  readonly #hiddenValues = new Map<GraphQLNamedType, Set<unknown>>();

  constructor(selection: Selection) {
    this.#selection = selection;
    this.#defaults = new HiddenDefaults(selection);
    this.#usesPlans = usesPlans(selection.schema);
    if (this.#usesPlans) checkPlannedInputs(selection, this.#defaults);
    checkCosts(selection, this.#defaults);
    for (const type of selection.types) {
      if (graphql.isEnumType(type) && type.getValues().some((value) => !selection.shows(value))) {
        this.#hiddenValues.set(type, hiddenValues(selection, type));
      }
    }
  }

  guardType(original: GraphQLNamedType, copy: GraphQLNamedType) {
    if (graphql.isEnumType(copy) && this.#hiddenValues.has(original)) {
      guardValues(copy);
    } else if (graphql.isObjectType(copy)) {
      keepWrapped<TypeTest>(copy, "isTypeOf", (test) => test && guardedTypeTest(test));
    } else if (graphql.isAbstractType(original)) {
      // Grafast finds the type by a plan unless there is a function to call, and then gives null
      // for a type that the schema lacks.
      const objects = this.#selection.schema.getPossibleTypes(original);
      const isPlanned = this.#usesPlans && !objects.some((object) => object.isTypeOf);
      keepWrapped<TypeResolver>(copy, "resolveType", (resolve) => {
        if (isPlanned && !resolve) return undefined;
        return guardedTypeResolver(this.#selection, original, resolve);
      });
    }
  }

  guardField(original: Field, copy: Field, isSubscription: boolean) {
    const hidden = this.#hiddenValues.get(graphql.getNamedType(original.type));
    const losesDefaults = this.#defaults.areAmong(original.args);
    if (!hidden && !losesDefaults) return;

    keepWrapped<Resolver>(copy, "resolve", (resolve) => {
      // The guard on the enum itself screens what a plan returns.
      if (this.#usesPlans && !resolve) return undefined;
      let wrapped = resolve ?? graphql.defaultFieldResolver;
      if (hidden) wrapped = withScreening(wrapped, original, hidden);
      return losesDefaults ? this.#withDefaults(wrapped, original) : wrapped;
    });
    if (isSubscription && losesDefaults) {
      keepWrapped<Resolver>(copy, "subscribe", (subscribe) =>
        this.#withDefaults(subscribe ?? graphql.defaultFieldResolver, original),
      );
    }
  }

  #withDefaults(resolve: Resolver, field: Field): Resolver {
    return (source, args, context, info) =>
      resolve(source, this.#defaults.restore(field.args, args), context, info);
  }
}

function withScreening(resolve: Resolver, field: Field, hidden: ReadonlySet<unknown>): Resolver {
  return (...args) => screenValues(resolve(...args), field.type, hidden);
}

/**
 * Wraps the function in a property, and any that is assigned to it later. Mercurius adds loaders
 * that way, and plugins add their checks, which must see the hidden defaults too.
 */
function keepWrapped<F>(owner: object, name: string, wrap: (inner?: F) => F | undefined) {
  let wrapped = wrap((Reflect.get(owner, name) as F | null) ?? undefined);
  Object.defineProperty(owner, name, {
    enumerable: true,
    configurable: true,
    get: () => wrapped,
    set(inner?: F | null) {
      wrapped = wrap(inner ?? undefined);
    },
  });
}
