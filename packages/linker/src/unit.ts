import type { GeneratedLine } from "@pcd-sdk/core";
import type { ObjectModule, ObjectSymbol } from "@pcd-sdk/isa";
import { operandOffset } from "@pcd-sdk/isa";
import type { Statement } from "./code/statements.ts";

/** A symbol of one module, with what the link finds out about it. */
export interface UnitSymbol {
  readonly unit: Unit;
  readonly source: ObjectSymbol;
  /** Its place among the symbols of all modules. */
  readonly id: number;
  /** For an external symbol, the public one that it stands for. */
  definition: UnitSymbol | undefined;
  /** For a dynamic symbol, once it is placed. */
  address: number | undefined;
  /** Its address serves as a number somewhere, so code may reach it unseen. */
  isAddressTaken: boolean;
}

/** A module on its way through the link. The module itself is never changed. */
export interface Unit {
  readonly module: ObjectModule;
  /** Its source file. */
  readonly name: string;
  readonly symbols: UnitSymbol[];
  /** Its code, with the open operands as far as they are known. */
  words: Uint32Array;
  statements: readonly Statement[];
  /** For each word with a dynamic address, the symbol that it depends on. */
  readonly roots: (UnitSymbol | undefined)[];
  /** For each section, how far its lines lie behind where they were in their block. */
  readonly sectionShifts: number[];
}

export function createUnits(modules: readonly ObjectModule[]): Unit[] {
  let id = 0;
  return modules.map((module) => {
    const { words } = module.code;
    const roots = new Array<UnitSymbol | undefined>(words.length);
    const unit: Unit = {
      module,
      name: module.files[0] ?? "",
      symbols: [],
      words,
      statements: [],
      roots,
      sectionShifts: [],
    };
    for (const source of module.symbols) {
      unit.symbols.push({ unit, source, id: id++, definition: undefined, address: undefined, isAddressTaken: false });
    }
    return unit;
  });
}

/** The source line of a word of a module's code, with its box or step if it is generated. */
export function positionAt({ module, name }: Unit, word: number, column = 1): GeneratedLine {
  const { code, files, origins } = module;
  const position = { file: files[code.file[word] ?? 0] ?? name, line: code.line[word] ?? 1, column };
  const origin = origins?.[code.origin?.[word] ?? -1];
  return origin ? { ...position, origin } : position;
}

/** The symbol that the operand in a word names. */
export function symbolAt(unit: Unit, word: number): UnitSymbol | undefined {
  const symbol = unit.symbols[unit.module.code.symbol[word] ?? -1];
  return symbol?.definition ?? symbol;
}

/** The dynamic symbol that an operand depends on. */
export function rootOf(unit: Unit, { line, info }: Statement, operand: number): UnitSymbol | undefined {
  return unit.roots[line + operandOffset(info, operand)];
}
