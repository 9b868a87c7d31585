/* Finds the Fupla pages and boxes of two programs, and which of them are the same. */
import { type Origin, symbolKey } from "@pcd-sdk/core";
import type { Program, SourceWire } from "@pcd-sdk/isa";
import type { Statement } from "../code/code.ts";
import { decodeProgram } from "../code/decode.ts";
import { blockName } from "../host/source.ts";
import { MEDIUM_BASES } from "../machine/memory.ts";
import { Xob } from "../machine/xobs.ts";
import { type Both, both, SIDES, type Side } from "./types.ts";

export interface Page {
  origin: Origin;
  readonly parts: Part[];
}

/** A box, or the code of a page that belongs to no box. */
export interface Part {
  origin: Origin;
  readonly page: Page;
  /** Empty in a program that lacks it. */
  readonly statements: Both<Statement[]>;
  /** The wires that it drives, where both programs say how they keep them. */
  readonly wires: Wire[];
}

export interface Wire {
  readonly name: string;
  readonly cells: Both<number>;
}

export interface Parts {
  readonly pages: readonly Page[];
  /** By program line. Start-up code, library blocks and hand-written IL belong to no part. */
  readonly byLine: Both<readonly (Part | undefined)[]>;
}

/** Boxes are the same if their ids are, and pages if they share a box or a name. */
export function findParts(programs: Both<Program>): Parts {
  const fileKeys = keyFiles(programs);
  const pages: Page[] = [];
  const parts = new Map<string, Part>();
  const pagesByPlace = both(() => new Map<string, Page>());
  const byLine = both((side) => {
    const partAt = new Array<Part | undefined>(programs[side].code.length).fill(undefined);
    for (const [place, { file, lines }] of groupByPage(programs[side], fileKeys[side])) {
      const known = lines.map(({ origin }) => parts.get(`${file} ${origin.box}`)).find((part) => part !== undefined);
      const { box: _box, boxType: _type, pin: _pin, ...origin } = lines[0]?.origin ?? {};
      const namesake = side === 1 && origin.pageName && pages.find((page) => page.origin.pageName === origin.pageName);
      const page: Page = known?.page ?? (namesake || { origin, parts: [] });
      if (page.parts.length === 0) pages.push(page);
      page.origin = { ...origin, ...page.origin };
      pagesByPlace[side].set(place, page);
      for (const {
        statement,
        origin: { pin: _, ...own },
      } of lines) {
        const key = own.box === undefined ? `page ${pages.indexOf(page)}` : `${file} ${own.box}`;
        const part = parts.get(key) ?? { origin: own, page, statements: both<Statement[]>(() => []), wires: [] };
        if (!parts.has(key)) page.parts.push(part);
        parts.set(key, part);
        if (part.statements[side].push(statement) === 1) part.origin = { ...own, ...part.origin };
        partAt[statement.line] = part;
      }
    }
    return partAt;
  });
  const placeWire = (side: Side, { file, origin, x, y }: SourceWire): string =>
    `${pages.indexOf(pagesByPlace[side].get(placeOf(file, origin)) as Page)} ${x} ${y}`;
  const others = new Map(programs[1].sourceMap?.wires?.map((wire) => [placeWire(1, wire), wire]));
  for (const first of programs[0].sourceMap?.wires ?? []) {
    const second = others.get(placeWire(0, first));
    if (!second) continue;
    const pair: Both<SourceWire> = [first, second];
    const side = SIDES.find((each) => pair[each].origin.box !== undefined) ?? 0;
    const source = parts.get(`${fileKeys[side][pair[side].file]} ${pair[side].origin.box}`);
    const cells = both((each) => MEDIUM_BASES[pair[each].type] + pair[each].address);
    source?.wires.push({ name: `wire from ${first.x},${first.y}`, cells });
  }
  return { pages, byLine };
}

/** PG5 names the module of `Hall.fup` `Hall.fbd`. Where each program has one page file, its name does not count. */
function keyFiles(programs: Both<Program>): Both<readonly string[]> {
  const files = both((side) => programs[side].sourceMap?.files ?? []);
  const isSingle = files.every((names) => names.filter((name) => /\.(fup|fxp|fbd)$/i.test(name)).length <= 1);
  return both((side) => files[side].map((name) => (isSingle ? "" : stemOf(name))));
}

export function stemOf(file: string): string {
  return file.replace(/^.*[\\/]|\.[^.]*$/g, "").toLowerCase();
}

function placeOf(file: number, { page, block, blockPage }: Origin): string {
  return `${file} ${page ?? `${block} ${blockPage}`}`;
}

type PageCode = { readonly file: string; readonly lines: { statement: Statement; origin: Origin }[] };

function groupByPage(program: Program, fileKeys: readonly string[]): Map<string, PageCode> {
  const groups = new Map<string, PageCode>();
  const { sourceMap } = program;
  for (const statement of decodeProgram(program).statements) {
    const origin = statement && sourceMap?.origins[sourceMap.origin[statement.line] ?? -1];
    if (!statement || !origin || !isOnPage(program, statement, origin)) continue;
    const file = sourceMap?.file[statement.line] ?? -1;
    const group = groups.get(placeOf(file, origin)) ?? { file: fileKeys[file] ?? "", lines: [] };
    groups.set(placeOf(file, origin), group);
    group.lines.push({ statement, origin });
  }
  return groups;
}

/** A box also gives its origin to its start-up code and to the blocks that it shares, which must stay in place. */
function isOnPage(program: Program, { block, instruction }: Statement, origin: Origin): boolean {
  const isFrame = instruction.info.opens !== undefined || instruction.info.closes !== undefined;
  if (isFrame || (origin.page ?? origin.blockPage) === undefined || origin.chart !== undefined) return false;
  if (block.type === "XOB" && block.number === Xob.ColdStart) return false;
  const name = blockName(program, block.type, block.number);
  if (origin.blockPage !== undefined || (block.type === "COB" && name?.startsWith("__block"))) return true;
  if (name === undefined) return block.type === "COB" && origin.block === undefined;
  return symbolKey(name) === symbolKey(origin.block ?? "");
}
