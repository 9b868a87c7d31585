import type { GeneratedIl, PcdSymbol } from "@pcd-sdk/core";
import type { FBoxDefinition } from "../fboxes/definition.ts";
import type { WireType } from "../model/box.ts";

/** The options of {@link compileFupla}. */
export interface CompileFuplaOptions {
  /** Box types besides the library's. One with the macro name of a library box takes its place. */
  readonly fboxes?: readonly FBoxDefinition[];
  /** Gives each wire its own flag or register, so that every probe is `stable`. */
  readonly keepWires?: boolean;
  /** Finds a symbol of another file. Needed only for an external symbol whose type the page file does not give. */
  readonly findPublic?: (name: string) => PcdSymbol | undefined;
}

/** Where the value of a wire can be read. */
export interface FuplaProbe {
  /** Counted from 1 through the whole file. */
  readonly page: number;
  /** The index in the page's `nets`. */
  readonly wire: number;
  readonly type: WireType;
  /** A symbol of the generated IL, or an address. */
  readonly symbol: string;
  /** Once the IL has run up to and including this line, `symbol` holds the value. */
  readonly line: number;
  /** No other wire shares `symbol`, so it can be read at any time. */
  readonly stable: boolean;
  /** The box that drives the wire, and the point of its pin. Absent for a connector or an inverted pin. */
  readonly source?: { readonly box: number; readonly x: number; readonly y: number };
}

/** A box type that has no definition. */
export interface MissingFBox {
  readonly macro: string;
  readonly family: string;
  /** Its instances on pages that are not disabled. */
  readonly count: number;
}

/** What {@link compileFupla} returns. */
export interface CompiledFupla extends GeneratedIl {
  readonly probes: readonly FuplaProbe[];
  /** The most frequent first. */
  readonly missing: readonly MissingFBox[];
  /** Some box works only in the virtual PCD. */
  readonly simulationOnly: boolean;
}
