// Compares a server's default with an approved one by meaning, since one value has many spellings.

import {
  coerce,
  defaultLiteral,
  hasDefault,
  type InputValue,
  type Values,
} from "../serving/elements.js";

export function haveSameDefault(served: InputValue, approved: InputValue): boolean {
  if (!hasDefault(served)) return false;
  try {
    // The server's types read the contract's literal, and fill in the defaults that it leaves out.
    const approvedValue = coerce(served, approved.astNode?.defaultValue);
    if (areEqual(approvedValue, coerce(served))) return true;
    // A default that was written in code is not filled in, until it is read as a literal too.
    const literal = defaultLiteral(served);
    return literal !== undefined && areEqual(approvedValue, coerce(served, literal));
  } catch {
    return false;
  }
}

function areEqual(left: unknown, right: unknown): boolean {
  if (Object.is(left, right)) return true;
  if (typeof left !== "object" || typeof right !== "object" || !left || !right) return false;
  // A custom scalar may make a `Date` or the like, whose value is in no property.
  if ("toJSON" in left && typeof left.toJSON === "function") {
    return JSON.stringify(left) === JSON.stringify(right);
  }
  const keys = Object.keys(left);
  if (keys.length !== Object.keys(right).length) return false;
  return keys.every((key) => areEqual((left as Values)[key], (right as Values)[key]));
}
