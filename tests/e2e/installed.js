// Installs the packed files as a user would: outside the checkout, and with no scripts.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";

/**
 * @typedef {object} Installed
 * @property {typeof import("graphql")} graphql
 * @property {typeof import("tagcut")} tagcut
 * @property {typeof import("tagcut/enforce").enforce} enforce
 */

/** Returns the folder of a new project, which has nothing but tagcut. */
export function install() {
  const packed = process.env.PACKED;
  if (!packed) throw new Error("run these tests with `cargo xtask e2e`");
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "tagcut-installed-"));
  after(() => fs.rmSync(cwd, { recursive: true }));
  fs.writeFileSync(path.join(cwd, "package.json"), "{}");
  const files = fs.readdirSync(packed).map((name) => path.join(packed, name));
  execFileSync("npm", ["install", "--offline", "--ignore-scripts", "--no-audit", ...files], {
    cwd,
    stdio: "pipe",
  });
  return cwd;
}

/**
 * @param {"graphql" | "graphql17"} version
 * @returns {Promise<Installed>}
 */
export function installWith(version) {
  const folder = install();
  fs.cpSync(
    new URL(`node_modules/${version}`, import.meta.url),
    path.join(folder, "node_modules/graphql"),
    {
      recursive: true,
    },
  );
  const entry = path.join(folder, "entry.mjs");
  fs.writeFileSync(
    entry,
    `export * as graphql from "graphql";
     export * as tagcut from "tagcut";
     export { enforce } from "tagcut/enforce";`,
  );
  return import(pathToFileURL(entry).href);
}
