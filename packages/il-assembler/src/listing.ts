import type { Diagnostic } from "@pcd-sdk/core";
import type { Statement } from "./code/layout.ts";
import type { SourceLine } from "./source/line.ts";
import type { SymbolEntry } from "./symbols/table.ts";
import type { Value } from "./symbols/value.ts";

/** What the listing shows before a line's text. */
interface Row {
  programLine?: number;
  mnemonic?: string;
  condition?: string | undefined;
  value?: Value | undefined;
  isSkipped?: boolean;
}

/** The columns of PG5's listings, counted from 0. */
const COLUMNS = { programLine: 16, mnemonic: 24, type: 31, value: 35, flags: 50, text: 56 };

/** Notes what each line turned into, and writes the `.lst` file. */
export class Listing {
  readonly #rows = new Map<SourceLine, Row>();
  readonly #switches = new Map<SourceLine, boolean>();

  /** `$LIST` and `$NOLIST`. */
  switchAt(line: SourceLine, isOn: boolean): void {
    this.#switches.set(line, isOn);
  }

  noteSkipped(line: SourceLine): void {
    this.#rows.set(line, { isSkipped: true });
  }

  noteInstruction(
    { line, info, condition, operands }: Statement,
    at: number,
    values: readonly (Value | undefined)[],
  ): void {
    for (const [index, operand] of operands.entries()) {
      if (!this.#rows.has(operand.line))
        this.#rows.set(operand.line, { programLine: at + index, value: values[index] });
    }
    this.#rows.set(line, { ...this.#rows.get(line), programLine: at, mnemonic: info?.mnemonic ?? "$WORD", condition });
  }

  write(
    lines: readonly SourceLine[],
    files: readonly string[],
    symbols: ListedSymbols,
    diagnostics: readonly Diagnostic[],
  ): string {
    for (const { line, value } of symbols.definitions) this.#rows.set(line, { value });
    const output: string[] = [];
    let isOn = true;
    for (const line of lines) {
      const switched = this.#switches.get(line);
      if (isOn || switched) output.push(formatRow(line, this.#rows.get(line) ?? {}, symbols.listed));
      isOn = switched ?? isOn;
    }
    const errors = diagnostics.filter(({ severity }) => severity === "error").length;
    return [
      ...output,
      "",
      ...diagnostics.map(
        ({ file, line, severity, code, message }) => `${file}:${line}: ${severity} ${code}: ${message}`,
      ),
      ...files.map((file, index) => `${String(index).padEnd(4)} ${file}`),
      "",
      `Assembly complete, ${diagnostics.length - errors} warnings, ${errors} errors`,
      "",
    ].join("\r\n");
  }
}

interface ListedSymbols {
  readonly definitions: readonly SymbolEntry[];
  readonly listed: readonly SymbolEntry[];
}

function formatRow(
  line: SourceLine,
  { programLine, mnemonic, condition, value, isSkipped }: Row,
  symbols: readonly SymbolEntry[],
): string {
  const { outermostCall, depth } = line.source;
  const { source, number } = outermostCall ?? line;
  const link = value?.link ?? 0;
  const isExternal = typeof link === "object" && link.kind === "symbol" && symbols[link.symbol]?.kind === "external";
  const pending = typeof link === "number" ? " " : isExternal ? "E" : "A";
  const cells: [column: number, text: string | number | undefined][] = [
    [COLUMNS.programLine, programLine],
    [COLUMNS.mnemonic, mnemonic],
    [COLUMNS.type, condition ?? typeText(value)],
    [COLUMNS.value, value && valueText(value)],
    [COLUMNS.flags, `${pending}${depth || " "}${isSkipped ? "*" : ""}`],
    [COLUMNS.text, line.text],
  ];
  const start = `${source.fileIndex}-${number}${outermostCall ? `-${line.number}` : ""}`;
  return cells
    .reduce((row, [column, text]) => (text === undefined ? row : `${row.padEnd(column - 1)} ${text}`), start)
    .trimEnd();
}

function typeText(value: Value | undefined): string | undefined {
  if (value?.type === "number") return undefined;
  return value?.type === "parameter" ? "=" : value?.type === "TEXT" ? "X" : value?.type;
}

/** Like PG5, it shows an address that is still to be chosen as its offset. */
function valueText({ link, float, text }: Value): string | number | undefined {
  if (text !== undefined) return undefined;
  if (typeof link === "number") return float ?? link;
  return link.kind === "time" ? `T#${link.milliseconds}MS` : link.kind === "operation" ? "?" : link.offset;
}
