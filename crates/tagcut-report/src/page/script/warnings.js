// The view of the contracts' warnings, a section for each code.

import { linkTo } from "./address.js";
import { byId, fill, make } from "./dom.js";
import { namedOrAll } from "./filters.js";
import { stateShowing } from "./listing.js";
import { itemsByCoordinate } from "./report.js";
import { capitalized, counted, withCode } from "./words.js";

/** @import { State } from "./address.js" */
/** @import { Warning } from "./data.js" */

/** @typedef {Warning & {audiences: string[]}} SharedWarning */

/** A section with more warnings starts folded. */
const MOST_UNFOLDED = 10;

/**
 * Returns the summary.
 * @param {State} state
 */
export function drawWarnings(state) {
  const warnings = sharedWarnings(state);
  const codes = [...new Set(warnings.map((warning) => warning.code))];
  const sections = codes.map((code) => drawSection(warnings.filter((it) => it.code === code)));
  fill(byId("warnings", HTMLElement), sections);

  const notes = warnings.filter((warning) => warning.isNote).length;
  let answer = counted(warnings.length - notes, "warning");
  if (notes > 0) answer += ` and ${counted(notes, "note")}`;
  if (state.audience) answer += ` for ${state.audience}`;
  return [make("p", "answer", make("strong", "", answer))];
}

/**
 * The warnings that a state asks for. One that several contracts have is listed once.
 * @param {State} state
 */
function sharedWarnings(state) {
  const words = state.search.toLowerCase().split(/\s+/);
  /** @type {Map<string, SharedWarning>} */
  const shared = new Map();
  for (const contract of namedOrAll(state.audience)) {
    for (const warning of contract.warnings) {
      const text = `${warning.code} ${warning.message} ${warning.place}`;
      if (!words.every((word) => text.toLowerCase().includes(word))) continue;
      const audiences = [...(shared.get(text)?.audiences ?? []), contract.name];
      shared.set(text, { ...warning, audiences });
    }
  }
  return [...shared.values()].sort((a, b) => Number(a.isNote) - Number(b.isNote));
}

/** @param {SharedWarning[]} warnings Of one code. */
function drawSection(warnings) {
  const [{ code, isNote }] = warnings;
  const count = make("span", "quiet", ` ${counted(warnings.length, isNote ? "note" : "warning")}`);
  const heading = make("summary", "", make("code", "", code), count);
  const section = make("details", "", heading, make("ul", "", warnings.map(drawWarning)));
  section.open = warnings.length <= MOST_UNFOLDED;
  return section;
}

/** @param {SharedWarning} warning */
function drawWarning({ message, place, coordinate, audiences }) {
  const where = [audiences.join(", "), place].filter(Boolean).join(" · ");
  const isListed = coordinate !== null && itemsByCoordinate.get(coordinate)?.isGone === false;
  const link = isListed && [" · ", linkTo(stateShowing(coordinate, audiences[0]), "", coordinate)];
  return make("li", "", withCode(capitalized(message)), make("div", "place", where, link));
}
