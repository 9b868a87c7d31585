import type { Diagnostic } from "@pcd-sdk/core";
import { assembleAll } from "@pcd-sdk/il-assembler";
import { decodeInstruction, type Program } from "@pcd-sdk/isa";
import { type LinkOptions, link } from "@pcd-sdk/linker";

type Sources = string | Record<string, string>;

/** IL in which `/` stands for a line end. */
export const il = (text: string) => text.replaceAll(" / ", "\n");
export const cob = (code = "NOP", number: number | string = 0) => `COB ${number} / 0 / ${code} / ECOB`;

export function assembleSources(sources: Sources) {
  const files = Object.entries(typeof sources === "string" ? { "main.src": sources } : sources);
  return assembleAll(files.map(([fileName, text]) => ({ fileName, content: il(text) }))).map((result) => {
    if (!result.ok) throw new Error(JSON.stringify(result.diagnostics));
    return result.module;
  });
}

export const tryLink = (sources: Sources, options?: LinkOptions) => link(assembleSources(sources), options);

export function linked(sources: Sources, options?: LinkOptions) {
  const result = tryLink(sources, options);
  if (!result.ok) throw new Error(JSON.stringify(result.diagnostics));
  return result;
}

export const places = ({ diagnostics }: { diagnostics: readonly Diagnostic[] }) =>
  diagnostics.map(({ code, file, line }) => `${code} ${file}:${line}`);

export const addresses = ({ program }: { program: Program }) =>
  Object.fromEntries(program.symbols.map(({ name, address }) => [name, address]));

/** Each instruction with its operands' numbers. */
export function listing({ program }: { program: Program }) {
  const lines: string[] = [];
  for (let line = 0; line < program.code.length; ) {
    const { info, condition, operands = [], length = 1 } = decodeInstruction(program.code, line) ?? {};
    lines.push([info?.mnemonic ?? "?", condition ?? [], operands.map(({ value }) => value)].flat().join(" "));
    line += length;
  }
  return lines.join(" / ");
}
