// What has changed since the base. Every change here is one that `tagcut diff` counts.

import { blankItem, data, itemsByCoordinate, narrowestFirst } from "./report.js";

/** @import { Change } from "./data.js" */
/** @import { Contract, Item } from "./report.js" */

/**
 * A group of changes that the page counts and filters by.
 * @typedef {object} Group
 * @property {string} key Its name in the address, and its style.
 * @property {string} label
 * @property {string} word What a cell says.
 */

/** @type {Group[]} Those of `diff`'s summary. What opens something up comes first. */
export const GROUPS = [
  { key: "exposed", label: "newly exposed", word: "new" },
  { key: "loosened", label: "access loosened", word: "looser" },
  { key: "breaking", label: "breaking", word: "breaking" },
  { key: "tightened", label: "access tightened", word: "stricter" },
  { key: "dangerous", label: "dangerous", word: "changed" },
  { key: "safe", label: "safe", word: "" },
];

export const histories = data.base?.histories ?? [];

/** By the name of the contract. @type {Map<string, Map<Item, Change[]>>} */
const changesByItem = new Map();
for (const { name, changes } of histories) changesByItem.set(name, byItem(changes));

/**
 * Also makes an item for each element that is gone.
 * @param {Change[]} changes
 */
function byItem(changes) {
  /** @type {Map<Item, Change[]>} */
  const grouped = new Map();
  for (const change of changes) {
    const item = itemsByCoordinate.get(change.coordinate) ?? blankItem(change.coordinate);
    itemsByCoordinate.set(change.coordinate, item);
    grouped.set(item, [...(grouped.get(item) ?? []), change]);
  }
  return grouped;
}

/** @param {Contract} contract */
export const historyOf = (contract) => histories.find(({ name }) => name === contract.name);

/**
 * @param {Contract} contract
 * @param {Item} item
 */
export const changesTo = (contract, item) => changesByItem.get(contract.name)?.get(item) ?? [];

/**
 * The first group that has one of some changes.
 * @param {Change[]} changes
 */
export const groupOf = (changes) => GROUPS.find(({ key }) => ofGroup(key, changes).length > 0);

/**
 * @param {string} key
 * @param {Change[]} changes
 */
export const ofGroup = (key, changes) => changes.filter((change) => change.group === key);

/** The items that changed: the narrowest audience's first, and those by group. */
export function changedItems() {
  /** @type {Set<Item>} */
  const ordered = new Set();
  const safe = [];
  for (const contract of narrowestFirst) {
    for (const group of GROUPS) {
      for (const [item, changes] of changesByItem.get(contract.name) ?? []) {
        if (ofGroup(group.key, changes).length === 0) continue;
        if (group.key === "safe") safe.push(item);
        else ordered.add(item);
      }
    }
  }
  return [...new Set([...ordered, ...safe])];
}

/**
 * Whether an item came into view with something around it. Only the outermost is a change.
 * @param {Contract} contract
 * @param {Item} item
 */
export function isInsideExposed(contract, item) {
  for (let outer = item.parent; outer; outer = outer.parent) {
    if (ofGroup("exposed", changesTo(contract, outer)).length > 0) return true;
  }
  return false;
}
