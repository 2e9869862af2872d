// The error for a schema and a contract that cannot be served together.

import { type Diagnostic, TagcutError } from "../types.js";

export interface Fault {
  coordinate?: string;
  message: string;
  help: string;
}

/** `CONTRACT_MISMATCH` and the others are listed in `docs/node.md`. */
export function refusal(code: string, faults: readonly Fault[]): TagcutError {
  const diagnostics: Diagnostic[] = [];
  for (const { coordinate, message, help } of faults) {
    diagnostics.push({
      code,
      severity: "error",
      message,
      coordinate,
      location: null,
      related: [],
      help: [help],
      text: `error[${code}]: ${message}\n  = help: ${help}`,
    });
  }
  const text = diagnostics.map((diagnostic) => diagnostic.text).join("\n\n");
  return new TagcutError(text, code, diagnostics);
}
