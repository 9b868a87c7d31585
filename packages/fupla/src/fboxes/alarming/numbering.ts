import type { FBoxCode, FBoxContext, FBoxInstance } from "../definition.ts";
import { copyBit } from "../snippets.ts";

// An alarm list has a flag for each alarm number. Boxes find theirs by a fixed number, or count on from a header.

export const LIST_BOXES = ["_SWA_ALARM2_SWEB_V30", "_SWA_ALARM1_SWEB_V30"] as const;

type ListBox = Pick<FBoxInstance, "name" | "adjust">;
type Reporter = Pick<FBoxContext, "perFile" | "reject">;

/** Where the boxes of a file have got to, in their order of execution. */
interface Numbering {
  list?: ListBox | undefined;
  next?: number;
}

const createNumbering = (): Numbering => ({});

/** The system symbol of a list's variable. */
export function listSymbol({ name }: Pick<ListBox, "name">, item: string): string {
  return `A.Alarm.${name}.${item}`;
}

/** Makes `list` the one that later boxes of the file use. */
export function useList(box: Reporter, list: ListBox | undefined): void {
  box.perFile(createNumbering).list = list;
}

/** Later boxes use the list that `header` refers to, from `first` on unless that is below 1. */
export function startNumbering(header: Reporter & Pick<FBoxContext, "reference">, first: number): FBoxCode {
  useList(header, header.reference);
  if (first > 0) header.perFile(createNumbering).next = first;
  return [];
}

/** Copies `alarms` to the current list from number `first` on. 0 lists none, and -1 takes the next numbers, if any. */
export function listAlarms(box: Reporter, first: number, alarms: readonly string[]): FBoxCode {
  const numbering = box.perFile(createNumbering);
  const start = first < 0 ? numbering.next : first;
  if (!start) return [];
  if (first < 0) numbering.next = start + alarms.length;
  if (numbering.list !== undefined) return copyAlarms(box, numbering.list, start, alarms);
  box.reject(`alarm number ${start} needs an alarm list or an alarm header earlier in the file`);
  return [];
}

/** Copies `alarms` to the flags of `list`, from number `first` on. */
export function copyAlarms(box: Reporter, list: ListBox, first: number, alarms: readonly string[]): FBoxCode {
  const { size = 0 } = list.adjust;
  const outside = first < 1 ? first : first + alarms.length - 1;
  if (outside < 1 || outside > size) box.reject(`the alarm list ${list.name} has numbers 1 to ${size}, not ${outside}`);
  return alarms.map((alarm, n) => copyBit(alarm, `${listSymbol(list, "Flags")}+${first - 1 + n}`));
}
