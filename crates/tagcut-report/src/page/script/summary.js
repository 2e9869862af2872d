// The lines above the table: the answer in a sentence, and what the filters leave out.

import { linkTo, refined } from "./address.js";
import { make } from "./dom.js";
import { listedChanges } from "./filters.js";
import { listingOf } from "./listing.js";
import { categoryOf, data, operations } from "./report.js";
import { counted } from "./words.js";

/** @import { State } from "./address.js" */
/** @import { Listing } from "./listing.js" */
/** @import { Item } from "./report.js" */

/**
 * @param {State} state
 * @param {Listing} listing
 */
export function drawSummary(state, listing) {
  const { matches } = listing;
  const isAboutChanges = state.view === "changes";
  const answer = isAboutChanges ? changesInWords(state, matches) : matchesInWords(state, matches);
  const line = make(
    "p",
    "answer",
    make("strong", "", answer),
    !isAboutChanges && !state.kind && drawKinds(state, matches),
    state.view === "compare" && drawReverse(state),
  );
  return [line, ...drawObstacles(state, listing)];
}

/**
 * @param {State} state
 * @param {Item[]} matches
 */
function matchesInWords(state, matches) {
  const isNarrowed = state.search.trim() || state.tag || state.demands;
  const noun = `${isNarrowed ? "matching " : ""}${state.kind || "element"}`;
  const amount = counted(matches.length, noun);
  if (state.view === "compare") {
    const having = state.audience || "Some audience";
    return `${having} gets ${amount} that ${state.without || "another"} does not`;
  }
  if (!state.audience) return amount;
  return `${amount} ${state.state === "hidden" ? "hidden from" : "visible to"} ${state.audience}`;
}

/**
 * @param {State} state
 * @param {Item[]} matches
 */
function changesInWords(state, matches) {
  const audience = state.audience && ` for ${state.audience}`;
  const since = `${audience} since ${data.base?.revision}`;
  if (matches.length === 0) {
    return `No ${state.search.trim() || state.change ? "such " : ""}changes${since}`;
  }
  const elements = counted(matches.length, "element");
  // Across audiences, one change would be counted for each that it affects.
  if (!state.audience) return `${elements} changed${since}`;
  const changes = matches.flatMap((item) => listedChanges(state, item));
  return `${counted(changes.length, "change")} to ${elements}${since}`;
}

/**
 * How many of the matches are root fields of each kind, and types.
 * @param {State} state
 * @param {Item[]} matches
 */
function drawKinds(state, matches) {
  const links = [];
  for (const kind of [...operations, "type"]) {
    const count = matches.filter((item) => categoryOf(item) === kind).length;
    if (count > 0) links.push(linkTo(refined(state, { kind }), "", counted(count, kind)));
  }
  return links;
}

/**
 * Contracts need not nest, so the other way round may have an answer too.
 * @param {State} state
 */
function drawReverse(state) {
  if (state.audience === state.without) return null;
  const reverse = refined(state, { audience: state.without, without: state.audience });
  const amount = counted(listingOf(reverse).matches.length, state.kind || "element");
  return linkTo(reverse, "reverse", `The other way round: ${amount}`);
}

/**
 * Names the filters that stand between the search and some of its matches.
 * @param {State} state
 * @param {Listing} listing
 */
function drawObstacles(state, { matches, leftOut, filters }) {
  const lines = [];
  for (const filter of filters) {
    const others = filters.filter((other) => other !== filter);
    const freed = leftOut.filter((item) => others.every((other) => other.accepts(item)));
    if (freed.length === 0) continue;
    const text = `“${filter.name}” leaves out ${counted(freed.length, "match")}. `;
    const link = linkTo(refined(state, filter.removal), "", "Remove this filter");
    lines.push(make("p", matches.length > 0 ? "quiet" : "hint", text, link));
  }
  if (lines.length > 0 || matches.length > 0 || !state.search.trim()) return lines;
  if (leftOut.length === 0) {
    const text = `No element has “${state.search}” in its name, tags or demands.`;
    return [make("p", "hint", text)];
  }
  const inTheWay = filters.filter((filter) => !leftOut.every(filter.accepts));
  const names = inTheWay.map((filter) => `“${filter.name}”`).join(" and ");
  const link = linkTo({ view: "browse", search: state.search }, "", "Remove these filters");
  return [make("p", "hint", `${names} leave out ${counted(leftOut.length, "match")}. `, link)];
}
