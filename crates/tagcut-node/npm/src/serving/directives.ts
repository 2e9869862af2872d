// Chooses a contract's directives. Plugins look up definitions that no client may use, such as that
// of `@cacheControl`, and stop guarding if one is missing. But introspection lists them all.

import * as graphql from "graphql";
import type { GraphQLDirective, GraphQLFieldConfigArgumentMap } from "graphql";

import type { Copier } from "./copier.js";
import { coerce, hasDefault, isBuiltInDirective, isExecutableLocation } from "./elements.js";
import { appliedTo, markNames } from "./marks.js";
import { type Fault, refusal } from "./refusal.js";
import type { Selection } from "./selection.js";
import { StandIns } from "./stand-ins.js";
import { hiddenPartOfUse, type Use, visibleUses } from "./uses.js";

export class Directives {
  /** Those of clients, and those that something visible uses. */
  readonly listed: GraphQLDirective[] = [];
  /** The server's others. Only a plugin that asks for one by its name needs it. */
  readonly unlisted = new Map<string, GraphQLDirective>();

  readonly #selection: Selection;
  readonly #copier: Copier;
  readonly #standIns: StandIns;
  readonly #markNames: Map<string, string>;
  readonly #faults: Fault[] = [];

  constructor(selection: Selection, copier: Copier) {
    this.#selection = selection;
    this.#copier = copier;
    this.#standIns = new StandIns(selection);
    this.#markNames = markNames(selection.schema);

    const usesByName = visibleUses(selection);
    const unused = [];
    for (const directive of selection.schema.getDirectives()) {
      const uses = usesByName.get(directive.name) ?? [];
      if (graphql.specifiedDirectives.includes(directive)) {
        this.listed.push(directive);
      } else if (isBuiltInDirective(directive)) {
        this.listed.push(copier.builtInDirective(directive));
      } else if (selection.shows(directive)) {
        this.#addForClients(directive, uses);
      } else if (uses.length > 0) {
        this.#addForPlugins(directive, uses);
      } else {
        unused.push(directive);
      }
    }
    // These come last, so that the numbers of the listed stand-ins have no gaps.
    for (const directive of unused) this.#addForPlugins(directive, []);
    if (this.#faults.length > 0) throw refusal("DIRECTIVE_NEEDS_HIDDEN", this.#faults);
  }

  /** Clients may write this one, so it has the contract's own types, and plugins get those too. */
  #addForClients(directive: GraphQLDirective, uses: readonly Use[]) {
    for (const { coordinate, node } of uses) {
      const hidden = node && hiddenPartOfUse(this.#selection, directive, node);
      if (!hidden) continue;
      this.#faults.push({
        coordinate,
        message:
          `\`@${directive.name}\` on \`${coordinate}\` depends on the hidden \`${hidden}\`, ` +
          "so a plugin could not read it",
        help:
          `hide \`${coordinate}\`, show \`${hidden}\`, or take the directive out of the ` +
          "contract: it must have no location in operations, and not be a kept one",
      });
    }
    this.listed.push(this.#copier.directive(directive));
  }

  #addForPlugins(directive: GraphQLDirective, uses: readonly Use[]) {
    const locations = directive.locations.filter((location) => !isExecutableLocation(location));
    // Tags have done their work, and clients need not learn that there are any.
    if (locations.length === 0 || this.#markNames.has(directive.name)) return;

    const marked = [directive, ...directive.args].find((part) => this.#mayBeExcluded(part));
    const [firstUse] = uses;
    if (marked && firstUse) {
      const name = `@${directive.name}`;
      const coordinate = marked === directive ? name : `${name}(${marked.name}:)`;
      this.#faults.push({
        coordinate,
        message:
          `\`${coordinate}\` is marked, but plugins need its definition to guard ` +
          `\`${firstUse.coordinate}\`, and clients can read that`,
        help: `remove the mark, or hide everything that uses \`${name}\``,
      });
    }
    if (marked) return;

    for (const { node } of uses) {
      if (node) this.#standIns.noteUse(node);
    }
    const copy = this.#copyForPlugins(directive, locations);
    if (firstUse) this.listed.push(copy);
    else this.unlisted.set(copy.name, copy);
  }

  /** It has no descriptions, since nobody has checked those for what they give away. */
  #copyForPlugins(directive: GraphQLDirective, locations: graphql.DirectiveLocation[]) {
    const args = Object.create(null) as GraphQLFieldConfigArgumentMap;
    for (const argument of directive.args) {
      const needsStandIn = this.#standIns.isNeededFor(argument);
      args[argument.name] = {
        type: needsStandIn ? this.#standIns.typeFor(argument) : this.#copier.refer(argument.type),
        defaultValue: hasDefault(argument) ? coerce(argument) : undefined,
        extensions: this.#copier.data.extensions(argument.extensions),
        astNode: argument.astNode,
      };
    }
    return new graphql.GraphQLDirective({
      name: directive.name,
      isRepeatable: directive.isRepeatable,
      locations,
      args,
      extensions: this.#copier.data.extensions(directive.extensions),
      astNode: directive.astNode,
    });
  }

  #mayBeExcluded(element: object): boolean {
    for (const { name, args } of appliedTo(element)) {
      const mark = this.#markNames.get(name);
      const tag = String((args as { name?: unknown } | undefined)?.name);
      if (mark === "inaccessible") return true;
      if (mark === "tag" && this.#selection.verdicts.mayExclude(tag)) return true;
    }
    return false;
  }
}
