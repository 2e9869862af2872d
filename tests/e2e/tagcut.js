import { execFileSync } from "node:child_process";

/**
 * Runs the binary that `TAGCUT` names, and returns its standard output. Throws unless it exits with 0.
 * @param {string[]} args
 * @param {{input?: string, cwd?: string}} options
 */
export function tagcut(args, options) {
  const binary = process.env.TAGCUT;
  if (!binary) throw new Error("run these tests with `cargo xtask e2e`");
  return execFileSync(binary, args, { ...options, encoding: "utf8", stdio: "pipe" });
}
