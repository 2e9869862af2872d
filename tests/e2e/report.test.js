// The report page, as an approver uses it.

import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";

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

/** @import { Page } from "playwright-core" */

const example = report([], { cwd: fileURLToPath(new URL("../../docs/example", import.meta.url)) });

const filler = Array.from({ length: 400 }, (_, number) => `type Filler${number} { a: Int }`);
const schema = `
  directive @authenticated on OBJECT | FIELD_DEFINITION
  directive @requiresScopes(scopes: [[String!]!]!) on FIELD_DEFINITION
  directive @policy(policies: [[String!]!]!) on FIELD_DEFINITION
  ${filler.join("\n")}
  type Account @authenticated { name: String }
  type First { second: Second }
  type Second { third: Third }
  type Third { aFieldWithANameThatIsFarTooLongForOneLineOfAPhone: Int last: Int }
  type Mutation {
    order: Int @requiresScopes(scopes: [["cart", "pay"], ["admin"]])
    subscribe: Int
    refund: Int @tag(name: "internal") @policy(policies: [["finance"], ["support"]])
  }
  type Query {
    me: Account
    offers: Int @tag(name: "consumer")
    stock: Int @tag(name: "partner")
    first: First @tag(name: "internal")
  }`;
// The public and the partners each get something that the other does not.
const config = `
  schema = ["schema.graphql"]
  [contracts.public]
  exclude = ["internal", "partner"]
  hide-unreachable = true
  [contracts.partner]
  exclude = ["internal", "consumer"]
  [contracts.staff]`;
const moreContracts = "\n[contracts.enterprise-preview]\n[contracts.mobile]";
const three = report([], { cwd: project({ "schema.graphql": schema, "tagcut.toml": config }) });
const five = report([], {
  cwd: project({ "schema.graphql": schema, "tagcut.toml": config + moreContracts }),
});

const PHONE = { viewport: { width: 390, height: 844 } };

/**
 * @param {Page} page
 * @param {string} text
 */
const search = (page, text) => page.getByRole("searchbox").fill(text);

/**
 * @param {Page} page
 * @param {string} name
 * @param {string} label
 */
const pick = (page, name, label) => page.getByRole("combobox", { name }).selectOption({ label });

/**
 * @param {Page} page
 * @param {string[]} keys
 */
async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/** @param {Page} page */
const focused = (page) => page.locator(":focus").getAttribute("aria-label");

/** @param {Page} page */
const addressOf = (page) => page.evaluate(() => location.href);

