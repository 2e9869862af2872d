// Schema text reaches the page only through text nodes, never as markup.

/** @typedef {[coordinate: string, kind: string, depth: number, type: string, description: string]} Row */
/** @typedef {[state: number, sentence: number, next: number, file: number, line: number]} Cell */
/** @typedef {{name: string, filter: string[], warnings: [code: string, message: string, place: string][], cells: Cell[]}} Contract */
/** @typedef {{sources: string[], base: string | null, roots: number[], rows: Row[], contracts: Contract[], texts: string[]}} Report */

/** Rows are drawn in batches, so that a schema of any size stays quick. */
const BATCH = 200;
const MOST_STEPS = 100;
/** A contract's card folds the root fields and warnings past these counts. */
const MOST_ROOTS = 12;
const MOST_WARNINGS = 3;
const STATES = ["hidden", "visible", "new"];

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
/** The types whose members are listed while no control narrows the table. @type {Set<number>} */
const expanded = new Set();

/** @param {number} count */
const format = (count) => count.toLocaleString("en");
const isNarrowed = () => Boolean(search.value.trim() || only.value || differs.checked);

/**
 * The rows inside a type, at any depth.
 * @param {number} row
 */
function inside(row) {
  const rows = [];
  for (let next = row + 1; report.rows[next]?.[2] > 0; next++) rows.push(next);
  return rows;
}

/** @param {number} row */
const membersOf = (row) => inside(row).filter((other) => report.rows[other][2] === 1);

/**
 * Text in which backticks mark code.
 * @param {string} text
 */
const withCode = (text) =>
  text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? make("code", "", part) : part));

/**
 * @param {string} title
 * @param {HTMLElement[]} items
 * @param {number} most
 */
function drawList(title, items, most) {
  const rest = items.slice(most);
  const folded = rest.length
    ? make(
        "details",
        "",
        make("summary", "", `${format(rest.length)} more`),
        make("ul", "", ...rest),
      )
    : "";
  return make(
    "div",
    "listing",
    make("h3", "", `${title} (${format(items.length)})`),
    make("ul", "", ...items.slice(0, most)),
    folded,
  );
}

/** @param {Contract} contract */
function drawCard(contract) {
  const visible = contract.cells.filter(([state]) => state).length;
  const exposed = contract.cells.filter(([state]) => state === 2).length;
  const counts = make(
    "p",
    "",
    `${format(visible)} visible, ${format(report.rows.length - visible)} hidden`,
  );
  if (report.base)
    counts.append(", ", make("strong", exposed ? "new" : "", `${format(exposed)} newly exposed`));
  const meter = Object.assign(make("meter", ""), {
    max: report.rows.length,
    value: visible,
    ariaHidden: "true",
  });
  const filter = make("p", "quiet filter", contract.filter.join("; ") || "no filter");

  const shownRoots = report.roots.flatMap(membersOf).filter((row) => contract.cells[row][0]);
  shownRoots.sort((a, b) => contract.cells[b][0] - contract.cells[a][0]);
  const roots = shownRoots.map((row) =>
    make("li", `root ${STATES[contract.cells[row][0]]}`, make("code", "", report.rows[row][0])),
  );
  const warnings = contract.warnings.map(([code, message, place]) =>
    make("li", "warning", ...withCode(message), make("div", "quiet", `${code} ${place}`)),
  );
  const lists = [
    drawList("Root fields", roots, MOST_ROOTS),
    warnings.length ? drawList("Warnings", warnings, MOST_WARNINGS) : "",
  ];
  return make("li", "", make("h2", "", contract.name), counts, meter, filter, ...lists);
}

function drawContracts() {
  const shown = report.sources.slice(0, 3).join(", ");
  const others = report.sources.length - 3;
  const since = report.base ? `, compared with ${report.base}` : "";
  byId("sources", HTMLElement).textContent =
    (others > 0 ? `${shown} and ${others} more files` : shown) + since;
  if (report.base) only.add(new Option("Newly exposed", "new"));
  report.contracts.forEach((contract) => {
    byId("counts", HTMLElement).append(drawCard(contract));
    byId("headings", HTMLElement).append(
      Object.assign(make("th", "", contract.name), { scope: "col" }),
    );
    only.add(new Option(`Visible in ${contract.name}`, `visible:${contract.name}`));
    only.add(new Option(`Hidden in ${contract.name}`, `hidden:${contract.name}`));
  });
  differs.disabled = report.contracts.length < 2;
}

/** @returns {(row: number) => boolean} */
function chosenState() {
  if (only.value === "new")
    return (row) => report.contracts.some(({ cells }) => cells[row][0] === 2);
  const wantsVisible = only.value.startsWith("visible:");
  const contract = report.contracts.find(
    ({ name }) => only.value === `${wantsVisible ? "visible" : "hidden"}:${name}`,
  );
  return (row) => !contract || contract.cells[row][0] > 0 === wantsVisible;
}

