// The parts of an executable schema, alike for graphql 16 and 17.

import * as graphql from "graphql";
import type {
  ConstDirectiveNode,
  ConstValueNode,
  GraphQLArgument,
  GraphQLDirective,
  GraphQLEnumValue,
  GraphQLField,
  GraphQLInputField,
  GraphQLNamedType,
  GraphQLSchema,
} from "graphql";

/** How graphql 17 keeps a default. */
interface WithDefault {
  default?: { literal?: ConstValueNode; value?: unknown };
}

export type Values = Record<string, unknown>;
export type Field = GraphQLField<unknown, unknown, Values>;
export type Argument = GraphQLArgument & WithDefault;
export type InputValue = Argument | (GraphQLInputField & WithDefault);
export type Member = Field | GraphQLInputField | GraphQLEnumValue;

export interface DirectedNode {
  readonly directives?: readonly ConstDirectiveNode[] | undefined;
}

/** The schema, or any element of it. */
export interface Annotated {
  readonly astNode?: DirectedNode | null | undefined;
  readonly extensionASTNodes?: readonly DirectedNode[] | undefined;
  readonly extensions?: Readonly<Values> | null | undefined;
}

export const OPERATIONS = [
  graphql.OperationTypeNode.QUERY,
  graphql.OperationTypeNode.MUTATION,
  graphql.OperationTypeNode.SUBSCRIPTION,
];

const EXECUTABLE_LOCATIONS = new Set([
  "QUERY",
  "MUTATION",
  "SUBSCRIPTION",
  "FIELD",
  "FRAGMENT_DEFINITION",
  "FRAGMENT_SPREAD",
  "INLINE_FRAGMENT",
  "VARIABLE_DEFINITION",
  "FRAGMENT_VARIABLE_DEFINITION",
]);
const INCREMENTAL_ARGUMENTS = new Set(["if", "label", "initialCount"]);

export function isExecutableLocation(location: string): boolean {
  return EXECUTABLE_LOCATIONS.has(location);
}

export function isBuiltIn(type: GraphQLNamedType): boolean {
  return type.name.startsWith("__") || graphql.isSpecifiedScalarType(type);
}

/** `@defer` and `@stream` count too: the executor brings them, so nobody can tag them. */
export function isBuiltInDirective(directive: GraphQLDirective): boolean {
  const isIncremental = directive.name === "defer" || directive.name === "stream";
  if (!isIncremental && !graphql.isSpecifiedDirective(directive)) return false;
  for (const argument of directive.args) {
    const isUsersOwn =
      !isBuiltIn(graphql.getNamedType(argument.type)) ||
      (isIncremental && !INCREMENTAL_ARGUMENTS.has(argument.name)) ||
      Boolean(argument.astNode?.directives?.length);
    if (isUsersOwn) return false;
  }
  return true;
}

export function ownTypes(schema: GraphQLSchema): GraphQLNamedType[] {
  return Object.values(schema.getTypeMap()).filter((type) => !isBuiltIn(type));
}

export function membersOf(type: GraphQLNamedType): readonly Member[] {
  if (graphql.isEnumType(type)) return type.getValues();
  return "getFields" in type ? Object.values<Member>(type.getFields()) : [];
}

export function argumentsOf(member: Member): readonly Argument[] {
  return "args" in member ? member.args : [];
}

/** The word that defines a type of this kind. */
export function keywordOf(type: GraphQLNamedType): string {
  if (graphql.isObjectType(type)) return "type";
  if (graphql.isInterfaceType(type)) return "interface";
  if (graphql.isInputObjectType(type)) return "input";
  if (graphql.isEnumType(type)) return "enum";
  return graphql.isUnionType(type) ? "union" : "scalar";
}

/** Schema stitching leaves lists, and gaps, inside this list. */
export function extensionNodesOf<N>(owner: { extensionASTNodes?: readonly N[] | undefined }): N[] {
  const nodes: readonly unknown[] = owner.extensionASTNodes ?? [];
  return nodes.flat(Infinity).filter(Boolean) as N[];
}

/** The directives that were written on an element in SDL, with those of its extensions. */
export function directiveNodesOf(element: Annotated): ConstDirectiveNode[] {
  const written = [...(element.astNode?.directives ?? [])];
  for (const node of extensionNodesOf(element)) written.push(...(node.directives ?? []));
  return written;
}

export function hasDefault(input: InputValue): boolean {
  return input.defaultValue !== undefined || input.default !== undefined;
}

/**
 * What a resolver or plugin gets for a literal, or else the default. The versions of graphql differ
 * in how they coerce, so this asks the function that execution uses.
 */
export function coerce(input: InputValue, literal?: graphql.ValueNode): unknown {
  const { Kind } = graphql;
  const name = { kind: Kind.NAME, value: input.name } as const;
  const given = literal ? [{ kind: Kind.ARGUMENT, name, value: literal } as const] : [];
  const field = { args: [input] } as unknown as Field;
  return graphql.getArgumentValues(field, { kind: Kind.FIELD, name, arguments: given })[input.name];
}

/** The default as a literal. There is none for some values of custom scalars. */
export function defaultLiteral(input: InputValue): graphql.ValueNode | undefined {
  if (input.default?.literal) return input.default.literal;
  // A coerced input object has the defaults of its fields filled in, and those may be hidden.
  const isObject = graphql.isInputObjectType(graphql.getNamedType(input.type));
  if (isObject && input.astNode?.defaultValue) return input.astNode.defaultValue;
  try {
    if (!input.default) return graphql.astFromValue(input.defaultValue, input.type) ?? undefined;
    // Bundlers refuse a plain reference to an export that graphql 16 lacks.
    const valueToLiteral = Reflect.get(graphql, "valueToLiteral") as typeof graphql.astFromValue;
    return valueToLiteral(input.default.value, input.type) ?? undefined;
  } catch {
    return undefined;
  }
}
