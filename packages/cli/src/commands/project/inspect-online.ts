import { extname } from "node:path";
import type { Diagnostic } from "@pcd-sdk/core";
import { formatTable } from "../../table.ts";

/** What a file holds, as data and as text. Only the diagnostics are there if it cannot be read. */
interface Inspected {
  readonly shown?: { readonly inspection: object; readonly text: string };
  readonly diagnostics: readonly Diagnostic[];
}

type Inspector = (bytes: Uint8Array, path: string, encoding: string | undefined) => Promise<Inspected>;

const inspectWatchFile: Inspector = async (bytes, path, encoding) => {
  const { readWatchFile } = await import("@pcd-sdk/online");
  const { entries, diagnostics } = readWatchFile(bytes, path, { encoding });
  const rows = entries.map(({ reference, savedAddress, display, comment }) => [
    typeof reference === "string" ? reference : JSON.stringify(reference),
    savedAddress,
    display,
    comment,
  ]);
  const text = formatTable([["Item", "Saved address", "Display", "Comment"], ...rows]);
  return { shown: { inspection: { kind: "watch", entries }, text }, diagnostics };
};

const inspectDataFile: Inspector = async (bytes, path, encoding) => {
  const { readDataFile } = await import("@pcd-sdk/online");
  const read = readDataFile(bytes, path, { encoding });
  if (!read.ok) return read;
  const { programId, steps } = read.data;
  const values = steps.reduce((sum, step) => sum + (step.kind === "data" ? step.values.length : 0), 0);
  const commands = steps.flatMap(({ kind }) => (kind === "data" ? [] : [kind]));
  const text = formatFields({ "Program ID": programId, Values: values, Commands: commands.join(", ") || undefined });
  return { shown: { inspection: { kind: "data", ...read.data }, text }, diagnostics: read.diagnostics };
};

const inspectPackage: Inspector = async (bytes, path) => {
  const { readDownloadPackage } = await import("@pcd-sdk/online");
  const read = readDownloadPackage(bytes, path);
  if (!read.ok) return read;
  const { program, ...settings } = read.downloadPackage;
  const { name, code } = program;
  const text = formatFields({
    Program: name,
    "Program lines": code.length,
    Connection: settings.url,
    Comment: settings.comment,
    "Run afterwards": settings.run,
    "First-time data": settings.firstTimeData,
    "Save to flash": settings.saveToFlash,
  });
  const inspection = { kind: "package", name, codeLines: code.length, ...settings };
  return { shown: { inspection, text }, diagnostics: read.diagnostics };
};

const INSPECTORS: ReadonlyMap<string, Inspector> = new Map([
  [".5ww", inspectWatchFile],
  [".dt5", inspectDataFile],
  [".pcdpkg", inspectPackage],
]);

/** For the files of the online tools, which `inspectPath` does not know because a build has no use for them. */
export function findOnlineInspector(path: string): Inspector | undefined {
  return INSPECTORS.get(extname(path).toLowerCase());
}

function formatFields(fields: Readonly<Record<string, string | number | boolean | undefined>>): string {
  return formatTable(Object.entries(fields).filter(([, value]) => value !== undefined));
}
