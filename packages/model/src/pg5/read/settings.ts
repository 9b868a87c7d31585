import { createDiagnostic, type Diagnostic, type Position } from "@pcd-sdk/core";

export interface Setting {
  readonly value: string;
  readonly at: Position;
}

/** The list of what a PG5 project loses on the way in. */
export class Losses {
  readonly diagnostics: Diagnostic[] = [];

  add(at: Position, message: string): void {
    this.diagnostics.push(createDiagnostic("model/not-carried-over", message, at));
  }
}

/** Named values in any letter case: a section of an INI file, or a category of a `.saiadev`. */
export class Settings {
  readonly name: string;
  readonly at: Position;
  readonly #losses: Losses;
  readonly #values = new Map<string, Setting>();
  readonly #asked = new Set<string>();

  constructor(name: string, at: Position, losses: Losses) {
    this.name = name.toLowerCase();
    this.at = at;
    this.#losses = losses;
  }

  /** The first value of a key counts, as it does for Windows. */
  add(key: string, setting: Setting): void {
    if (!this.#values.has(key.toLowerCase())) this.#values.set(key.toLowerCase(), setting);
  }

  get(key: string): Setting | undefined {
    this.#asked.add(key.toLowerCase());
    return this.#values.get(key.toLowerCase());
  }

  /** Undefined if it is empty. */
  text(key: string): string | undefined {
    return this.get(key)?.value.trim() || undefined;
  }

  number(key: string): number | undefined {
    const text = this.text(key);
    if (text === undefined) return undefined;
    if (/^(?:[+-]?\d+|0x[\da-f]+)$/i.test(text)) return Number(text);
    this.#losses.add(this.placeOf(key), `${key} is no whole number, so it is left out`);
    return undefined;
  }

  flag(key: string): boolean | undefined {
    const word = /^(?:(true|yes)|false|no)$/i.exec(this.text(key) ?? "");
    if (word) return word[1] !== undefined;
    const number = this.number(key);
    return number === undefined ? undefined : number !== 0;
  }

  placeOf(key: string): Position {
    return this.get(key)?.at ?? this.at;
  }

  /** The settings that nothing has asked for yet. */
  rest(): [string, Setting][] {
    return [...this.#values].filter(([key]) => !this.#asked.has(key));
  }
}

/** The sections of an INI file, or the categories of an object in a `.saiadev`. */
export class Sections {
  readonly all: Settings[] = [];
  readonly at: Position;
  readonly #losses: Losses;

  constructor(at: Position, losses: Losses) {
    this.at = at;
    this.#losses = losses;
  }

  open(name: string, at: Position): Settings {
    const section = new Settings(name, at, this.#losses);
    this.all.push(section);
    return section;
  }

  has(name: string): boolean {
    return this.all.some((section) => section.name === name.toLowerCase());
  }

  /** An empty one if there is none. */
  get(name: string): Settings {
    return this.all.find((section) => section.name === name.toLowerCase()) ?? new Settings(name, this.at, this.#losses);
  }

  /** `File1`, `File2` and so on, by their number. */
  numbered(stem: string): Settings[] {
    const numberOf = ({ name }: Settings): number => Number(name.slice(stem.length));
    const pattern = new RegExp(`^${stem}\\d+$`, "i");
    return this.all.filter(({ name }) => pattern.test(name)).sort((a, b) => numberOf(a) - numberOf(b));
  }
}

/** Undefined in place of the value that the model takes anyway, so that a project stays short. */
export function unless<T>(fallback: T, value: T | undefined): T | undefined {
  return JSON.stringify(value) === JSON.stringify(fallback) ? undefined : value;
}

/** The list without the `fallback`s at its end, or undefined if nothing else is in it. */
export function trimmed<T>(items: readonly T[], fallback: T): T[] | undefined {
  return unless([], items.slice(0, items.findLastIndex((item) => item !== fallback) + 1));
}
