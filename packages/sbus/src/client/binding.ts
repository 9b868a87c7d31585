import {
  type AnyTag,
  checkOptions,
  createSymbolLookup,
  invalidArgument,
  type PcdSymbol,
  requireInteger,
  type SymbolLookup,
} from "@pcd-sdk/core";
import { decodeProgramInfo, PROGRAM_INFO_DBX } from "@pcd-sdk/core/internal";

/** The program that a tag list belongs to, by its entries in DBX 6. Give either or both. */
export interface ProgramPin {
  readonly id?: string;
  readonly crc?: string;
  /** How long one check is trusted. Default 0: each operation takes one more telegram. */
  readonly trustMs?: number;
}

/** Symbols that know their program. A program that was built, or read from a `.pcdimg` or `.pcd`, fits. */
export interface ProgramSymbols {
  readonly symbols: readonly PcdSymbol[];
  readonly extendedDataBlocks: readonly { readonly number: number; readonly bytes: Uint8Array }[];
}

/** The names that a client knows, and the program that they hold for. */
export interface BindingOptions {
  /** Names that may stand in place of addresses: a list of symbols, any look-up, or a program, which is then pinned. */
  readonly symbols?: SymbolLookup<AnyTag> | readonly PcdSymbol[] | ProgramSymbols;
  /** Fails with `sbus/program-changed` rather than read or write data of another program. */
  readonly program?: ProgramPin;
}

export interface Binding {
  readonly symbols: SymbolLookup<AnyTag> | undefined;
  readonly program: ProgramPin | undefined;
}

const DAY_MS = 86_400_000;

export function toBinding({ symbols, program }: BindingOptions): Binding {
  if (program) checkOptions(program, { id: "string", crc: "string", trustMs: "number" });
  if (symbols && "extendedDataBlocks" in symbols) {
    const pin = program?.id || program?.crc ? program : { ...program, ...pinOf(symbols) };
    return { symbols: toLookup(symbols.symbols), program: checkPin(pin) };
  }
  return { symbols: symbols && toLookup(symbols), program: program && checkPin(program) };
}

function toLookup(symbols: SymbolLookup<AnyTag> | readonly PcdSymbol[]): SymbolLookup<AnyTag> {
  if (Array.isArray(symbols) && symbols.every((each) => typeof each?.name === "string"))
    return createSymbolLookup(symbols);
  if (typeof (symbols as SymbolLookup)?.get === "function") return symbols as SymbolLookup<AnyTag>;
  throw invalidArgument("The option symbols must be an array of symbols or a program, or have a method get(name)");
}

/** The CRC does not depend on the day of the build, so it is preferred to the ID. */
function pinOf({ extendedDataBlocks }: ProgramSymbols): ProgramPin {
  const block = Array.from(extendedDataBlocks ?? []).find((each) => each?.number === PROGRAM_INFO_DBX);
  const { ProgramID: id, ProgramCRC: crc } = block ? decodeProgramInfo(block.bytes) : {};
  if (crc || id) return crc ? { crc } : { id };
  throw invalidArgument("The program has no ID or CRC to be pinned by. Give its symbols alone");
}

function checkPin(pin: ProgramPin): ProgramPin {
  requireInteger("trustMs", pin.trustMs ?? 0, 0, DAY_MS);
  if (pin.id || pin.crc) return pin;
  throw invalidArgument("The option program needs an id or a crc");
}
