import type { BreakpointSpec, CodeLocation, CpuRegisters, PcdStatus } from "@pcd-sdk/core";
import { hmacSha256, toHex } from "@pcd-sdk/core/internal";
import type { Procedure } from "./envelope.ts";

/** A breakpoint that is set in the PCD. */
export interface RemoteBreakpoint {
  readonly id: number;
  readonly spec: BreakpointSpec;
  /** How often it has stopped the program. */
  readonly hits: number;
}

/** The processor at one moment. */
export interface DebugState {
  readonly status: PcdStatus;
  readonly haltReason?: string;
  readonly errorLed: boolean;
  /** Of the instruction that runs next. Absent between COBs and between cycles. */
  readonly location?: CodeLocation;
  /** That instruction, as IL. */
  readonly instruction?: string;
  /** The innermost block first. */
  readonly callStack: readonly CodeLocation[];
  readonly registers: CpuRegisters;
  readonly breakpoints: readonly RemoteBreakpoint[];
}

/** One instruction that follows calls, one that runs through them, or all up to the end of the block. */
export type StepKind = "into" | "over" | "out";

/** What the flash memory holds. */
export interface FlashState {
  /** The name of its program. Absent if it has none. */
  readonly program?: string;
  /** The running program came from flash after a loss of RAM. */
  readonly restoredAfterRamLoss: boolean;
}

/** A text or DB that can be written. */
export interface DataItemInfo {
  readonly type: "TEXT" | "DB";
  readonly number: number;
  readonly length: number;
}

/** The addresses from 0 to `last` that DEFWPR guards in Run, or DEFWPH in Stop and Halt. `T` includes the counters. */
export interface WriteProtection {
  readonly type: "O" | "F" | "R" | "T";
  readonly last: number;
  readonly inRun: boolean;
}

type Nothing = Record<never, never>;
/** A program as a `.pcdimg`. */
type Image = { readonly attachment: Uint8Array };

interface Procedures {
  readonly download: Procedure<Image & Readonly<Record<"run" | "firstTimeData" | "saveToFlash", boolean>>, Nothing>;
  readonly upload: Procedure<Nothing, Image>;
  readonly uploadConfiguration: Procedure<Nothing, { readonly device?: object }>;
  readonly listData: Procedure<
    Nothing,
    {
      readonly items: readonly DataItemInfo[];
      readonly isLocked: boolean;
      readonly protections?: readonly WriteProtection[];
    }
  >;
  readonly readFlash: Procedure<Nothing, FlashState>;
  readonly changeFlash: Procedure<{ readonly action: "save" | "restore" | "erase" }, FlashState>;
  /** `salt` is absent where there is no password. */
  readonly challenge: Procedure<Nothing, { readonly salt?: string; readonly nonce: string }>;
  readonly unlock: Procedure<{ readonly proof: string }, Nothing>;
  readonly lock: Procedure<Nothing, Nothing>;
  readonly readDebugState: Procedure<Nothing, DebugState>;
  readonly step: Procedure<{ readonly kind: StepKind }, DebugState>;
  /** Unlike the ordinary Run, a repeated telegram does not pass a breakpoint. */
  readonly resume: Procedure<Nothing, DebugState>;
  readonly addBreakpoint: Procedure<{ readonly spec: BreakpointSpec }, RemoteBreakpoint>;
  /** All of them, without `id`. */
  readonly removeBreakpoints: Procedure<{ readonly id?: number }, Nothing>;
  readonly setRegisters: Procedure<{ readonly changes: Partial<CpuRegisters> }, DebugState>;
  readonly editInstruction: Procedure<
    { readonly programLine: number; readonly words: readonly number[] },
    { readonly before: string; readonly after: string }
  >;
}

/** Releases talk to each other, so an operation keeps its number and meaning for good. */
export const PROCEDURES: Procedures = {
  download: { operation: 3, name: "download", effect: "write", access: "full" },
  upload: { operation: 4, name: "upload", effect: "read", access: "full" },
  uploadConfiguration: { operation: 5, name: "upload configuration", effect: "read", access: "full" },
  listData: { operation: 6, name: "list data", effect: "read", access: "reduced" },
  readFlash: { operation: 7, name: "read flash", effect: "read", access: "full" },
  changeFlash: { operation: 8, name: "change flash", effect: "write", access: "full" },
  challenge: { operation: 9, name: "challenge", effect: "read", access: "reduced" },
  // A read, so that a read-only client or station can be unlocked for an upload.
  unlock: { operation: 10, name: "unlock", effect: "read", access: "reduced" },
  lock: { operation: 11, name: "lock", effect: "read", access: "reduced" },
  readDebugState: { operation: 12, name: "read debugger", effect: "read", access: "full" },
  step: { operation: 13, name: "step", effect: "write", access: "full" },
  addBreakpoint: { operation: 14, name: "add breakpoint", effect: "write", access: "full" },
  removeBreakpoints: { operation: 15, name: "remove breakpoints", effect: "write", access: "full" },
  setRegisters: { operation: 16, name: "set registers", effect: "write", access: "full" },
  editInstruction: { operation: 17, name: "edit instruction", effect: "write", access: "full" },
  resume: { operation: 18, name: "resume", effect: "write", access: "full" },
};

/** The answer to a challenge, so that neither the password nor its digest crosses the network to unlock. @internal */
export function provePassword(digest: string, nonce: string): string {
  return toHex(hmacSha256(digest, nonce));
}
