import { concatBytes } from "@pcd-sdk/core/internal";
import { listBlocks, type Program, type ProgramBlock } from "@pcd-sdk/isa";
import { BLOCK_TYPES, type BlockId, type StationBackend } from "@pcd-sdk/sbus";
import { blockAt } from "../code/code.ts";
import { readRegisters } from "../debug/registers.ts";
import type { Machine } from "../machine/machine.ts";
import { INDEX, PC } from "../machine/memory.ts";
import { patchCode } from "../machine/restart.ts";

const BYTES_PER_WORD = 4;
const blockLists = new WeakMap<Program, readonly ProgramBlock[]>();

/** The commands that look into the program, and the one that changes its code. */
export function programHandlers(machine: Machine): Partial<StationBackend> {
  const readLines = ({ line, count }: { line: number; count: number }): number[] | undefined =>
    readPart(machine.program.code, line, count)?.map((word) => word | 0);
  return {
    readUserMemory: readLines,
    readProgramLines: readLines,
    writeUserMemory({ line, values }) {
      if (machine.state.status === "run" || line + values.length > machine.program.code.length) return false;
      patchCode(machine, line, values);
      return true;
    },
    readExtendedDataBlock({ dbx, offset, count }) {
      const words = dbxWords(machine, dbx);
      const part = words && readPart(words, offset * BYTES_PER_WORD, count * BYTES_PER_WORD);
      return part && Uint8Array.from(part);
    },
    readBlockAddress: (id) => findCodeBlock(machine, id)?.programLine ?? 0,
    readBlockSize: (id) => findCodeBlock(machine, id)?.length ?? sizeOfData(machine, id),
    readStatusFlags: () => readRegisters(machine),
    readIndexRegister: () => machine.get(INDEX),
    readInstructionPointer: () => machine.get(PC),
    readCurrentBlock() {
      const block = blockAt(machine.code, machine.get(PC)) ?? machine.code.cobs[0];
      return block && { blockType: BLOCK_TYPES[block.type], block: block.number };
    },
  };
}

/** Undefined unless the whole part exists. */
export function readPart(
  content: Uint8Array | Int32Array | Uint32Array | number[],
  start: number,
  count: number,
): number[] | undefined {
  return start + count <= content.length ? [...content.slice(start, start + count)] : undefined;
}

function findCodeBlock({ program }: Machine, { blockType, block }: BlockId): ProgramBlock | undefined {
  const blocks = blockLists.get(program) ?? listBlocks(program);
  blockLists.set(program, blocks);
  return blocks.find(({ type, number }) => BLOCK_TYPES[type] === blockType && number === block);
}

function sizeOfData(machine: Machine, { blockType, block }: BlockId): number {
  if (blockType === BLOCK_TYPES.DBX) return dbxWords(machine, block)?.length ?? 0;
  const content = machine.data.get(block)?.content;
  const typeOfContent = content instanceof Int32Array ? BLOCK_TYPES.DB : BLOCK_TYPES.TEXT;
  return content && blockType === typeOfContent ? content.length : 0;
}

/** The bytes of a DBX, padded to whole words. */
function dbxWords({ program }: Machine, dbx: number): Uint8Array | undefined {
  const bytes = program.extendedDataBlocks.find(({ number }) => number === dbx)?.bytes;
  return bytes && concatBytes([bytes, new Uint8Array(-bytes.length & (BYTES_PER_WORD - 1))]);
}
