import type { FBoxDefinition } from "./definition.ts";
import { describePin } from "./notation.ts";

/** The first line of an IL macro. */
export interface MacroHead {
  readonly name: string;
  readonly parameters: readonly string[];
}

/** Reads the head of a text that holds one macro from `MACRO` to `ENDM`. */
export function readMacroHead(il: string): MacroHead | undefined {
  const lines = il
    .split(/\r\n?|\n/)
    .map((line) => line.replace(/;.*/, "").trim())
    .filter((line) => line !== "");
  const head = /^(\w+)\s+MACRO\b(.*)$/i.exec(lines[0] ?? "");
  if (head?.[1] === undefined || lines.at(-1)?.toUpperCase() !== "ENDM") return undefined;
  return { name: head[1], parameters: head[2]?.match(/[^\s,]+/g) ?? [] };
}

/** The names, in lower case, that a macro of this box may take as parameters. */
export function macroParameterNames(box: FBoxDefinition): string[] {
  const pins = [...Object.entries(box.inputs), ...Object.entries(box.outputs)].flatMap(([key, notation]) =>
    describePin(notation).stretched ? Array.from({ length: box.stretch?.max ?? 0 }, (_, n) => `${key}${n}`) : [key],
  );
  const others = [box.constants, box.statics, box.adjust].flatMap((part) => Object.keys(part));
  return [...pins, ...others].map((name) => name.toLowerCase());
}
