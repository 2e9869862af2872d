// What the visible part of a schema does with directives, which is what plugins will read.

import * as graphql from "graphql";
import type { ConstDirectiveNode, GraphQLDirective } from "graphql";

import {
  type Annotated,
  argumentsOf,
  directiveNodesOf,
  type InputValue,
  membersOf,
} from "./elements.js";
import { appliedInExtensions } from "./marks.js";
import type { Selection } from "./selection.js";

export interface Use {
  /** The element that it is on. */
  coordinate: string;
  /** There is none for a use in `extensions`, whose arguments plugins take as they are. */
  node?: ConstDirectiveNode;
}

/** By the directive's name. */
export function visibleUses(selection: Selection): Map<string, Use[]> {
  const uses = new Map<string, Use[]>();
  function add(name: string, use: Use) {
    if (!uses.has(name)) uses.set(name, []);
    uses.get(name)?.push(use);
  }
  function collect(element: Annotated, coordinate: string) {
    for (const node of directiveNodesOf(element)) add(node.name.value, { coordinate, node });
    for (const { name } of appliedInExtensions(element) ?? []) add(name, { coordinate });
  }

  collect(selection.schema, "schema");
  for (const type of selection.types) {
    collect(type, type.name);
    for (const member of selection.shown(membersOf(type))) {
      const coordinate = `${type.name}.${member.name}`;
      collect(member, coordinate);
      for (const argument of selection.shown(argumentsOf(member))) {
        collect(argument, `${coordinate}(${argument.name}:)`);
      }
    }
  }
  return uses;
}

/**
 * The name of a hidden argument, input field or enum value that a use depends on: one that it
 * writes, or whose default it gets.
 */
export function hiddenPartOfUse(
  selection: Selection,
  directive: GraphQLDirective,
  node: ConstDirectiveNode,
): string | undefined {
  return hiddenInput(selection, directive.args, node.arguments ?? []);
}

function hiddenInput(
  selection: Selection,
  inputs: readonly InputValue[],
  given: readonly (graphql.ConstArgumentNode | graphql.ConstObjectFieldNode)[],
): string | undefined {
  for (const input of inputs) {
    const value = given.find((entry) => entry.name.value === input.name)?.value;
    if (value ? !selection.shows(input) : selection.hidesDefault(input)) return input.name;
    const inside = value && hiddenInValue(selection, graphql.getNamedType(input.type), value);
    if (inside) return inside;
  }
  return undefined;
}

function hiddenInValue(
  selection: Selection,
  type: graphql.GraphQLNamedType,
  value: graphql.ConstValueNode,
): string | undefined {
  if (value.kind === graphql.Kind.LIST) {
    for (const item of value.values) {
      const inside = hiddenInValue(selection, type, item);
      if (inside) return inside;
    }
  } else if (value.kind === graphql.Kind.OBJECT && graphql.isInputObjectType(type)) {
    return hiddenInput(selection, Object.values(type.getFields()), value.fields);
  } else if (value.kind === graphql.Kind.ENUM && graphql.isEnumType(type)) {
    const member = type.getValue(value.value);
    if (member && !selection.shows(member)) return member.name;
  }
  return undefined;
}
