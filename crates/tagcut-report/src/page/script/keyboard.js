// Moves the focus between cells. The table is one tab stop, which stays where the focus was last.

import { around } from "./dom.js";
import { drawMore, tableBody } from "./table.js";

/** @import { State } from "./address.js" */

/** @type {Record<string, {down: number, right: number} | undefined>} */
const MOVES = {
  ArrowUp: { down: -1, right: 0 },
  ArrowDown: { down: 1, right: 0 },
  ArrowLeft: { down: 0, right: -1 },
  ArrowRight: { down: 0, right: 1 },
  PageUp: { down: -10, right: 0 },
  PageDown: { down: 10, right: 0 },
};

/** @param {HTMLButtonElement | null | undefined} button */
export function makeTabStop(button) {
  if (!button) return;
  tableBody.querySelector(".element [tabindex='0']")?.setAttribute("tabindex", "-1");
  button.tabIndex = 0;
}

/** @param {HTMLButtonElement | null | undefined} button */
export function focusCell(button) {
  makeTabStop(button);
  button?.focus({ preventScroll: true });
  button?.closest("tr")?.scrollIntoView({ block: "nearest" });
}

/**
 * Inside a reason, the keys are left to the browser, which scrolls with them.
 * @param {KeyboardEvent} event
 * @param {State} state
 */
export function moveFocus(event, state) {
  const move = MOVES[event.key];
  const cell = around(event, ".element > *");
  const row = cell?.closest("tr");
  const hasModifier = event.altKey || event.ctrlKey || event.metaKey;
  if (!move || hasModifier || !(cell instanceof HTMLTableCellElement) || !row) return;
  event.preventDefault();

  const wanted = elementRows().indexOf(row) + move.down;
  if (wanted < 0) drawMore("earlier", state);
  else if (wanted >= elementRows().length) drawMore("later", state);
  const rows = elementRows();
  const target = rows[Math.min(Math.max(rows.indexOf(row) + move.down, 0), rows.length - 1)];
  const button = target.cells[cell.cellIndex + move.right]?.querySelector("button");
  // A name is only a button if it can be opened.
  focusCell(button ?? (move.down === 0 ? null : target.querySelector("button")));
}

const elementRows = () => [...tableBody.rows].filter((row) => row.matches(".element"));
