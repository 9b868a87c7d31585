import { type Diagnostic, PcdError, type Position } from "@pcd-sdk/core";
import { PROGRAM_INFO_DBX } from "@pcd-sdk/core/internal";
import { createProgramInfo, type ObjectModule, type Program, type ProgramContent } from "@pcd-sdk/isa";
import type { LinkMap } from "@pcd-sdk/symbols";
import { type Placement, placeSymbols } from "./addresses/place-symbols.ts";
import { checkFirstTimeData } from "./checks/first-time-data.ts";
import { checkMemory } from "./checks/limits.ts";
import { runChecks } from "./checks/run-checks.ts";
import { emitCode } from "./code/emit.ts";
import { addCyclicBlock, addDefinitions, addSequenceCalls } from "./code/generated-code.ts";
import { Layout, type Piece } from "./code/layout.ts";
import { patchUnit } from "./code/patch.ts";
import { DBX_OVERHEAD, Items } from "./data/items.ts";
import { Findings } from "./findings.ts";
import { createMap } from "./reports/map.ts";
import type { LinkOptions } from "./settings/options.ts";
import { collectSymbols } from "./symbols/program-symbols.ts";
import { Resolver } from "./symbols/resolver.ts";
import { createUnits, type Unit } from "./unit.ts";

/** A program and its map, or the errors that prevent them. */
export type LinkResult =
  | { readonly ok: true; readonly program: Program; readonly map: LinkMap; readonly diagnostics: readonly Diagnostic[] }
  | { readonly ok: false; readonly diagnostics: readonly Diagnostic[] };

interface Link {
  readonly name: string;
  readonly units: readonly Unit[];
  readonly options: LinkOptions;
  readonly placement: Placement;
  readonly resolver: Resolver;
  readonly findings: Findings;
  /** Where a finding about the whole program stands. */
  readonly start: Position;
}

/** Some S-Bus clients need a date, and the time of day would make each build differ. */
const FIXED_BUILD_DATE = "2000/01/01 00:00:00";
const SEGMENTS: readonly string[] = ["init", "cob-segment", "xob-segment"];

/**
 * Links object modules, in their order, into a program. The same input gives the same program. A fault in the modules
 * is a diagnostic, and a malformed option throws `core/invalid-argument`.
 */
export function link(modules: readonly ObjectModule[], options: LinkOptions = {}): LinkResult {
  if (!Array.isArray(modules) || modules.some((module) => !module?.code?.words)) {
    throw new PcdError("core/invalid-argument", "link takes an array of the modules that the assembler returns");
  }
  const name = options.name ?? options.device?.name ?? "Program";
  const findings = new Findings(options.verbatim ?? modules.some((module) => module.verbatim));
  const units = createUnits(modules);
  const placement = placeSymbols(units, options, findings);
  // What follows from a symbol without an address would only bury that error.
  const isPlaced = findings.diagnostics.every(({ code }) => code !== "link/dynamic-overflow");
  const resolver = new Resolver(units, placement.settings, placement.system, findings);
  const start = { file: units[0]?.name ?? name, line: 1, column: 1 };
  const linked = isPlaced ? buildProgram({ name, units, options, placement, resolver, findings, start }) : undefined;
  const { diagnostics } = findings;
  if (!linked || findings.hasErrors) return { ok: false, diagnostics };
  return { ok: true, program: linked.program, map: { ...linked.map, warnings: diagnostics.length }, diagnostics };
}

function buildProgram(link: Link): { program: Program; map: LinkMap } {
  const { name, units, options, placement, resolver, findings } = link;
  const { settings, system, itemSizes } = placement;
  const { device } = options;
  const { pieces, ...blocks } = findings.isVerbatim ? keepOrder(link) : arrangeBlocks(link);
  for (const unit of units) patchUnit(unit, resolver, findings);
  const items = new Items(units, resolver, settings, findings);
  const { symbols, origins, firstTimeSources } = collectSymbols(units, resolver);
  if (blocks.layout && !findings.hasErrors) {
    checkFirstTimeData(firstTimeSources, findings);
    runChecks({ units, symbols, origins, items, settings, device, findings, ...blocks }, itemSizes);
  }
  const { code, sourceMap } = emitCode(pieces, units, origins);
  const content = { code, ...items.content, firstTimeData: firstTimeSources.map(({ data }) => data) };
  const info = programInfo(content, link);
  const extendedDataBlocks = [...content.extendedDataBlocks, ...info];
  const program = { name, ...content, extendedDataBlocks, symbols, sourceMap, ...(device ? { device } : {}) };
  const generatedTextBytes = info.reduce((sum, { bytes }) => sum + bytes.length + DBX_OVERHEAD, 0);
  const map = createMap({ program, origins, system, units, pieces, bytesOf: items.bytesOf, generatedTextBytes });
  checkMemory(map, settings, findings, link.start);
  return { program, map };
}

function arrangeBlocks(link: Link): { pieces: Piece[]; layout: Layout; calledSequences: number[] } {
  const { units, options, placement, resolver, findings, start } = link;
  const layout = new Layout(units, resolver, findings);
  const calledSequences = options.callSequentialBlocks === false ? [] : addSequenceCalls(layout, units, resolver);
  addDefinitions(layout, placement.settings, placement.defined);
  addCyclicBlock(layout, placement.used, placement.settings, findings, start);
  if (!findings.hasErrors && !layout.blocks.some(({ type }) => type === "COB")) {
    findings.add("link/no-cob", "The program has no COB, so nothing would run", start, "Add COB 0 ... ECOB.");
  }
  return { pieces: layout.arrange(), layout, calledSequences };
}

function keepOrder({ units, findings }: Link): { pieces: Piece[]; layout?: undefined } {
  for (const { kind, position } of units.flatMap((unit) => unit.module.sections)) {
    if (!SEGMENTS.includes(kind)) continue;
    findings.add(
      "link/conflicting-settings",
      "A verbatim link moves no code, so $INIT, $COBSEG and $XOBSEG cannot be used",
      position,
    );
  }
  return { pieces: units.map((unit) => ({ unit, start: 0, length: unit.words.length })) };
}

/** DBX 6, unless the sources bring their own. */
function programInfo(content: ProgramContent, { name, options, findings }: Link): Program["extendedDataBlocks"] {
  if (findings.isVerbatim || content.extendedDataBlocks.some(({ number }) => number === PROGRAM_INFO_DBX)) return [];
  const { device } = options;
  const fields = {
    ProjectName: name,
    DeviceName: device?.name ?? name,
    PcdType: device?.cpu ?? "",
    ProgramVersion: "1.0",
    BuildDateTime: FIXED_BUILD_DATE,
  };
  return [createProgramInfo(content, { ...fields, ...options.programInfo })];
}
