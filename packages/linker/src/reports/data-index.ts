import type { PcdSymbol, SymbolType } from "@pcd-sdk/core";
import { sizeOf, spaceOf } from "@pcd-sdk/core/internal";
import type { AddressAccess } from "@pcd-sdk/isa";
import type { DataEntry, Use } from "./cross-reference-types.ts";

interface Entry {
  type: SymbolType;
  readonly address: number;
  readonly names: string[];
  readonly uses: Use[];
}

const LISTED: readonly SymbolType[] = ["I", "O", "F", "T", "C", "R", "TEXT", "DB"];

/** The uses of each address. An operand that spans several counts for all of them that anything names. */
export class DataIndex {
  readonly #spaces = new Map<SymbolType, (Entry | undefined)[]>();

  constructor(
    symbols: readonly PcdSymbol[],
    operands: readonly { access: AddressAccess; use: Use }[],
    lastTimer: number,
  ) {
    // The words of a program do not tell an I from an O, nor a T from a C.
    for (const { access } of operands) {
      const { type, address } = access;
      const entry = this.#create(spaceOf(type) === "T" ? (address > lastTimer ? "C" : "T") : type, address);
      if (type === "O") entry.type = type;
    }
    const placed = symbols.filter(({ type, address }) => type !== undefined && type !== "K" && address !== undefined);
    for (const { type = "R", address = 0 } of placed) this.#create(type, address);
    for (const symbol of placed) this.#name(symbol);
    for (const { access, use } of operands) {
      for (const entry of this.#within(access.type, access.address, access.count)) entry.uses.push(use);
    }
  }

  get entries(): DataEntry[] {
    const all = [...this.#spaces.values()].flatMap((space) => space.filter((entry) => entry !== undefined));
    return LISTED.flatMap((type) => all.filter((entry) => entry.type === type));
  }

  usesOf(symbol: PcdSymbol): Use[] {
    const { type, address } = symbol;
    if (type === undefined || address === undefined) return [];
    return this.#within(type, address, sizeOf(symbol)).flatMap((entry) => entry.uses);
  }

  #name(symbol: PcdSymbol): void {
    const { name, type = "R", address = 0, count, format } = symbol;
    for (const entry of this.#within(type, address, sizeOf(symbol))) {
      const element = Math.floor((entry.address - address) / sizeOf({ type, format }));
      entry.names.push(count === undefined ? name : `${name}[${element}]`);
      if (spaceOf(type) !== "T") entry.type = type;
    }
  }

  #create(type: SymbolType, address: number): Entry {
    const space = this.#spaces.get(spaceOf(type)) ?? [];
    const entry = space[address] ?? { type, address, names: [], uses: [] };
    space[address] = entry;
    this.#spaces.set(spaceOf(type), space);
    return entry;
  }

  #within(type: SymbolType, address: number, count: number): Entry[] {
    return (this.#spaces.get(spaceOf(type)) ?? [])
      .slice(address, address + count)
      .filter((entry) => entry !== undefined);
  }
}
