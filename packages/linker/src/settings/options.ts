import type { AddressRange, DynamicKind, PcdSymbol } from "@pcd-sdk/core";
import type { ProgramDevice } from "@pcd-sdk/isa";

/** The build options. DEFTC, DEFTB, DEFVM and `$AUTO` in the sources win over them. */
export interface LinkOptions {
  /** Default: the device's name, or `Program`. */
  readonly name?: string;
  /** It travels with the program, and its CPU sets the limits. Default: the limits of the largest CPU. */
  readonly device?: ProgramDevice;
  /** The addresses up to this one are timers, the others counters. Default 31. */
  readonly lastTimer?: number;
  /** A multiple of 10, up to 10,000. Default 100. */
  readonly timeBaseMs?: number;
  /** The flags below this address are cleared when the power fails. Default 0. */
  readonly volatileFlags?: number;
  readonly dynamicRanges?: Readonly<Partial<Record<DynamicKind, AddressRange>>>;
  /** Whether a generated COB calls every SB that nothing else calls. Default true. */
  readonly callSequentialBlocks?: boolean;
  /** The symbols of the previous program or its map. Those that are still dynamic keep their addresses. */
  readonly previousSymbols?: readonly PcdSymbol[];
  /** More rows for the program information (DBX 6), such as `ProjectName`, `ProgramVersion` and `BuildDateTime`. */
  readonly programInfo?: Readonly<Record<string, string>>;
  /** Joins the modules as they are, adding nothing and missing nothing. A module with `$VERBATIM` turns it on. */
  readonly verbatim?: boolean;
}
