import { createDiagnostic, type Diagnostic, type PcdSymbol } from "@pcd-sdk/core";
import { posix } from "@pcd-sdk/core/internal";
import { readMap } from "@pcd-sdk/symbols";
import { attempt, wholeFile } from "../findings.ts";
import { findOutput, outputNames } from "./outputs.ts";
import type { Plan, Target } from "./plan.ts";
import type { BuildProjectOptions } from "./types.ts";

const PG5_MAP_FOLDERS = ["Lst", "."];

/**
 * The symbols of our last build or, for a PG5 device that we have not built yet, of PG5's. A map of ours that cannot be
 * read stops the build: addresses that a SCADA system relies on would move in silence.
 */
export function readPreviousSymbols(
  plan: Plan,
  target: Target,
  { outputFolder, encoding }: BuildProjectOptions & { readonly outputFolder: string },
  problems: Diagnostic[],
): readonly PcdSymbol[] {
  const { fileSystem } = plan;
  const own = attempt(target.at, problems, () => findOutput(fileSystem, outputFolder, outputNames(target.name).map));
  if (own === undefined) return [];
  const path = fileSystem.kindOf(own) ? own : attempt(target.at, problems, () => findPg5Map(plan, target));
  if (path === undefined) return [];
  const read = attempt(wholeFile(path), problems, () => readMap(fileSystem.readFile(path), path, { encoding }));
  const damage = read?.diagnostics.find(({ severity }) => severity === "error");
  if (!damage) return read?.map.symbols ?? [];
  const advice = "Restore the file, or delete it or build with --fresh to choose all dynamic addresses anew.";
  const message = `The map of the previous build cannot be read: ${damage.message}`;
  const finding = createDiagnostic("build/damaged-map", message, damage, { advice });
  // PG5 itself never reads its map again, so a project may well hold a broken one.
  problems.push(path === own ? finding : { ...finding, severity: "warning" });
  return [];
}

function findPg5Map({ opened, paths, folder }: Plan, target: Target): string | undefined {
  if (opened?.format !== "pg5") return undefined;
  const places = PG5_MAP_FOLDERS.map((below) => posix.join(target.folder, below));
  const map = paths.findFile(outputNames(target.name).map, places);
  return map && posix.join(folder, map.name);
}
