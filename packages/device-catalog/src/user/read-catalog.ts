import {
  checkOptions,
  createDiagnostic,
  type Diagnostic,
  formatJsonPath,
  type JsonPath,
  readJson,
} from "@pcd-sdk/core";
import * as z from "zod";
import { type CatalogOptions, findEntry } from "../catalog.ts";
import type { CatalogEntry } from "../entries.ts";
import { unknownType } from "../rack/layout.ts";
import { catalogEntrySchema } from "./entry-schema.ts";

/** What a catalogue file holds. */
export interface ReadCatalogResult {
  /** The entries without faults. */
  readonly entries: readonly CatalogEntry[];
  readonly diagnostics: readonly Diagnostic[];
}

const FORMAT_VERSION = 1;
const fileSchema = z.strictObject({
  formatVersion: z.literal(FORMAT_VERSION),
  entries: z.array(z.looseObject({ basedOn: z.string().optional() })),
});

/** Reads `{ "formatVersion": 1, "entries": [...] }`. An entry with `basedOn` takes what it leaves out from that type. */
export function readCatalog(
  content: string | Uint8Array,
  fileName: string,
  options: CatalogOptions = {},
): ReadCatalogResult {
  checkOptions(options, ["catalog"]);
  const { value, locate, diagnostics: found } = readJson(content, fileName);
  const diagnostics = [...found];
  const report = (code: Diagnostic["code"], path: JsonPath, message: string): [] => {
    diagnostics.push(createDiagnostic(code, message, locate(path), { path: formatJsonPath(path) }));
    return [];
  };
  const reportIssues = ({ issues }: z.ZodError, prefix: JsonPath): never[] =>
    issues.flatMap((issue) => {
      const path = [
        ...prefix,
        ...(issue.path as JsonPath),
        ...(issue.code === "unrecognized_keys" ? issue.keys.slice(0, 1) : []),
      ];
      return report("catalog/invalid-entry", path, `${formatJsonPath(path) || "The file"}: ${issue.message}`);
    });
  if (value === undefined) return { entries: [], diagnostics };

  const version = z.object({ formatVersion: z.number() }).safeParse(value).data?.formatVersion ?? 0;
  if (version > FORMAT_VERSION) {
    const message = `The catalogue has format version ${version}, but this SDK reads version ${FORMAT_VERSION}: update the SDK`;
    return { entries: report("catalog/newer-format", ["formatVersion"], message), diagnostics };
  }
  const file = fileSchema.safeParse(value);
  if (!file.success) return { entries: reportIssues(file.error, []), diagnostics };

  const entries = file.data.entries.flatMap(({ basedOn, ...own }, index) => {
    const base = basedOn === undefined ? {} : findEntry(basedOn, options);
    if (!base)
      return report("catalog/unknown-type", ["entries", index, "basedOn"], unknownType(basedOn ?? "", "type", options));
    const entry = catalogEntrySchema.safeParse({ ...base, evidence: undefined, ...own });
    return entry.success ? [entry.data] : reportIssues(entry.error, ["entries", index]);
  });
  return { entries, diagnostics };
}
