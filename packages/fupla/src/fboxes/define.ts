import { PcdError } from "@pcd-sdk/core";
import type { FBoxDefinition, FBoxSpecification, PinNotations } from "./definition.ts";
import { macroParameterNames, readMacroHead } from "./il-macro.ts";
import { describePin, describeStatic, PIN_NOTATION, STATIC_NOTATION } from "./notation.ts";

const KEY = /^[A-Za-z]\w*$/;

/**
 * Defines a box type. Hand it to the page builder, and to the compiler in the option `fboxes`.
 *
 * @example
 * ```ts
 * import { defineFBox } from "@pcd-sdk/fupla";
 *
 * export const double = defineFBox({
 *   macro: "_DOUBLE",
 *   family: "user",
 *   title: "Double",
 *   behaviour: "Twice the input.",
 *   inputs: { value: "In_I" },
 *   outputs: { out: "Out_I" },
 *   generate: ({ inputs, outputs }) => `ADD ${inputs.value}, ${inputs.value}, ${outputs.out}`,
 * });
 * ```
 *
 * @throws `fupla/invalid-definition` when the definition contradicts itself.
 */
export function defineFBox<
  const Inputs extends PinNotations = Record<never, never>,
  const Outputs extends PinNotations = Record<never, never>,
  ConstantKey extends string = never,
  AdjustKey extends string = never,
  StaticKey extends string = never,
  TextKey extends string = never,
>(
  specification: FBoxSpecification<Inputs, Outputs, ConstantKey, AdjustKey, StaticKey, TextKey>,
): FBoxDefinition<Inputs, Outputs, ConstantKey, AdjustKey, StaticKey, TextKey> {
  const defaults = { inputs: {}, outputs: {}, constants: {}, statics: {}, adjust: {}, evidence: "own" };
  const box: unknown = { ...defaults, ...specification };
  checkDefinition(box as FBoxDefinition);
  return box as FBoxDefinition<Inputs, Outputs, ConstantKey, AdjustKey, StaticKey, TextKey>;
}

/** Throws `fupla/invalid-definition` unless the compiler can rely on the definition. */
export function checkDefinition(box: FBoxDefinition): void {
  const fault = nameFault(box) ?? pinFault(box) ?? variableFault(box) ?? bodyFault(box);
  if (fault !== undefined) throw new PcdError("fupla/invalid-definition", `FBox ${box?.macro}: ${fault}`);
}

function nameFault(box: FBoxDefinition): string | undefined {
  if (typeof box?.macro !== "string" || !/^\w+$/.test(box.macro)) return "macro must be letters, digits and _";
  for (const part of ["inputs", "outputs", "constants", "statics", "adjust"] as const) {
    if (typeof box[part] !== "object" || box[part] === null) return `${part} must be an object`;
    const key = Object.keys(box[part]).find((name) => !KEY.test(name));
    if (key !== undefined) return `"${key}" in ${part} must start with a letter and hold only letters, digits and _`;
  }
  return undefined;
}

function pinFault({ inputs, outputs, stretch }: FBoxDefinition): string | undefined {
  const pins = [...Object.values(inputs), ...Object.values(outputs)];
  const malformed = pins.findIndex((pin) => typeof pin !== "string" || !PIN_NOTATION.test(pin));
  if (malformed >= 0) return `"${pins[malformed]}" is not a pin such as In_B, TV_I or _NF`;
  if (pins.some((pin) => describePin(pin).stretched) !== (stretch !== undefined)) {
    return "stretch and a pin marked N need each other";
  }
  if (stretch === undefined) return undefined;
  const isRange = Number.isInteger(stretch?.min) && Number.isInteger(stretch.max) && stretch.min <= stretch.max;
  return isRange && stretch.min >= 1 ? undefined : "stretch needs whole numbers with 1 <= min <= max";
}

function variableFault({ constants, statics, adjust, texts }: FBoxDefinition): string | undefined {
  for (const [key, constant] of Object.entries(constants)) {
    if (typeof constant?.notation !== "string" || !Array.isArray(constant.accepts)) {
      return `constant ${key} needs notation and accepts`;
    }
  }
  for (const [key, notation] of Object.entries(statics)) {
    if (!STATIC_NOTATION.test(notation))
      return `static ${key} must be F, R, T, C, X, D, ^X or ^D, after an optional count`;
  }
  for (const [key, text] of Object.entries(texts ?? {})) {
    if (typeof text?.name !== "string" || typeof text.default !== "string") {
      return `text parameter ${key} needs a name and a text as default`;
    }
  }
  for (const [key, parameter] of Object.entries(adjust)) {
    if (typeof parameter?.name !== "string" || !Number.isInteger(parameter.default)) {
      return `adjust parameter ${key} needs a name and a whole number as default`;
    }
    if (parameter.index === undefined) continue;
    const { medium, count } = describeStatic(statics[parameter.name] ?? "");
    if (!["R", "F", "C"].includes(medium) || !(parameter.index >= 0 && parameter.index < count)) {
      return `adjust parameter ${key} is not an element of a static register, flag or counter ${parameter.name}`;
    }
  }
  return undefined;
}

function bodyFault(box: FBoxDefinition): string | undefined {
  if ((typeof box.generate === "function") === (typeof box.il === "string")) return "give either generate or il";
  if (typeof box.il !== "string") return undefined;
  const head = readMacroHead(box.il);
  if (head === undefined) return "il must be one macro, from `name MACRO` to `ENDM`";
  const names = macroParameterNames(box);
  const unclear = head.parameters.find((name) => names.filter((key) => key === name.toLowerCase()).length !== 1);
  return unclear && `macro parameter ${unclear} must name exactly one pin, constant, static or adjust parameter`;
}
