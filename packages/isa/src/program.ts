import type { Medium, Origin, PcdSymbol } from "@pcd-sdk/core";
import type { ProgramDevice } from "./program-device.ts";

/** A text of a program, in the PCD's code page and without a closing NUL. */
export interface ProgramText {
  readonly number: number;
  readonly bytes: Uint8Array;
  /** In extension memory, where the program may change it. */
  readonly ram: boolean;
}

/** A data block (DB) of a program. */
export interface ProgramDataBlock {
  readonly number: number;
  readonly values: Int32Array;
  /** In extension memory, where the program may change it. */
  readonly ram: boolean;
}

/** An extended data block (DBX). Number 6 holds the program information. */
export interface ProgramExtendedDataBlock {
  readonly number: number;
  readonly bytes: Uint8Array;
}

/** Raw values that a download writes once, from `address` upward. */
export interface FirstTimeData {
  readonly type: Medium;
  readonly address: number;
  readonly values: readonly number[];
}

/** Where a wire of a Fupla page is kept. Wires share their addresses, so one holds only just after its source ran. */
export interface SourceWire {
  /** An index into the source map's `files`. */
  readonly file: number;
  /** Its page and, where known, the box that drives it. */
  readonly origin: Origin;
  /** The point of its source pin on the page, in grid units. */
  readonly x: number;
  readonly y: number;
  readonly type: Medium;
  readonly address: number;
}

/** Where each program line comes from. The three arrays are as long as the code. */
export interface SourceMap {
  readonly files: readonly string[];
  readonly origins: readonly Origin[];
  /** An index into `files`, or -1 for code that the linker made. */
  readonly file: Int32Array;
  /** Counted from 1. Code of a macro has the line of the outermost call. 0 in a program that PG5 built. */
  readonly line: Int32Array;
  /** An index into `origins`, or -1 for code that was written as IL. */
  readonly origin: Int32Array;
  /** An index into the program's symbols of the one that the operand in this word names, or -1. */
  readonly symbol?: Int32Array;
  /** The wires of the Fupla pages, in a program that PG5 built. */
  readonly wires?: readonly SourceWire[];
}

/**
 * A linked program: all that a PCD needs to run it. The timer partition, the time base and the volatile flags are
 * DEFTC, DEFTB and DEFVM instructions in the code, as in PG5's programs.
 */
export interface Program {
  readonly name: string;
  /** One word for each program line. */
  readonly code: Uint32Array;
  readonly texts: readonly ProgramText[];
  readonly dataBlocks: readonly ProgramDataBlock[];
  readonly extendedDataBlocks: readonly ProgramExtendedDataBlock[];
  readonly firstTimeData: readonly FirstTimeData[];
  /** Public and local symbols with their final addresses. */
  readonly symbols: readonly PcdSymbol[];
  readonly sourceMap?: SourceMap;
  readonly device?: ProgramDevice;
  /** What a `.pcd` held that could not be read or verified, as sentences for the user. Absent if there was nothing. */
  readonly omissions?: readonly string[];
}
