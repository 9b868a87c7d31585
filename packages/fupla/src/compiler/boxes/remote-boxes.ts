import { type GeneratedLine, type PcdSymbol, symbolKey } from "@pcd-sdk/core";
import type { ConstantOperand, FBoxDefinition, FBoxInstance } from "../../fboxes/definition.ts";
import { seal, unseal } from "../il/statements.ts";
import type { Unit } from "../unit.ts";
import { onlineOperands } from "./statics.ts";
import { sharedMarker, sharePart } from "./system-symbols.ts";

// References between the files of a build, which compiles a file again when a public symbol that it asked for changes.
// The file that lacks a box publishes a request. The file that has the box answers with all that a generator may know.

/** The start of the names of a request and its answer. An empty `name` asks for the only box of the type. */
function groupOf(macro: string, name: string): string {
  const spelled = symbolKey(name).replace(/[^A-Za-z\d]/g, (sign) => `_${sign.charCodeAt(0)}_`);
  return `__to${macro.toUpperCase()}__${spelled}`;
}

export function isRequested(macro: string, name: string, unit: Unit): boolean {
  return unit.findPublic?.(sharedMarker(groupOf(macro, name))) !== undefined;
}

/** Publishes a box under the name that another file has asked for. */
export function answerRequest(instance: FBoxInstance, name: string, place: GeneratedLine, unit: Unit): void {
  publishInstance(groupOf(instance.macro, name), instance, place, unit);
}

function publishInstance(group: string, instance: FBoxInstance, place: GeneratedLine, unit: Unit): void {
  const publish = (name: string, value: string): void =>
    unit.declarations.line(`${group}.${name} PEQU ${value}`, place);
  const asString = (text = ""): string => `STR "${encodeURIComponent(text.replace(/\p{Cs}/gu, "?"))}"`;
  publish("type", asString(instance.macro));
  publish("name", asString(instance.name));
  for (const [key, { operand }] of Object.entries(instance.constants)) publish(`field.${key}`, unseal(operand));
  for (const [key, operand] of Object.entries(instance.statics)) publish(`static.${key}`, unseal(operand));
  for (const [key, name] of Object.entries(instance.staticNames)) publish(`bound.${key}`, asString(name));
  for (const [key, value] of Object.entries(instance.adjust)) publish(`adjust.${key}`, String(value));
  for (const [key, text] of Object.entries(instance.texts)) publish(`texts.${key}`, asString(text));
  if (instance.reference) publishInstance(`${group}.next`, instance.reference, place, unit);
}

/** Asks the other files of the build for a box. Absent until one has answered. */
export function requestBox(macro: string, name: string, place: GeneratedLine, unit: Unit): FBoxInstance | undefined {
  if (unit.findPublic === undefined) return undefined;
  const group = groupOf(macro, name);
  sharePart({ name: group, symbols: {} }, place, unit);
  return readInstance(group, unit);
}

function readInstance(group: string, unit: Unit): FBoxInstance | undefined {
  const find = (name: string): PcdSymbol | undefined => unit.findPublic?.(`${group}.${name}`);
  const text = (name: string): string => decodeURIComponent(String(find(name)?.value ?? ""));
  const definition = unit.findDefinition(text("type"));
  if (definition === undefined) return undefined;
  const each = <T>(part: keyof FBoxDefinition, read: (key: string) => T): Record<string, T> =>
    Object.fromEntries(Object.keys(definition[part] ?? {}).map((key) => [key, read(key)]));
  const statics = each("statics", (key) => seal(`${group}.static.${key}`));
  const adjust = each("adjust", (key) => Number(find(`adjust.${key}`)?.value));
  return {
    macro: definition.macro,
    name: text("name") || undefined,
    constants: each("constants", (key) => readField(`${group}.field.${key}`, find(`field.${key}`))),
    statics,
    staticNames: each("statics", (key) => text(`bound.${key}`) || undefined),
    adjust,
    online: onlineOperands(definition, statics, adjust),
    texts: each("texts", (key) => text(`texts.${key}`)),
    reference: readInstance(`${group}.next`, unit),
  };
}

function readField(name: string, symbol: PcdSymbol | undefined): ConstantOperand {
  const value = symbol?.address ?? symbol?.value;
  return { operand: seal(name), type: symbol?.type ?? "K", ...(typeof value === "number" && { value }) };
}
