// All that the reader has chosen is one state, which the address holds after its `#`.

import { make } from "./dom.js";
import { data } from "./report.js";

/** @import { Child } from "./dom.js" */

/** Each is empty unless it was chosen. */
const TEXT_KEYS = /** @type {const} */ ([
  "view",
  "search",
  "audience",
  "state",
  "without",
  "change",
  "kind",
  "tag",
  "demands",
  "row",
  "in",
]);

/**
 * `row` and `in` name the chosen cell, and `open` the items whose members are listed.
 * @typedef {(typeof TEXT_KEYS)[number]} Key
 * @typedef {Record<Key, string> & {open: string[]}} State
 */

/** @param {string} hash */
export function stateOf(hash) {
  const parameters = new URLSearchParams(hash.slice(1));
  const state = /** @type {State} */ ({ open: parameters.getAll("open") });
  for (const key of TEXT_KEYS) state[key] = parameters.get(key) ?? "";
  state.view ||= data.base ? "changes" : "browse";
  return state;
}

/** @param {Partial<State>} state */
export function hashOf(state) {
  const parameters = new URLSearchParams();
  for (const key of TEXT_KEYS) {
    const value = state[key];
    if (value) parameters.set(key, value);
  }
  for (const coordinate of state.open ?? []) parameters.append("open", coordinate);
  return `#${parameters}`;
}

/**
 * A state with some changes, which closes the reason.
 * @param {State} state
 * @param {Partial<State>} changes
 * @returns {State}
 */
export const refined = (state, changes) => ({ ...state, row: "", in: "", ...changes });

/**
 * @param {Partial<State>} state
 * @param {string} className
 * @param {(Child | Child[])[]} children
 */
export function linkTo(state, className, ...children) {
  const link = make("a", className, ...children);
  link.href = hashOf(state);
  return link;
}
