// For `cargo xtask bench`: prints the median milliseconds of each job, for the tagged schema that the argument names.

import assert from "node:assert/strict";
import fs from "node:fs";

import { filterSchema, getDirective, pruneSchema } from "@graphql-tools/utils";
import * as graphql from "graphql";
import { contractSchemas } from "tagcut";

const ROUNDS = 15;
const KEY = '{"excludedTags": ["internal"]}';
const OPTIONS = { hideUnreachable: true, onWarning() {} };

const schema = graphql.buildSchema(fs.readFileSync(process.argv[2], "utf8"), { assumeValid: true });
const schemaFor = contractSchemas(schema, OPTIONS);

/** @param {any} element */
const isOpen = (element) =>
  !getDirective(schema, element, "tag")?.some(({ name }) => name === "internal");
/** @type {(type: string, name: string, config: unknown) => boolean} */
const fieldFilter = (_type, _name, config) => isOpen(config);

let spaces = "";
const jobs = {
  peer: () => pruneSchema(filterSchema({ schema, fieldFilter, rootFieldFilter: fieldFilter })),
  start: () => contractSchemas(schema, OPTIONS)(KEY),
  first: () => schemaFor(KEY + (spaces += " ")),
  repeated: () => schemaFor(KEY),
};

// The two prune differently, so only the types that both keep are compared.
const [theirs, ours] = [jobs.peer(), jobs.first()];
for (const type of Object.values(ours.getTypeMap()).filter(graphql.isObjectType)) {
  const other = theirs.getType(type.name);
  if (graphql.isObjectType(other))
    assert.deepEqual(Object.keys(type.getFields()), Object.keys(other.getFields()));
}

const times = Object.values(jobs).map(() => /** @type {number[]} */ ([]));
for (let round = 0; round < ROUNDS; round++) {
  Object.values(jobs).forEach((job, index) => {
    const start = performance.now();
    job();
    times[index].push(performance.now() - start);
  });
}
console.log(times.map((all) => all.sort((a, b) => a - b)[ROUNDS >> 1]).join(" "));
