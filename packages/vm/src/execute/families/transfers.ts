import { isMedium, MEDIUM_SIZES } from "@pcd-sdk/core";
import { ADDRESS_COUNTS } from "@pcd-sdk/core/internal";
import type { Operand } from "@pcd-sdk/isa";
import { formatOperand, isItem, numberOf, tagOperand } from "../../code/operand.ts";
import { type DataItem, readWord, wordCount, writeWord } from "../../machine/data-store.ts";
import { setError } from "../../machine/exceptions.ts";
import type { Machine } from "../../machine/machine.ts";
import { CONSTANT_BASE, isTimerOrCounter, REGISTER_BASE } from "../../machine/memory.ts";
import { checkSpan, type Handlers, NEGATIVE_COUNT, store } from "../operations.ts";

export const TRANSFER_HANDLERS = {
  GET(machine, [source, destination]) {
    if (isItem(source)) getItem(machine, source, destination);
    else store(machine, destination, machine.get(source));
  },
  PUT(machine, [source, destination]) {
    if (isItem(destination)) putItem(machine, source, destination);
    else store(machine, destination, machine.get(source));
  },
  TFR: (machine, [first, second, third]) => transfer(machine, first, second, third),
  TFRI(machine, operands, { instruction }) {
    const position = isItem(operands[0]) ? 1 : 2;
    const [first, second, third] = instruction.operands.map((operand, index) =>
      index === position ? operands[index] : followPointer(machine, operand),
    );
    if (first !== undefined && second !== undefined && third !== undefined) transfer(machine, first, second, third);
  },
} satisfies Handlers;

/** The element of the operand's type whose address is in the register that the operand names. */
export function followPointer(
  machine: Machine,
  { type, value: register }: Operand,
  fail: (machine: Machine, message: string) => void = setError,
): number | undefined {
  const value = machine.get(REGISTER_BASE + register);
  const size = isMedium(type) ? MEDIUM_SIZES[type] : ADDRESS_COUNTS.DB;
  if (register < MEDIUM_SIZES.R && value >= 0 && value < size) return tagOperand({ type, value });
  fail(machine, `R ${register} does not hold a valid ${type} address`);
  return undefined;
}

/** Sets the Error flag if the text or DB does not exist, or cannot be written. */
export function findItem(machine: Machine, operand: number, access: "read" | "write"): DataItem | undefined {
  const item = machine.data.get(numberOf(operand));
  if (item && (item.writable || access === "read")) return item;
  setError(machine, `Text or DB ${numberOf(operand)} ${item ? "is read-only" : "does not exist"}`);
  return undefined;
}

function getItem(machine: Machine, source: number, destination: number): void {
  const item = findItem(machine, source, "read");
  if (!item || !checkSpan(machine, destination, wordCount(item))) return;
  const words = Array.from({ length: wordCount(item) }, (_, at) => readWord(item, at, machine.get(destination + at)));
  if (isTimerOrCounter(destination) && words.some((word) => word < 0)) {
    setError(machine, NEGATIVE_COUNT);
    return;
  }
  machine.words.set(words, destination);
  machine.setResult(words.at(-1) ?? 0);
}

function putItem(machine: Machine, source: number, destination: number): void {
  const item = findItem(machine, destination, "write");
  if (!item || !checkSpan(machine, source, wordCount(item))) return;
  machine.setResult(0);
  for (let position = 0; position < wordCount(item); position++) {
    putWord(machine, item, position, machine.get(source + position));
  }
}

function putWord(machine: Machine, item: DataItem, position: number, word: number): void {
  if (readWord(item, position, word) !== word) machine.noteEffect();
  writeWord(item, position, word);
  machine.setResult(word);
}

/** Reads (item, position, destination) or writes (source, item, position). */
function transfer(machine: Machine, first: number, second: number, third: number): void {
  const reads = isItem(first);
  const [itemOperand, positionCell, cell] = reads ? [first, second, third] : [second, third, first];
  if (!isItem(itemOperand) || isItem(positionCell) || cell >= CONSTANT_BASE) {
    setError(machine, "TFR needs one text or DB, a position, and a register, timer or counter");
    return;
  }
  const item = findItem(machine, itemOperand, reads ? "read" : "write");
  if (!item) return;
  const position = machine.get(positionCell);
  if (position < 0 || position >= wordCount(item)) {
    setError(machine, `The position lies outside ${formatOperand(itemOperand)}`);
  } else if (reads) store(machine, cell, readWord(item, position, machine.get(cell)));
  else putWord(machine, item, position, machine.get(cell));
}
