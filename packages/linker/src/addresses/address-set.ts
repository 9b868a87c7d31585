import type { AddressRange, SymbolType } from "@pcd-sdk/core";
import { spaceOf } from "@pcd-sdk/core/internal";

const ADDRESSES = 0x10000;

/** A set of addresses of every type. */
export class AddressSet {
  readonly #spaces = new Map<SymbolType, Uint8Array>();

  add(type: SymbolType, address: number, count = 1): void {
    if (count === 1) this.#space(type)[address] = 1;
    else if (address + count > 0) this.#space(type).fill(1, Math.max(address, 0), address + count);
  }

  hasAny(type: SymbolType, address: number, count = 1): boolean {
    const space = this.#space(type);
    return count === 1 ? space[address] === 1 : space.subarray(address, address + count).includes(1);
  }

  /** The lowest address in the range from which `count` addresses are not in the set. */
  findGap(type: SymbolType, { first, last }: AddressRange, count: number): number | undefined {
    const space = this.#space(type);
    let gapStart = first;
    for (let address = first; address <= last; address++) {
      if (space[address] === 1) gapStart = address + 1;
      else if (address - gapStart + 1 === count) return gapStart;
    }
    return undefined;
  }

  /** How many addresses of the range are not in the set. */
  countFree(type: SymbolType, { first, last }: AddressRange): number {
    return this.#space(type)
      .subarray(first, Math.max(first, last + 1))
      .filter((used) => used === 0).length;
  }

  #space(type: SymbolType): Uint8Array {
    let space = this.#spaces.get(spaceOf(type));
    if (!space) {
      space = new Uint8Array(ADDRESSES);
      this.#spaces.set(spaceOf(type), space);
    }
    return space;
  }
}
