import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";

import { createLinter } from "actionlint";

const FOLDER = new URL("../../.github/workflows/", import.meta.url);

/**
 * This build of actionlint is older than some of GitHub's runners, so their labels are not checked.
 * @param {string} text
 */
const lint = async (text) => (await createLinter())(text, "workflow.yml").filter(({ kind }) => kind !== "runner-label");

for (const name of fs.readdirSync(FOLDER)) {
  test(`${name} passes actionlint`, async () => {
    const text = fs.readFileSync(new URL(name, FOLDER), "utf8");
    assert.deepEqual(await lint(text), []);
    assert.notDeepEqual(await lint(text.replace("steps:", "step:")), []);
  });
}
