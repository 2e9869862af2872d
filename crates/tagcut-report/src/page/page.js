// Schema text reaches the page only through text nodes, never as markup.

/** @typedef {[coordinate: string, kind: string, depth: number, type: string, description: string]} Row */
/** @typedef {[visible: number, sentence: number, next: number, file: number, line: number]} Cell */
/** @typedef {{name: string, include: string[], exclude: string[], cells: Cell[]}} Contract */
/** @typedef {{sources: string[], rows: Row[], contracts: Contract[], texts: string[]}} Report */

/** Rows are drawn in batches, so that a schema of any size stays quick. */
const BATCH = 200;
const MOST_STEPS = 100;

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no #${id}`);
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/** @type {Report} */
const report = JSON.parse(byId("report", HTMLScriptElement).text);
const search = byId("search", HTMLInputElement);
const only = byId("only", HTMLSelectElement);
const differs = byId("differs", HTMLInputElement);
const body = byId("rows", HTMLTableSectionElement);
const more = byId("more", HTMLButtonElement);
const searchable = report.rows.map(([coordinate]) => coordinate.toLowerCase());

/** The rows that pass the controls. @type {number[]} */
let matches = [];

/** @param {number} count */
const format = (count) => count.toLocaleString("en");

function drawContracts() {
  const shown = report.sources.slice(0, 3).join(", ");
  const others = report.sources.length - 3;
  byId("sources", HTMLElement).textContent = others > 0 ? `${shown} and ${others} more files` : shown;
  report.contracts.forEach((contract, column) => {
    const visible = contract.cells.filter(([isVisible]) => isVisible).length;
    const meter = Object.assign(make("meter", ""), { max: report.rows.length, value: visible, ariaHidden: "true" });
    const lists = Object.entries({ includes: contract.include, excludes: contract.exclude });
    const tags = lists.filter(([, list]) => list.length).map(([verb, list]) => `${verb} ${list.join(", ")}`);
    const counts = make("p", "", `${format(visible)} visible, ${format(report.rows.length - visible)} hidden`);
    const filter = make("p", "quiet", tags.join("; ") || "no tag filter");
    byId("counts", HTMLElement).append(make("li", "", make("h2", "", contract.name), counts, meter, filter));
    byId("headings", HTMLElement).append(Object.assign(make("th", "", contract.name), { scope: "col" }));
    only.add(new Option(`Visible in ${contract.name}`, `${column} 1`));
    only.add(new Option(`Hidden in ${contract.name}`, `${column} 0`));
  });
  differs.disabled = report.contracts.length < 2;
}

function applyControls() {
  const words = search.value.toLowerCase().split(/\s+/);
  const [column, state] = only.value.split(" ").map(Number);
  const [first] = report.contracts;
  matches = [...report.rows.keys()].filter(
    (row) =>
      words.every((word) => searchable[row].includes(word)) &&
      (!only.value || report.contracts[column].cells[row][0] === state) &&
      (!differs.checked || report.contracts.some(({ cells }) => cells[row][0] !== first.cells[row][0])),
  );
  byId("matches", HTMLOutputElement).value = `${format(matches.length)} of ${format(report.rows.length)} elements`;
  body.replaceChildren();
  drawBatch();
  const entry = body.querySelector("button");
  if (entry) entry.tabIndex = 0;
}

function drawBatch() {
  body.append(...matches.slice(body.rows.length, body.rows.length + BATCH).map(drawRow));
  const left = matches.length - body.rows.length;
  more.hidden = left === 0;
  more.textContent = `Show ${Math.min(left, BATCH)} more of ${format(left)}`;
}

/** @param {number} row */
function drawRow(row) {
  const [coordinate, kind, depth] = report.rows[row];
  const cells = report.contracts.map((contract) => {
    const [isVisible] = contract.cells[row];
    const button = make("button", isVisible ? "visible" : "", isVisible ? "visible" : "hidden");
    button.tabIndex = -1;
    button.ariaLabel = `${coordinate} is ${button.textContent} in ${contract.name}`;
    button.addEventListener("click", () => choose(button, contract, row));
    return make("td", "", button);
  });
  const heading = Object.assign(make("th", `depth-${depth}`, coordinate), { scope: "row" });
  return make("tr", "", heading, make("td", "quiet", kind), ...cells);
}

/**
 * @param {HTMLButtonElement} button
 * @param {Contract} contract
 * @param {number} row
 */
function choose(button, contract, row) {
  body.querySelector("[aria-current]")?.removeAttribute("aria-current");
  button.ariaCurrent = "true";
  focusCell(button);
  const [coordinate, kind, , type, description] = report.rows[row];
  const steps = new Set([row]);
  for (const step of steps) {
    const next = contract.cells[step][2];
    if (next >= 0 && steps.size < MOST_STEPS) steps.add(next);
  }
  byId("reason", HTMLElement).replaceChildren(
    make("h2", "", make("code", "", coordinate), ` is ${button.textContent} in ${contract.name}`),
    make("p", "quiet", type ? `${kind} of type ${type}` : kind),
    make("ol", "", ...[...steps].map((step) => drawStep(contract.cells[step], step))),
    steps.size === MOST_STEPS ? make("p", "quiet", "tagcut explain gives the rest of this chain.") : "",
    description && make("blockquote", "", description),
  );
}

/**
 * @param {Cell} cell
 * @param {number} row
 */
function drawStep([, sentence, next, file, line], row) {
  /** @param {number} other */
  const quoted = (other) => `\`${report.rows[other][0]}\``;
  const text = report.texts[sentence].replace("\u0001", () => quoted(row)).replace("\u0002", () => quoted(next));
  const parts = text.split(/`([\w@.(:)]+)`/).map((part, index) => (index % 2 ? make("code", "", part) : part));
  return make("li", "", ...parts, make("div", "quiet", `${report.texts[file]}:${line}`));
}

/**
 * The table is one tab stop, which stays on the cell that had the focus last.
 * @param {HTMLButtonElement} button
 */
function focusCell(button) {
  body.querySelector("[tabindex='0']")?.setAttribute("tabindex", "-1");
  button.tabIndex = 0;
  button.focus();
}

/** @param {KeyboardEvent} event */
function moveFocus(event) {
  /** @type {Record<string, [number, number] | undefined>} */
  const moves = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1], PageUp: [-20, 0], PageDown: [20, 0] };
  const move = moves[event.key];
  const cell = event.target instanceof Element ? event.target.closest("td") : null;
  const row = cell?.closest("tr");
  if (!move || !cell || !row) return;
  event.preventDefault();
  const wanted = Math.min(Math.max(row.sectionRowIndex + move[0], 0), matches.length - 1);
  if (wanted >= body.rows.length) drawBatch();
  const button = body.rows[wanted].cells[cell.cellIndex + move[1]]?.querySelector("button");
  if (button) focusCell(button);
}

for (const control of [search, only, differs]) control.addEventListener("input", applyControls);
body.addEventListener("keydown", moveFocus);
more.addEventListener("click", () => {
  const firstNew = body.rows.length;
  drawBatch();
  const button = body.rows[firstNew].querySelector("button");
  if (button) focusCell(button);
});
document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target === search) return;
  event.preventDefault();
  search.focus();
});
drawContracts();
applyControls();
