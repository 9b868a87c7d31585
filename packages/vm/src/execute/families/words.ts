import { numberOf, typeOf } from "../../code/operand.ts";
import { setError } from "../../machine/exceptions.ts";
import type { Machine } from "../../machine/machine.ts";
import { ACCU, REGISTER_BASE, TIMER_BASE } from "../../machine/memory.ts";
import { type Handler, type Handlers, OVERFLOW, store, storeKeepingError } from "../operations.ts";

export const FIELD_WIDTHS: Readonly<Record<string, number>> = { Q: 1, N: 4, B: 8, W: 16, L: 32 };

export const WORD_HANDLERS = {
  LDH: (machine, [cell, value]) => machine.set(cell, (value << 16) | (machine.get(cell) & 0xffff)),
  AND: bitwise((a, b) => a & b),
  OR: bitwise((a, b) => a | b),
  EXOR: bitwise((a, b) => a ^ b),
  NOT: (machine, [source, result]) => store(machine, result, ~machine.get(source)),
  MOV(machine, [source, sourceField, destination, destinationField]) {
    // The assembler cannot compare fields that come as FB parameters.
    if (typeOf(sourceField) !== typeOf(destinationField)) {
      return setError(machine, "Both fields of MOV must be of one kind");
    }
    const field = readField(machine.get(source), sourceField);
    const merged = mergeField(machine.get(destination), destinationField, field);
    if (merged === (merged | 0)) storeKeepingError(machine, destination, merged);
    else setError(machine, OVERFLOW);
  },
  SHIL: shift("left", (_word, accu) => -accu),
  SHIR: shift("right", (_word, accu) => -accu),
  ROTL: shift("left", (word) => word),
  ROTR: shift("right", (word) => word),
  SHIU: onRange((machine, low, high) => {
    if (high + 1 === TIMER_BASE) return setError(machine, "There is no register above the range");
    machine.words.copyWithin(low + 1, low, high + 1);
    machine.set(low, 0);
  }),
  SHID: onRange((machine, low, high) => {
    if (low === REGISTER_BASE) return setError(machine, "There is no register below the range");
    machine.words.copyWithin(low - 1, low, high + 1);
    machine.set(high, 0);
  }),
  ROTU: onRange((machine, low, high) => {
    const highest = machine.get(high);
    machine.words.copyWithin(low + 1, low, high);
    machine.set(low, highest);
  }),
  ROTD: onRange((machine, low, high) => {
    const lowest = machine.get(low);
    machine.words.copyWithin(low, low + 1, high + 1);
    machine.set(high, lowest);
  }),
  DSP(machine, [source]) {
    if (machine.state.system.display !== machine.get(source)) machine.noteEffect();
    machine.state.system.display = machine.get(source);
  },
} satisfies Handlers;

function bitwise(combine: (a: number, b: number) => number): Handler {
  return (machine, [a, b, result]) => store(machine, result, combine(machine.get(a), machine.get(b)));
}

/** `refill` gives the word from which the vacated bits are taken. */
function shift(direction: "left" | "right", refill: (word: number, accu: number) => number): Handler {
  return (machine, [cell, distance]) => {
    if (distance === 0) return;
    const word = machine.get(cell);
    const incoming = refill(word, machine.get(ACCU));
    const rest = 32 - distance;
    const shifted =
      direction === "left" ? (word << distance) | (incoming >>> rest) : (word >>> distance) | (incoming << rest);
    // JavaScript takes a shift by 32 for one by 0.
    machine.set(cell, distance === 32 ? incoming : shifted);
    machine.setAccu(((word >>> (direction === "left" ? rest : distance - 1)) & 1) === 1);
  };
}

function onRange(move: (machine: Machine, low: number, high: number) => void): Handler {
  return (machine, [first, last]) => move(machine, Math.min(first, last), Math.max(first, last));
}

function readField(word: number, field: number): number {
  const width = FIELD_WIDTHS[typeOf(field)];
  if (width === undefined) return digitOf(word, numberOf(field));
  return (word >>> (numberOf(field) * width)) & lowBits(width);
}

/** A decimal digit is that of the magnitude, so the sign stays. The result may then lie outside 32 bits. */
function mergeField(word: number, field: number, value: number): number {
  const width = FIELD_WIDTHS[typeOf(field)];
  const position = numberOf(field);
  if (width === undefined) {
    const change = (((value >>> 0) % 10) - digitOf(word, position)) * 10 ** position;
    return word < 0 ? word - change : word + change;
  }
  const mask = lowBits(width) << (position * width);
  return (word & ~mask) | ((value << (position * width)) & mask);
}

function digitOf(word: number, position: number): number {
  return Math.floor(Math.abs(word) / 10 ** position) % 10;
}

export function lowBits(count: number): number {
  return -1 >>> (32 - count);
}
