import type { BlockType, SymbolType } from "@pcd-sdk/core";
import type { BaseMnemonic } from "./opcodes.ts";

/** A part of a register in MOV: bit, nibble, byte, word, long word or decimal digit. */
export type FieldType = "Q" | "N" | "B" | "W" | "L" | "D";

/**
 * What stands before an operand's number. `number` is a bare number, `parameter` is an FB parameter (`= 3`), and `M`
 * is the memory size of DEFTMP. IL writes `TEXT` also as `X`.
 */
export type OperandType = SymbolType | FieldType | "M" | "number" | "parameter";

/** One operand with its final number. */
export interface Operand {
  readonly type: OperandType;
  readonly value: number;
  /** An R, or an F below 8192, in the short form of PG5's builds for older firmware. Other types have one form. */
  readonly short?: boolean;
}

/** A condition code. `C` (complement) belongs to ACC alone. */
export type Condition = "H" | "L" | "P" | "N" | "Z" | "E" | "C";

/**
 * How an operand is laid out in program words.
 *
 * - `element`: an address, a K constant or a 16-bit number
 * - `value32`: 32 bits in two words of their own
 * - `target`: a number that shares its word with the condition code
 * - `field`: a MOV selector
 * - `indirect`: a type and the register that holds the address
 * - `argument`: a parameter of a call
 * - `link`: `I n` or `O n` in the head of a step or transition
 */
export type OperandKind = "element" | "value32" | "target" | "field" | "indirect" | "argument" | "link";

/** What an instruction does with an operand. A call may do anything with an argument. */
export type OperandAccess = "read" | "write" | "modify" | "unknown";

/** What one operand of an instruction may be. */
export interface OperandInfo {
  /** For messages and the manual: `source`, `count`. */
  readonly name: string;
  readonly kind: OperandKind;
  /** The types that it takes. Where two share an address space (I and O, T and C), decoding gives the first. */
  readonly types: readonly OperandType[];
  /** Further types that stand for the first of `types`, such as a bare number for a PB. */
  readonly aliases: readonly OperandType[];
  /** The range of a bare number or a block number. Addresses have the range of their medium. */
  readonly min: number;
  readonly max: number;
  readonly access: OperandAccess;
  /** The X form adds the index register to it. */
  readonly indexed: boolean;
  /** It may be an FB parameter. */
  readonly parameter: boolean;
  /** A jump target: a label counts from this instruction (`relative`) or from the start of the block (`block`). */
  readonly jump?: "relative" | "block";
}

/**
 * How an instruction uses the ACCU. `conditional` runs only while the ACCU is high, and `conditional-on-tc` does so
 * where its target is a timer or counter. A condition code is not counted here.
 */
export type AccuRule = "none" | "reads" | "writes" | "modifies" | "conditional" | "conditional-on-tc";

/** The status flags that an instruction changes. */
export type AffectedFlags = "" | "E" | "ZPN" | "ZPNE";

/** What the description of an instruction rests on. */
export type InstructionEvidence = "documented" | "our reading";

/** What an opcode rests on: matched with PG5's sources, inferred from real programs, or our own with bit 31 set. */
export type OpcodeEvidence = "checked" | "inferred" | "own";

/** A chapter of the instruction set. */
export type InstructionGroup =
  | "bit"
  | "word"
  | "index"
  | "integer"
  | "float"
  | "ieee"
  | "double"
  | "block"
  | "graftec"
  | "control"
  | "definition"
  | "special"
  | "communication";

/** One row of the instruction table. An X form is a row of its own. */
export interface InstructionInfo {
  /** In capitals: `STHX`. */
  readonly mnemonic: string;
  /** The mnemonic of the plain form: `STH`. */
  readonly base: BaseMnemonic;
  /** It is an X form. */
  readonly indexed: boolean;
  readonly group: InstructionGroup;
  /** Bits 31..20 of the first word. */
  readonly opcode: number;
  /** The opcode where the first operand is an FB parameter. */
  readonly parameterOpcode?: number;
  /** Whether a condition code follows the mnemonic. Only ACC requires one. */
  readonly condition: "none" | "optional" | "required";
  readonly operands: readonly OperandInfo[];
  /** Any number of these may follow: the arguments of a call, the links of a step. */
  readonly rest?: OperandInfo;
  /** Program lines, without one for each operand of `rest`. */
  readonly length: number;
  /** The kind of block that it begins. */
  readonly opens?: BlockType;
  /** The kind of block that it ends. */
  readonly closes?: BlockType;
  readonly accu: AccuRule;
  readonly flags: AffectedFlags;
  readonly evidence: InstructionEvidence;
  readonly opcodeEvidence: OpcodeEvidence;
  readonly summary: string;
}

/** An instruction with its operands, as decoded from program words. */
export interface Instruction {
  readonly info: InstructionInfo;
  /** Absent for "always". */
  readonly condition?: Condition | undefined;
  readonly operands: readonly Operand[];
  /** The number of program lines. */
  readonly length: number;
}
