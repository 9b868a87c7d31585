/* A point is one value that exists in both programs, so that it can be compared and perhaps stimulated. */
import { decodeString, decodeValue, type Tag, type Value } from "@pcd-sdk/core";
import type { ProgramAnalogueChannel } from "@pcd-sdk/isa";
import { mediumOf } from "../code/operand.ts";
import type { Machine } from "../machine/machine.ts";
import { FLAG_BASE } from "../machine/memory.ts";
import { DEFAULT_SPAN } from "../modules/channels.ts";
import type { Both, Side } from "./types.ts";
import { ITEM_BASE } from "./usage.ts";

export interface Point {
  readonly name: string;
  /** How to show the word that `read` returns. Its address means nothing. */
  readonly tag: Tag;
  /** Absent for what is no medium, text or DB. */
  readonly cells?: Both<number>;
  /** The least and the greatest word that may be written, where not all 32 bits may. */
  readonly range?: Both<number>;
  /** An input that only one program has, so that there is nothing to compare it with. */
  readonly isOnlyStimulated?: boolean;
  read(machine: Machine, side: Side): number;
  write?(machine: Machine, side: Side, word: number): void;
  /** In place of the tag, where a word cannot show the value. */
  describe?(machine: Machine, side: Side): string;
}

const WORD: Tag = { type: "R", address: 0 };
const BIT: Tag = { type: "F", address: 0 };
/** Analogue signals are kept in thousandths of their unit. */
const SIGNAL_STEPS = 1000;
const STATUSES = ["run", "stop", "halt"];

export const STATUS: Point = {
  name: "status",
  tag: WORD,
  read: ({ state }) => STATUSES.indexOf(state.status),
  describe: ({ state }) => state.status,
};

export const ERROR_LED: Point = { name: "Error LED", tag: BIT, read: ({ state }) => Number(state.errorLed) };

export function cellPoint(name: string, cells: Both<number>, format?: Tag["format"]): Point {
  if (cells[0] >= ITEM_BASE) return itemPoint(name, cells);
  const media = cells.map(mediumOf);
  const isFloat = format === "ffp" || format === "ieee";
  const tag = media[0] === "I" || media[0] === "F" ? BIT : { ...WORD, ...(isFloat && { format }) };
  return {
    name,
    tag,
    cells,
    ...(media.includes("T") && { range: [0, 2 ** 31 - 1] }),
    read: (machine, side) => machine.get(cells[side]),
    write(machine, side, word) {
      machine.set(cells[side], word);
      if (cells[side] < FLAG_BASE) machine.inputs.add(cells[side]);
    },
  };
}

/** A text or DB is compared by a hash of its content. */
function itemPoint(name: string, cells: Both<number>): Point {
  const contentOf = (machine: Machine, side: Side): Uint8Array | Int32Array =>
    machine.data.get(cells[side] - ITEM_BASE)?.content ?? new Uint8Array();
  return {
    name,
    tag: WORD,
    cells,
    read(machine, side) {
      let hash = 1;
      for (const element of contentOf(machine, side)) hash = Math.imul(hash ^ (hash >>> 15) ^ element, 0x01000193) + 1;
      return hash | 0;
    },
    describe(machine, side) {
      const content = contentOf(machine, side);
      return content instanceof Uint8Array ? JSON.stringify(decodeString(content)) : content.join(", ");
    },
  };
}

export function analoguePoint(
  base: number,
  { direction, channel, span = DEFAULT_SPAN }: ProgramAnalogueChannel,
): Point {
  const key = `${base}/${channel}`;
  const point: Point = {
    name: `analogue ${direction} ${channel} at ${base}`,
    tag: { ...WORD, scale: 1 / SIGNAL_STEPS },
    read: ({ state }) => Math.round((state.analogue[`${direction}s`][key] ?? 0) * SIGNAL_STEPS),
  };
  if (direction === "output") return point;
  return {
    ...point,
    range: [Math.min(...span) * SIGNAL_STEPS, Math.max(...span) * SIGNAL_STEPS],
    write({ state }, _side, word) {
      state.analogue.inputs[key] = word / SIGNAL_STEPS;
    },
  };
}

export function wordToValue({ tag }: Point, word: number): Value {
  return decodeValue(tag, [word], 0);
}
