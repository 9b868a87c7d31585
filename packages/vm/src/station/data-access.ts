import type { CommandRequest, StationBackend } from "@pcd-sdk/sbus";
import type { WriteProtection } from "@pcd-sdk/sbus/virtual";
import { mediumOf, numberOf } from "../code/operand.ts";
import { applyForces } from "../machine/forcing.ts";
import type { Machine } from "../machine/machine.ts";
import { FLAG_BASE, IO_BASE, MEDIUM_BASES, REGISTER_BASE, TIMER_BASE } from "../machine/memory.ts";
import { clearOutputs } from "../machine/restart.ts";
import { readPart } from "./program-access.ts";

type Content = Uint8Array | Int32Array;
type ContentType = typeof Uint8Array | typeof Int32Array;

/** The commands that read and write media, texts and DBs. */
export function dataHandlers(machine: Machine): StationBackend {
  return {
    readMedia: ({ type, address, count }) => readPart(machine.words, MEDIUM_BASES[type] + address, count),
    writeMedia({ type, address, values }) {
      const first = MEDIUM_BASES[type] + address;
      if (isProtected(machine, first, first + values.length)) return false;
      machine.words.set(values, first);
      applyForces(machine);
      return true;
    },
    clear: ({ media }) => clearMedia(machine, media),
    readDisplay: () => machine.state.system.display,
    readEeprom: ({ address, count }) => readPart(machine.state.eeprom, address, count),
    readDataBlock: ({ db, element, count }) => readPart(contentOf(machine, db, Int32Array) ?? [], element, count),
    writeDataBlock: ({ db, element, values }) => writeItem(machine, db, Int32Array, element, values),
    readText({ text, position, count }) {
      const part = readPart(contentOf(machine, text, Uint8Array) ?? [], position, count);
      return part && Uint8Array.from(part);
    },
    writeText: ({ text, position, bytes }) => writeItem(machine, text, Uint8Array, position, bytes),
  };
}

/** Whether DEFWPR or DEFWPH guards any of the cells from `first` up to, but not including, `end`. */
function isProtected({ state, code: { definitions } }: Machine, first: number, end: number): boolean {
  const ranges = state.status === "run" ? definitions.protectedInRun : definitions.protectedInHalt;
  return ranges.some(([low, high]) => first <= high && end > low);
}

export function listProtections({ code: { definitions } }: Machine): WriteProtection[] {
  return [true, false].flatMap((inRun) =>
    (inRun ? definitions.protectedInRun : definitions.protectedInHalt).map(([, cell]) => {
      const medium = mediumOf(cell);
      return { type: medium === "I" ? "O" : medium === "C" ? "T" : medium, last: numberOf(cell), inRun };
    }),
  );
}

function clearMedia(machine: Machine, media: CommandRequest<"clear">["media"]): boolean {
  const all = [
    { medium: "O", first: IO_BASE, end: FLAG_BASE },
    { medium: "F", first: FLAG_BASE, end: REGISTER_BASE },
    { medium: "R", first: REGISTER_BASE, end: TIMER_BASE },
    { medium: "T", first: TIMER_BASE, end: TIMER_BASE + machine.code.definitions.timerCount },
  ];
  const chosen = all.filter(({ medium }) => media === "all" || media === medium);
  if (chosen.some(({ first, end }) => isProtected(machine, first, end))) return false;
  for (const { medium, first, end } of chosen) {
    if (medium === "O") clearOutputs(machine);
    else machine.words.fill(0, first, end);
  }
  applyForces(machine);
  return true;
}

function contentOf({ data }: Machine, number: number, type: ContentType): Content | undefined {
  const content = data.get(number)?.content;
  return content instanceof type ? content : undefined;
}

function writeItem(
  machine: Machine,
  number: number,
  type: ContentType,
  start: number,
  values: ArrayLike<number>,
): boolean {
  const content = contentOf(machine, number, type);
  if (!content || !machine.data.get(number)?.writable || start + values.length > content.length) return false;
  content.set(values, start);
  return true;
}
