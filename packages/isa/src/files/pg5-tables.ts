/* The link information of PG5's .pcd: a table of modules, the public symbols, and each module's own. Little-endian. */
import { decodeString, type Encoding, isPcdError } from "@pcd-sdk/core";
import { Parser } from "binary-parser/dist/binary_parser.js";
import { ByteCursor } from "./byte-cursor.ts";
import { damaged } from "./damaged.ts";

/** One row of a symbol table, as stored. */
export interface SymbolRow {
  readonly name: string;
  readonly comment: string;
  readonly type: number;
  readonly flags: number;
  readonly value: number;
  readonly attributes: number;
  readonly tags: readonly string[];
  /** In the public table, the index of the module that defines it. */
  readonly module?: number;
}

/** A source file of the program, with its lines of code and its local symbols. */
export interface Pg5Module {
  readonly file: string;
  readonly start: number;
  readonly lines: number;
  readonly rows: readonly SymbolRow[];
}

export interface Pg5Tables {
  readonly publics: readonly SymbolRow[];
  readonly modules: readonly Pg5Module[];
  /** A sentence for each table that was left out. */
  readonly omissions: readonly string[];
}

export const ROW_FLAGS = { array: 0x10, ram: 0x20, dynamic: 0x40, tagged: 0x80 } as const;

const DIRECTORY = new Parser()
  .uint32le("moduleOffset")
  .uint32le("moduleCount")
  .seek(4)
  .uint32le("offset")
  .uint32le("count");
const FILE_NAME_BYTES = 65;
const MODULE = new Parser()
  .seek(278)
  .uint32le("start")
  .uint32le("lines")
  .seek(8)
  .uint32le("offset")
  .uint32le("count")
  .seek(4);
const ROW = new Parser().uint8("type").uint8("flags").uint32le("value").seek(8).uint32le("attributes");
const COUNT = new Parser().uint16le("count");
const TAG = new Parser().uint32le("index");
/** A name has no blank and no control character. One that has shows that the walk has lost its place in the table. */
const NAME = /^[^\p{Cc} ]+$/u;
const MAX_TYPE = 63;

type Extent = Record<"offset" | "count", number>;

/** A table with any fault is left out whole, since the rows before the fault may already be wrong. */
export function readPg5Tables(
  file: Uint8Array,
  { linkOffset, tagOffset }: Record<"linkOffset" | "tagOffset", number>,
  encoding: Encoding | undefined,
): Pg5Tables {
  const omissions: string[] = [];
  // Tables do not overlap. Counting their bytes keeps a file whose modules all name one table from taking long.
  let bytesLeft = file.length;

  function orOmit<Item>(what: string, read: () => Item[]): Item[] {
    try {
      return read();
    } catch (error) {
      if (!isPcdError(error, "isa/damaged-program")) throw error;
      omissions.push(`The table of ${what} is damaged and was not read`);
      return [];
    }
  }

  function readRows({ offset, count }: Extent, isPublic: boolean): SymbolRow[] {
    const cursor = new ByteCursor(file.subarray(offset, offset + bytesLeft));
    try {
      if (count > 0 && offset < linkOffset) throw damaged("a symbol table lies outside the link information");
      return repeat(count, () => readRow(cursor, isPublic, tagNames, encoding));
    } finally {
      bytesLeft -= cursor.offset;
    }
  }

  const tagNames = orOmit("tags", () => (tagOffset === 0 ? [] : readTagNames(file.subarray(tagOffset), encoding)));
  let publics: SymbolRow[] = [];
  const modules = orOmit("modules", () => {
    const directory = new ByteCursor(file.subarray(linkOffset)).parse<
      Extent & Record<"moduleOffset" | "moduleCount", number>
    >(DIRECTORY, "the link information");
    publics = orOmit("public symbols", () => readRows(directory, true));
    const cursor = new ByteCursor(file.subarray(directory.moduleOffset));
    return repeat(directory.moduleCount, () => readModuleEntry(cursor, encoding));
  }).map(({ file: name, start, lines, ...extent }) => {
    return { file: name, start, lines, rows: orOmit(`symbols of ${name}`, () => readRows(extent, false)) };
  });
  return { publics, modules, omissions };
}

/** Not `Array.from`, which would allocate a damaged count before the first read fails. */
function repeat<Item>(count: number, read: () => Item): Item[] {
  const items: Item[] = [];
  while (items.length < count) items.push(read());
  return items;
}

function readTagNames(table: Uint8Array, encoding: Encoding | undefined): string[] {
  const cursor = new ByteCursor(table);
  const { count } = cursor.parse<{ count: number }>(COUNT, "the tags");
  return repeat(count, () => decodeString(cursor.takeUntilNul("a tag"), encoding));
}

function readModuleEntry(cursor: ByteCursor, encoding: Encoding | undefined): Omit<Pg5Module, "rows"> & Extent {
  const field = new ByteCursor(cursor.take(FILE_NAME_BYTES, "a module"));
  const file = decodeString(field.takeUntilNul("a module's name"), encoding);
  if (!/^\P{Cc}+$/u.test(file)) throw damaged("a module has no name");
  return { file, ...cursor.parse<Extent & Record<"start" | "lines", number>>(MODULE, "a module") };
}

function readRow(
  cursor: ByteCursor,
  isPublic: boolean,
  tagNames: readonly string[],
  encoding: Encoding | undefined,
): SymbolRow {
  const what = "a symbol";
  const name = decodeString(cursor.takeUntilNul(what), encoding);
  const comment = decodeString(cursor.takeUntilNul(what), encoding);
  const module = isPublic ? cursor.take(1, what)[0] : undefined;
  const fields = cursor.parse<Pick<SymbolRow, "type" | "flags" | "value" | "attributes">>(ROW, what);
  if (!NAME.test(name) || fields.type > MAX_TYPE) throw damaged(`${what} is malformed`);
  // The expression as written, which the value makes needless.
  cursor.takeUntilNul(what);
  const count = fields.flags & ROW_FLAGS.tagged ? cursor.parse<{ count: number }>(COUNT, what).count : 0;
  const indexes = repeat(count, () => cursor.parse<{ index: number }>(TAG, what).index);
  return { name, comment, ...fields, tags: indexes.flatMap((index) => tagNames[index] ?? []), module };
}
