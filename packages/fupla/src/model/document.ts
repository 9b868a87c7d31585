import type { SymbolScope } from "@pcd-sdk/core";
import type { FuplaCondition, FuplaPage } from "./page.ts";
import type { FuplaElement } from "./source.ts";

/** A row of a file's symbol table. A number or address typed on a connector is a symbol without a name. */
export interface FuplaSymbol {
  /** What blocks, boxes and connectors call it by. */
  readonly id: number;
  /** With its groups. */
  readonly name: string;
  /** In capitals: `F`, `R`, `R FLOAT`, `K`, `TEXT`, `TEXT RAM`, `COB`. Empty for a plain constant. */
  readonly type: string;
  /** The address or value as written. Empty where the linker chooses the address. */
  readonly expression: string;
  /** The number of elements of an array. */
  readonly count?: number;
  /** The first-time value as written after `:=`. */
  readonly initialValue?: string;
  readonly scope: SymbolScope;
  readonly comment: string;
  /** The symbol editor does not list it. Such a name is what a user typed on a connector: `Base+3`. */
  readonly hidden?: boolean;
  /** The declared size of a text or DB. */
  readonly size?: number;
  /** The lines of a text, with their quotes, or the elements of a DB, as written. */
  readonly contents?: readonly string[];
  readonly line?: number;
}

/** A code block and its pages. */
export interface FuplaBlock extends FuplaElement {
  /** The symbol that gives the block's type, name and number. Absent in a page export, which has no blocks. */
  readonly symbolId?: number;
  /** For a COB, in units of 10 ms. 0 means none. */
  readonly supervisionTime: number;
  readonly disabled: boolean;
  readonly condition?: FuplaCondition;
  readonly pages: readonly FuplaPage[];
}

/** How the text of a file was stored. */
export interface FuplaStorage {
  /** Absent where it is the document's code page. */
  readonly encoding?: string;
  readonly hasBom: boolean;
  /** What follows the last line: its line end, and any Ctrl-Z. */
  readonly ending: string;
}

/** A Fupla file. */
export interface FuplaDocument extends FuplaElement {
  /** For the positions of diagnostics. */
  readonly fileName: string;
  /** `fup` is a program file. `fxp` is a page export, whose pages are in one block without a symbol. */
  readonly format: "fup" | "fxp";
  readonly codePage: number;
  readonly blocks: readonly FuplaBlock[];
  readonly symbols: readonly FuplaSymbol[];
  /** The names of the labels that carry wires across pages. */
  readonly labels?: readonly { readonly id: number; readonly name: string }[];
  /** The file has lost rows of its symbol table, so it can be shown and saved but not compiled. */
  readonly symbolsLost?: boolean;
  readonly storage?: FuplaStorage;
}