inEachBrowser({
  async "the example: counts, and a reason from its deciding tag"(open) {
    const page = await open(example);
    assert.match(await page.getByRole("note").innerText(), /Not for publishing.*hidden elements/);
    assert.match(await cardOf(page, "public").innerText(), /1 query\s+6 visible\s+5 hidden/);
    assert.deepEqual(await listed(page), ["Query", "Product", "Supplier"]);

    await page.getByRole("button", { name: "Supplier", exact: true }).click();
    await page.getByRole("button", { name: "Supplier.margin is hidden from partner" }).click();
    const steps = await page.locator(".steps li").allInnerTexts();
    assert.equal(steps.length, 3);
    assert.match(steps[0], /Product\.supplier has the excluded tag "internal"\s+shop\.graphql:9/);

    await page.locator(".steps").getByRole("link", { name: "Product.supplier" }).click();
    assert.equal(await page.locator("h3").innerText(), "Product.supplier is hidden from partner");
    await page.evaluate(() => history.back());
    await page.getByRole("heading", { name: "Supplier.margin is hidden from partner" }).waitFor();
  },

  async "the roots come first, and a card links to each kind"(open) {
    const page = await open(three, PHONE);
    assert.deepEqual((await listed(page)).slice(0, 2), ["Query", "Mutation"]);
    await cardOf(page, "public").getByRole("link", { name: "2 mutations" }).click();
    assert.deepEqual(await listed(page), ["Mutation.order", "Mutation.subscribe"]);
    assert.equal(await answer(page), "2 mutations visible to public");
    assert.ok(await isReadable(cellOf(page, "Mutation.order", "public")));
  },

  async "compares two contracts that do not nest"(open) {
    const page = await open(three);
    await page.getByRole("link", { name: "Compare" }).click();
    await pick(page, "Visible to", "partner");
    await pick(page, "Hidden from", "public");
    await pick(page, "Kind", "Queries");
    assert.deepEqual(await listed(page), ["Query.stock"]);
    assert.equal(await answer(page), "partner gets 1 query that public does not");
    await page.getByRole("link", { name: "The other way round: 1 query" }).click();
    assert.deepEqual(await listed(page), ["Query.offers"]);
  },

  async "says what each element demands"(open) {
    const page = await open(`${three}#demands=something`);
    const demands = await page.locator(".element .label").allInnerTexts();
    assert.deepEqual(
      demands.map((text) => text.replace(/\s+/g, " ").trim()),
      [
        "Query.me needs login",
        "Mutation.order needs scopes cart and pay, or admin",
        "Mutation.refund internal needs policy finance or support",
        "Account.name needs login",
      ],
    );
    await cellOf(page, "Query.me", "public").click();
    assert.match(await page.locator(".facts").innerText(), /login, from Account/);

    await pick(page, "Demands", "Nothing");
    await pick(page, "Kind", "Mutations");
    assert.deepEqual(await listed(page), ["Mutation.subscribe"]);
  },

  async "searches tags, and names the filter that is in the way"(open) {
    const page = await open(three);
    await search(page, "INTERNAL");
    assert.deepEqual(await listed(page), ["Query.first", "Mutation.refund"]);

    await pick(page, "Audience", "public");
    assert.match(
      await page.locator(".hint").innerText(),
      /“Visible to public” leaves out 2 matches/,
    );
    await pick(page, "Kind", "Types");
    assert.match(await page.locator(".hint").innerText(), /“Visible to public” and “Types” leave/);
    await pick(page, "Kind", "Mutations");
    await page.getByRole("link", { name: "Remove this filter" }).click();
    assert.deepEqual(await listed(page), ["Mutation.refund"]);
  },

  async "a link shows the same row, cell and reason, in view"(open) {
    const page = await open(three);
    await search(page, "filler .a");
    await page.getByRole("button", { name: "Show more rows" }).click();
    await cellOf(page, "Filler180.a", "partner").click();
    for (const options of [{}, PHONE]) {
      const other = await open(await addressOf(page), options);
      const cell = cellOf(other, "Filler180.a", "partner");
      assert.equal(await other.getByRole("searchbox").inputValue(), "filler .a");
      assert.equal(await cell.getAttribute("aria-expanded"), "true");
      assert.equal(await other.locator("h3").innerText(), "Filler180.a is visible to partner");
      assert.ok(await isReadable(cell));
      assert.ok(await isReadable(other.locator("#reason")));
    }
  },

  async "a link keeps an open type, and says what it cannot show"(open) {
    const page = await open(three);
    await page.getByRole("button", { name: "Filler90", exact: true }).click();
    const other = await open(await addressOf(page));
    assert.ok(await isReadable(cellOf(other, "Filler90.a", "public")));

    const stale = await open(`${three}#audience=resellers&row=Query.gone&in=public`);
    const hints = await stale.locator(".hint").allInnerTexts();
    assert.match(hints.join("\n"), /“resellers”.*\n.*“Query\.gone in public”/);
  },

  async "a reason goes with a new search, Escape or its button"(open) {
    const page = await open(`${three}#search=query.`, PHONE);
    const closers = [
      () => press(page, "Escape"),
      () => page.getByRole("button", { name: "Close" }).click(),
      () => search(page, "query.m"),
    ];
    for (const close of closers) {
      await cellOf(page, "Query.me", "public").click();
      assert.equal(await page.locator("#reason").count(), 1);
      await close();
      assert.equal(await page.locator("#reason").count(), 0);
      assert.doesNotMatch(await addressOf(page), /row=/);
    }
  },

  async "on a phone, each name stays beside its state for every audience"(open) {
    for (const address of [three, five]) {
      const page = await open(`${address}#search=a`, PHONE);
      await search(page, "third.");
      await page.locator(".element").first().scrollIntoViewIfNeeded();
      const row = page.locator(".element").first();
      assert.ok(await isReadable(row.locator("th")));
      const names = await page.locator(".card h2").allInnerTexts();
      assert.deepEqual(await row.locator(".audience:visible").allInnerTexts(), names);
      for (const cell of await row.locator(".cell").all()) {
        const box = await cell.boundingBox();
        assert.ok(await isReadable(cell));
        assert.ok(box && box.height >= 44 && box.width >= 44, "a cell is too small for a finger");
      }
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    }
  },

  async "a reason covers no column"(open) {
    const layouts = [
      { address: three, width: 1024 },
      { address: five, width: 1024 },
      { address: five, width: 1280 },
    ];
    for (const { address, width } of layouts) {
      const page = await open(address, { viewport: { width, height: 720 } });
      await cellOf(page, "Filler60", "staff").click();
      const parts = page.locator('thead th, [data-row="Filler60"] :is(th, .cell), #reason');
      assert.ok((await parts.count()) >= 9);
      for (const part of await parts.all()) assert.ok(await isReadable(part));
    }
  },

  async "a long reason can be reached, read and left by keyboard"(open) {
    const page = await open(three, { viewport: { width: 390, height: 360 } });
    await press(page, "/");
    await page.keyboard.type("third.");
    // Past the menus of audiences, kinds, tags and demands.
    await press(page, "Tab", "Tab", "Tab", "Tab", "Tab", "ArrowDown", "ArrowRight");
    assert.equal(await focused(page), "Third.last is visible to partner");

    await press(page, "ArrowLeft", "Enter");
    const steps = page.locator(".steps li");
    assert.equal(await steps.count(), 7);
    assert.match(await steps.first().innerText(), /Query\.first has the excluded tag "internal"/);
    assert.ok(await isReadable(steps.first()));
    assert.ok(!(await isReadable(steps.last())));
    await press(page, "End");
    await page.waitForFunction(() => {
      const last = document.querySelector(".steps li:last-child");
      return last && last.getBoundingClientRect().bottom <= innerHeight;
    });

    await press(page, "Escape");
    assert.equal(await focused(page), "Third.last is hidden from public");
  },

  async "the arrow keys open a type, and go on past the rows that are drawn"(open) {
    const page = await open(three);
    await page.getByRole("button", { name: "Query", exact: true }).focus();
    await press(page, "Enter", "ArrowDown");
    assert.equal(await focused(page), "Query.me is visible to public");
    await press(page, ...Array(11).fill("PageDown"));
    assert.equal(await focused(page), "Filler105 is hidden from public");
    assert.ok(await isReadable(page.locator(":focus")));
  },

  async "lists the warnings, which link to their elements"(open) {
    const input = `type Query { "Unlike \`Query.salary\`." a: Int salary: Int @tag(name: "hr") }`;
    const page = await open(report(["-", "--exclude", "hr"], { input }));
    await page.getByRole("link", { name: "1 warning" }).click();
    assert.match(
      await page.locator("#warnings summary").innerText(),
      /DESCRIPTION_MENTIONS_HIDDEN/,
    );
    await page.locator("#warnings").getByRole("link", { name: "Query.salary" }).click();
    assert.equal(await page.locator("h3").innerText(), "Query.salary is hidden from contract");
  },

  async "shows schema text as text"(open) {
    const text = "</script><!--<img src=x onerror=alert(1)> /* script */ $& `a` <b>bold</b>";
    const input = `type Query { open: Int "${text}" shut: Int @tag(name: "${text}") }`;
    const page = await open(report(["-", "--exclude", text], { input }));
    await pick(page, "Tag", text);
    await cellOf(page, "Query.shut", "contract").click();
    assert.equal(await page.locator(".description").innerText(), text);
    assert.ok((await page.locator(".steps li").innerText()).includes(text));
    assert.equal(await page.locator("img, b").count(), 0);
  },

  async "draws only a part of a large schema, and searches all of it"(open) {
    const fields = Array.from({ length: 30_000 }, (_, number) => `field${number}: Int`);
    const address = report(["-"], { input: `type Query { ${fields.join("\n")} }` });
    const page = await open(`${address}#open=Query&row=Query.field20000&in=contract`);
    assert.equal((await listed(page)).length, 100);
    await page.getByRole("button", { name: "Show earlier rows" }).click();
    assert.equal((await listed(page))[0], "Query.field19850");
    await search(page, "field29999");
    assert.deepEqual(await listed(page), ["Query.field29999"]);
  },
});

// Playwright cannot change the colour scheme of a stock Firefox.
inEachBrowser(
  {
    async "follows the light and dark settings"(open) {
      const backgrounds = [];
      for (const colorScheme of /** @type {const} */ (["light", "dark"])) {
        const root = (await open(example, { colorScheme })).locator("html");
        backgrounds.push(await root.evaluate((it) => getComputedStyle(it).backgroundColor));
      }
      assert.deepEqual(backgrounds, ["rgb(246, 247, 249)", "rgb(15, 19, 25)"]);
    },
  },
  "Chromium",
);
