import { splitLines } from "@pcd-sdk/core";
import { closesMacro, opensMacro, splitIlLine } from "@pcd-sdk/symbols/syntax";
import type { FBoxDefinition } from "./definition.ts";
import { describePin } from "./notation.ts";

/** The first line of an IL macro. */
export interface MacroHead {
  readonly name: string;
  readonly parameters: readonly string[];
}

/** Reads the head of a text that holds one macro from `MACRO` to `ENDM`. */
export function readMacroHead(il: string): MacroHead | undefined {
  const lines = splitLines(il)
    .map((line) => splitIlLine(line))
    .filter(({ kind }) => kind !== "empty");
  const [head, last] = [lines[0], lines.at(-1)];
  if (!head || !last || !opensMacro(head) || !closesMacro(last)) return undefined;
  const more = lines.slice(1, lines.findIndex(({ code }) => !code.endsWith(",")) + 1).map(({ code }) => code);
  return { name: head.word, parameters: [head.rest.slice("MACRO".length), ...more].join("").match(/[^\s,()]+/g) ?? [] };
}

/** The names, in lower case, that a macro of this box may take as parameters. */
export function macroParameterNames(box: FBoxDefinition): string[] {
  const pins = [...Object.entries(box.inputs), ...Object.entries(box.outputs)].flatMap(([key, notation]) =>
    describePin(notation).stretched ? Array.from({ length: box.stretch?.max ?? 0 }, (_, n) => `${key}${n}`) : [key],
  );
  const others = [box.constants, box.statics, box.adjust].flatMap((part) => Object.keys(part));
  return [...pins, ...others].map((name) => name.toLowerCase());
}
