import type { BaseMnemonic } from "@pcd-sdk/isa";
import type { Code, Statement } from "../../code/code.ts";
import { type Operand, writeCell } from "../operands.ts";
import { Local, scratch, setResult } from "../registers.ts";
import type { Wasm } from "../wasm/binary.ts";
import { get, set } from "../wasm/operators.ts";

// Compiled code covers only the course of an instruction in which nothing goes wrong. For a fault it leaves to the
// interpreter before it has changed anything, so what a fault does is written once.

/** An instruction has as many as its row in the instruction table says. */
export type Operands = readonly [Operand, Operand, Operand, Operand];

/** What is known about the place of an instruction. */
export interface Site {
  readonly code: Code;
  /** It is reached only from a CMP just before it. */
  readonly followsCompare: boolean;
}

/** The code of an instruction that goes on at the next one, or undefined for a form that is left to the interpreter. */
export type Translation = (operands: Operands, statement: Statement, site: Site) => Wasm | undefined;

export type Translations = Partial<Record<BaseMnemonic, Translation>>;

/** Stores a result and sets the status flags from it. */
export function storeResult(cell: Operand, value: Wasm): Wasm {
  return [set(Local.scratch, value), writeCell(cell, scratch), setResult(scratch)];
}

/** As `storeResult`, for the moves that leave the Error flag as it is. */
export function storeKeepingError(cell: Operand, value: Wasm): Wasm {
  return [set(Local.result, value), writeCell(cell, get(Local.result))];
}
