// One row of the table: an element, and its state for each audience.

import { changesTo, groupOf, isInsideExposed } from "./changes.js";
import { make } from "./dom.js";
import { listedChanges } from "./filters.js";
import { drawBadge } from "./reason.js";
import { contracts, isField, shownMembers, shows } from "./report.js";
import { breakable, withCode } from "./words.js";

/** @import { State } from "./address.js" */
/** @import { Line } from "./listing.js" */
/** @import { Contract, Item } from "./report.js" */

/**
 * @param {Line} line
 * @param {State} state
 */
export function drawRow(line, state) {
  const { item } = line;
  const heading = make(
    "th",
    `depth-${line.depth}`,
    make("div", "label", drawName(line), drawMarks(item)),
    state.view === "changes" && drawMessages(item, state),
  );
  heading.scope = "row";
  const cells = contracts.map((contract) => drawCell(item, contract));
  const row = make("tr", "element", heading, cells);
  row.dataset.row = item.coordinate;
  return row;
}

/** @param {Line} line */
function drawName({ item, canOpen, isOpen }) {
  // What holds an element is dimmed, so that the eye finds its own name.
  const outer = item.parent?.coordinate ?? "";
  const parts = [
    outer && make("span", "outer", breakable(outer)),
    ...breakable(item.coordinate.slice(outer.length)),
  ];
  if (!canOpen) return make(item.isGone ? "del" : "span", "name", parts);
  const opener = make("button", "name opener", make("span", "", parts));
  opener.tabIndex = -1;
  opener.ariaExpanded = String(isOpen);
  return opener;
}

/** @param {Item} item */
function drawMarks(item) {
  const demands = [...item.demands.keys()];
  return [
    // The name of a field or an argument tells its kind.
    !isField(item) && item.kind !== "argument" && make("span", "kind", item.kind),
    item.isDeprecated && make("span", "kind", "deprecated"),
    ...item.tags.map((tag) => make("span", "tag", tag)),
    ...demands.map((text) => make("span", "demand", `needs ${text}`)),
  ];
}

/**
 * @param {Item} item
 * @param {State} state
 */
function drawMessages(item, state) {
  const changes = listedChanges(state, item);
  const distinct = new Map(changes.map((change) => [change.message, change]));
  const affected = contracts.filter((contract) => changesTo(contract, item).length > 0);
  return [...distinct.values()].map((change) => {
    const sharing = affected.filter((contract) =>
      changesTo(contract, item).some(({ message }) => message === change.message),
    );
    // The cells tell who is affected, unless audiences are affected in different ways.
    const names = sharing.map(({ name }) => name).join(", ");
    const audiences = !state.audience && sharing.length < affected.length && ` (for ${names})`;
    return make("p", "message", drawBadge(change), " ", withCode(change.message), audiences);
  });
}

/**
 * @param {Item} item
 * @param {Contract} contract
 */
function drawCell(item, contract) {
  const isVisible = shows(contract, item);
  const { style, word, remark } = wordingOf(item, contract);
  const plain = isVisible ? "visible" : "hidden";
  const button = make(
    "button",
    `cell ${plain} ${style}`,
    make("span", "audience", contract.name),
    make("span", "state", word || plain),
  );
  const share = shownMembers(contract, item).length / item.members.length;
  if (style === "partial") button.style.setProperty("--share", `${100 * share}%`);
  button.tabIndex = -1;
  button.dataset.in = contract.name;
  button.ariaExpanded = "false";
  const verdict = `${item.coordinate} is ${plain} ${isVisible ? "to" : "from"} ${contract.name}`;
  button.ariaLabel = remark ? `${verdict}: ${remark}` : verdict;
  button.title = button.ariaLabel;
  return make("td", "", button);
}

/**
 * What a cell has to say beyond "visible" or "hidden".
 * @param {Item} item
 * @param {Contract} contract
 */
function wordingOf(item, contract) {
  const group = groupOf(changesTo(contract, item));
  if (group?.key === "breaking" && !shows(contract, item)) {
    return { style: group.key, word: item.isGone ? "removed" : "now hidden", remark: group.label };
  }
  if (group?.word) return { style: group.key, word: group.word, remark: group.label };
  if (item.isGone) return { style: "", word: "absent", remark: "not in the schema" };
  if (!shows(contract, item)) return { style: "", word: "", remark: "" };
  if (isInsideExposed(contract, item)) {
    return { style: "exposed", word: "new", remark: "part of something newly exposed" };
  }
  const shown = shownMembers(contract, item).length;
  const all = item.members.length;
  if (shown === all) return { style: "", word: "", remark: "" };
  return { style: "partial", word: `${shown}/${all}`, remark: `${shown} of ${all} members` };
}
