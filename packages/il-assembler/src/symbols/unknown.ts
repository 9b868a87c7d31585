import { isReservedWord } from "@pcd-sdk/symbols/syntax";
import { Finding, type Reporter } from "../reporter.ts";
import { LIBRARY_ADVICE } from "../source/includes.ts";
import type { Place } from "../source/line.ts";
import type { OutsideSymbols } from "./outside.ts";
import type { SymbolTable } from "./table.ts";

export interface UnknownNameParts {
  readonly table: SymbolTable;
  readonly outside: OutsideSymbols;
  readonly reporter: Reporter;
  readonly isIncludeMissing: boolean;
  readonly knowsAllSymbols: boolean;
}

/** Says that a name is not defined, and what was probably meant. */
export function explainUnknown(name: string, place: Place, parts: UnknownNameParts): Finding {
  const { length } = name;
  const isConsequence = parts.isIncludeMissing && /^\.?S\./i.test(name);
  if (/^\.?S\.SF\./i.test(name)) {
    const message = `${name} belongs to a Saia system function library that is not included`;
    return new Finding("il/missing-library", message, place, { length, isConsequence, advice: LIBRARY_ADVICE });
  }
  const message = `${name} is not defined${parts.knowsAllSymbols ? "" : " before this line"}`;
  return new Finding("il/undefined-symbol", message, place, {
    length,
    isConsequence,
    advice: () => adviceFor(name, place, parts),
  });
}

function adviceFor(name: string, { line }: Place, { table, outside, reporter }: UnknownNameParts): string | undefined {
  const [, type, address] = /^([IOFRTCK]|DB|PB|FB)(\d+)$/i.exec(name) ?? [];
  if (type !== undefined) return `For an address, write a space: ${type.toUpperCase()} ${address}`;
  if (isReservedWord(name)) return `${name} is a reserved word. Is a number missing after it?`;
  const hidden = table.findHidden(name);
  if (hidden?.owner !== undefined) {
    return `${hidden.owner} has a ${hidden.kind === "label" ? "label" : "symbol"} of this name, which is seen only there.`;
  }
  if (hidden?.kind === "redefinable") return `DEF defines it only from line ${hidden.line.number} on.`;
  function* candidates(): Iterable<string> {
    yield* table.namesSeenFrom(line);
    yield* outside.predefinedNames();
  }
  return reporter.didYouMean(name, candidates());
}
