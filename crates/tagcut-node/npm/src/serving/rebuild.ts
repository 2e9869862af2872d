// Builds a new schema from the visible parts of an executable one.

import * as graphql from "graphql";
import type {
  GraphQLField,
  GraphQLFieldResolver,
  GraphQLNamedType,
  GraphQLSchema,
  GraphQLType,
} from "graphql";

import { HiddenDefaults, type Shows } from "./defaults.js";
import { isBuiltIn, type WithDefault } from "./outline.js";
import { guardedTypeResolver, guardedTypeTest, guardValues, screenValues } from "./results.js";

type Field = GraphQLField<unknown, unknown, Record<string, unknown>>;
type Resolver = GraphQLFieldResolver<unknown, unknown, Record<string, unknown>>;
interface Named {
  name: string;
}

const CHILDREN = ["fields", "values", "arguments", "types", "interfaces"] as const;

export function rebuild(schema: GraphQLSchema, shows: Shows): GraphQLSchema {
  return new Rebuilder(schema, shows).build();
}

class Rebuilder {
  readonly #types = new Map<GraphQLNamedType, GraphQLNamedType>();
  readonly #defaults: HiddenDefaults;

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly shows: Shows,
  ) {
    this.#defaults = new HiddenDefaults(schema, shows);
  }

  build(): GraphQLSchema {
    const { schema, shows } = this;
    for (const type of Object.values(schema.getTypeMap()).filter(shows))
      this.#types.set(type, this.#newType(type));
    const root = (type: graphql.GraphQLObjectType | null | undefined) =>
      type && shows(type) ? this.#refer(type) : undefined;
    const directive = (it: graphql.GraphQLDirective) =>
      new graphql.GraphQLDirective({ ...it.toConfig(), args: this.#inputs(it.args) });
    return new graphql.GraphQLSchema({
      description: schema.description,
      extensions: schema.extensions,
      query: root(schema.getQueryType()),
      mutation: root(schema.getMutationType()),
      subscription: root(schema.getSubscriptionType()),
      types: [...this.#types.values()],
      directives: schema
        .getDirectives()
        .flatMap((it) => (graphql.isSpecifiedDirective(it) ? it : shows(it) ? directive(it) : [])),
      ...this.#nodes(schema, []),
    });
  }

  #refer<T extends GraphQLType>(type: T): T {
    if ("ofType" in type) {
      const inner = this.#refer(type.ofType);
      return (
        graphql.isListType(type)
          ? new graphql.GraphQLList(inner)
          : new graphql.GraphQLNonNull(inner as GraphQLNamedType)
      ) as T;
    }
    const rebuilt = this.#types.get(type) ?? (isBuiltIn(type) ? type : undefined);
    if (!rebuilt) throw new Error(`the contract refers to the hidden type ${type.name}`);
    return rebuilt as T;
  }

  #referToShown<T extends GraphQLNamedType>(types: readonly T[]): () => T[] {
    return () => types.filter(this.shows).map((type) => this.#refer(type));
  }

  #newType(type: GraphQLNamedType): GraphQLNamedType {
    const { schema, shows } = this;
    const common = { name: type.name, description: type.description, extensions: type.extensions };
    if (graphql.isObjectType(type) || graphql.isInterfaceType(type)) {
      const [fields, isSubscription] = [
        Object.values(type.getFields()) as Field[],
        type === schema.getSubscriptionType(),
      ];
      const config = {
        ...common,
        interfaces: this.#referToShown(type.getInterfaces()),
        fields: () => this.#byName(fields, (field) => this.#field(field, isSubscription)),
      };
      const children = [...fields, ...type.getInterfaces()];
      return graphql.isObjectType(type)
        ? new graphql.GraphQLObjectType({
            ...config,
            ...this.#nodes(type, children),
            isTypeOf: guardedTypeTest(type),
          })
        : new graphql.GraphQLInterfaceType({
            ...config,
            ...this.#nodes(type, children),
            resolveType: guardedTypeResolver(schema, type, shows),
          });
    }
    if (graphql.isUnionType(type)) {
      const [types, resolveType] = [
        this.#referToShown(type.getTypes()),
        guardedTypeResolver(schema, type, shows),
      ];
      return new graphql.GraphQLUnionType({
        ...common,
        ...this.#nodes(type, type.getTypes()),
        types,
        resolveType,
      });
    }
    if (graphql.isInputObjectType(type)) {
      const fields = Object.values(type.getFields());
      return new graphql.GraphQLInputObjectType({
        ...common,
        ...this.#nodes(type, fields),
        isOneOf: type.isOneOf,
        fields: () => this.#inputs(fields),
      });
    }
    if (graphql.isEnumType(type) && !type.getValues().every(shows)) {
      const values = this.#byName(type.getValues(), (value) => ({ ...value }));
      return guardValues(
        new graphql.GraphQLEnumType({ ...common, ...this.#nodes(type, type.getValues()), values }),
      );
    }
    return type;
  }

  #byName<T extends Named, U>(
    elements: readonly T[],
    convert: (element: T) => U,
  ): Record<string, U> {
    const converted = Object.create(null) as Record<string, U>;
    for (const element of elements)
      if (this.shows(element)) converted[element.name] = convert(element);
    return converted;
  }

  #inputs<T extends (graphql.GraphQLArgument | graphql.GraphQLInputField) & WithDefault>(
    inputs: readonly T[],
  ) {
    // graphql 17 remembers a default's coerced value on this object, so the two schemas must not share it.
    const ownDefault = ({ default: given }: T) =>
      given && (given.literal ? { literal: given.literal } : { value: given.value });
    return this.#byName(inputs, (input) => ({
      ...input,
      type: this.#refer(input.type),
      default: ownDefault(input),
    }));
  }

  #field(
    field: Field,
    isSubscription: boolean,
  ): graphql.GraphQLFieldConfig<unknown, unknown, Record<string, unknown>> {
    const config = {
      ...field,
      type: this.#refer(field.type),
      args: this.#inputs(field.args),
      astNode: this.#nodes(field, field.args).astNode,
    };
    const returned = graphql.getNamedType(field.type);
    if (graphql.isEnumType(returned) && this.#types.get(returned) !== returned) {
      const resolve = field.resolve ?? graphql.defaultFieldResolver;
      config.resolve = (...args) => screenValues(resolve(...args), field.type, this.shows);
    }
    if (!this.#defaults.areAmong(field.args)) return config;
    const withDefaults = (resolve: Resolver = graphql.defaultFieldResolver): Resolver => {
      return (source, args, context, info) =>
        resolve(source, this.#defaults.restore(field.args, args), context, info);
    };
    return {
      ...config,
      resolve: withDefaults(config.resolve),
      subscribe: isSubscription ? withDefaults(field.subscribe) : undefined,
    };
  }

  /** Plugins read directives such as `@auth` from these nodes, so only their hidden children go. */
  #nodes<N extends object, E extends object>(
    owner: { astNode?: N | null; extensionASTNodes?: readonly E[] },
    children: readonly Named[],
  ) {
    const { astNode, extensionASTNodes } = owner;
    if (children.every(this.shows)) return { astNode, extensionASTNodes };
    const shown = new Set(children.filter(this.shows).map((child) => child.name));
    const trim = <T extends object>(node: T): T => {
      const lists = node as Partial<Record<string, { name: { value: string } }[]>>;
      const trimmed = CHILDREN.filter((key) => lists[key]).map(
        (key) => [key, lists[key]?.filter((it) => shown.has(it.name.value))] as const,
      );
      return { ...node, ...Object.fromEntries(trimmed) };
    };
    return { astNode: astNode && trim(astNode), extensionASTNodes: extensionASTNodes?.map(trim) };
  }
}
