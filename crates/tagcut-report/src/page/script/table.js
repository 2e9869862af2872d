// The table. It draws a window of its lines, so that a schema of any size stays quick.

import { byId, fill, make } from "./dom.js";
import { drawReason } from "./reason.js";
import { contractNamed, contracts, itemsByCoordinate } from "./report.js";
import { drawRow } from "./row.js";
import { numeral } from "./words.js";

/** @import { State } from "./address.js" */
/** @import { Line } from "./listing.js" */

const BATCH = 100;
/** In rem. `table.css` lays out the columns that these leave room for. */
const NAMES_WIDTH = 22;
const CELL_WIDTH = 7.5;

export const tableBody = byId("rows", HTMLTableSectionElement);
export const earlierButton = byId("earlier", HTMLButtonElement);
export const laterButton = byId("later", HTMLButtonElement);

/**
 * The lines from `start` up to `end` are drawn.
 * @type {{lines: Line[], start: number, end: number}}
 */
let drawn = { lines: [], start: 0, end: 0 };

/** Where the columns do not fit, each row puts its cells under its name, and labels them. */
export function drawHeadings() {
  const headings = ["Element", ...contracts.map(({ name }) => name)];
  const cells = headings.map((text) => Object.assign(make("th", "", text), { scope: "col" }));
  fill(byId("headings", HTMLElement), cells);

  const root = document.documentElement;
  const needed = `${NAMES_WIDTH + CELL_WIDTH * contracts.length}rem`;
  root.style.setProperty("--cell-width", `${CELL_WIDTH}rem`);
  root.style.setProperty("--table-width", needed);
  const tooNarrow = matchMedia(`(width < ${needed})`);
  const layOut = () => root.classList.toggle("stacked", tooNarrow.matches);
  tooNarrow.addEventListener("change", layOut);
  layOut();
}

/**
 * Draws the batch that has the line of `target`, or else the first, and some lines around it.
 * @param {Line[]} lines
 * @param {State} state
 * @param {string | undefined} target
 */
export function drawTable(lines, state, target) {
  const position = lines.findIndex((line) => line.item.coordinate === target);
  const start = position < BATCH ? 0 : position - BATCH / 2;
  const end = Math.max(position + BATCH / 2, BATCH);
  drawn = { lines, start, end: Math.min(end, lines.length) };
  drawWindow(state);
}

/**
 * Draws the lines again after one was opened or closed, and moves none of those above it.
 * @param {Line[]} lines
 * @param {State} state
 */
export function redrawTable(lines, state) {
  const added = Math.min(Math.max(lines.length - drawn.lines.length, 0), BATCH);
  drawn = { lines, start: drawn.start, end: Math.min(drawn.end + added, lines.length) };
  drawWindow(state);
}

/** @param {State} state */
function drawWindow(state) {
  fill(tableBody, rowsBetween(drawn.start, drawn.end, state));
  tableBody.querySelector("button")?.setAttribute("tabindex", "0");
  drawButtons();
}

/**
 * @param {number} start
 * @param {number} end
 * @param {State} state
 */
function rowsBetween(start, end, state) {
  return drawn.lines.slice(start, end).map((line) => drawRow(line, state));
}

/**
 * Adds a batch before or after the window, and returns the new row that is nearest to the old ones.
 * @param {"earlier" | "later"} side
 * @param {State} state
 */
export function drawMore(side, state) {
  const { lines, start, end } = drawn;
  if (side === "earlier") drawn.start = Math.max(start - BATCH, 0);
  else drawn.end = Math.min(end + BATCH, lines.length);
  const earlier = rowsBetween(drawn.start, start, state);
  const later = rowsBetween(end, drawn.end, state);
  tableBody.prepend(...earlier);
  tableBody.append(...later);
  drawButtons();
  return earlier.at(-1) ?? later.at(0);
}

function drawButtons() {
  const left = drawn.lines.length - drawn.end;
  earlierButton.hidden = drawn.start === 0;
  earlierButton.textContent = `Show earlier rows (${numeral(drawn.start)} left)`;
  laterButton.hidden = left === 0;
  laterButton.textContent = `Show more rows (${numeral(left)} left)`;
}

/** @param {string | undefined} coordinate */
export const rowOf = (coordinate) =>
  [...tableBody.rows].find((row) => coordinate && row.dataset.row === coordinate);

/**
 * The chosen cell, if it is drawn.
 * @param {State} state
 */
export function chosenCell(state) {
  const buttons = rowOf(state.row)?.querySelectorAll("button") ?? [];
  return [...buttons].find((button) => button.dataset.in === state.in);
}

/**
 * Puts the reason of the chosen cell in a row of its own, where it can cover nothing. Returns it.
 * @param {State} state
 */
export function drawChoice(state) {
  tableBody.querySelector(".explanation")?.remove();
  tableBody.querySelector(".cell[aria-expanded=true]")?.setAttribute("aria-expanded", "false");
  const cell = chosenCell(state);
  const item = itemsByCoordinate.get(state.row);
  const contract = contractNamed(state.in);
  if (!cell || !item || !contract) return null;

  cell.ariaExpanded = "true";
  const reason = drawReason(item, contract);
  const wide = make("td", "", reason);
  wide.colSpan = contracts.length + 1;
  cell.closest("tr")?.after(make("tr", "explanation", wide));
  return reason;
}
