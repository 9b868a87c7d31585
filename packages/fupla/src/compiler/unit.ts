import { type GeneratedLine, PcdError } from "@pcd-sdk/core";
import { checkDefinition } from "../fboxes/define.ts";
import type { FBoxDefinition } from "../fboxes/definition.ts";
import { findFBox, indexFBoxes } from "../fboxes/library.ts";
import type { FuplaDocument } from "../model/document.ts";
import { IlWriter } from "./il/writer.ts";
import { Report } from "./report.ts";
import type { CompileFuplaOptions, FuplaProbe } from "./result.ts";
import { normalizeSymbols } from "./symbols/normalize.ts";
import { SymbolTable } from "./symbols/table.ts";

/** What all steps share while one document is compiled. */
export interface Unit {
  /** The start of the file. */
  readonly place: GeneratedLine;
  /** The source file that the IL stands for in a build. */
  readonly fileName: string;
  readonly findPublic: CompileFuplaOptions["findPublic"];
  /** Opens every generated name. */
  readonly prefix: string;
  readonly report: Report;
  readonly symbols: SymbolTable;
  readonly findDefinition: (macro: string) => FBoxDefinition | undefined;
  /** Generated symbols, texts and macros. */
  readonly declarations: IlWriter;
  readonly code: IlWriter;
  /** Their lines count from the start of `code`. */
  readonly probes: FuplaProbe[];
  /** By symbol id: the adjust values that a static variable brings to the user's symbol. Absent if another declares it. */
  readonly firstTimeValues: Map<number, readonly number[]> | undefined;
  /** By the key of each symbol that boxes publish or share, the prefix of its owner. */
  readonly systemSymbols: Map<string, string>;
  /** The prefixes of the boxes that could not publish a symbol. */
  readonly unpublished: Set<string>;
  /** What generators keep for the whole file, by the function that made it. */
  readonly perFile: Map<() => unknown, unknown>;
  readonly definedMacros: Set<FBoxDefinition>;
}

export function createUnit(document: FuplaDocument, options: CompileFuplaOptions, prefix: string): Unit {
  checkArguments(document, options);
  const report = new Report();
  const own = indexFBoxes(options.fboxes ?? []);
  return {
    place: { file: document.fileName, line: 1, column: 1 },
    fileName: document.fileName,
    findPublic: options.findPublic,
    prefix,
    report,
    symbols: new SymbolTable(normalizeSymbols(document.symbols, options.findPublic), report, options.findPublic),
    findDefinition: (macro) => own.get(macro.toUpperCase()) ?? findFBox(macro),
    declarations: new IlWriter(),
    code: new IlWriter(),
    probes: [],
    firstTimeValues: new Map(),
    systemSymbols: new Map(),
    unpublished: new Set(),
    perFile: new Map(),
    definedMacros: new Set(),
  };
}

function checkArguments(document: FuplaDocument, options: CompileFuplaOptions): void {
  const check = (holds: boolean, message: string): void => {
    if (!holds) throw new PcdError("core/invalid-argument", message);
  };
  check(Array.isArray(document?.blocks) && Array.isArray(document.symbols), "document must be a Fupla document");
  check(typeof options === "object" && options !== null, "options must be an object");
  check(options.fboxes === undefined || Array.isArray(options.fboxes), "fboxes must be an array of definitions");
  check(options.findPublic === undefined || typeof options.findPublic === "function", "findPublic must be a function");
  check(options.keepWires === undefined || typeof options.keepWires === "boolean", "keepWires must be true or false");
  for (const definition of options.fboxes ?? []) checkDefinition(definition);
}
