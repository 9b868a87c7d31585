import type { Position } from "@pcd-sdk/core";
import { checkAddresses, concatBytes, isInRam } from "@pcd-sdk/core/internal";
import type {
  ExtendedDataItem,
  LinkValue,
  ObjectText,
  Program,
  ProgramDataBlock,
  ProgramText,
  TextPart,
} from "@pcd-sdk/isa";
import { formatTextField } from "@pcd-sdk/symbols/syntax";
import type { Findings } from "../findings.ts";
import type { Settings } from "../settings/settings.ts";
import type { Resolver } from "../symbols/resolver.ts";
import type { Unit } from "../unit.ts";

/** The bytes that a module's texts, DBs and DBXs take in the two memories. */
export interface ItemBytes {
  textBytes: number;
  extensionBytes: number;
}

const WORD_BYTES = 4;
const SPACE = 0x20;
// The sizes of the records in PG5's program files.
const TEXT_OVERHEAD = 3;
const DB_ELEMENT_BYTES = 8;
const RAM_DB_ELEMENT_BYTES = 4;
export const DBX_OVERHEAD = 8;

/** Gives the texts, DBs and DBXs of all modules their numbers and contents. */
export class Items {
  readonly bytesOf = new Map<Unit, ItemBytes>();
  readonly #texts: ProgramText[] = [];
  readonly #dataBlocks: ProgramDataBlock[] = [];
  readonly #extended = new Map<number, { parts: Uint8Array[]; whole?: Position }>();
  readonly #owners = new Map<number, { type: string; position: Position; ram: boolean }>();
  readonly #resolver: Resolver;
  readonly #settings: Settings;
  readonly #findings: Findings;

  constructor(units: readonly Unit[], resolver: Resolver, settings: Settings, findings: Findings) {
    this.#resolver = resolver;
    this.#settings = settings;
    this.#findings = findings;
    for (const unit of units) {
      const bytes = { textBytes: 0, extensionBytes: 0 };
      this.#addTexts(unit, bytes);
      this.#addDataBlocks(unit, bytes);
      this.#addExtendedDataBlocks(unit, bytes);
      this.bytesOf.set(unit, bytes);
    }
  }

