// The tabs, the search and the menus.

import { hashOf, linkTo, refined } from "./address.js";
import { GROUPS } from "./changes.js";
import { byId, fill, make } from "./dom.js";
import { categoryOf, contracts, data, items, narrowestFirst, operations } from "./report.js";
import { capitalized, nounFor } from "./words.js";

/** @import { Key, State } from "./address.js" */

/**
 * @typedef {object} Menu
 * @property {Key} key
 * @property {string} label
 * @property {[value: string, text: string][]} options
 */

const CATEGORIES = ["type", "field", "argument", "input field", "enum value", "directive"];

/** @type {Menu} */
const kindMenu = { key: "kind", label: "Kind", options: [["", "Any kind"]] };
for (const kind of [...operations, ...CATEGORIES]) {
  const isUsed = operations.includes(kind) || items.some((item) => categoryOf(item) === kind);
  const text = kind === "field" ? "Other fields" : capitalized(nounFor(2, kind));
  if (isUsed) kindMenu.options.push([kind, text]);
}

/** @type {Menu} */
const tagMenu = { key: "tag", label: "Tag", options: [["", "Any or none"]] };
for (const { name } of data.tags) tagMenu.options.push([name, name]);

/** @type {Menu} */
const demandsMenu = {
  key: "demands",
  label: "Demands",
  options: [
    ["", "Any or none"],
    ["nothing", "Nothing"],
    ["something", "Something"],
  ],
};

/** @type {Menu} */
const stateMenu = {
  key: "state",
  label: "State",
  options: [
    ["", "Visible"],
    ["hidden", "Hidden"],
  ],
};

/** @type {Menu} */
const changeMenu = { key: "change", label: "Change", options: [["", "Any change"]] };
for (const { key, label } of GROUPS) changeMenu.options.push([key, capitalized(label)]);

/**
 * @param {Key} key
 * @param {string} label
 * @param {string} any
 */
function contractMenu(key, label, any) {
  /** @type {Menu} */
  const menu = { key, label, options: [["", any]] };
  for (const { name } of contracts) menu.options.push([name, name]);
  return menu;
}

const audienceMenu = contractMenu("audience", "Audience", "Any audience");
const elementMenus = [kindMenu];
if (data.tags.length > 0) elementMenus.push(tagMenu);
if (data.demands.length > 0) elementMenus.push(demandsMenu);

/** The views that this report has something for. */
const views = [
  {
    key: "changes",
    question: "What does this change open up?",
    menus: [audienceMenu, changeMenu],
    isOffered: data.base !== null,
  },
  {
    key: "browse",
    question: "What can an audience call?",
    menus: [audienceMenu, stateMenu, ...elementMenus],
    isOffered: true,
  },
  {
    key: "compare",
    question: "What does one get that another does not?",
    menus: [
      contractMenu("audience", "Visible to", "Any audience"),
      contractMenu("without", "Hidden from", "Any other"),
      ...elementMenus,
    ],
    isOffered: contracts.length > 1,
  },
  {
    key: "warnings",
    question: "What needs a second look?",
    menus: [audienceMenu],
    isOffered: contracts.some((contract) => contract.warnings.length > 0),
  },
].filter((view) => view.isOffered);

export const searchBox = make("input", "");
Object.assign(searchBox, { type: "search", name: "search", autocomplete: "off" });
searchBox.spellcheck = false;
searchBox.placeholder = data.demands.length > 0 ? "Name, tag or scope" : "Name or tag";

const tabs = views.map(({ key, question }) =>
  linkTo({}, "", make("strong", "", capitalized(key)), make("span", "", ` ${question}`)),
);
fill(byId("tabs", HTMLElement), tabs);

/** The menus are only made again for another view, so that they keep the focus. */
let drawnView = "";

/** @param {State} state */
export function drawControls(state) {
  for (const [position, { key }] of views.entries()) {
    tabs[position].href = hashOf(stateOfTab(key, state));
    tabs[position].ariaCurrent = key === state.view ? "page" : null;
  }
  const controls = byId("controls", HTMLElement);
  if (drawnView !== state.view) {
    const search = make("label", "search", make("span", "", "Search"), searchBox);
    fill(controls, search, menusOf(state.view).map(drawMenu));
    drawnView = state.view;
  }
  if (searchBox.value !== state.search) searchBox.value = state.search;
  for (const select of controls.querySelectorAll("select")) {
    select.value = state[/** @type {Key} */ (select.name)];
    select.classList.toggle("set", select.value !== "");
    select.disabled = select.name === "state" && !state.audience;
  }
}

/** @param {string} view */
const menusOf = (view) => views.find(({ key }) => key === view)?.menus ?? [];

/** @param {Menu} menu */
function drawMenu({ key, label, options }) {
  const select = make("select", "");
  select.name = key;
  select.ariaLabel = label;
  for (const [value, text] of options) select.add(new Option(text, value));
  return make("label", "", make("span", "", label), select);
}

/**
 * A tab keeps the search. Comparing starts with the two narrowest audiences.
 * @param {string} view
 * @param {State} state
 * @returns {Partial<State>}
 */
function stateOfTab(view, { search }) {
  if (view !== "compare") return { view, search };
  const [narrowest, next] = narrowestFirst;
  return { view, search, audience: next.name, without: narrowest.name };
}

/**
 * The state after the reader has used a control.
 * @param {State} state
 * @param {HTMLInputElement | HTMLSelectElement} control
 */
export const stateAfter = (state, control) => refined(state, { [control.name]: control.value });

/**
 * Drops the choices that this report does not offer, as a link to an older one may have.
 * @param {State} wanted
 */
export function checked(wanted) {
  const state = { ...wanted };
  const unknown = [];
  if (!views.some(({ key }) => key === state.view)) {
    unknown.push(state.view);
    state.view = "browse";
  }
  const menus = menusOf(state.view);
  /** @type {Key[]} */
  const keys = ["audience", "state", "without", "change", "kind", "tag", "demands"];
  for (const key of keys) {
    const options = menus.find((menu) => menu.key === key)?.options ?? [];
    if (state[key] === "" || options.some(([value]) => value === state[key])) continue;
    unknown.push(state[key]);
    state[key] = "";
  }
  return { state, unknown };
}
