import { checkOptions, createDiagnostic, type DecodeTextOptions, decodeText, hasErrors, PcdError } from "@pcd-sdk/core";
import { readChartJson } from "./read-json.ts";
import { readSfc } from "./read-sfc.ts";
import { failed, type ReadGraftecResult } from "./result.ts";

const MAX_FILE_SIZE = 64 * 2 ** 20;

/** Reads a `.chart.json`, or an `.sfc` that holds sequential blocks as IL. */
export function readGraftec(
  content: string | Uint8Array,
  fileName: string,
  options?: DecodeTextOptions,
): ReadGraftecResult {
  checkOptions(options, ["encoding"]);
  if (typeof fileName !== "string" || (typeof content !== "string" && !ArrayBuffer.isView(content))) {
    throw new PcdError("core/invalid-argument", "readGraftec takes a string or bytes, and a file name");
  }
  if (content.length > MAX_FILE_SIZE) {
    const message = `A chart file has at most ${MAX_FILE_SIZE / 2 ** 20} MB`;
    return failed(fileName, [
      createDiagnostic("graftec/invalid-file", message, { file: fileName, line: 1, column: 1 }),
    ]);
  }
  const { text, diagnostics } = decodeText(content, fileName, options);
  if (hasErrors(diagnostics)) return failed(fileName, diagnostics);
  return /\.sfc$/i.test(fileName) ? readSfc(text, fileName) : readChartJson(text, fileName);
}
