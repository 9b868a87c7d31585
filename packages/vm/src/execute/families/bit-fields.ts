import { setError } from "../../machine/exceptions.ts";
import type { Machine } from "../../machine/machine.ts";
import { ACCU, ERROR, isTimerOrCounter } from "../../machine/memory.ts";
import { checkSpan, type Handler, type Handlers, NEGATIVE_COUNT, OVERFLOW, storeKeepingError } from "../operations.ts";

/** Which of `count` consecutive bits has the given weight. */
type Order = (weight: number, count: number) => number;

const ASCENDING: Order = (weight) => weight;
const REVERSED: Order = (weight, count) => count - 1 - weight;
const DIGIT_BITS = 4;
const MAX_DELAYED_BITS = 16;

export const BIT_FIELD_HANDLERS = {
  BITI: bitsIn(ASCENDING),
  BITIR: bitsIn(REVERSED),
  BITO: bitsOut(ASCENDING),
  BITOR: bitsOut(REVERSED),
  DIGI: digitsIn(ASCENDING),
  DIGIR: digitsIn(REVERSED),
  DIGO: digitsOut(ASCENDING),
  DIGOR: digitsOut(REVERSED),
  SETD: delayed(1),
  RESD: delayed(0),
} satisfies Handlers;

function bitsIn(order: Order): Handler {
  return (machine, [count, source, result]) => {
    const fromWord = isTimerOrCounter(source);
    if (!fromWord && !checkSpan(machine, source, count)) return;
    let word = 0;
    for (let weight = 0; weight < count; weight++) {
      const position = order(weight, count);
      word |= (fromWord ? (machine.get(source) >>> position) & 1 : machine.get(source + position)) << weight;
    }
    storeKeepingError(machine, result, word);
  };
}

function bitsOut(order: Order): Handler {
  return (machine, [count, source, destination]) => {
    const word = machine.get(source);
    if (isTimerOrCounter(destination)) return bitsToCounter(machine, word, count, order, destination);
    if (!checkSpan(machine, destination, count)) return;
    for (let weight = 0; weight < count; weight++)
      machine.set(destination + order(weight, count), (word >>> weight) & 1);
  };
}

function bitsToCounter(machine: Machine, word: number, count: number, order: Order, counter: number): void {
  let value = 0;
  for (let weight = 0; weight < count; weight++) value |= ((word >>> weight) & 1) << order(weight, count);
  if (value < 0) setError(machine, NEGATIVE_COUNT);
  else machine.set(counter, value);
}

/** A group of four bits above 9 counts with its binary value. */
function digitsIn(order: Order): Handler {
  return (machine, [digits, source, result]) => {
    const count = digits * DIGIT_BITS;
    if (!checkSpan(machine, source, count)) return;
    let value = 0;
    for (let bit = 0; bit < count; bit++) {
      value += (machine.get(source + order(bit, count)) << (bit % DIGIT_BITS)) * digitWeight(bit);
    }
    if (value === (value | 0)) storeKeepingError(machine, result, value);
    else setError(machine, OVERFLOW);
  };
}

/** A negative value gives the digits of its magnitude. */
function digitsOut(order: Order): Handler {
  return (machine, [digits, source, destination]) => {
    const count = digits * DIGIT_BITS;
    if (!checkSpan(machine, destination, count)) return;
    const magnitude = Math.abs(machine.get(source));
    for (let bit = 0; bit < count; bit++) {
      const digit = Math.floor(magnitude / digitWeight(bit)) % 10;
      machine.set(destination + order(bit, count), (digit >> (bit % DIGIT_BITS)) & 1);
    }
  };
}

function digitWeight(bit: number): number {
  return 10 ** Math.floor(bit / DIGIT_BITS);
}

function delayed(value: number): Handler {
  return (machine, [cell, delay]) => {
    if (!machine.get(ACCU)) return;
    const { delayedBits } = machine.state.system;
    if (delay === 0) machine.set(cell, value);
    else if (delayedBits.length < MAX_DELAYED_BITS) delayedBits.push({ cell, value, ticks: delay });
    else return setError(machine, `More than ${MAX_DELAYED_BITS} SETD and RESD are waiting`);
    machine.set(ERROR, 0);
    machine.noteEffect();
  };
}
