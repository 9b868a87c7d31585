import { PcdError, suggest } from "@pcd-sdk/core";

export function invalidPage(message: string): PcdError {
  return new PcdError("fupla/invalid-page", message);
}

/** Refuses a misspelt key, which JavaScript would let pass in silence. */
export function requireKnownKeys(given: unknown, known: readonly string[], what: string): void {
  if (typeof given !== "object" || given === null) throw invalidPage(`${what} must be given in an object`);
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  const near = suggest(unknown, known);
  const hint = near ? `Did you mean ${near}?` : `There are: ${known.join(", ") || "none"}`;
  throw invalidPage(`${what} do not include ${unknown}. ${hint}`);
}

export function requireLine(text: unknown, what: string): string {
  if (typeof text === "string" && !/[\r\n\0]/.test(text)) return text;
  throw invalidPage(`${what} must be one line of text`);
}
