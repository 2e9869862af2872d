// Builds a new schema from the visible parts of an executable one.

import * as graphql from "graphql";
import type { GraphQLDirective, GraphQLNamedType, GraphQLSchema } from "graphql";

import { Copier } from "./copier.js";
import { Directives } from "./directives.js";
import { argumentsOf, extensionNodesOf, type Field, membersOf } from "./elements.js";
import { dropCaches } from "./grafast.js";
import { Guards } from "./guards.js";
import { Selection, type Verdicts } from "./selection.js";

/** Both `contractSchema` and `enforce` end here, so they give the same guarantees. */
export function rebuild(full: GraphQLSchema, verdicts: Verdicts): GraphQLSchema {
  const selection = new Selection(full, verdicts);
  const guards = new Guards(selection);
  const copier = new Copier(selection);
  const directives = new Directives(selection, copier);

  const contract = assemble(selection, copier, directives.listed);
  for (const [original, copy] of copier.types) {
    finishType(selection, copier, guards, original, copy);
  }
  answerLookUps(contract, directives.unlisted);
  return contract;
}

function assemble(selection: Selection, copier: Copier, directives: GraphQLDirective[]) {
  const { schema } = selection;
  function root(operation: graphql.OperationTypeNode) {
    const type = selection.root(operation);
    return type && copier.refer(type);
  }
  const extensions = copier.data.extensions(schema.extensions);
  dropCaches(extensions);
  return new graphql.GraphQLSchema({
    description: selection.published(schema).description,
    query: root(graphql.OperationTypeNode.QUERY),
    mutation: root(graphql.OperationTypeNode.MUTATION),
    subscription: root(graphql.OperationTypeNode.SUBSCRIPTION),
    types: [...copier.types.values()],
    directives,
    extensions,
    astNode: schema.astNode,
    extensionASTNodes: extensionNodesOf(schema),
    assumeValid: isAssumedValid(schema),
  });
}

/** graphql 16 has no such property. Its `toConfig` says yes even after validation has failed. */
function isAssumedValid(schema: GraphQLSchema): boolean {
  const { assumeValid } = schema as { assumeValid?: boolean };
  return assumeValid ?? schema.__validationErrors?.length === 0;
}

/** The members of a copy exist only once it is in a schema. */
function finishType(
  selection: Selection,
  copier: Copier,
  guards: Guards,
  original: GraphQLNamedType,
  copy: GraphQLNamedType,
) {
  copier.data.copyOtherProperties(original, copy);
  guards.guardType(original, copy);

  const isSubscription = original === selection.schema.getSubscriptionType();
  const members = selection.shown(membersOf(original));
  for (const [member, copiedMember] of pairs(members, membersOf(copy))) {
    copier.data.copyOtherProperties(member, copiedMember);
    const args = selection.shown(argumentsOf(member));
    for (const [argument, copiedArgument] of pairs(args, argumentsOf(copiedMember))) {
      copier.data.copyOtherProperties(argument, copiedArgument);
    }
    if ("args" in member) guards.guardField(member, copiedMember as Field, isSubscription);
  }
}

/** A copy has the visible members in their original order. */
function pairs<T>(originals: readonly T[], copies: readonly T[]): [T, T][] {
  return originals.map((original, index) => [original, copies[index] as T]);
}

/** Introspection reads `getDirectives`, so it does not list these. */
function answerLookUps(contract: GraphQLSchema, unlisted: ReadonlyMap<string, GraphQLDirective>) {
  if (unlisted.size === 0) return;
  const findListed = contract.getDirective.bind(contract);
  Object.defineProperty(contract, "getDirective", {
    configurable: true,
    writable: true,
    value: (name: string) => findListed(name) ?? unlisted.get(name),
  });
}
