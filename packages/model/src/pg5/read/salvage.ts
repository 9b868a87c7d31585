import { formatJsonPath, type JsonPath, PcdError, type Position } from "@pcd-sdk/core";
import type { z } from "zod";
import { validate } from "../../schema/validate.ts";
import type { Losses } from "./settings.ts";

type Container = Record<string | number, unknown>;

/** The draft without the values that the schema refuses, each of which is reported. A required one takes its parent along. */
export function salvage<T>(schema: z.ZodType<T>, draft: T, at: Position, losses: Losses): T {
  // This also drops the fields that are undefined.
  const plain: unknown = JSON.parse(JSON.stringify(draft));
  for (;;) {
    const { value, findings } = validate(schema, plain);
    if (value !== undefined) return value;
    // Last first, so that the removal of a list's item does not move those still to go.
    const targets = new Map(findings.map((finding) => [formatJsonPath(existingPart(plain, finding.path)), finding]));
    for (const [name, { path, message }] of [...targets].reverse()) {
      if (name === "") throw new PcdError("model/damaged-pg5-file", `${at.file}: ${message}`);
      remove(plain, existingPart(plain, path));
      losses.add(at, `${name} is left out. ${message}`);
    }
  }
}

function valueAt(root: unknown, path: JsonPath): unknown {
  return path.reduce<unknown>((value, step) => (value as Container | undefined)?.[step], root);
}

function existingPart(root: unknown, path: JsonPath): JsonPath {
  return valueAt(root, path) === undefined ? existingPart(root, path.slice(0, -1)) : path;
}

function remove(root: unknown, path: JsonPath): void {
  const parent = valueAt(root, path.slice(0, -1));
  const key = path.at(-1) ?? "";
  if (parent === undefined) return;
  if (!Array.isArray(parent)) delete (parent as Container)[key];
  // In these lists the place says which channel is meant, so no item may move up.
  else if (path.at(-2) === "symbols") parent[Number(key)] = "";
  else if (String(path.at(-2)).endsWith("Ranges")) remove(root, path.slice(0, -1));
  else parent.splice(Number(key), 1);
}
