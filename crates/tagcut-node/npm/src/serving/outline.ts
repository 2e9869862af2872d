// Writes an executable schema as SDL for the engine, and numbers its elements.

import * as graphql from "graphql";
import type {
  GraphQLArgument,
  GraphQLEnumValue,
  GraphQLField,
  GraphQLInputField,
  GraphQLNamedType,
  GraphQLSchema,
} from "graphql";

import { type Directed, Marks } from "./marks.js";

type InputValue = GraphQLArgument | GraphQLInputField;
type Member = GraphQLField<unknown, unknown> | GraphQLInputField | GraphQLEnumValue;

interface ExtensionNode extends Directed {
  fields?: readonly { name: { value: string } }[];
  values?: readonly { name: { value: string } }[];
}

/** How graphql 17 keeps a default. */
export interface WithDefault {
  default?: { literal?: graphql.ConstValueNode; value?: unknown };
}

const { valueToLiteral } = graphql as unknown as { valueToLiteral: typeof graphql.astFromValue };

export function isBuiltIn(type: GraphQLNamedType): boolean {
  return type.name.startsWith("__") || graphql.isSpecifiedScalarType(type);
}

export function hasDefault(input: InputValue & WithDefault): boolean {
  return input.defaultValue !== undefined || input.default !== undefined;
}

function describe({ description }: { description?: string | null | undefined }): string {
  return description ? `${JSON.stringify(description.toWellFormed())}\n` : "";
}

/** For an input object the written literal comes first, since a coerced one also has defaults that may be hidden. */
function defaultOf(input: InputValue & WithDefault): string {
  if (!hasDefault(input)) return "";
  try {
    const coerced = () =>
      input.default
        ? valueToLiteral(input.default.value, input.type)
        : graphql.astFromValue(input.defaultValue, input.type);
    const written = graphql.isInputObjectType(graphql.getNamedType(input.type))
      ? input.astNode?.defaultValue
      : undefined;
    const literal = input.default?.literal ?? written ?? coerced();
    return ` = ${literal ? graphql.print(literal) : "null"}`;
  } catch {
    // A custom scalar's value may have no literal.
    return " = null";
  }
}

export class Outline {
  readonly sdl: string;
  readonly coordinates: string[] = [];
  /** Each element's place among the coordinates. */
  readonly positions = new Map<object, number>();
  readonly #marks: Marks;

  constructor(schema: GraphQLSchema) {
    this.#marks = new Marks(schema);
    const types = Object.values(schema.getTypeMap()).filter((type) => !isBuiltIn(type));
    const directives = schema
      .getDirectives()
      .filter((it) => !graphql.isSpecifiedDirective(it) && !this.#marks.isReserved(it.name));
    this.sdl = [
      this.#roots(schema),
      ...directives.map((it) => this.#directive(it)),
      ...types.map((it) => this.#type(it)),
    ].join("\n");
  }

  #number(element: object, coordinate: string) {
    this.positions.set(element, this.coordinates.push(coordinate) - 1);
  }

  #roots(schema: GraphQLSchema): string {
    const roots = {
      query: schema.getQueryType(),
      mutation: schema.getMutationType(),
      subscription: schema.getSubscriptionType(),
    };
    const listed = Object.entries(roots).map(([operation, type]) =>
      type ? `${operation}: ${type.name} ` : "",
    );
    const marks =
      this.#marks.of(schema) +
      schema.extensionASTNodes.map((node) => this.#marks.in(node)).join("");
    return `${describe(schema)}schema${marks} { ${listed.join("")}}`;
  }

  #directive(directive: graphql.GraphQLDirective): string {
    const name = `@${directive.name}`;
    this.#number(directive, name);
    return `${describe(directive)}directive ${name}${this.#arguments(directive.args, name)} on ${directive.locations.join(" | ").replace("FRAGMENT_VARIABLE", "VARIABLE")}`;
  }

  #type(type: GraphQLNamedType): string {
    this.#number(type, type.name);
    const [keyword, afterName, afterMarks, members] = shapeOf(type);
    const block = (own: readonly Member[]) =>
      own.length ? ` {\n${own.map((it) => this.#member(it, type.name)).join("\n")}\n}` : "";

    // A marked extension stays one, since the guards ask which members it brought.
    let [rest, extensions] = [members, ""];
    for (const node of type.extensionASTNodes as readonly ExtensionNode[]) {
      const marks = this.#marks.in(node);
      if (!marks) continue;
      const names = new Set((node.fields ?? node.values ?? []).map((it) => it.name.value));
      extensions += `\nextend ${keyword} ${type.name}${marks}${block(rest.filter((it) => names.has(it.name)))}`;
      rest = rest.filter((it) => !names.has(it.name));
    }
    return `${describe(type)}${keyword} ${type.name}${afterName}${this.#marks.of(type)}${afterMarks}${block(rest)}${extensions}`;
  }

  #member(member: Member, owner: string): string {
    const coordinate = `${owner}.${member.name}`;
    this.#number(member, coordinate);
    if ("args" in member)
      return this.#line(
        member,
        `${this.#arguments(member.args, coordinate)}: ${member.type.toString()}`,
      );
    return this.#line(
      member,
      "type" in member ? `: ${member.type.toString()}${defaultOf(member)}` : "",
    );
  }

  #arguments(args: readonly GraphQLArgument[], owner: string): string {
    const written = args.map((argument) => {
      this.#number(argument, `${owner}(${argument.name}:)`);
      return this.#line(argument, `: ${argument.type.toString()}${defaultOf(argument)}`);
    });
    return written.length ? `(${written.join("\n")})` : "";
  }

  #line(element: Member | GraphQLArgument, afterName: string): string {
    const deprecated = element.deprecationReason
      ? ` @deprecated(reason: ${JSON.stringify(element.deprecationReason.toWellFormed())})`
      : "";
    return describe(element) + element.name + afterName + deprecated + this.#marks.of(element);
  }
}

function shapeOf(
  type: GraphQLNamedType,
): [keyword: string, afterName: string, afterMarks: string, members: readonly Member[]] {
  if (graphql.isObjectType(type) || graphql.isInterfaceType(type)) {
    const interfaces = type.getInterfaces().join(" & ");
    const keyword = graphql.isObjectType(type) ? "type" : "interface";
    return [
      keyword,
      interfaces && ` implements ${interfaces}`,
      "",
      Object.values(type.getFields()),
    ];
  }
  if (graphql.isInputObjectType(type))
    return ["input", type.isOneOf ? " @oneOf" : "", "", Object.values(type.getFields())];
  if (graphql.isEnumType(type)) return ["enum", "", "", type.getValues()];
  return graphql.isUnionType(type)
    ? ["union", "", ` = ${type.getTypes().join(" | ")}`, []]
    : ["scalar", "", "", []];
}
