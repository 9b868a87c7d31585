import type { GeneratedLine } from "@pcd-sdk/core";
import type { FBoxCode, FBoxDefinition, FBoxInstance } from "../../fboxes/definition.ts";
import { describeStatic } from "../../fboxes/notation.ts";
import type { FuplaBox } from "../../model/box.ts";
import { seal, unseal } from "../il/statements.ts";
import { splitValues } from "../symbols/check.ts";
import { describeOperand } from "../symbols/operand.ts";
import type { Unit } from "../unit.ts";
import { publishSymbols } from "./system-symbols.ts";

/** What the variables of an instance are made from. */
export interface StaticOwner {
  readonly box: FuplaBox;
  readonly definition: FBoxDefinition;
  readonly place: GeneratedLine;
  readonly prefix: string;
  readonly adjust: Readonly<Record<string, number>>;
}

export interface Statics {
  readonly statics: Record<string, string>;
  readonly staticNames: Record<string, string>;
  readonly online: Record<string, string>;
  readonly startCode: FBoxCode;
}

/** Gives each static variable the user's symbol or a generated one, with the adjust values as first-time data. */
export function allocateStatics(owner: StaticOwner, unit: Unit): Statics {
  const { box, definition, prefix, place } = owner;
  const statics: Record<string, string> = {};
  const staticNames: Record<string, string> = {};
  const loads: FBoxCode[] = [];
  for (const [key, notation] of Object.entries(definition.statics)) {
    const { medium, type, count } = describeStatic(notation);
    const values = firstTimeValues(owner, key, count);
    const symbolId = box.statics.find(({ name }) => name.toLowerCase() === key.toLowerCase())?.symbolId;
    if (symbolId === undefined) {
      statics[key] = declareVariable(`${prefix}_${key}`, type, values, place, unit);
      continue;
    }
    const operand = seal(useSymbol(owner, key, symbolId, unit));
    statics[key] = operand;
    const symbol = unit.symbols.byId(symbolId);
    staticNames[key] = symbol?.name || unseal(operand);
    if (!Object.values(definition.adjust).some(({ name, index }) => name === key && index !== undefined)) continue;
    const isOwn = symbol !== undefined && symbol.name !== "" && symbol.scope !== "external";
    const given = isOwn ? splitValues([symbol.initialValue ?? ""]).length : 0;
    if (unit.firstTimeValues && isOwn && given === 0 && (symbol.count ?? 1) >= count) {
      unit.firstTimeValues.set(symbolId, values);
    } else loads.push(...values.map((value, index) => load(medium, element(operand, index), value)).slice(given));
  }
  const online = onlineOperands(definition, statics, owner.adjust);
  declareSystemSymbols(owner, online, unit);
  return { statics, staticNames, online, startCode: loads.length > 0 && afterDownload(loads, owner, unit) };
}

/** The register or flag of each parameter that has one, and the value of any other. */
export function onlineOperands(
  definition: FBoxDefinition,
  statics: FBoxInstance["statics"],
  adjust: FBoxInstance["adjust"],
): Record<string, string> {
  return Object.fromEntries(
    Object.entries(definition.adjust).map(([key, { name, index }]) => [
      key,
      index === undefined ? String(adjust[key]) : element(statics[name] ?? "", index),
    ]),
  );
}

/** Declares a variable with one element for each value, and returns it sealed. */
export function declareVariable(
  name: string,
  type: string,
  values: readonly number[],
  place: GeneratedLine,
  unit: Unit,
): string {
  const initial = ["F", "R", "C"].includes(type) ? ` := ${values.join(", ")}` : "";
  unit.declarations.line(`${name} EQU ${type}${values.length > 1 ? ` [${values.length}]` : ""}${initial}`, place);
  return seal(name);
}

function element(array: string, index: number): string {
  return index === 0 ? array : `${array}+${index}`;
}

function firstTimeValues({ definition, adjust }: StaticOwner, key: string, count: number): number[] {
  const values = new Array<number>(count).fill(0);
  for (const [parameter, { name, index }] of Object.entries(definition.adjust)) {
    if (name === key && index !== undefined) values[index] = adjust[parameter] ?? 0;
  }
  return values;
}

function useSymbol({ definition, place }: StaticOwner, key: string, symbolId: number, unit: Unit): string {
  const operand = unit.symbols.use(symbolId, place);
  if (operand === undefined) return "";
  const { type, count } = describeStatic(definition.statics[key] ?? "");
  const [medium] = type.split(" ");
  const isTooSmall =
    (operand.isDynamic || operand.isParameter || operand.count !== undefined) && (operand.count ?? 1) < count;
  if ((operand.type ?? medium) !== medium || isTooSmall) {
    const wanted = count > 1 ? `an array of ${count} ${medium}` : `of type ${medium}`;
    unit.report.add(
      "fupla/invalid-static",
      place,
      `variable ${key} must be ${wanted}, not ${describeOperand(operand)}`,
    );
  }
  return operand.text;
}

/** Loads the page's values into the parameters that can be changed online. */
export function restoreAdjust(definition: FBoxDefinition, { adjust, online }: FBoxInstance): FBoxCode {
  return Object.entries(definition.adjust).map(
    ([key, { name, index }]) =>
      index !== undefined &&
      load(describeStatic(definition.statics[name] ?? "").medium, online[key] ?? "", adjust[key] ?? 0),
  );
}

function load(medium: string, target: string, value: number): string {
  return medium === "F" ? `ACC ${value ? "H" : "L"} \n OUT ${target}` : `LD ${target}, ${value}`;
}

/** Only its declaration can give a symbol first-time data, so a marker of ours tells the first start from later ones. */
function afterDownload(loads: FBoxCode, { prefix, place }: StaticOwner, unit: Unit): FBoxCode {
  const marker = `${prefix}__fresh`;
  unit.declarations.line(`${marker} EQU R := 1`, place);
  return [`CMP ${marker}, K 0`, "JR Z loaded", loads, `LD ${marker}, 0`, "loaded:"];
}

/** A named box publishes the parameters that can be changed online, a HEAVAC box under `A.HVC.name`. */
function declareSystemSymbols(owner: StaticOwner, online: Record<string, string>, unit: Unit): void {
  const { box, definition } = owner;
  const keys = Object.keys(online).filter((key) => definition.adjust[key]?.index !== undefined);
  if (!box.name || keys.length === 0) return;
  const group = `A.${definition.family.startsWith("heav") ? "HVC." : ""}${box.name}`;
  const names = keys.map((key) => `${group}.${key.charAt(0).toUpperCase()}${key.slice(1)}`);
  const symbols = names.map((name, index) => [name, unseal(online[keys[index] ?? ""] ?? "")] as const);
  publishSymbols(symbols, owner, unit);
}
