// From the operands of STXM and SRXM to an S-Bus request, and from its result back into the PCD.

import { isBitMedium } from "@pcd-sdk/core";
import { formatClock, parseClock } from "@pcd-sdk/core/internal";
import {
  type CommandRequest,
  type CommandResult,
  createClock,
  MAX_BITS,
  MAX_WORDS,
  type PcdClock,
  type StationStatus,
} from "@pcd-sdk/sbus";
import { formatOperand, isItem, mediumOf, numberOf, typeOf } from "../../code/operand.ts";
import { applyForces } from "../../machine/forcing.ts";
import type { Machine } from "../../machine/machine.ts";
import { CONSTANT_BASE, isTimerOrCounter, mediumEnd } from "../../machine/memory.ts";
import type { Landing } from "./state.ts";
import { Unusable } from "./unusable.ts";

/** The operands of a transfer. */
export interface Order {
  readonly direction: "send" | "receive";
  readonly count: number;
  /** The first element of the side that is a DB. */
  readonly element: number;
  readonly local: number;
  readonly remote: number;
}

export interface Plan {
  readonly request: CommandRequest;
  readonly landing: Landing | null;
}

/** With a count of 0, these constants name what is transferred. K 0 to K 6 are the status of that CPU. */
const Special = { OwnCpu: 7, Clock: 1000, Display: 2000, Xob: 4000 } as const;
const STATUS_LETTERS: Readonly<Record<StationStatus, string>> = {
  run: "R",
  "conditional-run": "C",
  stop: "S",
  halt: "H",
  disconnected: "D",
  transitional: "X",
};

export function planTransfer(machine: Machine, order: Order): Plan {
  if (order.count === 0) return planSpecial(machine, order);
  checkOrder(machine, order);
  const { direction, count, element, local, remote } = order;
  const address = numberOf(remote);
  if (direction === "receive") {
    const request: CommandRequest = isItem(remote)
      ? { command: "readDataBlock", db: address, element, count }
      : { command: "readMedia", type: mediumOf(remote), address, count };
    return {
      request,
      landing: isItem(local) ? { kind: "db", db: numberOf(local), element } : { kind: "cells", cell: local },
    };
  }
  const source = isItem(local) ? localDb(machine, order).subarray(element) : machine.words.subarray(local);
  const values = [...source.subarray(0, count)];
  if (isItem(remote)) return { request: { command: "writeDataBlock", db: address, element, values }, landing: null };
  const type = mediumOf(remote);
  if (type === "T" && values.some((value) => value < 0)) throw new Unusable("a timer or counter cannot be negative");
  return { request: { command: "writeMedia", type: type === "I" ? "O" : type, address, values }, landing: null };
}

function checkOrder(machine: Machine, order: Order): void {
  const { count, local, remote } = order;
  const isBit = (operand: number): boolean => !isItem(operand) && isBitMedium(mediumOf(operand));
  const sides = [local, remote];
  if (isBit(local) !== isBit(remote) || sides.every(isItem) || sides.some((side) => typeOf(side) === "K")) {
    throw mismatch(order);
  }
  const max = isBit(local) ? MAX_BITS : MAX_WORDS;
  if (count < 1 || count > max) throw new Unusable(`the count must be 1 to ${max}, not ${count}`);
  const overrun = sides.find((side) => side < CONSTANT_BASE && side + count > mediumEnd(side));
  if (overrun !== undefined)
    throw new Unusable(`${count} elements from ${formatOperand(overrun)} do not fit in the medium`);
  if (isItem(local)) localDb(machine, order);
}

function localDb(machine: Machine, { direction, local, element, count }: Order): Int32Array {
  const name = `DB ${numberOf(local)}`;
  const item = machine.data.get(numberOf(local));
  if (!(item?.content instanceof Int32Array)) throw new Unusable(`${name} does not exist`);
  if (direction === "receive" && !item.writable) throw new Unusable(`${name} is read-only`);
  if (element + count > item.content.length) throw new Unusable(`${name} has no element ${element + count - 1}`);
  return item.content;
}

function planSpecial(machine: Machine, order: Order): Plan {
  const [local, remote] = [order.local, order.remote].map((side) =>
    typeOf(side) === "K" ? numberOf(side) : undefined,
  );
  const sends = order.direction === "send";
  if (local === Special.Clock && remote === Special.Clock) {
    if (!sends) return { request: { command: "readClock" }, landing: { kind: "clock" } };
    return { request: { command: "writeClock", clock: createClock(formatClock(machine.clockMs)) }, landing: null };
  }
  if (sends && local === Special.Xob && (remote === 17 || remote === 18 || remote === 19)) {
    return { request: { command: "triggerXob", xob: remote }, landing: null };
  }
  if (remote === undefined) throw new Unusable("a count of 0 needs a K constant that names what to transfer");
  if (sends || typeOf(order.local) !== "R") throw mismatch(order);
  const landing = { kind: "cells", cell: order.local } as const;
  if (remote === Special.Display) return { request: { command: "readDisplay" }, landing };
  if (remote > Special.OwnCpu) throw mismatch(order);
  return { request: { command: "readStatus", cpu: remote === Special.OwnCpu ? "own" : remote }, landing };
}

function mismatch({ local, remote }: Order): Unusable {
  return new Unusable(`there is no transfer between ${formatOperand(local)} here and ${formatOperand(remote)} there`);
}

/** Stores the result of a read. Returns false, and stores nothing, if it does not fit. */
export function land(machine: Machine, landing: Landing, result: CommandResult): boolean {
  if (landing.kind === "clock") {
    machine.clockMs = parseClock("The partner's clock", (result as PcdClock).time);
    return true;
  }
  const values = toWords(result as StationStatus | number | readonly number[]);
  if (landing.kind === "db") machine.data.get(landing.db)?.content.set(values, landing.element);
  else if (isTimerOrCounter(landing.cell) && values.some((value) => value < 0)) return false;
  else machine.words.set(values, landing.cell);
  applyForces(machine);
  return true;
}

function toWords(result: StationStatus | number | readonly number[]): readonly number[] {
  if (typeof result === "string") return [STATUS_LETTERS[result].charCodeAt(0)];
  return typeof result === "number" ? [result] : result;
}
