// The report page with `--base`.

import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";

import {
  answer,
  cardOf,
  cellOf,
  inEachBrowser,
  isReadable,
  listed,
  project,
  report,
} from "./browsers.js";
import { tagcut } from "./tagcut.js";

const directives = "directive @requiresScopes(scopes: [[String!]!]!) on FIELD_DEFINITION";
const before = `${directives}
  type Query {
    search: Result
    salary: Int @requiresScopes(scopes: [["hr"]])
    legacy: Int
    orders: Int
    notes: Int
    stock: Stock @tag(name: "internal")
  }
  union Result = Book
  type Book { title: String }
  type Invoice { total: Int }
  type Stock @tag(name: "internal") { count(depot: ID): Int }`;
const tools = Array.from(
  { length: 220 },
  (_, number) => `tool${number}: Int @tag(name: "internal")`,
);
const after = `${directives}
  type Query {
    ${tools.join("\n")}
    search: Result
    salary: Int
    orders: Int @requiresScopes(scopes: [["shop"]])
    notes: Int @tag(name: "internal")
    stock: Stock
  }
  union Result = Book | Invoice
  type Book { title: String }
  type Invoice { total: Int }
  type Stock { count(depot: ID): Int }
  directive @live(every: Int) on QUERY`;
const config = `
  schema = ["schema.graphql"]
  deny = ["NEWLY_EXPOSED"]
  [contracts.staff]
  [contracts.public]
  exclude = ["internal"]
`;
const cwd = project(
  { "schema.graphql": after, "tagcut.toml": `${config}[contracts.mobile]` },
  { "schema.graphql": before, "tagcut.toml": `${config}[contracts.kiosk]` },
);
const address = report(["--base", "HEAD"], { cwd });

/**
 * What `diff` says of each contract in its summary, by the contract's name.
 * @param {string[]} args
 * @param {string} cwd
 */
function summariesOfDiff(args, cwd) {
  try {
    tagcut(["diff", ...args], { cwd });
  } catch (error) {
    const { stdout, stderr } = /** @type {{stdout: string, stderr: string}} */ (error);
    const lines = (stdout + stderr).matchAll(/^(?:(\w+): )?((?:new;|\d+ breaking).*)$/gm);
    return new Map([...lines].map(([, name, summary]) => [name ?? "contract", summary]));
  }
  throw new Error("`diff` passed a breaking change");
}

/**
 * The counts of changes that a text has, by their group, but for those of none.
 * @param {string} text
 */
function countsIn(text) {
  const groups = /\b([1-9]\d*) (?:access )?(breaking|dangerous|safe|newly exposed|\w+ened)/g;
  const counts = [...text.matchAll(groups)];
  return Object.fromEntries(counts.map(([, count, name]) => [name, Number(count)]));
}

test("a base that cannot be read is an error", () => {
  const broken = project({ "schema.graphql": after }, { "schema.graphql": "type Query {" });
  const args = ["schema.graphql", "--exclude", "internal", "--base", "HEAD"];
  assert.throws(() => report(args, { cwd: broken }), /INVALID_BASE/);
});

inEachBrowser({
  async "the cards count as `diff` does, and each count lists as many changes"(open) {
    const page = await open(address);
    const summaries = summariesOfDiff(["--base", "HEAD"], cwd);
    assert.deepEqual([...summaries.keys()], ["staff", "public", "mobile"]);
    for (const [name, summary] of summaries) {
      const card = cardOf(page, name);
      const counts = countsIn(summary);
      assert.deepEqual(countsIn(await card.innerText()), counts);
      for (const [group, count] of Object.entries(counts)) {
        await card.getByRole("link", { name: group }).click();
        assert.match(
          await answer(page),
          new RegExp(`^${count} changes? .* for ${name} since HEAD`),
        );
      }
    }
    assert.match(await cardOf(page, "mobile").innerText(), /new contract/);
    assert.match(await cardOf(page, "kiosk").innerText(), /removed/);
  },

  async "they agree with `diff` where an addition counts in place of its exposure"(open) {
    const bare = project({ "schema.graphql": after }, { "schema.graphql": before });
    const variants = [
      [],
      ["--deny", "NEWLY_EXPOSED"],
      ["--exclude", "internal", "--allow", "NEWLY_EXPOSED"],
      ["--exclude", "internal", "--deny", "FIELD_ADDED"],
    ];
    for (const flags of variants) {
      const args = ["schema.graphql", "--base", "HEAD", ...flags];
      const card = cardOf(await open(report(args, { cwd: bare })), "contract");
      const summary = summariesOfDiff(args, bare).get("contract") ?? "";
      assert.deepEqual(countsIn(await card.innerText()), countsIn(summary));
    }
  },

  async "the public's few exposures come before the staff's many"(open) {
    const page = await open(address);
    const exposed = ["@live", "Invoice", "Query.stock", "Stock"];
    assert.deepEqual((await listed(page)).slice(0, 4).sort(), exposed);

    await cardOf(page, "public").getByRole("link", { name: "4 newly exposed" }).click();
    assert.deepEqual((await listed(page)).sort(), exposed);
    assert.ok(await isReadable(cellOf(page, "Invoice", "public")));
    await page.getByRole("searchbox").fill("tool7");
    assert.match(await page.locator(".hint").innerText(), /“Changed for public” leaves out 11/);
  },

  async "shows reach, loosened access and breaking changes"(open) {
    const page = await open(`${address}#audience=public`);
    const expected = [
      { coordinate: "Invoice", word: "new", message: /can now be reached/ },
      { coordinate: "Query.salary", word: "looser", message: /loosened from .*hr/ },
      { coordinate: "Query.orders", word: "stricter", message: /tightened from no guard/ },
      { coordinate: "Query.notes", word: "now hidden", message: /breaking.*now hidden/ },
      { coordinate: "Query.legacy", word: "removed", message: /breaking.*was removed/ },
    ];
    for (const { coordinate, word, message } of expected) {
      const cell = cellOf(page, coordinate, "public");
      assert.equal(await cell.innerText(), word);
      assert.match(await page.locator(`[data-row="${coordinate}"] th`).innerText(), message);
      await cell.click();
      assert.match(await page.locator("#reason .changes").innerText(), message);
    }
  },
});

/** @param {string} name */
const ofExample = (name) =>
  fs.readFileSync(new URL(`../../docs/example/${name}`, import.meta.url), "utf8");

// This is the picture in the docs, which `SCREENSHOT` renews.
inEachBrowser(
  {
    async "a tag that was taken off the example is named as the cause"(open) {
      const shop = ofExample("shop.graphql");
      const edited = shop.replace(' @tag(name: "partner")', "").replace("  price: Int!\n", "");
      const config = ofExample("tagcut.toml").replace(/^operations.*\n/m, "");
      const cwd = project(
        { "shop.graphql": edited.replace("margin: Float", 'margin: Float @tag(name: "partner")') },
        { "shop.graphql": shop, "tagcut.toml": config },
      );
      const viewport = { width: 1280, height: 900 };
      const page = await open(report(["--base", "HEAD"], { cwd }), { viewport });
      await cellOf(page, "Product.stock", "public").click();
      const changes = await page.locator("#reason .changes").innerText();
      assert.match(changes, /in the old schema, Product\.stock has the excluded tag "partner"/);
      if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });
    },
  },
  "Chromium",
);
