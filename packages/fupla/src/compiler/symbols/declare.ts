import { symbolKey } from "@pcd-sdk/core";
import type { FuplaSymbol } from "../../model/document.ts";
import { comment, type IlWriter } from "../il/writer.ts";
import { atLine } from "../report.ts";
import type { Unit } from "../unit.ts";
import { findSymbolFault, splitValues } from "./check.ts";
import { MAX_K, type Operand } from "./operand.ts";

/** Declares the named symbols of the file, with the contents of its texts and DBs. */
export function declareSymbols(unit: Unit, out: IlWriter): void {
  const { symbols, report } = unit;
  for (const symbol of symbols.symbols) {
    if (symbol.name === "") continue;
    const place = atLine(unit.place, symbol);
    const operand = symbols.operand(symbol);
    if (operand === undefined && !symbols.used.has(symbol.id)) {
      const message = `symbol ${JSON.stringify(symbol.name)} is left out: ${findSymbolFault(symbol)}`;
      report.add("fupla/symbol-left-out", place, message);
    }
    if (operand === undefined || operand.isParameter) continue;
    if (unit.systemSymbols.has(symbolKey(symbol.name)) && symbol.expression.trim() === "") continue;
    if (symbol.scope !== "external") {
      for (const line of [definition(symbol, operand, unit), ...contents({ ...symbol, name: operand.text })])
        out.line(line, place);
    } else if (symbols.byName(symbol.name) === symbol && !unit.systemSymbols.has(symbolKey(symbol.name))) {
      out.line(`EXTN ${operand.text}`, place);
    }
  }
}

function definition(symbol: FuplaSymbol, operand: Operand, unit: Unit): string {
  const initial = symbol.initialValue ? splitValues([symbol.initialValue]) : unit.firstTimeValues?.get(symbol.id);
  const isArray = symbol.count !== undefined && symbol.count > 1 && !/^(TEXT|DB)/.test(symbol.type);
  return [
    operand.text,
    symbol.scope === "public" ? "PEQU" : "EQU",
    typeWords(symbol, operand),
    symbol.expression.trim(),
    isArray && `[${symbol.count}]`,
    initial && `:= ${initial.join(", ")}`,
    symbol.comment && comment(symbol.comment),
  ]
    .filter(Boolean)
    .join(" ");
}

/** Pages take any number as a K, IL only a small one. */
function typeWords({ type }: FuplaSymbol, { value, format }: Operand): string {
  if (type !== "K") return type;
  return format === undefined && value !== undefined && value >= 0 && value <= MAX_K ? "K" : "";
}

function contents({ name, type, size, contents: written = [] }: FuplaSymbol): string[] {
  const lines = written.map((line) => line.trim()).filter((line) => line !== "");
  if (lines.length === 0 && !size) return [];
  if (type.startsWith("DB")) return [`DB ${name} [${size || ""}] ${splitValues(lines).join(", ")}`.trimEnd()];
  if (!type.startsWith("TEXT")) return [];
  const [first = "", ...others] = lines;
  return [`TEXT ${name}${size ? ` [${size}]` : ""} ${first}`.trimEnd(), ...others.map((line) => `     ${line}`)];
}
