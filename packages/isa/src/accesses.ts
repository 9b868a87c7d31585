import { isBitMedium, type SymbolType } from "@pcd-sdk/core";
import { isItem, operandAccess, operandInfo } from "./table/instructions.ts";
import type { Instruction, InstructionInfo, Operand, OperandAccess, OperandType } from "./table/types.ts";

type Statement = Pick<Instruction, "info" | "operands">;

/** The addresses that one operand stands for. An X form may reach further. @internal */
export interface AddressAccess {
  readonly type: SymbolType;
  readonly address: number;
  readonly count: number;
  readonly access: OperandAccess;
  /** The index of the operand. */
  readonly operand: number;
}

/** The number of registers that the text or DB in an operand fills. @internal */
export type ItemSize<S> = (statement: S, operand: number) => number;

const NOT_ADDRESSES: ReadonlySet<OperandType> = new Set([
  "number",
  "parameter",
  "K",
  "M",
  ..."QNBWLD",
] as OperandType[]);
/** The instructions whose one operand is the first of several registers. @internal */
export const REGISTER_SPANS = { RTIME: 2, WTIME: 2, DIAG: 12, PID: 13 } as const;
const REGISTER_RANGES: ReadonlySet<string> = new Set(["SHIU", "SHID", "ROTU", "ROTD"]);
/** For the instructions whose first operand counts bits or digits: the bits that each takes. */
const BITS_PER_COUNT: ReadonlyMap<string, number> = new Map([
  ...["BITI", "BITIR", "BITO", "BITOR"].map((base) => [base, 1] as const),
  ...["DIGI", "DIGIR", "DIGO", "DIGOR"].map((base) => [base, 4] as const),
]);
const FIXED_SPANS: ReadonlyMap<string, number> = new Map(Object.entries(REGISTER_SPANS));
const WRITES_RUN = /^((BIT|DIG)OR?|SRXM|GET|PUT|SHI[UD]|ROT[UD]|RTIME|DIAG|PID)$/;

/** Whether an operand of this type names a medium, a text, a DB or a block. @internal */
export function isAddressType(type: OperandType): boolean {
  return !NOT_ADDRESSES.has(type);
}

/** Whether the instruction can write more elements than its operands name. @internal */
export function writesRun({ base, group }: InstructionInfo): boolean {
  return group === "double" || WRITES_RUN.test(base);
}

/** What an instruction reads and writes, with the length of each run of addresses. @internal */
export function accessesOf<S extends Pick<Instruction, "info" | "operands">>(
  statement: S,
  itemSize: ItemSize<S>,
): AddressAccess[] {
  const { info, operands } = statement;
  let accesses: AddressAccess[] | undefined;
  for (let operand = 0; operand < operands.length; operand++) {
    const access = accessOf(statement, operand, itemSize);
    if (access && accesses) accesses.push(access);
    // Most instructions have one, and a first `push` would make room for 17.
    else if (access) accesses = [access];
  }
  if (!accesses) return [];
  return REGISTER_RANGES.has(info.base) ? joinRange(statement, accesses) : accesses;
}

function accessOf<S extends Statement>(
  statement: S,
  operand: number,
  itemSize: ItemSize<S>,
): AddressAccess | undefined {
  const { info, operands } = statement;
  const given = operands[operand];
  const slot = operandInfo(info, operand);
  if (!given || !slot || !isAddressType(given.type) || slot.kind === "link") return undefined;
  // An address of another station says nothing about this one's.
  if (slot.name === "remote") return undefined;
  const { type, value: address } = given;
  if (slot.kind === "indirect") return { type: "R", address, count: 1, access: "read", operand };
  if (slot.types[0] === "number" && !slot.types.includes(type)) return undefined;
  const count = spanOf(statement, operand, itemSize);
  return { type: type as SymbolType, address, count, access: operandAccess(info, operands, operand), operand };
}

/** A shift also overwrites the register beyond its range. */
function joinRange({ info }: Statement, ends: AddressAccess[]): AddressAccess[] {
  const [low, high] = ends.toSorted((a, b) => a.address - b.address);
  if (!low || !high) return ends;
  const first = Math.max(0, low.address - Number(info.base === "SHID"));
  return [{ ...low, address: first, count: high.address + Number(info.base === "SHIU") - first + 1 }];
}

function spanOf<S extends Statement>(statement: S, index: number, itemSize: ItemSize<S>): number {
  const { info, operands } = statement;
  const type = operands[index]?.type;
  if (info.group === "bit" || type === "TEXT" || type === "DB") return 1;
  const { base } = info;
  const bits = BITS_PER_COUNT.get(base);
  if (bits) return isBitMedium(type) ? bits * countOf(operands[0]) : 1;
  if (base === "STXM" || base === "SRXM") return index >= 2 ? countOf(operands[1]) : 1;
  if (base === "GET" || base === "PUT") {
    return isItem(operands[1 - index]) ? Math.max(1, itemSize(statement, 1 - index)) : 1;
  }
  return info.group === "double" ? doubleSpan(statement, index) : (FIXED_SPANS.get(base) ?? 1);
}

function countOf(operand: Operand | undefined): number {
  return !operand || operand.type === "parameter" ? 1 : Math.max(1, operand.value);
}

function doubleSpan({ info }: Statement, index: number): number {
  const isSingle = (info.base === "EFPD" && index === 0) || (info.base === "DFPE" && index === 1);
  return isSingle ? 1 : 2;
}
