// Drives the report page in headless Chromium, which is found on the PATH or in `CHROMIUM`.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

import { tagcut } from "./tagcut.js";

const EXAMPLE = fileURLToPath(new URL("../../docs/example", import.meta.url));

const folders = (process.env.PATH ?? "").split(path.delimiter);
const installed = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
  folders.map((it) => path.join(it, name)),
);
const executablePath = process.env.CHROMIUM ?? installed.find((it) => fs.existsSync(it));
assert.ok(executablePath, "install Chromium, or name it in CHROMIUM");

const browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "tagcut-report-"));
after(async () => {
  await browser.close();
  fs.rmSync(scratch, { recursive: true });
});

/**
 * Opens a report offline. The test fails if the page requests anything, or has an error.
 * @param {import("node:test").TestContext} t
 * @param {string[]} args
 * @param {{input?: string, cwd?: string}} options
 */
async function open(t, args, options) {
  const file = path.join(scratch, "report.html");
  tagcut(["report", ...args, "-o", file], options);
  const page = await browser.newPage({ offline: true, viewport: { width: 1280, height: 720 } });
  /** @type {string[]} */
  const faults = [];
  page.on("request", (request) => request.isNavigationRequest() || faults.push(request.url()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => faults.push(message.text()));
  t.after(() => assert.deepEqual(faults, []));
  await page.goto(pathToFileURL(file).href);
  return page;
}

/** @param {import("playwright-core").Page} page */
const listed = (page) => page.locator("tbody th").allTextContents();

test("counts, search, the switch and reasons", async (t) => {
  const page = await open(t, [], { cwd: EXAMPLE });
  assert.match(await page.getByRole("note").innerText(), /Not for publishing.*hidden elements/);
  assert.deepEqual(await page.locator("#counts h2").allTextContents(), [
    "public",
    "partner",
    "staff",
  ]);
  assert.match(
    await page.locator("#counts > li").first().innerText(),
    /6 visible, 5 hidden[^]*Root fields \(1\)\s+Query\.product/i,
  );
  assert.deepEqual(await listed(page), ["Query", "Product", "Supplier"]);

  await page.getByRole("searchbox").fill("PRODUCT.");
  assert.deepEqual(await listed(page), [
    "Product.name",
    "Product.price",
    "Product.stock",
    "Product.supplier",
  ]);
  await page.getByRole("switch").check();
  assert.deepEqual(await listed(page), ["Product.stock", "Product.supplier"]);
  await page.getByRole("combobox").selectOption({ label: "Visible in partner" });
  assert.deepEqual(await listed(page), ["Product.stock"]);

  await page.reload();
  assert.deepEqual(await listed(page), ["Product.stock"], "the controls are kept in the URL");

  await page.goto(page.url().replace(/#.*/, ""));
  await page.locator("button.opener", { hasText: "Supplier" }).click();
  await page.getByRole("button", { name: "Supplier.margin is hidden in partner" }).click();
  const steps = await page.locator("aside li").allInnerTexts();
  assert.equal(steps.length, 3);
  assert.match(steps[2], /Product\.supplier has the excluded tag "internal"\s+shop\.graphql:\d+/);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });
});

test("opens on what is newly exposed since a revision", async (t) => {
  const cwd = fs.mkdtempSync(path.join(scratch, "repository-"));
  fs.cpSync(EXAMPLE, cwd, { recursive: true });
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
  for (const args of [["init"], ["add", "."], [...identity, "commit", "-m", "base"]])
    execFileSync("git", args, { cwd, stdio: "pipe" });
  const config = path.join(cwd, "tagcut.toml");
  fs.writeFileSync(
    config,
    fs.readFileSync(config, "utf8").replace('"internal", "partner"', '"internal"'),
  );
  assert.deepEqual(await listed(await open(t, ["--base", "HEAD"], { cwd })), ["Product.stock"]);
});

test("works by keyboard alone", async (t) => {
  const page = await open(t, [], { cwd: EXAMPLE });
  await page.keyboard.press("/");
  await page.keyboard.type("product.s");
  for (const key of ["Tab", "Tab", "Tab", "ArrowDown", "ArrowRight", "Enter"])
    await page.keyboard.press(key);
  assert.equal(await page.locator("aside h2").innerText(), "Product.supplier is hidden in partner");
});

test("follows the light and dark settings", async (t) => {
  const page = await open(t, [], { cwd: EXAMPLE });
  const background = () =>
    page.locator("html").evaluate((root) => getComputedStyle(root).backgroundColor);
  assert.equal(await background(), "rgb(255, 255, 255)");
  await page.emulateMedia({ colorScheme: "dark" });
  assert.equal(await background(), "rgb(18, 22, 28)");
});

test("shows schema text as text", async (t) => {
  const text = "</script><!--<img src=x onerror=alert(1)> /* script */ $& <b>bold</b>";
  const input = `type Query { open: Int "${text}" shut: Int @tag(name: "${text}") }`;
  const page = await open(t, ["-", "--exclude", text], { input });
  await page.getByRole("searchbox").fill("shut");
  await page.getByRole("button", { name: "Query.shut is hidden" }).click();
  assert.equal(await page.locator("blockquote").innerText(), text);
  assert.ok((await page.locator("aside li").innerText()).includes(text));
  assert.equal(await page.locator("img, b").count(), 0);
});

test("draws only a part of a large schema, and searches all of it", async (t) => {
  const fields = Array.from({ length: 30_000 }, (_, number) => `field${number}: Int`);
  const page = await open(t, ["-"], { input: `type Query { ${fields.join("\n")} }` });
  await page.locator("button.opener", { hasText: "Query" }).click();
  assert.equal((await listed(page)).length, 200);
  await page.getByRole("button", { name: "Show 200 more" }).click();
  assert.equal((await listed(page)).length, 400);
  await page.getByRole("searchbox").fill("field29999");
  assert.deepEqual(await listed(page), ["Query.field29999"]);
});
