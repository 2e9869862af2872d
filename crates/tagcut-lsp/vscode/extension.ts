// Starts `tagcut lsp`, which does all the work.

import { execFile } from "node:child_process";
import { homedir } from "node:os";
import { promisify } from "node:util";

import { commands, type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

// The server reads only the files that a config names, and lone files of GraphQL.
const FILES = [
  { scheme: "file", language: "graphql" },
  { scheme: "untitled", language: "graphql" },
  { scheme: "file", pattern: "**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts,vue,svelte,astro,gjs,gts}" },
  { scheme: "file", pattern: "**/{tagcut.toml,*.yaml,*.yml}" },
];

let client: LanguageClient | undefined;
// Restarts take turns, so that two servers never run at once.
let restarted = Promise.resolve();

export function activate(context: ExtensionContext): Promise<void> {
  context.subscriptions.push(
    commands.registerCommand("tagcut.restart", restart),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("tagcut")) await restart();
    }),
  );
  return restart();
}

export async function deactivate(): Promise<void> {
  const running = client;
  client = undefined;
  if (running?.isRunning()) await running.dispose();
}

function restart(): Promise<void> {
  restarted = restarted.then(deactivate).then(start, start);
  return restarted;
}

async function start(): Promise<void> {
  // A repository must not choose what is run or sent, so only the user's own values count.
  const settings = workspace.getConfiguration("tagcut");
  const command = settings.inspect<string>("path")?.globalValue || "tagcut";
  const mayFetch = settings.inspect<boolean>("fetch")?.globalValue === true && workspace.isTrusted;

  // Windows looks for a command in the current folder first, so that must not be the workspace.
  const options = { cwd: homedir() };
  try {
    await promisify(execFile)(command, ["lsp", "--help"], options);
  } catch {
    void window.showErrorMessage(
      `Cannot run "${command} lsp". Install tagcut, or set tagcut.path in your user settings.`,
    );
    return;
  }
  const args = mayFetch ? ["lsp", "--fetch"] : ["lsp"];
  client = new LanguageClient("tagcut", { command, args, options }, { documentSelector: FILES });
  await client.start();
}
