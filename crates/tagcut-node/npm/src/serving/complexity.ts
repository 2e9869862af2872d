// Cost limits, which read a field's arguments from the served schema before any resolver runs.

import * as graphql from "graphql";

import type { HiddenDefaults } from "./defaults.js";
import type { Field } from "./elements.js";
import { type Fault, refusal } from "./refusal.js";
import type { Selection } from "./selection.js";

/** A cost that is worked out without a hidden default is too low, or `NaN`, which passes any limit. */
export function checkCosts(selection: Selection, defaults: HiddenDefaults) {
  const faults: Fault[] = [];
  for (const type of selection.types) {
    if (!graphql.isObjectType(type) && !graphql.isInterfaceType(type)) continue;
    for (const field of selection.shown<Field>(Object.values(type.getFields()))) {
      if (!costDependsOnArguments(field) || !defaults.areAmong(field.args)) continue;
      const coordinate = `${type.name}.${field.name}`;
      faults.push({
        coordinate,
        message: `the cost of \`${coordinate}\` depends on its arguments, and a default is hidden`,
        help: "show that argument, or give the field a cost that is a plain number",
      });
    }
  }
  if (faults.length > 0) throw refusal("COST_NEEDS_HIDDEN_DEFAULT", faults);
}

/** Pothos and graphql-query-complexity keep it in these two places. */
function costDependsOnArguments(field: Field): boolean {
  if (typeof field.extensions?.complexity === "function") return true;
  for (const directive of field.astNode?.directives ?? []) {
    if (directive.arguments?.some(({ name }) => name.value === "multipliers")) return true;
  }
  return false;
}
