import { type BlockName, type BlockType, PcdError } from "@pcd-sdk/core";
import type { Program } from "@pcd-sdk/isa";
import {
  type AddressAccess,
  accessesOf,
  findSourcePlace,
  type ItemSize,
  operandOffset,
  timerSettingsOf,
} from "@pcd-sdk/isa";
import { readStatements, type Statement } from "../code/statements.ts";
import { CHARACTERS_PER_REGISTER } from "../data/item-sizes.ts";
import type { BlockCall, BlockEntry, CodePlace, CrossReference, Use, UseKind } from "./cross-reference-types.ts";
import { DataIndex } from "./data-index.ts";

type NameBlock = (type: BlockType, number: number) => BlockName;

const CALLS: ReadonlySet<string> = new Set(["CPB", "CFB", "CSB", "CPBI"]);

/**
 * The cross-reference, the data list and the block call structure of a program. A program read from PG5's `.pcd` has
 * no symbols and no source lines, and gives the other two.
 */
export function createCrossReference(program: Program): CrossReference {
  if (!program?.code || !program.symbols)
    throw new PcdError("core/invalid-argument", "createCrossReference takes a program");
  const statements = readStatements(program.code);
  const nameBlock = blockNamer(program);
  const { addressed, named } = collectUses(program, statements, nameBlock);
  const data = new DataIndex(program.symbols, addressed, timerSettingsOf(statements).count - 1);
  const symbols = program.symbols.map((symbol, index) => {
    const uses = new Set([...(named[index] ?? []), ...data.usesOf(symbol)]);
    return { symbol, uses: [...uses].sort((a, b) => a.programLine - b.programLine) };
  });
  return { symbols, data: data.entries, blocks: listCalls(program, statements, nameBlock) };
}

function collectUses(
  program: Program,
  statements: readonly Statement[],
  nameBlock: NameBlock,
): { addressed: { access: AddressAccess; use: Use }[]; named: Use[][] } {
  const addressed: { access: AddressAccess; use: Use }[] = [];
  const named = program.symbols.map((): Use[] => []);
  const itemSize = itemSizes(program);
  let block: BlockName | undefined;
  for (const statement of statements) {
    const { info, operands, line } = statement;
    if (info.opens) block = nameBlock(info.opens, operands[0]?.value ?? 0);
    const accesses = new Map(accessesOf(statement, itemSize).map((access) => [access.operand, access]));
    for (const index of operands.keys()) {
      const word = line + operandOffset(info, index);
      const access = accesses.get(index);
      const usesOfName = named[program.sourceMap?.symbol?.[word] ?? -1];
      if (!access && !usesOfName) continue;
      const use = { kind: kindOf(statement, access), mnemonic: info.mnemonic, block, ...placeOf(program, word) };
      usesOfName?.push(use);
      if (access) addressed.push({ access, use });
    }
  }
  return { addressed, named };
}

function kindOf({ info }: Statement, access: AddressAccess | undefined): UseKind {
  if (!access) return "value";
  if (info.opens) return "define";
  if (access.access === "unknown") return "argument";
  return CALLS.has(info.base) && access.type !== "R" ? "call" : access.access;
}

function listCalls(program: Program, statements: readonly Statement[], nameBlock: NameBlock): BlockEntry[] {
  const blocks: BlockEntry[] = [];
  let calls: BlockCall[] = [];
  for (const { info, operands, condition, line } of statements) {
    const { type, value = 0 } = operands[0] ?? {};
    if (info.opens && info.opens !== "ST" && info.opens !== "TR") {
      calls = [];
      blocks.push({ ...nameBlock(info.opens, value), ...placeOf(program, line), calls });
    } else if (CALLS.has(info.base)) {
      const callee = type === "R" ? { register: value } : { target: nameBlock(type as BlockType, value) };
      calls.push({ ...callee, ...(condition ? { condition } : {}), ...placeOf(program, line) });
    }
  }
  return blocks;
}

function blockNamer({ symbols }: Program): NameBlock {
  const names = new Map(symbols.toReversed().map(({ type, address, name }) => [`${type} ${address}`, name]));
  return (type, number) => {
    const name = names.get(`${type} ${number}`);
    return name === undefined ? { type, number } : { type, number, name };
  };
}

function placeOf(program: Program, programLine: number): CodePlace {
  return { programLine, ...findSourcePlace(program, programLine) };
}

function itemSizes({ texts, dataBlocks }: Program): ItemSize<Statement> {
  const sizes = new Map([
    ...texts.map(({ number, bytes }) => [number, Math.ceil(bytes.length / CHARACTERS_PER_REGISTER)] as const),
    ...dataBlocks.map(({ number, values }) => [number, values.length] as const),
  ]);
  return ({ operands }, index) => sizes.get(operands[index]?.value ?? -1) ?? 1;
}
