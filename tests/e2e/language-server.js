// Starts `tagcut lsp`, and talks to it as an editor does.

import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { pathToFileURL } from "node:url";

/**
 * @param {string} folder
 * @param {string[]} flags
 */
export async function startLanguageServer(folder, flags = []) {
  const binary = process.env.TAGCUT;
  if (!binary) throw new Error("set TAGCUT to the binary, or run `cargo xtask e2e`");
  const child = spawn(binary, ["lsp", ...flags], { stdio: ["pipe", "pipe", "inherit"] });
  const exited = once(child, "exit");
  const messages = new EventEmitter();

  let unread = Buffer.alloc(0);
  child.stdout.on("data", (chunk) => {
    unread = Buffer.concat([unread, chunk]);
    for (;;) {
      const header = /^Content-Length: (\d+)\r\n\r\n/.exec(unread.toString("latin1", 0, 40));
      const end = header ? header[0].length + Number(header[1]) : Infinity;
      if (!header || unread.length < end) return;
      messages.emit("message", JSON.parse(unread.toString("utf8", header[0].length, end)));
      unread = unread.subarray(end);
    }
  });

  /** @param {object} message */
  function send(message) {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  /**
   * The next message that passes a test.
   * @param {(message: any) => boolean} isWanted
   * @returns {Promise<any>}
   */
  function next(isWanted) {
    return new Promise((resolve, reject) => {
      const onExit = () => reject(new Error("the server has ended"));
      child.once("close", onExit);
      messages.on("message", function listen(message) {
        if (!isWanted(message)) return;
        messages.off("message", listen);
        child.off("close", onExit);
        resolve(message);
      });
    });
  }

  const rootUri = pathToFileURL(folder).href;
  send({ id: 1, method: "initialize", params: { rootUri, capabilities: {} } });
  await next((message) => message.id === 1);

  /** Resolves to the exit code. */
  async function stop() {
    send({ id: 2, method: "shutdown" });
    await next((message) => message.id === 2);
    send({ method: "exit" });
    return (await exited)[0];
  }

  return { pid: child.pid, send, next, stop };
}
