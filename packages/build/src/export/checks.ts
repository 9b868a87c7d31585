import { createDiagnostic, type Diagnostic, type PcdSymbol, type Position } from "@pcd-sdk/core";
import { isDeepEqual, PROGRAM_INFO_DBX, SIMULATION_LIBRARY } from "@pcd-sdk/core/internal";
import { readIl } from "@pcd-sdk/il-assembler";
import { type Program, summarizeProgram } from "@pcd-sdk/isa";
import { wholeFile } from "../findings.ts";
import type { BuiltDevice, ProjectBuild } from "../project/types.ts";

const OWN_DIRECTIVES: readonly string[] = ["WORD", "OPERANDS", "VERBATIM"];

/** What would not work in PG5 or on a real PCD. */
export function findSimulationOnly({ program, files, sources }: BuiltDevice, at: Position): Diagnostic[] {
  const advice = "Use media mapping for analogue modules, or export it anyway with --allow-simulation-only.";
  const report = (message: string, place: Position): Diagnostic =>
    createDiagnostic("build/simulation-only", message, place, { advice });
  const flagged = new Set(files.flatMap(({ fileName, simulationOnly }) => (simulationOnly ? [fileName] : [])));
  const boxes = sources
    .filter(({ fileName }) => flagged.has(fileName))
    .map(({ path }) => report("This file has an FBox that works only in the virtual PCD", wholeFile(path)));
  const callsLibrary = summarizeProgram(program).systemCalls.some(({ library }) => library === SIMULATION_LIBRARY);
  const calls =
    callsLibrary && boxes.length === 0
      ? [report(`${program.name} calls the system library ${SIMULATION_LIBRARY}, which only the virtual PCD has`, at)]
      : [];
  const directives = sources
    .filter(({ kind = "il" }) => kind === "il")
    .flatMap(({ content, path }) => {
      const found = readIl(content, path).tree.lines.find(({ directive }) =>
        OWN_DIRECTIVES.includes(directive?.name ?? ""),
      );
      const place = found && { file: path, line: found.line, column: found.column };
      return place
        ? [createDiagnostic("build/simulation-only", `PG5 does not know $${found.directive?.name}`, place)]
        : [];
    });
  return [...boxes, ...calls, ...directives];
}

/** An error unless the export has built to the same program, with every address fixed where it was. */
export function compareWithExport(original: Program, rebuilt: ProjectBuild, at: Position): Diagnostic[] {
  const program = rebuilt.ok ? rebuilt.devices[0]?.program : undefined;
  const error = rebuilt.diagnostics.find(({ severity }) => severity === "error");
  const difference = program
    ? findDifference(original, program)
    : `it does not build: ${error?.file}:${error?.line}: ${error?.message}`;
  if (difference === undefined) return [];
  const message = `The export of ${original.name} would not be the same program: ${difference}`;
  const advice = "Give a fixed address to each symbol whose type or address is the argument of a macro.";
  return [createDiagnostic("build/export-differs", message, at, { advice })];
}

function findDifference(original: Program, exported: Program): string | undefined {
  const unfixed = exported.symbols.find(({ dynamic }) => dynamic);
  if (unfixed) return `${unfixed.name} would have no fixed address`;
  const keyOf = ({ name, type, address, count, value }: PcdSymbol): string =>
    JSON.stringify([name, type, address, count, value]);
  const kept = new Set(exported.symbols.map(keyOf));
  const moved = original.symbols.find((symbol) => !kept.has(keyOf(symbol)));
  if (moved) return `${moved.name} would be missing or elsewhere`;
  const partsOf = ({
    code,
    texts,
    dataBlocks,
    extendedDataBlocks,
    firstTimeData,
  }: Program): Record<string, unknown> => ({
    "the code": code,
    "a text": texts,
    "a DB": dataBlocks,
    // The program information names the tool and the project, so it may differ.
    "a DBX": extendedDataBlocks.filter(({ number }) => number !== PROGRAM_INFO_DBX),
    "the first-time data": firstTimeData,
  });
  const parts = partsOf(exported);
  const [changed] = Object.entries(partsOf(original)).find(([name, part]) => !isDeepEqual(part, parts[name])) ?? [];
  return changed && `${changed} would differ`;
}
