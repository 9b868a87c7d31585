import type { Address } from "@pcd-sdk/core";
import { DIAGNOSTIC_FLAGS } from "@pcd-sdk/isa";
import { setError } from "../../machine/exceptions.ts";
import type { Machine } from "../../machine/machine.ts";
import { cellOf } from "../../machine/memory.ts";
import type { ChannelBase } from "./state.ts";

/** The diagnostic flags, by their offset from the first. */
export const Flag = { RBSY: 0, RFUL: 1, RDIA: 2, TBSY: 3, TFUL: 4, TDIA: 5, XBSY: 6, NEXE: 7 } as const;

/** The bits of the diagnostic register. Those below 16 are the receiver's. */
export const Fault = {
  ReceiveOverflow: 7,
  BadLength: 8,
  BadValue: 13,
  ReceiveProgram: 15,
  FirstRetryCount: 16,
  Nak: 20,
  NoReply: 21,
  RepeatedNak: 22,
  SendBufferFull: 23,
  SendRange: 28,
  SendProgram: 31,
} as const;

/** The cells of a text's diagnostic flags and register. */
export function diagnosticCells(
  { flags, register }: Record<"flags" | "register", Address>,
  number: number,
): ChannelBase {
  return { number, flags: cellOf(flags), register: cellOf(register) };
}

export function clearDiagnostics(machine: Machine, { flags, register }: ChannelBase): void {
  machine.words.fill(0, flags, flags + DIAGNOSTIC_FLAGS);
  machine.set(register, 0);
}

export function setFlag(machine: Machine, { flags }: ChannelBase, flag: number, high: boolean): void {
  machine.set(flags + flag, high ? 1 : 0);
}

/** RDIA and TDIA follow the two halves of the register, so clearing that clears them. */
export function followRegister(machine: Machine, channel: ChannelBase): void {
  const faults = machine.get(channel.register);
  setFlag(machine, channel, Flag.RDIA, (faults & 0xffff) !== 0);
  setFlag(machine, channel, Flag.TDIA, faults >>> 16 !== 0);
}

export function noteFault(machine: Machine, channel: ChannelBase, bit: number): void {
  machine.set(channel.register, machine.get(channel.register) | (1 << bit));
  followRegister(machine, channel);
}

/** The current instruction is not carried out. */
export function refuse(machine: Machine, channel: ChannelBase, bit: number, message: string): void {
  noteFault(machine, channel, bit);
  setFlag(machine, channel, Flag.NEXE, true);
  setError(machine, message);
}
