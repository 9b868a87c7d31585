import { isDeepStrictEqual } from "node:util";
import { decodeString } from "@pcd-sdk/core";
import { PROGRAM_INFO_DBX } from "@pcd-sdk/core/internal";
import { type Program, readProgram, writeProgram } from "@pcd-sdk/isa";

/** One way in which two programs differ. */
export interface ProgramDifference {
  readonly part: "code" | "text" | "data-block" | "extended-data-block" | "first-time-data" | "configuration";
  /** The first program line that differs, or the number of the text or block. */
  readonly number?: number;
  readonly message: string;
}

/**
 * What would make a PCD run `actual` otherwise than `expected`. Names, comments, source positions and the build date
 * do not count.
 */
export function comparePrograms(expected: Program, actual: Program): ProgramDifference[] {
  // As a file holds them, so that an absent and an undefined field are the same.
  const [a, b] = [readProgram(writeProgram(expected)), readProgram(writeProgram(actual))];
  return [
    ...compareCode(a.code, b.code),
    ...compareItems("text", "TEXT", a.texts, b.texts),
    ...compareItems("data-block", "DB", a.dataBlocks, b.dataBlocks),
    ...compareItems("extended-data-block", "DBX", withoutDate(a), withoutDate(b)),
    ...compareWhole("first-time-data", "The first-time data", a.firstTimeData, b.firstTimeData),
    ...compareWhole("configuration", "The device configuration", a.device, b.device),
  ];
}

function withoutDate({ extendedDataBlocks }: Program): { readonly number: number }[] {
  return extendedDataBlocks.map((block) => {
    if (block.number !== PROGRAM_INFO_DBX) return block;
    const text = decodeString(block.bytes);
    // The zeros at the end fill a word, so their number depends on the date's row.
    const rows =
      text.startsWith("[Program]") && text.split(/[\n\0]/).filter((row) => row && !row.startsWith("BuildDateTime="));
    return rows ? { number: block.number, rows } : block;
  });
}

function compareCode(expected: Uint32Array, actual: Uint32Array): ProgramDifference[] {
  const longer = expected.length > actual.length ? expected : actual;
  const number = longer.findIndex((_, line) => expected[line] !== actual[line]);
  if (number < 0) return [];
  const lengths =
    expected.length === actual.length ? "" : `, and has ${actual.length} lines instead of ${expected.length}`;
  return [{ part: "code", number, message: `The code differs from program line ${number}${lengths}` }];
}

function compareItems(
  part: ProgramDifference["part"],
  type: string,
  ...lists: readonly (readonly { readonly number: number }[])[]
): ProgramDifference[] {
  const [expected, actual] = lists.map((items) => new Map(items.map((item) => [item.number, item])));
  const numbers = [...new Set(lists.flat().map(({ number }) => number))].sort((a, b) => a - b);
  return numbers.flatMap((number) => {
    const [wanted, found] = [expected?.get(number), actual?.get(number)];
    if (isDeepStrictEqual(wanted, found)) return [];
    return [{ part, number, message: `${type} ${number} ${!found ? "is missing" : !wanted ? "is extra" : "differs"}` }];
  });
}

function compareWhole(part: ProgramDifference["part"], title: string, a: unknown, b: unknown): ProgramDifference[] {
  return isDeepStrictEqual(a, b) ? [] : [{ part, message: `${title} differs` }];
}
