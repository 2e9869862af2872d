// Copies the visible types and members of a schema. Their functions are not yet guarded.

import * as graphql from "graphql";
import type { GraphQLDirective, GraphQLNamedType, GraphQLType } from "graphql";

import { DataCopier } from "./data.js";
import {
  extensionNodesOf,
  type Field,
  type InputValue,
  isBuiltIn,
  isExecutableLocation,
  type Values,
} from "./elements.js";
import type { Selection } from "./selection.js";

interface Named {
  name: string;
}

interface Described {
  description?: string | null | undefined;
  deprecationReason?: string | null | undefined;
  extensions?: object | null | undefined;
}

type Composite = graphql.GraphQLObjectType | graphql.GraphQLInterfaceType;

/** The lists of an SDL node whose items have names. */
const CHILDREN = ["fields", "values", "arguments", "types", "interfaces"];

export class Copier {
  readonly data = new DataCopier();
  /** From each visible type to its copy. */
  readonly types = new Map<GraphQLNamedType, GraphQLNamedType>();
  readonly #selection: Selection;

  constructor(selection: Selection) {
    this.#selection = selection;
    for (const type of selection.types) this.types.set(type, this.#type(type));
  }

  /** The same type, made of copies. */
  refer<T extends GraphQLType>(type: T): T {
    if ("ofType" in type) {
      const inner = this.refer(type.ofType);
      if (graphql.isListType(type)) return new graphql.GraphQLList(inner) as T;
      return new graphql.GraphQLNonNull(inner as GraphQLNamedType) as T;
    }
    const copy = this.types.get(type) ?? (isBuiltIn(type) ? type : undefined);
    if (!copy) throw new Error(`the contract refers to the hidden type ${type.name}`);
    return copy as T;
  }

  directive(directive: GraphQLDirective): GraphQLDirective {
    const published = this.#selection.published(directive);
    const locations = directive.locations.filter(
      (location) => !isExecutableLocation(location) || published.locations.includes(location),
    );
    return new graphql.GraphQLDirective({
      ...directive.toConfig(),
      ...this.#annotations(directive),
      ...this.#nodes(directive, directive.args),
      isRepeatable: published.isRepeatable,
      locations,
      args: this.#inputs(directive.args),
    });
  }

  builtInDirective(directive: GraphQLDirective): GraphQLDirective {
    const extensions = this.data.extensions(directive.extensions);
    return new graphql.GraphQLDirective({ ...directive.toConfig(), extensions });
  }

  #type(type: GraphQLNamedType): GraphQLNamedType {
    const common = { name: type.name, ...this.#annotations(type) };
    if (graphql.isObjectType(type)) {
      const { isTypeOf } = type;
      return new graphql.GraphQLObjectType({ ...common, ...this.#composite(type), isTypeOf });
    }
    if (graphql.isInterfaceType(type)) {
      const { resolveType } = type;
      return new graphql.GraphQLInterfaceType({ ...common, ...this.#composite(type), resolveType });
    }
    if (graphql.isUnionType(type)) {
      const members = this.#selection.possibleTypes(type);
      return new graphql.GraphQLUnionType({
        ...common,
        ...this.#nodes(type, type.getTypes(), members),
        types: () => members.map((member) => this.refer(member)),
        resolveType: type.resolveType,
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
    if (graphql.isEnumType(type)) {
      const copy = new graphql.GraphQLEnumType({
        ...common,
        ...this.#nodes(type, type.getValues()),
        values: this.#byName(type.getValues(), (value) => ({
          ...value,
          ...this.#annotations(value),
        })),
      });
      return withMethodsOf(type, copy);
    }
    const { specifiedByURL } = this.#selection.published(type);
    const config = { ...type.toConfig(), ...common, ...this.#nodes(type, []), specifiedByURL };
    return withMethodsOf(type, new graphql.GraphQLScalarType(config));
  }

  #composite<T extends Composite>(type: T) {
    const fields = Object.values<Field>(type.getFields());
    const interfaces = this.#selection.interfacesOf(type);
    const children = [...fields, ...type.getInterfaces()];
    const kept = [...this.#selection.shown(fields), ...interfaces];
    return {
      ...this.#nodes<NonNullable<T["astNode"]>, T["extensionASTNodes"][number]>(
        type,
        children,
        kept,
      ),
      interfaces: () => interfaces.map((implemented) => this.refer(implemented)),
      fields: () => this.#byName(fields, (field) => this.#field(field)),
    };
  }

  #field(field: Field): graphql.GraphQLFieldConfig<unknown, unknown, Values> {
    return {
      ...field,
      ...this.#annotations(field),
      type: this.refer(field.type),
      args: this.#inputs(field.args),
      astNode: this.#nodes(field, field.args).astNode,
    };
  }

  #inputs<T extends InputValue>(inputs: readonly T[]) {
    return this.#byName(inputs, (input) => {
      const config = { ...input, ...this.#annotations(input), type: this.refer(input.type) };
      if (this.#selection.hidesDefault(input)) {
        config.defaultValue = undefined;
        config.default = undefined;
      } else if (input.default) {
        // graphql 17 may remember the coerced value on this object, so it is not shared.
        const { literal, value } = input.default;
        config.default = literal ? { literal } : { value };
      }
      return config;
    });
  }

  #annotations(element: Described) {
    const { description, deprecationReason } = this.#selection.published(element);
    return { description, deprecationReason, extensions: this.data.extensions(element.extensions) };
  }

  #byName<T extends Named, U>(elements: readonly T[], convert: (element: T) => U) {
    const converted = Object.create(null) as Record<string, U>;
    for (const element of elements) {
      if (this.#selection.shows(element)) converted[element.name] = convert(element);
    }
    return converted;
  }

  /** Plugins read directives such as `@auth` from these nodes, so only their hidden children go. */
  #nodes<N extends object, E extends object>(
    owner: { astNode?: N | null; extensionASTNodes?: readonly E[] },
    children: readonly Named[],
    kept: readonly Named[] = this.#selection.shown(children),
  ) {
    const { astNode } = owner;
    const extensionASTNodes = extensionNodesOf(owner);
    if (kept.length === children.length) return { astNode, extensionASTNodes };
    const names = new Set(kept.map((child) => child.name));
    return {
      astNode: astNode && withOnly(astNode, names),
      extensionASTNodes: extensionASTNodes.map((node) => withOnly(node, names)),
    };
  }
}

function withOnly<T extends object>(node: T, names: ReadonlySet<string>): T {
  const trimmed = { ...node } as Record<string, { name: graphql.NameNode }[] | undefined>;
  for (const key of CHILDREN) {
    const children = trimmed[key];
    if (children) trimmed[key] = children.filter((child) => names.has(child.name.value));
  }
  return trimmed as T;
}

/** A scalar or enum may check its values in a subclass, or in a method that was assigned later. */
function withMethodsOf<T extends graphql.GraphQLLeafType>(original: T, copy: T): T {
  Object.setPrototypeOf(copy, Object.getPrototypeOf(original) as object);
  for (const [name, value] of Object.entries(original)) {
    // The others are graphql's own, and may be thunks that still hold the hidden values.
    if (typeof value === "function" && !name.startsWith("_")) Reflect.set(copy, name, value);
  }
  return copy;
}