function findMatches() {
  const all = [...report.rows.keys()];
  if (!isNarrowed()) {
    return all
      .filter((row) => report.rows[row][2] === 0)
      .flatMap((row) => (expanded.has(row) ? [row, ...inside(row)] : [row]));
  }
  const [words, hasState, [first]] = [
    search.value.toLowerCase().split(/\s+/),
    chosenState(),
    report.contracts,
  ];
  /** @param {number} row */
  const varies = (row) =>
    report.contracts.some(({ cells }) => !cells[row][0] !== !first.cells[row][0]);
  return all.filter(
    (row) =>
      words.every((word) => searchable[row].includes(word)) &&
      hasState(row) &&
      (!differs.checked || varies(row)),
  );
}

function drawTable() {
  matches = findMatches();
  const types = () =>
    `${format(report.rows.filter(([, , depth]) => depth === 0).length)} types and directives`;
  byId("matches", HTMLOutputElement).value = isNarrowed()
    ? `${format(matches.length)} of ${format(report.rows.length)} elements`
    : types();
  body.replaceChildren();
  drawBatch();
  const entry = body.querySelector("td button");
  if (entry instanceof HTMLButtonElement) entry.tabIndex = 0;
}

function applyControls() {
  const state = new URLSearchParams({
    search: search.value,
    only: only.value,
    differs: differs.checked ? "1" : "",
  });
  history.replaceState(null, "", `#${state}`);
  drawTable();
}

function readAddress() {
  const state = new URLSearchParams(location.hash.slice(1));
  search.value = state.get("search") ?? "";
  only.value = state.get("only") ?? (report.base ? "new" : "");
  if (only.selectedIndex < 0) only.selectedIndex = 0;
  differs.checked = Boolean(state.get("differs")) && !differs.disabled;
  drawTable();
}

/** @param {number} row */
function toggle(row) {
  const drawn = body.rows.length;
  if (!expanded.delete(row)) expanded.add(row);
  drawTable();
  while (body.rows.length < Math.min(drawn, matches.length)) drawBatch();
  const button = body.rows[matches.indexOf(row)].querySelector("button");
  if (button) focusCell(button);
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
  const members = depth === 0 && !isNarrowed() ? membersOf(row) : [];
  const cells = report.contracts.map((contract) => {
    const state = STATES[contract.cells[row][0]];
    const button = make("button", state, state);
    button.tabIndex = -1;
    button.ariaLabel = `${coordinate} is ${state} in ${contract.name}`;
    button.addEventListener("click", () => choose(button, contract, row));
    const shown = members.filter((member) => contract.cells[member][0]).length;
    return make(
      "td",
      "",
      button,
      shown ? make("span", "quiet", ` ${shown} of ${members.length}`) : "",
    );
  });
  const opener = Object.assign(make("button", "opener", coordinate), {
    tabIndex: -1,
    ariaExpanded: String(expanded.has(row)),
  });
  opener.addEventListener("click", () => toggle(row));
  const heading = Object.assign(
    make("th", `depth-${depth}`, members.length ? opener : coordinate),
    { scope: "row" },
  );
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
    steps.size === MOST_STEPS
      ? make("p", "quiet", "tagcut explain gives the rest of this chain.")
      : "",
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
  const text = report.texts[sentence]
    .replace("\u0001", () => quoted(row))
    .replace("\u0002", () => quoted(next));
  return make("li", "", ...withCode(text), make("div", "quiet", `${report.texts[file]}:${line}`));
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
  const moves = {
    ArrowUp: [-1, 0],
    ArrowDown: [1, 0],
    ArrowLeft: [0, -1],
    ArrowRight: [0, 1],
    PageUp: [-20, 0],
    PageDown: [20, 0],
  };
  const move = moves[event.key];
  const cell = event.target instanceof Element ? event.target.closest("td, th") : null;
  const row = cell?.closest("tr");
  if (!move || !(cell instanceof HTMLTableCellElement) || !row) return;
  event.preventDefault();
  const wanted = Math.min(Math.max(row.sectionRowIndex + move[0], 0), matches.length - 1);
  if (wanted >= body.rows.length) drawBatch();
  // The column of kinds has nothing to choose.
  const column = cell.cellIndex + move[1] === 1 ? 1 + move[1] : cell.cellIndex + move[1];
  const button =
    body.rows[wanted].cells[column]?.querySelector("button") ??
    (move[0] ? body.rows[wanted].querySelector("button") : null);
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
addEventListener("hashchange", readAddress);
drawContracts();
readAddress();
