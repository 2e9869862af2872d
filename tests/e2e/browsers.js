// Opens report pages in headless browsers. Chromium is needed, and Firefox is used if it is there.
// Each is found on the PATH, or in `CHROMIUM` or `FIREFOX`.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, before, describe, test } from "node:test";
import { pathToFileURL } from "node:url";

import { chromium, firefox } from "playwright-core";

import { tagcut } from "./tagcut.js";

/** @import { Browser, BrowserContextOptions, Locator, Page } from "playwright-core" */

/** @typedef {(address: string, options?: BrowserContextOptions) => Promise<Page>} Open */

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "tagcut-report-"));
after(() => fs.rmSync(scratch, { recursive: true }));

/** @param {string[]} names */
function onThePath(names) {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const files = names.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  return files.find((file) => fs.existsSync(file));
}

const chromiumPath =
  process.env.CHROMIUM ?? onThePath(["chromium", "chromium-browser", "google-chrome"]);
const firefoxPath = process.env.FIREFOX ?? onThePath(["firefox-esr", "firefox"]);
assert.ok(chromiumPath, "install Chromium, or name it in CHROMIUM");

const BROWSERS = [
  {
    name: "Chromium",
    skip: false,
    launch: () =>
      chromium.launch({
        executablePath: chromiumPath,
        args: [
          "--disable-quic",
          "--disable-background-networking",
          "--disable-component-update",
          "--disable-sync",
        ],
      }),
  },
  {
    name: "Firefox",
    skip: !firefoxPath && "Firefox is not installed",
    // This channel drives a stock Firefox, over WebDriver BiDi. Playwright 1.66 sends it a command
    // that Firefox 153 does not know, which is why `package.json` has an older one.
    launch: () =>
      firefox.launch({
        channel: "moz-firefox",
        executablePath: firefoxPath,
        firefoxUserPrefs: {
          "network.dns.disabled": true,
          "network.captive-portal-service.enabled": false,
          "network.connectivity-service.enabled": false,
        },
      }),
  },
];

/**
 * Runs some tests in each browser. A test fails if one of its pages requests anything, or has an
 * error.
 * @param {Record<string, (open: Open) => Promise<void>>} tests
 * @param {string} [only] The one browser that can run them.
 */
export function inEachBrowser(tests, only) {
  for (const { name, skip, launch } of BROWSERS) {
    if (only && only !== name) continue;
    describe(name, { skip }, () => {
      /** @type {Browser} */
      let browser;
      before(async () => (browser = await launch()));
      after(() => browser.close());
      for (const [title, body] of Object.entries(tests)) {
        test(title, () => runWithPages(browser, body));
      }
    });
  }
}

/**
 * @param {Browser} browser
 * @param {(open: Open) => Promise<void>} body
 */
async function runWithPages(browser, body) {
  /** @type {string[]} */
  const faults = [];
  /** @type {Open} */
  const open = async (address, options) => {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, ...options });
    page.on("request", (request) => {
      const isOwn = request.isNavigationRequest() || request.url().startsWith("data:");
      if (!isOwn) faults.push(request.url());
    });
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => faults.push(message.text()));
    await page.goto(address);
    return page;
  };
  try {
    await body(open);
  } finally {
    for (const context of browser.contexts()) await context.close();
    assert.deepEqual(faults, []);
  }
}

/**
 * A new folder with some files. With `base`, it is a repository whose one commit has those instead.
 * @param {Record<string, string>} files
 * @param {Record<string, string>} [base]
 */
export function project(files, base) {
  const cwd = fs.mkdtempSync(path.join(scratch, "project-"));
  /** @param {Record<string, string>} texts */
  const write = (texts) => {
    for (const [name, text] of Object.entries(texts)) fs.writeFileSync(path.join(cwd, name), text);
  };
  if (base) {
    write(base);
    const identity = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
    for (const args of [["init"], ["add", "."], [...identity, "commit", "-m", "base"]]) {
      execFileSync("git", args, { cwd, stdio: "pipe" });
    }
  }
  write(files);
  return cwd;
}

/**
 * Writes a report, and returns its address.
 * @param {string[]} args
 * @param {{input?: string, cwd?: string}} options
 */
export function report(args, options) {
  const file = path.join(project({}), "report.html");
  tagcut(["report", ...args, "-o", file], options);
  return pathToFileURL(file).href;
}

/** @param {Page} page */
export const listed = (page) => page.locator(".element .name").allTextContents();

/** @param {Page} page */
export const answer = (page) => page.locator(".answer strong").innerText();

/**
 * @param {Page} page
 * @param {string} name
 */
export const cardOf = (page, name) =>
  page.locator(".card", { has: page.getByRole("heading", { name, exact: true }) });

/**
 * @param {Page} page
 * @param {string} coordinate
 * @param {string} contract
 */
export const cellOf = (page, coordinate, contract) =>
  page.locator(`[data-row="${coordinate}"] [data-in="${contract}"]`);

/**
 * Whether all of an element is on the screen, with nothing over it and none of its text cut off.
 * @param {Locator} locator
 */
export const isReadable = (locator) =>
  locator.evaluate((element) => {
    const { left, top, right, bottom } = element.getBoundingClientRect();
    const isOnScreen = left >= 0 && top >= -1 && right <= innerWidth && bottom <= innerHeight + 1;
    const topmost = document.elementFromPoint((left + right) / 2, (top + bottom) / 2);
    return isOnScreen && element.contains(topmost) && element.scrollWidth <= element.clientWidth;
  });
