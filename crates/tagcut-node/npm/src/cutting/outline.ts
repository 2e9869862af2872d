// Writes an executable schema as SDL for the engine, and numbers its elements.

import * as graphql from "graphql";
import type { GraphQLArgument, GraphQLNamedType, GraphQLSchema } from "graphql";

import {
  defaultLiteral,
  type DirectedNode,
  extensionNodesOf,
  hasDefault,
  type InputValue,
  isBuiltInDirective,
  keywordOf,
  type Member,
  membersOf,
  OPERATIONS,
  ownTypes,
} from "../serving/elements.js";
import { MarkWriter } from "./marks.js";

interface ExtensionNode extends DirectedNode {
  fields?: readonly { name: graphql.NameNode }[];
  values?: readonly { name: graphql.NameNode }[];
}

const EVERYWHERE =
  "SCHEMA | SCALAR | OBJECT | FIELD_DEFINITION | ARGUMENT_DEFINITION | INTERFACE | UNION | ENUM " +
  "| ENUM_VALUE | INPUT_OBJECT | INPUT_FIELD_DEFINITION | DIRECTIVE_DEFINITION";
/** Unlike the engine's own, these may be on a directive, so that only an excluded tag is refused. */
const MARK_DEFINITIONS = `
directive @tag(name: String!) repeatable on ${EVERYWHERE}
directive @inaccessible on ${EVERYWHERE}`;

export class Outline {
  readonly sdl: string;
  readonly coordinates: string[] = [];
  /** Each element's place among the coordinates. */
  readonly positions = new Map<object, number>();
  readonly #marks: MarkWriter;
  #hasMarkedDirective = false;

  constructor(schema: GraphQLSchema) {
    this.#marks = new MarkWriter(schema);
    const definitions = [this.#roots(schema)];
    for (const directive of schema.getDirectives()) {
      if (isBuiltInDirective(directive) || this.#marks.isReserved(directive.name)) continue;
      definitions.push(this.#directive(directive));
    }
    for (const type of ownTypes(schema)) definitions.push(this.#type(type));
    if (this.#hasMarkedDirective) definitions.push(MARK_DEFINITIONS);
    this.sdl = definitions.join("\n");
  }

  /** The SDL in which the schema's marks were written. Only that has their layout. */
  get markedSources(): { name: string; text: string }[] {
    return Array.from(this.#marks.sources, ({ name, body }) => ({ name, text: body }));
  }

  #number(element: object, coordinate: string) {
    this.positions.set(element, this.coordinates.length);
    this.coordinates.push(coordinate);
  }

  #roots(schema: GraphQLSchema): string {
    let listed = "";
    for (const operation of OPERATIONS) {
      const type = schema.getRootType(operation);
      if (type) listed += `${operation}: ${type.name} `;
    }
    return `${describe(schema)}schema${this.#marks.withExtensions(schema)} { ${listed}}`;
  }

  #directive(directive: graphql.GraphQLDirective): string {
    const name = `@${directive.name}`;
    this.#number(directive, name);
    const args = this.#arguments(directive.args, name);
    const marks = this.#marks.withExtensions(directive);
    if (marks) this.#hasMarkedDirective = true;
    // The specification has no location for a fragment's variables yet.
    const locations = directive.locations.join(" | ").replace("FRAGMENT_VARIABLE", "VARIABLE");
    return `${describe(directive)}directive ${name}${args}${marks} on ${locations}`;
  }

  #type(type: GraphQLNamedType): string {
    this.#number(type, type.name);
    const head = `${keywordOf(type)} ${type.name}`;

    // A marked extension stays one, since the guards ask which members it brought.
    const remaining = new Map(membersOf(type).map((member) => [member.name, member]));
    let extensions = "";
    for (const node of extensionNodesOf<ExtensionNode>(type)) {
      const marks = this.#marks.among(node.directives);
      if (!marks) continue;
      const brought = [];
      for (const { name } of node.fields ?? node.values ?? []) {
        const member = remaining.get(name.value);
        if (member) brought.push(member);
        remaining.delete(name.value);
      }
      extensions += `\nextend ${head}${marks}${this.#block(brought, type)}`;
    }

    const marks = this.#marks.ofDefinition(type);
    const body = graphql.isUnionType(type)
      ? ` = ${type.getTypes().join(" | ")}`
      : this.#block([...remaining.values()], type);
    return `${describe(type)}${head}${afterName(type)}${marks}${body}${extensions}`;
  }

  #block(members: readonly Member[], owner: GraphQLNamedType): string {
    if (members.length === 0) return "";
    const lines = [];
    for (const member of members) {
      const coordinate = `${owner.name}.${member.name}`;
      this.#number(member, coordinate);
      if ("args" in member) {
        const args = this.#arguments(member.args, coordinate);
        lines.push(this.#line(member, `${args}: ${String(member.type)}`));
      } else {
        lines.push(this.#line(member, "type" in member ? typeAndDefault(member) : ""));
      }
    }
    return ` {\n${lines.join("\n")}\n}`;
  }

  #arguments(args: readonly GraphQLArgument[], owner: string): string {
    if (args.length === 0) return "";
    const lines = [];
    for (const argument of args) {
      this.#number(argument, `${owner}(${argument.name}:)`);
      lines.push(this.#line(argument, typeAndDefault(argument)));
    }
    return `(${lines.join("\n")})`;
  }

  #line(element: Member | GraphQLArgument, signature: string): string {
    const reason = element.deprecationReason;
    const deprecated = reason ? ` @deprecated(reason: ${quote(reason)})` : "";
    const marks = this.#marks.ofDefinition(element);
    return describe(element) + element.name + signature + deprecated + marks;
  }
}

function quote(text: string): string {
  return JSON.stringify(text.toWellFormed());
}

function describe({ description }: { description?: string | null | undefined }): string {
  return description ? `${quote(description)}\n` : "";
}

function afterName(type: GraphQLNamedType): string {
  if (graphql.isInputObjectType(type)) return type.isOneOf ? " @oneOf" : "";
  const interfaces = "getInterfaces" in type ? type.getInterfaces() : [];
  return interfaces.length > 0 ? ` implements ${interfaces.join(" & ")}` : "";
}

function typeAndDefault(input: InputValue): string {
  const type = `: ${String(input.type)}`;
  if (!hasDefault(input)) return type;
  const literal = defaultLiteral(input);
  return `${type} = ${literal ? graphql.print(literal) : "null"}`;
}
