import type { LinkValue } from "@pcd-sdk/isa";
import { LIMITS } from "../limits.ts";
import { Finding, limitPassed } from "../reporter.ts";
import type { Place } from "../source/line.ts";
import type { DataCollector, WrittenData } from "./collector.ts";
import { DataEncoder } from "./encoder.ts";
import type { DataParts } from "./text-parts.ts";

/** Measures the texts and DBs of a file for `@LEN`, each once and only when asked. */
export class ItemLengths {
  readonly #assembly: DataParts & { readonly data: DataCollector };
  readonly #byNumber = new Map<string, WrittenData>();
  /** Undefined while an item is being measured. */
  readonly #lengths = new Map<WrittenData, number | undefined>();
  #indexed = 0;
  #depth = 0;

  constructor(assembly: DataParts & { readonly data: DataCollector }) {
    this.#assembly = assembly;
  }

  /** Undefined if no line so far defines a text or DB of this number. */
  of(number: LinkValue, place: Place): number | undefined {
    if (this.#depth >= LIMITS.lengthDepth) {
      throw limitPassed(`Lengths rest on each other more than ${LIMITS.lengthDepth} deep`, place);
    }
    this.#depth++;
    try {
      return this.#measure(number, place);
    } finally {
      this.#depth--;
    }
  }

  #measure(number: LinkValue, place: Place): number | undefined {
    const item = this.#find(JSON.stringify(number));
    if (!item) return undefined;
    const known = this.#lengths.get(item);
    if (known !== undefined) return known;
    if (this.#lengths.has(item)) throw new Finding("il/circular-symbol", "The length depends on itself", place);
    this.#lengths.set(item, undefined);
    try {
      this.#lengths.set(item, new DataEncoder(this.#assembly).measure(item, place));
    } catch (thrown) {
      this.#lengths.delete(item);
      throw thrown;
    }
    return this.#lengths.get(item);
  }

  #find(key: string): WrittenData | undefined {
    const { items } = this.#assembly.data;
    const encoder = new DataEncoder(this.#assembly);
    for (let item = items[this.#indexed]; item && !this.#byNumber.has(key); item = items[this.#indexed]) {
      if (item.kind === "TEXT" || item.kind === "DB") this.#byNumber.set(JSON.stringify(encoder.numberOf(item)), item);
      this.#indexed++;
    }
    return this.#byNumber.get(key);
  }
}
