// Seeded, valid queries.

/** @typedef {import("graphql").GraphQLNamedType} NamedType */

/**
 * @param {typeof import("graphql")} graphql
 * @param {import("graphql").GraphQLSchema} schema
 * @param {number} seed
 */
export function randomQuery(graphql, schema, seed) {
  let state = seed * 2654435761;
  /** @param {number} count */
  const below = (count) =>
    Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * count);
  /** @type {<T>(items: readonly T[]) => T[]} */
  const some = (items) => items.filter(() => below(2));
  /** @type {string[]} */
  const declarations = [];
  /** @type {Record<string, unknown>} */
  const variableValues = {};
  let aliases = 0;

  /** @type {(type: import("graphql").GraphQLInputType, depth: number) => unknown} */
  const value = (type, depth) => {
    if (graphql.isNonNullType(type)) return value(type.ofType, depth) ?? {};
    if (below(8) === 0) return null;
    if (graphql.isListType(type)) return some([0, 1, 2]).map(() => value(type.ofType, depth));
    if (graphql.isEnumType(type)) return type.getValues()[below(type.getValues().length)].name;
    if (!graphql.isInputObjectType(type)) return type.name === "Int" ? below(9) : "text";
    const fields = depth < 3 ? some(Object.values(type.getFields())) : [];
    return Object.fromEntries(fields.map((field) => [field.name, value(field.type, depth + 1)]));
  };

  /** @param {import("graphql").GraphQLArgument} argument */
  const given = ({ name, type }) => {
    const chosen = value(type, 0);
    if (below(2))
      return `${name}: ${graphql.print(graphql.astFromValue(chosen, type) ?? graphql.parseValue("null"))}`;
    const variable = `v${declarations.push(`$v${declarations.length + 1}: ${type}`)}`;
    variableValues[variable] = chosen;
    return `${name}: $${variable}`;
  };

  /** @type {(type: NamedType | null | undefined, depth: number) => string} */
  const selections = (type, depth) => {
    if (!graphql.isCompositeType(type)) return "";
    const objects = graphql.isAbstractType(type) ? schema.getPossibleTypes(type) : [];
    const fragments = some(objects).map(
      (object) => `... on ${object} ${selections(object, depth)}`,
    );
    const fields = some(
      graphql.isUnionType(type) || depth > 3 ? [] : Object.values(type.getFields()),
    ).map((field) => {
      const args = some(field.args).map(given).join(", ");
      return `a${aliases++}: ${field.name}${args && `(${args})`} ${selections(graphql.getNamedType(field.type), depth + 1)}`;
    });
    return `{ __typename ${[...fields, ...fragments].join(" ")} }`;
  };

  const body = selections(schema.getQueryType(), 0);
  return {
    source: `query ${declarations.length ? `(${declarations.join(", ")})` : ""} ${body}`,
    variableValues,
  };
}
