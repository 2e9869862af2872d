// Reads the page's data into items and contracts.

import { byId } from "./dom.js";

/** @import { Cell, Data, Warning } from "./data.js" */

/**
 * An element of the schema, or one that the schema has lost since the base.
 * @typedef {object} Item
 * @property {number} row Its place among the cells of a contract. One that is gone has no cell.
 * @property {string} coordinate
 * @property {string} kind Such as "mutation", "enum" or "argument".
 * @property {Item | null} parent
 * @property {Item[]} members
 * @property {string} type
 * @property {string} description
 * @property {boolean} isDeprecated
 * @property {boolean} isGone
 * @property {string[]} tags
 * @property {Map<string, Item>} demands What a client must meet, and where each is written.
 */

/**
 * @typedef {object} Contract
 * @property {string} name
 * @property {string[]} filter
 * @property {Warning[]} warnings
 * @property {Cell[]} cells
 * @property {number[]} unreached The rows of the types that it only lists.
 * @property {number} size How many items it shows.
 * @property {Item[]} rootFields Those that it shows.
 */

/** @type {Data} */
export const data = JSON.parse(byId("report", HTMLScriptElement).text);

/** The elements of today's schema: the roots first, and each followed by those inside it. */
export const items = readItems();

export const itemsByCoordinate = new Map(items.map((item) => [item.coordinate, item]));

/** The kinds of root field that the schema has, such as "query". */
export const operations = data.roots.map((root) => root.operation);

/** @param {Item} item */
export const isRootField = (item) => operations.includes(item.kind);

/** @type {Contract[]} */
export const contracts = data.contracts.map((contract) => ({
  ...contract,
  size: contract.cells.filter(([isVisible]) => isVisible).length,
  rootFields: items.filter((item) => isRootField(item) && contract.cells[item.row][0] === 1),
}));

/** The audience that can call least is usually the least trusted. */
export const narrowestFirst = [...contracts].sort(
  (a, b) => a.rootFields.length - b.rootFields.length || a.size - b.size,
);

function readItems() {
  const operationOf = new Map(data.roots.map((root) => [root.row, root.operation]));
  /** @type {Item[]} */
  const all = [];
  for (const [coordinate, kind, parentRow, type, description, isDeprecated] of data.rows) {
    const parent = parentRow === null ? null : all[parentRow];
    const item = {
      ...blankItem(coordinate),
      row: all.length,
      kind: (parent && operationOf.get(parent.row)) ?? kind,
      parent,
      type,
      description,
      isDeprecated: Boolean(isDeprecated),
      isGone: false,
    };
    parent?.members.push(item);
    all.push(item);
  }
  for (const { name, rows } of data.tags) {
    for (const row of rows) all[row].tags.push(name);
  }
  for (const { row, holder, text } of data.demands) {
    const { demands } = all[row];
    if (!demands.has(text)) demands.set(text, all[holder ?? row]);
  }
  return all;
}

/**
 * An item of which only the coordinate is known.
 * @param {string} coordinate
 * @returns {Item}
 */
export function blankItem(coordinate) {
  return {
    row: -1,
    coordinate,
    kind: "",
    parent: null,
    members: [],
    type: "",
    description: "",
    isDeprecated: false,
    isGone: true,
    tags: [],
    demands: new Map(),
  };
}

/** @param {string} name */
export const contractNamed = (name) => contracts.find((contract) => contract.name === name);

/**
 * @param {Contract} contract
 * @param {Item} item
 */
export const shows = (contract, item) => !item.isGone && contract.cells[item.row][0] === 1;

/**
 * @param {Contract} contract
 * @param {Item} item
 */
export const shownMembers = (contract, item) => item.members.filter((it) => shows(contract, it));

/**
 * Like its kind, but the same for every kind of type.
 * @param {Item} item
 */
export const categoryOf = (item) => (item.parent || item.kind === "directive" ? item.kind : "type");

/** @param {Item} item */
export const isField = (item) => item.kind === "field" || isRootField(item);

/**
 * The type of a field or an argument, unless that is built in.
 * @param {Item} item
 */
export const typeOf = (item) => itemsByCoordinate.get(item.type.replace(/[[\]!]/g, ""));
