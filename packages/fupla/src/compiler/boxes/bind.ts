import type { GeneratedLine } from "@pcd-sdk/core";
import type { ConstantOperand, FBoxDefinition } from "../../fboxes/definition.ts";
import type { FuplaBox } from "../../model/box.ts";
import type { FuplaSymbol } from "../../model/document.ts";
import { seal } from "../il/statements.ts";
import { atPin } from "../report.ts";
import { describeOperand } from "../symbols/operand.ts";
import type { Unit } from "../unit.ts";
import { readAdjust, readTexts } from "./adjust.ts";
import type { BoundBox } from "./bound-box.ts";
import { describeMismatch, matchPins } from "./pins.ts";
import { allocateStatics } from "./statics.ts";
import { sharePart } from "./system-symbols.ts";

const ADVICE = "This is a variant that the definition does not cover. Define it with defineFBox.";

/** Checks a box against its definition and gives it its variables. Absent, after an error, if it does not fit. */
export function bindBox(
  box: FuplaBox,
  definition: FBoxDefinition,
  site: Pick<BoundBox, "place" | "prefix">,
  isFromPg5: boolean,
  unit: Unit,
): BoundBox | undefined {
  const { place } = site;
  const pins = matchPins(box, definition);
  const fields = Object.keys(definition.constants).length;
  if (pins === undefined || box.constants.length !== fields) {
    const message = pins
      ? `it has ${box.constants.length} fields on its face, but the definition has ${fields}`
      : describeMismatch(box, definition);
    unit.report.add("fupla/fbox-mismatch", place, message, { advice: ADVICE });
    return undefined;
  }
  checkVersion(box, definition, place, unit);
  if (definition.provides) sharePart(definition.provides, place, unit);
  const constants = readConstants(box, definition, place, unit);
  const adjust = readAdjust(box, definition, { place, isFromPg5 }, unit.report);
  const { startCode, ...variables } = allocateStatics({ box, definition, adjust, ...site }, unit);
  if (constants === undefined) return undefined;
  const instance = {
    macro: definition.macro,
    name: box.name,
    constants,
    adjust,
    texts: readTexts(box, definition),
    ...variables,
  };
  return { box, definition, instance, startCode, ...site, ...pins };
}

function checkVersion(box: FuplaBox, definition: FBoxDefinition, place: GeneratedLine, unit: Unit): void {
  const isAlias = box.macro.toUpperCase() !== definition.macro.toUpperCase();
  const isOtherVersion =
    box.version !== undefined && definition.version !== undefined && box.version !== definition.version;
  if (!isAlias && !isOtherVersion) return;
  const known = isAlias ? definition.macro : `version ${definition.version}`;
  const found = isAlias ? box.macro : `version ${box.version}`;
  unit.report.add("fupla/fbox-version", place, `${found} has the same pins as ${known} and is compiled like it`);
}

function readConstants(
  box: FuplaBox,
  definition: FBoxDefinition,
  place: GeneratedLine,
  unit: Unit,
): Record<string, ConstantOperand> | undefined {
  const constants: Record<string, ConstantOperand> = {};
  for (const [index, [key, { accepts, notation }]] of Object.entries(definition.constants).entries()) {
    const field = atPin(place, key);
    const symbolId = box.constants[index]?.symbolId;
    const operand = symbolId === undefined ? undefined : unit.symbols.use(symbolId, field);
    if (symbolId !== undefined && operand === undefined) return undefined;
    const isWrongFormat = operand?.format !== undefined && !(operand.format === "float" && /_F[a-z]+$/.test(notation));
    if (operand === undefined || isWrongFormat || !accepts.some((type) => type === (operand.type ?? type))) {
      const wanted = accepts.map((type) => (type === "K" ? "a whole number" : type)).join(" or ");
      const found = operand ? `holds ${describeOperand(operand)}` : "is empty";
      unit.report.add("fupla/invalid-constant", field, `the field takes ${wanted}, but ${found}`);
      return undefined;
    }
    const { text, type, value } = operand;
    const isBlank = symbolId !== undefined && isBlankText(unit.symbols.byId(symbolId));
    constants[key] = {
      operand: seal(text),
      ...(type && { type }),
      ...(value !== undefined && { value }),
      ...(isBlank && { isBlank }),
      ...(operand.isDynamic && { reserved: operand.count ?? 1 }),
    };
  }
  return constants;
}

function isBlankText(symbol: FuplaSymbol | undefined): boolean {
  if (!symbol?.type.startsWith("TEXT") || symbol.name === "" || symbol.scope === "external" || symbol.size)
    return false;
  return (symbol.contents ?? []).every((line) => /^\s*("")?\s*$/.test(line));
}
