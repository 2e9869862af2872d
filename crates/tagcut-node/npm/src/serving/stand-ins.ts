// Scalars that take the place of a directive's argument types, where those would show too much.

import * as graphql from "graphql";
import type { GraphQLInputType, GraphQLNamedType, ValueNode } from "graphql";

import {
  type Argument,
  argumentsOf,
  coerce,
  defaultLiteral,
  hasDefault,
  isBuiltIn,
  membersOf,
  ownTypes,
} from "./elements.js";
import type { Selection } from "./selection.js";

const NAME = "DirectiveValue";

/**
 * A stand-in reads a literal as the full schema's type does, so a plugin gets the same value. To a
 * client it is a scalar that accepts anything, and whose default says nothing.
 */
export class StandIns {
  readonly #selection: Selection;
  readonly #partlyHidden: Set<GraphQLNamedType>;
  readonly #byType = new Map<string, graphql.GraphQLScalarType>();
  /** The values that the schema itself passes to directives. */
  readonly #written = new Set<ValueNode>();
  #hiddenNames: Set<string> | undefined;
  #count = 0;

  constructor(selection: Selection) {
    this.#selection = selection;
    this.#partlyHidden = selection.inputTypesWith(
      (member) =>
        !selection.shows(member) ||
        ("type" in member && selection.hidesDefault(member as Argument)),
    );
  }

  noteUse(node: graphql.ConstDirectiveNode) {
    for (const argument of node.arguments ?? []) this.#written.add(argument.value);
  }

  isNeededFor(argument: Argument): boolean {
    const type = graphql.getNamedType(argument.type);
    const isShownWhole =
      isBuiltIn(type) || (this.#selection.shows(type) && !this.#partlyHidden.has(type));
    return !isShownWhole || this.#defaultNamesHidden(argument);
  }

  typeFor(argument: Argument): GraphQLInputType {
    const key = String(graphql.getNullableType(argument.type));
    let scalar = this.#byType.get(key);
    if (!scalar) {
      scalar = new graphql.GraphQLScalarType({
        name: this.#freeName(),
        serialize: () => "",
        parseValue: (value) => value,
        parseLiteral: (literal) => this.#read(argument, literal),
      });
      this.#byType.set(key, scalar);
    }
    return graphql.isNonNullType(argument.type) ? new graphql.GraphQLNonNull(scalar) : scalar;
  }

  #read(argument: Argument, literal: ValueNode): unknown {
    try {
      return coerce(argument, literal);
    } catch {
      // A slip in the schema must fail as it always did. A client's guess must not, or validation
      // would tell it which names exist.
      return this.#written.has(literal) ? undefined : null;
    }
  }

  #freeName(): string {
    for (;;) {
      this.#count += 1;
      const name = this.#count === 1 ? NAME : `${NAME}${this.#count}`;
      const taken = this.#selection.schema.getType(name);
      if (!taken || !this.#selection.shows(taken)) return name;
    }
  }

  /** As in `@owner(field: String = "secretId")`. */
  #defaultNamesHidden(argument: Argument): boolean {
    const literal = hasDefault(argument) ? defaultLiteral(argument) : undefined;
    if (!literal || literal.kind === graphql.Kind.BOOLEAN) return false;
    const words = graphql.print(literal).match(/[_A-Za-z]\w*/g) ?? [];
    if (words.length === 0) return false;
    const hidden = (this.#hiddenNames ??= hiddenNames(this.#selection));
    return words.some((word) => hidden.has(word));
  }
}

/** The names that only hidden elements have. */
function hiddenNames(selection: Selection): Set<string> {
  const hidden = new Set<string>();
  const shown = new Set<string>();
  for (const type of ownTypes(selection.schema)) {
    const members = membersOf(type);
    for (const element of [type, ...members, ...members.flatMap(argumentsOf)]) {
      (selection.shows(element) ? shown : hidden).add(element.name);
    }
  }
  for (const name of shown) hidden.delete(name);
  return hidden;
}
