import type { BlockName, CodeLocation, PcdSymbol, SymbolType } from "@pcd-sdk/core";
import type { Condition } from "@pcd-sdk/isa";

/** A place in the code, where the block is told in another way. */
export type CodePlace = Omit<CodeLocation, "block">;

/**
 * What an instruction does with an operand. `modify` reads and writes, an `argument` is handed to an FB or a system
 * function, `value` takes a constant or an address as a number, and `define` opens a block.
 */
export type UseKind = "read" | "write" | "modify" | "argument" | "call" | "value" | "define";

/** One operand in the code. */
export interface Use extends CodeLocation {
  readonly kind: UseKind;
  readonly mnemonic: string;
}

/** A symbol, which says where it is defined, and every use of its name or of its addresses. */
export interface SymbolUses {
  readonly symbol: PcdSymbol;
  readonly uses: readonly Use[];
}

/** An address that a symbol or an operand names. */
export interface DataEntry {
  readonly type: SymbolType;
  readonly address: number;
  /** The symbols at this address. An element of an array is `Table[3]`. */
  readonly names: readonly string[];
  readonly uses: readonly Use[];
}

/** A CPB, CFB, CSB or CPBI. */
export interface BlockCall extends CodePlace {
  /** Absent for CPBI. */
  readonly target?: BlockName;
  /** For CPBI: the register that holds the number of the PB. */
  readonly register?: number;
  /** Absent for "always". */
  readonly condition?: Condition;
}

/** A COB, XOB, PB, FB or SB and what it calls. An SB includes the calls of its steps and transitions. */
export interface BlockEntry extends BlockName, CodePlace {
  readonly calls: readonly BlockCall[];
}

/** Who uses what in a program. */
export interface CrossReference {
  /** In the order of the program's symbols. */
  readonly symbols: readonly SymbolUses[];
  /** The data list: media, texts and DBs by type and address. */
  readonly data: readonly DataEntry[];
  /** The block call structure, in the order of the code. */
  readonly blocks: readonly BlockEntry[];
}
