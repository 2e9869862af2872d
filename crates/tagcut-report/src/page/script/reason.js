// The panel under a chosen cell: what changed, why it is visible or hidden, and what it is.

import { linkTo } from "./address.js";
import { changesTo, groupOf } from "./changes.js";
import { make } from "./dom.js";
import { stateShowing } from "./listing.js";
import { data, isField, items, shownMembers, shows, typeOf } from "./report.js";
import { breakable, capitalized, counted, numeral, withCode } from "./words.js";

/** @import { Change } from "./data.js" */
/** @import { Child } from "./dom.js" */
/** @import { Contract, Item } from "./report.js" */

/** Only a cascade makes longer chains. */
const MOST_STEPS = 100;
const MOST_MEMBERS = 24;

/**
 * @param {Item} item
 * @param {Contract} contract
 */
export function drawReason(item, contract) {
  const title = make(
    "h3",
    "",
    make("code", "", breakable(item.coordinate)),
    verdict(item, contract),
  );
  title.id = "reason-title";
  const buttons = [make("button", "copy", "Copy link"), make("button", "close", "Close")];
  const changes = changesTo(contract, item);
  const why = make(
    "div",
    "",
    changes.length > 0 && [
      make("h4", "", "What changed"),
      make("ul", "changes", changes.map(drawChange)),
    ],
    !item.isGone && [make("h4", "", "Why"), drawSteps(item, contract)],
  );
  const panel = make(
    "section",
    "",
    make("div", "reason-heading", title, make("div", "actions", buttons)),
    make("div", "reason-body", why, !item.isGone && drawFacts(item, contract)),
  );
  panel.id = "reason";
  panel.tabIndex = 0;
  panel.setAttribute("aria-labelledby", title.id);
  return panel;
}

/**
 * @param {Item} item
 * @param {Contract} contract
 */
function verdict(item, contract) {
  if (item.isGone) return ` is not in the schema for ${contract.name}`;
  return ` is ${shows(contract, item) ? "visible to" : "hidden from"} ${contract.name}`;
}

/** @param {Change} change */
export function drawBadge(change) {
  return make("span", `badge ${change.group}`, groupOf([change])?.label);
}

/** @param {Change} change */
function drawChange(change) {
  const causes = change.causes.map(({ message, place }) =>
    make("div", "place", withCode(message), ` · ${place}`),
  );
  const help = change.help.map((text) => make("div", "place", withCode(text)));
  const where = make("div", "place", `${change.code} · ${change.place}`);
  return make("li", "", drawBadge(change), " ", withCode(change.message), where, causes, help);
}

/**
 * The chain of reasons, from what decides down to the item.
 * @param {Item} item
 * @param {Contract} contract
 */
function drawSteps(item, contract) {
  // A set is iterated as it grows, and ends a chain that leads in a circle.
  const chain = new Set([item]);
  for (const step of chain) {
    const [, , nextRow] = contract.cells[step.row];
    if (nextRow !== null) chain.add(items[nextRow]);
  }
  const steps = [...chain].reverse();
  const skipped = steps.splice(1, Math.max(steps.length - MOST_STEPS, 0));
  const lines = steps.map((step) => drawStep(step, contract, step !== item));
  if (skipped.length > 0) {
    const text = `${counted(skipped.length, "more step")}, which \`tagcut explain\` lists`;
    lines.splice(1, 0, make("li", "quiet", withCode(text)));
  }
  return make("ol", "steps", lines);
}

/**
 * @param {Item} step
 * @param {Contract} contract
 * @param {boolean} isLinked
 */
function drawStep(step, contract, isLinked) {
  const [, sentence, nextRow, file, line] = contract.cells[step.row];
  const next = nextRow === null ? "" : items[nextRow].coordinate;
  const text = data.texts[sentence]
    .replace("\u0001", () => `\`${step.coordinate}\``)
    .replace("\u0002", () => `\`${next}\``);
  const parts = withCode(capitalized(text)).map((part) => {
    const isStep = part instanceof Node && part.textContent === step.coordinate;
    return isLinked && isStep ? linkToItem(step, contract, part) : part;
  });
  return make("li", "", make("p", "", parts), make("div", "place", `${data.texts[file]}:${line}`));
}

/**
 * @param {Item} item
 * @param {Contract} contract
 * @param {Child} content
 */
function linkToItem(item, contract, content = make("code", "", breakable(item.coordinate))) {
  return linkTo(stateShowing(item.coordinate, contract.name), "", content);
}

/**
 * @param {Item} item
 * @param {Contract} contract
 */
function drawFacts(item, contract) {
  const facts = make("dl", "facts");
  /**
   * @param {string} name
   * @param {Child | Child[]} value
   */
  const add = (name, value) => facts.append(make("dt", "", name), make("dd", "", value));

  add("Kind", item.isDeprecated ? `${item.kind}, deprecated` : item.kind);
  const type = typeOf(item);
  const typeName = make("code", "", item.type);
  if (item.type) add("Type", type ? linkToItem(type, contract, typeName) : typeName);
  if (item.tags.length > 0) add("Tags", item.tags.map(drawTagLink));
  const demands = [...item.demands].map(([text, source]) =>
    make("div", "", text, source !== item && [", from ", linkToItem(source, contract)]),
  );
  if (demands.length > 0) add("Demands", demands);
  else if (isField(item) && data.demands.length > 0) add("Demands", "nothing");
  if (contract.unreached.includes(item.row)) add("Reach", "listed, but no operation gets to it");
  const members = shownMembers(contract, item);
  if (members.length > 0) add("Shows", drawMembers(item, members, contract));
  if (item.description) add("About", make("p", "description", item.description));
  return facts;
}

/** @param {string} tag */
const drawTagLink = (tag) => linkTo({ view: "browse", tag }, "tag", tag);

/**
 * @param {Item} item
 * @param {Item[]} members
 * @param {Contract} contract
 */
function drawMembers(item, members, contract) {
  const links = members.slice(0, MOST_MEMBERS).map((member) => {
    const name = member.coordinate.slice(item.coordinate.length).replace(/\W/g, "");
    return linkToItem(member, contract, make("code", "", name));
  });
  if (members.length > MOST_MEMBERS) {
    const all = stateShowing(members[MOST_MEMBERS].coordinate, "");
    const state = { ...all, audience: contract.name, row: "" };
    links.push(linkTo(state, "", `and ${numeral(members.length - MOST_MEMBERS)} more`));
  }
  return make("div", "members", links);
}
