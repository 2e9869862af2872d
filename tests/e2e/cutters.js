// The two ways to cut an executable schema, which must keep the same promises.

/** @typedef {import("graphql").GraphQLSchema} GraphQLSchema */
/** @typedef {(schema: GraphQLSchema, filter: import("tagcut").Filter) => GraphQLSchema} Cut */

export const PUBLIC = { exclude: ["internal"] };

/** As a client would receive it. @param {unknown} value */
export const plain = (value) => JSON.parse(JSON.stringify(value));

/**
 * @param {import("./installed.js").Installed} installed
 * @returns {{name: string, cut: Cut}[]}
 */
export function cutters({ graphql, tagcut, enforce }) {
  /** @type {Cut} */
  function cutAsApproved(schema, filter) {
    // The text is the engine's, as that of `tagcut build` is.
    const printed = graphql.printSchema(tagcut.contractSchema(schema, filter));
    const approved = tagcut.loadSchema(printed).contract({ hideUnreachable: false }).toSdl();
    return enforce(schema, approved.replace(/^scalar DirectiveValue\d*\n/gm, ""));
  }
  return [
    { name: "contractSchema", cut: tagcut.contractSchema },
    { name: "enforce", cut: cutAsApproved },
  ];
}
