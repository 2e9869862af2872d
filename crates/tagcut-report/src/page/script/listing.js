// Finds the items that a state asks for, and lays them out as lines.

import { changedItems } from "./changes.js";
import { filtersOf } from "./filters.js";
import { items, itemsByCoordinate } from "./report.js";

/** @import { State } from "./address.js" */
/** @import { Filter } from "./filters.js" */
/** @import { Item } from "./report.js" */

/**
 * @typedef {object} Line
 * @property {Item} item
 * @property {number} depth
 * @property {boolean} canOpen
 * @property {boolean} isOpen
 */

/**
 * @typedef {object} Listing
 * @property {Item[]} matches What passes the search and every filter.
 * @property {Line[]} lines The matches, but for those that are folded into another.
 * @property {Item[]} leftOut What passes the search, but not the filters.
 * @property {Filter[]} filters
 */

/** @type {Map<Item, string>} */
const searchTexts = new Map();

/**
 * @param {State} state
 * @returns {Listing}
 */
export function listingOf(state) {
  const search = state.search.trim().toLowerCase();
  const all = state.view === "changes" ? [...new Set([...changedItems(), ...items])] : items;
  const filters = filtersOf(state);
  const matches = [];
  const leftOut = [];
  for (const item of search ? searchIn(all, search) : all) {
    if (filters.every((filter) => filter.accepts(item))) matches.push(item);
    else if (search) leftOut.push(item);
  }
  // These ask for single elements, and folding would hide some of the answer.
  const isFlat = search || state.tag || state.view === "changes";
  const lines = isFlat
    ? matches.map((item) => ({ item, depth: 0, canOpen: false, isOpen: false }))
    : folded(matches, new Set(state.open));
  return { matches, lines, leftOut, filters };
}

/**
 * The items with every word in their coordinate, tags or demands, the nearest matches first.
 * @param {Item[]} all
 * @param {string} search
 */
function searchIn(all, search) {
  const words = search.split(/\s+/);
  const exact = [];
  const others = [];
  for (const item of all) {
    const text = searchText(item);
    if (!words.every((word) => text.includes(word))) continue;
    const coordinate = item.coordinate.toLowerCase();
    const isExact = coordinate === search || coordinate.endsWith(`.${search}`);
    if (isExact) exact.push(item);
    else others.push(item);
  }
  return [...exact, ...others];
}

/** @param {Item} item */
function searchText(item) {
  let text = searchTexts.get(item);
  if (text === undefined) {
    text = [item.coordinate, ...item.tags, ...item.demands.keys()].join(" ").toLowerCase();
    searchTexts.set(item, text);
  }
  return text;
}

/**
 * Lists a match that is inside another only while that one is open.
 * @param {Item[]} matches Each before those inside it.
 * @param {Set<string>} open
 */
function folded(matches, open) {
  const isMatch = new Set(matches);
  /** @type {Map<Item, Line>} */
  const lines = new Map();
  for (const item of matches) {
    let depth = 0;
    if (item.parent && isMatch.has(item.parent)) {
      const outer = lines.get(item.parent);
      if (!outer?.isOpen) continue;
      depth = outer.depth + 1;
    }
    const canOpen = item.members.some((member) => isMatch.has(member));
    lines.set(item, { item, depth, canOpen, isOpen: canOpen && open.has(item.coordinate) });
  }
  return [...lines.values()];
}

/**
 * The state that shows an element's reason, with all that is around it open.
 * @param {string} coordinate
 * @param {string} contract
 * @returns {Partial<State>}
 */
export function stateShowing(coordinate, contract) {
  const open = [];
  for (let outer = itemsByCoordinate.get(coordinate)?.parent; outer; outer = outer.parent) {
    open.unshift(outer.coordinate);
  }
  return { view: "browse", row: coordinate, in: contract, open };
}
