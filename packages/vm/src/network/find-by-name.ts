import { PcdError, suggest } from "@pcd-sdk/core";

/** Names are read in any letter case. */
export function findByName<Item extends { readonly name: string }>(
  items: readonly Item[],
  name: string,
  what: string,
): Item {
  const found = items.find((item) => item.name.toLowerCase() === String(name).toLowerCase());
  if (found) return found;
  const names = items.map((item) => item.name);
  const near = suggest(String(name), names);
  const advice = near ? `Did you mean ${near}?` : `There are: ${names.join(", ") || "none"}.`;
  throw new PcdError("net/unknown-device", `There is no ${what} ${String(name)}. ${advice}`);
}
