import type { BlockType } from "@pcd-sdk/core";
import type { Instruction, OperandInfo } from "@pcd-sdk/isa";

/** A code block of the program. Lines are program lines. */
export interface Block {
  readonly type: BlockType;
  readonly number: number;
  /** The line of its header, from which JPD counts. */
  readonly start: number;
  /** The first line after the header. */
  readonly entry: number;
  /** The first line after the block. */
  end: number;
  /** COBs only; 0 if unsupervised. */
  readonly supervisionUs: number;
  /** The transitions before and after a step, or the steps before and after a transition. */
  readonly incoming: readonly number[];
  readonly outgoing: readonly number[];
  /** The number of the SB that holds a step or transition. */
  readonly chart: number | undefined;
}

/** An SB with its elements by number. */
export interface Chart {
  readonly number: number;
  readonly initialSteps: number[];
  readonly steps: Map<number, Block>;
  readonly transitions: Map<number, Block>;
}

/** An operand that is known only at run time, because it is an FB parameter, is indexed, or both. */
export interface Binding {
  readonly position: number;
  readonly slot: OperandInfo;
  readonly isParameter: boolean;
  readonly isIndexed: boolean;
  /** The `cellKind` bits of the arguments that fit as they are. */
  readonly cellKinds: number;
}

/** One instruction, ready to run. */
export interface Statement {
  readonly instruction: Instruction;
  /** The position of its row in the instruction table. */
  readonly row: number;
  readonly line: number;
  readonly block: Block;
  /** A `Test`. */
  readonly condition: number;
  /** See `operand.ts`. */
  readonly operands: readonly number[];
  readonly bindings: readonly Binding[];
}

/** What the DEF instructions set. */
export interface Definitions {
  readonly timerCount: number;
  readonly tickUs: number;
  /** What a running timer loses at each tick. */
  readonly tickAmount: number;
  readonly volatileFlags: number;
  /** Ranges of cells, first and last, that S-Bus may not write. */
  readonly protectedInRun: readonly (readonly [number, number])[];
  readonly protectedInHalt: readonly (readonly [number, number])[];
}

/** A program, decoded once for all the PCDs that run it. */
export interface Code {
  /** See `op.ts`. Lines on which no instruction starts are `Op.Invalid`. */
  readonly ops: Int32Array;
  /** By program line. */
  readonly statements: readonly (Statement | undefined)[];
  /** In the order of the code, without the SBs. */
  readonly blocks: readonly Block[];
  /** In the order in which they run. */
  readonly cobs: readonly Block[];
  readonly xobs: ReadonlyMap<number, Block>;
  readonly pbs: ReadonlyMap<number, Block>;
  readonly fbs: ReadonlyMap<number, Block>;
  readonly charts: ReadonlyMap<number, Chart>;
  readonly definitions: Definitions;
  /** The highest value of the index register. */
  readonly maxIndex: number;
}

/** The program line that lies `offset` lines into the block, or undefined if that is outside it. */
export function lineInBlock(block: Block, offset: number): number | undefined {
  if (offset < 0 || block.start + offset >= block.end) return undefined;
  return offset === 0 ? block.entry : block.start + offset;
}

/** The block that holds a program line. */
export function blockAt({ blocks, statements }: Code, line: number): Block | undefined {
  return statements[line]?.block ?? blocks.find((block) => block.start <= line && line < block.end);
}
