import { type PcdSymbol, symbolKey } from "@pcd-sdk/core";
import { isDeepEqual, sameBytes } from "@pcd-sdk/core/internal";
import { type Compiled, type CompileSettings, compileSource, type Source } from "./compile.ts";

/** The public symbols of a program by their keys. */
export type Publics = ReadonlyMap<string, PcdSymbol>;

/** A file that is ready for the assembler, with all that went into it. */
export interface Unit {
  readonly source: Source;
  readonly settings: CompileSettings;
  /** Undefined for a file that is IL already. */
  readonly compiled: Compiled | undefined;
  /** The symbols of other files that the compiler asked for, with what it was told. */
  readonly answers: ReadonlyMap<string, PcdSymbol | undefined>;
}

export function compileUnit(source: Source, settings: CompileSettings, publics: Publics = new Map()): Unit {
  const answers = new Map<string, PcdSymbol | undefined>();
  const findPublic = (name: string): PcdSymbol | undefined => {
    const key = symbolKey(name);
    answers.set(key, answerTo(source, key, publics));
    return answers.get(key);
  };
  const compiled = compileSource(source, { ...settings, findPublic });
  // The caller may fill the same bytes with a new version of the file.
  const content = typeof source.content === "string" ? source.content : new Uint8Array(source.content);
  return { source: { fileName: source.fileName, content }, settings, compiled, answers };
}

/** A compiler knows the names that it has generated itself. Telling it would only cost another round. */
function answerTo({ fileName }: Source, key: string, publics: Publics): PcdSymbol | undefined {
  const symbol = publics.get(key);
  return key.startsWith("__") && symbol?.file === fileName ? undefined : symbol;
}

export function hasSameInput(unit: Unit, { content }: Source, settings: CompileSettings): boolean {
  const before = unit.source.content;
  const isSame =
    typeof before === "string" || typeof content === "string" ? before === content : sameBytes(before, content);
  return isSame && isDeepEqual(unit.settings, settings);
}

/** Whether the compiler would be told the same now. A definition that has only moved is the same. */
export function hasSameAnswers({ answers, source }: Unit, publics: Publics): boolean {
  const meaning = (symbol: PcdSymbol | undefined): PcdSymbol | undefined => symbol && { ...symbol, line: 0 };
  return [...answers].every(([key, answer]) => isDeepEqual(meaning(answer), meaning(answerTo(source, key, publics))));
}
