import type { Medium, PcdStatus, RestartKind } from "@pcd-sdk/core";

/** What a station reports of a CPU, which S-Bus tells in more detail. One that is not fitted is `disconnected`. */
export type StationStatus = PcdStatus | "conditional-run" | "disconnected" | "transitional";

/** A CPU by its number, the one that serves the port, or all of them. */
export type CpuTarget = number | "own" | "all";

/** The clock of a PCD, which has no time zone. */
export interface PcdClock {
  /** Such as `2003-02-14T10:06:58`. The century is not sent and is taken as 2000. */
  readonly time: string;
  readonly week: number;
  /** Monday is 1. */
  readonly weekday: number;
}

/** The short identity that every PCD gives. */
export interface Firmware {
  /** Five characters, such as `D2M48`. */
  readonly type: string;
  /** Three characters, such as `020`. */
  readonly version: string;
  readonly cpu: number;
}

/** The ACCU and the arithmetic status flags. */
export interface StatusFlags {
  readonly accu: boolean;
  readonly error: boolean;
  readonly negative: boolean;
  readonly zero: boolean;
}

/** The reason for a halt, or a line of the history table. */
export interface HistoryLine {
  /** At most 16 characters. */
  readonly text: string;
  /** Four bytes whose meaning is not public. */
  readonly detail: number;
  /** Absent where the station recorded no valid time. */
  readonly time?: string;
}

/** A block by the numbers on the wire. See {@link BLOCK_TYPES}. */
export interface BlockId {
  readonly blockType: number;
  readonly block: number;
}

/** The type numbers of blocks. DBX is the number seen in traffic; Wireshark lists it as 9. */
export const BLOCK_TYPES = { COB: 0, XOB: 1, PB: 2, FB: 3, ST: 4, TR: 5, TEXT: 6, DB: 7, SB: 8, DBX: 10 } as const;

/** What a multi-media telegram can hold. */
export type MultiMediaPart = CommandRequest<"readMedia" | "writeMedia" | "readDataBlock">;

/** The values that a part read, `true` for a write, or the NAK code of a part that was refused. */
export type MultiMediaResult = readonly number[] | true | { readonly nak: number };

/**
 * The parameters and the result of each command. Words are signed, bits are 0 or 1, and the result `true` is an ACK.
 */
export interface Commands {
  readMedia: { parameters: { type: Medium; address: number; count: number }; result: readonly number[] };
  writeMedia: { parameters: { type: Exclude<Medium, "I">; address: number; values: readonly number[] }; result: true };
  multiMedia: { parameters: { parts: readonly MultiMediaPart[] }; result: readonly MultiMediaResult[] };
  readDisplay: { parameters: unknown; result: number };
  readClock: { parameters: unknown; result: PcdClock };
  writeClock: { parameters: { clock: PcdClock }; result: true };
  readStatus: { parameters: { cpu: number | "own" }; result: StationStatus };
  readStationNumber: { parameters: unknown; result: number };
  readFirmware: { parameters: unknown; result: Firmware };
  readSystemInfo: { parameters: { number: number; argument?: Uint8Array }; result: Uint8Array };
  readDataBlock: { parameters: { db: number; element: number; count: number }; result: readonly number[] };
  writeDataBlock: { parameters: { db: number; element: number; values: readonly number[] }; result: true };
  readText: { parameters: { text: number; position: number; count: number }; result: Uint8Array };
  writeText: { parameters: { text: number; position: number; bytes: Uint8Array }; result: true };
  /** `offset` and `count` are in words of four bytes. */
  readExtendedDataBlock: { parameters: { dbx: number; offset: number; count: number }; result: Uint8Array };
  /** The first program line, or 0 for a block that does not exist. */
  readBlockAddress: { parameters: BlockId; result: number };
  /** Lines of a code block, bytes of a DBX, or 0 for a block that does not exist. */
  readBlockSize: { parameters: BlockId; result: number };
  readEeprom: { parameters: { address: number; count: number }; result: readonly number[] };
  run: { parameters: { cpu: CpuTarget }; result: true };
  stop: { parameters: { cpu: CpuTarget }; result: true };
  restart: { parameters: { mode: RestartKind; cpu: CpuTarget }; result: true };
  /** `all` is flags, outputs, registers and timers. */
  clear: { parameters: { media: "all" | "F" | "O" | "R" | "T" }; result: true };
  triggerXob: { parameters: { xob: 17 | 18 | 19 }; result: true };
  readUserMemory: { parameters: { line: number; count: number }; result: readonly number[] };
  writeUserMemory: { parameters: { line: number; values: readonly number[] }; result: true };
  readProgramLines: { parameters: { line: number; count: number }; result: readonly number[] };
  readBytes: { parameters: { address: number; count: number }; result: Uint8Array };
  writeBytes: { parameters: { address: number; bytes: Uint8Array }; result: true };
  readStatusFlags: { parameters: unknown; result: StatusFlags };
  readHaltReason: { parameters: unknown; result: HistoryLine };
  readIndexRegister: { parameters: unknown; result: number };
  readInstructionPointer: { parameters: unknown; result: number };
  findHistory: { parameters: unknown; result: { readonly address: number; readonly entries: number } };
  readCurrentBlock: { parameters: unknown; result: BlockId };
  /** The envelope of the commands in `@pcd-sdk/sbus/virtual`. No real PCD knows it. */
  extension: { parameters: { operation: number; payload: Uint8Array }; result: Uint8Array };
}

/** The name of a command. */
export type CommandName = keyof Commands;

/** A command with its parameters: `{ command: "readMedia", type: "R", address: 0, count: 4 }`. */
export type CommandRequest<Name extends CommandName = CommandName> = {
  [N in Name]: { readonly command: N } & Readonly<Commands[N]["parameters"]>;
}[Name];

/** What a station answers to a command. */
export type CommandResult<Name extends CommandName = CommandName> = Commands[Name]["result"];
