#!/usr/bin/env node
// Runs the binary with this process's arguments, streams and signals.

import { spawn } from "node:child_process";
import { fstatSync } from "node:fs";

import { platformFile } from "./platform.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

function cannotRun(error: unknown) {
  console.error(`error: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 2;
}

function isOpen(descriptor: number): boolean {
  try {
    return Boolean(fstatSync(descriptor));
  } catch {
    return false;
  }
}

/** A shell's `<(…)` is a further descriptor, which Node.js would not pass on. */
function streams(args: string[]): (number | "ignore")[] {
  const named = args.map((it) => Number(/(?:\/dev|\/proc\/self)\/fd\/(\d+)$/.exec(it)?.[1] ?? 0));
  const passed = [0, 1, 2, ...named.filter((it) => it > 2 && isOpen(it))];
  return Array.from({ length: Math.max(...passed) + 1 }, (_, it) =>
    passed.includes(it) ? it : "ignore",
  );
}

try {
  const args = process.argv.slice(2);
  const binary = platformFile(process.platform === "win32" ? "tagcut.exe" : "tagcut");
  const child = spawn(binary, args, { stdio: streams(args) });
  for (const signal of SIGNALS) process.on(signal, () => child.kill(signal));
  child.on("error", cannotRun);
  child.on("exit", (code, signal) => {
    process.exitCode = code ?? 2;
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
  });
} catch (error) {
  cannotRun(error);
}
