/* What each part of a program reads and writes: from its code, and from watching it where an address is computed. */
import { isMedium } from "@pcd-sdk/core";
import { accessesOf, type Instruction, type Operand, operandInfo, type Program } from "@pcd-sdk/isa";
import type { Statement } from "../code/code.ts";
import { decodeProgram } from "../code/decode.ts";
import { numberOf, takesPlainNumber, typeOf } from "../code/operand.ts";
import { bindOperands } from "../execute/bind.ts";
import { createDataStore, type DataStore, wordCount } from "../machine/data-store.ts";
import type { Machine } from "../machine/machine.ts";
import { ACCU, CONSTANT_BASE, DEPTH, MEDIUM_BASES, mediumEnd } from "../machine/memory.ts";
import { placeMappings } from "../mapping/copies.ts";
import type { Part } from "./parts.ts";

/** Texts and DBs are counted as cells too, after all media. */
export const ITEM_BASE: number = CONSTANT_BASE;
/** The line of a read or write by the media mapping. */
export const MAPPING = -1;

/** `part` is undefined for code that is on no page. */
export interface Use {
  readonly part: Part | undefined;
  readonly line: number;
}

interface CellAccess {
  readonly cell: number;
  readonly reads: boolean;
  readonly writes: boolean;
}

/** By cell, one use for each part, or for each line of the code that is on no page. */
type Uses = Map<number, Map<Part | number, Use>>;

export class Usage {
  readonly readers: Uses = new Map();
  readonly writers: Uses = new Map();
  /** By part, the cells that it has read after another part of its page wrote them in that cycle, and by whom. */
  readonly feeds = new Map<Part, Map<Part, Set<number>>>();
  /** By part, the cells that it has read with a value from another page or an earlier cycle. */
  readonly inherited = new Map<Part, Set<number>>();
  /** By part, those that call its block. */
  readonly callers = new Map<Part, Set<Part>>();
  /** The instructions that were watched. */
  executed = 0;
  readonly #parts: readonly (Part | undefined)[];
  readonly #data: DataStore;
  readonly #fixed: (readonly CellAccess[] | undefined)[] = [];

  constructor(program: Program, parts: readonly (Part | undefined)[]) {
    this.#parts = parts;
    this.#data = createDataStore(program);
    for (const statement of decodeProgram(program).statements) {
      if (!statement) continue;
      const { instruction, bindings, line } = statement;
      const isComputed = (position: number): boolean => bindings.some((binding) => binding.position === position);
      const operands = instruction.operands.map((operand, at) => (isComputed(at) ? UNKNOWN : operand));
      const accesses = this.#accessesOf({ ...instruction, operands });
      if (bindings.length === 0) this.#fixed[line] = accesses;
      for (const access of accesses) this.#record(access, { part: parts[line], line });
    }
    for (const access of mappingAccesses(program)) this.#record(access, { part: undefined, line: MAPPING });
  }

  uses(cell: number): boolean {
    return this.readers.has(cell) || this.writers.has(cell);
  }

  /** Adds what this PCD does from now on. A bad operand is reported twice, so use the run for nothing else. */
  watch(machine: Machine): void {
    const callStack: (Part | undefined)[] = [];
    const writtenBy = new Map<number, Part | undefined>();
    machine.listen("beforeCycle", () => writtenBy.clear());
    machine.listen("monitors", {
      observe: (line) => {
        this.executed++;
        const statement = machine.code.statements[line];
        const depth = machine.get(DEPTH);
        const caller = callStack[depth - 1];
        const part = this.#parts[line] ?? caller;
        callStack[depth] = part;
        if (part && caller && part !== caller) entryOf(this.callers, part, () => new Set()).add(caller);
        if (!statement || (statement.instruction.info.accu === "conditional" && machine.get(ACCU) === 0)) return;
        const fixed = this.#fixed[line];
        const accesses = fixed ?? this.#bind(machine, statement);
        for (const access of accesses) {
          if (!fixed || part !== this.#parts[line]) this.#record(access, { part, line });
          if (part && access.reads) this.#noteSource(part, access.cell, writtenBy.get(access.cell));
        }
        for (const { cell, writes } of accesses) if (writes) writtenBy.set(cell, part);
      },
    });
  }

  #noteSource(reader: Part, cell: number, writer: Part | undefined): void {
    if (writer === reader) return;
    if (writer?.page !== reader.page) entryOf(this.inherited, reader, () => new Set()).add(cell);
    else
      entryOf(
        entryOf(this.feeds, reader, () => new Map()),
        writer,
        () => new Set(),
      ).add(cell);
  }

  #record({ cell, reads, writes }: CellAccess, use: Use): void {
    const key = use.part ?? use.line;
    if (reads) entryOf(entryOf(this.readers, cell, newUses), key, () => use);
    if (writes) entryOf(entryOf(this.writers, cell, newUses), key, () => use);
  }

  #bind(machine: Machine, statement: Statement): readonly CellAccess[] {
    const { info } = statement.instruction;
    const operands = bindOperands(machine, statement)?.map((operand, position): Operand => {
      const slot = operandInfo(info, position);
      const isNumber = slot === undefined || takesPlainNumber(slot);
      return isNumber ? { type: "number", value: operand } : { type: typeOf(operand), value: numberOf(operand) };
    });
    return operands ? this.#accessesOf({ info, operands }) : [];
  }

  #accessesOf(instruction: Pick<Instruction, "info" | "operands">): CellAccess[] {
    // What an FB does with its arguments shows when it runs.
    if (instruction.info.base === "CFB") return [];
    const itemSize = (_: unknown, position: number): number => {
      const item = this.#data.get(instruction.operands[position]?.value ?? -1);
      return item ? wordCount(item) : 1;
    };
    return accessesOf(instruction, itemSize).flatMap(({ type, address, count, access }) => {
      const effect = { reads: access !== "write", writes: access !== "read" };
      if (type === "TEXT" || type === "DB") return [{ cell: ITEM_BASE + address, ...effect }];
      if (!isMedium(type)) return [];
      const first = MEDIUM_BASES[type] + address;
      const length = Math.min(count, mediumEnd(MEDIUM_BASES[type]) - first);
      return Array.from({ length }, (_, offset) => ({ cell: first + offset, ...effect }));
    });
  }
}

const UNKNOWN: Operand = { type: "parameter", value: 0 };
const newUses = (): Map<Part | number, Use> => new Map();

function mappingAccesses(program: Program): CellAccess[] {
  return placeMappings(program).flatMap(({ module, direction, signal, cell, count }) => {
    const isInput = direction === "input";
    const offsets = signal === "analogue" ? [] : isInput ? module.inputs : module.outputs;
    return [
      ...Array.from({ length: count }, (_, offset) => ({ cell: cell + offset, reads: !isInput, writes: isInput })),
      ...offsets.map((offset) => ({ cell: MEDIUM_BASES.I + module.base + offset, reads: isInput, writes: !isInput })),
    ];
  });
}

export function entryOf<Key, Item>(map: Map<Key, Item>, key: Key, create: () => Item): Item {
  const known = map.get(key);
  if (known !== undefined) return known;
  const item = create();
  map.set(key, item);
  return item;
}
