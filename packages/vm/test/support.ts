import { buildSources } from "@pcd-sdk/build";
import { renderDiagnostics } from "@pcd-sdk/core";
import type { Program } from "@pcd-sdk/isa";
import { VirtualPcd, type VirtualPcdOptions } from "@pcd-sdk/vm";

export { thrown } from "../../../test/support/thrown.ts";

export const START_TIME = "2024-02-14T09:35:10";

export function buildText(source: string) {
  const result = buildSources({ "main.src": source });
  if (!result.ok) throw new Error(`${renderDiagnostics(result.diagnostics)}\n${source}`);
  return result.program;
}

/** Builds IL in which `|` separates instructions and `,` operands. `data` is ordinary IL that goes before it. */
export function build(code: string, data = "") {
  return buildText(`${data}\n${code.replace(/\s*[|,]\s*/g, "\n")}\n`);
}

export function start(code: string, options: VirtualPcdOptions = {}, data = "") {
  return new VirtualPcd(build(code, data), { startTime: START_TIME, ...options });
}

export const cob = (body: string, number = 0, supervision = 0) => `COB ${number}, ${supervision} | ${body} | ECOB\n`;
export const xob = (number: number, body: string) => `XOB ${number} | ${body} | EXOB\n`;

/** Appends a digit to R 0, which so tells the order in which things ran. */
export const mark = (digit: number) => `MUL R 0, K 10, R 0 | ADD R 0, K ${digit}, R 0`;

export function programOfWords(words: readonly number[], parts: Partial<Program> = {}): Program {
  const empty = { texts: [], dataBlocks: [], extendedDataBlocks: [], firstTimeData: [], symbols: [] };
  return { name: "words", code: Uint32Array.from(words), ...empty, ...parts };
}

export const causes = (plc: VirtualPcd) => plc.history.map((entry) => entry.cause);
