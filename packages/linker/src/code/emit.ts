import type { ObjectCode, SourceMap } from "@pcd-sdk/isa";
import type { Unit, UnitSymbol } from "../unit.ts";
import type { Piece } from "./layout.ts";

/** Where the files, symbols and origins of a module are in the program's lists. */
interface ProgramIndexes {
  readonly files: readonly number[];
  readonly symbols: readonly number[];
  readonly firstOrigin: number;
}

/** Joins the pieces. `symbols` are those of the program, in its order. */
export function emitCode(
  pieces: readonly Piece[],
  units: readonly Unit[],
  symbols: readonly UnitSymbol[],
): { code: Uint32Array; sourceMap: SourceMap } {
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  const column = (): Int32Array => new Int32Array(length).fill(-1);
  const code = new Uint32Array(length);
  const files = [...new Set(units.flatMap((unit) => unit.module.files))];
  const sourceMap = {
    files,
    origins: units.flatMap((unit) => unit.module.origins ?? []),
    file: column(),
    line: new Int32Array(length),
    origin: column(),
    symbol: column(),
  };
  const indexes = programIndexes(units, files, symbols);
  let line = 0;
  for (const piece of pieces) {
    if (piece.unit) {
      const { unit, start, length } = piece;
      code.set(unit.words.subarray(start, start + length), line);
      mapLines(sourceMap, line, unit.module.code, { start, length }, indexes.get(unit) as ProgramIndexes);
    } else {
      code.set(piece.words, line);
    }
    line += piece.length;
  }
  return { code, sourceMap };
}

/** Enters where a stretch of a module's code comes from, which starts at `line` of the program. */
function mapLines(
  map: Required<Omit<SourceMap, "wires">>,
  line: number,
  source: ObjectCode,
  { start, length }: { start: number; length: number },
  { files, symbols, firstOrigin }: ProgramIndexes,
): void {
  map.line.set(source.line.subarray(start, start + length), line);
  for (let offset = 0; offset < length; offset++) {
    const symbol = source.symbol[start + offset] ?? -1;
    const origin = source.origin?.[start + offset] ?? -1;
    map.file[line + offset] = files[source.file[start + offset] ?? 0] ?? -1;
    if (origin >= 0) map.origin[line + offset] = origin + firstOrigin;
    if (symbol >= 0) map.symbol[line + offset] = symbols[symbol] ?? -1;
  }
}

function programIndexes(
  units: readonly Unit[],
  files: readonly string[],
  symbols: readonly UnitSymbol[],
): Map<Unit, ProgramIndexes> {
  const fileIndex = new Map(files.map((file, index) => [file, index]));
  const symbolIndex = new Int32Array(units.reduce((sum, unit) => sum + unit.symbols.length, 0)).fill(-1);
  for (const [index, { id }] of symbols.entries()) symbolIndex[id] = index;
  let nextOrigin = 0;
  return new Map(
    units.map((unit) => {
      const firstOrigin = nextOrigin;
      nextOrigin += unit.module.origins?.length ?? 0;
      const ownFiles = unit.module.files.map((file) => fileIndex.get(file) ?? -1);
      const ownSymbols = unit.symbols.map((symbol) => symbolIndex[(symbol.definition ?? symbol).id] ?? -1);
      return [unit, { files: ownFiles, symbols: ownSymbols, firstOrigin }];
    }),
  );
}
