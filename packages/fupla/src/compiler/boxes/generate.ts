import { requireInteger } from "@pcd-sdk/core";
import type { FBoxCode, FBoxContext, FBoxInstance } from "../../fboxes/definition.ts";
import { readMacroHead } from "../../fboxes/il-macro.ts";
import { parseCode, type Statement, seal, unseal, unsealStatement } from "../il/statements.ts";
import type { PageScope } from "../pages/scope.ts";
import { MAX_K } from "../symbols/operand.ts";
import type { Unit } from "../unit.ts";
import { isRowOf } from "./adjust.ts";
import type { BoundBox } from "./bound-box.ts";
import type { BoundPin } from "./pins.ts";
import { declareVariable, restoreAdjust } from "./statics.ts";
import { findPart, publishSymbols, sharePart } from "./system-symbols.ts";

const MAX_SCRATCH = 1024;

/** What a box's pins are called in its code until the page decides on their operands. */
export const inputMark = (index: number): string => `<${index}`;
export const outputMark = (index: number): string => `>${index}`;

export interface GeneratedBox {
  /** Its operands are still sealed. */
  readonly body: readonly Statement[];
  /** Code for XOB 16 and other exception blocks, with its directives. */
  readonly segments: readonly Statement[];
}

/** Runs the generator of a box, or calls its macro. Absent, after an error, if that fails. */
export function generateBox(
  bound: BoundBox,
  reference: FBoxInstance | undefined,
  { netlist, temporaries, unit }: PageScope,
): GeneratedBox | undefined {
  const { definition, prefix, place } = bound;
  const numbers = new Map<number, string>();
  const segments: Statement[] = [];
  let serial = 0;
  const scratchTaken = new Set<string>();
  const loadNumbers = (): FBoxCode => Array.from(numbers, ([value, register]) => `LD ${register}, ${value}`);
  const addSegment = (code: FBoxCode, resolve: (operand: string) => string): void => {
    const statements = parseCode(code, `${prefix}__s${serial++}_`);
    segments.push(...statements.map((statement) => unsealStatement(statement, resolve)));
  };
  // An XOB may interrupt the box that has this scratch space at the time.
  const refuseScratch = (operand: string): string => {
    if (scratchTaken.has(operand)) throw new Error("exception code cannot use scratch space or a number beyond K");
    return refusePins(operand);
  };
  const scratch = (medium: "F" | "R", count = 1): string => {
    const operand = temporaries.scratch(medium, requireInteger("count", count, 1, MAX_SCRATCH));
    scratchTaken.add(operand);
    return seal(operand);
  };
  const context: FBoxContext = {
    ...bound.instance,
    inputs: pinOperands(bound.inputs, inputMark),
    outputs: pinOperands(bound.outputs, outputMark),
    reference,
    constantAt(input) {
      const pin = bound.inputs.find(({ type }, index) => type === "integer" && seal(inputMark(index)) === input);
      const source = pin && netlist.byPin.get(pin)?.wire.source;
      return source?.kind === "connector" && source.operand.type === "K" ? source.operand.value : undefined;
    },
    register: (count) => scratch("R", count),
    flag: (count) => scratch("F", count),
    label: () => `to${serial++}`,
    number(value) {
      requireInteger("value", value, -(2 ** 31), 2 ** 31 - 1);
      if (value >= 0 && value <= MAX_K) return `K ${value}`;
      const register = numbers.get(value) ?? scratch("R");
      numbers.set(value, register);
      return register;
    },
    text(content) {
      const name = `${prefix}__text${serial++}`;
      unit.declarations.line(`${name} EQU TEXT`, place);
      unit.declarations.line(`TEXT ${name} ${oneLine(content)}`, place);
      return seal(name);
    },
    quote: (text) => `"${text.replace(/[\p{Cc}"<>{}]/gu, (character) => `<${character.charCodeAt(0)}>`)}"`,
    fill(variable, contents, size) {
      if (!variable.startsWith(`{${prefix}_`)) return;
      const [word, list] = typeof contents === "string" ? ["TEXT", contents] : ["DB", contents.join(", ")];
      unit.declarations.line(oneLine(`${word} ${variable} [${size ?? ""}] ${list}`).trimEnd(), place);
    },
    memory(medium, count = 1) {
      const values = new Array<number>(requireInteger("count", count, 1, MAX_SCRATCH)).fill(0);
      return declareVariable(`${prefix}__memory${serial++}`, medium, values, place, unit);
    },
    publish: (name, operand, count) =>
      publishSymbols([[name, oneLine(count ? `${operand}+0 [${count}]` : `${operand}`)]], bound, unit),
    share: (part) => sharePart(part, place, unit),
    finds: (part) => findPart(part, place, unit),
    perFile<T>(create: () => T): T {
      if (!unit.perFile.has(create)) unit.perFile.set(create, create());
      return unit.perFile.get(create) as T;
    },
    onStart: (code) => addSegment(["$INIT", loadNumbers(), code, "$ENDINIT"], refusePins),
    onCycleEnd: (code) => addSegment(["$COBSEG", loadNumbers(), code, "$ENDCOBSEG"], refusePins),
    restoreAdjust: () => restoreAdjust(definition, bound.instance),
    hasRow: (name, index) => bound.box.adjust.some((row) => isRowOf(row, { name, index })),
    onException: (xob, code) =>
      addSegment([`$XOBSEG ${requireInteger("xob", xob, 0, 63)}`, code, "$ENDXOBSEG"], refuseScratch),
    reject: (message) => unit.report.add("fupla/fbox-rejected", place, message),
    warn: (message) => unit.report.add("fupla/fbox-warning", place, message),
  };
  try {
    if (bound.startCode) context.onStart(bound.startCode);
    const code = definition.generate ? definition.generate(context) : callMacro(bound, context, unit);
    return { body: parseCode([loadNumbers(), code], `${prefix}__`), segments };
  } catch (error) {
    context.reject(`its generator failed: ${error instanceof Error ? error.message : String(error)}`);
    return undefined;
  }
}

