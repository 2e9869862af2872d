// Finds each element of an approved contract in the server's schema.

import * as graphql from "graphql";
import type { GraphQLDirective, GraphQLNamedType, GraphQLSchema } from "graphql";

import {
  argumentsOf,
  hasDefault,
  type InputValue,
  isBuiltInDirective,
  isExecutableLocation,
  keywordOf,
  type Member,
  membersOf,
  OPERATIONS,
  ownTypes,
} from "../serving/elements.js";
import { type Fault, refusal } from "../serving/refusal.js";
import { haveSameDefault } from "./defaults.js";

const HELP = "run `tagcut build` on this server's schema, and have the new contract approved";

/** From each of the server's elements that the contract has, to the contract's own. */
export function matchElements(server: GraphQLSchema, contract: GraphQLSchema): Map<object, object> {
  const matcher = new Matcher(server, contract);
  matcher.matchRoots();
  for (const type of ownTypes(contract)) matcher.matchType(type);
  for (const directive of contract.getDirectives()) matcher.matchDirective(directive);
  if (matcher.faults.length > 0) throw refusal("CONTRACT_MISMATCH", matcher.faults);
  return matcher.matches;
}

class Matcher {
  readonly matches = new Map<object, object>();
  readonly faults: Fault[] = [];

  constructor(
    private readonly server: GraphQLSchema,
    private readonly contract: GraphQLSchema,
  ) {
    this.matches.set(server, contract);
  }

  matchRoots() {
    for (const operation of OPERATIONS) {
      const approved = this.contract.getRootType(operation);
      if (approved && approved.name !== this.server.getRootType(operation)?.name) {
        this.#report(
          approved.name,
          `is the ${operation} root in the contract, but not the server's`,
        );
      }
    }
  }

  matchType(approved: GraphQLNamedType) {
    const { name } = approved;
    const served = this.server.getType(name);
    if (!served) return this.#reportMissing(name);
    if (kindOf(served) !== kindOf(approved)) {
      return this.#reportDifference(name, kindOf(approved), kindOf(served));
    }
    this.matches.set(served, approved);

    const related = new Set(relatedNames(served));
    for (const other of relatedNames(approved)) {
      const verb = graphql.isUnionType(approved) ? "lists" : "implements";
      if (!related.has(other)) this.#report(name, `${verb} \`${other}\` only in the contract`);
    }
    this.#matchMembers(membersOf(served), membersOf(approved), (member) => `${name}.${member}`);
  }

  matchDirective(approved: GraphQLDirective) {
    // A plugin may add `@defer` and `@stream` later.
    if (isBuiltInDirective(approved)) return;
    const name = `@${approved.name}`;
    const served = this.server.getDirective(approved.name);
    // A kept directive is only for readers of the text, and a server need not define it.
    const locations = approved.locations.filter(isExecutableLocation);
    if (!served && locations.length === 0) return;
    if (!served) return this.#reportMissing(name);

    for (const location of locations) {
      const isServed = served.locations.includes(location);
      if (!isServed) this.#report(name, `can be on ${location} only in the contract`);
    }
    this.matches.set(served, approved);
    this.#matchMembers(served.args, approved.args, (argument) => `${name}(${argument}:)`);
  }

  #matchMembers(
    served: readonly (Member | InputValue)[],
    approved: readonly (Member | InputValue)[],
    coordinateOf: (name: string) => string,
  ) {
    const unmatched = new Map(served.map((member) => [member.name, member]));
    for (const member of approved) {
      const counterpart = unmatched.get(member.name);
      unmatched.delete(member.name);
      if (counterpart) this.#matchMember(counterpart, member, coordinateOf(member.name));
      else this.#reportMissing(coordinateOf(member.name));
    }
    for (const member of unmatched.values()) {
      if (isInput(member) && graphql.isNonNullType(member.type) && !hasDefault(member)) {
        this.#report(
          coordinateOf(member.name),
          "is required by the server, but not in the contract",
        );
      }
    }
  }

  #matchMember(served: Member | InputValue, approved: Member | InputValue, coordinate: string) {
    this.matches.set(served, approved);
    if (!("type" in served) || !("type" in approved)) return;
    if (String(served.type) !== String(approved.type)) {
      return this.#reportDifference(coordinate, String(approved.type), String(served.type));
    }
    if (isInput(served) && isInput(approved)) {
      // A default that only the server has is hidden, like anything else that it has gained.
      if (hasDefault(approved) && !haveSameDefault(served, approved)) {
        this.#report(coordinate, "has a default in the contract that the server does not give it");
      }
      return;
    }
    this.#matchMembers(
      argumentsOf(served),
      argumentsOf(approved),
      (argument) => `${coordinate}(${argument}:)`,
    );
  }

  #reportMissing(coordinate: string) {
    this.#report(coordinate, "is in the contract, but the server lacks it");
  }

  #reportDifference(coordinate: string, approved: string, served: string) {
    this.#report(coordinate, `is \`${approved}\` in the contract, but \`${served}\` on the server`);
  }

  #report(coordinate: string, fault: string) {
    this.faults.push({ coordinate, message: `\`${coordinate}\` ${fault}`, help: HELP });
  }
}

function isInput(member: Member | InputValue): member is InputValue {
  return "type" in member && !("args" in member);
}

function kindOf(type: GraphQLNamedType): string {
  return graphql.isInputObjectType(type) && type.isOneOf ? "input @oneOf" : keywordOf(type);
}

/** A union's members, or the interfaces that a type implements. */
function relatedNames(type: GraphQLNamedType): string[] {
  if (graphql.isUnionType(type)) return type.getTypes().map((member) => member.name);
  return "getInterfaces" in type ? type.getInterfaces().map((other) => other.name) : [];
}
