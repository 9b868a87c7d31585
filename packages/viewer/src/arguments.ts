import { PcdError, suggest } from "@pcd-sdk/core";

/** For callers without types. */
export function requireArgument(isValid: boolean, message: string): asserts isValid {
  if (!isValid) throw new PcdError("core/invalid-argument", message);
}

type OptionKind = "string" | "number" | "boolean" | "object" | "function" | "string or number";

/** Refuses unknown options and wrong types: a mistyped `readOnly` must not leave a page writable. */
export function checkOptions<Options extends object>(
  options: Options,
  kinds: Readonly<Record<keyof Options, OptionKind>>,
): void {
  requireArgument(typeof options === "object" && options !== null, "The options must be an object");
  const known = new Map<string, OptionKind>(Object.entries(kinds));
  for (const [name, value] of Object.entries(options)) {
    const kind = known.get(name);
    const near = kind ? undefined : suggest(name, known.keys());
    requireArgument(kind !== undefined, `There is no option ${name}${near ? `. Did you mean ${near}?` : ""}`);
    const fits = value === undefined || (kind.split(" or ").includes(typeof value) && value !== null);
    requireArgument(fits, `The option ${name} must be of type ${kind}`);
  }
}