  /** In link order. */
  get content(): Pick<Program, "texts" | "dataBlocks" | "extendedDataBlocks"> {
    const extendedDataBlocks = Array.from(this.#extended, ([number, { parts }]) => ({
      number,
      bytes: this.#wholeWords(concatBytes(parts)),
    }));
    return { texts: this.#texts, dataBlocks: this.#dataBlocks, extendedDataBlocks };
  }

  /** Whether a text or DB has this number. */
  has(number: number): boolean {
    return this.#owners.has(number);
  }

  /** Whether a text or DB of this number lies in flash, with the program. */
  isReadOnly(number: number): boolean {
    return this.#settings.cpu?.memory.programInFlash === true && this.#owners.get(number)?.ram === false;
  }

  /** As PG5 does with a DBX. */
  #wholeWords(bytes: Uint8Array): Uint8Array {
    const padding = this.#findings.isVerbatim ? 0 : (WORD_BYTES - (bytes.length % WORD_BYTES)) % WORD_BYTES;
    return concatBytes([bytes, new Uint8Array(padding)]);
  }

  #addTexts(unit: Unit, used: ItemBytes): void {
    for (const text of unit.module.texts) {
      const place = this.#place(unit, "TEXT", text);
      const bytes = this.#textBytes(unit, text);
      if (!place) continue;
      this.#texts.push({ ...place, bytes });
      if (place.ram) used.extensionBytes += bytes.length + 1;
      else used.textBytes += bytes.length + TEXT_OVERHEAD;
    }
  }

  #addDataBlocks(unit: Unit, used: ItemBytes): void {
    for (const block of unit.module.dataBlocks) {
      const place = this.#place(unit, "DB", block);
      const values = Int32Array.from(block.values, (value) => this.#resolver.number(unit, value, block.position));
      if (!place) continue;
      this.#dataBlocks.push({ ...place, values });
      if (place.ram) used.extensionBytes += values.length * RAM_DB_ELEMENT_BYTES;
      else used.textBytes += values.length * DB_ELEMENT_BYTES + TEXT_OVERHEAD;
    }
  }

  #addExtendedDataBlocks(unit: Unit, used: ItemBytes): void {
    for (const { number: given, isSegment, items, position } of unit.module.extendedDataBlocks) {
      const number = this.#resolver.value(unit, given, position)?.value;
      if (number === undefined || !this.#isInRange("DBX", number, position)) continue;
      const block = this.#extended.get(number) ?? { parts: [] };
      if (block.whole && !isSegment) {
        this.#findings.addClash("link/duplicate-item", `DBX ${number} is defined twice`, position, block.whole);
      }
      if (!isSegment) block.whole = position;
      const bytes = concatBytes(items.map((item) => this.#itemBytes(unit, item, position)));
      used.textBytes += bytes.length + (block.parts.length === 0 ? DBX_OVERHEAD : 0);
      block.parts.push(bytes);
      this.#extended.set(number, block);
    }
  }

  #place(
    unit: Unit,
    type: "TEXT" | "DB",
    item: { number: LinkValue; ram?: boolean; position: Position },
  ): { number: number; ram: boolean } | undefined {
    const { position } = item;
    const resolved = this.#resolver.value(unit, item.number, position);
    if (!resolved || !this.#isInRange(type, resolved.value, position)) return undefined;
    const number = resolved.value;
    const first = this.#owners.get(number);
    if (resolved.type !== undefined && resolved.type !== type) {
      this.#findings.add(
        "link/type-mismatch",
        `The number of this ${type} is a symbol of type ${resolved.type}`,
        position,
      );
    } else if (first) {
      const fault =
        first.type === type
          ? "is defined twice"
          : `has the number of ${first.type} ${number}: texts and DBs share their numbers`;
      this.#findings.addClash("link/duplicate-item", `${type} ${number} ${fault}`, position, first.position);
    } else {
      const ram = isInRam(number, item.ram || resolved.ram);
      this.#owners.set(number, { type, position, ram });
      return { number, ram };
    }
    return undefined;
  }

  #isInRange(type: "TEXT" | "DB" | "DBX", number: number, at: Position): boolean {
    const problem = checkAddresses(type, number, 1, this.#settings.sizes[type]);
    if (problem) this.#findings.add("link/beyond-cpu", problem, at);
    return !problem;
  }

  #textBytes(unit: Unit, { parts, length, position }: ObjectText): Uint8Array {
    const bytes = this.#characters(unit, parts, position);
    return length === undefined ? bytes : this.#fill(bytes, length, SPACE, position);
  }

  #itemBytes(unit: Unit, item: ExtendedDataItem, at: Position): Uint8Array {
    if (item.kind === "text") {
      const bytes = this.#characters(unit, item.parts, at);
      // PG5 fills up with spaces, and makes the last spare byte a NUL.
      return item.size === 0
        ? bytes
        : this.#fill(bytes, item.size, SPACE, at).fill(0, Math.max(bytes.length, item.size - 1));
    }
    const value = this.#resolver.number(unit, item.value, at);
    const bits = 8 * item.size;
    if (bits < 32 && (value >= 2 ** bits || value < -(2 ** (bits - 1)))) {
      this.#findings.add("link/invalid-value", `${value} does not fit into ${item.size} byte(s)`, at);
    }
    return Uint8Array.from({ length: item.size }, (_, index) => value >> Math.min(31, bits - 8 * (index + 1)));
  }

  #characters(unit: Unit, parts: readonly TextPart[], at: Position): Uint8Array {
    return concatBytes(
      parts.map((part) => {
        if (!("format" in part)) return part;
        const type = part.type ?? this.#resolver.value(unit, part.value, at)?.type;
        return new TextEncoder().encode(
          formatTextField(part.format, type, this.#resolver.number(unit, part.value, at)),
        );
      }),
    );
  }

  #fill(bytes: Uint8Array, length: number, filler: number, at: Position): Uint8Array {
    if (bytes.length > length) {
      this.#findings.add(
        "link/invalid-value",
        `With its symbols the text has ${bytes.length} characters, not ${length}`,
        at,
      );
    }
    return concatBytes([bytes, new Uint8Array(Math.max(0, length - bytes.length)).fill(filler)]);
  }
}
