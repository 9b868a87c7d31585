import { requireInteger } from "@pcd-sdk/core";

/** Random numbers that are the same for the same seed. */
export class Random {
  #counter: number;

  constructor(seed: number) {
    this.#counter = requireInteger("seed", seed, 0, 2 ** 32 - 1);
  }

  /** From 0 up to 1: a counter, scrambled by an integer hash. */
  next(): number {
    this.#counter = (this.#counter + 0x9e3779b9) | 0;
    const mixed = Math.imul(this.#counter ^ (this.#counter >>> 16), 0x85ebca6b);
    const again = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((again ^ (again >>> 16)) >>> 0) / 2 ** 32;
  }

  chance(share: number): boolean {
    return this.next() < share;
  }

  /** A whole number from `min` to `max`. */
  between(min: number, max: number): number {
    return min + Math.floor(this.next() * (max - min + 1));
  }

  /** A whole number from `min` to `max`, with each order of magnitude as likely as any other. */
  magnitude(min: number, max: number): number {
    return Math.round(min * (max / min) ** this.next());
  }

  /** Undefined for an empty list. */
  pick<Item>(items: readonly [Item, ...Item[]]): Item;
  pick<Item>(items: readonly Item[]): Item | undefined;
  pick<Item>(items: readonly Item[]): Item | undefined {
    return items[this.between(0, items.length - 1)];
  }
}
