/* Decides which instructions can be written as IL that assembles to the same words. The others stay raw words. */
import { decodeStatements, findBlocks, type ProgramBlock, type Statement } from "../blocks.ts";
import type { Instruction } from "../table/types.ts";

export interface PlannedStatement extends Statement {
  /** Why the words are written raw. Absent if they are not. */
  readonly obstacle?: string;
  /** The program line that it jumps to. */
  readonly target?: number | undefined;
}

export function planStatements(code: Uint32Array): PlannedStatement[] {
  const statements = decodeStatements(code);
  const owners = assignOwners(statements, code.length);
  return statements.map((statement) => planStatement(statement, owners));
}

/** The innermost block at each line where a statement starts. */
type Owners = readonly (ProgramBlock | undefined)[];

function assignOwners(statements: readonly Statement[], lines: number): Owners {
  const everyLine = new Array<ProgramBlock | undefined>(lines).fill(undefined);
  const defined = new Set<string>();
  for (const block of findBlocks(statements)) {
    const name = `${block.type} ${block.number}`;
    const isStep = block.type === "ST" || block.type === "TR";
    if (defined.has(name) || (isStep && !everyLine[block.programLine])) continue;
    defined.add(name);
    everyLine.fill(block, block.programLine, block.programLine + block.length);
  }
  const owners = new Array<ProgramBlock | undefined>(lines).fill(undefined);
  for (const { line } of statements) owners[line] = everyLine[line];
  return owners;
}

function planStatement({ line, instruction }: Statement, owners: Owners): PlannedStatement {
  const raw = (obstacle: string): PlannedStatement => ({ line, instruction, obstacle });
  const block = owners[line];
  if (!instruction) return raw("not a known instruction");
  if (!block) return raw("outside a valid block");
  if (!belongsIn(block, instruction, line)) return raw(`not allowed in this ${block.type}`);
  const target = jumpTarget(instruction, line, block);
  if (target !== undefined && (owners[target] !== block || target === block.programLine)) {
    return raw("its target is no instruction inside the block");
  }
  return { line, instruction, target };
}

function belongsIn(block: ProgramBlock, { info, operands }: Instruction, line: number): boolean {
  if (info.opens) return line === block.programLine;
  if (info.closes) return line === block.programLine + block.length - 1;
  return block.type === "FB" || (block.type !== "SB" && operands.every(({ type }) => type !== "parameter"));
}

function jumpTarget({ info, operands }: Instruction, line: number, block: ProgramBlock): number | undefined {
  const jump = info.operands[0]?.jump;
  return jump && (jump === "relative" ? line : block.programLine) + (operands[0]?.value ?? 0);
}
