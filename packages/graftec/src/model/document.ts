import type { Position, SymbolScope } from "@pcd-sdk/core";
import type { FuplaDocument, FuplaSymbol } from "@pcd-sdk/fupla";

/** The code of a step or transition: IL, or Fupla pages. A transition fires when its IL leaves the ACCU high. */
export type ChartBody = string | FuplaDocument;

/** A symbol that a chart file declares, in the form of Fupla's symbol tables. */
export interface ChartSymbol extends Omit<FuplaSymbol, "id"> {}

/** Where a part of a chart stands in the file that it was read from. */
export interface ChartSource {
  readonly position: Position;
  /** The place of each line of its code. */
  readonly lines: readonly Position[];
}

/** A step or a transition. */
export interface ChartElement {
  readonly kind: "step" | "transition";
  /** Unique among the steps and transitions of its chart. */
  readonly name: string;
  /** A step that is active at the first call. */
  readonly initial?: boolean;
  /** A fixed number, or a symbol that is declared elsewhere. Without it the linker chooses. */
  readonly number?: number | string;
  readonly comment?: string;
  /** The page that it is drawn on. It has no effect on the code. */
  readonly page?: string;
  /**
   * The elements that follow. Several after a step are alternatives, tried in this order. Several after a transition
   * start together. A transition that several steps lead to waits for them all.
   */
  readonly next: readonly string[];
  readonly body?: ChartBody;
  readonly source?: ChartSource;
}

/** A part of a chart that a picture can fold into one box. */
export interface ChartPage {
  readonly name: string;
  /** The page that it lies in. */
  readonly parent?: string;
  readonly comment?: string;
}

/** A sequential block (SB). */
export interface Chart {
  /** Also the symbol of the SB. */
  readonly name: string;
  /** A fixed number, or a symbol that is declared elsewhere. Without it the linker chooses. */
  readonly number?: number | string;
  /** Of the SB's symbol. Default `public`. */
  readonly scope?: Exclude<SymbolScope, "external">;
  readonly comment?: string;
  readonly pages: readonly ChartPage[];
  readonly elements: readonly ChartElement[];
  readonly source?: ChartSource;
}

/** A Graftec file. */
export interface GraftecDocument {
  /** For the positions of diagnostics. */
  readonly fileName: string;
  readonly symbols: readonly ChartSymbol[];
  /** IL that stands before the charts: includes, macros, further declarations. */
  readonly preamble?: string;
  readonly charts: readonly Chart[];
  readonly source?: ChartSource;
}
