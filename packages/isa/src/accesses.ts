import type { SymbolType } from "@pcd-sdk/core";
import { operandAccess, operandInfo } from "./table/instructions.ts";
import type { Instruction, Operand, OperandAccess, OperandType } from "./table/types.ts";

type Statement = Pick<Instruction, "info" | "operands">;

/** The addresses that one operand stands for. An X form may reach further. */
export interface AddressAccess {
  readonly type: SymbolType;
  readonly address: number;
  readonly count: number;
  readonly access: OperandAccess;
  /** The index of the operand. */
  readonly operand: number;
}

/** The number of registers that the text or DB in an operand fills. */
export type ItemSize<S> = (statement: S, operand: number) => number;

const NOT_ADDRESSES: ReadonlySet<OperandType> = new Set([
  "number",
  "parameter",
  "K",
  "M",
  ..."QNBWLD",
] as OperandType[]);
const REGISTERS_OF_FIRST_OPERAND = new Map(Object.entries({ RTIME: 2, WTIME: 2, DIAG: 12, PID: 13 }));
const REGISTER_RANGES: ReadonlySet<string> = new Set(["SHIU", "SHID", "ROTU", "ROTD"]);
const BITS_PER_DIGIT = 4;

/** The type under which an address is counted: I and O share their numbers, as do T and C, and texts and DBs. */
export function spaceOf(type: SymbolType): SymbolType {
  return type === "O" ? "I" : type === "C" ? "T" : type === "DB" ? "TEXT" : type;
}

/** Whether an operand of this type names a medium, a text, a DB or a block. */
export function isAddressType(type: OperandType): boolean {
  return !NOT_ADDRESSES.has(type);
}

/** What an instruction reads and writes, with the length of each run of addresses. */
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
  const isBit = type === "I" || type === "O" || type === "F";
  switch (info.base) {
    case "BITI":
    case "BITIR":
    case "BITO":
    case "BITOR":
      return isBit ? countOf(operands[0]) : 1;
    case "DIGI":
    case "DIGIR":
    case "DIGO":
    case "DIGOR":
      return isBit ? BITS_PER_DIGIT * countOf(operands[0]) : 1;
    case "STXM":
    case "SRXM":
      return index >= 2 ? countOf(operands[1]) : 1;
    case "GET":
    case "PUT": {
      const otherType = operands[1 - index]?.type;
      return otherType === "TEXT" || otherType === "DB" ? Math.max(1, itemSize(statement, 1 - index)) : 1;
    }
    default:
      return info.group === "double" ? doubleSpan(statement, index) : (REGISTERS_OF_FIRST_OPERAND.get(info.base) ?? 1);
  }
}

function countOf(operand: Operand | undefined): number {
  return !operand || operand.type === "parameter" ? 1 : Math.max(1, operand.value);
}

function doubleSpan({ info }: Statement, index: number): number {
  const isSingle = (info.base === "EFPD" && index === 0) || (info.base === "DFPE" && index === 1);
  return isSingle ? 1 : 2;
}
