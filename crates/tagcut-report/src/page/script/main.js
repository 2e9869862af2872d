// Holds the state, draws it, and changes it when the reader acts.

import { hashOf, refined, stateOf } from "./address.js";
import { drawTop } from "./cards.js";
import { checked, drawControls, searchBox, stateAfter } from "./controls.js";
import { around, byId, fill, make } from "./dom.js";
import { focusCell, makeTabStop, moveFocus } from "./keyboard.js";
import { listingOf } from "./listing.js";
import { drawSummary } from "./summary.js";
import {
  chosenCell,
  drawChoice,
  drawHeadings,
  drawMore,
  drawTable,
  earlierButton,
  laterButton,
  redrawTable,
  rowOf,
  tableBody,
} from "./table.js";
import { drawWarnings } from "./warnings.js";

/** @import { State } from "./address.js" */

const summary = byId("summary", HTMLElement);
let current = stateOf("");

/** @param {State} state */
function remember(state) {
  current = state;
  history.replaceState(null, "", hashOf(state));
}

/** The row that a link is about: the chosen one, or else the one that was opened last. */
const targetRow = () => current.row || current.open.at(-1);

/** Returns the reason, if one is shown. */
function draw() {
  drawControls(current);
  const isWarnings = current.view === "warnings";
  const listing = isWarnings ? null : listingOf(current);
  fill(summary, listing ? drawSummary(current, listing) : drawWarnings(current));
  byId("warnings", HTMLElement).hidden = !isWarnings;
  byId("matrix", HTMLElement).hidden = !listing?.lines.length;
  drawTable(listing?.lines ?? [], current, targetRow());
  return drawChoice(current);
}

/** Returns the reason, if one is shown. */
function drawAddress() {
  const { state, unknown } = checked(stateOf(location.hash));
  current = state;
  const reason = draw();
  if (current.row && !reason) unknown.push(`${current.row} in ${current.in}`);
  for (const choice of unknown) {
    summary.append(make("p", "hint", `The link asks for “${choice}”, which is not here.`));
  }
  return reason;
}

/** Shows what the address asks for, and scrolls to it. */
function followAddress() {
  const reason = drawAddress();
  if (!location.hash) return scrollTo(0, 0);
  byId("explorer", HTMLElement).scrollIntoView();
  const opened = rowOf(targetRow());
  if (reason) {
    enter(reason);
  } else if (opened) {
    const isBelowTheMiddle = opened.getBoundingClientRect().top > innerHeight / 2;
    if (isBelowTheMiddle) opened.scrollIntoView();
    focusCell(opened.querySelector("button"));
  } else {
    summary.focus({ preventScroll: true });
  }
}

/**
 * Brings a reason into view with its row, and gives it the keys.
 * @param {HTMLElement} reason
 */
function enter(reason) {
  const cell = chosenCell(current);
  makeTabStop(cell);
  reason.focus({ preventScroll: true });
  reason.scrollIntoView({ block: "nearest" });
  cell?.closest("tr")?.scrollIntoView({ block: "nearest" });
}

/**
 * @param {string} row
 * @param {string} contract
 */
function choose(row, contract) {
  if (current.row === row && current.in === contract) return closeReason();
  remember({ ...current, row, in: contract });
  const reason = drawChoice(current);
  if (reason) enter(reason);
}

function closeReason() {
  const cell = chosenCell(current);
  remember(refined(current, {}));
  drawChoice(current);
  focusCell(cell);
}

/** @param {string} row */
function toggle(row) {
  const others = current.open.filter((other) => other !== row);
  const wasOpen = current.open.includes(row);
  remember(refined(current, { open: wasOpen ? others : [...others, row] }));
  redrawTable(listingOf(current).lines, current);
  focusCell(rowOf(row)?.querySelector("button"));
}

/** @param {HTMLElement} button */
async function copyLink(button) {
  try {
    await navigator.clipboard.writeText(location.href);
    button.textContent = "Copied";
  } catch {
    button.textContent = "Copy it from the address bar";
  }
}

/** @param {MouseEvent} event */
function onTableClick(event) {
  const button = around(event, "button");
  const row = around(event, "tr")?.dataset.row ?? "";
  if (button?.matches(".cell")) choose(row, button.dataset.in ?? "");
  else if (button?.matches(".opener")) toggle(row);
  else if (button?.matches(".close")) closeReason();
  else if (button?.matches(".copy")) copyLink(button);
}

/**
 * Left to the browser, a link to the present address would do nothing, and a tab would scroll.
 * @param {MouseEvent} event
 */
function onLinkClick(event) {
  const link = around(event, "a");
  const opensElsewhere = event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;
  if (!(link instanceof HTMLAnchorElement) || opensElsewhere) return;
  event.preventDefault();
  if (link.hash !== location.hash) history.pushState(null, "", link.hash);
  if (link.closest("#tabs")) drawAddress();
  else followAddress();
}

/** @param {Event} event */
function onInput({ target }) {
  if (!(target instanceof HTMLInputElement || target instanceof HTMLSelectElement)) return;
  current = { ...stateAfter(current, target), open: [] };
  draw();
  remember(current);
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (event.key === "Escape" && current.row) {
    event.preventDefault();
    closeReason();
  } else if (event.key === "/" && event.target !== searchBox && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    searchBox.focus();
    searchBox.select();
  } else {
    moveFocus(event, current);
  }
}

/** @param {"earlier" | "later"} side */
const showMore = (side) => focusCell(drawMore(side, current)?.querySelector("button"));

tableBody.addEventListener("click", onTableClick);
earlierButton.addEventListener("click", () => showMore("earlier"));
laterButton.addEventListener("click", () => showMore("later"));
document.addEventListener("click", onLinkClick);
document.addEventListener("input", onInput);
document.addEventListener("keydown", onKey);
addEventListener("hashchange", followAddress);
// The address says what to scroll to.
history.scrollRestoration = "manual";
drawTop();
drawHeadings();
followAddress();
