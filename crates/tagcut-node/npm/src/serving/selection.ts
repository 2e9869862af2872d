// Which parts of an executable schema a contract shows.

import * as graphql from "graphql";
import type {
  GraphQLAbstractType,
  GraphQLInterfaceType,
  GraphQLNamedType,
  GraphQLObjectType,
  GraphQLSchema,
} from "graphql";

import { hasDefault, type InputValue, type Member, membersOf, ownTypes } from "./elements.js";

/** What decides: the engine's verdicts, or the text of an approved contract. */
export interface Verdicts {
  /**
   * The schema or an element as the contract has it, or `undefined` if it is hidden. Clients read
   * the descriptions of this one, and see only the defaults and subtypes that it has too.
   */
  published(element: object): object | undefined;
  /** Whether a tag may be one that the contract excludes. */
  mayExclude(tag: string): boolean;
}

export class Selection {
  /** The types that are shown, without the built-in ones. */
  readonly types: readonly GraphQLNamedType[];

  constructor(
    readonly schema: GraphQLSchema,
    readonly verdicts: Verdicts,
  ) {
    this.types = ownTypes(schema).filter((type) => this.shows(type));
  }

  shows(element: object): boolean {
    return this.verdicts.published(element) !== undefined;
  }

  shown<T extends object>(elements: readonly T[]): T[] {
    return elements.filter((element) => this.shows(element));
  }

  /** For an element that is shown. */
  published<T extends object>(element: T): T {
    return this.verdicts.published(element) as T;
  }

  /** Whether the server has a default here that clients do not see. */
  hidesDefault(input: InputValue): boolean {
    return hasDefault(input) && !(this.shows(input) && hasDefault(this.published(input)));
  }

  root(operation: graphql.OperationTypeNode): GraphQLObjectType | undefined {
    const root = this.schema.getRootType(operation);
    const isPublished = Boolean(this.published(this.schema).getRootType(operation));
    return root && isPublished && this.shows(root) ? root : undefined;
  }

  interfacesOf(type: GraphQLObjectType | GraphQLInterfaceType): GraphQLInterfaceType[] {
    return this.#amongPublished(type.getInterfaces(), this.published(type).getInterfaces());
  }

  possibleTypes(type: GraphQLAbstractType): GraphQLObjectType[] {
    const published = this.published(this.schema).getPossibleTypes(this.published(type));
    return this.#amongPublished(this.schema.getPossibleTypes(type), published);
  }

  /** The enums and input types that have such a member, or lead to one through shown fields. */
  inputTypesWith(matches: (member: Member) => boolean): Set<GraphQLNamedType> {
    const found = new Set<GraphQLNamedType>();
    const users = new Map<GraphQLNamedType, GraphQLNamedType[]>();
    for (const type of this.types) {
      if (!graphql.isInputType(type)) continue;
      for (const member of membersOf(type)) {
        if (matches(member)) found.add(type);
        if (!("type" in member) || !this.shows(member)) continue;
        const inner = graphql.getNamedType(member.type);
        if (!users.has(inner)) users.set(inner, []);
        users.get(inner)?.push(type);
      }
    }
    // A set's iterator also visits what is added meanwhile.
    for (const type of found) {
      for (const user of users.get(type) ?? []) found.add(user);
    }
    return found;
  }

  #amongPublished<T extends object>(types: readonly T[], published: readonly T[]): T[] {
    const listed = new Set(published);
    return types.filter((type) => this.shows(type) && listed.has(this.published(type)));
  }
}
