import { symbolKey, type ValueFormat } from "@pcd-sdk/core";
import type { SymbolValueSyntax } from "@pcd-sdk/symbols/syntax";
import type { Finding } from "../reporter.ts";
import type { Place, Source, SourceLine } from "../source/line.ts";
import type { Routine } from "./scope.ts";
import type { Value } from "./value.ts";

/** What `$ATTR` says about the next symbol. */
export interface Attributes {
  readonly tags?: readonly string[];
  readonly format?: ValueFormat;
  /** Every attribute as written, by its name in capitals. */
  readonly all?: Readonly<Record<string, string>>;
}

/** A name and what the source says about it. Its value is worked out when it is first needed. */
export interface SymbolEntry extends Place {
  /** With its groups. */
  readonly name: string;
  /** `given` comes from the options. */
  kind: "fixed" | "redefinable" | "label" | "external" | "given";
  line: SourceLine;
  column: number;
  syntax: SymbolValueSyntax;
  comment: string | undefined;
  attributes: Attributes | undefined;
  /** The block or macro call to which it is local. */
  readonly owner: string | undefined;
  /** Among the module's symbols, or -1. */
  index: number;
  isPublic: boolean;
  value: Value | undefined;
  /** Why it has no value. */
  finding: Finding | undefined;
  isBeingEvaluated: boolean;
  /** Why an early attempt found no value, so that the next need not search again. */
  earlyFinding: Finding | undefined;
  /** For a redefinable symbol: all its definitions, in order. */
  versions: SymbolEntry[] | undefined;
}

export type SymbolMap = Map<string, SymbolEntry>;

/** An entry with nothing worked out yet. */
export function createEntry(
  name: string,
  kind: SymbolEntry["kind"],
  { line, column }: Place,
  syntax: SymbolValueSyntax,
  owner?: string,
): SymbolEntry {
  return {
    name,
    kind,
    line,
    column,
    syntax,
    owner,
    comment: undefined,
    attributes: undefined,
    index: -1,
    isPublic: false,
    value: undefined,
    finding: undefined,
    isBeingEvaluated: false,
    earlyFinding: undefined,
    versions: undefined,
  };
}

/** The symbols of one file, by the scope that they are seen in. */
export class SymbolTable {
  readonly ofFile: SymbolMap = new Map();
  /** Those that the object module lists. */
  readonly listed: SymbolEntry[] = [];
  readonly #ofRoutines = new Map<Routine, SymbolMap>();
  readonly #ofMacroCalls = new Map<Source, SymbolMap>();
  readonly #keys = new Map<string, string>();

  ofRoutine(routine: Routine): SymbolMap {
    return mapFor(this.#ofRoutines, routine);
  }

  /** The GEQU and GDEF symbols of a macro call, which the macros that it calls see too. */
  ofMacroCall(source: Source): SymbolMap {
    return mapFor(this.#ofMacroCalls, source);
  }

  list(entry: SymbolEntry): void {
    if (entry.index < 0) entry.index = this.listed.push(entry) - 1;
  }

  /** All that the file declares, in no order. */
  entries(): SymbolEntry[] {
    const maps = [this.ofFile, ...this.#ofRoutines.values(), ...this.#ofMacroCalls.values()];
    return maps.flatMap((symbols) => [...symbols.values()].flatMap((entry) => entry.versions ?? entry));
  }

  /** What a name means in a line: the innermost scope wins, and within a scope the innermost group. */
  find(name: string, line: SourceLine): SymbolEntry | undefined {
    const isFromRoot = name[0] === ".";
    const key = this.#keyOf(isFromRoot ? name.slice(1) : name);
    const prefixes = isFromRoot ? ROOT_ONLY : line.scope.searched;
    for (let at = this.#ofMacroCalls.size > 0 ? line : undefined; at; at = at.source.parent) {
      const entry = search(this.#ofMacroCalls.get(at.source), prefixes, key, line);
      if (entry) return entry;
    }
    for (let routine = line.scope.routine; routine; routine = routine.outer) {
      const entry = search(this.#ofRoutines.get(routine), prefixes, key, line);
      if (entry) return entry;
    }
    return search(this.ofFile, prefixes, key, line);
  }

  /** As `find`, unless the name is outside the open group, which may still get a symbol of its own by that name. */
  findFinal(name: string, line: SourceLine): SymbolEntry | undefined {
    const entry = this.find(name, line);
    return entry?.name.startsWith(line.scope.prefix) ? entry : undefined;
  }

  /** A symbol of that name which a line cannot see: one of another block, or one that DEF defines further down. */
  findHidden(name: string): SymbolEntry | undefined {
    const key = symbolKey(name);
    for (const symbols of [this.ofFile, ...this.#ofRoutines.values()]) {
      const entry = symbols.get(key);
      if (entry) return entry.versions?.[0] ?? entry;
    }
    return undefined;
  }

  /** The names that a line could have meant. */
  *namesSeenFrom({ scope }: SourceLine): Iterable<string> {
    const maps = [this.ofFile];
    for (let routine = scope.routine; routine; routine = routine.outer) maps.push(this.ofRoutine(routine));
    for (const symbols of maps) {
      for (const { name } of symbols.values()) {
        yield name;
        if (scope.prefix !== "" && name.startsWith(scope.prefix)) yield name.slice(scope.prefix.length);
      }
    }
  }

  /** A name comes many times, and a key that has been looked up before is found faster than a new one. */
  #keyOf(name: string): string {
    let key = this.#keys.get(name);
    if (key === undefined) {
      key = symbolKey(name);
      this.#keys.set(name, key);
    }
    return key;
  }
}

const ROOT_ONLY = [""];

function mapFor<Owner>(maps: Map<Owner, SymbolMap>, owner: Owner): SymbolMap {
  const symbols = maps.get(owner) ?? new Map();
  maps.set(owner, symbols);
  return symbols;
}

function search(
  symbols: SymbolMap | undefined,
  prefixes: readonly string[],
  key: string,
  line: SourceLine,
): SymbolEntry | undefined {
  if (!symbols) return undefined;
  for (let index = 0; index < prefixes.length; index++) {
    const entry = symbols.get(prefixes[index] + key);
    const seen = entry?.versions ? versionBefore(entry.versions, line.serial) : entry;
    if (seen) return seen;
  }
  return undefined;
}

function versionBefore(versions: readonly SymbolEntry[], serial: number): SymbolEntry | undefined {
  let low = 0;
  let high = versions.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((versions[middle]?.line.serial ?? serial) < serial) low = middle + 1;
    else high = middle;
  }
  return versions[low - 1];
}
