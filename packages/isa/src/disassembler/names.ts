import { isMedium, MEDIUM_SIZES, type PcdSymbol, type SymbolType, symbolKey } from "@pcd-sdk/core";
import { spaceOf } from "@pcd-sdk/core/internal";
import { findInstruction } from "../table/instructions.ts";
import type { OperandType } from "../table/types.ts";
import { formatComment } from "./format.ts";

/** Gives the name of an address, text, DB or block, or undefined. I and O are both asked for, as are T and C. */
export type NameLookup = (type: SymbolType, address: number) => string | undefined;

type Named = PcdSymbol & { readonly type: SymbolType; readonly address: number };

const MEDIA = Object.keys(MEDIUM_SIZES).filter(isMedium);
const NAMED_TYPES: ReadonlySet<string> = new Set("I O F R T C TEXT DB COB XOB PB FB SB ST TR".split(" "));
const MAX_NAME_LENGTH = 255;
const NAME = /^[\p{L}_][\p{L}\d_]*(\.[\p{L}\d_]+)*$/u;
/** Words that IL reads as something else, and the names that the disassembler makes up. */
const RESERVED =
  /^(.\d*|(DB|TEXT|COB|XOB|[PFS]B|ST|TR)\d*|[PLGT]?EQU|[LG]?DEF|PUBL|EXTN|DOC|MACRO|ENDM|EXITM|E?DBX|STR|RAM|SEMA(PHORE)?|CONST|FLOAT|IEEE|DOUBLE|_BLOCKTYP_|_(Text|Array)Size_\..*|(Line|Item|FirstTime)_\d+)$/i;

/** Finds a name for an operand, and remembers which names need a declaration. */
export class Names {
  readonly #byAddress = new Map<string, Named>();
  readonly #lookup: NameLookup | undefined;
  readonly #used = new Map<string, Named>();

  constructor(symbols: readonly PcdSymbol[], lookup: NameLookup | undefined) {
    this.#lookup = lookup;
    // The name of one element wins over its array's, and a public name over a local one.
    const ranked = symbols
      .filter(isUsable)
      .map((symbol) => ({ ...symbol, count: elementCount(symbol) }))
      .sort((a, b) => a.count - b.count || Number(b.scope === "public") - Number(a.scope === "public"));
    for (const symbol of ranked) {
      for (let address = symbol.address; address < symbol.address + symbol.count; address++) {
        const key = `${symbol.type} ${address}`;
        if (!this.#byAddress.has(key)) this.#byAddress.set(key, symbol);
      }
    }
  }

  /** `Name` or `Name+2`, or undefined. */
  find(type: OperandType, address: number): string | undefined {
    if (!NAMED_TYPES.has(type)) return undefined;
    const twin = isMedium(type) ? MEDIA.find((other) => other !== type && spaceOf(other) === spaceOf(type)) : undefined;
    const symbol = this.#symbolAt(type as SymbolType, address) ?? (twin && this.#symbolAt(twin, address));
    if (!symbol || !this.#claim(symbol)) return undefined;
    return address === symbol.address ? symbol.name : `${symbol.name}+${address - symbol.address}`;
  }

  /** An EQU for each name that was given out. */
  declarations(): string[] {
    return [...this.#used.values()]
      .sort((a, b) => (a.type === b.type ? a.address - b.address : a.type < b.type ? -1 : 1))
      .map(({ name, type, address, count = 1, comment }) =>
        [name.padEnd(31), "EQU", type, address, count > 1 ? `[${count}]` : [], comment ? formatComment(comment) : []]
          .flat()
          .join(" "),
      );
  }

  #symbolAt(type: SymbolType, address: number): Named | undefined {
    const name = this.#lookup?.(type, address);
    return isName(name) ? { name, type, address } : this.#byAddress.get(`${type} ${address}`);
  }

  /** Local symbols of several files may share a name. It goes to the first that is used. */
  #claim(symbol: Named): boolean {
    const key = symbolKey(symbol.name);
    const owner = this.#used.get(key) ?? symbol;
    this.#used.set(key, owner);
    return owner.type === symbol.type && owner.address === symbol.address && owner.count === symbol.count;
  }
}

function isName(name: unknown): name is string {
  return (
    typeof name === "string" &&
    name.length <= MAX_NAME_LENGTH &&
    NAME.test(name) &&
    !RESERVED.test(name) &&
    !findInstruction(name)
  );
}

function isUsable(symbol: PcdSymbol): symbol is Named {
  const { name, type = "", address = -1 } = symbol;
  return NAMED_TYPES.has(type) && Number.isInteger(address) && address >= 0 && isName(name);
}

function elementCount({ type, address, count = 1 }: Named): number {
  return isMedium(type) ? Math.min(count, MEDIUM_SIZES[type] - address) : 1;
}