function oneLine(declaration: string): string {
  if (/[\r\n]/.test(declaration)) throw new Error("a text must be on one line");
  return unseal(declaration, refusePins);
}

function refusePins(operand: string): string {
  if (/^[<>]/.test(operand)) throw new Error("texts, start-up code and exception code cannot use pins");
  return operand;
}

function pinOperands(pins: readonly BoundPin[], mark: (index: number) => string): Record<string, string | string[]> {
  const operands = new Map<string, string | string[]>();
  for (const [index, { key, isStretched }] of pins.entries()) {
    const operand = seal(mark(index));
    operands.set(key, isStretched ? [...(operands.get(key) ?? []), operand] : operand);
  }
  return Object.fromEntries(operands);
}

/** Defines the macro at its first use, and returns its call. */
function callMacro({ definition, place }: BoundBox, context: FBoxContext, unit: Unit): string {
  const { il = "" } = definition;
  if (!unit.definedMacros.has(definition)) {
    unit.definedMacros.add(definition);
    for (const line of il.trim().split(/\r\n?|\n/)) unit.declarations.line(line, place);
  }
  const { inputs, outputs, constants, statics, online } = context;
  const fields = Object.entries(constants).map(([key, { operand }]) => [key, operand] as const);
  const values = new Map<string, string>();
  for (const [key, value] of [
    ...fields,
    ...[inputs, outputs, statics, online].flatMap((part) => Object.entries(part)),
  ]) {
    if (typeof value === "string") values.set(key.toLowerCase(), value);
    else for (const [slot, operand] of value.entries()) values.set(`${key.toLowerCase()}${slot}`, operand);
  }
  const { name, parameters = [] } = readMacroHead(il) ?? {};
  return `${name}(${parameters.map((parameter) => values.get(parameter.toLowerCase()) ?? "").join(", ")})`;
}
