// An ordinary server with the whole schema. It knows nothing of contracts.

import { readFileSync } from "node:fs";
import { createServer } from "node:http";

import { createSchema, createYoga } from "graphql-yoga";

const lamp = { name: "Lamp", cost: 12, supplier: { name: "Brightworks" } };
const schema = createSchema({
  typeDefs: readFileSync("schema.graphql", "utf8"),
  resolvers: { Query: { product: () => lamp } },
});
createServer(createYoga({ schema })).listen(Number(process.env.PORT ?? 4000), "127.0.0.1");
