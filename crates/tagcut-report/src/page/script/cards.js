// The top of the page: a card for each contract, whose counts link to what they count.

import { linkTo } from "./address.js";
import { GROUPS, histories, historyOf, ofGroup } from "./changes.js";
import { byId, fill, make } from "./dom.js";
import { contracts, data, items, operations } from "./report.js";
import { counted, nounFor, numeral } from "./words.js";

/** @import { History } from "./data.js" */
/** @import { Contract } from "./report.js" */

const MOST_SOURCES = 3;
/** A filter that takes more characters to describe is folded. */
const LONGEST_FILTER = 100;

export function drawTop() {
  let sources = data.sources.slice(0, MOST_SOURCES).join(", ");
  if (data.sources.length > MOST_SOURCES) {
    sources += ` and ${counted(data.sources.length - MOST_SOURCES, "more file")}`;
  }
  document.title = `Contract report: ${sources}`;
  const since = data.base && [", compared with ", make("code", "", data.base.revision)];
  fill(byId("sources", HTMLElement), sources, since);

  const removed = histories.filter((history) => history.fate === "removed");
  fill(byId("cards", HTMLElement), contracts.map(drawCard), removed.map(drawRemovedCard));
}

/** @param {Contract} contract */
function drawCard(contract) {
  const audience = contract.name;
  const history = historyOf(contract);
  const warnings = contract.warnings.filter((warning) => !warning.isNote).length;
  const heading = make(
    "div",
    "card-heading",
    make("h2", "", audience),
    history?.fate === "new" && make("span", "badge exposed", "new contract"),
    warnings > 0 && linkTo({ view: "warnings", audience }, "warned", counted(warnings, "warning")),
  );
  return make(
    "li",
    "card",
    heading,
    drawFilter(contract),
    make(
      "div",
      "roots",
      operations.map((operation) => drawRootCount(contract, operation)),
    ),
    drawShare(contract),
    history && drawChangeCounts(history),
  );
}

/** @param {Contract} contract */
function drawFilter(contract) {
  const text = contract.filter.join("; ") || "no filter";
  if (text.length <= LONGEST_FILTER) return make("p", "filter quiet", text);
  const start = `${text.slice(0, LONGEST_FILTER / 2)}…`;
  return make("details", "filter quiet", make("summary", "", start), text);
}

/**
 * @param {Contract} contract
 * @param {string} kind
 */
function drawRootCount(contract, kind) {
  const count = contract.rootFields.filter((field) => field.kind === kind).length;
  const words = [make("strong", "", numeral(count)), ` ${nounFor(count, kind)}`];
  return linkTo({ view: "browse", audience: contract.name, kind }, "", words);
}

/** @param {Contract} contract */
function drawShare(contract) {
  const bar = make("span", "");
  bar.style.width = `${(100 * contract.size) / items.length}%`;
  const visible = { view: "browse", audience: contract.name };
  const hidden = items.length - contract.size;
  return make(
    "div",
    "share",
    make("div", "bar", bar),
    linkTo(visible, "", `${numeral(contract.size)} visible`),
    linkTo({ ...visible, state: "hidden" }, "", `${numeral(hidden)} hidden`),
  );
}

/** @param {History} history */
function drawChangeCounts({ name, changes }) {
  const links = [];
  for (const { key, label } of GROUPS) {
    const count = ofGroup(key, changes).length;
    const state = { view: "changes", audience: name, change: key };
    if (count > 0) links.push(linkTo(state, `badge ${key}`, `${numeral(count)} ${label}`));
  }
  return make("div", "changed", links.length > 0 ? links : make("span", "quiet", "No changes"));
}

/** @param {History} history */
function drawRemovedCard({ name }) {
  return make(
    "li",
    "card",
    make("div", "card-heading", make("h2", "", name), make("span", "badge breaking", "removed")),
    make("p", "filter quiet", "The config no longer has this contract."),
  );
}
