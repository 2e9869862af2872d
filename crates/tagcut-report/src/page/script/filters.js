// The conditions that a state puts on items.

import { GROUPS, changesTo, ofGroup } from "./changes.js";
import { categoryOf, contractNamed, contracts, isField, shows } from "./report.js";
import { capitalized, nounFor } from "./words.js";

/** @import { State } from "./address.js" */
/** @import { Change } from "./data.js" */
/** @import { Item } from "./report.js" */

/**
 * @typedef {object} Filter
 * @property {string} name
 * @property {(item: Item) => boolean} accepts
 * @property {Partial<State>} removal What takes it off.
 */

/** @type {Partial<State>} */
const TO_BROWSING = { view: "browse", audience: "", without: "", change: "" };

/** @param {State} state */
export function filtersOf(state) {
  if (state.view === "changes") return [changeFilter(state), ...changedForFilter(state)];
  const filters = state.view === "compare" ? [comparisonFilter(state)] : audienceFilter(state);
  if (state.kind) {
    filters.push({
      name: capitalized(nounFor(2, state.kind)),
      accepts: (item) => categoryOf(item) === state.kind,
      removal: { kind: "" },
    });
  }
  if (state.tag) {
    filters.push({
      name: `Tagged ${state.tag}`,
      accepts: (item) => item.tags.includes(state.tag),
      removal: { tag: "" },
    });
  }
  if (state.demands) {
    const wantsSome = state.demands === "something";
    filters.push({
      name: `Fields that demand ${state.demands}`,
      accepts: (item) => isField(item) && wantsSome === item.demands.size > 0,
      removal: { demands: "" },
    });
  }
  return filters;
}

/**
 * @param {State} state
 * @returns {Filter[]}
 */
function audienceFilter(state) {
  const contract = contractNamed(state.audience);
  if (!contract) return [];
  const wantsVisible = state.state !== "hidden";
  const name = `${wantsVisible ? "Visible to" : "Hidden from"} ${contract.name}`;
  /** @param {Item} item */
  const accepts = (item) => shows(contract, item) === wantsVisible;
  return [{ name, accepts, removal: { audience: "", state: "" } }];
}

/**
 * @param {State} state
 * @returns {Filter}
 */
function comparisonFilter(state) {
  const having = namedOrAll(state.audience);
  const lacking = namedOrAll(state.without);
  return {
    name: `Visible to ${state.audience || "one"}, hidden from ${state.without || "another"}`,
    accepts: (item) =>
      having.some((contract) => shows(contract, item)) &&
      lacking.some((contract) => !shows(contract, item)),
    removal: TO_BROWSING,
  };
}

/**
 * @param {State} state
 * @returns {Filter}
 */
function changeFilter(state) {
  const group = GROUPS.find(({ key }) => key === state.change);
  const anyAudience = { ...state, audience: "" };
  return {
    name: group ? capitalized(group.label) : "Changes",
    accepts: (item) => listedChanges(anyAudience, item).length > 0,
    removal: group ? { change: "" } : TO_BROWSING,
  };
}

/**
 * @param {State} state
 * @returns {Filter[]}
 */
function changedForFilter(state) {
  if (!state.audience) return [];
  const anyAudience = { ...state, audience: "" };
  /**
   * What changed for nobody is left out by the other filter, so this one is not in its way.
   * @param {Item} item
   */
  const accepts = (item) =>
    listedChanges(state, item).length > 0 || listedChanges(anyAudience, item).length === 0;
  return [{ name: `Changed for ${state.audience}`, accepts, removal: { audience: "" } }];
}

/**
 * The changes to an item that are of the chosen audience and group. A change that several contracts
 * share is listed for each.
 * @param {State} state
 * @param {Item} item
 * @returns {Change[]}
 */
export function listedChanges(state, item) {
  const changes = namedOrAll(state.audience).flatMap((contract) => changesTo(contract, item));
  return state.change ? ofGroup(state.change, changes) : changes;
}

/** @param {string} name */
export function namedOrAll(name) {
  const contract = contractNamed(name);
  return contract ? [contract] : contracts;
}
