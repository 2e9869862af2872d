// Finds the directives of an element, in its SDL nodes and where code-first libraries keep them.

import { type ConstDirectiveNode, type GraphQLSchema, valueFromASTUntyped } from "graphql";

export interface Directed {
  readonly directives?: readonly ConstDirectiveNode[] | undefined;
}

export interface Annotated {
  readonly astNode?: Directed | null | undefined;
  readonly extensions?: Readonly<Record<string, unknown>> | null | undefined;
}

interface Applied {
  name: string;
  args: unknown;
}

const MARKS = ["tag", "inaccessible"];
/** The outline has resolved links already, and writes the others from the schema's own fields. */
const SKIPPED = new Set(["link", "core", "deprecated", "specifiedBy", "oneOf"]);
const NAME = /^[_A-Za-z]\w*$/;

function appliedIn(node: Directed | null | undefined): Applied[] {
  return (node?.directives ?? []).map((directive) => ({
    name: directive.name.value,
    args: Object.fromEntries(
      (directive.arguments ?? []).map((it) => [it.name.value, valueFromASTUntyped(it.value)]),
    ),
  }));
}

/** `extensions.directives` is a list of `{name, args}`, or maps each name to its arguments or to a list of them. */
function appliedTo(element: Annotated): Applied[] {
  const given = element.extensions?.directives ?? [];
  const isNamed = (it: Partial<Applied> | null) => typeof it?.name === "string";
  if (typeof given !== "object" || (Array.isArray(given) && !given.every(isNamed))) {
    throw new TypeError(
      `\`extensions.directives\` may hold a tag, and cannot be read: ${JSON.stringify(given)}`,
    );
  }
  const listed = Array.isArray(given)
    ? (given as Applied[])
    : Object.entries(given).flatMap(([name, uses]) =>
        [uses].flat().map((args: unknown) => ({ name, args })),
      );
  return [
    ...appliedIn(element.astNode),
    ...listed.map(({ name, args }) => ({ name: name.replace(/^@/, ""), args })),
  ];
}

function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(" ")}]`;
  return typeof value === "string" ? JSON.stringify(value) : "null";
}

/** The local name of each mark, after any `@link` that renames it. */
function localNames(schema: GraphQLSchema): Map<string, string> {
  const names = new Map(
    MARKS.flatMap((mark) => [[mark, mark] as const, [`federation__${mark}`, mark] as const]),
  );
  const renamed = new Map<string, string>();
  const links = [...appliedTo(schema), ...schema.extensionASTNodes.flatMap(appliedIn)].filter(
    (it) => it.name === "link",
  );
  for (const link of links) {
    const {
      url = "",
      as,
      import: imports,
    } = link.args as { url?: string; as?: string; import?: unknown };
    for (const mark of MARKS) {
      if (as && url.includes(`/${mark}/`)) renamed.set(as, mark);
      if (as && url.includes("/federation/")) names.set(`${as}__${mark}`, mark);
      for (const entry of [imports ?? []].flat() as { name?: string; as?: string }[]) {
        if (entry.name === `@${mark}` && entry.as) renamed.set(entry.as.replace(/^@/, ""), mark);
      }
    }
  }
  for (const mark of renamed.values()) names.delete(mark);
  return new Map([...names, ...renamed]);
}

/** Writes the marks of elements as SDL, under their usual names. */
export class Marks {
  readonly #schema: GraphQLSchema;
  readonly #names: Map<string, string>;

  constructor(schema: GraphQLSchema) {
    this.#schema = schema;
    this.#names = localNames(schema);
  }

  /** Whether the engine has its own idea of a directive of this name. */
  isReserved(name: string): boolean {
    return this.#names.has(name) || MARKS.includes(name) || SKIPPED.has(name);
  }

  of(element: Annotated): string {
    return element.extensions?.directives || element.astNode?.directives?.length
      ? this.#write(appliedTo(element))
      : "";
  }

  in(node: Directed): string {
    return this.#write(appliedIn(node));
  }

  /** An undefined directive is written too, so that the guards see a misspelt mark. */
  #write(directives: Applied[]): string {
    const written = directives.map(({ name, args }) => {
      const isUndefined =
        !this.isReserved(name) && !this.#schema.getDirective(name) && NAME.test(name);
      const usual = this.#names.get(name) ?? (isUndefined ? name : undefined);
      const given = Object.entries(typeof args === "object" ? (args ?? {}) : {}).filter(([key]) =>
        NAME.test(key),
      );
      const list = given.map(([key, value]) => `${key}: ${literal(value)}`).join(", ");
      return usual ? ` @${usual}${list && `(${list})`}` : "";
    });
    return [...new Set(written)].join("");
  }
}
