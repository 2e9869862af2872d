// What differs for Grafast, which runs plans in place of resolvers and caches them on the schema.

import * as graphql from "graphql";
import type { GraphQLSchema } from "graphql";

import type { HiddenDefaults } from "./defaults.js";
import { type Field, ownTypes, type Values } from "./elements.js";
import { type Fault, refusal } from "./refusal.js";
import type { Selection } from "./selection.js";

function hasPlan(field: Field): boolean {
  const settings = field.extensions?.grafast as Values | undefined;
  return Boolean(settings?.plan ?? settings?.subscribePlan);
}

/** In such a schema, a field or abstract type changes its meaning when it is given a resolver. */
export function usesPlans(schema: GraphQLSchema): boolean {
  for (const type of ownTypes(schema)) {
    if (graphql.isObjectType(type) && Object.values(type.getFields()).some(hasPlan)) return true;
  }
  return false;
}

/** The caches are under symbols, and hold the documents and plans that the full schema allowed. */
export function dropCaches(extensions: Values) {
  if (!extensions.grafast) return;
  extensions.grafast = Object.fromEntries(Object.entries(extensions.grafast));
}

/**
 * A plan reads its inputs from the schema that is served. Without one it would lose a default, or
 * fail with a message that names it.
 */
export function checkPlannedInputs(selection: Selection, defaults: HiddenDefaults) {
  const withHiddenFields = selection.inputTypesWith(
    (member) => "type" in member && !selection.shows(member),
  );
  const losesInput = (argument: graphql.GraphQLArgument) =>
    !selection.shows(argument) || withHiddenFields.has(graphql.getNamedType(argument.type));

  const faults: Fault[] = [];
  for (const type of selection.types) {
    if (!graphql.isObjectType(type)) continue;
    for (const field of selection.shown<Field>(Object.values(type.getFields()))) {
      const losesDefault = defaults.areAmong(field.args);
      const isAffected = hasPlan(field)
        ? losesDefault || field.args.some(losesInput)
        : losesDefault && !field.resolve;
      if (!isAffected) continue;
      const coordinate = `${type.name}.${field.name}`;
      faults.push({
        coordinate,
        message: `Grafast plans \`${coordinate}\`, and the contract hides one of its inputs`,
        help: "hide the whole field and add one without that input, or show all of its inputs",
      });
    }
  }
  if (faults.length > 0) throw refusal("PLAN_NEEDS_HIDDEN_INPUT", faults);
}
