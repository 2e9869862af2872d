// An executable schema with each kind of hidden thing. Its `echo` shows what a resolver is given.

const HIDDEN = '@tag(name: "internal")';

export const HIDDEN_WORDS = /Secret|CLASSIFIED|cipher|margin|live|shallow|purge|Mutation|internal/;

const SDL = `
directive @tag(name: String!) repeatable on FIELD_DEFINITION | OBJECT | ARGUMENT_DEFINITION | ENUM_VALUE | INPUT_FIELD_DEFINITION
directive @loud(volume: Int, shallow: Int ${HIDDEN}) on FIELD
scalar Day
enum State { OPEN SHUT CLASSIFIED ${HIDDEN} }
interface Node { id: ID }
union Found = Post | Secret
type Post implements Node { id: ID day: Day state: State root: Query margin: Int ${HIDDEN} }
type Secret implements Node ${HIDDEN} { id: ID cipher: String }
input Range { from: Int shallow: Int = 7 ${HIDDEN} to: Int = 9 }
input Where { text: String range: Range any: [Where!] }
type Query {
  posts(live: Boolean! = true ${HIDDEN}): [Post]
  echo(where: Where, range: Range = { from: 1 }, state: State, live: State = CLASSIFIED ${HIDDEN}): String
  found: [Found]
  nodes: [Node]
  states: [State]
}
type Mutation { purge: Int ${HIDDEN} }
type Subscription { published(live: Boolean = true ${HIDDEN}): Post }
`;

const POSTS = [
  { id: "1", day: 3, state: "OPEN", isLive: true, root: {}, margin: 1 },
  { id: "2", day: 4, state: "SHUT", isLive: false, root: {}, margin: 2 },
];
const SECRET = { id: "s", cipher: "cipher text" };

/** @param {typeof import("graphql")} graphql */
export function blog(graphql) {
  const schema = graphql.buildSchema(SDL);
  const type = (/** @type {string} */ name) => /** @type {any} */ (schema.getType(name));
  /** @type {Record<string, import("graphql").GraphQLFieldResolver<unknown, unknown>>} */
  const resolvers = {
    posts: (_, { live }) => POSTS.filter((post) => post.isLive || !live),
    echo: (_, args) => Buffer.from(JSON.stringify(args)).toString("hex"),
    found: () => [POSTS[0], SECRET],
    nodes: () => [SECRET, POSTS[0]],
    states: () => ["OPEN", "CLASSIFIED", "SHUT"],
  };
  for (const [name, resolve] of Object.entries(resolvers))
    type("Query").getFields()[name].resolve = resolve;
  type("Subscription").getFields().published.subscribe = async function* (
    /** @type {unknown} */ _,
    /** @type {any} */ args,
  ) {
    yield { published: POSTS[args.live ? 0 : 1] };
  };
  type("Found").resolveType = async (/** @type {object} */ value) =>
    "cipher" in value ? "Secret" : "Post";
  type("Post").isTypeOf = (/** @type {object} */ value) => "day" in value;
  type("Secret").isTypeOf = (/** @type {object} */ value) => "cipher" in value;
  type("Day").serialize = type("Day").coerceOutputValue = (/** @type {number} */ day) =>
    `day ${day}`;
  type("Post").extensions = { owner: "blog" };
  return schema;
}
