// The first fault that graphql-js finds in each request, or null, for `cargo xtask record`.

import { json } from "node:stream/consumers";

import * as graphql from "graphql";

const question = /** @type {{schema: string, bodies: string[]}} */ (await json(process.stdin));
const schema = graphql.buildSchema(question.schema);

/** @param {string} body */
function faultOf(body) {
  const { query, variables } = JSON.parse(body);
  const result = graphql.graphqlSync({ schema, source: query, variableValues: variables });
  // A request that is run has `data`, whatever its resolvers do.
  return "data" in result ? null : result.errors?.[0].message;
}

console.log(JSON.stringify(question.bodies.map(faultOf)));
