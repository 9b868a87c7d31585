import type { PcdSymbol } from "@pcd-sdk/core";

/** One linked file and the memory that it takes. */
export interface MapModule {
  readonly name: string;
  /** Its first program line. */
  readonly startLine: number;
  readonly codeLines: number;
  readonly textBytes: number;
  /** Bytes of RAM texts and RAM DBs. */
  readonly extensionBytes: number;
  /** As the map spells it: `dd/mm/yy hh:mm`. */
  readonly assembled?: string;
}

/** A symbol of a map. Its `file` is the name of the module that defines it. */
export interface MapSymbol extends PcdSymbol {
  /** The modules that use it, counted from 1. */
  readonly usedBy?: readonly number[];
}

/** What a linker reports about a program: the contents of a `.map` file. */
export interface LinkMap {
  /** The name of the program file. */
  readonly file: string;
  readonly user?: string;
  /** As the map spells it: `dd/mm/yy hh:mm`. */
  readonly linked?: string;
  readonly modules: readonly MapModule[];
  readonly codeLines: number;
  readonly textBytes: number;
  readonly extensionBytes: number;
  /** The public symbols and, in the maps of this SDK, the local symbols that have an address. */
  readonly symbols: readonly MapSymbol[];
  readonly errors: number;
  readonly warnings: number;
}

export const PUBLIC_HEADING = "PUBLIC SYMBOLS";
export const LOCAL_HEADING = "LOCAL SYMBOLS";
