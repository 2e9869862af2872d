// Reads the text of a contract that `tagcut build` wrote.

import * as graphql from "graphql";
import type { DocumentNode, GraphQLSchema } from "graphql";

import { refusal } from "../serving/refusal.js";

const HELP = "pass the text of the API schema that `tagcut build` wrote for this contract";

export function readContract(sdl: unknown): GraphQLSchema {
  if (typeof sdl !== "string") {
    throw new TypeError('`enforce` takes SDL in a string, such as `readFileSync(path, "utf8")`');
  }
  if (sdl.trimStart().startsWith("{")) throw invalid("the contract is JSON, not SDL");

  let document: DocumentNode;
  let contract: GraphQLSchema;
  try {
    document = graphql.parse(sdl, { noLocation: true });
    // The definitions of kept directives are checked against the server, like everything else.
    contract = graphql.buildASTSchema(document, { assumeValid: true });
  } catch (error) {
    throw invalid(`the contract cannot be read: ${(error as Error).message}`);
  }
  if (!contract.getQueryType()) throw invalid("the contract has no query type");
  if (contract.getQueryType()?.getFields()._service) {
    const message = "the contract shows `_service`, which prints all that the server has or gains";
    const help = 'add `hide = ["Query._service", "_Service"]` to the contract, and build it again';
    throw refusal("INVALID_CONTRACT", [{ coordinate: "Query._service", message, help }]);
  }
  if (marksWhatItHides(document)) {
    throw invalid("the contract still holds what it hides, as a supergraph does");
  }
  return contract;
}

function invalid(message: string) {
  return refusal("INVALID_CONTRACT", [{ message, help: HELP }]);
}

/** A supergraph may give `@inaccessible` any name, so it is known by its other directives too. */
function marksWhatItHides(document: DocumentNode): boolean {
  let found = false;
  graphql.visit(document, {
    Directive({ name }) {
      found = /^(\w+__)?inaccessible$|^join__graph$/.test(name.value);
      return found ? graphql.BREAK : false;
    },
  });
  return found;
}
