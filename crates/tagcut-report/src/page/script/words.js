// Numbers, names and messages as text.

import { make } from "./dom.js";

/** @param {number} count */
export const numeral = (count) => count.toLocaleString("en");

/**
 * The noun that follows a count.
 * @param {number} count
 * @param {string} noun
 */
export function nounFor(count, noun) {
  if (count === 1) return noun;
  if (noun.endsWith("y")) return `${noun.slice(0, -1)}ies`;
  return noun.endsWith("ch") ? `${noun}es` : `${noun}s`;
}

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${numeral(count)} ${nounFor(count, noun)}`;

/** @param {string} text */
export const capitalized = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/**
 * A coordinate that wraps between its parts before it wraps inside one.
 * @param {string} coordinate
 */
export const breakable = (coordinate) =>
  coordinate.split(/(?=[.(])/).flatMap((part) => [part, make("wbr", "")]);

/**
 * A message in which backticks mark code. Those inside a quoted tag are part of the tag.
 * @param {string} message
 */
export function withCode(message) {
  const parts = [];
  let end = 0;
  for (const match of message.matchAll(/"(?:[^"\\]|\\.)*"|`([^`]+)`/g)) {
    const [whole, code] = match;
    if (code === undefined) continue;
    parts.push(message.slice(end, match.index), make("code", "", breakable(code)));
    end = match.index + whole.length;
  }
  return [...parts, message.slice(end)];
}
