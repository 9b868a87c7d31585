// The container of an .xls ([MS-CFB]): a small FAT file system, whose short streams lie in one long stream.
import { decodeString } from "@pcd-sdk/core";
import { concatBytes, viewOf } from "@pcd-sdk/core/internal";

const HEADER = { sectorShift: 30, directory: 48, smallTable: 60, moreTables: 68, tables: 76, size: 512 };
const ENTRY = { nameSize: 64, left: 68, right: 72, child: 76, start: 116, length: 120, size: 128 };
const SMALL = { sectorSize: 64, below: 4096 };

/** The stream at the top of the file that has the first of these names, in small letters. */
export function findStream(file: Uint8Array, ...names: string[]): Uint8Array | undefined {
  const header = viewOf(file);
  const sectorSize = header.getUint16(HEADER.sectorShift, true) === 12 ? 4096 : 512;
  const body = file.subarray(sectorSize);
  const sector = (number: number): Uint8Array => body.subarray(number * sectorSize, (number + 1) * sectorSize);
  const mostSectors = Math.ceil(body.length / sectorSize);

  const tables = numbersOf(file.subarray(HEADER.tables, HEADER.size));
  for (let next = header.getInt32(HEADER.moreTables, true); next >= 0 && tables.length < mostSectors; ) {
    tables.push(...numbersOf(sector(next)));
    next = sector(next).length === sectorSize ? (tables.pop() ?? -1) : -1;
  }
  const table = numbersOf(concatBytes(tables.filter((number) => number >= 0).map(sector)));
  const chain = (start: number): Uint8Array => follow(body, sectorSize, table, start);

  const directory = chain(header.getInt32(HEADER.directory, true));
  const field = (entry: number, at: number): number => viewOf(directory).getInt32(entry * ENTRY.size + at, true);
  const entries = new Map<string, number>();
  // A set also yields what is added while it is read, and ends a circle.
  const siblings = new Set([field(0, ENTRY.child)]);
  for (const entry of siblings) {
    if (entry < 0) continue;
    const name = directory.subarray(entry * ENTRY.size, entry * ENTRY.size + ENTRY.nameSize);
    entries.set(decodeString(name, "utf-16le").split("\0")[0]?.toLowerCase() ?? "", entry);
    siblings.add(field(entry, ENTRY.left)).add(field(entry, ENTRY.right));
  }
  const entry = names.map((name) => entries.get(name)).find((found) => found !== undefined);
  if (entry === undefined) return undefined;
  const [start, length] = [field(entry, ENTRY.start), field(entry, ENTRY.length)];
  if (length >= SMALL.below) return chain(start).subarray(0, length);
  const smallTable = numbersOf(chain(header.getInt32(HEADER.smallTable, true)));
  return follow(chain(field(0, ENTRY.start)), SMALL.sectorSize, smallTable, start).subarray(0, length);
}

/** The table has the successor of each sector, and a negative number after the last. */
function follow(space: Uint8Array, size: number, table: readonly number[], start: number): Uint8Array {
  const sectors: Uint8Array[] = [];
  for (let number = start; number >= 0; number = table[number] ?? -1) {
    if (Math.max(number, sectors.length) * size >= space.length) throw new Error("a part of it is missing");
    sectors.push(space.subarray(number * size, (number + 1) * size));
  }
  return concatBytes(sectors);
}

function numbersOf(bytes: Uint8Array): number[] {
  const view = viewOf(bytes);
  return Array.from({ length: bytes.length >> 2 }, (_, index) => view.getInt32(4 * index, true));
}
